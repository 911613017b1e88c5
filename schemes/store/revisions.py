"""A revision replaces a corrected set, and staff say whether the correction still holds."""

from collections.abc import Iterable
from types import SimpleNamespace

from schemes.models import Accounts, Question
from schemes.store.records import Values
from scoring.counting import precedence


def ask_about_corrections(new: Values, replaced: Accounts | None, amended: Iterable[Accounts]) -> bool:
    """`amended` has the company's sets that staff have corrected. Says whether there was anything to ask."""
    rank = precedence(SimpleNamespace(**new))
    beaten = [
        each
        for each in amended
        if each.period_end == new["period_end"] and (each is replaced or precedence(each) < rank)
    ]
    proposed = {
        name: getattr(each, name)
        for each in sorted(beaten, key=precedence)
        for name in each.corrected.keys() - {"backdated_for_levy"}
        if getattr(each, name) != new[name]
    }
    if proposed:
        subject = {"entity_id": new["reference"], "period_end": new["period_end"]}
        Question.objects.open().filter(**subject, kind=Question.Kind.CORRECTION_HOLDS).delete()
        Question.objects.create(**subject, kind=Question.Kind.CORRECTION_HOLDS, proposed=proposed)
    return bool(proposed)
