"""Every statistic for one set of outcomes, and whether anything can be concluded from them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from scoring.rules.levy_years import LevyYear
from scoring.statistics import calibration, evidence, ranking, slices
from scoring.statistics.outcomes import FEWEST, Outcome, Sample


@dataclass(frozen=True)
class Assessment:
    outcomes: Sequence[Outcome]
    levy_year: LevyYear
    #: Whether the 12 months after the scores are over.
    is_complete: bool = True

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.outcomes)

    @property
    def is_conclusive(self) -> bool:
        return self.is_complete and self.sample.is_enough

    @cached_property
    def gini(self) -> ranking.Estimate | None:
        return ranking.gini(self.sample)

    @cached_property
    def gini_by_area(self) -> float | None:
        return ranking.gini_by_area(self.sample)

    @cached_property
    def ks(self) -> float | None:
        return ranking.kolmogorov_smirnov(self.sample)

    @cached_property
    def deciles(self) -> list[slices.Slice]:
        return slices.by_rank(self.sample)

    @cached_property
    def bands(self) -> list[slices.Slice]:
        return slices.by_band(self.sample, self.levy_year)

    @cached_property
    def cut_offs(self) -> list[slices.CutOff]:
        return slices.cut_offs(self.sample)

    @cached_property
    def variables(self) -> list[evidence.VariableEvidence]:
        return evidence.by_variable(self.outcomes)

    @cached_property
    def scorecards(self) -> dict[int, "Assessment"]:
        members: defaultdict[int, list[Outcome]] = defaultdict(list)
        for each in self.outcomes:
            if each.scorecard is not None and each.count:
                members[each.scorecard].append(each)
        return {n: Assessment(members[n], self.levy_year, self.is_complete) for n in sorted(members)}

    def finding(self, part: Sample) -> calibration.Finding | None:
        return calibration.finding(part) if self.is_conclusive else None

    def can_judge(self, variable: evidence.VariableEvidence) -> bool:
        return self.is_complete and min(variable.insolvent, variable.count - variable.insolvent) >= FEWEST

    def headline_figures(self) -> dict[str, Any]:
        """A figure is None only where it is undefined, however few the insolvencies."""
        low, high = self.gini.interval if self.gini and self.gini.interval else (None, None)
        return {
            "count": self.sample.count,
            "insolvent": self.sample.insolvent,
            "predicted": self.sample.predicted,
            "conclusive": self.is_conclusive,
            "gini": self.gini.value if self.gini else None,
            "gini_low": low,
            "gini_high": high,
            "gini_by_area": self.gini_by_area,
            "ks": self.ks,
            "calibration": self.finding(self.sample),
        }

    def as_dict(self) -> dict[str, Any]:
        return self.headline_figures() | {
            "deciles": [{"decile": each.number, **_figures(each)} for each in self.deciles],
            "bands": [
                {"band": each.number, **_figures(each), "calibration": self.finding(each.part)}
                for each in self.bands
            ],
            "cumulative": [asdict(each) for each in self.cut_offs],
            "variables": [asdict(each) for each in self.variables],
            "curve": ranking.curve(self.sample),
        }


def _figures(each: slices.Slice) -> dict[str, Any]:
    counts = {name: getattr(each.part, name) for name in ("count", "insolvent", "predicted")}
    rates = ("lowest", "highest", "predicted_rate", "observed_rate", "lift")
    return counts | {name: getattr(each, name) for name in rates}
