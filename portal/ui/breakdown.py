"""A score's working, arranged for reading."""

from dataclasses import dataclass
from functools import cached_property

import scoring
from portal.ui.charts import Bar, bars
from scoring.explanation.plain_words import measured
from scoring.explanation.typical_companies import yardstick
from scoring.facts import CHANGE_FIGURES, FIGURES
from scoring.rules.prepared_figures import FIGURE_LABELS
from scoring.rules.score_models import SCORECARD_NAMES, ScoreModel
from scoring.rules.variables import VARIABLES, earlier
from scoring.rules.working import Contribution, Step


@dataclass(frozen=True, slots=True)
class Measure:
    term: Contribution

    @property
    def meaning(self) -> str:
        return VARIABLES[self.term.variable].meaning

    @property
    def value(self) -> str:
        return measured(self.term)

    @property
    def method(self) -> str:
        if self.term.replaced:
            return "Stand-in value"
        if self.term.band:
            return f"In the range {self.term.band} ({self.term.unit})"
        return "Logarithm" if self.term.transform else "As it stands"


@dataclass(frozen=True, slots=True)
class Influence:
    """A measure beside the same measure of a middling company."""

    measure: Measure
    yardstick: Measure
    #: The difference between their contributions.
    points: float
    bar: Bar


@dataclass(frozen=True, slots=True)
class FigureRow:
    name: str
    label: str
    stated: float | None
    used: float | None
    earlier: float | None
    #: The score rests on it.
    counts: bool

    @property
    def is_a_line(self) -> bool:
        return self.name in FIGURES

    @property
    def is_worked_out(self) -> bool:
        return self.stated is None and self.used is not None


@dataclass
class Breakdown:
    result: scoring.Score

    @property
    def scorecard_name(self) -> str:
        return SCORECARD_NAMES.get(self.result.scorecard or 0, "")

    @property
    def parents_accounts_of(self) -> str | None:
        """Whose accounts stand for the parent's, where they are one company's and not a sum."""
        parent = self.result.parent
        return (
            parent.accounts_of[0]
            if parent and parent.accounts_of and parent.basis != "summed_accounts"
            else None
        )

    @property
    def model(self) -> ScoreModel | None:
        """None for a past score whose model is no longer installed."""
        return scoring.load_model(self.result.model) if self.result.model in scoring.model_ids() else None

    @property
    def measures(self) -> list[Measure]:
        return [Measure(term) for term in self.result.contributions]

    @cached_property
    def influences(self) -> list[Influence]:
        """What raises the risk most comes first."""
        result, model = self.result, self.model
        if model is None or result.scorecard not in model.scorecards or result.insolvent_on:
            return []
        figures = yardstick(result.scorecard)
        usual = {term.variable: term.work_out(figures) for term in model.scorecards[result.scorecard].terms}
        pairs = [(term, usual[term.variable]) for term in result.contributions if term.variable in usual]
        points = [term.contribution - other.contribution for term, other in pairs]
        found = [
            Influence(Measure(term), Measure(other), difference, bar)
            for (term, other), difference, bar in zip(pairs, points, bars(points), strict=True)
        ]
        return sorted(found, key=lambda each: -each.points)

    @property
    def replaced(self) -> list[str]:
        return [term.label.lower() for term in self.result.contributions if term.replaced]

    @property
    def why_this_scorecard(self) -> list[Step]:
        return [step for step in self.result.steps if step.topic == "scorecard"]

    @property
    def how_parent_was_scored(self) -> list[Step]:
        return [step for step in self.result.steps if step.topic == "parent"]

    @cached_property
    def parent(self) -> "Breakdown | None":
        parent = self.result.parent
        return Breakdown(parent.score) if parent and parent.score else None

    @cached_property
    def figures(self) -> list[FigureRow]:
        used = self.result.figures
        stated = self.result.accounts.figures if self.result.accounts else {}
        inputs = {name for term in self.result.contributions for name in VARIABLES[term.variable].inputs}
        counting = set() if self.result.insolvent_on else inputs
        return [
            FigureRow(
                name, label, stated.get(name), used.get(name), used.get(earlier(name)), name in counting
            )
            for name, label in FIGURE_LABELS.items()
            if name in inputs or name in used or stated.get(name) is not None
        ]

    @property
    def compares_years(self) -> bool:
        return self.result.earlier is not None and any(
            earlier(n) in self.result.figures for n in CHANGE_FIGURES
        )
