"""Notes which change sets moved which scores. Afterwards the times alone could not tell."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.dispatch import receiver

from portal.audit.models import ScoreCause
from schemes.batches import SIZE
from schemes.lookups import Among
from schemes.models import Entity, Score
from schemes.signals import Rescored, rescored


@receiver(rescored)
def note_causes(results: list[Rescored], **kwargs: Any) -> None:
    moved = [
        each.reference
        for each in results
        if each.restated or (each.before and each.before.probability != each.after.probability)
    ]
    if not moved or not any(each.changes for each in results):
        return
    parents: dict[str, str | None] = {}
    heads: dict[str, str] = {}
    members = Entity.objects.filter(Among("pk", (each.reference for each in results)))
    for pk, parent, head in members.values_list("pk", "parent", "group_head"):
        parents[pk], heads[pk] = parent, head
    changed: defaultdict[str, defaultdict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for each in results:
        for change in each.changes:
            changed[heads[each.reference]][change.change_set_id].add(each.reference)
    scored_at = Score.objects.filter(entity=moved[0]).latest("pk").created_at
    causes = (
        ScoreCause(
            entity_id=reference,
            scored_at=scored_at,
            change_set_id=change_set,
            through_id=next((each for each in _upwards(reference, parents) if each in subjects), None),
        )
        for reference in moved
        for change_set, subjects in changed[heads[reference]].items()
    )
    ScoreCause.objects.bulk_create(causes, batch_size=SIZE)


def _upwards(reference: str | None, parents: Mapping[str, str | None]) -> Iterator[str]:
    while reference:
        yield reference
        reference = parents.get(reference)
