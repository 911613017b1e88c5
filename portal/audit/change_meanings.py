"""What a stored change means: a sale, the company's own revision, or our correction."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from portal.audit.comparisons import Described, described, held_before, sets_near
from portal.ui.record_changes import Naming, naming, owners_in
from schemes.models import Accounts, Change, ChangeSet, Entity
from schemes.selectors.record_types import RECORD_TYPES
from scoring.engine.counting_accounts import precedence
from scoring.explanation.why_changed import correction_sentence, is_revision, revision_sentence
from scoring.facts import Source
from scoring.wording import day


def told(changes: Sequence[Change], name: Naming | None = None) -> list[Described]:
    """Each with its note. Without `name`, every owner is named, as for staff."""
    name = name or naming(Entity.objects.in_bulk(owners_in(changes)), str)
    sets = sets_near(each for each in changes if each.table == "accounts" and not each.before)
    return [
        Described(change, description._replace(note=_of_accounts(change, sets)))
        if change.table == "accounts"
        else Described(change, description)
        for change, description in described(changes, name)
    ]


def is_sale(change: Change) -> bool:
    return change.table == "ownership" and change.before is None


def is_news(change: Change) -> bool:
    """It adds a fact, and puts none right, even if staff typed it."""
    return change.before is None and (change.after or {}).get("source") != Source.CORRECTION


def heading(change_set: ChangeSet, changes: Sequence[Change]) -> str:
    if change_set.reverts_id:
        return "Correction reverted"
    if not change_set.is_correction:
        return "Data loaded"
    if any(map(is_sale, changes)):
        return "Change of owner"
    return "Entered by hand" if changes and all(map(is_news, changes)) else "Correction"


def _of_accounts(change: Change, sets: list[Accounts]) -> str:
    before, after = change.before, change.after
    subject = _as_record(after or before or {})
    accounts = f"accounts to {day(subject.period_end)}"
    if before and after and (old := _as_record(before)).backdated_for_levy != subject.backdated_for_levy:
        verb = "now" if subject.backdated_for_levy else "no longer"
        backdating = f"Past levies {verb} treat the revised {accounts} as the original."
        old.backdated_for_levy = subject.backdated_for_levy
        kind = RECORD_TYPES["accounts"]
        return (
            backdating
            if kind.values(old) == kind.values(subject)
            else f"{correction_sentence(subject)} {backdating}"
        )
    if change.change_set.reverts_id or not is_news(change):
        return correction_sentence(subject)
    earlier: Any = max(held_before(change, sets), key=precedence, default=None)
    if earlier and precedence(subject) > precedence(earlier) and is_revision(earlier, subject):
        return revision_sentence(earlier, subject)
    return ""


def _as_record(values: dict[str, Any]) -> Any:
    """From an audit row, in which dates are text."""
    dates = {name: date.fromisoformat(values[name]) for name in ("period_end", "filed_on")}
    return RECORD_TYPES["accounts"].build(values | dates)
