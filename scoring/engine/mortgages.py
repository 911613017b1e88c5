"""Mortgage age: the time since the newest charge that counts (Appendix Table 1, 5.2 to 5.4)."""

from collections.abc import Sequence
from datetime import date

from scoring.facts import Entity
from scoring.rules.scorecards import NO_MORTGAGE
from scoring.rules.working import Step
from scoring.wording import day


def mortgage_figures(
    entity: Entity, chargors: Sequence[Entity], on: date
) -> tuple[dict[str, float], list[Step]]:
    """`chargors` is the entity alone or, for parent strength, its whole group (Appendix 3.4(1)(c))."""
    if entity.group_rating_test:
        text = "The group credit rating test is met, so it is scored as having no charges."
        return {NO_MORTGAGE: 1.0}, [Step("adjustment", text, "Appendix 5.3")]
    if not any(each.charges_known or each.charges for each in chargors):
        return {}, []

    outstanding = [
        charge
        for each in chargors
        for charge in each.charges
        if charge.created_on <= on and not (charge.satisfied_on and charge.satisfied_on <= on)
    ]
    steps = []
    starts = []
    for charge in sorted(outstanding, key=lambda each: each.created_on):
        subject = f"The charge of {day(charge.created_on)}"
        if charge.disregard:
            text = f"{subject} is disregarded ({charge.disregard.replace('_', ' ')})."
            steps.append(Step("adjustment", text, "Appendix 5.2"))
            continue
        if charge.original_created_on:
            text = f"{subject} is a refinancing, so it dates from {day(charge.original_created_on)}."
            steps.append(Step("adjustment", text, "Appendix 5.4"))
        starts.append(charge.original_created_on or charge.created_on)
    if not starts:
        return {NO_MORTGAGE: 1.0}, steps
    steps.append(Step("accounts", f"Mortgage age runs from {day(max(starts))}.", "Appendix Table 1"))
    return {"mortgage_age": max((on - max(starts)).days, 0) / 365}, steps
