"""Which of an entity's outside scores a rescoring brings news of."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from schemes.models import Change, OutsideScore
from schemes.rescoring.signals import Rescored
from scoring import facts
from scoring.bureaus.meanings import latest_scores
from scoring.bureaus.moves import Move


def outside_moves(results: Iterable[Rescored], today: date) -> dict[str, list[Move]]:
    """By reference. Only a provider's latest score is news, and only where it had given one before."""
    changes = {
        each.reference: found
        for each in results
        if (found := [change for change in each.changes if change.table == "outside_scores"])
    }
    held = defaultdict(list)
    for record in OutsideScore.objects.filter(entity__in=changes):
        held[record.entity_id].append(record.as_fact())
    moves = {}
    for reference, found in changes.items():
        before = latest_scores(_undo(found, held[reference]), today)
        after = latest_scores(held[reference], today)
        pairs = (
            Move(before[each], after[each]) for each in facts.Provider if each in before and each in after
        )
        if moved := [move for move in pairs if move.is_change]:
            moves[reference] = moved
    return moves


def _undo(changes: list[Change], held: list[facts.OutsideScore]) -> set[facts.OutsideScore]:
    scores = set(held)
    for change in reversed(changes):
        if change.after:
            scores.discard(_fact(change.after))
        if change.before:
            scores.add(_fact(change.before))
    return scores


def _fact(values: Mapping[str, Any]) -> facts.OutsideScore:
    return facts.OutsideScore(
        provider=facts.Provider(values["provider"]),
        scored_on=date.fromisoformat(values["scored_on"]),
        value=values["value"],
    )
