"""How a table's rows correspond to a model's records."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import models
from django.utils import timezone

from schemes.intake.tables import TABLES
from schemes.models import (
    Accounts,
    AssetBacked,
    Certification,
    Charge,
    Employer,
    Entity,
    Funding,
    Guarantee,
    HeadCount,
    MemberCount,
    OutsideScore,
    Ownership,
    Rating,
    Scheme,
    StandardChange,
    Valuation,
)

Values = Mapping[str, Any]


class RecordType:
    def __init__(self, table: str, model: type[Any], *extra_columns: str) -> None:
        self.table = TABLES[table]
        self.name = table
        self.model = model
        fields = {field.name: field for field in model._meta.concrete_fields}
        fields.setdefault("reference", fields.get("entity"))
        self._fields = {name: fields[name] for name in (*self.table.by_name, *extra_columns)}
        #: Each column's attribute on the model.
        self.attributes: Mapping[str, str] = {name: field.attname for name, field in self._fields.items()}
        # Django keeps blank text as "", where a row has None.
        self._blank_text = {
            name
            for name, field in self._fields.items()
            if isinstance(field, models.CharField | models.TextField) and name not in self.table.key
        }
        self._defaults = self.values(model())

    def key(self, values: Values) -> tuple[Any, ...]:
        if values.get("filed_on_assumed"):
            values = {**values, "filed_on": None}  # A date that nobody gave identifies nothing.
        return tuple(values[name] for name in self.table.key)

    def text_key(self, values: Values) -> tuple[str, ...]:
        """The same for a row and for its JSON."""
        return tuple(map(str, self.key(values)))

    def find(self, values: Values) -> Any:
        """The live record with the key of these values, or None."""
        key = self.text_key(values)
        return next((each for each in self.near([values]) if self.text_key(self.values(each)) == key), None)

    def values(self, record: models.Model) -> dict[str, Any]:
        return self._with_blanks({name: getattr(record, each) for name, each in self.attributes.items()})

    def completed(self, values: Values) -> dict[str, Any]:
        """The values of the record that `build` would make, for a fraction of the cost."""
        return self._with_blanks({name: values.get(name, each) for name, each in self._defaults.items()})

    def _with_blanks(self, values: dict[str, Any]) -> dict[str, Any]:
        return values | {name: None for name in self._blank_text if not values[name]}

    def assign(self, record: models.Model, values: Values) -> None:
        for name, attribute in self.attributes.items():
            if name in values:
                value = values[name]
                setattr(record, attribute, "" if value is None and name in self._blank_text else value)

    def build(self, values: Values) -> Any:
        record = self.model()
        self.assign(record, values)
        return record

    def live(self) -> models.QuerySet[Any]:
        records: models.QuerySet[Any] = self.model.objects.all()
        return records.filter(superseded_at=None) if self.model is Accounts else records

    def withdraw(self, record: models.Model) -> None:
        if self.model is Accounts:
            Accounts.objects.filter(pk=record.pk).update(superseded_at=timezone.now())
        else:
            self.model.objects.filter(pk=record.pk).delete()

    def near(self, rows: list[Values]) -> models.QuerySet[Any]:
        """The stored records that these rows could be about."""
        column = "reference" if "reference" in self.attributes else "scheme"
        return self.live().filter(**{f"{self.attributes[column]}__in": {values[column] for values in rows}})


#: In the order that they are stored.
RECORD_TYPES: Mapping[str, RecordType] = {
    each.name: each
    for each in (
        RecordType("entities", Entity),
        RecordType("schemes", Scheme),
        RecordType("ownership", Ownership),
        RecordType("accounts", Accounts, "filed_on_assumed", "reference_rate"),
        RecordType("charges", Charge),
        RecordType("ratings", Rating),
        RecordType("head_counts", HeadCount),
        RecordType("standard_changes", StandardChange),
        RecordType("outside_scores", OutsideScore),
        RecordType("employers", Employer),
        RecordType("guarantees", Guarantee),
        RecordType("funding", Funding),
        RecordType("member_counts", MemberCount),
        RecordType("certifications", Certification),
        RecordType("asset_backed", AssetBacked),
        RecordType("valuations", Valuation),
    )
}


def is_same(one: object, other: object) -> bool:
    """Whether two values agree, where either may have been through JSON."""
    return _plain(one) == _plain(other)


def _plain(value: object) -> object:
    return value.isoformat() if isinstance(value, date) else None if value == "" else value


def type_of(record: models.Model) -> RecordType:
    return next(each for each in RECORD_TYPES.values() if isinstance(record, each.model))
