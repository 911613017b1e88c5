"""Staff costs and the number of employees."""

import re
from itertools import accumulate

from schemes.intake.filings import concepts
from schemes.intake.filings.captions import Captions, caption
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger, added

#: A larger head count in a unit of money is taken to be an amount under the wrong tag.
LARGEST_DOUBTFUL_COUNT = 100_000
PARTS = frozenset(
    tag.concept
    for line in (
        concepts.WAGES + concepts.SOCIAL_SECURITY,
        concepts.PENSION_COSTS + concepts.CONTRIBUTION_COSTS + concepts.BENEFIT_COSTS,
        *concepts.OTHER_STAFF_COSTS,
    )
    for tag in line
)
#: A part of staff costs, by its tag or its label. What directors get is already within the others.
PART = re.compile(
    r"^(?!.*(?:director|management|number))"
    r".*(?:(?:pension|benefit|service).{0,20}(?:cost|charge|expense)|share.?based|redundanc|severance|bonus)",
    re.I,
)
PRINTED_BENEFITS = caption(r"^(?=.{0,80}(?:cost|charge|expense))[a-z :-]{0,40}defined\sbenefit[a-z ]{0,40}")


def read_staff(ledger: Ledger, captions: Captions, findings: Findings) -> None:
    findings.keep("employee_remuneration", _staff_costs(ledger, captions, findings))
    findings.keep("employees", _employees(ledger, findings))


def _staff_costs(ledger: Ledger, captions: Captions, findings: Findings) -> Amount | None:
    tagged = findings.legible("employee_remuneration", ledger, concepts.STAFF_COSTS)
    readings = [reading.positive() for reading in tagged]
    needed = [ledger.first(concepts.WAGES), ledger.first(concepts.SOCIAL_SECURITY), _pension_costs(ledger)]
    parts = [part.positive() for part in (*needed, *map(ledger.first, concepts.OTHER_STAFF_COSTS)) if part]
    total = added(parts)
    if not readings:
        may_hold_benefits = ledger.first(concepts.PENSION_COSTS + concepts.BENEFIT_COSTS)
        is_short = _has_other_part(ledger) or (not may_hold_benefits and captions.sizes(PRINTED_BENEFITS))
        return total if all(needed) and not is_short else None
    confirmed = [reading for reading in readings if total and ledger.agree(reading.value, total.value)]
    return findings.only("employee_remuneration", ledger, confirmed or readings)


def _has_other_part(ledger: Ledger) -> bool:
    """Whether a cost under some other tag is printed among the parts, or straight after them."""
    printed = [n for n in ledger.below(concepts.WAGES) if not n.context.members - ledger.marker]
    last = max((index for index, number in enumerate(printed) if number.concept in PARTS), default=0)
    sums = set(accumulate(abs(number.value or 0) for number in printed))
    return any(
        number.value and abs(number.value) not in sums and PART.search(number.description)
        for number in printed[: last + 2]
        if number.concept not in PARTS
    )


def _pension_costs(ledger: Ledger) -> Amount | None:
    """The general tag may hold both kinds of scheme, or only the contributions."""
    lines = concepts.PENSION_COSTS, concepts.CONTRIBUTION_COSTS, concepts.BENEFIT_COSTS
    general, contribution, benefit = (amount and amount.positive() for amount in map(ledger.first, lines))
    both = added(filter(None, (contribution, benefit)))
    if general is None or both is None:
        return general or both
    if benefit is None or not benefit.value or ledger.agree(general.value, both.value):
        return general
    if ledger.agree(general.value, contribution.value) if contribution else general.value < benefit.value:
        return added([general, benefit])
    return None


def _employees(ledger: Ledger, findings: Findings) -> Amount | None:
    # Much software tags head counts in pounds.
    numbers = [
        number
        for number in ledger.numbers(concepts.EMPLOYEES)
        if not number.currency or (number.value or 0) < LARGEST_DOUBTFUL_COUNT
    ]
    # Some software copies `decimals` into `scale`, and so tags 3 people as 0.03.
    # Some gives them a minus sign, as if they were a cost.
    counts = {
        round(abs(n.value) * 10.0**-n.scale, 2) for n in numbers if n.value is not None and n.scale <= 0
    }
    if len(counts) > 1:
        values = " and ".join(f"{count:g}" for count in sorted(counts))
        findings.question("employees", f"The number of employees is tagged with different values: {values}.")
    if len(counts) != 1:
        return None
    if counts == {0} and numbers[0].is_hidden and findings.figures.get("employee_remuneration", NIL).value:
        return None  # The tag is compulsory, and software fills it with 0 when nobody else does.
    return Amount(counts.pop(), f"Tagged {numbers[0].concept}")
