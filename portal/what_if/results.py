"""The result panel: the real engine's scores, before and after."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import scoring
from portal.access.models import User
from portal.pages.breakdown import band_of
from portal.what_if.forms import EditsForm
from portal.what_if.levies import levy_effects
from portal.what_if.subjects import Baseline, Subject
from scoring.balance import imbalances
from scoring.changes import explain_change
from scoring.edits import Charges, Edits, lines_in_score
from scoring.models import SCORECARD_NAMES
from scoring.overlay import with_entity
from scoring.plain_words import measured, odds, percent

MOST_RELATIVES_SHOWN = 20


@dataclass(frozen=True, slots=True)
class Side:
    score: scoring.Score

    @property
    def band(self) -> int | None:
        return band_of(self.score)

    @property
    def odds(self) -> str:
        if self.score.probability is None:
            return "no score"
        if self.score.insolvent_on:
            return "insolvent"
        return odds(self.score.probability) if self.score.probability else "no risk"

    @property
    def scorecard_name(self) -> str:
        return SCORECARD_NAMES.get(self.score.scorecard or 0, "")


@dataclass(frozen=True, slots=True)
class Comparison:
    name: str
    before: Side
    after: Side

    @property
    def sides(self) -> dict[str, Side]:
        return {"Now": self.before, "What if": self.after}

    @property
    def rise(self) -> float:
        return (self.after.score.probability or 0) - (self.before.score.probability or 0)

    @property
    def changes_scorecard(self) -> bool:
        return self.before.score.scorecard != self.after.score.scorecard

    @property
    def is_moved(self) -> bool:
        return self.changes_scorecard or self.before.score.probability != self.after.score.probability

    @property
    def verdict(self) -> str:
        was, now = self.before, self.after
        if now.score.probability is None:
            return "There would be no score"
        if was.score.probability is None:
            return f"It would be in band {now.band}"
        if was.band != now.band:
            verb = "weaken" if self.rise > 0 else "strengthen"
            return f"It would {verb} from band {was.band} to band {now.band}"
        if not self.rise:
            return "The score would not change"
        slightly = (
            " very slightly" if percent(was.score.probability) == percent(now.score.probability) else ""
        )
        return f"The risk would {'rise' if self.rise > 0 else 'fall'}{slightly}, within band {now.band}"


def result_context(viewer: User, baseline: Baseline, forms: Sequence[EditsForm]) -> dict[str, Any]:
    """All that the result panel shows. There is no `result` unless every box can be read."""
    if unreadable := [form for form in forms if not form.is_valid()]:
        return {"unreadable": unreadable, "in_score": _in_score(baseline.scores[baseline.reference])}
    edited = [(form.subject, form.edits) for form in forms if form.edits]
    population = baseline.population
    for subject, edits in edited:
        population = with_entity(population, edits.applied_to(subject.entity, baseline.on))
    scores = baseline.score(population) if edited else baseline.scores

    group = {
        reference: Comparison(baseline.name(reference), Side(baseline.scores[reference]), Side(score))
        for reference, score in scores.items()
    }
    result = group.pop(baseline.reference)
    before, after = result.before.score, result.after.score
    moved = (each for each in group.values() if each.is_moved)
    relatives = sorted(moved, key=lambda each: (-abs(each.rise), each.name))
    return {
        "result": result,
        "is_edited": bool(edited),
        "in_score": _in_score(after),
        "shares": [
            (share, measured(share.before), measured(share.after))
            for share in explain_change(before, after).shares
        ],
        "has_new_charge": any(edits.charges == Charges.NEW for _, edits in edited),
        "has_deeper_loss": any(_deepens_a_loss(subject, edits) for subject, edits in edited),
        "measures": [(term, measured(term)) for term in after.contributions],
        "stand_ins": [term.label.lower() for term in after.contributions if term.replaced],
        "why_scorecard": [] if after.grade else [step for step in after.steps if step.topic == "scorecard"],
        "cautions": [
            f"At the parent: {text}" if subject.role == "parent" else text
            for subject, edits in edited
            for text in _cautions(subject, edits)
        ],
        "levies": levy_effects(viewer, baseline, scores) if edited else None,
        "relatives": relatives[:MOST_RELATIVES_SHOWN],
        "more_relatives": len(relatives[MOST_RELATIVES_SHOWN:]),
        "unmoved_relatives": len(group) - len(relatives),
    }


def _deepens_a_loss(subject: Subject, edits: Edits) -> bool:
    profit = edits.figures.get("pre_tax_profit")
    return profit is not None and profit < min(subject.filed.get("pre_tax_profit") or 0, 0)


def _in_score(score: scoring.Score) -> dict[str, set[str]]:
    parent = score.parent.score if score.parent else None
    return {"own": lines_in_score(score), "parent": lines_in_score(parent) if parent else set()}


def _cautions(subject: Subject, edits: Edits) -> Iterator[str]:
    """Why an edit may not do what its author expects."""
    yield from imbalances(subject.filed, {**subject.filed, **edits.figures})
    latest = subject.score.latest
    if "employees" in edits.figures and latest and latest.certified_employees is not None:
        yield "A certified head count is on record, and may be used in place of the number of employees."
    if edits.charges == Charges.CLEARED and subject.role == "parent":
        yield "Charges given by the rest of the group still count towards parent strength."
    if subject.role == "own":
        if edits.charges == Charges.NEW and subject.entity.group_rating_test:
            yield "The group credit rating test is met, so its charges are not counted."
        if edits.rating and subject.entity.scorecard:
            yield f"It is pinned to scorecard {subject.entity.scorecard}, which a rating does not undo."
