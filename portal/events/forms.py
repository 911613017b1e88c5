from collections.abc import Sequence
from typing import Any

from django import forms

from portal.ui.forms import PastDateField
from schemes.models import Event, Scheme
from schemes.month_ends import uk_today


class SentenceField(forms.CharField):
    """One line of printable text, as it goes into lists, emails and spreadsheets."""

    widget = forms.Textarea({"rows": 3})

    def to_python(self, value: Any) -> str:
        words = (super().to_python(value) or "").split()
        return "".join(filter(str.isprintable, " ".join(words))).strip()


class NoteForm(forms.Form):
    scheme = forms.ChoiceField(label="Which scheme is it for?", widget=forms.RadioSelect)
    text = SentenceField(
        label="What happened?",
        max_length=500,
        help_text="A sentence or two, saying who told you. For example, a lost contract.",
    )
    on = PastDateField(label="When did it happen?", initial=uk_today)
    severity = forms.ChoiceField(
        label="How serious is it?",
        widget=forms.RadioSelect,
        choices=[
            (Event.Severity.RED.value, "Red: the company may fail, so act now"),
            (Event.Severity.AMBER.value, "Amber: it needs a question to the company"),
            (Event.Severity.NOTE.value, "Note: for the record only"),
        ],
        help_text="A red or amber note needs attention for a year from its date, unless it is withdrawn.",
    )

    def __init__(self, schemes: Sequence[Scheme], data: Any = None) -> None:
        super().__init__(data)
        field = self.fields["scheme"]
        assert isinstance(field, forms.ChoiceField)
        if len(schemes) == 1:
            field.widget, field.initial = forms.HiddenInput(), schemes[0].pk
        field.choices = [(each.pk, str(each)) for each in schemes]


class WithdrawalForm(forms.Form):
    reason = SentenceField(
        label="Why is it withdrawn?", max_length=300, help_text="For example, the bank has waived the breach."
    )
