"""The life of a breach: what each new reading does to it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from portal.alerts.recipients import BreachNotice, alert_of_breach
from portal.monitoring.amendments import Amendment
from portal.monitoring.models import Breach, Level, LogEntry
from portal.monitoring.trigger_levels import Reading
from schemes.db.bulk import SIZE

UNWATCHED = "The plan no longer watches this, as the trigger was removed."
#: Among other alerts, red comes just after an insolvency, and amber with a fall of a few bands.
_URGENCY = {Level.AMBER: 3, Level.RED: 15}
_TRACKED = (
    "level",
    "finding",
    "action",
    "update",
    "revision",
    "last_level",
    "last_period_end",
    "is_latest",
)


@dataclass
class Tracker:
    """Gathers what a round of checks finds, and stores it in a fixed number of queries."""

    today: date
    #: By scheme and company, where the records have just been put right.
    amended: Mapping[tuple[str, str], Amendment]
    _opened: list[Breach] = field(default_factory=list)
    _changed: list[Breach] = field(default_factory=list)
    _log: list[LogEntry] = field(default_factory=list)
    _news: defaultdict[tuple[str, str], list[Reading]] = field(default_factory=lambda: defaultdict(list))

    def observe(self, latest: Breach | None, reading: Reading | None) -> None:
        """Takes the latest breach of a trigger, if any, and the reading, if the trigger still applies."""
        if latest is None or latest.withdrawn_on:
            if reading and reading.level:
                self._open(reading)
                if latest:
                    latest.is_latest = False
                    self._changed.append(latest)
            return
        before = [getattr(latest, name) for name in _TRACKED]
        if reading is None:
            self._note(latest, UNWATCHED)
            latest.last_level = Level.WITHIN
        elif reading.level is None:  # Not knowing is not a recovery.
            self._note(latest, reading.sentence)
        else:
            self._follow(latest, reading, reading.level)
        if before != [getattr(latest, name) for name in _TRACKED]:
            self._changed.append(latest)

    def save(self) -> None:
        Breach.objects.bulk_update(self._changed, _TRACKED, batch_size=SIZE)
        Breach.objects.bulk_create(self._opened, batch_size=SIZE)
        LogEntry.objects.bulk_create(self._log, batch_size=SIZE)
        if self._news:
            news = self._news.items()
            alert_of_breach(*(_notice(*link, found, self.amended.get(link)) for link, found in news))

    def _follow(self, breach: Breach, reading: Reading, level: Level) -> None:
        period_end, seen = reading.period_end, breach.last_period_end
        has_new_accounts = period_end is not None and (seen is None or period_end > seen)
        is_news = level > breach.last_level or (has_new_accounts and level != Level.WITHIN)
        if is_news and not breach.is_open:
            breach.is_latest = False
            self._open(reading)
            return

        if level > breach.level:
            breach.level, breach.finding, breach.action = level, reading.finding, reading.action
            breach.update = ""
            self._write(breach, f"Worsened to red. {reading.finding} Agreed action: {reading.action}")
        else:
            breach.update = _update(breach, reading, level)
            # A score drifts from month to month, which is not worth a line in the log.
            if is_news or level != breach.last_level:
                self._write(breach, breach.update or f"Breached again. {reading.finding}")
        breach.last_level, breach.last_period_end = level, period_end
        if is_news:
            breach.revision += 1
            self._tell(reading)

    def _open(self, reading: Reading) -> None:
        assert reading.level
        breach = Breach(
            scheme_id=reading.trigger.scheme_id,
            entity_id=reading.position.entity.pk,
            company=reading.subject,
            indicator=reading.trigger.indicator,
            opened_on=self.today,
            period_end=reading.period_end,
            level=reading.level,
            finding=reading.finding,
            action=reading.action,
            last_level=reading.level,
            last_period_end=reading.period_end,
        )
        self._opened.append(breach)
        self._write(
            breach, f"{reading.level.label} breach. {reading.finding} Agreed action: {reading.action}"
        )
        self._tell(reading)

    def _note(self, breach: Breach, update: str) -> None:
        if breach.update != update and breach.is_open:
            self._write(breach, update)
        breach.update = update

    def _write(self, breach: Breach, text: str) -> None:
        self._log.append(LogEntry(scheme_id=breach.scheme_id, breach=breach, text=text))

    def _tell(self, reading: Reading) -> None:
        self._news[reading.trigger.scheme_id, reading.position.entity.pk].append(reading)


def _update(breach: Breach, reading: Reading, level: Level) -> str:
    if level == Level.WITHIN:
        return f"It is now back within the trigger. {reading.sentence}"
    if reading.finding == breach.finding:
        return ""
    return f"It is {level.label.lower()} on the latest check. {reading.finding}"


def _notice(
    scheme_id: str, reference: str, found: list[Reading], amendment: Amendment | None
) -> BreachNotice:
    """One for each company, however many of its triggers were breached."""
    found = sorted(found, key=lambda each: -(each.level or 0))
    worst = Level(found[0].level or 0)
    if len(found) == 1:
        headline = f"{worst.label.lower()} trigger breached for {found[0].trigger.watches.noun}"
    else:
        reds = sum(each.level == Level.RED for each in found)
        colours = "amber" if not reds else "red" if reds == len(found) else "red and amber"
        headline = f"{len(found)} triggers breached ({colours})"
    lines = [
        f"The monitoring plan of {found[0].trigger.scheme} calls for a decision.",
        *([amendment.sentence] if amendment else []),
        *(f"{each.finding}\nAgreed action: {each.action}" for each in found),
    ]
    return BreachNotice(
        scheme_id, reference, headline, lines, _URGENCY[worst], bool(amendment and amendment.is_of_method)
    )
