"""What `Standing` says of one entity, said in SQL of all of them, so that a long list reads only one page.

A test holds the two to the same answers. Each is an expression for a query that `with_scores` has prepared,
so a list pays only for the joins that its own filter and order use.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Case, Exists, F, FilteredRelation, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Abs, Coalesce, Greatest
from django.db.models.lookups import GreaterThan, IsNull

from portal.ui.events import DISSOLVED, REACHES_SUBSIDIARIES, Schemes, reached_by, readable_in
from portal.ui.standings import NOTABLE_MOVE, STEEP_FALL, Direction, Severity, rebanded_months
from schemes.db.lookups import Among
from schemes.models import Entity, Event, Score
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, uk_today
from scoring.engine.counting_accounts import STALE_AFTER, fresh_until
from scoring.explanation.plain_words import risk_level

WEAKEST_FIRST = (Coalesce("now__probability", 0.0).desc(), "reference")
_IS_HIGH_RISK = Q(now__band__in=[band for band in range(1, 11) if risk_level(band) == "high"])


def with_scores(entities: QuerySet[Entity]) -> QuerySet[Any]:
    """Names the current score `now`, and that of a year ago `first`."""
    live = Q(scores__superseded_at=None)
    a_year_ago = Q(scores__is_month_end=True, scores__on=_months()[0])
    return entities.alias(
        now=FilteredRelation("scores", condition=live & Q(scores__is_month_end=False)),
        first=FilteredRelation("scores", condition=live & a_year_ago),
    )


@dataclass(frozen=True, slots=True)
class ByAttention:
    """References, for a paginator: what needs attention first, and then the weakest first."""

    entities: QuerySet[Any]
    notes_of: Schemes

    def count(self) -> int:
        return self.entities.count()

    def all(self) -> QuerySet[Any]:
        order = urgency(self.entities, self.notes_of).desc(), *WEAKEST_FIRST
        return self.entities.order_by(*order).values_list("pk", flat=True)

    def __getitem__(self, rows: slice) -> list[str]:
        # High risk is urgent and weakest, so it leads. A page that it fills needs nothing else weighed.
        leading = self.entities.filter(_IS_HIGH_RISK).order_by(*WEAKEST_FIRST)
        found = list(leading.values_list("pk", flat=True)[rows])
        return found if len(found) == rows.stop - rows.start else list(self.all()[rows])


def urgency(entities: QuerySet[Any], notes_of: Schemes) -> Case:
    """The severity of those that need attention, and otherwise 0. Three queries."""
    today, events = uk_today(), _events(notes_of)
    spreading = Event.objects.live(today).filter(REACHES_SUBSIDIARIES)
    spreading = spreading.filter(entity__group_head__in=entities.values("group_head"))
    reached = set().union(*reached_by(list(spreading.only("entity", "severity", "scheme"))).values())

    def fell_by_more_than(bands: int) -> Q:
        restated = Exists(_rebanded().filter(band__gt=F("first_band") + bands))
        return Q(now__band__gt=_then("band") + bands) | Q(restated, now__band__isnull=False)

    is_urgent = (
        _IS_HIGH_RISK
        | Q(insolvent_on__lte=today)
        | Q(now__owner_is_insolvent=True)
        | Q(Among("pk", reached))
        | Exists(events.filter(severity=Event.Severity.RED))
        | fell_by_more_than(STEEP_FALL)
    )
    is_warning = (
        Q(now__pk__isnull=False, now__probability=None)
        | Q(now__cautions__gt="")
        | Exists(events.filter(severity=Event.Severity.AMBER))
        | fell_by_more_than(0)
    )
    return Case(
        When(is_urgent, then=Severity.URGENT.value), When(is_warning, then=Severity.WARNING.value), default=0
    )


def movement() -> Combinable:
    """From -1 to 1, as a share of the greater of the two scores."""
    now, then = F("now__probability"), _then("probability")
    return (now - then) / Greatest(now, then, 1e-300)


def direction() -> Case:
    then, first = ((_then(f"{each}probability"), _then(f"{each}band")) for each in ("", "first_"))
    has_moved = _is_notable(then, (F("now__probability"), F("now__band")))
    return Case(
        When(Q(now__probability=None) | Q(IsNull(then[0], True)), then=None),
        When(has_moved & Q(now__probability__gt=then[0]), then=Value(Direction.WEAKER.value)),
        When(_is_notable(first, then), then=Value(Direction.RESTATED.value)),
        When(has_moved, then=Value(Direction.STRONGER.value)),
        When(Exists(_rebanded()), then=Value(Direction.RESTATED.value)),
        default=Value(Direction.STEADY.value),
    )


def is_stale() -> Case:
    is_old = Q(now__scorecard__range=(1, 8), now__accounts_period_end__lt=_oldest_fresh(uk_today()))
    return Case(When(is_old, then=True), default=False)


def is_dissolved() -> Exists:
    return Exists(_events(()).filter(kind=DISSOLVED))


def _months() -> list[date]:
    return last_month_ends(HISTORY_MONTHS, uk_today())


def _events(notes_of: Schemes) -> QuerySet[Event]:
    return Event.objects.live(uk_today()).filter(readable_in(notes_of), entity=OuterRef("pk"))


def _rebanded() -> QuerySet[Score]:
    return rebanded_months(_months()[0]).filter(entity=OuterRef("pk"))


def _then(name: str) -> Case:
    """A column of the year's oldest score."""
    # Looked at only for the few that had no score a year ago.
    later = Score.objects.month_ends().filter(entity=OuterRef("pk"), on__in=_months()[1:])
    return Case(
        When(first__probability__isnull=False, then=f"first__{name}"),
        default=Subquery(later.exclude(probability=None).order_by("on").values(name)[:1]),
    )


def _is_notable(earlier: tuple[Combinable, Combinable], later: tuple[Combinable, Combinable]) -> Q:
    """As `is_notable`, given each score's probability and band."""
    (old, old_band), (new, new_band) = earlier, later
    return Q(GreaterThan(Abs(new_band - old_band), 0)) | Q(GreaterThan(Abs(new - old), NOTABLE_MOVE * old))


def _oldest_fresh(today: date) -> date:
    """The earliest period end that is not yet stale. Months differ in length, so subtracting falls short."""
    period_end = today - STALE_AFTER
    while fresh_until(period_end) < today:
        period_end += timedelta(days=1)
    return period_end
