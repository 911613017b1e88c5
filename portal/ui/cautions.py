"""A score's cautions, as one viewer may read them."""

from collections.abc import Iterable

import scoring
from portal.access.models import User
from portal.access.visibility import entities_for
from schemes.db.lookups import Among


def names_for(viewer: User, results: Iterable[scoring.Score]) -> dict[str, str]:
    """Of the other companies that the cautions are about, those that the viewer may see."""
    about = {each for result in results for caution in result.cautions for each in caution.about}
    return {each.pk: str(each) for each in entities_for(viewer).filter(Among("pk", about))} if about else {}


def cautions_for(viewer: User, result: scoring.Score) -> list[str]:
    names = names_for(viewer, [result])
    return [each.naming(names) for each in result.cautions]
