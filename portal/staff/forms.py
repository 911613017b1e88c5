"""A form for one row of any table, so that typing a record and uploading it are checked alike."""

import json
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core import signing
from django.core.serializers.json import DjangoJSONEncoder

from schemes.intake.batch import Batch, IntakeError, Place
from schemes.intake.tables import Column, Kind, make_row
from schemes.models import Entity, Scheme
from schemes.month_ends import uk_today
from schemes.store import Edit, Outcome, correct, store
from schemes.store.records import RecordType
from scoring.facts import FIGURES

LINKS = ("employers", "guarantees")
#: With more than this, a list to choose from is slower than typing the id.
MOST_SCHEMES_LISTED = 300
_LABELS = {
    **FIGURES,
    "reference": "Company number or reference",
    "sic_code": "SIC code",
    "uk_property": "UK property",
    "charge_id": "Charge code",
    "scorecard": "Pinned scorecard",
}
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


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each, initial) for each in data or [None]]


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


class RecordForm(forms.Form):
    def __init__(
        self, kind: RecordType, data: Any, *, stored: Mapping[str, Any] | None, **kwargs: Any
    ) -> None:
        super().__init__(data, **kwargs)
        self.kind, self.stored = kind, stored
        self.batch = Batch()
        for column in kind.table.columns:
            field = self.fields[column.name] = column_field(kind, column)
            if stored:
                field.disabled = column.name in kind.table.key
                self.initial[column.name] = as_typed(stored[column.name])
        if stored:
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
        try:
            row = make_row(self.kind.name, typed, Place("Typed in"), uk_today())
            self.batch.rows[self.kind.name].append(row)
            if self.stored is None:
                self._check_new(row.values)
        except IntakeError as error:
            add_problems(self, error)
        if typed.get("scorecard") and not typed["scorecard_reason"]:
            self.add_error("scorecard_reason", "Say why the scorecard is pinned.")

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
            return
        if name := self.cleaned_data.get("name"):
            entity = {"reference": values["reference"], "name": name}
            self.batch.rows["entities"].append(make_row("entities", entity, Place("Typed in"), uk_today()))
        elif "name" in self.fields:
            self.add_error("name", "This company is new to the portal, so enter its name.")
        else:
            self.add_error("reference", "There is no company with this reference. Add the company first.")

    def save(self, actor: Any, default_reason: str) -> Outcome | None:
        """None, with the errors on the form, where the record cannot be stored."""
        reason = self.cleaned_data.get("reason", default_reason)
        try:
            if self.stored is None:
                return store(self.batch, reason=reason, actor=actor, is_correction=True)
            [row] = self.batch.rows[self.kind.name]
            edit = Edit(
                self.kind.name, self.cleaned_data["seen"], dict.fromkeys(self.stored) | dict(row.values)
            )
            return correct([edit], reason=reason, actor=actor)
        except IntakeError as error:
            add_problems(self, error)
            return None


def add_problems(form: forms.Form, error: IntakeError) -> None:
    """Each goes beside its column's field, if the form has one."""
    for problem in error.problems:
        column = problem.place.column
        form.add_error(column if column in form.fields else None, problem.message)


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
        return forms.DateField(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)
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
