from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib.admin import AdminSite
from django.contrib.admin.widgets import AutocompleteSelect

from portal.corrections.forms import ReasonForm, RecordForm, RemovalForm
from portal.corrections.owner_search import with_id
from schemes.models import Accounts
from schemes.selectors.record_types import RecordType, Values
from schemes.store import Edit

_WHO_READS_IT = "This is kept for good, and people who may see the company or scheme can read it."
#: A corrected set keeps these. The form would turn an assumed filing date into a stated one.
_NOT_CORRECTED = ("source", "filed_on", "filed_on_assumed")


class _IdField(forms.ModelChoiceField[Any]):
    """Gives the chosen record's id, as a table's row would."""

    def to_python(self, value: Any) -> Any:
        record = super().to_python(value)
        return record and record.pk

    def label_from_instance(self, obj: Any) -> str:
        return with_id(obj)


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
        if "name" not in kind.table.by_name:  # A company is picked here, and never typed.
            self.fields.pop("name", None)
        for name in kind.table.by_name:
            field, column = self.fields[name], kind.model._meta.get_field(kind.attributes[name])
            if column.is_relation and not field.disabled and not (self.search and name == self.search.name):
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

    def changing(self, before: Values, after: Values) -> Edit:
        if self.kind.model is Accounts:
            before, after = _correctable(before), _correctable(after)
        return super().changing(before, after)


def _correctable(values: Values) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in _NOT_CORRECTED}


class AdminRemovalForm(RemovalForm):
    def __init__(self, kind: RecordType, data: Any, *, stored: Values) -> None:
        super().__init__(kind, data, stored=stored, label_suffix="")
        self.fields["reason"] = _reason_field()
