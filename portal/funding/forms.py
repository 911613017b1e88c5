"""The form for one valuation. It turns what was typed into edits."""

from collections.abc import Mapping
from typing import Any

from django import forms

from portal.corrections.forms import SeenField, column_field
from portal.funding.doubts import doubts_about, jumps
from schemes.models import Scheme, Valuation
from schemes.selectors.record_types import RECORD_TYPES
from schemes.store import Edit
from schemes.store.typed import typed_values
from scoring.wording import number

_KIND = RECORD_TYPES["valuations"]
_WORDING = {
    "valued_on": ("Date of the figures", "The day that the actuary valued the scheme at.", "Enter the date."),
    "basis": (
        "Basis",
        "The actuary's report says which. Ongoing is the one that sets contributions.",
        "Choose the basis.",
    ),
    "assets": ("Assets (£)", "What the scheme held, in full, such as 45,000,000.", "Enter the assets."),
    "liabilities": ("Liabilities (£)", "What its pensions would cost, in full.", "Enter the liabilities."),
    "yearly_contributions": (
        "Deficit contributions a year (£)",
        "From the recovery plan. Enter 0 if there are none, and leave it blank if you do not know.",
        "",
    ),
}


class ValuationForm(forms.Form):
    """The scheme comes from the address, so no other scheme's row can be reached."""

    def __init__(self, data: Any, scheme: Scheme, record: Valuation | None) -> None:
        super().__init__(data)
        self.others = scheme.valuations.exclude(pk=record.pk) if record else scheme.valuations.all()
        self.is_vouched_for = False
        self.scheme, self.stored = scheme, _KIND.values(record) if record else {}
        for name, (label, hint, if_blank) in _WORDING.items():
            field = self.fields[name] = column_field(_KIND, _KIND.table.by_name[name])
            field.label, field.help_text, field.error_messages["required"] = label, hint, if_blank
            held = self.stored.get(name)
            self.initial[name] = number(held) if isinstance(held, float) else held
        self.fields["seen"] = SeenField(self.stored)

    def edits(self) -> list[Edit]:
        """For a valid form. Raises IntakeError."""
        key = {name: self.stored[name] for name in _KIND.table.key if self.stored}
        before = self.cleaned_data["seen"] | key if self.stored else None
        if before and "remove" in self.data:
            return [Edit(_KIND.name, before, None)]
        typed = {name: self.cleaned_data[name] for name in _WORDING} | {"scheme": self.scheme.pk}
        after = typed_values(_KIND.name, typed)
        if before and _KIND.text_key(before) != _KIND.text_key(after):
            return [Edit(_KIND.name, before, None), Edit(_KIND.name, None, after)]
        return [Edit(_KIND.name, before, after)]

    def query(self, values: Mapping[str, Any]) -> None:
        """Adds an error for each unlikely figure, unless these very figures have been vouched for."""
        typed = Valuation(**{name: values[name] for name in _WORDING})
        if not (doubts := jumps(typed, self.others) | doubts_about(typed)):
            return
        figures = "/".join(str(values[name]) for name in _WORDING)
        self.is_vouched_for = self.data.get("vouched") == figures
        if not self.is_vouched_for:
            for name, doubt in doubts.items():
                self.add_error(name, f"{doubt} Correct it, or tick the box below if it is right.")
            self.fields["vouched"] = forms.BooleanField(
                label="I have checked these against the actuary's report, and they are right",
                required=False,
                widget=forms.CheckboxInput({"value": figures}, check_test=lambda _: False),
            )
