"""Reads each record of a table into a checked row."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from schemes import progress
from schemes.intake import limits
from schemes.intake.batch import IntakeError, Place, Problem, Row, Rows, refusal
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.cells import is_blank, read_cell
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.layouts import Field, Findings, Layout
from schemes.intake.tables.left_out import LeftOut
from schemes.intake.tables.numbers import DecimalCommaError, NumberStyle
from schemes.intake.tables.outside_scores import doubt
from schemes.intake.tables.rows import complete_row
from schemes.intake.tables.sheets import CellError, quoted

#: How many different cells of a column have their values remembered. Dates and codes repeat a great deal.
_REMEMBERED = 20_000


class RecordReader:
    def __init__(
        self, layout: Layout, findings: Findings, today: date, *, separator: str, decimal_comma: bool
    ) -> None:
        self.layout = layout
        self.findings = findings
        self.today = today
        self.may_switch_to_comma = separator not in ("", ",") and not decimal_comma
        self.fields = {field.column.name: field for field in layout.fields}
        self.losses = [field for field in layout.fields if field.is_loss]
        self.entity_names = [
            column.name for column in layout.table.entity_columns if column.name in self.fields
        ]
        self.heading_currencies = {field.units.currency: field for field in layout.fields}
        self.plans: list[tuple[Field, bool, NumberStyle, dict[str, object]]] = [
            (
                field,
                field.column.kind in (Kind.MONEY, Kind.NUMBER) and not field.units.exponent,
                NumberStyle(decimal_comma, separator == ";", field.units.exponent or 0),
                {},
            )
            for field in layout.fields
        ]

    def read(self) -> dict[str, Rows]:
        """The rows under their tables' names. Raises DecimalCommaError where the sheet must be read again."""
        rows: defaultdict[str, Rows] = defaultdict(Rows)
        table = self.layout.table
        described = set()
        left_out = LeftOut(self.layout)
        for place, cells in self.layout.records:
            progress.advance()
            try:
                values = self._values(place, cells)
                for field in self.losses:
                    values[field.column.name] = self._as_loss(field, values[field.column.name], place)
                left_out.look_at(place, cells, values)
                stated = {
                    name: value for name in self.entity_names if (value := values.pop(name)) is not None
                }
                rows[table.name].append(complete_row(table, values, place, self.today))
                if table.name == "outside_scores" and (message := doubt(values)):
                    self.findings.warnings.add(place, message)
                # Entity columns beside accounts are often filled in on only one of the entity's rows.
                stated = {name: value for name, value in stated.items() if self._is_filled(name, cells)}
                if stated and (identity := (values["reference"], *stated.items())) not in described:
                    described.add(identity)
                    rows["entities"] += self._entity_rows(values["reference"], stated, place)
            except IntakeError as error:
                self.findings.problems += (self._at_its_heading(problem, place) for problem in error.problems)
            if len(self.findings.problems) >= limits.MOST_PROBLEMS:
                break
        self.findings.problems += left_out.problems()
        return rows

    def _as_loss(self, field: Field, amount: float | None, place: Place) -> float | None:
        """People write a loss under "Loss" with or without its sign. With both, some must be profits."""
        if not amount:
            return amount
        key, at = (field.heading_place.row, field.column.name), field.place_in(place)
        if self.findings.loss_signs.setdefault(key, amount < 0) != (amount < 0):
            message = (
                f"{quoted(field.text)} has both positive and negative amounts, so we cannot tell which are "
                f"the losses. Head it {field.column.name}, and give each loss as a negative number."
            )
            raise refusal(at, message)
        if amount > 0:
            message = (
                f"The amounts under {quoted(field.text)} were read as losses, and so as negative. "
                f"If any is not a loss, head it {field.column.name} and give only the losses a minus sign."
            )
            self.findings.warnings.add(at, message)
        return -abs(amount)

    def _values(self, place: Place, cells: Sequence[object]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        problems = []
        currencies = dict(self.heading_currencies)
        for field, is_plain_number, style, remembered in self.plans:
            cell, name = cells[field.index], field.column.name
            if isinstance(cell, str):
                if is_plain_number and cell.isdecimal() and len(cell) < 18:
                    values[name] = float(cell)
                    continue
                if cell in remembered:
                    values[name] = remembered[cell]
                    continue
            try:
                values[name], currency = read_cell(field.column, cell, style, self.today)
            except CellError as error:
                if isinstance(error, DecimalCommaError) and self.may_switch_to_comma:
                    raise
                problems.append(Problem(field.place_in(place), str(error)))
                continue
            if currency:
                currencies.setdefault(currency, field)
            elif isinstance(cell, str):
                if len(remembered) >= _REMEMBERED:
                    remembered.clear()  # A company's rows come together, so the latest are the ones to keep.
                remembered[cell] = values[name]
        if problems := problems or self._currency_problems(
            currencies, values.get("currency") or "GBP", place
        ):
            raise IntakeError(problems)
        return values

    def _currency_problems(self, marks: dict[str, Field], currency: str, place: Place) -> list[Problem]:
        for mark, field in marks.items():
            if mark not in ("", currency) and not (mark == "$" and currency.endswith("D")):
                advice = "Convert it to pounds."
                if self.layout.table.name == "accounts":
                    advice = (
                        "Say which currency the accounts are in with the currency and exchange_rate columns."
                    )
                message = f"The amount is marked as {mark}, but the row is in {currency}. {advice}"
                return [Problem(field.place_in(place), message)]
        return []

    def _is_filled(self, name: str, cells: Sequence[object]) -> bool:
        field = self.fields[name]
        return not is_blank(field.column, cells[field.index])

    def _entity_rows(self, reference: str, stated: dict[str, Any], place: Place) -> list[Row]:
        """A name beside accounts is only a fallback, because it may be the name at the time."""
        rows = []
        if name := stated.pop("name", None):
            rows.append(Row(place, {"reference": reference, "name": name}, is_fallback=True))
        if stated:
            rows.append(
                complete_row(TABLES["entities"], {"reference": reference, **stated}, place, self.today)
            )
        return rows

    def _at_its_heading(self, problem: Problem, record: Place) -> Problem:
        """Checks on a whole row name our column; the user knows it by their own heading."""
        field = self.fields.get(problem.place.column)
        return Problem(field.place_in(record), problem.message) if field else problem
