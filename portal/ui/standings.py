"""Where entities stand: the current score, the year behind it, and whatever needs attention."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum, StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet

from portal.ui.events import Schemes, dissolution_of, events_for, in_a_line, is_red, pressing
from schemes.db.lookups import Among
from schemes.models import Entity, Event, Score, ScoringDay
from schemes.models.scores import checked_on
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, uk_today
from scoring import load_levy_year
from scoring.engine.counting_accounts import fresh_until
from scoring.explanation.plain_words import odds, risk_level, tone
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.wording import day

#: A smaller move within one band is shown as steady.
NOTABLE_MOVE = 0.1
#: Weakening by more bands than this is urgent.
STEEP_FALL = 2


class Point(NamedTuple):
    """As much of a score as a list needs. The names are `Score`'s."""

    id: int
    on: date
    is_month_end: bool
    scorecard: int | None
    probability: float | None
    band: int | None
    is_restated: bool
    accounts_period_end: date | None
    accounts_filed_on: date | None
    accounts_filed_on_assumed: bool
    cautions: str
    is_in_doubt: bool
    owner_is_insolvent: bool
    first_probability: float | None
    first_band: int | None

    @property
    def bands_restated(self) -> int:
        """Above zero where a restatement made it weaker."""
        return self.band - self.first_band if self.band and self.first_band else 0


class Direction(StrEnum):
    WEAKER = "weaker"
    STEADY = "steady"
    STRONGER = "stronger"
    #: It has not weakened on today's records, but a revision or correction has changed where it started from.
    RESTATED = "restated"


def is_notable(then: float | None, now: float | None) -> bool:
    """Whether two scores differ by enough to speak of."""
    if then is None or now is None:
        return False
    band = load_levy_year().band
    return band(then) != band(now) or abs(now - then) > NOTABLE_MOVE * then


def direction_of(then: float | None, now: float | None, first: float | None = None) -> Direction | None:
    """`first` is what `then` was before any revision or correction."""
    if then is None or now is None:
        return None
    if is_notable(then, now) and now > then:
        return Direction.WEAKER
    if is_notable(first, then):
        return Direction.RESTATED
    return Direction.STRONGER if is_notable(then, now) else Direction.STEADY


class Severity(IntEnum):
    NOTE = 1
    WARNING = 2
    URGENT = 3


class Concern(NamedTuple):
    severity: Severity
    text: str


def _severity_of(fall: int) -> Severity:
    return Severity.URGENT if fall > STEEP_FALL else Severity.WARNING


@dataclass
class Standing:
    #: The entity's columns. A long list shows few of its rows, so the model is made only when asked for.
    row: Any
    today: date
    scoring_day: date
    current: Point | None
    #: The oldest score of the last twelve months, which the direction of travel is measured from.
    baseline: Point | None
    #: Of those months that were restated to another band, the one that fell furthest, or else the latest.
    rebanded: Point | None = None
    #: Its live red events and then its amber ones, with its owners' red ones.
    events: list[Event] = field(default_factory=list)
    #: One for each of those month ends, oldest first. Empty until `with_history` fills it.
    history: list[Point | None] = field(default_factory=list)

    @property
    def reference(self) -> str:
        reference: str = self.row.reference
        return reference

    @cached_property
    def entity(self) -> Entity:
        return Entity.from_db("default", self.row._fields, self.row)

    @property
    def probability(self) -> float | None:
        return self.current.probability if self.current else None

    @property
    def scored_on(self) -> date | None:
        return checked_on(self.row.due_on, self.scoring_day) if self.current else None

    @property
    def is_insolvent(self) -> bool:
        return self.row.insolvent_on is not None and self.row.insolvent_on <= self.today

    @property
    def red_events(self) -> list[Event]:
        return [each for each in self.events if is_red(each)]

    @property
    def dissolution(self) -> Event | None:
        return dissolution_of(self.reference, self.events)

    @property
    def shown(self) -> Point | None:
        """The current score, unless the company no longer exists."""
        return None if self.dissolution else self.current

    @cached_property
    def cautions(self) -> list[str]:
        """Every reason to take no comfort from its score. They name no company but its owners."""
        return [*self.event_cautions, *self.score_cautions]

    @property
    def event_cautions(self) -> list[str]:
        return [] if self.is_insolvent else [in_a_line(each, self.reference) for each in self.red_events]

    @cached_property
    def score_cautions(self) -> list[str]:
        """The most serious first."""
        return self.current.cautions.splitlines() if self.current and not self.is_insolvent else []

    @property
    def owner_is_insolvent(self) -> bool:
        return bool(self.score_cautions and self.current and self.current.owner_is_insolvent)

    @property
    def is_doubtful(self) -> bool:
        """Its score would reassure were it not for the cautions, or may be on the wrong scorecard."""
        now = self.current
        return bool(now and now.band and (now.is_in_doubt or tone(now.band, self.cautions) == "doubtful"))

    @cached_property
    def direction(self) -> Direction | None:
        """A year that ends where it began is not steady if a month between was restated to another band."""
        then, now = self.baseline, self.current
        if not (then and now):
            return None
        found = direction_of(then.probability, now.probability, then.first_probability)
        return Direction.RESTATED if found == Direction.STEADY and self.rebanded else found

    @property
    def restated(self) -> Point | None:
        """The month that best shows a restatement worth speaking of."""
        return self.rebanded or (self.baseline if self.direction == Direction.RESTATED else None)

    @cached_property
    def is_stale(self) -> bool:
        now = self.current
        if not (now and now.accounts_period_end and now.scorecard in range(1, 9)):
            return False
        return fresh_until(now.accounts_period_end) < self.today

    @property
    def scorecard_name(self) -> str:
        return SCORECARD_NAMES.get(self.current.scorecard or 0, "") if self.current else ""

    @cached_property
    def concerns(self) -> list[Concern]:
        """The most serious first."""
        return sorted([*self.warnings, *self.other_concerns], key=lambda concern: -concern.severity)

    @cached_property
    def warnings(self) -> list[Concern]:
        """Its events and its score's cautions, the most serious first."""
        events = [
            Concern(Severity.URGENT if is_red(each) else Severity.WARNING, in_a_line(each, self.reference))
            for each in self.events
        ]
        cautions = [
            Concern(Severity.URGENT if self.owner_is_insolvent and not position else Severity.WARNING, text)
            for position, text in enumerate(self.score_cautions)
        ]
        return sorted([*events, *cautions], key=lambda concern: -concern.severity)

    @cached_property
    def other_concerns(self) -> list[Concern]:
        """Those that are neither events nor cautions."""
        now, then, month = self.current, self.baseline, self.rebanded
        if self.is_insolvent and self.row.insolvent_on:
            return [Concern(Severity.URGENT, f"It became insolvent on {day(self.row.insolvent_on)}.")]
        if self.dissolution:
            return []
        if now is None:
            return [Concern(Severity.NOTE, "It is waiting for its first score.")]
        if now.probability is None or now.band is None:
            return [Concern(Severity.WARNING, "It has no score, so its strength is not being watched.")]
        found = []
        if risk_level(now.band) == "high":
            chance = "provisionally" if now.is_in_doubt else f"{odds(now.probability)},"
            text = f"Its risk is high: {chance} in band {now.band} of 10."
            found.append(Concern(Severity.URGENT, text))
        if then and then.band and (fall := now.band - then.band) > 0:
            text = f"It has weakened from band {then.band} to band {now.band} since {then.on:%B %Y}."
            found.append(Concern(_severity_of(fall), text))
        if month and month.bands_restated > 0:
            text = f"{month.on:%B %Y} was band {month.first_band}, and is now band {month.band}."
            found.append(
                Concern(_severity_of(month.bands_restated), f"Its past scores have been restated: {text}")
            )
        return found

    @cached_property
    def severity(self) -> int:
        return self.concerns[0].severity if self.concerns else 0

    @property
    def needs_attention(self) -> bool:
        return self.severity >= Severity.WARNING


def standings(entities: QuerySet[Entity], notes_of: Schemes = ()) -> list[Standing]:
    """What needs attention first, and then the weakest first. Nine queries."""
    today, scoring_day = uk_today(), ScoringDay.current()
    first = last_month_ends(HISTORY_MONTHS, today)[0]
    rows = entities.values_list(*(column.attname for column in Entity._meta.concrete_fields), named=True)
    by_reference = {row.reference: row for row in rows}
    theirs = Among("entity", by_reference)
    current = dict(_points(Score.objects.current().filter(theirs)))
    scored = Score.objects.month_ends().exclude(probability=None)
    baselines = dict(_points(scored.filter(theirs, on=first)))
    later = scored.filter(Among("entity", current.keys() - baselines.keys()), on__gt=first)
    baselines |= dict(_points(later.order_by("-on")))
    restatements = _points(rebanded_months(first).filter(theirs))
    rebanded = dict(sorted(restatements, key=lambda each: (max(each[1].bands_restated, 0), each[1].on)))
    events = events_for(by_reference, notes_of, today, live_only=True)
    found = [
        Standing(
            row,
            today,
            scoring_day,
            current.get(pk),
            baselines.get(pk),
            rebanded.get(pk),
            pressing(events[pk]),
        )
        for pk, row in by_reference.items()
    ]
    return sorted(
        found,
        key=lambda each: (-each.severity * each.needs_attention, -(each.probability or 0), each.reference),
    )


def last_checked(everyone: Sequence[Standing]) -> date | None:
    """The last day for which all their scores are known to be right."""
    return min(filter(None, (each.scored_on for each in everyone)), default=None)


def rebanded_months(since: date) -> QuerySet[Score]:
    """The month ends that a restatement has moved to another band."""
    months = Score.objects.month_ends().filter(first_band__isnull=False, on__gte=since)
    return months.filter(Q(band__gt=F("first_band")) | Q(band__lt=F("first_band")))


def standings_of(references: Sequence[str], notes_of: Schemes = ()) -> list[Standing]:
    """In the order given."""
    found = {
        each.reference: each for each in standings(Entity.objects.filter(Among("pk", references)), notes_of)
    }
    return [found[each] for each in references]


def with_history(shown: list[Standing]) -> list[Standing]:
    """Fills in the months of a page of standings. One query."""
    months = last_month_ends(HISTORY_MONTHS, uk_today())
    theirs = Among("entity", (each.reference for each in shown))
    scores = Score.objects.month_ends().filter(theirs, on__gte=months[0])
    points = {(reference, point.on): point for reference, point in _points(scores)}
    for each in shown:
        each.history = [points.get((each.reference, on)) for on in months]
    return shown


def with_whole_history(standing: Standing) -> None:
    """Fills in every month since its first score, and at least the last twelve. One query."""
    scores = Score.objects.month_ends().filter(entity=standing.reference)
    points = {point.on: point for _, point in _points(scores)}
    today = standing.today
    first = min((on for on, point in points.items() if point.band), default=today)
    months = (today.year - first.year) * 12 + today.month - first.month + 1
    ends = last_month_ends(max(months, HISTORY_MONTHS), today)
    ends = [on for on in ends[:-HISTORY_MONTHS] if on >= first] + ends[-HISTORY_MONTHS:]
    standing.history = [points.get(on) for on in ends]


def _points(scores: QuerySet[Score]) -> list[tuple[str, Point]]:
    return [(row[0], Point._make(row[1:])) for row in scores.values_list("entity", *Point._fields)]
