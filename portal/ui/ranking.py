"""What `Standing` says of one entity, said in SQL of all of them, so that a long list reads only one page.

A test holds the two to the same answers.
"""

from datetime import date, timedelta
from typing import Any

from django.db.models import Case, F, FilteredRelation, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Abs, Coalesce, Greatest
from django.db.models.lookups import GreaterThan

from portal.ui.events import DISSOLVED, REACHES_SUBSIDIARIES, Schemes, reached_by, readable_in
from portal.ui.standings import NOTABLE_MOVE, STEEP_FALL, Direction, Severity, rebanded_months
from schemes.db.lookups import Among
from schemes.models import Entity, Event, Score
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, uk_today
from scoring.engine.counting_accounts import STALE_AFTER, fresh_until
from scoring.explanation.plain_words import risk_level

#: What needs attention first, and then the weakest first.
BY_ATTENTION = (F("urgency").desc(), Coalesce("now__probability", 0.0).desc(), "reference")
_HIGH_BANDS = [band for band in range(1, 11) if risk_level(band) == "high"]


def ranked(entities: QuerySet[Entity], notes_of: Schemes = ()) -> QuerySet[Any]:
    """Adds `now` (the current score), `movement`, `direction`, `is_stale`, `is_dissolved` and `urgency`."""
    today = uk_today()
    months = last_month_ends(HISTORY_MONTHS, today)
    rebanded = rebanded_months(entities, months[0])

    def restated_down(bands: int) -> Q:
        fallen = rebanded.filter(band__gt=F("first_band") + bands)
        return Q(now__band__isnull=False, pk__in=fallen.values("entity"))

    events = Event.objects.live(today).filter(readable_in(notes_of))
    spreading = events.filter(REACHES_SUBSIDIARIES, entity__group_head__in=entities.values("group_head"))
    reached = {each for below in reached_by(list(spreading)).values() for each in below}

    def has_event(**like: str) -> Q:
        return Q(pk__in=events.filter(**like).values("entity"))

    now, then = F("now__probability"), F("then_probability")
    has_moved = _is_notable("then_", "now__")
    is_stale = Q(now__scorecard__range=(1, 8), now__accounts_period_end__lt=_oldest_fresh(today))
    is_urgent = (
        Q(insolvent_on__lte=today)
        | Q(Among("pk", reached))
        | has_event(severity=Event.Severity.RED)
        | Q(now__owner_is_insolvent=True)
        | Q(now__band__in=_HIGH_BANDS)
        | Q(now__band__gt=F("then_band") + STEEP_FALL)
        | restated_down(STEEP_FALL)
    )
    is_warning = (
        Q(now__pk__isnull=False, now__probability=None)
        | has_event(severity=Event.Severity.AMBER)
        | Q(now__cautions__gt="")
        | Q(now__band__gt=F("then_band"))
        | restated_down(0)
    )
    found: QuerySet[Any] = _with_scores(entities, months).alias(
        # From -1 to 1, as a share of the greater of the two scores.
        movement=(now - then) / Greatest(now, then, 1e-300),
        direction=Case(
            When(Q(now__probability=None) | Q(then_probability=None), then=None),
            When(has_moved & Q(now__probability__gt=then), then=Value(Direction.WEAKER.value)),
            When(_is_notable("then_first_", "then_"), then=Value(Direction.RESTATED.value)),
            When(has_moved, then=Value(Direction.STRONGER.value)),
            When(pk__in=rebanded.values("entity"), then=Value(Direction.RESTATED.value)),
            default=Value(Direction.STEADY.value),
        ),
        is_stale=Case(When(is_stale, then=True), default=False),
        is_dissolved=Case(When(has_event(kind=DISSOLVED), then=True), default=False),
        urgency=Case(
            When(is_urgent, then=Severity.URGENT.value),
            When(is_warning, then=Severity.WARNING.value),
            default=0,
        ),
    )
    return found


def _is_notable(earlier: str, later: str) -> Q:
    """As `is_notable`, given the prefixes of two scores' columns."""
    old, new = F(f"{earlier}probability"), F(f"{later}probability")
    bands = Abs(F(f"{later}band") - F(f"{earlier}band"))
    return Q(GreaterThan(bands, 0)) | Q(GreaterThan(Abs(new - old), NOTABLE_MOVE * old))


def _with_scores(entities: QuerySet[Any], months: list[date]) -> QuerySet[Any]:
    first, *rest = months
    live = Q(scores__superseded_at=None)
    # Looked at only for the few that had no score a year ago.
    later = Score.objects.month_ends().filter(entity=OuterRef("pk"), on__in=rest).exclude(probability=None)
    joined: QuerySet[Any] = entities.alias(
        now=FilteredRelation("scores", condition=live & Q(scores__is_month_end=False)),
        first=FilteredRelation("scores", condition=live & Q(scores__is_month_end=True, scores__on=first)),
    )
    for name in ("probability", "band", "first_probability", "first_band"):
        oldest = Case(
            When(first__probability__isnull=False, then=f"first__{name}"),
            default=Subquery(later.order_by("on").values(name)[:1]),
        )
        joined = joined.alias(**{f"then_{name}": oldest})
    return joined


def _oldest_fresh(today: date) -> date:
    """The earliest period end that is not yet stale. Months differ in length, so subtracting falls short."""
    period_end = today - STALE_AFTER
    while fresh_until(period_end) < today:
        period_end += timedelta(days=1)
    return period_end
