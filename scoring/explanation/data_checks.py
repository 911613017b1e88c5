"""The known causes of a wrong score, each with what it is worth and what to do.

Unless given other names, a finding speaks only of the entity and of its owners, so it may be shown to anyone
who may see the entity.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from scoring.engine.counting_accounts import fresh_until
from scoring.engine.mortgages import mortgage_figures
from scoring.explanation.findings import Finding, Outcome, cautions_first
from scoring.explanation.gap_checks import missing_earlier_accounts, missing_figures, unusable_figures
from scoring.facts import Accounts, Charge, Disregard, Entity, Source
from scoring.rules.balance_checks import slip_of_units
from scoring.what_if.company_on_date import CompanyOnDate
from scoring.wording import day

# Hints at the categories of the 2014 consultation, 3.6.3. Only the body's constitution can settle it.
_NOT_FOR_PROFIT_NAME = re.compile(
    r"\b(charity|charitable|foundation|hospice|university|college|diocese|diocesan|council|institute"
    r"|association|trades? union|royal charter|(?<!building )society|(?<!investment )trust)\b",
    re.IGNORECASE,
)
_NOT_FOR_PROFIT_SIC = {"84": "public bodies", "94": "membership bodies, such as unions and churches"}


def check_data(
    case: CompanyOnDate, typical: Callable[[int], Mapping[str, float]], names: Mapping[str, str] | None = None
) -> list[Finding]:
    """The score's cautions come first, and name those other members of its group that are in `names`.

    `typical` gives the prepared figures of a middling company on a scorecard, to stand in for gaps.
    """
    return cautions_first(case.score.cautions, _findings(case, typical), names or {})


def _findings(case: CompanyOnDate, typical: Callable[[int], Mapping[str, float]]) -> list[Finding]:
    result = case.score
    if result.probability is None:
        return [_no_accounts(case)]
    if result.insolvent_on or not result.contributions or result.scorecard is None:
        return []
    return [
        *_wrong_units(case),
        *_old_accounts(case),
        *missing_figures(case, typical(result.scorecard)),
        *unusable_figures(case, typical(result.scorecard)),
        *missing_earlier_accounts(case),
        *_parent_accounts(case),
        *_stopped_consolidating(case),
        *_not_for_profit(case),
        *_charges(case),
        *_unknown_charges(case),
    ]


def _no_accounts(case: CompanyOnDate) -> Finding:
    return Finding(
        kind="no_accounts",
        title="There is nothing to score it on",
        detail=case.score.reason or "",
        worth="That cannot be known. Until it has a score, its strength is not being watched.",
        action="Ask the company for its latest accounts and those from three years before, "
        "and have them added to the portal.",
        source="Appendix 3.7",
    )


def _wrong_units(case: CompanyOnDate) -> Iterator[Finding]:
    latest, *before = _counting(case, case.entity)
    if not before or before[0].currency != latest.currency:
        return
    if slip := slip_of_units(latest.figures, before[0].figures):
        previous = f"the accounts to {day(before[0].period_end)}"
        yield Finding(
            kind="wrong_units",
            title="The figures may be in the wrong units",
            detail=f"The latest figures are at least {slip} than those in {previous}. "
            "Accounts are often printed in thousands, and one set may have been entered as pounds.",
            worth="If so, the score cannot be relied on.",
            outcomes=(
                Outcome(f"For scale only: on {previous}", case.supposing(_back_to(case.entity, before[0]))),
            ),
            action="Compare both sets with the signed accounts, and have the wrong one corrected.",
            source="Appendix 3.7",
        )


def _old_accounts(case: CompanyOnDate) -> Iterator[Finding]:
    latest, *before = _counting(case, case.entity)
    if fresh_until(latest.period_end) >= case.on:
        return
    outcomes = []
    if before:
        assumption = f"For scale only: on the accounts before these, to {day(before[0].period_end)}"
        outcomes.append(Outcome(assumption, case.supposing(_back_to(case.entity, before[0]))))
    yield Finding(
        kind="old_accounts",
        title="The accounts are old",
        detail=f"The latest accounts run to {day(latest.period_end)}. A newer set should exist by now.",
        worth="That cannot be known until the newer accounts are seen, and it could go either way.",
        outcomes=tuple(outcomes),
        action="Look for newer accounts at Companies House, or ask the company, and have them added to the "
        "portal. If they are overdue, ask why: late filing can be a sign of trouble.",
        source="Appendix 3.7",
    )


def _parent_accounts(case: CompanyOnDate) -> Iterator[Finding]:
    parent = case.score.parent
    if parent is None or parent.accounts_of == (case.entity.reference,):
        return
    used = parent.score.accounts if parent.score else None
    if parent.basis == "unknown" and all(each.kind != "parent_accounts" for each in case.score.cautions):
        title, detail = "Its parent has no score", "A stand-in value is used for parent strength."
    elif used and fresh_until(used.period_end) < case.on:
        title = "The accounts behind its parent strength are old"
        detail = f"They run to {day(used.period_end)}. A newer set should exist by now."
    else:
        return
    yield Finding(
        kind="parent_accounts",
        title=title,
        detail=detail,
        worth="That cannot be known until the group's latest accounts are seen.",
        action="Ask for the ultimate parent's latest group accounts, and have them added to the portal.",
        source="Appendix 3.4",
    )


def _stopped_consolidating(case: CompanyOnDate) -> Iterator[Finding]:
    owners = list(case.population.owners(case.entity))
    highest_uk = [owner for owner in owners if owner.is_uk][-1:]
    for owner in {each.reference: each for each in [*owners[-1:], *highest_uk]}.values():
        sets = _counting(case, owner)
        last = next((each for each in sets if each.consolidated), None)
        if last is None or last is sets[0]:
            continue
        supposed = case.supposing(_back_to(owner, last))
        if (supposed.scorecard, supposed.parent) == (case.score.scorecard, case.score.parent):
            continue
        effect = "parent strength comes from other accounts" if case.score.parent else "it is scored alone"
        yield Finding(
            kind="stopped_consolidating",
            title="Its parent has stopped giving group accounts",
            detail=f"The last group (consolidated) accounts held for {owner.name or owner.reference} run to "
            f"{day(last.period_end)}. Its later accounts cover that company only, so {effect}.",
            worth="That depends on the group's figures today. The last ones held are the best guide.",
            outcomes=(Outcome(f"If the group is as it was on {day(last.period_end)}", supposed),),
            action="Ask whether group accounts are still prepared, perhaps by a new owner. Have them added "
            "to the portal, or have the latest set marked as consolidated if it was recorded wrongly.",
            source="Appendix 1.2, 3.4(1)",
        )
        return


def _not_for_profit(case: CompanyOnDate) -> Iterator[Finding]:
    entity = case.entity
    if entity.not_for_profit or entity.scorecard == case.score.scorecard:
        return
    signs = []
    if any(each.source == Source.CHARITY_REGULATOR for each in entity.accounts):
        signs.append("It has filed accounts with a charity regulator.")
    # A public limited company exists to have shareholders, whatever else is in its name.
    if (word := _NOT_FOR_PROFIT_NAME.search(entity.name)) and not entity.name.lower().endswith(" plc"):
        signs.append(f"Its name includes “{word[0]}”.")
    if sector := _NOT_FOR_PROFIT_SIC.get(entity.sic_code[:2]):
        signs.append(f"Its industry code is one for {sector}.")
    if signs:
        supposed = case.supposing(replace(entity, not_for_profit=True))
        yield Finding(
            kind="not_for_profit",
            title="It may be a not-for-profit body",
            detail=f"{' '.join(signs)} That is only a hint, but it is being scored as a commercial company.",
            worth="Not-for-profit bodies have a scorecard of their own.",
            outcomes=(Outcome("If it is not for profit, on the same accounts", supposed),),
            action="Ask whether it is a charity, housing association, public body, trade union, employers' "
            "association, registered society or Royal Charter body, or is otherwise barred from sharing out "
            "profits. If so, and it has paid no dividend since 5 April 2005, have it marked not for profit.",
            source="2014 consultation 3.6.3, 3.6.7",
        )


def _charges(case: CompanyOnDate) -> Iterator[Finding]:
    if "mortgage_age" not in case.score.figures:
        return
    entity = case.entity
    ages = {each: age for each in entity.charges if (age := _age(case, each)) is not None}
    newest = [each for each, age in ages.items() if age == min(ages.values())]

    def without(charges: list[Charge], assumption: str) -> Outcome:
        kept = (replace(c, disregard=Disregard.IMMATERIAL) if c in charges else c for c in entity.charges)
        return Outcome(assumption, case.supposing(replace(entity, charges=tuple(kept))))

    which = f"the charge{'s' if len(newest) > 1 else ''} of {day(newest[0].created_on)}"
    outcomes = [without(newest, f"If {which} did not count")]
    if len(ages) > len(newest):
        outcomes.append(without(list(ages), "If none of its charges counted"))
    if any(each.score.probability != case.score.probability for each in outcomes):
        yield Finding(
            kind="charges",
            title="A charge might be disregarded",
            detail=f"The score depends on the age of {which}. A charge is left out if it is in favour of the "
            "pension scheme, secures a rent deposit or is immaterial. One that only refinances an older "
            "charge takes that charge's date.",
            worth="Nothing, unless a charge qualifies. The portal cannot tell what a charge secures.",
            outcomes=tuple(outcomes),
            action="Ask the company what each charge secures and whether it has been paid off, and have its "
            "record changed to match. For the levy itself, the PPF's own guidance must be followed.",
            source="Appendix 5.2, 5.4",
        )


def _unknown_charges(case: CompanyOnDate) -> Iterator[Finding]:
    if not any(term.variable == "mortgage_age" and term.replaced for term in case.score.contributions):
        return
    recent = replace(case.entity, charges=(Charge(created_on=case.on),))
    yield Finding(
        kind="unknown_charges",
        title="Its charges are unknown",
        detail="The scorecard looks at when it last gave a lender security, such as a mortgage. Nobody has "
        "recorded whether it has, so a stand-in value is used.",
        worth="That depends on what the register of charges shows.",
        outcomes=(
            Outcome("If it has no charges", case.supposing(replace(case.entity, charges_known=True))),
            Outcome("If it has just given one", case.supposing(recent)),
        ),
        action="Look up its charges at Companies House. Have them added, or have it marked as having none.",
        source="Appendix Table 1",
    )


def _counting(case: CompanyOnDate, entity: Entity) -> list[Accounts]:
    """Newest first."""
    return case.snapshot.accounts(entity).sets


def _back_to(entity: Entity, latest: Accounts) -> Entity:
    return replace(entity, accounts=tuple(a for a in entity.accounts if a.period_end <= latest.period_end))


def _age(case: CompanyOnDate, charge: Charge) -> float | None:
    """None for a charge that does not count."""
    alone = replace(case.entity, charges=(charge,))
    return mortgage_figures(alone, [alone], case.on)[0].get("mortgage_age")
