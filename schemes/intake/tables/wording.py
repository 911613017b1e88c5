"""How messages and the audit trail write a column and its value."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from scoring.facts import FIGURES, Provider
from scoring.wording import number

#: Where a column's name does not read well as it stands.
_LABELS = {
    **FIGURES,
    "sic_code": "SIC code",
    "uk_property": "UK property",
    "charge_id": "Charge code",
    "charges_known": "Register of charges checked",
    "scorecard": "Pinned scorecard",
    "scorecard_reason": "Why the scorecard is pinned",
    "filed_on_assumed": "Filing date assumed",
    "original_created_on": "Replaced charge created on",
    "disregard": "Disregarded as",
    "kind": "Kind of rating",
    "value": "Score",
    "deficit_contributions": "Deficit-reduction contributions",
}


def label(column: str) -> str:
    return _LABELS.get(column) or column.replace("_", " ").capitalize()


def shown(value: object) -> str:
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return number(float(f"{value:.15g}")) if isinstance(value, int | float) else str(value)


def shown_in(record: Mapping[str, Any], column: str) -> str:
    """An outside score is written as its provider would. No digit is dropped, as a change may lie in it."""
    value = record.get(column)
    if column != "value" or value is None:
        return shown(value)
    if record.get("provider") == Provider.PPF:
        return f"{Decimal(f'{value:.15g}').scaleb(2):f}%"
    return f"{value:g}"
