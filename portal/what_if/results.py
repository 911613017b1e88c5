"""The result panel: the real engine's scores, before and after."""

from collections.abc import Iterator, Sequence
from typing import Any

import scoring
from portal.access.models import User
from portal.what_if.forms import EditsForm
from portal.what_if.levies import levy_effects
from portal.what_if.subjects import Baseline, Subject
from portal.what_if.trials import Trial
from portal.what_if.triggers import Plans
from scoring.explanation.plain_words import measured
from scoring.explanation.why_changed import explain_change
from scoring.what_if.edited_balance import imbalances
from scoring.what_if.edits import Charges, Edits, lines_in_score

MOST_RELATIVES_SHOWN = 20
MOST_HARMS_SHOWN = 8


def result_context(
    viewer: User, baseline: Baseline, forms: Sequence[EditsForm], plans: Plans
) -> dict[str, Any]:
    """All that the result panel shows. There is no `result` unless every box can be read."""
    if unreadable := [form for form in forms if not form.is_valid()]:
        return {"unreadable": unreadable, "in_score": _in_score(baseline.scores[baseline.reference])}
    trial = Trial(baseline, forms, plans)
    edited, scores, result = trial.edited, trial.scores, trial.result
    group = [trial.comparison(each) for each in scores if each != baseline.reference]
    before, after = result.before.score, result.after.score
    moved = (each for each in group if each.is_moved)
    relatives = sorted(moved, key=lambda each: (-abs(each.rise), each.name))
    other_harms = trial.harms[1:] if trial.leads_with_harm else trial.harms
    return {
        "result": result,
        "trial": trial,
        "other_harms": other_harms[:MOST_HARMS_SHOWN],
        "more_harms": len(other_harms[MOST_HARMS_SHOWN:]),
        "score_cautions": _score_cautions(baseline, before, after),
        "plans": trial.plans[:MOST_RELATIVES_SHOWN],
        "more_plans": len(trial.plans[MOST_RELATIVES_SHOWN:]),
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


def _score_cautions(baseline: Baseline, before: scoring.Score, after: scoring.Score) -> dict[str, list[str]]:
    """Under a heading that says which of the two scores they bear on."""
    names = {each: baseline.name(each) for each in baseline.visible}
    found = {
        "Cautions on both scores": [each for each in before.cautions if each in after.cautions],
        "Cautions on the score now": [each for each in before.cautions if each not in after.cautions],
        "Cautions on the what-if score": [each for each in after.cautions if each not in before.cautions],
    }
    return {heading: [each.naming(names) for each in some] for heading, some in found.items() if some}


def _deepens_a_loss(subject: Subject, edits: Edits) -> bool:
    profit = edits.figures.get("pre_tax_profit")
    return profit is not None and profit < min(subject.filed.get("pre_tax_profit") or 0, 0)


def _in_score(score: scoring.Score) -> dict[str, set[str]]:
    parent = score.parent.score if score.parent else None
    return {"own": lines_in_score(score), "parent": lines_in_score(parent) if parent else set()}


def _cautions(subject: Subject, edits: Edits) -> Iterator[str]:
    """Why an edit may not do what its author expects."""
    latest, edited = subject.score.latest, {**subject.filed, **edits.figures}
    yield from imbalances(subject.filed, edited, derives_capital=bool(latest and latest.derives_capital))
    if "employees" in edits.figures and latest and latest.certified_employees is not None:
        yield "A certified head count is on record, and may be used in place of the number of employees."
    if edits.charges == Charges.CLEARED and subject.role == "parent":
        yield "Charges given by the rest of the group still count towards parent strength."
    if subject.role == "own":
        if edits.charges == Charges.NEW and subject.entity.group_rating_test:
            yield "The group credit rating test is met, so its charges are not counted."
        if edits.rating and subject.entity.scorecard:
            yield f"It is pinned to scorecard {subject.entity.scorecard}, which a rating does not undo."
