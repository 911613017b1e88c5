"""The effects of a change, with every levy year, as far as one viewer may know them."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from portal.access.models import User
from portal.access.visibility import entities_for, schemes_for
from portal.levy_estimates.estimates import outlook_year, usable_years
from schemes.db.lookups import Among
from schemes.models import Employer, Guarantee
from schemes.store.previews import Effects, effects_of
from scoring.rules.levy_years import LevyYear

T = TypeVar("T")

_NOT_ALL = "Some past month ends or levies were not worked out, and may change too."


def levy_years() -> dict[str, LevyYear]:
    """Each year that charges a levy, and the estimate that the levy page opens on."""
    years, outlook = [each for each in usable_years() if not each.is_zero], outlook_year()
    named = {each.name: each for each in years}
    return named if outlook in years else named | {f"Today's scores, on the terms of {outlook.name}": outlook}


def foresee(change: Callable[[], T], viewer: User) -> Effects[T]:
    """Its `scores` are only those that move. Raises IntakeError if the change cannot be made."""
    found = effects_of(change, levy_years())
    if not viewer.is_staff:
        found = _limited(found, viewer)
    moved, schemes = found.moved, defaultdict(set)
    for links in (Employer.objects, Guarantee.objects):
        theirs = links.filter(Among("entity", (each.reference for each in moved)))
        for link in theirs.filter(scheme__in=schemes_for(viewer)).select_related("scheme"):
            schemes[link.entity_id].add(str(link.scheme))
    return replace(found, scores=[each._replace(schemes=sorted(schemes[each.reference])) for each in moved])


def _limited(found: Effects[T], viewer: User) -> Effects[T]:
    entities, schemes = (
        set(each(viewer).values_list("pk", flat=True)) for each in (entities_for, schemes_for)
    )
    return replace(
        found,
        changes=[
            each
            for each in found.changes
            if each.entity_id in {None, *entities} and each.scheme_id in {None, *schemes}
        ],
        scores=[each for each in found.scores if each.reference in entities],
        levies=[each for each in found.levies if each.scheme in schemes],
        left_out=[_NOT_ALL] if found.left_out else [],
    )
