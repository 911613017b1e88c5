"""Matches what a public source reports to the events that are held, since several can tell of one thing.

The sources share no ids and disagree on dates. So two reports on one subject are the same event if their
times overlap or, for a subject in `_NEAR`, if they are close.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date

from django.db import transaction

from schemes.db.locks import lock_records_for_change
from schemes.events.kinds import KINDS
from schemes.events.recording import Happening, record
from schemes.models import Event
from schemes.month_ends import uk_today

PETITION = "winding_up_petition"
WINDINGS_UP = frozenset({"winding_up_order", "solvent_liquidation", "insolvency_step/liquidation"})
PROCEDURES = WINDINGS_UP | {
    "moratorium",
    *(f"insolvency_step/{each}" for each in ("administration", "arrangement", "receiver", "provisional")),
    *(f"insolvency_step/{each}" for each in ("plan", "other")),
}
#: Subjects that the register gives before it has the details, and what each may turn out to be.
VAGUE = {"insolvency_step/winding-up": WINDINGS_UP, "insolvency_step/proceedings": PROCEDURES}
#: In days. A petition is advertised some weeks after it is presented.
_NEAR = {PETITION: 90, "capital_reduced": 45, "auditor_resigned": 45, "directors_left": 60, "restored": 45}


@dataclass(frozen=True, slots=True)
class Report:
    #: A kind of event, and after a slash whatever tells it from others of that kind at the same time.
    subject: str
    on: date
    text: str
    ended_on: date | None = None
    ending: str = ""
    #: Nobody gave the day on which it ended, so an event that was standing is withdrawn as of today.
    is_end_inferred: bool = False

    @property
    def kind(self) -> str:
        return self.subject.partition("/")[0]

    def ended(self, on: date, ending: str, *, is_inferred: bool = False) -> "Report":
        """Unless it had already."""
        if self.ended_on:
            return self
        return replace(self, ended_on=max(on, self.on), ending=ending, is_end_inferred=is_inferred)


@dataclass(slots=True)
class _Entry:
    report: Report
    key: str
    event: Event | None = None
    is_told: bool = False
    is_told_standing: bool = False


@transaction.atomic
def reconcile(
    reference: str, reports: Iterable[Report], source: str, gone: Callable[[Event], str] = lambda event: ""
) -> None:
    """`gone` gives a reason, if there is one, to withdraw an event that this source no longer reports."""
    lock_records_for_change()  # Or two sources could each find that it was new.
    public = Event.objects.filter(entity=reference, source__in=(Event.Source.REGISTER, Event.Source.GAZETTE))
    entries = [_entry(each) for each in public.filter(key__contains="@").order_by("pk")]
    reports = sorted(reports, key=lambda each: (each.subject in VAGUE, each.on))
    petition_days = {each.on for each in reports if each.kind == PETITION}
    for held in entries:
        held.is_told = held.report.kind == PETITION and held.report.on in petition_days
    for report in reports:
        entry = _match(report, entries) or _clarify(report, entries)
        if entry is None:
            entries.append(entry := _Entry(report, _key(report)))
        else:
            _update(entry, report, source)
        entry.is_told = True
        entry.is_told_standing |= report.ended_on is None
    for entry in entries:
        event = entry.event
        if event and not (entry.is_told or event.live_until) and (reason := gone(event)):
            entry.report = entry.report.ended(uk_today(), reason)
    record([_happening(reference, each) for each in entries if each.report.kind in KINDS], source)


def _key(report: Report) -> str:
    return f"{report.subject.partition('/')[2]}@{report.on}"


def _entry(event: Event) -> _Entry:
    key = event.key.partition(":")[2]
    subject = f"{event.kind}/{key.rpartition('@')[0]}".rstrip("/")
    return _Entry(Report(subject, event.on, event.text, event.withdrawn_on, event.withdrawal), key, event)


def _match(report: Report, entries: list[_Entry]) -> _Entry | None:
    subjects = {report.subject, *VAGUE.get(report.subject, ())}
    if report.subject in VAGUE:
        subjects |= VAGUE.keys()
    same = (each for each in entries if each.report.subject in subjects and _is_same(report, each))
    return min(same, key=lambda each: abs(each.report.on - report.on), default=None)


def _is_same(report: Report, entry: _Entry) -> bool:
    held = entry.report
    gap = abs((held.on - report.on).days)
    if not gap:
        return True
    overlaps = report.on <= (held.ended_on or date.max) and held.on <= (report.ended_on or date.max)
    if report.kind == PETITION:
        # Two that one source lists are two creditors.
        return overlaps and gap <= _NEAR[PETITION] and not entry.is_told
    return gap <= _NEAR.get(report.kind, 0) if KINDS[report.kind].lasts_days else overlaps


def _clarify(report: Report, entries: list[_Entry]) -> _Entry | None:
    """Gives a vague event its details, without raising it again."""
    for entry in entries:
        is_standing = not (report.ended_on or entry.report.ended_on)
        if entry.event and is_standing and report.subject in VAGUE.get(entry.report.subject, ()):
            entry.report, entry.key = report, _key(report)
            Event.objects.filter(pk=entry.event.pk).update(
                kind=report.kind, key=f"{report.kind}:{entry.key}", on=report.on, text=report.text
            )
            return entry
    return None


def _update(entry: _Entry, report: Report, source: str) -> None:
    """The register knows best whether a procedure goes on, but it does not hear of a petition's dismissal."""
    is_register, is_petition = source == Event.Source.REGISTER, report.kind == PETITION
    event = entry.event
    if report.ended_on is None:
        if event is None or (is_register and not is_petition):
            entry.report = replace(entry.report, ended_on=None, ending="")
    elif not entry.is_told_standing and (is_register or is_petition or not event or event.source == source):
        on = uk_today() if event and report.is_end_inferred else report.ended_on
        entry.report = entry.report.ended(on, report.ending)


def _happening(reference: str, entry: _Entry) -> Happening:
    report = entry.report
    return Happening(
        reference=reference,
        kind=report.kind,
        key=entry.key,
        on=min(report.on, uk_today()),
        text=report.text,
        withdrawn_on=report.ended_on,
        withdrawal=report.ending,
    )
