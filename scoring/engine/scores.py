"""From facts to a score."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from scoring.engine import calculation
from scoring.engine.cautions import cautions_on
from scoring.engine.mortgages import mortgage_figures
from scoring.engine.parent_strength import Parents, explain
from scoring.engine.scorecard_choice import Assignment, assign
from scoring.engine.snapshot import Snapshot
from scoring.errors import ScoringError
from scoring.facts import Entity
from scoring.facts.population import Population
from scoring.rules.score_models import ScoreModel
from scoring.rules.variables import PARENT_STRENGTH
from scoring.rules.working import METHOD, Score, Step


def score(population: Population, reference: str, model: ScoreModel, on: date) -> Score:
    """One entity's score on a date, with its working."""
    return next(score_many(population, [reference], model, on))


def score_many(
    population: Population, references: Iterable[str], model: ScoreModel, on: date
) -> Iterator[Score]:
    """The same for several entities, working out what a group shares only once."""
    snapshot = Snapshot(population, model, on)
    parents = Parents(snapshot)
    for reference in references:
        if reference not in population:
            raise ScoringError(f"There is no entity with the reference {reference!r}.")
        yield score_in(snapshot, parents, reference)


def score_in(snapshot: Snapshot, parents: Parents, reference: str, *, with_cautions: bool = True) -> Score:
    entity = snapshot.population[reference]
    assignment = assign(snapshot, entity, snapshot.model)
    result = _score(snapshot, parents, entity, assignment)
    if snapshot.is_insolvent(entity):
        return calculation.as_insolvent(result, entity.insolvent_on)
    cautions = tuple(cautions_on(result, assignment, snapshot)) if with_cautions else ()
    return replace(result, cautions=cautions) if cautions else result


def _score(snapshot: Snapshot, parents: Parents, entity: Entity, assignment: Assignment | None) -> Score:
    accounts, model = snapshot.accounts(entity), snapshot.model
    top = snapshot.population.ultimate_parent(entity) if entity.parent else None
    start = Score(
        reference=entity.reference,
        model=model.id,
        method=METHOD,
        scorecard=assignment.scorecard if assignment else None,
        ultimate_parent=top.reference if top else None,
        ultimate_parent_name=top.label if top else None,
        sales=snapshot.lineage(entity).sales,
        steps=tuple(_assignment_steps(entity, assignment)),
        latest=accounts.latest,
        figures=accounts.figures,
    )
    if assignment is None:
        held = "None of its accounts had been filed by this date" if entity.accounts else "It has no accounts"
        if accounts.sets:
            held = f"Its latest accounts are in {accounts.sets[0].currency} with no exchange rate"
        return replace(start, reason=f"{held}, and it has no credit rating.")
    if assignment.scorecard not in model.scorecards:
        return calculation.by_status(start, assignment, model)

    scorecard = model.scorecards[assignment.scorecard]
    figures = dict(accounts.figures)
    steps = [*start.steps, *accounts.steps(scorecard.inputs)]
    if "mortgage_age" in scorecard.inputs:
        mortgage, adjustments = mortgage_figures(entity, [entity], snapshot.on)
        figures |= mortgage
        steps += adjustments
    parent = None
    if scorecard.inputs & PARENT_STRENGTH:
        parent = parents.strength(entity)
        steps.append(explain(parent))
        if parent.rank and parent.score and parent.score.probability is not None:
            figures |= {"parent_score": float(parent.rank), "parent_probability": parent.score.probability}
    start = replace(start, steps=tuple(steps), earlier=accounts.earlier, parent=parent)
    return calculation.by_figures(start, scorecard, figures)


def _assignment_steps(entity: Entity, assignment: Assignment | None) -> Iterator[Step]:
    if assignment is None:
        return
    if entity.scorecard not in (None, assignment.scorecard):
        text = f"Staff pinned scorecard {entity.scorecard}, but there is nothing to score it on there."
        yield Step("scorecard", text, "Staff decision")
    yield assignment.step
