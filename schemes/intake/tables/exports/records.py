"""Reads one row of an export as a set of accounts for each of its years."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from schemes.intake.batch import IntakeError, Place, Problem, refusal
from schemes.intake.tables.cells import is_blank, is_unknown, read_cell
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.exports.companies import identity
from schemes.intake.tables.exports.figures import LineError, our_figures
from schemes.intake.tables.exports.headings import LATEST
from schemes.intake.tables.exports.years import ADD_DATES, counted_end, start_of
from schemes.intake.tables.figure_columns import OUTGOINGS
from schemes.intake.tables.layouts import Field, Findings, report_given_once
from schemes.intake.tables.numbers import DecimalCommaError, NumberStyle
from schemes.intake.tables.sheets import CellError, quoted
from schemes.intake.tables.units import plain

#: "Not significant", and a dash, which in an export marks a gap and not nil.
_GAPS = ("n.s.", "n.s", "ns", "-")
_DATING = ("period_end", "latest_year")


@dataclass(frozen=True, slots=True)
class ExportField(Field):
    rank: int
    #: None where it holds for every year.
    year: int | None


#: Each line that is known, with the heading that gave it.
_Stated = dict[str, tuple[Any, ExportField]]


def is_gap(cell: object) -> bool:
    return is_unknown(cell) or (isinstance(cell, str) and plain(cell) in _GAPS)


@dataclass(frozen=True)
class ExportRows:
    fields: Sequence[ExportField]
    findings: Findings
    today: date
    separator: str
    decimal_comma: bool

    def sets(self, place: Place, cells: Sequence[object]) -> Iterator[dict[str, Any]]:
        """Values under our columns' names, latest year first. Raises IntakeError."""
        filled = [
            each
            for each in self.fields
            if not is_gap(cells[each.index]) and not is_blank(each.column, cells[each.index])
        ]
        if not any(each.column.kind is Kind.MONEY for each in filled):
            self.findings.warnings.add(place, "A row with no amounts of money was left out.")
            return
        stated = self._by_year(filled, place, cells)
        general = stated.pop(None, {})
        try:
            company = identity(_values(general))
        except CellError as error:
            raise refusal(place, str(error)) from None
        periods = self._by_end({year: each for year, each in stated.items() if year is not None}, place)
        ends = [each["period_end"][0] for each in stated.values() if "period_end" in each]
        # A set with no money in it would hide the year before.
        periods = {end: each for end, each in periods.items() if _has(each, Kind.MONEY)}
        if len(periods) > 1 and "consolidation" in general:
            field = general["consolidation"][1]
            report_given_once("consolidated", field.place_in(place), self.findings)
        for end in sorted(periods, reverse=True):
            values = self._figures(general | periods[end], place)
            start = start_of(end, values.get("months"), ends if end in ends else ())
            yield {"period_start": start} | values | company | {"period_end": end}

    def _by_year(
        self, fields: Sequence[ExportField], place: Place, cells: Sequence[object]
    ) -> dict[int | None, _Stated]:
        stated: defaultdict[int | None, _Stated] = defaultdict(dict, {LATEST: {}})
        problems = []
        for field in fields:
            style = NumberStyle(self.decimal_comma, self.separator == ";", field.units.exponent or 0)
            try:
                value, mark = read_cell(field.column, cells[field.index], style, self.today)
                self._check(field, value, mark)
                _put(stated[field.year], value, field)
            except CellError as error:
                may_switch = self.separator not in ("", ",") and not self.decimal_comma
                if isinstance(error, DecimalCommaError) and may_switch:
                    raise
                problems.append(Problem(field.place_in(place), str(error)))
        if problems:
            raise IntakeError(problems)
        return stated

    def _check(self, field: ExportField, value: Any, mark: str) -> None:
        currency, name = field.units.currency, field.column.name
        if mark not in ("", currency) and not (mark == "$" and currency.endswith("D")):
            raise CellError(f"The amount is marked as {mark}, but its heading says {currency}.")
        if name in OUTGOINGS and value:
            signs = self.findings.loss_signs
            if signs.setdefault((field.heading_place.row, name), value < 0) != (value < 0):
                raise CellError(
                    "This line has both positive and negative amounts, so we cannot tell which are owed or "
                    "paid. Check them against the accounts, and give them all one sign."
                )

    def _by_end(self, stated: Mapping[int, _Stated], place: Place) -> dict[date, _Stated]:
        """Two headings can mean one year, as "Last avail. yr" and "2024" may."""
        years = {year: _values(each) for year, each in stated.items()}
        with_figures = [year for year, each in stated.items() if _has(each, Kind.MONEY, Kind.NUMBER)]
        periods: defaultdict[date, _Stated] = defaultdict(dict)
        for year in with_figures:
            lines = [(value, field) for name, (value, field) in stated[year].items() if name not in _DATING]
            at = lines[0][1].place_in(place)
            try:
                end = years[year].get("period_end") or counted_end(year, years, with_figures)
                for value, field in lines:
                    at = field.place_in(place)
                    _put(periods[end], value, field)
            except CellError as error:
                raise refusal(at, str(error)) from None
            if all(each.get("period_end") != end for each in years.values()):
                message = "Years with no date were taken to end on the same day of the year as the others."
                self.findings.warnings.add(place, f"{message} If a year end has moved: {ADD_DATES}")
        return periods

    def _figures(self, stated: _Stated, place: Place) -> dict[str, Any]:
        def at(line: str) -> Place:
            return stated[line][1].place_in(place) if line in stated else place

        try:
            return our_figures(_values(stated), lambda line, text: self.findings.warnings.add(at(line), text))
        except LineError as error:
            raise refusal(at(error.line), str(error)) from None


def _put(stated: _Stated, value: object, field: ExportField) -> None:
    held, first = stated.setdefault(field.column.name, (value, field))
    if field.rank < first.rank:
        stated[field.column.name] = (value, field)
    elif field.rank == first.rank and value != held:
        raise CellError(f"This differs from {quoted(first.text)}, for the same year. Keep one of them.")


def _values(stated: _Stated) -> dict[str, Any]:
    return {name: value for name, (value, _) in stated.items()}


def _has(stated: _Stated, *kinds: Kind) -> bool:
    return any(field.column.kind in kinds for _, field in stated.values())
