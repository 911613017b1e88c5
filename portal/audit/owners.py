"""Who has owned a company, as the records now stand. A parent that was only a mistake is not among them."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import QuerySet

from schemes.models import Entity, Ownership


class Owners:
    """Of the members of some whole families. Two queries."""

    def __init__(self, members: QuerySet[Entity]) -> None:
        self._spells: defaultdict[str, list[tuple[date, str | None]]] = defaultdict(list)
        for reference, parent in members.values_list("pk", "parent"):
            self._spells[reference].append((date.min, parent))
        sales = Ownership.objects.filter(entity__in=members).order_by("owned_from")
        for reference, since, owner in sales.values_list("entity", "owned_from", "owner"):
            self._spells[reference].append((since, owner))

    def between(self, reference: str, first: date, last: date) -> Iterator[str]:
        """Its owners on any of those days, direct or not. The latest come first, and then the nearest."""
        for since, owner in reversed(self._spells[reference]):
            if since <= last:
                if owner:
                    yield owner
                    yield from self.between(owner, max(first, since), last)
                if since <= first:
                    return
                last = since - timedelta(days=1)
