"""A set of changes, tried: the scores, and the harm that a score can miss."""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce

import scoring
from portal.what_if.assets_and_debts import Footings
from portal.what_if.comparisons import Comparison, Side
from portal.what_if.forms import EditsForm
from portal.what_if.funding import FundingEffect, funding_effects
from portal.what_if.subjects import Baseline
from portal.what_if.triggers import PlanEffect, Plans, plan_effects
from scoring.what_if.edits import UNRATED, Edits, with_entity
from scoring.what_if.harms import Harm, footing, harms


class Trial:
    """It makes no queries. The forms must be valid."""

    def __init__(self, baseline: Baseline, forms: Sequence[EditsForm], plans: Plans) -> None:
        self._baseline = baseline
        self._plans = plans
        self._changes = [(form.subject, form.edits) for form in forms]
        self.edited = [(subject, edits) for subject, edits in self._changes if edits]

    @cached_property
    def scores(self) -> dict[str, scoring.Score]:
        baseline = self._baseline
        if not self.edited:
            return baseline.scores
        return baseline.score(reduce(with_entity, self._supposed, baseline.population))

    @cached_property
    def _supposed(self) -> list[scoring.Entity]:
        return [edits.applied_to(subject.entity, self._baseline.on) for subject, edits in self.edited]

    @cached_property
    def footings(self) -> list[Footings]:
        """The company's always, and its parent's once its accounts are in play."""
        on, visible = self._baseline.on, self._baseline.visible
        return [
            Footings(
                subject,
                footing(subject.entity, Edits(), on),
                footing(subject.entity, edits, on),
                subject.entity.reference in visible,
            )
            for subject, edits in self._changes
            if subject.role == "own" or (edits and subject.accounts)
        ]

    @cached_property
    def plans(self) -> list[PlanEffect]:
        return plan_effects(self._plans, self._baseline, self.scores)

    @cached_property
    def funding(self) -> list[FundingEffect]:
        in_play = {self._baseline.reference, *(each.reference for each in self._supposed)}
        return funding_effects(self._plans, in_play, self._supposed)

    @cached_property
    def harms(self) -> list[str]:
        """The gravest first."""
        return [each.text for each in sorted(self._harms(), key=lambda each: -each.gravity)]

    def comparison(self, reference: str) -> Comparison:
        has_red_event = reference in self._baseline.under_red_events
        before = Side(self._baseline.scores[reference], has_red_event=has_red_event)
        after = Side(self.scores[reference], bool(self.harms), has_red_event)
        return Comparison(self._baseline.name(reference), before, after)

    @cached_property
    def result(self) -> Comparison:
        return self.comparison(self._baseline.reference)

    @property
    def leads_with_harm(self) -> bool:
        """A drift within a band does not do justice to a harm, so only a weaker band agrees with one."""
        return bool(self.harms) and not self.result.loses_a_band

    @property
    def findings(self) -> list[str]:
        """The gravest harm and the verdict on the score, with the one that should lead first."""
        both = [*self.harms[:1], self.result.verdict]
        return both if self.leads_with_harm else both[::-1]

    def _harms(self) -> Iterator[Harm]:
        for each in self.footings:
            yield from harms(each.before, each.after, is_parent=each.subject.role == "parent")
        for plan in self.plans:
            yield from plan.harms
        for scheme in self.funding:
            yield from scheme.harms
        for subject, edits in self.edited:
            if subject.score.grade and edits.rating == UNRATED:
                yield Harm(
                    f"{'It' if subject.role == 'own' else 'Its parent'} would lose its rating or grade", 0.3
                )
