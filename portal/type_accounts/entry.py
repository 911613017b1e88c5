"""One entry at the form: what it starts from, what it would do, and saving it."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from django.core import signing

import scoring
from portal.access.models import User
from portal.corrections.previews import foresee
from portal.type_accounts import as_printed
from portal.type_accounts.forms import AccountsForm
from schemes.intake.batch import Batch, Row
from schemes.intake.exchange_rates import doubt_about_rate
from schemes.intake.facts import fact_from
from schemes.models import Accounts, Draft, Entity, Original
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES, Values
from schemes.selectors.stored_facts import live_model, load_groups, stated_accounts
from schemes.store import Edit, Outcome, correct, store
from schemes.store.originals import keep
from schemes.store.previews import Effects
from scoring.engine.counting_accounts import winning_sets
from scoring.facts import FIGURES, AccountsType, Source
from scoring.rules import balance_checks

_KIND = RECORD_TYPES["accounts"]
#: What a person can correct. The rest says which set it is.
_CORRECTABLE = ("period_start", "accounts_type", "consolidated", "currency", "exchange_rate", *FIGURES)
_SAID_IN_THE_FILING = ("ultimate_parent_named", "going_concern_doubt")
_KEPT = signing.Signer(salt="attached accounts")


@dataclass(frozen=True, slots=True)
class Preview:
    faults: list[str]
    adds_up: bool
    #: The accounts as typed, and last year's column if that was.
    typed: scoring.Accounts
    comparative: scoring.Accounts | None
    comparative_adds_up: bool
    #: Whether last year's period has no other set.
    comparative_counts: bool
    effects: Effects[scoring.Score]
    after: scoring.Score
    #: Whether the typed set is the one that the score would use.
    counts: bool
    #: Saving needs this back, so that only what was previewed is saved.
    digest: str


@dataclass(frozen=True, slots=True)
class Entry:
    """For new accounts, unless it completes a `draft` or corrects `stored` ones."""

    entity: Entity
    draft: Draft | None = None
    stored: Accounts | None = None
    #: The accounts go to staff as a proposal.
    is_offer: bool = False
    #: The file that is being typed from.
    attached: Original | None = None

    @property
    def is_read_from_pdf(self) -> bool:
        return self.draft is not None and self.draft.is_read_from_pdf

    @property
    def start(self) -> dict[str, Any]:
        values = dict(self.draft.values) if self.draft else {}
        if not (self.is_read_from_pdf and values["accounts_type"] == AccountsType.FULL):
            values.pop("accounts_type", None)  # It was judged from figures that are incomplete.
        if self.stored:
            values = _KIND.values(self.stored)
        values.pop("comparatives", None)
        if values.get("exchange_rate") == values.get("reference_rate"):
            values["exchange_rate"] = None  # Or it would pass for a stated rate if the currency changed.
        return values | {"filed_on": None} if values.get("filed_on_assumed") else values

    @property
    def last_start(self) -> Mapping[str, Any]:
        """Last year's column, as far as it was read from the filing."""
        return (self.draft.values.get("comparatives") if self.draft else None) or {}

    def form(self, data: Any, files: Any, **fixed: Any) -> AccountsForm:
        if subject := self.draft or self.stored:
            fixed["period_end"] = subject.period_end
        if self.stored:
            fixed |= {"source": self.stored.source, "filed_on": self.start["filed_on"]}
        start, last = self.start, self.last_start
        if self.is_read_from_pdf:
            units, sums = as_printed.units_of({**start, "comparatives": last}), start["sums"]
            is_proved = bool(sums) and all(holds for _, holds in sums)
            start = as_printed.boxes(start, units, is_proved=is_proved) | {"units": units}
            last = as_printed.boxes(last, units, is_proved=is_proved)
        form = AccountsForm(data, files, reference=self.entity.pk, start=start, fixed=fixed)
        if self.is_read_from_pdf:
            form.ask_about_statements(is_new_charity=start["is_charity"] and not self.entity.not_for_profit)
        if self.stored:
            form.fields["accounts_type"].help_text = ""
            if self.stored.backdated_for_levy or _is_revision(self.stored):
                form.ask_about_backdating(self.stored.backdated_for_levy)
        elif not self.is_offer:
            form.ask_for_last_year(last)
        return form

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
            return subject.original if subject else self.attached

    def faults(self, form: AccountsForm) -> tuple[list[str], list[str]]:
        """In the sums and the scale of this year's column, and of last year's."""
        unit, held = 10 ** form.cleaned_data["units"], self.last_year(form.row.values["period_end"])
        before = held.figures if held else {}
        own = _faults(form.figures, unit, self.start, before, form.last_figures)
        return own, _faults(form.last_figures, unit, self.last_start, before)

    def preview(self, form: AccountsForm, typist: User) -> Preview:
        """Raises IntakeError if the accounts could not be stored."""
        typed, change = fact_from("accounts", form.row.values), self.change(form, typist)
        comparative = fact_from("accounts", form.last_row.values) if form.last_row else None
        own, last = self.faults(form)
        faults = [*own, *(f"Last year: {each}" for each in last)]
        faults += filter(None, [doubt_about_rate(form.row.values)])
        faults += [
            f"{FIGURES[name]} is still blank, as if the accounts did not show it."
            for name in self.start.get("left_out", ())
            if name in FIGURES and form.figures[name] is None
        ]
        others = self.entity.accounts.live().exclude(source=Source.COMPARATIVE)

        def trial() -> scoring.Score:
            change(reason="Preview")
            group = load_groups([self.entity.group_head_id])
            return next(scoring.score_many(group, [self.entity.pk], live_model(), uk_today()))

        effects = foresee(trial, typist)
        used = effects.result.accounts
        return Preview(
            faults=faults,
            adds_up=balance_checks.can_be_added_up(form.figures) and not own,
            typed=typed,
            comparative=comparative,
            comparative_adds_up=balance_checks.can_be_added_up(form.last_figures) and not last,
            comparative_counts=bool(
                comparative and not others.filter(period_end=comparative.period_end).exists()
            ),
            effects=effects,
            after=effects.result,
            counts=used is not None and (used.period_end, used.figures) == (typed.period_end, typed.figures),
            digest=hashlib.sha256(
                repr((typed, comparative, faults, self._said(form), effects.fingerprint)).encode()
            ).hexdigest(),
        )

    def change(self, form: AccountsForm, typist: User) -> Callable[..., Outcome]:
        """Stores the accounts, given a `reason`."""
        if self.stored or self.is_offer:
            return partial(correct, [self.edit(form, typist)], actor=typist)
        batch = Batch()
        batch.rows["accounts"].append(Row(form.row.place, self._new_set(form, typist)))
        if last := form.last_row:
            provenance = self._provenance(form, typist, last.values, self.last_start)
            batch.rows["accounts"].append(Row(last.place, {**last.values, **provenance}))
        if form.cleaned_data.get("is_charity"):
            charity = {"reference": self.entity.pk, "not_for_profit": True}
            batch.rows["entities"].append(Row(form.row.place, charity))
        return partial(store, batch, actor=typist, is_correction=True)

    def edit(self, form: AccountsForm, typist: User) -> Edit:
        if self.stored is None:
            held = _KIND.find(form.row.values)
            return Edit("accounts", held and _KIND.values(held), self._new_set(form, typist))
        seen, typed = _KIND.values(self.stored), form.cleaned_data
        wanted = seen | {name: form.row.values[name] for name in _CORRECTABLE}
        if not typed["accounts_type"]:  # Or a corrected figure could have it judged afresh.
            wanted["accounts_type"] = seen["accounts_type"]
        if (typed["exchange_rate"], wanted["currency"]) == (self.start["exchange_rate"], seen["currency"]):
            wanted["exchange_rate"] = seen["exchange_rate"]  # A rate that was looked up stays as it was.
        if answer := typed.get("backdating"):
            wanted["backdated_for_levy"] = answer == "yes"
        if self.original(form) != self.stored.original:
            wanted |= self._provenance(form, typist, form.row.values, self.start)
        return Edit("accounts", seen, wanted)

    def _new_set(self, form: AccountsForm, typist: User) -> Values:
        """Typing a filing in again leaves alone what staff decided about backdating it."""
        held = _KIND.find(form.row.values)
        backdating = {"backdated_for_levy": bool(held and held.backdated_for_levy)}
        provenance = self._provenance(form, typist, form.row.values, self.start)
        return {**form.row.values, **backdating, **self._said(form), **provenance}

    def _said(self, form: AccountsForm) -> dict[str, Any]:
        known = self.start | form.cleaned_data
        return {name: known[name] for name in _SAID_IN_THE_FILING if name in known}

    def _provenance(
        self, form: AccountsForm, typist: User, values: Mapping[str, Any], start: Mapping[str, Any]
    ) -> dict[str, Any]:
        original = self.original(form)
        inherited = (self.stored.origins if self.stored else start.get("origins")) or {}
        how = f"{'Corrected' if self.stored else 'Typed in'} by {'staff' if typist.is_staff else 'a user'}"
        as_before = self.stored.read_from if self.stored else "Read from the filing"
        origins = {
            name: inherited.get(name, as_before) if values[name] == start.get(name) else how
            for name in FIGURES
            if values[name] is not None
        }
        provenance = {"origins": origins, "original_id": original and original.pk}
        if self.draft and original == self.draft.original:
            provenance["spots"] = {name: at for name, at in start.get("spots", {}).items() if name in origins}
        return provenance


def _faults(figures: Mapping[str, float | None], unit: float, *yardsticks: Mapping[str, Any]) -> list[str]:
    """A slip of units is reported against only the first yardstick that shows one."""
    slips = (list(balance_checks.slips_of_scale(figures, each)) for each in yardsticks)
    return [*balance_checks.faults(figures, unit), *next(filter(None, slips), [])]


def _is_revision(accounts: Accounts) -> bool:
    """A correction of a whole set counts in every levy already, and a comparative is never backdated."""
    if accounts.source in (Source.CORRECTION, Source.COMPARATIVE):
        return False
    rivals = Accounts.objects.live().filter(entity=accounts.entity_id, period_end=accounts.period_end)
    return rivals.exclude(source=Source.COMPARATIVE).filter(filed_on__lt=accounts.filed_on).exists()
