"""A form for one row of any table, so that typing a record and uploading it are checked alike."""

import json
from collections.abc import Mapping
from functools import partial
from typing import Any

from django import forms
from django.core import signing
from django.core.serializers.json import DjangoJSONEncoder

from portal.access.models import User
from portal.corrections.confirmation import ConfirmingForm, add_problems
from portal.corrections.owner_search import OwnerSearch, with_id
from portal.corrections.parent_question import ParentQuestion, check_changes_hands, parent_on
from portal.ui.forms import DatePicker
from schemes.intake.batch import IntakeError
from schemes.intake.tables import Column, Kind
from schemes.models import Entity, Ownership, Scheme
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RecordType, Values
from schemes.store import Edit, Outcome, correct
from schemes.store.typed import typed_values
from scoring.facts import FIGURES

LINKS = ("employers", "guarantees")
#: With more than this, a list to choose from is slower than typing the id.
MOST_SCHEMES_LISTED = 300
_LABELS = {
    **FIGURES,
    "reference": "Company number or reference",
    "owner": "New owner",
    "sic_code": "SIC code",
    "uk_property": "UK property",
    "charge_id": "Charge code",
    "scorecard": "Pinned scorecard",
}
_RARE = {
    "entities": (
        "special_category",
        "credit_model_grade",
        "scorecard",
        "scorecard_reason",
        "group_rating_test",
        "first_full_accounts_year",
    ),
    "schemes": ("liabilities", "underfunding"),
    "charges": ("disregard", "original_created_on"),
}
_OWNER_COLUMNS = {"entities": "parent", "ownership": "owner"}
_NUMBERS = (Kind.MONEY, Kind.NUMBER, Kind.WHOLE_NUMBER, Kind.RATE)
_IF_BLANK = {Kind.DATE: "Enter a date.", Kind.CHOICE: "Choose one."} | dict.fromkeys(
    _NUMBERS, "Enter a number."
)


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label="Reason for the change",
        help_text="This is kept with the record's history.",
        max_length=1000,
        error_messages={"required": "Say why you are making this change."},
    )


class SeenField(forms.CharField):
    """Carries a record's values as the form first showed them, so that a change since then is noticed."""

    widget = forms.HiddenInput

    def __init__(self, values: Mapping[str, Any]) -> None:
        plain = json.loads(json.dumps(values, cls=DjangoJSONEncoder))
        super().__init__(initial=signing.dumps(plain, salt="seen"), required=False)
        self.values = values

    def clean(self, value: Any) -> Any:
        try:
            return signing.loads(value, salt="seen") if value else self.values
        except signing.BadSignature:
            raise forms.ValidationError("This page is out of date. Reload it.") from None


class RecordForm(ConfirmingForm):
    def __init__(
        self, kind: RecordType, data: Any, *, stored: Mapping[str, Any] | None, **kwargs: Any
    ) -> None:
        super().__init__(data, **kwargs)
        if stored and kind.model is Entity:  # People think of today's parent, and not its first.
            stored = {**stored, "parent": parent_on(stored["reference"], uk_today())}
        self.kind, self.stored, self.rare = kind, stored, _RARE.get(kind.name, ())
        #: What it would store, once it is valid.
        self.edits: list[Edit] = []
        for column in kind.table.columns:
            field = self.fields[column.name] = column_field(kind, column)
            if stored:
                field.disabled = column.name in kind.table.key
                self.initial[column.name] = as_typed(stored[column.name])
        self.search, self.question = None, None
        if name := _OWNER_COLUMNS.get(kind.name):
            self.search = OwnerSearch(self, name, str(self.fields[name].label), Entity.objects.all())
            if stored and stored[name]:
                self.initial[name] = with_id(Entity.objects.get(pk=stored[name]))
        if stored:
            if kind.model is Entity:
                self.question = ParentQuestion(self, stored["reference"])
            self.fields["reason"] = ReasonForm().fields["reason"]
            self.fields["seen"] = SeenField(stored)
        elif kind.name in LINKS:
            self.fields["name"] = forms.CharField(
                label="Company name",
                required=False,
                help_text="Needed only if the company is new to the portal.",
            )
            self.order_fields(["scheme", "reference", "name"])

    def clean(self) -> None:
        if self.errors:
            return
        typed = {name: self.cleaned_data[name] for name in self.kind.table.by_name}
        if typed.get("scorecard") and not typed["scorecard_reason"]:
            self.add_error("scorecard_reason", "Say why the scorecard is pinned.")
        try:
            self._propose(typed)
        except IntakeError as error:
            add_problems(self, error)

    def _propose(self, typed: dict[str, Any]) -> None:
        relinking, seen = [], self.cleaned_data.get("seen", {})
        if self.search:
            typed[self.search.name] = self.search.reference()
            self.edits += self.search.creation
        if self.question:
            relinking = self.question.edits(seen["parent"], typed["parent"])
            typed["parent"] = seen["parent"]
        self.values = typed_values(self.kind.name, typed)
        if self.stored is None:
            self._check_new(self.values)
            self.edits.append(Edit(self.kind.name, None, self.values))
        else:
            self.edits += [self.changing(seen, dict.fromkeys(self.stored) | dict(self.values)), *relinking]

    def changing(self, before: Values, after: Values) -> Edit:
        return Edit(self.kind.name, before, after)

    def _check_new(self, values: Mapping[str, Any]) -> None:
        kind = self.kind
        if any(kind.key(kind.values(each)) == kind.key(values) for each in kind.near([values])):
            self.add_error(
                kind.table.key[-1], "This is already recorded. Change the existing record instead."
            )
        if (
            kind.model is not Scheme
            and "scheme" in values
            and not Scheme.objects.filter(pk=values["scheme"]).exists()
        ):
            self.add_error("scheme", "There is no scheme with this id.")
        if kind.model is Entity or "reference" not in values:
            return
        if Entity.objects.filter(pk=values["reference"]).exists():
            if kind.model is Ownership and not self.errors:
                check_changes_hands(values["reference"], values["owner"], values["owned_from"], "owner")
            return
        if name := self.cleaned_data.get("name"):
            entity = {"reference": values["reference"], "name": name}
            self.edits.append(Edit("entities", None, typed_values("entities", entity)))
        elif "name" in self.fields:
            self.add_error("name", "This company is new to the portal, so enter its name.")
        else:
            self.add_error("reference", "There is no company with this reference. Add the company first.")

    def save(self, actor: User, default_reason: str = "") -> Outcome | None:
        """None, with the effects to confirm or the errors on the form, where nothing has been stored."""
        reason = self.cleaned_data.get("reason", default_reason)
        return self.once_confirmed(partial(correct, self.edits, reason=reason, actor=actor), actor)


class RemovalForm(ConfirmingForm, ReasonForm):
    confirm_label = "Confirm and remove"

    def __init__(self, kind: RecordType, data: Any, *, stored: Values, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.kind = kind
        self.fields["seen"] = SeenField(stored)

    def save(self, actor: User) -> Outcome | None:
        edit, reason = Edit(self.kind.name, self.cleaned_data["seen"], None), self.cleaned_data["reason"]
        return self.once_confirmed(partial(correct, [edit], reason=reason, actor=actor), actor)


def as_typed(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def column_field(kind: RecordType, column: Column) -> forms.Field:
    label = _LABELS.get(column.name, column.name.replace("_", " ").capitalize())
    if column.kind == Kind.SCHEME and kind.model is Scheme:
        label = "Scheme id"
    options: dict[str, Any] = {"label": label, "help_text": column.help, "required": column.required}
    options["error_messages"] = {"required": _IF_BLANK.get(column.kind, f"Enter the {label.lower()}.")}
    if column.kind == Kind.YES_NO:
        return forms.BooleanField(**options)
    if column.kind == Kind.DATE:
        return forms.DateField(widget=DatePicker(), **options)
    if column.kind == Kind.CHOICE:
        choices = kind.model._meta.get_field(column.name).choices
        return forms.ChoiceField(choices=[("", ""), *choices], **options)
    if column.kind == Kind.SCHEME and kind.model is not Scheme:
        schemes = Scheme.objects.order_by("name")[: MOST_SCHEMES_LISTED + 1]
        if len(schemes) <= MOST_SCHEMES_LISTED:
            choices = [("", ""), *((each.pk, f"{each} ({each.pk})") for each in schemes)]
            return forms.ChoiceField(choices=choices, **options | {"help_text": ""})
    width = {"class": "narrow"} if column.kind in _NUMBERS else {}
    return forms.CharField(widget=forms.TextInput(width), **options)
