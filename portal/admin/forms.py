from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib.admin import AdminSite
from django.contrib.admin.widgets import AutocompleteSelect

from portal.staff.forms import ReasonForm, RecordForm, SeenField, add_problems
from schemes.intake.batch import IntakeError
from schemes.models import Accounts
from schemes.store import Edit, Outcome, correct
from schemes.store.records import RecordType, Values

_WHO_READS_IT = "This is kept for good, and people who may see the company or scheme can read it."
#: An edit that names no source is stored beside the set that it corrects.
_NOT_CORRECTED = ("source", "filed_on", "filed_on_assumed")


class _IdField(forms.ModelChoiceField[Any]):
    """Gives the chosen record's id, as a table's row would."""

    def to_python(self, value: Any) -> Any:
        record = super().to_python(value)
        return record and record.pk

    def label_from_instance(self, obj: Any) -> str:
        return with_id(obj)


def with_id(record: Any) -> str:
    return str(record) if str(record) == record.pk else f"{record} ({record.pk})"


def _reason_field() -> forms.Field:
    field = ReasonForm().fields["reason"]
    field.help_text = _WHO_READS_IT
    return field


class CorrectionForm(RecordForm):
    """Adds or changes a record."""

    def __init__(
        self, kind: RecordType, data: Any, *, stored: Mapping[str, Any] | None, site: AdminSite
    ) -> None:
        super().__init__(kind, data, stored=stored, label_suffix="")
        for name in self.fields.keys() - kind.table.by_name.keys() - {"seen"}:
            del self.fields[name]
        for name in kind.table.by_name:
            field, column = self.fields[name], kind.model._meta.get_field(kind.attributes[name])
            if column.is_relation and not field.disabled:
                self.fields[name] = _IdField(
                    column.related_model.objects.all(),
                    widget=AutocompleteSelect(column, site),
                    label=field.label,
                    required=field.required,
                    help_text="Type part of its name or number.",
                )
            elif field.disabled:
                field.help_text = ""
        self.fields["reason"] = _reason_field()

    def save(self, actor: Any, default_reason: str = "") -> Outcome | None:
        try:
            return correct([self._edit()], reason=self.cleaned_data["reason"], actor=actor)
        except IntakeError as error:
            add_problems(self, error)
            return None

    def _edit(self) -> Edit:
        [row] = self.batch.rows[self.kind.name]
        if self.stored is None:
            return Edit(self.kind.name, None, row.values)
        before, after = self.cleaned_data["seen"], dict.fromkeys(self.stored) | dict(row.values)
        if self.kind.model is Accounts:
            before, after = _correctable(before), _correctable(after)
        return Edit(self.kind.name, before, after)


def _correctable(values: Values) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in _NOT_CORRECTED}


class RemovalForm(forms.Form):
    def __init__(self, kind: RecordType, data: Any, *, stored: Values) -> None:
        super().__init__(data, label_suffix="")
        self.kind = kind
        self.fields["reason"], self.fields["seen"] = _reason_field(), SeenField(stored)

    def save(self, actor: Any) -> Outcome | None:
        edit = Edit(self.kind.name, self.cleaned_data["seen"], None)
        try:
            return correct([edit], reason=self.cleaned_data["reason"], actor=actor)
        except IntakeError as error:
            add_problems(self, error)
            return None
