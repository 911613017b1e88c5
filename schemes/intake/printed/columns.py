"""What the heading of a table says of each column: its year, its unit, and whose it is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import Literal

from schemes.intake.printed.dates import DATE, MONTH, YEAR, dates_in
from schemes.intake.printed.phrases import Phrase
from schemes.intake.printed.units import Unit, agreed, units_in, without_units

Owner = Literal["group", "company"]
GROUP = re.compile(r"(?i)\b(?:group|consolidated)\b")
COMPANY = re.compile(r"(?i)\b(?:company|parent|charity|llp)\b")
YEAR_HEADING = re.compile(rf"(?<![\d,.])({YEAR})(?:[/-](?:20)?(\d\d))?(?![\d,])")
FILLER = re.compile(
    rf"\b(?:as|at|to|for|the|from|year|period|ended|ending|end|restated|re-?presented|unaudited|audited|total"
    rf"|funds?|group|consolidated|company|parent|charity|notes?|no|number|\d\d? ?(?:weeks?|months?)"
    rf"|(?:\d\d? ?(?:st|nd|rd|th)? )?{MONTH})\b|\(\d\)|[\W_]"
)
COUNT = re.compile(r"(?i)(?:^|\d )(?:nos?\.?|numbers?|headcount|ftes?)$")
#: Words over columns that divide one year's figures, and that a column of totals follows.
ANALYSED = re.compile(
    r"(?i)restricted|endowment|designated|exceptional|underlying|continuing|\bbefore\b|adjust|headline"
    r"|non-recurring|\btotal\b|\bcapital\b"
)
TOTAL = re.compile(r"(?i)\b(?:total|statutory|reported)\b")


@dataclass(frozen=True)
class Column:
    left: float
    right: float
    year: int | None = None
    end: date | None = None
    owner: Owner | None = None
    unit: Unit = Unit()  # noqa: RUF009
    heading: str = ""
    #: False for one fund, or one kind of item, beside its total.
    is_whole: bool = True

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


def year_of(phrase: Phrase) -> int | None:
    if len(phrase.text) > 70 or not re.search(r"\d\d", phrase.text):
        return None
    if _words(phrase.text):
        return None
    if days := dates_in(phrase.text):
        return days[-1].year
    match = YEAR_HEADING.search(phrase.text)
    return None if not match else 2000 + int(match[2]) if match[2] else int(match[1])


def _words(heading: str) -> str:
    """What a heading says besides its period, its unit and its owner."""
    return FILLER.sub("", without_units(YEAR_HEADING.sub(" ", DATE.sub(" ", heading))))


def is_unit(phrase: Phrase) -> bool:
    if len(phrase.text) > 40:
        return False
    if COUNT.search(phrase.text):
        return len(phrase.text.split()) == 1 or year_of(phrase) is not None
    return bool(units_in(phrase.text)) and (
        year_of(phrase) is not None or not FILLER.sub("", without_units(phrase.text))
    )


def read_columns(rows: Sequence[Sequence[Phrase]], earlier: Sequence[Column]) -> list[Column]:
    """`rows` is the heading without its labels. One that only changes the unit keeps the `earlier` years."""
    years = _years(rows)
    units = max(([phrase for phrase in row if is_unit(phrase)] for row in reversed(rows)), key=len)
    is_analysed = any(ANALYSED.search(phrase.text) for row in rows for phrase in row)
    places = years or units
    if is_analysed:
        # A scan often loses a lone currency sign, and then the fullest row shows the columns.
        places = max([places, units, *map(list, reversed(rows))], key=len)
    columns = [Column(place.left, place.right) for place in places]
    if not columns:
        return []
    if not years and len(earlier) == len(columns) and all(is_unit(p) for row in rows for p in row):
        columns = [
            replace(old, left=new.left, right=new.right) for old, new in zip(earlier, columns, strict=True)
        ]
    elif not years and _is_half_of_pair([phrase for row in rows for phrase in row], earlier):
        columns = list(earlier)
    unit = agreed(unit for phrase in units for unit in units_in(phrase.text))
    own_units = _share(units, columns) if len(units) == len(columns) else []
    headings = _headings(rows, columns)
    columns = [
        replace(
            column, heading=heading, unit=Unit() if own_units and COUNT.search(own_units[i].text) else unit
        )
        for i, (column, heading) in enumerate(zip(columns, headings, strict=True))
    ]
    if years:
        columns = [_dated(c, year) for c, year in zip(columns, _share_years(years, columns), strict=True)]
    columns = _with_owners(columns, rows)
    return _with_totals(columns) if is_analysed else _without_pairs(columns)


def _is_half_of_pair(heading: Sequence[Phrase], earlier: Sequence[Column]) -> bool:
    """A scan may lose one of the two marks that change the columns' unit."""
    if len(heading) != 1 or len(earlier) != 2 or heading[0].cells[0].confidence is None:
        return False
    return any(heading[0].distance(column.left, column.right) < 0 for column in earlier)


def _years(rows: Sequence[Sequence[Phrase]]) -> list[Phrase]:
    by_row = [[phrase for phrase in row if year_of(phrase)] for row in reversed(rows)]
    fullest = max(by_row, key=len)
    years = fullest.copy()
    marks = [phrase for row in rows for phrase in row if is_unit(phrase)]
    # "As restated" under one year lifts it a row above the other.
    for phrase in (phrase for row in by_row for phrase in row):
        is_new = all(phrase.distance(y.left, y.right) > 0 and year_of(y) != year_of(phrase) for y in years)
        if is_new and len(years) < len(marks) and any(phrase.distance(m.left, m.right) < 0 for m in marks):
            years.append(phrase)
    return sorted(years, key=lambda phrase: phrase.left)


def _share_years(years: Sequence[Phrase], columns: Sequence[Column]) -> list[Phrase]:
    """A year's parts run up to its total, and last year's may be a total alone."""
    totals = [index for index, column in enumerate(columns) if TOTAL.search(column.heading)]
    if len(totals) == len(years) and totals[-1] == len(columns) - 1:
        return [years[sum(total < index for total in totals)] for index in range(len(columns))]
    return _share(years, columns)


def _share(phrases: Sequence[Phrase], columns: Sequence[Column]) -> list[Phrase]:
    """The phrase that stands over each column."""
    if len(phrases) == len(columns):
        return list(phrases)
    nearest = [min(phrases, key=lambda phrase: abs(phrase.middle - column.middle)) for column in columns]
    each, over = divmod(len(columns), len(phrases))
    if over:
        return nearest
    # A heading may stand over the first, the middle or the last of its columns.
    even = [phrases[index // each] for index in range(len(columns))]
    fits = all(
        (i == 0 or phrase.middle > columns[i * each - 1].right)
        and ((i + 1) * each == len(columns) or phrase.middle < columns[(i + 1) * each].left)
        for i, phrase in enumerate(phrases)
    )
    return even if fits else nearest


def _headings(rows: Sequence[Sequence[Phrase]], columns: Sequence[Column]) -> list[str]:
    words: list[list[str]] = [[] for _ in columns]
    for row in rows:
        for index, phrase in enumerate(row):
            nearest = min(
                range(len(columns)), key=lambda i: phrase.distance(columns[i].left, columns[i].right)
            )
            words[index if len(row) == len(columns) else nearest].append(phrase.text)
    return [" ".join(texts) for texts in words]


def _dated(column: Column, phrase: Phrase) -> Column:
    year = year_of(phrase)
    days = [day for day in dates_in(phrase.text) or dates_in(column.heading) if day.year == year]
    return replace(column, year=year, end=max(days, default=None))


def _with_owners(columns: list[Column], rows: Sequence[Sequence[Phrase]]) -> list[Column]:
    for row in reversed(rows):
        # Alone on its row, "Group" must be the whole heading, and not part of a company's name.
        if any(_owner(phrase) and (len(row) > 1 or not _words(phrase.text)) for phrase in row):
            owners = [_owner(phrase) for phrase in _share(row, columns)]
            if len(row) == 1 and len(columns) > 2 and len({c.year for c in columns}) * 2 == len(columns):
                # The other half's heading is on another row, or was lost.
                half = len(columns) // 2
                first = row[0].middle < (columns[half - 1].right + columns[half].left) / 2
                if columns[0].year != columns[1].year:
                    other: Owner = "company" if owners[0] == "group" else "group"
                    owners = [owners[0] if (i < half) == first else other for i in range(len(columns))]
            # Beside the group, a column under any other name is the parent's.
            rest: Owner | None = "company" if "group" in owners and len(columns) > 2 else None
            return [replace(c, owner=owner or rest) for c, owner in zip(columns, owners, strict=True)]
    return columns


def _owner(phrase: Phrase) -> Owner | None:
    return "group" if GROUP.search(phrase.text) else "company" if COMPANY.search(phrase.text) else None


def _with_totals(columns: list[Column]) -> list[Column]:
    marked = []
    for _, same in groupby(columns, key=lambda column: (column.year, column.end, column.owner)):
        parts = list(same)
        totals = [part for part in parts if TOTAL.search(part.heading)]
        is_named = ANALYSED.search(parts[-1].heading) and len(parts) > 1
        whole = totals[0] if len(totals) == 1 else None if totals or is_named else parts[-1]
        marked += [replace(part, is_whole=part is whole) for part in parts]
    return marked


def with_totals_checked(columns: Sequence[Column], rows: Sequence[Sequence[float]]) -> list[Column]:
    """A column that is not headed as its year's total must show by its figures that it is."""
    checked = list(columns)
    for index, column in enumerate(columns):
        parts = [
            i
            for i, c in enumerate(columns)
            if not c.is_whole and (c.year, c.owner) == (column.year, column.owner)
        ]
        if column.is_whole and parts and not TOTAL.search(column.heading):
            filled = [row for row in rows if row[index]]
            adding_up = sum(abs(sum(row[i] for i in parts) - row[index]) < 1e-4 for row in filled)
            checked[index] = replace(column, is_whole=2 * adding_up > len(filled))
    return checked


def _without_pairs(columns: list[Column]) -> list[Column]:
    """An inner and an outer column under one year are one column."""
    merged: list[Column] = []
    for _, same in groupby(columns, key=lambda column: (column.year, column.owner, _words(column.heading))):
        parts = list(same)
        is_pair = len(parts) == 2 and parts[0].year is not None and len({p.end for p in parts} - {None}) < 2
        merged += [replace(parts[0], right=parts[1].right)] if is_pair else parts
    return merged
