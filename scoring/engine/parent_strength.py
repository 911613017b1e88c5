"""Parent strength: the ultimate parent's score, as its group's members see it (Appendix 3.4)."""

from dataclasses import replace
from itertools import chain

from scoring.engine import calculation
from scoring.engine.mortgages import mortgage_figures
from scoring.engine.scorecard_choice import assign_by_status, non_subsidiary_scorecard
from scoring.engine.snapshot import Snapshot
from scoring.facts import Entity
from scoring.rules.prepared_figures import add_up
from scoring.rules.working import ParentBasis, ParentStrength, Score, Step

_EXPLANATIONS: dict[ParentBasis, tuple[str, str]] = {
    "insolvent": ("The ultimate parent is insolvent, which gives the weakest parent strength.", "5.1"),
    "status": ("Parent strength comes from the ultimate parent's rating, grade or status.", "3.4(1)(a)"),
    "own_accounts": ("Parent strength comes from the ultimate parent's consolidated accounts.", "3.4(1)(a)"),
    "uk_parent_accounts": (
        "There are no consolidated accounts for the ultimate parent, "
        "so parent strength comes from those of the highest UK company.",
        "3.4(1)(b)(i)",
    ),
    "summed_accounts": (
        "There are no consolidated accounts for the ultimate parent or the highest UK company, "
        "so parent strength comes from the sum of the UK members' accounts.",
        "3.4(1)(b)(ii)",
    ),
    "unknown": ("There is nothing to score the ultimate parent on, so parent strength is unknown.", "4.4"),
}


def explain(strength: ParentStrength) -> Step:
    text, paragraph = _EXPLANATIONS[strength.basis]
    return Step("parent", text, f"Appendix {paragraph}")


class Parents:
    """Scores each parent once, however many subsidiaries it has."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._model = snapshot.model
        self._known: dict[tuple[str, str | None], ParentStrength] = {}
        self._highest: dict[str, Entity | None] = {}

    def strength(self, entity: Entity) -> ParentStrength:
        top = self._snapshot.population.ultimate_parent(entity)
        highest_uk = self._highest_uk(entity)
        key = top.reference, highest_uk.reference if highest_uk else None
        if key not in self._known:
            self._known[key] = self._work_out(top, highest_uk)
        return self._known[key]

    def _highest_uk(self, entity: Entity) -> Entity | None:
        """On the way up from the entity, itself included. Each link of a chain is climbed only once."""
        unvisited = []
        highest = None
        for each in chain([entity], self._snapshot.population.owners(entity)):
            if each.reference in self._highest:
                highest = self._highest[each.reference]
                break
            unvisited.append(each)
        for each in reversed(unvisited):
            highest = highest or (each if each.is_uk else None)
            self._highest[each.reference] = highest
        return highest

    def _work_out(self, top: Entity, highest_uk: Entity | None) -> ParentStrength:
        snapshot = self._snapshot
        blank = Score(reference=top.reference, model=self._model.id)
        if snapshot.is_insolvent(top):
            return self._ranked("insolvent", calculation.as_insolvent(blank, top.insolvent_on), [])
        if status := assign_by_status(top, self._model, snapshot.on):
            assigned = replace(blank, scorecard=status.scorecard, steps=(status.step,))
            return self._ranked("status", calculation.by_status(assigned, status, self._model), [])
        basis: ParentBasis
        if snapshot.is_consolidated(top):
            basis, owners = "own_accounts", [top]
        elif highest_uk and snapshot.is_consolidated(highest_uk):
            basis, owners = "uk_parent_accounts", [highest_uk]
        elif owners := self._without_double_counting(top):
            basis = "summed_accounts"
        else:
            return ParentStrength(reference=top.reference, basis="unknown")
        return self._ranked(basis, self._from_accounts(blank, top, owners), owners)

    def _without_double_counting(self, top: Entity) -> list[Entity]:
        filers = self._snapshot.uk_filers(top)
        above_a_filer: set[str] = set()
        for filer in filers:
            for owner in self._snapshot.population.owners(filer):
                if owner.reference in above_a_filer:
                    break
                above_a_filer.add(owner.reference)
        return [
            filer
            for filer in filers
            if not (filer.reference in above_a_filer and self._snapshot.is_consolidated(filer))
        ]

    def _from_accounts(self, blank: Score, top: Entity, owners: list[Entity]) -> Score:
        accounts = [self._snapshot.accounts(owner) for owner in owners]
        figures = add_up(each.figures for each in accounts)
        number, size = non_subsidiary_scorecard(figures, self._model.scales.thresholds)
        scorecard = self._model.scorecards[number]
        steps = [Step("scorecard", f"It is scored as a parent, and {size}.", "Appendix 3.4(1)(a)")]
        if len(accounts) == 1:
            steps += accounts[0].steps(scorecard.inputs)
            blank = replace(blank, latest=accounts[0].latest)
        if "mortgage_age" in scorecard.inputs:
            figures |= mortgage_figures(top, self._snapshot.population.group(top), self._snapshot.on)[0]
        return calculation.by_figures(
            replace(blank, scorecard=number, steps=tuple(steps)), scorecard, figures
        )

    def _ranked(self, basis: ParentBasis, score: Score, owners: list[Entity]) -> ParentStrength:
        assert score.probability is not None
        return ParentStrength(
            reference=score.reference,
            basis=basis,
            accounts_of=tuple(owner.reference for owner in owners),
            score=score,
            rank=self._model.scales.parent_strength.score(score.probability),
        )
