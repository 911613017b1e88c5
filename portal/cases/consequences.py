"""What a proposal would do to every score and scheme that it touches."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import scoring
from schemes.effects import Result, effects_of
from schemes.live_model import live_model
from schemes.models import Employer, Entity, Guarantee, MonthEnd
from schemes.store import Edit, correct
from schemes.stored_facts import load_groups
from scoring.history import score_history


@dataclass(frozen=True, slots=True)
class Consequence:
    reference: str
    name: str
    is_stored: bool
    before: Result | None
    after: Result
    #: How many month ends would be restated.
    months: int
    schemes: list[str]


def consequences(edits: Sequence[Edit]) -> list[Consequence]:
    """Raises IntakeError if the edits can no longer be made."""
    named = {
        values.get(key)
        for edit in edits
        for values in (edit.before, edit.after)
        if values
        for key in ("reference", "parent")
    }

    def groups() -> scoring.Population:
        return load_groups(
            set(Entity.objects.filter(pk__in=named - {None}).values_list("group_head", flat=True))
        )

    def change() -> scoring.Population:
        correct(edits, reason="Preview")
        return groups()

    effects, model = effects_of(change), live_model()
    month_ends = list(MonthEnd.objects.values_list("on", flat=True))
    before, after = (
        {
            (score.reference, on): score.probability
            for on, score in score_history(each, list(each), model, month_ends)
        }
        for each in (groups(), effects.result)
    )
    months = Counter(key[0] for key, probability in before.items() if after.get(key) != probability)
    moved = [each for each in effects.scores if each.has_moved or months[each.reference]]
    schemes: defaultdict[str, set[str]] = defaultdict(set)
    for links in (Employer.objects, Guarantee.objects):
        for link in links.filter(entity__in=[each.reference for each in moved]).select_related("scheme"):
            schemes[link.entity_id].add(str(link.scheme))
    return [
        Consequence(
            each.reference,
            each.name,
            each.before is not None,
            each.before,
            each.after,
            months[each.reference],
            sorted(schemes[each.reference]),
        )
        for each in moved
    ]
