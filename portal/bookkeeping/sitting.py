"""One sitting at the form: what it starts from, what it would do, and saving it."""

import hashlib
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.core import signing

import scoring
from portal.access.models import User
from portal.bookkeeping.forms import AccountsForm
from schemes.intake.batch import Batch, Row
from schemes.intake.facts import fact_from
from schemes.live_model import live_model
from schemes.models import Accounts, Draft, Entity, Original
from schemes.month_ends import uk_today
from schemes.store.originals import keep
from schemes.store.records import RECORD_TYPES
from schemes.stored_facts import load_groups, stated_accounts
from scoring import sums
from scoring.counting import winning_sets
from scoring.facts import FIGURES, Source
from scoring.overlay import with_entity

_KEPT = signing.Signer(salt="attached accounts")


@dataclass(frozen=True, slots=True)
class Preview:
    faults: list[str]
    adds_up: bool
    before: scoring.Score
    after: scoring.Score
    #: Whether the typed set is the one that the score would use.
    counts: bool
    #: Other members of the group whose score would move.
    others_moved: int
    #: Saving needs this back, so that only what was previewed is saved.
    digest: str


@dataclass(frozen=True, slots=True)
class Sitting:
    """For new accounts, unless it completes a `draft` or corrects `stored` ones."""

    entity: Entity
    draft: Draft | None = None
    stored: Accounts | None = None

    @property
    def start(self) -> dict[str, Any]:
        values = dict(self.draft.values) if self.draft else {}
        if self.draft:
            values.pop("accounts_type", None)  # It was judged from figures that are incomplete.
        if self.stored:
            values = RECORD_TYPES["accounts"].values(self.stored)
        return values | {"filed_on": None} if values.get("filed_on_assumed") else values

    def form(self, data: Any, files: Any, **fixed: Any) -> AccountsForm:
        if subject := self.draft or self.stored:
            fixed["period_end"] = subject.period_end
        if self.stored:
            fixed |= {"source": Source.CORRECTION, "filed_on": self.start["filed_on"]}
        return AccountsForm(data, files, reference=self.entity.pk, start=self.start, fixed=fixed)

    def last_year(self, period_end: date | None) -> scoring.Accounts | None:
        sets = winning_sets(tuple(map(stated_accounts, self.entity.accounts.live().order_by("pk"))))
        return next((each for each, _ in sets if each.period_end < (period_end or date.max)), None)

    def original(self, form: AccountsForm) -> Original | None:
        """The file behind the figures. One that is attached is kept at once, so as to outlast a preview."""
        typed = getattr(form, "cleaned_data", {})
        if file := typed.pop("attachment", None):
            file.seek(0)
            typed["kept"] = _KEPT.sign(str(keep(file.name, file.read(), entities=[self.entity.pk]).pk))
        try:
            return Original.objects.get(pk=_KEPT.unsign(typed.get("kept", "")), entities=[self.entity.pk])
        except (signing.BadSignature, Original.DoesNotExist):
            subject = self.draft or self.stored
            return subject.original if subject else None

    def preview(self, form: AccountsForm) -> Preview:
        typed, today = fact_from("accounts", form.row.values), uk_today()
        faults = list(sums.faults(form.figures, 10 ** form.cleaned_data["units"]))
        last_year = self.last_year(typed.period_end)
        faults += list(sums.slips_of_scale(form.figures, self.start)) or sums.slips_of_scale(
            form.figures, last_year.figures if last_year else {}
        )
        group, model = load_groups([self.entity.group_head_id]), live_model()
        held = group[self.entity.pk]
        changed = with_entity(group, replace(held, accounts=(*held.accounts, typed)))
        before, after = (
            {score.reference: score for score in scoring.score_many(each, each, model, today)}
            for each in (group, changed)
        )
        own_before, own_after = before.pop(held.reference), after.pop(held.reference)
        return Preview(
            faults=faults,
            adds_up=sums.can_be_added_up(form.figures) and not faults,
            before=own_before,
            after=own_after,
            counts=own_after.accounts is typed,
            others_moved=sum(before[each].probability != after[each].probability for each in before),
            digest=hashlib.sha256(repr((typed, faults)).encode()).hexdigest(),
        )

    def changes_nothing(self, form: AccountsForm) -> bool:
        if self.stored is None or form.cleaned_data["kept"]:
            return False
        held = RECORD_TYPES["accounts"].values(self.stored)
        return all(form.row.values[name] == held[name] for name in held.keys() - {"source", "filed_on"})

    def batch(self, form: AccountsForm, typist: User) -> Batch:
        values, start, original = form.row.values, self.start, self.original(form)
        inherited = (self.stored.origins if self.stored else start.get("origins")) or {}
        how = f"{'Corrected' if self.stored else 'Typed in'} by {'staff' if typist.is_staff else 'a user'}"
        as_before = self.stored.read_from if self.stored else "Read from the filing"
        origins = {
            name: inherited.get(name, as_before) if values[name] == start.get(name) else how
            for name in FIGURES
            if values[name] is not None
        }
        batch = Batch()
        extras = {"origins": origins, "original_id": original and original.pk}
        batch.rows["accounts"].append(Row(form.row.place, {**values, **extras}))
        return batch
