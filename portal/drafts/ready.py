"""A draft that can be confirmed just as it was read."""

from dataclasses import dataclass

from portal.access.models import User
from portal.drafts.sheet import Sheet, sheet_of
from portal.type_accounts.entry import Entry
from portal.type_accounts.forms import AccountsForm
from schemes.intake.batch import refusal
from schemes.intake.exchange_rates import doubt_about_rate
from schemes.models import Draft
from scoring.wording import day

CONFIRMED = "Confirmed accounts read from a PDF"


@dataclass(frozen=True, slots=True)
class Ready:
    draft: Draft
    form: AccountsForm
    sheet: Sheet


def ready(draft: Draft) -> Ready | None:
    """None if it has a doubt, or fails any check that its own page would make."""
    if draft.doubts or not draft.is_read_from_pdf:
        return None
    entry = Entry(draft.entity, draft=draft)
    form = entry.form(entry.form(None, None).untouched(), None)
    if not form.is_valid() or any(entry.faults(form)) or doubt_about_rate(form.row.values):
        return None
    return Ready(draft, form, sheet_of(draft, form))


def confirm(draft: Draft, actor: User) -> None:
    """Raises IntakeError unless it is still waiting, and ready. The caller holds the lock on changes."""
    if not (Draft.objects.waiting().filter(pk=draft.pk).exists() and (found := ready(draft))):
        accounts = f"The accounts of {draft.entity} to {day(draft.period_end)}"
        raise refusal("", f"{accounts} need a closer look. Leave them out here, and open them on their own.")
    Entry(draft.entity, draft=draft).change(found.form, actor)(reason=CONFIRMED)
    close(draft, actor, CONFIRMED)


def close(draft: Draft, actor: User, reason: str) -> None:
    """Accounts that equal or replace a set already held do not count as arriving after the draft."""
    Draft.objects.waiting().filter(pk=draft.pk).update(dismissed_by=actor, dismissal_reason=reason)
