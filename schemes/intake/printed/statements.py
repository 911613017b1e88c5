"""Finds the balance sheet and the income statement among a document's tables, and whose they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from schemes.intake.printed import sheet_labels
from schemes.intake.printed.columns import Column, Owner
from schemes.intake.printed.dates import dates_in
from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.sums import Entry, entries_of
from schemes.intake.printed.tables import Table
from schemes.intake.printed.units import Unit, agreed, unit_in_words

SHEET = pattern("balance sheets? | statements? of financial position")
INCOME = pattern(
    """profit and loss (?:account|statement)? | income statements?
    | income and expenditure (?:account|statement)
    | statements? of (?:total)? (?:comprehensive (?:income|loss)|profit or loss|income|operations)"""
)
ACTIVITIES = pattern("statements? of financial activit")
NO_TITLE = pattern(
    """summar | extract | proforma | review | notes? to | off balance | reconcil | detailed
    | comparative | recognised | charged | included
    | (?:in|on|to|at|per|from) the (?:group|consolidated|company)?
    (?:balance|profit|income|statement)"""
)
GROUPS = pattern(
    "consolidated | group (?:and (?:parent)? (?:company|charity))? (?:balance|statement|profit|income)"
)
COMPANYS = pattern("(?:company|parent|charity|llp|entity) (?:only)? (?:balance|statement|profit|income)")
ALONE = {"group": "group", "thegroup": "group", "consolidated": "group"}
ALONE |= dict.fromkeys(("company", "thecompany", "parentcompany", "charity", "thecharity"), "company")
MOST_CANDIDATES = 24
LONGEST_TITLE = 130


@dataclass(frozen=True)
class Statement:
    """One owner's columns of a statement, which may run over two pages."""

    tables: Sequence[Table]
    title: str
    owner: Owner | None
    #: Indexes into the first table's columns, latest first.
    columns: Sequence[int]

    @property
    def page(self) -> int:
        return self.tables[0].page

    @property
    def heading(self) -> str:
        """The title, and the words between it and the figures."""
        above = list(self.tables[0].above)
        start = above.index(self.title) if self.title in above else 0
        return " ".join([*above[start:][:5], *reversed(above[max(start - 2, 0) : start])])

    @property
    def unit(self) -> Unit:
        table = self.tables[0]
        stated = agreed(table.columns[index].unit for index in self.columns)
        in_words = agreed(unit_in_words(text) for text in table.above[-5:] if len(text) < LONGEST_TITLE)
        amounts = [value for line in table.lines for value in line.values if value]
        is_rounded = any("nearest" in text.lower() for text in table.above[-5:])
        # Amounts that are rounded to the nearest thousand may still be written in full.
        if (
            is_rounded
            and in_words.scale
            and sum(not each % in_words.scale for each in amounts) > 0.9 * len(amounts)
        ):
            in_words = Unit(in_words.currency, None)
        # A bare currency sign over the column leaves room for "in thousands" over the statement.
        if stated.scale == 1 and in_words.scale:
            stated = Unit(stated.currency, None)
        if stated != Unit() or in_words != Unit():
            return agreed([stated, in_words])
        printed = [amount.text for line in table.lines for amount in line.amounts if amount]
        return Unit("GBP", 1) if any(re.match(r"\(?£ ?\(?\d+,\d", text) for text in printed) else Unit()

    def column(self, rank: int) -> Column:
        return self.tables[0].columns[self.columns[rank]]

    def end(self, rank: int) -> date | None:
        column = self.column(rank)
        days = dates_in(self.heading) or [day for text in self.tables[0].top for day in dates_in(text)]
        if column.year is None:
            return max(days, default=None) if rank == 0 else None
        if column.end is None and rank == 0:
            days = [*days, *dates_in(f"{self.title} {column.year}")]
            return max((day for day in days if self.is_headed_for(day)), default=None)
        return column.end

    @property
    def has_its_own_year(self) -> bool:
        """Where this year's heading is lost, last year's figures must not pass for this year's."""
        year = self.column(0).year
        if year and len(self.columns) > 1 and year - (self.column(1).year or year) > 2:
            return False
        days = [day for text in self.tables[0].above[-5:] for day in dates_in(text)]
        return year is None or not days or self.is_headed_for(max(days))

    def is_headed_for(self, end: date) -> bool:
        """Retailers name a period that ends in January after the year before."""
        year = self.column(0).year
        return year in {None, end.year} or (end.month == 1 and len(self.columns) > 1 and year == end.year - 1)

    def entries(self, rank: int) -> list[Entry]:
        entries: list[Entry] = []
        for table in self.tables:
            lines = entries_of(table, self.columns[rank])
            ends = (i for i, line in enumerate(lines) if sheet_labels.THE_END.search(line.key))
            # The heading of the first part is often level with the columns' own, or above them.
            entries += [Entry(text, 0.0, table.page, is_heading=True) for text in table.above[-1:]]
            entries += lines[: next(ends, None)]
        return entries


def titled(tables: Sequence[Table], words: re.Pattern[str]) -> list[Statement]:
    found: list[Statement] = []
    for index, table in enumerate(tables):
        if len(found) < MOST_CANDIDATES and (title := _title(table, words)):
            following = list(_continuations(tables[index : index + 4], title, words))
            for statement in _by_owner(table, title):
                if statement.has_its_own_year:
                    found.append(replace(statement, tables=[table, *following]))
    return found


def untitled(tables: Sequence[Table]) -> list[Statement]:
    headed = [table for table in tables if not any(NO_TITLE.search(key_of(text)) for text in table.above)]
    return [each for table in headed for each in _by_owner(table, "") if each.has_its_own_year]


def is_groups_title(text: str) -> bool:
    """Even where the table under it cannot be read, it shows that any other sheet is only the parent's."""
    key = key_of(text)
    return (
        len(text) < 80
        and key.startswith(("consolidated", "group"))
        and bool(SHEET.search(key) or INCOME.search(key))
    )


def owner_named(text: str) -> Owner | None:
    """Whose figures follow a heading that says only that."""
    name = ALONE.get(key_of(text))
    return "group" if name == "group" else "company" if name else None


def latest_first(columns: Sequence[Column], indexes: Sequence[int]) -> list[int]:
    return sorted(indexes, key=lambda i: (columns[i].year or 0, columns[i].end or date.min), reverse=True)


def _title(table: Table, words: re.Pattern[str]) -> str | None:
    for text in reversed(table.above):
        key = key_of(text)
        if len(text) < LONGEST_TITLE and words.search(key) and not text.endswith("."):
            is_note = any(
                key_of(top).startswith("notesto") for top in table.top[:4] if top not in table.above
            )
            is_note |= any(key_of(top).startswith("notesto") for top in table.above)
            return None if NO_TITLE.search(key) or is_note else text
    return None


def _continuations(tables: Sequence[Table], title: str, words: re.Pattern[str]) -> Iterator[Table]:
    first = tables[0]
    shape = [(column.year, column.owner) for column in first.columns]
    for table in tables[1:]:
        if table.page > first.page + 1 or [(c.year, c.owner) for c in table.columns] != shape:
            return
        again = _title(table, words)
        is_same = again is not None and _owner(again) == _owner(title)
        is_untitled = table.page == first.page and len(table.above) <= 1 and again is None
        opening = {line.label for line in first.lines[:4] if any(line.amounts)} - {""}
        if not (is_same or is_untitled or table.runs_on) or opening & {
            line.label for line in table.lines[:4]
        }:
            return
        if table.runs_on and any(_is_another_title(text) for text in table.top[:5]):
            return
        yield table


def _is_another_title(text: str) -> bool:
    return (
        key_of(text).startswith("notesto") or "changesinequity" in key_of(text) or "cashflow" in key_of(text)
    )


def _owner(title: str) -> Owner | None:
    key = key_of(title)
    last = re.split(r"\W+", title.lower().strip(" )"))[-1]
    if GROUPS.search(key) or last == "group":
        return "group"
    return "company" if COMPANYS.search(key) or last == "company" else None


def _by_owner(table: Table, title: str) -> Iterator[Statement]:
    named = _owner(title) or next(filter(None, map(owner_named, table.above[-3:])), None)
    columns = table.columns
    for owner in dict.fromkeys(column.owner for column in columns):
        own = [i for i, column in enumerate(columns) if column.owner == owner and column.is_whole]
        periods = {(columns[i].year, columns[i].end) for i in own}
        # More years make it a summary, and a year twice over leaves unknown which column is meant.
        has_every_year = {year for year, _ in periods} == {c.year for c in columns if c.owner == owner}
        if 0 < len(own) <= 3 and len(periods) == len(own) and has_every_year:
            yield Statement([table], title, owner or named, latest_first(columns, own)[:2])
