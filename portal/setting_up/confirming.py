"""The second step: each company's part in the scheme, its parent and its figures, confirmed together."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db import transaction
from django.forms import BoundField

from portal.access.models import User
from portal.corrections.confirmation import ConfirmingForm
from portal.corrections.owner_search import namesakes, with_id
from portal.drafts.ready import Ready, confirm
from portal.setting_up.findings import Company, Findings, check_drafts
from portal.setting_up.models import Candidate
from schemes.db.locks import lock_records_for_change
from schemes.models import Entity, Ownership, Scheme, Score
from schemes.month_ends import uk_today
from schemes.selectors import behind
from schemes.store import Outcome, store
from schemes.store.previews import Effects
from schemes.store.typed import typed_batch
from schemes.tasks import queue_rescore

_PARTS = {
    "employers": "An employer",
    "guarantees": "A guarantor",
    "employers guarantees": "Both",
    "none": "Neither",
}


@dataclass(frozen=True, slots=True)
class Card:
    company: Company
    #: Each is None where the records already say.
    part: BoundField | None
    parent: BoundField | None
    ready: list[tuple[Ready, BoundField]]


class FindingsForm(ConfirmingForm):
    confirm_label = "Confirm and go on"

    def __init__(self, data: Any, *, scheme: Scheme, findings: Findings) -> None:
        super().__init__(data)
        self.scheme, self.findings = scheme, findings
        check_drafts(findings)
        references = [each.entity.pk for each in findings.companies]
        linked = behind([scheme]).in_bulk()
        self._others = list(linked.values())
        sold = set(Ownership.objects.filter(entity__in=references).values_list("entity", flat=True))
        for company in findings.companies:
            if company.entity.pk not in linked:
                self._ask_part(company)
            if not (company.parent or company.entity.pk in sold or company.has_owner_question):
                self._ask_parent(company)
            for each in company.ready:
                self.fields[f"draft_{each.draft.pk}"] = forms.BooleanField(
                    label="Use these figures", required=False, initial=True
                )

    def _ask_part(self, company: Company) -> None:
        others = self.findings.companies
        is_owner = any(each.parent == company.entity or each.names(company) for each in others)
        # A parent that is wrongly taken for an employer would flatter the scheme, so that is never assumed.
        likely = "none" if not company.was_given else None if is_owner else "employers"
        self.fields[f"part_{company.entity.pk}"] = forms.ChoiceField(
            label="Its part in the scheme",
            choices=_PARTS,
            initial=likely,
            widget=forms.RadioSelect,
            help_text="It owns another company here. If that is all, choose Neither." if is_owner else "",
            error_messages={"required": f"Choose one for {company.entity}."},
        )

    def _ask_parent(self, company: Company) -> None:
        named = company.named_parent
        matches = [each.entity for each in self.findings.companies if company.names(each)]
        if named and not matches:
            matches = namesakes(named, Entity.objects.exclude(pk=company.entity.pk))
        listed = [*matches, *(each.entity for each in self.findings.companies), *self._others]
        choices = {each.pk: with_id(each) for each in listed if each != company.entity}
        if choices:
            self.fields[f"parent_{company.entity.pk}"] = forms.ChoiceField(
                label="Its parent company",
                choices={"": "None of these"} | choices,
                required=False,
                initial=matches[0].pk if len(matches) == 1 else "",
            )

    def cards(self) -> Iterator[Card]:
        for company in self.findings.companies:
            part, parent = (
                self[name] if (name := f"{kind}_{company.entity.pk}") in self.fields else None
                for kind in ("part", "parent")
            )
            yield Card(
                company, part, parent, [(each, self[f"draft_{each.draft.pk}"]) for each in company.ready]
            )

    def save(self, actor: User) -> bool:
        """False, with the effects or the errors on the form, where nothing has been stored."""
        return self.once_confirmed(lambda: self._store(actor), actor) is not None

    @transaction.atomic
    def _store(self, actor: User) -> Outcome:
        lock_records_for_change()
        _forget_interim_scores([each.entity.pk for each in self.findings.companies])
        rows: dict[str, list[dict[str, Any]]] = {"entities": [], "employers": [], "guarantees": []}
        for company in self.findings.companies:
            reference = company.entity.pk
            for each in reversed(company.ready):  # Oldest first, since each is checked against the last.
                if self.cleaned_data[f"draft_{each.draft.pk}"]:
                    confirm(each.draft, actor)
            if parent := self.cleaned_data.get(f"parent_{reference}"):
                rows["entities"].append({"reference": reference, "parent": parent})
            for table in rows.keys() & self.cleaned_data.get(f"part_{reference}", "").split():
                rows[table].append({"scheme": self.scheme.pk, "reference": reference})
        Candidate.objects.filter(pk__in=self.findings.settled).delete()
        reason = f"Confirmed the companies of {self.scheme}"
        return store(typed_batch(**rows), reason=reason, actor=actor, is_correction=True)

    def needs_confirming(self, effects: Effects[Outcome]) -> bool:
        """Only where a score would move that some scheme's trustees already watch."""
        return any(each.schemes for each in effects.scores)


def _forget_interim_scores(references: list[str]) -> None:
    """A new company is scored as each file arrives, perhaps before its parent or latest accounts are known.

    If only staff can have seen those scores, and only today, they are no history. Kept, they would have the
    first board paper report a restatement.
    """
    unseen = Entity.objects.filter(pk__in=references, employments=None, guarantees=None, memberships=None)
    new = unseen.exclude(scores__created_at__date__lt=uk_today())
    for reference in list(new.values_list("pk", flat=True)):
        if Score.objects.filter(entity=reference).delete()[0]:
            queue_rescore(reference)
