"""A new parent means one of two things, a sale or a mistake in our record, and a form must ask which."""

from datetime import date

from django import forms

from portal.ui.forms import DatePicker
from schemes.models import Entity, Ownership
from schemes.month_ends import uk_today
from schemes.selectors import parents_on
from schemes.store import Edit
from schemes.store.typed import typed_values
from scoring.wording import day

SOLD, WRONG = "sold", "wrong"


def parent_on(reference: str, on: date) -> str | None:
    return parents_on(on, Entity.objects.filter(pk=reference)).get(reference)


def check_changes_hands(reference: str, owner: str | None, on: date, field: str) -> None:
    """Raises ValidationError for a sale to the owner that it had."""
    if parent_on(reference, on) == owner:
        message = (
            f"The portal already holds that for {day(on)}, so nothing would change hands. "
            "If it was sold then, first correct its parent to the seller."
        )
        raise forms.ValidationError({field: message})


class ParentQuestion:
    """Adds the question to a form that has a `parent` field."""

    def __init__(self, form: forms.Form, reference: str) -> None:
        self.form, self.reference = form, reference
        sales = Ownership.objects.filter(entity=reference, owned_from__lte=uk_today())
        self.in_force = sales.order_by("owned_from").last()
        extent = f"its owner since {day(self.in_force.owned_from)}" if self.in_force else "all history"
        added = {
            "parent_change": forms.ChoiceField(
                label="If you have changed the parent, which is meant?",
                choices={SOLD: "It was sold, on this date", WRONG: f"Our record was wrong: correct {extent}"},
                required=False,
                widget=forms.RadioSelect,
                help_text="A sale moves scores from its date. A correction restates past scores and levies.",
            ),
            "sold_on": forms.DateField(label="Date of the sale", required=False, widget=DatePicker()),
        }
        names = list(form.fields)
        last = names.index("new_reference" if "new_reference" in names else "parent")
        form.fields.update(added)
        form.order_fields([*names[: last + 1], *added])

    def edits(self, seen: str | None, wanted: str | None) -> list[Edit]:
        """`seen` is the parent that the form showed. Raises ValidationError or IntakeError."""
        meant, sold_on = self.form.cleaned_data["parent_change"], self.form.cleaned_data["sold_on"]
        key: dict[str, object] = {"reference": self.reference}
        if wanted == self.reference:
            raise forms.ValidationError({"parent": "A company cannot be its own parent."})
        if meant == SOLD:
            if not sold_on:
                raise forms.ValidationError({"sold_on": "Enter the day on which it changed hands."})
            check_changes_hands(self.reference, wanted, sold_on, "parent")
            sale = typed_values("ownership", key | {"owner": wanted, "owned_from": sold_on})
            return [Edit("ownership", None, sale)]
        if not meant and (sold_on or wanted != seen):
            raise forms.ValidationError(
                {"parent_change": "Say whether it was sold, or our record was wrong."}
            )
        if sold_on:
            raise forms.ValidationError(
                {"sold_on": "A correction has no date. Clear this, or say it was sold."}
            )
        if wanted == seen:
            return []
        if self.in_force:
            key["owned_from"] = self.in_force.owned_from
            return [Edit("ownership", key | {"owner": seen}, key | {"owner": wanted})]
        return [Edit("entities", key | {"parent": seen}, key | {"parent": wanted})]
