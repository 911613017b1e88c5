"""Where a company stands against a trigger."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from portal.monitoring.indicators import EVENTS, INDICATORS, Indicator
from portal.monitoring.models import Level, Trigger
from portal.monitoring.positions import Position
from schemes.events.kinds import KINDS
from schemes.models import Event
from scoring.bureaus.meanings import meaning_of
from scoring.facts import OutsideScore
from scoring.wording import day, listed


@dataclass(frozen=True, slots=True)
class Reading:
    trigger: Trigger
    position: Position
    #: None where it cannot be checked.
    level: Level | None
    #: The company's figure, if it is known.
    value: str = ""
    #: How it compares with the previous accounts, or why it cannot be checked.
    note: str = ""

    @property
    def period_end(self) -> date | None:
        """Of the accounts that it rests on."""
        is_apart = self.trigger.watches.provider or self.trigger.indicator == EVENTS
        return None if is_apart else self.position.period_end

    @property
    def sentence(self) -> str:
        label = self.trigger.watches.label
        if self.level is None:
            return f"{label} cannot be checked. {self.note}"
        text = self.value if self.value.startswith(label.lower()) else f"{label}: {self.value}"
        text = text[0].upper() + text[1:] + (f", {self.note}" if self.note else "")
        return text + (f" (latest accounts to {day(self.period_end)})." if self.period_end else ".")

    @property
    def finding(self) -> str:
        """For a breach."""
        if self.level == Level.RED:
            return f"{self.sentence} The red trigger is {self.trigger.red_rule}."
        return f"{self.sentence} The amber trigger is {self.trigger.amber_rule}."

    @property
    def action(self) -> str:
        return self.trigger.red_action if self.level == Level.RED else self.trigger.amber_action


class Grid(NamedTuple):
    """Companies against triggers. A cell is None where none applies."""

    columns: list[Indicator]
    rows: list[tuple[Position, list[Reading | None]]]


def readings(triggers: Iterable[Trigger], position: Position) -> dict[str, Reading]:
    """By indicator, for those of one scheme's triggers that apply to the company."""
    applying: dict[str, Trigger] = {}
    for each in triggers:
        if each.entity_id == position.entity.pk:
            applying[each.indicator] = each
        elif each.entity_id is None:
            applying.setdefault(each.indicator, each)
    return {key: _read(applying[key], position) for key in INDICATORS if key in applying}


def grid(triggers: list[Trigger], positions: Iterable[Position]) -> Grid:
    keys = [key for key in INDICATORS if any(each.indicator == key for each in triggers)]
    rows = [(position, readings(triggers, position)) for position in positions]
    return Grid(
        [INDICATORS[key] for key in keys],
        [(position, [found.get(key) for key in keys]) for position, found in rows],
    )


def _read(trigger: Trigger, position: Position) -> Reading:
    if trigger.indicator == EVENTS:
        return _read_events(trigger, position)
    watches = trigger.watches
    value = watches.read(position)
    if watches.provider and (score := position.outside.get(watches.provider)):
        return _read_outside(trigger, position, score, value)
    if value is None:
        why = watches.why_unknown if position.period_end or watches.provider else "It has no accounts."
        return Reading(trigger, position, None, note=why)
    shown = "in doubt" if trigger.indicator == "score" and position.is_in_doubt else watches.show(value)
    if not (trigger.is_fall and watches.read_previous):
        level = _level(trigger, value)
        if level == Level.WITHIN and watches.is_our_score and position.is_cautioned:
            return Reading(trigger, position, None, shown, "Its score has a caution, so it may be worse.")
        return Reading(trigger, position, level, shown)

    previous = watches.read_previous(position)
    if previous is None:
        return Reading(trigger, position, None, shown, "There is no earlier figure to compare it with.")
    if value >= previous:
        note = f"up from {watches.show(previous)}" if value > previous else "unchanged"
        return Reading(trigger, position, Level.WITHIN, shown, note)
    if previous == 0:
        return Reading(trigger, position, None, shown, "A fall from nothing has no percentage.")
    fall = (previous - value) / abs(previous) * 100
    # Rounded down, so that a fall just short of a level does not appear to have reached it.
    size = f"{int(round(fall, 9)):,}%" if fall >= 1 else "under 1%"
    return Reading(
        trigger, position, _level(trigger, fall), shown, f"down {size} from {watches.show(previous)}"
    )


def _read_events(trigger: Trigger, position: Position) -> Reading:
    position = replace(
        position, events=[each for each in position.events if each.scheme_id in (None, trigger.scheme_id)]
    )
    value = trigger.watches.read(position) or 0
    titles = dict.fromkeys(
        KINDS[each.kind].title.lower()
        + ("" if each.entity_id == position.entity.pk else f" at {each.entity}")
        for each in position.events
        if each.severity != Event.Severity.NOTE
    )
    note = f"from {listed(list(titles))}" if titles else ""
    return Reading(trigger, position, _level(trigger, value), trigger.watches.show(value), note)


def _read_outside(trigger: Trigger, position: Position, score: OutsideScore, value: float | None) -> Reading:
    on = day(score.scored_on)
    if value is None:
        return Reading(trigger, position, None, note=f"Its provider gave it no score on {on}.")
    return Reading(trigger, position, _level(trigger, value), meaning_of(score).shown, f"scored on {on}")


def _level(trigger: Trigger, value: float) -> Level:
    if trigger.reaches(value, trigger.red):
        return Level.RED
    return Level.AMBER if trigger.reaches(value, trigger.amber) else Level.WITHIN
