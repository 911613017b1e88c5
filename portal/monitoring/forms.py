from typing import Any

from django import forms

from portal.monitoring.actions import possible_owners
from portal.monitoring.models import Action, Trigger
from portal.ui.forms import DatePicker, PastDateField, WrittenNumber
from schemes.month_ends import uk_today
from schemes.selectors import behind


class LevelField(WrittenNumber, forms.FloatField):
    units = "£%"


class TriggerForm(forms.ModelForm[Trigger]):
    """Its instance already has a scheme and an indicator."""

    class Meta:
        model = Trigger
        fields = ("entity", "basis", "amber", "amber_action", "red", "red_action")
        field_classes = {"amber": LevelField, "red": LevelField}
        widgets = {
            "basis": forms.RadioSelect,
            "amber_action": forms.Textarea(attrs={"rows": 4}),
            "red_action": forms.Textarea(attrs={"rows": 4}),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        trigger = self.instance
        if trigger.pk or trigger.watches.is_of_scheme:
            del self.fields["entity"]
        else:
            self.fields["entity"] = forms.ModelChoiceField(
                behind([trigger.scheme]).order_by("name", "pk"),
                required=False,
                label="Applies to",
                empty_label="All of the scheme's companies",
                help_text="A company's own trigger takes the place of the one for all companies.",
            )
        if trigger.watches.read_previous is None:
            del self.fields["basis"]
        self.fields["amber"].help_text = self.fields["red"].help_text = trigger.watches.hint

    def clean(self) -> None:
        # A field that failed leaves the stored value on the instance, which must not be compared with.
        for name in {"amber", "red"} & set(self.errors):
            setattr(self.instance, name, None)
        sign, meant = ("£", "an amount") if self.cleaned_data.get("basis") == "fall" else ("%", "a fall")
        for name in ("amber", "red") if "basis" in self.cleaned_data else ():
            if sign in self.data.get(name, ""):
                self.add_error(name, f"This looks like {meant}. Check what you chose to measure.")


class RearrangeForm(forms.Form):
    def __init__(self, *args: Any, action: Action) -> None:
        super().__init__(*args)
        self.fields["owner"] = forms.ModelChoiceField(
            possible_owners(action.scheme_id),
            label="Who will do it",
            empty_label="Choose a person",
            initial=action.owner_id,
        )
        self.fields["due_on"] = forms.DateField(label="By when", widget=DatePicker, initial=action.due_on)


class AgreementForm(forms.Form):
    agreed_on = PastDateField(label="Date that the board agreed it", initial=uk_today)
