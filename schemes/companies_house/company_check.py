"""One company's check: record its events, ask for the rest, then store that in one transaction."""

from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.utils import timezone

from schemes.companies_house import profiles
from schemes.companies_house.accounts import READER, AccountsFetch
from schemes.companies_house.charges import read_charges
from schemes.companies_house.errors import RegisterError
from schemes.companies_house.fields import Json, text
from schemes.companies_house.history import recent_accounts
from schemes.companies_house.insolvency import insolvent_on
from schemes.companies_house.models import Check
from schemes.companies_house.owners import OwnersFetch
from schemes.companies_house.register import Register
from schemes.companies_house.register_events import record_events
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import Batch, Place, Row, Rows
from schemes.intake.tables import make_row
from schemes.models import Entity, Score
from schemes.month_ends import uk_today
from schemes.store import store

PLACE = Place("Companies House")
REASON = "Fetched from Companies House"
#: After this many failures, a document that will not come stops holding up news of charges and insolvency.
PATIENCE = 2


class OtherCompanyError(RegisterError):
    """An id of the operator's, or a charity's number, can look like a company number."""

    def __init__(self, name: str) -> None:
        self.name = name
        super().__init__(f"This number belongs to {name}, which may be another company. Nothing was stored.")


class OwnersFirstError(Exception):
    """It has new owners. Linked before their accounts were in, it would be scored and alerted on twice."""


@dataclass(frozen=True, slots=True)
class _Found:
    profile: Json
    charges: list[Json]
    cases: list[Json]
    accounts: AccountsFetch
    owners: OwnersFetch


def check_company(check: Check, register: Register) -> None:
    """Raises RegisterError, IntakeError or OwnersFirstError if it is not complete."""
    number, today = check.entity_id, uk_today()
    profile = register.profile(number)
    if not (check.is_confirmed or profiles.could_be(profile, check.entity.name)):
        raise OtherCompanyError(text(profile, "company_name"))
    # The profile's `has_charges` can be false for a company that has them, so every list is asked for.
    found = _Found(
        profile,
        register.charges(number),
        register.insolvency_cases(number),
        AccountsFetch(register, number, today),
        OwnersFetch(register, number, today),
    )
    # At once, so that a document or a record that gives trouble cannot hold up a warning.
    record_events(number, profile, register.recent_filings(number), found.charges, found.cases, today)
    found.owners.fetch(profile, may_leave=check.failures >= PATIENCE)
    scored = Score.objects.current().filter(entity=number).exclude(probability=None)
    if not check.awaits_owners and scored.exists() and found.owners.queue_new():
        raise OwnersFirstError
    filings = recent_accounts(register.accounts_history(number))
    found.accounts.fetch(
        [
            each
            for each in filings
            if each.id not in check.filings_seen
            or (check.reader < READER and found.accounts.was_passed_over(each))
        ],
        may_leave_some=check.failures >= PATIENCE,
    )
    _store(check, found, today)
    if failure := found.accounts.failure or found.owners.failure:
        raise failure


@transaction.atomic
def _store(check: Check, found: _Found, today: date) -> None:
    lock_records_for_change()  # What is carried over from the stored records must not change meanwhile.
    entity = Entity.objects.get(pk=check.entity_id)
    batch, notes = found.accounts.batch, found.accounts.notes
    status = text(found.profile, "company_status")
    values = profiles.entity_values(found.profile, entity)
    if found.accounts.is_charity:
        values["not_for_profit"] = True
    if since := insolvent_on(status, found.cases, today, notes):
        values["insolvent_on"] = since
    charges = read_charges(entity, found.charges, check.charge_keys, PLACE, today)
    if charges.unread:
        notes.append(f"Outstanding charges left out for want of a date: {charges.unread}.")
    elif profiles.is_stub(found.profile):
        notes.append("Another registrar holds this body's accounts and charges, so add them yourself.")
    else:
        values["charges_known"] = True
    batch.rows["entities"] = Rows([make_row("entities", values, PLACE, today)])
    batch.rows["charges"] = Rows(charges.rows)
    # A draft counts as completed by accounts stored after it, so an amendment in doubt goes in last.
    amendments = Batch(drafts=[row for row in batch.drafts if _amends(row, batch)], files=batch.files)
    batch.drafts = [row for row in batch.drafts if row not in amendments.drafts]
    store(batch, reason=REASON)
    if amendments.drafts:
        store(amendments, reason=REASON)
    found.owners.record()
    notes += [str(each) for each in batch.warnings if each.place.file in batch.files]

    Check.objects.filter(pk=check.pk).update(
        checked_at=timezone.now(),
        is_confirmed=True,
        notes=notes,
        status=status,
        accounts_overdue=bool(profiles.is_overdue(found.profile)),
        accounts_due_on=profiles.accounts_due_on(found.profile),
        filings_seen=list(dict.fromkeys([*check.filings_seen, *found.accounts.done])),
        reader=check.reader if found.accounts.failure else READER,
        charge_keys=charges.keys,
    )
    check.answers.all().delete()


def _amends(draft: Row, batch: Batch) -> bool:
    return any(
        row.values["period_end"] == draft.values["period_end"]
        and row.values["filed_on"] < draft.values["filed_on"]
        for row in batch.rows["accounts"]
    )
