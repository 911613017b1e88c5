"""Forms for a scheme's own figures in one levy year. Each turns what was typed into edits."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django import forms

from portal.corrections.forms import SeenField, column_field
from portal.ui.forms import WholeNumberField
from schemes.intake.batch import IntakeError, Place, refusal
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES, Values
from schemes.store import Edit
from schemes.store.typed import typed_values
from scoring.wording import number


class FiguresForm(forms.Form):
    def edits(self) -> list[Edit]:
        """For a valid form. Raises IntakeError."""
        raise NotImplementedError

    def report(self, error: IntakeError) -> None:
        for problem in error.problems:
            self.add_error(
                problem.place.column if problem.place.column in self.fields else None, problem.message
            )


class RowForm(FiguresForm):
    """One row of a table. Its key comes from the address, so no other scheme's row can be reached."""

    table: ClassVar[str]
    #: Each column to fill in, with its label and hint.
    wording: ClassVar[Mapping[str, tuple[str, str]]]

    def __init__(self, data: Any, key: Values, record: Any) -> None:
        super().__init__(data)
        kind = RECORD_TYPES[self.table]
        self.key, self.stored = key, kind.values(record) if record else {}
        for name, (label, hint) in self.wording.items():
            if name not in key:
                field = self.fields[name] = column_field(kind, kind.table.by_name[name])
                field.label, field.help_text = label, hint
                held = self.stored.get(name)
                self.initial[name] = number(held) if isinstance(held, float) else held
        self.fields["seen"] = SeenField(self.stored)
        self.is_removal = bool(data and "remove" in data)

    def clean_certified_on(self) -> Any:
        certified_on = self.cleaned_data["certified_on"]
        if certified_on and certified_on > uk_today():
            raise forms.ValidationError("This is in the future. Leave it blank until it is certified.")
        return certified_on

    def edits(self) -> list[Edit]:
        seen = self.cleaned_data["seen"]
        before = seen | self.key if seen else None
        if self.is_removal:
            return [Edit(self.table, before, None)] if before else []
        typed = {name: self.cleaned_data.get(name) for name in self.wording} | dict(self.key)
        return [Edit(self.table, before, typed_values(self.table, typed))]


class FundingForm(RowForm):
    table = "funding"
    wording = {
        "liabilities": ("Liabilities (£)", "As used for the levy, from the invoice or your actuary."),
        "underfunding": ("Underfunding (£)", "As used for the levy, before taking off contributions."),
        "deficit_contributions": (
            "Deficit-reduction contributions (£)",
            "Only those certified for this year.",
        ),
        "structure": (
            "Structure",
            "Last man standing means that the others take over from an employer that fails.",
        ),
    }


class CertificationForm(RowForm):
    table = "certifications"
    wording = {
        "realisable_recovery": (
            "Realisable recovery (£)",
            "What the guarantor could really pay. Leave it blank to use the amount on record.",
        ),
        "certified_on": ("Date certified", "If this is blank, the guarantee earns nothing this year."),
    }

    def __init__(self, data: Any, key: Values, record: Any) -> None:
        super().__init__(data, key, record)
        self.fields["confirmed"] = forms.BooleanField(
            required=False,
            label="The trustees have looked into the guarantor's finances. On that date they had good "
            "reason to believe that it could pay this whole amount, even if all the employers that it "
            "covers failed at once.",
        )

    def clean(self) -> None:
        typed = self.cleaned_data
        if typed.get("certified_on") and not typed["confirmed"] and not self.is_removal:
            self.add_error(None, "Tick the trustees' confirmation, or leave the date blank.")


class AssetBackedForm(RowForm):
    table = "asset_backed"
    wording = {
        "arrangement": ("Name", "Anything that tells it from the scheme's other arrangements."),
        "present_value": ("Present value (£)", "What its future payments are worth today."),
        "insolvency_value": ("Value on insolvency (£)", "What the asset would fetch then, after stressing."),
        "payments_made": ("Certified payments (£)", "Made since those two values were struck."),
        "uk_property": ("The asset is UK property", "No other kind of asset is recognised."),
        "certified_on": ("Date certified", "It needs a new certificate each year."),
    }


class MembersForm(FiguresForm):
    def __init__(
        self, data: Any, key: Values, employers: Iterable[Entity], standing: Values, counts: Mapping[str, int]
    ) -> None:
        super().__init__(data)
        self.key, self.references = key, [each.pk for each in employers]
        for each in employers:
            usual = standing.get(each.pk)
            self.fields[f"members-{each.pk}"] = WholeNumberField(
                label=str(each),
                help_text="We hold no usual number." if usual is None else f"Usual number: {usual:,}.",
                initial=counts.get(each.pk),
                required=False,
                min_value=0,
                max_value=10**9,
            )
        self.fields["seen"] = SeenField({each: counts.get(each) for each in self.references})

    def edits(self) -> list[Edit]:
        def row(reference: str, members: int | None) -> Values | None:
            return None if members is None else {**self.key, "reference": reference, "members": members}

        seen = self.cleaned_data["seen"]
        typed = {each: self.cleaned_data[f"members-{each}"] for each in self.references if each in seen}
        if typed.keys() != seen.keys():
            raise refusal(Place(""), "The scheme's employers have changed in the meantime. Reload the page.")
        return [
            Edit("member_counts", row(each, seen[each]), row(each, members))
            for each, members in typed.items()
            if members != seen[each]
        ]
