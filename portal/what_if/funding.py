"""What a change would mean for the funding of the schemes that the viewer may see."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import scoring
from portal.funding.indicators import Funding
from portal.funding.measures import Comparison
from portal.monitoring.trigger_levels import scheme_readings
from portal.what_if.triggers import PlanEffect, Plans, TriggerEffect
from scoring.what_if.harms import Harm


@dataclass(frozen=True, slots=True)
class Row:
    before: Comparison
    after: Comparison
    trigger: TriggerEffect | None

    @property
    def is_worse(self) -> bool:
        """Not knowing is worse than knowing."""
        was, now = self.before, self.after
        if now.value is None or was.value is None:
            return now.is_worst or was.value is not None
        return now.words != was.words and now.value > was.value


@dataclass(frozen=True, slots=True)
class FundingEffect:
    after: Funding
    rows: list[Row]
    #: The employers in play whose own figures are not added in, and so move nothing here.
    uncounted: list[str]

    @property
    def harms(self) -> Iterator[Harm]:
        triggers = [each.trigger for each in self.rows if each.trigger]
        return PlanEffect(self.after.scheme, "The funding", False, triggers).harms


def funding_effects(
    plans: Plans, in_play: Collection[str], changed: Sequence[scoring.Entity]
) -> list[FundingEffect]:
    """For each scheme that has an employer among the companies in play."""
    found = []
    for before, triggers in plans.of_schemes:
        if not any(each in in_play for each in before.references):
            continue
        after = before.supposing(changed)
        was, now = scheme_readings(triggers, before), scheme_readings(triggers, after)
        rows = [
            Row(each, after.comparisons[key], TriggerEffect(was[key], now[key]) if key in was else None)
            for key, each in before.comparisons.items()
        ]
        uncounted = [
            f"{each.name} is counted through the group accounts of {each.within}, "
            "so a change to its own figures does not show here. Try it on the group's."
            for each in after.employers.every
            if each.within and each.reference in in_play
        ]
        found.append(FundingEffect(after, rows, uncounted))
    return found
