"""Everything that happens to a case. Each step writes its note and its emails in one transaction."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from datetime import date
from typing import Any

from django.conf import settings
from django.db import transaction
from holidays import country_holidays

from portal.access.models import User
from portal.cases import emails, proposals
from portal.cases.models import Appeal, Case, Kind, Note, Status
from schemes.models import Original
from schemes.month_ends import uk_today
from schemes.store import Edit
from schemes.store.originals import keep
from scoring.wording import day

#: The working days within which staff aim to have answered (2014 consultation 8.4.2, 8.5.2).
QUERY_DAYS, CORRECTION_DAYS = 2, 7


class CaseError(Exception):
    """The step cannot be taken, for a reason that the user should be told."""


def due_on(kind: str, raised_on: date) -> date:
    """So many working days later, not counting English bank holidays."""
    days = QUERY_DAYS if kind == Kind.QUESTION else CORRECTION_DAYS
    return country_holidays("GB", subdiv="ENG").get_nth_working_day(raised_on, days)


def kept(files: Sequence[Any]) -> list[Original]:
    return [keep(file.name, file.read()) for file in files]


@transaction.atomic
def open_case(
    case: Case,
    text: str,
    attachments: Sequence[Original],
    edits: Sequence[Edit] = (),
    appeal: Appeal | None = None,
) -> Case:
    case.proposal, case.due_on = [asdict(each) for each in edits], due_on(case.kind, uk_today())
    case.save()
    if appeal:
        appeal.case = case
        appeal.save()
    _note(case, case.raised_by, "Raised", text, attachments)
    promise = f"This has incident number {case.number}. We aim to answer by {day(case.due_on)}."
    if appeal:
        promise += " The portal sends nothing to the PPF, so lodge the appeal there too."
    emails.tell(case.raised_by, Note.objects.create(case=case, event="Acknowledged", text=promise))
    return case


def reply(case: Case, author: User, text: str, attachments: Sequence[Original]) -> None:
    """A user's reply reopens a case that was only answered."""
    with _changing(case):
        is_reopened = case.status == Status.ANSWERED and not author.is_staff
        if is_reopened:
            case.status, case.due_on = Status.OPEN, due_on(case.kind, uk_today())
            case.first_approver = None
        _note(case, author, "Reopened" if is_reopened else "", text, attachments)


def needs_two_approvals(case: Case) -> bool:
    return bool(settings.REQUIRE_SECOND_APPROVER and case.proposal)


def accept(case: Case, approver: User, text: str, revision: int) -> None:
    """Raises IntakeError, with the case still open, if its changes can no longer be made."""
    with _deciding(case, revision):
        if needs_two_approvals(case):
            if case.first_approver == approver:
                raise CaseError(
                    "You have approved this already. Another member of staff must approve it too."
                )
            if case.first_approver is None:
                case.status, case.first_approver = Status.APPROVED_ONCE, approver
                _note(case, approver, "Approved, and awaiting a second approval", text)
                return
        if case.proposal:
            # Not the case's own words, since a reason is shown to all who may see the company.
            reason = f"{case.get_kind_display()} accepted in case {case.number}"
            case.change_set = proposals.make(case.edits, reason=reason, actor=approver).change_set
            done = "The records are changed, and any scores affected are being restated."
            text = f"{text}\n\n{done if case.change_set else 'The records already show this.'}".strip()
        case.status = Status.ACCEPTED
        _note(case, approver, "Accepted", text)


def close(case: Case, actor: User, status: Status, text: str, revision: int | None) -> None:
    """As rejected, answered or withdrawn. None of them changes a record."""
    with _deciding(case, revision):
        case.status = status
        _note(case, actor, status.label, text)


def escalate(case: Case, actor: User, text: str, attachments: Sequence[Original]) -> None:
    """Takes a rejected appeal to its next stage."""
    with _changing(case):
        appeal = Appeal.objects.get(case=case)
        if case.status != Status.REJECTED or not (stage := appeal.next_stage):
            raise CaseError(
                "An appeal goes further only once it has been rejected, and ends with the Ombudsman."
            )
        appeal.stage = stage
        appeal.save(update_fields=["stage"])
        case.status = Status.OPEN
        case.due_on = None if stage == Appeal.Stage.OMBUDSMAN else due_on(Kind.APPEAL, uk_today())
        _note(case, actor, f"Taken to the next stage: {stage.label}", text, attachments)


@contextmanager
def _changing(case: Case) -> Iterator[None]:
    with transaction.atomic():
        case.refresh_from_db(from_queryset=Case.objects.select_for_update())
        yield
        case.revision += 1
        case.save()


@contextmanager
def _deciding(case: Case, revision: int | None) -> Iterator[None]:
    with _changing(case):
        if not case.is_open:
            raise CaseError(f"This case is already {case.get_status_display().lower()}, so nothing changed.")
        if revision not in (None, case.revision):
            raise CaseError("Somebody has added to this case since you opened it. Read that, then decide.")
        yield


def _note(case: Case, author: User, event: str, text: str, attachments: Sequence[Original] = ()) -> None:
    note = Note.objects.create(case=case, author=author, event=event, text=text)
    note.attachments.set(attachments)
    emails.tell_of(note)
