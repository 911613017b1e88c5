"""A draft's boxes, each beside the cutting of the page that its figure came from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.forms import BoundField

from portal.type_accounts.forms import LAST, STATEMENTS, AccountsForm
from schemes.models import Draft
from scoring.facts import FIGURES


@dataclass(frozen=True, slots=True)
class Box:
    field: BoundField
    year: str
    #: Its `page` and `cutting`.
    spot: Mapping[str, Any] | None
    origin: str

    @property
    def is_empty(self) -> bool:
        return not (self.spot or self.field.value() or self.field.errors)


@dataclass(frozen=True, slots=True)
class Line:
    name: str
    boxes: tuple[Box, Box]
    #: Why this year's figure was left out.
    doubt: str

    @property
    def label(self) -> str:
        return str(self.boxes[0].field.label)


@dataclass(frozen=True, slots=True)
class Sheet:
    #: Those that are about no one figure.
    doubts: list[str]
    doubtful: list[Line]
    statements: dict[str, list[Line]]
    not_found: list[Line]
    #: No amount was read, so nothing shows what units the accounts are in.
    asks_units: bool


def sheet_of(draft: Draft, form: AccountsForm) -> Sheet:
    years = (("", "This year", draft.values), (LAST, "Last year", draft.values.get("comparatives") or {}))
    left_out = draft.values.get("left_out", {})
    doubts = [each for each in draft.doubts if each not in left_out.values()]
    has_amounts = any(draft.values.get(name) for name in FIGURES if name != "employees")
    sheet = Sheet(doubts, [], {}, [], asks_units=bool(draft.doubts) and not has_amounts)
    for heading, names in STATEMENTS.items():
        for name in names:
            this, last = (
                Box(
                    form[prefix + name],
                    year,
                    read.get("spots", {}).get(name),
                    read.get("origins", {}).get(name, ""),
                )
                for prefix, year, read in years
            )
            line = Line(name, (this, last), left_out.get(name, ""))
            if line.doubt:
                sheet.doubtful.append(line)
            elif this.is_empty and last.is_empty:
                sheet.not_found.append(line)
            else:
                sheet.statements.setdefault(heading, []).append(line)
    return sheet
