"""One company's part in the report, and the words for its score."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import scoring
from portal.explain_score.periods import Period
from portal.monitoring.models import Level
from portal.monitoring.positions import Position
from portal.ui.events import dissolution_of
from portal.ui.standings import Direction
from schemes.models import Employer, Event, Guarantee
from scoring.engine.cautions import OWNER_INSOLVENT
from scoring.explanation.plain_words import odds, risk_level, score_shown, tone
from scoring.explanation.why_changed import Explanation, explain_change, new_sales
from scoring.rules.levy_years import band_of
from scoring.wording import day, roughly

#: Typst's own fonts lack most scripts after Hebrew, so a name in one is given with its reference.
_LAST_LETTER = 0x5FF


class Shown(NamedTuple):
    """A score, as the page and the paper both put it."""

    label: str
    #: A risk level, `doubtful`, or blank for no score.
    tone: str
    notes: list[str]


class Told(NamedTuple):
    """An event, as the page and the paper both put it."""

    tag: str
    tone: str
    text: str


@dataclass
class Company(Period):
    #: At the end of the period.
    position: Position
    warnings: list[str]
    #: Those of the period, and any earlier that still stood at its end. Newest first.
    events: list[Event]
    employment: Employer | None
    guarantee: Guarantee | None
    #: The scheme's, which are unknown unless every employer's are known.
    all_members: int | None
    #: Whether its events may be missing.
    is_unwatched: bool
    #: Against each of its triggers. None where one cannot be checked.
    levels: list[Level | None]

    def __str__(self) -> str:
        entity = self.position.entity
        is_printable = all(ord(each) <= _LAST_LETTER for each in entity.name if each.isalpha())
        return str(entity) if is_printable else f"{entity} ({entity.pk})"

    @property
    def members(self) -> int | None:
        return self.employment.members if self.employment else None

    @property
    def membership(self) -> str:
        if self.members is None:
            return "Not known" if self.employment else ""
        share = share_of_members([self])
        return f"{self.members:,} ({share})" if share else f"{self.members:,}"

    @property
    def role(self) -> str:
        if not self.guarantee:
            return "Employer"
        amount = self.guarantee.realisable_recovery
        role = "Employer and guarantor" if self.employment else "Guarantor"
        return f"{role} ({roughly(amount)})" if amount else role

    @property
    def told_events(self) -> list[Told]:
        return [self._told(each) for each in self.events]

    @property
    def has_red_event(self) -> bool:
        return self.position.has_red_event

    @property
    def has_amber_event(self) -> bool:
        return any(each.severity == Event.Severity.AMBER for each in self.position.events)

    @property
    def has_insolvent_owner(self) -> bool:
        return any(each.kind == OWNER_INSOLVENT for each in self.after.cautions)

    @property
    def is_doubtful(self) -> bool:
        """Its score is then no comfort."""
        return bool(self.after.cautions) or self.has_red_event or bool(self.after.insolvent_on)

    @property
    def risk(self) -> str | None:
        return risk_level(self.position.band) if self.position.band else None

    @property
    def is_in_danger(self) -> bool:
        return (
            bool(self.after.insolvent_on)
            or self.has_insolvent_owner
            or self.has_red_event
            or self.risk == "high"
        )

    @property
    def was_sold(self) -> bool:
        return bool(new_sales(self.before, self.after))

    @property
    def at_start(self) -> Shown:
        shown = self._shown(self.before)
        if first := self.band_first_shown:
            shown.notes.append(f"Restated: it was band {first}")
        return shown

    @property
    def at_end(self) -> Shown:
        if not self.after.insolvent_on and dissolution_of(self.position.entity.pk, self.position.events):
            return Shown("Dissolved", "high", [])
        shown = self._shown(self.after)
        if self.has_red_event and not self.after.insolvent_on:
            return shown._replace(notes=["Take no comfort from it: see the events"])
        return shown

    @property
    def is_move_in_doubt(self) -> bool:
        return self.is_doubtful and self.direction in (Direction.STEADY, Direction.STRONGER)

    @property
    def move(self) -> str:
        if not self.direction:
            return "No history"
        return self.direction.capitalize() + (", in doubt" if self.is_move_in_doubt else "")

    @cached_property
    def explanation(self) -> Explanation:
        return explain_change(self.before, self.after, roughly)

    @cached_property
    def story(self) -> list[str]:
        """What changed, never without the reason to distrust it."""
        if not (self.changes and self.is_doubtful) or self.after.insolvent_on:
            return self.changes
        where = "events" if self.has_red_event else "cautions"
        return [f"Take no comfort from its score: see the {where}.", *self.changes]

    def _told(self, event: Event) -> Told:
        whose = "" if event.entity_id == self.position.entity.pk else f", at its owner {event.entity}"
        text = f"{day(event.on)}{whose}: {event.text}"
        tone = {"red": "high", "amber": "raised"}.get(event.severity, "")
        if event.withdrawn_on:
            tone, text = "", f"{text} Withdrawn on {day(event.withdrawn_on)}. {event.withdrawal}"
        return Told(event.get_severity_display(), tone, text)

    def _shown(self, result: scoring.Score) -> Shown:
        if result.insolvent_on:
            return Shown("Insolvent", "high", [])
        if result.probability is None or (band := band_of(result.probability)) is None:
            return Shown("No score", "", [])
        level = tone(band, result.cautions or self.is_doubtful)
        if result.is_in_doubt:
            notes = ["No chance is given: see the cautions"]
        elif result.cautions:
            notes = [f"{score_shown(result)}, with a caution"]
        elif self.is_doubtful:
            notes = []
        else:
            notes = [f"{odds(result.probability).capitalize()} ({score_shown(result)})"]
        return Shown(f"Band {band}, {'in doubt' if level == 'doubtful' else level + ' risk'}", level, notes)


def share_of_members(companies: list[Company]) -> str:
    """Blank where it is unknown or nil."""
    members, whole = sum(each.members or 0 for each in companies), companies[0].all_members
    if not (members and whole):
        return ""
    share = members / whole
    return "under 1%" if share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"
