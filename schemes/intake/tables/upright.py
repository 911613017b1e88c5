"""The usual layout: headings across the top and a record in each row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import dropwhile, pairwise

from schemes.intake import limits
from schemes.intake.batch import Place, Problem, refusal
from schemes.intake.tables.by_year import ByYear, Records, periods_of
from schemes.intake.tables.headings import Heading, identify, is_known, read_heading
from schemes.intake.tables.layouts import Findings, Layout, find_fields, title_units, unread_of
from schemes.intake.tables.periods import sole_year_end
from schemes.intake.tables.sheets import Line, Sheet, column_letter, quoted
from schemes.intake.tables.units import Units, read_units

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?", re.IGNORECASE)
_NOTE = re.compile(r"^[#*£(]|[ :]")
_UNITS_HEADINGS = ("unit", "units", "scale", "figuresin", "amountsin")
_RULE = "-=_`"
_DIGIT = re.compile(r"[0-9]")
_SECOND_TABLE = "A second table seems to begin here. Give each table a sheet or a file of its own."


@dataclass(frozen=True, slots=True)
class _UnitsColumn:
    """A column that says what each row's money is in, such as £'000."""

    index: int
    first: str

    def checking(self, records: Records) -> Records:
        for place, cells in records:
            if read_units(str(cells[self.index])) != read_units(self.first):
                message = (
                    f"The units differ from the first given, {quoted(self.first)}. Use the same in every row."
                )
                raise refusal(replace(place, column=column_letter(self.index)), message)
            yield place, cells


def _units_column(headings: Sequence[Heading], lines: Sequence[Line]) -> _UnitsColumn | None:
    for index, heading in enumerate(headings):
        if heading.words in _UNITS_HEADINGS:
            stated = (str(cells[index]) for _, cells in lines if index < len(cells))
            if first := next(filter(read_units, stated), None):
                return _UnitsColumn(index, first)
    return None


def could_be_passed_over(identifier: str) -> bool:
    """Whether a row that begins with this id could be taken for a heading, a total, a note or a rule."""
    word = identifier.strip(_RULE)
    return bool(
        not word or _TOTAL.fullmatch(word) or _NOTE.search(word) or is_known(word) or read_units(word)
    )


def upright_layouts(
    sheet: Sheet, head: Sequence[Line], position: int, findings: Findings, today: date
) -> list[Layout]:
    """Reads the sheet whose first lines are `head`, with its headings in the line at `position`."""
    number, header = head[position]
    above = [cells for _, cells in head[:position]]
    headings, periods = periods_of(header, above, today)
    last = number
    if above and sum(map(bool, units := _units_row(above[-1]))) > 1:
        headings = _with_units(headings, units)
        above.pop()
    if position + 1 < len(head) and any(units := _units_row(head[position + 1][1])):
        headings = _with_units(headings, units)
        last = head[position + 1][0]
    titles = [sheet.place.sheet, *(cell for cells in above for cell in cells)]
    if column := _units_column(headings, [line for line in head if line[0] > last]):
        headings[column.index] = read_heading("")
        titles.append(column.first)
    general = title_units(titles, sheet.place)
    places = [replace(sheet.place, row=number, column=heading.text[:60]) for heading in headings]

    def records(noted: Findings) -> Records:
        lines = dropwhile(lambda line: line[0] <= last, sheet.lines())
        rows = records_under(sheet, lines, header, general, noted)
        return column.checking(rows) if column else rows

    if periods:
        by_year = ByYear(headings, places, periods, sole_year_end(titles), today)
        layouts = by_year.layouts(records, general, findings)
    else:
        table = identify(headings, replace(sheet.place, row=number))
        fields = find_fields(table, headings, places, general, findings)
        layouts = [Layout(table, fields, records(findings), unread_of(headings, places, fields))]
    for at, cells in head[: len(above)]:
        findings.remark(replace(sheet.place, row=at), cells)
    for at, cells in head[:position]:
        if at < head[position - 1][0] and _is_header(cells):
            raise refusal(replace(sheet.place, row=number), _SECOND_TABLE)
        if len(_filled(cells)) > max(len(layouts[0].fields) / 2, 2) and not periods:
            findings.warnings.add(replace(sheet.place, row=at), "A row above the headings was left out.")
    return layouts


def _filled(cells: Sequence[object]) -> list[str]:
    return [text for cell in cells if (text := str(cell).strip())]


def _is_header(cells: Sequence[object]) -> bool:
    filled = (cell for cell in cells if cell != "")
    # Most rows begin with a number or an id, and this spares them the slower test.
    first = str(next(filled))
    if _DIGIT.search(first) or not is_known(first):
        return False
    return any(map(is_known, filled))


def _units_row(cells: Sequence[object]) -> list[Units | None]:
    """The units in each cell, if the row holds nothing else but the likes of "No."."""
    units = [read_units(str(cell)) for cell in cells]
    others = _filled([cell for cell, found in zip(cells, units, strict=True) if not found])
    is_units = all(re.fullmatch(r"no\.?|number|#|-|units?|date|%", text.lower()) for text in others)
    return units if is_units else []


def _with_units(headings: list[Heading], units: list[Units | None]) -> list[Heading]:
    given = dict(enumerate(units))
    return [
        replace(heading, units=given.get(index) or heading.units) for index, heading in enumerate(headings)
    ]


def records_under(
    sheet: Sheet, lines: Iterator[Line], header: Sequence[object], general: Units, findings: Findings
) -> Iterator[tuple[Place, Sequence[object]]]:
    width = len(header)
    unheaded = [index for index, cell in enumerate(header) if not str(cell).strip()]
    is_list = width - len(unheaded) == 1
    usual_width = 0
    for count, (number, cells) in enumerate(lines, 1):
        place = Place(sheet.place.file, sheet.place.sheet, number)
        if count > limits.MOST_ROWS:
            raise refusal(place, f"A table can have at most {limits.MOST_ROWS:,} rows. Split the file.")
        if cells == header or (not is_list and _is_aside(cells, place, general, findings)):
            continue
        if _is_header(cells):
            raise refusal(place, _SECOND_TABLE)
        usual_width = usual_width or len(cells)
        if sheet.separator and _is_shifted(cells, width, usual_width):
            message = (
                "The row has more cells than there are headings. "
                f"Put quotation marks around any value that contains {sheet.separator!r}."
            )
            findings.problems.append(Problem(place, message))
            continue
        if sheet.separator and len(cells) < width and _filled(header[len(cells) :]):
            findings.warnings.add(place, "A row stops before the last heading. The rest was read as blank.")
        for index in (*unheaded, *range(width, len(cells))):
            if index < len(cells) and str(cells[index]).strip():
                message = f"Column {column_letter(index)} has no heading, so its value was left out."
                findings.warnings.add(place, message)
        yield place, [*cells, *[""] * (width - len(cells))]


def _is_aside(cells: Sequence[object], place: Place, general: Units, findings: Findings) -> bool:
    """Whether the row is a ruled line, a total or a note."""
    first = next((text for cell in cells if (text := str(cell).strip().strip(_RULE))), "")
    if not first:
        return True
    if str(cells[0]).startswith('="'):  # An id, written as ="TOTAL" to show that it is one.
        return False
    if _TOTAL.fullmatch(first):
        findings.warnings.add(place, "A row of totals was left out.")
        return True
    if not _NOTE.search(first) or len(_filled(cells)) > 1:
        return False
    if title_units([first], place).exponent not in (None, general.exponent):
        raise refusal(place, f"{quoted(first)} gives units. Move it above the headings, or into them.")
    findings.remark(place, [first])
    findings.warnings.add(place, "A row that holds only a note was left out.")
    return True


def _is_shifted(cells: Sequence[object], width: int, usual_width: int) -> bool:
    """Whether an unquoted separator has pushed cells to the right, even if only a blank fell off the end."""
    if len(cells) <= width:
        return False
    has_split_number = any(
        re.fullmatch(r"[-(£]*[0-9]{1,3},[0-9]{3}(\.[0-9]+)?\)?", f"{left},{right}")
        for left, right in pairwise(cells)
    )
    return bool(_filled(cells[width:])) or len(cells) != usual_width or has_split_number
