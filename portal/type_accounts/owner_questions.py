"""The questions about who owns a company that wait for staff, and their answers."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.db import transaction
from django.db.models import QuerySet

from portal.access.models import User
from portal.ui.forms import DatePicker
from schemes.companies_house.register import company_number
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import refusal
from schemes.intake.references import normalise_reference
from schemes.models import Entity, OwnerQuestion
from schemes.month_ends import uk_today
from schemes.selectors.groups import owner_on
from schemes.store.owner_questions import Owner, proposed_owner, settle


class OwnerAnswerForm(forms.Form):
    owner_question = forms.ModelChoiceField(
        OwnerQuestion.objects.all(),
        widget=forms.HiddenInput,
        error_messages={"invalid_choice": "That question is out of date, so look again."},
    )
    #: The owner that was shown with it.
    held = forms.CharField(required=False, widget=forms.HiddenInput)
    answer = forms.ChoiceField(choices=OwnerQuestion.Answer.choices)
    owner = forms.CharField(
        label="Its owner's company number or reference",
        required=False,
        help_text="Add an owner with no UK company number as an entity first.",
    )
    owned_from = forms.DateField(
        label="Date of the sale",
        required=False,
        widget=DatePicker(),
        help_text="Leave it blank if our record was wrong. That restates past scores and levies.",
    )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if values.get("answer") != OwnerQuestion.Answer.RECORD:
            if values.get("owner"):
                raise forms.ValidationError("You entered an owner. Choose Record this owner, or clear it.")
            return values
        typed = values.get("owner", "")
        try:
            values["owner"] = company_number(typed) or normalise_reference(typed)
        except ValueError:
            raise forms.ValidationError("Enter its owner's company number or reference.") from None
        if not (company_number(typed) or Entity.objects.filter(pk=values["owner"]).exists()):
            raise forms.ValidationError(f"{typed} is not a company number, or the reference of an entity.")
        if (values.get("owned_from") or uk_today()) > uk_today():
            raise forms.ValidationError("The date of the sale cannot be in the future.")
        return values

    @transaction.atomic
    def save(self, actor: User) -> str:
        """Says what it did. Raises IntakeError if it has been answered, or its owner has changed."""
        lock_records_for_change()
        values = self.cleaned_data
        question = values["owner_question"]
        if not question.answered_at and (owner_on(question.entity_id, uk_today()) or "") != values["held"]:
            raise refusal("", "Its owner has changed since you saw it. Look again.")
        owner = Owner(values["owner"], owned_from=values["owned_from"])
        settle(question, values["answer"], actor=actor, owner=owner)
        is_kept = values["answer"] == OwnerQuestion.Answer.KEEP
        return "Its owner stays as it is." if is_kept else "Its owner is recorded."


@dataclass(frozen=True, slots=True)
class Shown:
    question: OwnerQuestion
    held: Entity | None
    proposed: Owner | None
    form: OwnerAnswerForm


def waiting() -> QuerySet[OwnerQuestion]:
    return OwnerQuestion.objects.open().select_related("entity").order_by("pk")


def show(question: OwnerQuestion) -> Shown:
    held = Entity.objects.filter(pk=owner_on(question.entity_id, uk_today())).first()
    initial = {"owner_question": question.pk, "held": held and held.pk}
    form = OwnerAnswerForm(initial=initial, auto_id=f"owner_{question.pk}_%s")
    return Shown(question, held, proposed_owner(question), form)
