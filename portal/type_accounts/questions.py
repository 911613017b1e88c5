"""The questions about stored accounts that wait for staff, each with what answering yes would do."""

from dataclasses import dataclass, field
from functools import partial

from django import forms
from django.db import transaction

from portal.access.models import User
from portal.corrections.previews import foresee
from portal.ui.record_changes import Description, describe
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import IntakeError, refusal
from schemes.models import Accounts, Question
from schemes.store import Outcome, answer, correct, proposal
from schemes.store.previews import Effects
from scoring.facts import FIGURES

#: Those by which accounts are judged to be small or full.
_SIZE = ("turnover", "pre_tax_profit", "total_assets", "fixed_assets", "current_assets", "employees")


@dataclass(frozen=True, slots=True)
class Weighed:
    question: Question
    accounts: Accounts | None = None
    description: Description | None = None
    effects: Effects[Outcome] | None = None
    #: Why it cannot be answered yes.
    obstacles: list[str] = field(default_factory=list)

    @property
    def size(self) -> list[tuple[str, float | None]]:
        return [(FIGURES[name], getattr(self.accounts, name, None)) for name in _SIZE]


def waiting() -> list[Question]:
    """Oldest first, without those that the accounts have since settled."""
    return list(filter(proposal, Question.objects.open().select_related("entity").order_by("pk")))


def weigh(question: Question, viewer: User) -> Weighed:
    accounts = Accounts.in_use(question.entity_id, question.period_end)
    if (edit := proposal(question)) is None:
        return Weighed(question, accounts, obstacles=["The accounts have just changed."])
    try:
        effects = foresee(partial(correct, [edit], reason="Preview"), viewer)
    except IntakeError as error:
        return Weighed(question, accounts, describe(edit), None, [each.message for each in error.problems])
    return Weighed(question, accounts, describe(edit), effects)


class AnswerForm(forms.Form):
    question = forms.ModelChoiceField(
        Question.objects.all(),
        error_messages={"invalid_choice": "That question is out of date, so look again."},
    )
    #: The set that was shown with it.
    accounts = forms.IntegerField()
    answer = forms.ChoiceField(choices={"yes": "Yes", "no": "No"})

    @transaction.atomic
    def save(self, actor: User) -> str:
        """Says what it did. Raises IntakeError if it has been answered, or the accounts have changed."""
        lock_records_for_change()
        question = self.cleaned_data["question"]
        held = Accounts.in_use(question.entity_id, question.period_end)
        if not question.answered_at and (held is None or held.pk != self.cleaned_data["accounts"]):
            raise refusal("", "Those accounts have changed since you saw them. Look again.")
        is_yes = self.cleaned_data["answer"] == "yes"
        answer(question, yes=is_yes, actor=actor)
        return "The accounts are corrected." if is_yes else "The accounts stay as they are."
