"""Notes which change sets moved which scores. Afterwards the times alone could not tell."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.dispatch import receiver

from portal.audit.models import ScoreCause
from portal.audit.owners import Owners
from schemes.db.bulk import SIZE
from schemes.db.lookups import Among
from schemes.models import Entity, Score
from schemes.rescoring.signals import Rescored, rescored


@receiver(rescored)
def note_causes(results: list[Rescored], today: date, **kwargs: Any) -> None:
    moved = [
        each.reference
        for each in results
        if each.restated or (each.before and each.before.probability != each.after.probability)
    ]
    if not moved or not any(each.changes for each in results):
        return
    members = Entity.objects.filter(Among("pk", (each.reference for each in results)))
    heads, owners = dict(members.values_list("pk", "group_head")), Owners(members)
    changed: defaultdict[str, defaultdict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for each in results:
        for change in each.changes:
            changed[heads[each.reference]][change.change_set_id].add(each.reference)
    scored_at = Score.objects.filter(entity=moved[0]).latest("pk").created_at
    upwards = {each: [each, *owners.between(each, date.min, today)] for each in moved}
    causes = (
        ScoreCause(
            entity_id=reference,
            scored_at=scored_at,
            change_set_id=change_set,
            through_id=next((each for each in upwards[reference] if each in subjects), None),
        )
        for reference in moved
        for change_set, subjects in changed[heads[reference]].items()
    )
    ScoreCause.objects.bulk_create(causes, batch_size=SIZE)
