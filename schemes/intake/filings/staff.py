"""Staff costs and the number of employees."""

from schemes.intake.filings import concepts
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger, added

#: A larger head count in a unit of money is taken to be an amount under the wrong tag.
LARGEST_DOUBTFUL_COUNT = 100_000


def read_staff(ledger: Ledger, findings: Findings) -> None:
    findings.keep("employee_remuneration", _staff_costs(ledger, findings))
    findings.keep("employees", _employees(ledger, findings))


def _staff_costs(ledger: Ledger, findings: Findings) -> Amount | None:
    tagged = findings.legible("employee_remuneration", ledger, concepts.STAFF_COSTS)
    readings = [reading.positive() for reading in tagged]
    needed = [ledger.first(concepts.WAGES), ledger.first(concepts.SOCIAL_SECURITY), _pension_costs(ledger)]
    parts = [part.positive() for part in (*needed, *map(ledger.first, concepts.OTHER_STAFF_COSTS)) if part]
    total = added(parts)
    if not readings:
        return total if all(needed) else None
    confirmed = [reading for reading in readings if total and ledger.agree(reading.value, total.value)]
    return findings.only("employee_remuneration", ledger, confirmed or readings)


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
