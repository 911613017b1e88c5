"""Accounts with a row for each company and headings such as "Turnover 2023" and "Turnover 2022"."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from schemes.intake.batch import Place, refusal
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.cells import is_unknown
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.headings import Heading, is_known, match, read_heading
from schemes.intake.tables.layouts import (
    GIVEN_ONCE,
    Field,
    Findings,
    Layout,
    Unread,
    find_fields,
    report_unknown,
    unread_of,
)
from schemes.intake.tables.losses import figure_hinted
from schemes.intake.tables.periods import Period, period_end, split_period
from schemes.intake.tables.sheets import quoted
from schemes.intake.tables.units import Units

Records = Iterable[tuple[Place, Sequence[object]]]

_ACCOUNTS = TABLES["accounts"]
_FIGURES = (Kind.MONEY, Kind.NUMBER)
_OF_ONE_PERIOD = ("period_start", "filed_on")
_LEFT_OUT = Heading("", "", Units())


def without_period(cell: object, today: date) -> tuple[Heading, Period] | None:
    """A column of the accounts, or what may be a loss, if the heading is its name with a period."""
    if not isinstance(cell, str) or is_known(cell) or not (split := split_period(cell, today)):
        return None
    rest, period = split
    # "Year end 2023" is all period, and heads the dates of that year.
    heading = read_heading(rest or ("" if period.end or "end" not in cell.lower() else "year end"))
    return (
        (replace(heading, text=cell), period) if match(_ACCOUNTS, [heading]) or figure_hinted(rest) else None
    )


def periods_of(
    header: Sequence[object], above: Sequence[Sequence[object]], today: date
) -> tuple[list[Heading], dict[int, Period]]:
    """The headings without their periods, and those periods by position. Empty unless a figure has one."""
    plain = [read_heading(cell) for cell in header]
    split = {index: found for index, cell in enumerate(header) if (found := without_period(cell, today))}
    headings = [split[index][0] if index in split else each for index, each in enumerate(plain)]
    periods = {index: period for index, (_, period) in split.items()}
    if not periods and above:
        periods = _banded(above[-1], len(header), today)
        # A column after the last year's is not that year's alone.
        columns = match(_ACCOUNTS, headings)
        counts = Counter(columns.values())
        once = {index for index, each in columns.items() if counts[each] == 1 and each.name in GIVEN_ONCE}
        periods = {index: period for index, period in periods.items() if index not in once}
    matched = match(_ACCOUNTS, [headings[index] for index in periods])
    return (headings, periods) if any(each.kind in _FIGURES for each in matched.values()) else (plain, {})


def _banded(cells: Sequence[object], width: int, today: date) -> dict[int, Period]:
    """Years in the row above the headings, each over the first of its columns."""
    filled = {index: split_period(cell, today) for index, cell in enumerate(cells) if str(cell).strip()}
    starts = {index: split[1] for index, split in filled.items() if split and not split[0]}
    if len(set(starts.values())) < 2 or len(starts) < len(filled):
        return {}
    return {index: starts[max(at for at in starts if at <= index)] for index in range(min(starts), width)}


@dataclass(frozen=True)
class ByYear:
    headings: Sequence[Heading]
    places: Sequence[Place]
    #: The period of each heading that names one, by the heading's position.
    periods: dict[int, Period]
    #: The year end that a title gives for every row, or blank.
    year_end: str
    today: date

    def layouts(
        self, records: Callable[[Findings], Records], general: Units, findings: Findings
    ) -> list[Layout]:
        """One for each period. Each reads the rows again, so only the first reports on them."""
        found: list[Layout] = []
        for period in dict.fromkeys(self.periods.values()):
            noted = Findings() if found else findings
            fields = self._fields(period, general, findings)
            unread = self._unread(period, fields)
            found.append(
                Layout(_ACCOUNTS, fields, self._dated(period, fields, unread, records(noted)), unread)
            )
        others = [
            _LEFT_OUT if index in self.periods and match(_ACCOUNTS, [each]) else each
            for index, each in enumerate(self.headings)
        ]
        report_unknown(_ACCOUNTS, others, self.places, findings)
        return found

    def _fields(self, period: Period, general: Units, findings: Findings) -> list[Field]:
        shown = [
            heading if self.periods.get(index, period) == period else _LEFT_OUT
            for index, heading in enumerate(self.headings)
        ]
        matched = match(_ACCOUNTS, shown)
        first = self.places[min(index for index, each in self.periods.items() if each == period)]
        for index, column in matched.items():
            is_of_one_period = column.kind in _FIGURES or column.name in _OF_ONE_PERIOD
            if is_of_one_period and index not in self.periods and len(set(self.periods.values())) > 1:
                message = (
                    f"{quoted(shown[index].text)} does not say which year it is for, as other headings do."
                )
                raise refusal(self.places[index], message)
        # Unknown headings are reported once, not once for each period.
        shown = [heading if index in matched else _LEFT_OUT for index, heading in enumerate(shown)]
        if all(column.name != "period_end" for column in matched.values()):
            if not (period.end or self.year_end):
                message = (
                    "This heading gives a year, but not the day on which it ends. Add a Year end column."
                )
                raise refusal(first, message)
            shown.append(read_heading("period_end"))
        return find_fields(_ACCOUNTS, shown, [*self.places, first], general, findings)

    def _unread(self, period: Period, fields: list[Field]) -> list[Unread]:
        """The headings left out that name this period. Those that name none go with the latest."""
        latest = max(self.periods.values(), key=lambda each: each.year)
        unread = unread_of(self.headings, self.places, fields)
        return [each for each in unread if self.periods.get(each.index, latest) == period]

    def _dated(self, period: Period, fields: list[Field], unread: list[Unread], records: Records) -> Records:
        ends = next(field.index for field in fields if field.column.name == "period_end")
        figures = [field.index for field in fields if field.column.kind in _FIGURES]
        figures += [each.index for each in unread if each.index in self.periods and figure_hinted(each.text)]
        for place, row in records:
            cells = [*row[: len(self.headings)], self.year_end]
            if all(is_unknown(cells[index]) for index in figures):
                continue  # An empty set of accounts would hide the year before it.
            if ends not in self.periods:
                latest = max(
                    each.year for index, each in self.periods.items() if not is_unknown(cells[index])
                )
                cells[ends] = period_end(period, cells[ends], latest, self.today)
            yield place, cells
