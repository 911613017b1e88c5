from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from portal.what_if.subjects import Subject
from schemes.intake.tables.numbers import NumberStyle, read_amount
from schemes.intake.tables.sheets import CellError
from schemes.models import Scheme
from scoring.facts import FIGURES
from scoring.facts.rating_scale import GRADES
from scoring.what_if.edits import UNRATED, Charges, Edits, Lines
from scoring.what_if.events import EVENTS
from scoring.wording import number

#: Accounts often print these in brackets, and a minus sign copied from there would flatter the score.
_NEVER_NEGATIVE = frozenset(FIGURES) - {
    "other_income",
    "pre_tax_profit",
    "intangible_assets",
    "shareholders_funds",
    "retained_earnings",
    "capital_employed",
}
_CHARGES = {
    Charges.AS_RECORDED.value: "No change",
    Charges.NEW.value: "It gives a lender a new charge today",
    Charges.CLEARED.value: "All its charges are cleared",
}
#: A change to a control with this class is scored at once.
_LIVE = {"class": "live"}


class AmountField(forms.Field):
    """Money as people type it, read as an uploaded table's is. An empty box is unknown."""

    def __init__(self, label: str, currency: str, attrs: Mapping[str, str], initial: float | None) -> None:
        widget = forms.TextInput({"autocomplete": "off", "spellcheck": "false", **attrs})
        super().__init__(label=label, required=False, widget=widget, initial=initial)
        self.currency = currency

    def prepare_value(self, value: Any) -> Any:
        return number(value) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            amount, currency = read_amount(value, NumberStyle())
        except CellError as error:
            raise forms.ValidationError(str(error).replace("the cell blank", "the box empty")) from None
        if currency and currency != self.currency:
            wanted = (
                f"the amount in {self.currency}, as the accounts do" if self.currency else "a plain number"
            )
            raise forms.ValidationError(f"Give {wanted}.")
        return amount


class EditsForm(forms.Form):
    """What is supposed about one subject."""

    fingerprint = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, subject: Subject, data: Mapping[str, Any]) -> None:
        super().__init__(data, prefix=subject.role)
        self.subject = subject
        if subject.accounts:
            for name, label in FIGURES.items():
                empty = "Worked out" if name in ("total_assets", "capital_employed") else "Unknown"
                currency = "" if name == "employees" else subject.accounts.currency
                attrs = _LIVE | {"placeholder": empty}
                self.fields[name] = AmountField(label, currency, attrs, subject.filed.get(name))
            self.fields["charges"] = forms.ChoiceField(
                label="Mortgages and other charges",
                choices=_CHARGES,
                required=False,
                widget=forms.Select(_LIVE),
            )
            self.fields["secured"] = secured = AmountField(
                "Amount that the new charge secures", subject.accounts.currency, _LIVE, None
            )
            secured.help_text = "Leave it empty if it is unknown. It does not change the figures above."
        if subject.can_be_rated:
            grade = subject.score.grade
            choices = {
                "": f"No change ({grade})" if grade else "No change",
                **{each: each for each in GRADES},
            }
            self.fields["rating"] = forms.ChoiceField(
                label="Credit rating",
                help_text="From AAA, the strongest, to D. A rating is used in place of the accounts.",
                choices=choices | {UNRATED: "No rating or grade"},
                required=False,
                widget=forms.Select(_LIVE),
            )
        if subject.role == "own" and subject.entity.special_category:
            self.fields["loses_special_category"] = forms.BooleanField(
                label="Score it as an ordinary employer", required=False, widget=forms.CheckboxInput(_LIVE)
            )

    def clean(self) -> None:
        if self.cleaned_data.get("fingerprint") != self.subject.fingerprint:
            raise forms.ValidationError("The accounts have changed since this page was opened. Start again.")
        for name, value in self.lines.items():
            if name in _NEVER_NEGATIVE and value and value < 0 and value != self.subject.filed.get(name):
                self.add_error(name, "This cannot be below zero.")
        if secured := self.cleaned_data.get("secured"):
            if secured < 0:
                self.add_error("secured", "This cannot be below zero.")
            elif self.cleaned_data.get("charges") != Charges.NEW:
                self.add_error("secured", "Choose a new charge, or empty this box.")

    @property
    def lines(self) -> Lines:
        return {name: self.cleaned_data[name] for name in FIGURES if name in self.cleaned_data}

    @property
    def edits(self) -> Edits:
        return Edits(
            figures={
                name: value for name, value in self.lines.items() if value != self.subject.filed.get(name)
            },
            charges=Charges(self.cleaned_data.get("charges", "")),
            secured=self.cleaned_data.get("secured") or None,
            rating=self.cleaned_data.get("rating", ""),
            loses_special_category=self.cleaned_data.get("loses_special_category", False),
        )


def as_typed(subject: Subject, edits: Edits) -> dict[str, Any]:
    """The data that an `EditsForm` would be sent for these edits."""
    values = {
        **subject.filed,
        **edits.figures,
        "fingerprint": subject.fingerprint,
        "charges": edits.charges.value,
        "secured": edits.secured,
        "rating": edits.rating,
        "loses_special_category": edits.loses_special_category,
    }
    return {f"{subject.role}-{name}": value for name, value in values.items()}


class EventForm(forms.Form):
    """The amounts of one event. It is bound only when its own button was pressed."""

    def __init__(self, subject: Subject, key: str, posted: Mapping[str, Any]) -> None:
        prefix = f"{subject.role}-{key}"
        super().__init__(posted if posted.get("event") == prefix else None, prefix=prefix)
        assert subject.accounts
        self.event = EVENTS[key]
        for position, amount in enumerate(self.event.amounts):
            name, attrs = f"amount{position}", {"data-enter": f"apply-{prefix}"}
            initial = posted.get(self.add_prefix(name), amount.default(subject.filed))
            self.fields[name] = field = AmountField(amount.label, subject.accounts.currency, attrs, initial)
            field.required = True
            field.error_messages["required"] = "Give an amount."


class SaveForm(forms.Form):
    name = forms.CharField(
        label="Name of the scenario",
        max_length=100,
        widget=forms.TextInput({"data-enter": "save-scenario"}),
        error_messages={"required": "Give the scenario a name."},
    )

    def __init__(self, schemes: Sequence[Scheme], posted: Mapping[str, Any]) -> None:
        typed = {name: posted.get(name) for name in ("name", "scheme")}
        super().__init__(posted if "save" in posted else None, initial=typed)
        self._schemes = {scheme.pk: scheme for scheme in schemes}
        self.fields["scheme"] = forms.ChoiceField(
            label="Who can see it",
            choices={"": "Only me"} | {scheme.pk: f"Everyone in {scheme}" for scheme in schemes},
            required=False,
            error_messages={"invalid_choice": "Choose from the list."},
        )

    def clean_scheme(self) -> Scheme | None:
        return self._schemes.get(self.cleaned_data["scheme"])
