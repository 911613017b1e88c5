"""Where a company, or a scheme as a whole, stands against a trigger."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from portal.funding.indicators import Funding, funding_of
from portal.monitoring.indicators import EVENTS, INDICATORS, Indicator
from portal.monitoring.models import Level, Trigger
from portal.monitoring.positions import Position, scheme_position
from schemes.events.kinds import KINDS
from schemes.models import Entity, Event
from schemes.month_ends import uk_today
from scoring.bureaus.meanings import meaning_of
from scoring.explanation.scaled_figures import is_scaled, noted
from scoring.facts import OutsideScore
from scoring.wording import day, listed, roughly

WHOLE_SCHEME = "The scheme as a whole"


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
    def subject(self) -> str:
        return WHOLE_SCHEME if self.trigger.watches.is_of_scheme else str(self.position.entity)

    @property
    def sentence(self) -> str:
        label = self.trigger.watches.label
        if self.trigger.watches.is_of_scheme and self.level is not None:
            return f"{label}, for the whole scheme. {self.value}. {self.note}".strip()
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
    """Companies against triggers. A cell is None where none applies. A last row may be the whole scheme."""

    columns: list[Indicator]
    rows: list[tuple[Position, list[Reading | None]]]


def readings(triggers: Iterable[Trigger], position: Position) -> dict[str, Reading]:
    """By indicator, for those of one scheme's triggers that apply to the company."""
    applying: dict[str, Trigger] = {}
    for each in triggers:
        if each.watches.is_of_scheme:
            continue
        if each.entity_id == position.entity.pk:
            applying[each.indicator] = each
        elif each.entity_id is None:
            applying.setdefault(each.indicator, each)
    return {key: _read(applying[key], position) for key in INDICATORS if key in applying}


def scheme_readings(triggers: Iterable[Trigger], funding: Funding | None) -> dict[str, Reading]:
    """By indicator, for those of one scheme's triggers that belong to it as a whole. The worst counts."""
    position = scheme_position(funding)
    found = [_read_scheme(each, position) for each in triggers if each.watches.is_of_scheme]
    worst = {each.trigger.indicator: each for each in sorted(found, key=lambda each: each.level or 0)}
    return {key: worst[key] for key in INDICATORS if key in worst}


def grid(triggers: list[Trigger], positions: Iterable[Position]) -> Grid:
    keys = [key for key in INDICATORS if any(each.indicator == key for each in triggers)]
    rows = [(position, readings(triggers, position)) for position in positions]
    if any(INDICATORS[key].is_of_scheme for key in keys):
        on = next((position.on for position, _ in rows if position.on), uk_today())
        whole = scheme_readings(triggers, funding_of(triggers[0].scheme, on))
        rows.append((Position(Entity(name=WHOLE_SCHEME)), whole))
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
    scaled = is_scaled(watches.figure, position.weeks)
    if not (trigger.is_fall and watches.read_previous):
        level = _level(trigger, value)
        if level == Level.WITHIN and watches.is_our_score and position.is_cautioned:
            return Reading(trigger, position, None, shown, "Its score has a caution, so it may be worse.")
        return Reading(trigger, position, level, noted(shown, scaled))

    # Against an amount, rounding could seem to cross the level. A fall is judged by its percentage.
    shown, previous = noted(roughly(value), scaled), watches.read_previous(position)
    if previous is None:
        return Reading(trigger, position, None, shown, "There is no earlier figure to compare it with.")
    was_scaled = is_scaled(watches.figure, position.previous_weeks)
    was = noted(roughly(previous), was_scaled)
    if value >= previous:
        note = f"up from {was}" if value > previous else "unchanged"
        return Reading(trigger, position, Level.WITHIN, shown, note)
    if previous == 0:
        return Reading(trigger, position, None, shown, "A fall from nothing has no percentage.")
    fall = (previous - value) / abs(previous) * 100
    if value < 0:
        # A fall that ends below nothing means little as a percentage.
        note = f"from {noted(_signed(trigger, previous), was_scaled)} to {_signed(trigger, value)}"
        return Reading(trigger, position, _level(trigger, fall), shown, note)
    # Rounded down, so that a fall just short of a level does not appear to have reached it.
    size = f"{int(round(fall, 9)):,}%" if fall >= 1 else "under 1%"
    return Reading(trigger, position, _level(trigger, fall), shown, f"down {size} from {was}")


def _signed(trigger: Trigger, amount: float) -> str:
    if trigger.indicator == "profit":
        return f"a {'loss' if amount < 0 else 'profit'} of {roughly(abs(amount))}"
    return f"{roughly(-amount)} below zero" if amount < 0 else roughly(amount)


def _read_scheme(trigger: Trigger, position: Position) -> Reading:
    if position.funding is None:
        return Reading(trigger, position, None, note=trigger.watches.why_unknown)
    if not position.funding.references:
        return Reading(trigger, position, None, note="The scheme has no employers recorded.")
    found = position.funding.comparisons[trigger.indicator]
    if found.value is None:
        return Reading(trigger, position, None, note=f"{found.words}.")
    level = _level(trigger, found.value)
    # Figures that are missing or old can show a breach, but cannot show that there is none.
    is_unsure = level == Level.WITHIN and found.doubt
    return Reading(trigger, position, None if is_unsure else level, found.words, found.doubt)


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
