"""Which events bear on which companies: their own, their owners' red ones, and their schemes' notes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from schemes.db.lookups import Among
from schemes.events.kinds import KINDS
from schemes.models import Event, Scheme
from schemes.month_ends import uk_today
from schemes.selectors import families_of, parents_on
from scoring.wording import day

#: The schemes whose notes may be read.
Schemes = Iterable[str] | QuerySet[Scheme]

REACHES_SUBSIDIARIES = Q(severity=Event.Severity.RED, scheme=None)
DISSOLVED = "dissolved"


def readable_in(schemes: Schemes) -> Q:
    """A filter for public events, and for these schemes' notes."""
    if isinstance(schemes, QuerySet):  # Staff's are every scheme, which is too many to list.
        return Q(scheme=None) | Q(Exists(schemes.filter(pk=OuterRef("scheme"))))
    return Q(scheme=None) | Q(Among("scheme", schemes))


def events_for(
    references: Collection[str], schemes: Schemes, on: date, *, live_only: bool
) -> dict[str, list[Event]]:
    """Each company's events up to a day, newest first, with its owners' red ones. Three queries."""
    parents = parents_on(on, families_of(references))
    held = Event.objects.live(on) if live_only else Event.objects.filter(on__lte=on)
    owners = Among("entity", set(filter(None, parents.values())))
    held = held.filter(Q(Among("entity", references), readable_in(schemes)) | Q(owners, REACHES_SUBSIDIARIES))
    events = list(held.select_related("entity", "scheme").order_by("-on", "-pk"))
    reached = _reached(events, parents)
    found: dict[str, list[Event]] = {each: [] for each in references}
    for event in events:
        for reference in reached[event.pk] & found.keys():
            found[reference].append(event)
    return found


def reached_by(events: Collection[Event]) -> dict[int, set[str]]:
    """By each event's id, its own company and, if it is red and public, all below that today. Two queries."""
    spreading = {each.entity_id for each in events if _spreads(each)}
    return _reached(events, parents_on(uk_today(), families_of(spreading)))


def pressing(events: Iterable[Event]) -> list[Event]:
    """The red ones and then the amber ones, each in the order given."""
    graded = (each for each in events if each.severity != Event.Severity.NOTE)
    return sorted(graded, key=lambda each: not is_red(each))


def is_red(event: Event) -> bool:
    return event.severity == Event.Severity.RED


def dissolution_of(reference: str, live: Iterable[Event]) -> Event | None:
    return next((each for each in live if each.kind == DISSOLVED and each.entity_id == reference), None)


def in_a_line(event: Event, reference: str) -> str:
    """As it is told among the concerns of a company that it reaches."""
    title = "Private note" if event.scheme_id else KINDS[event.kind].title
    whom = "" if event.entity_id == reference else f" (its owner, {event.entity})"
    line = f"{title}{whom}, {day(event.on)}: {' '.join(event.text.split())}"
    return f"{line} {KINDS[DISSOLVED].why}" if dissolution_of(reference, [event]) else line


def _reached(events: Collection[Event], parents: dict[str, str | None]) -> dict[int, set[str]]:
    children: defaultdict[str | None, list[str]] = defaultdict(list)
    for reference, parent in parents.items():
        children[parent].append(reference)
    return {
        each.pk: set(_from_the_top(each.entity_id, children)) if _spreads(each) else {each.entity_id}
        for each in events
    }


def _spreads(event: Event) -> bool:
    return is_red(event) and event.scheme_id is None


def _from_the_top(top: str, children: defaultdict[str | None, list[str]]) -> Iterator[str]:
    waiting = [top]
    while waiting:
        yield (reference := waiting.pop())
        waiting += (each for each in children[reference] if each != top)
