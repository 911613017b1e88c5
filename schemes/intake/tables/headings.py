"""Matches headings to columns, and a row of headings to a table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from pathlib import PurePath

from schemes.intake.batch import Place, refusal
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Column, Kind, Table, squash
from schemes.intake.tables.losses import EITHER_WAY, turned_round
from schemes.intake.tables.scheme_tables import FUNDING, VALUATIONS
from schemes.intake.tables.units import Units, plain, read_units

_SHORT_FORMS = {"no": "number", "num": "number", "ref": "reference", "co": "company", "reg": "registration"}
_SHORT_FORMS |= {"avg": "average", "1": "one", "yr": "year"}
_SIGNS = str.maketrans({"#": " number ", "<": " within ", ">": " after "})
#: What headings add without changing their meaning: "Profit/(loss)", "Consolidated (Y/N)", "Less: ...".
_ASIDES = re.compile(
    rf"{EITHER_WAY}|\(?\by(?:es)?/no?\b\)?|\(?(?:dd/mm/yy(?:yy)?|yyyy-mm-dd)\)?"
    r"|\((?:optional|required)\)|^less\b:?"
)


@dataclass(frozen=True, slots=True)
class Heading:
    """A heading as written, and as compared."""

    text: str
    words: str
    units: Units
    #: It names only the loss, as "Loss before tax" does, and `words` are those of the profit.
    is_loss: bool = False


def read_heading(cell: object) -> Heading:
    text = " ".join(cell.split()) if isinstance(cell, str) else str(cell)
    return _read_heading(text[:200])


@lru_cache(maxsize=4096)
def _read_heading(text: str) -> Heading:
    label = _ASIDES.sub("", plain(text)).strip(" *:")
    if _words(label) not in _all_words() or re.search("[£$€¥]", label):  # Words leave out a currency's sign.
        for gap in re.finditer(r"[ _,]+|(?=[(\[£$€¥])", label):
            if gap.start() and (units := read_units(label[gap.end() :])):
                return _heading(text, label[: gap.start()], units)
    return _heading(text, label, Units())


def _heading(text: str, label: str, units: Units) -> Heading:
    if (words := _words(label)) not in _all_words():
        for turned in map(_words, turned_round(label)):
            if turned in _all_words():
                return Heading(text, turned, units, is_loss=True)
    return Heading(text, words, units)


def _words(label: str) -> str:
    words = re.findall(r"[^\W_]+|[%&]", label.translate(_SIGNS))
    return squash("".join(_SHORT_FORMS.get(word, word) for word in words).replace("%", "percent"))


def _spellings(column: Column) -> Iterator[str]:
    for spelling in (column.name, *column.aliases):
        yield _words(spelling)
        if column.kind is Kind.DATE:
            stem = spelling.removesuffix("_on")
            yield from map(_words, (stem, f"{stem} date", f"date {stem}"))


@cache
def firm_words(table: Table) -> dict[str, Column]:
    columns = (*table.entity_columns, *table.columns, *table.extra_columns)
    return {words: column for column in columns for words in _spellings(column)}


@cache
def _all_words() -> frozenset[str]:
    columns = [column for table in TABLES.values() for column in table.columns]
    loose = {_words(alias) for column in columns for alias in column.loose_aliases}
    return frozenset(loose.union(*map(_spellings, columns)))


def is_known(cell: object) -> bool:
    """Whether a cell is a heading in any table."""
    return isinstance(cell, str) and not cell.startswith('="') and read_heading(cell).words in _all_words()


def match(table: Table, headings: Sequence[Heading]) -> dict[int, Column]:
    """The column for each heading that has one, by the heading's position."""
    firm = firm_words(table)
    found = {index: firm[heading.words] for index, heading in enumerate(headings) if heading.words in firm}
    for column in (*table.columns, *table.entity_columns):
        for words in map(_words, column.loose_aliases):
            if column not in found.values():
                free = (i for i, heading in enumerate(headings) if heading.words == words and i not in found)
                found |= dict.fromkeys(free, column)
    return dict(sorted(found.items()))


def nearest(table: Table, heading: Heading) -> tuple[Column, bool]:
    """The column with the most similar name, and whether the heading looks like a misspelling of it."""
    firm = firm_words(table)
    (words,) = get_close_matches(heading.words, firm, n=1, cutoff=0)
    is_near = bool(get_close_matches(heading.words, [words], cutoff=0.85))
    return firm[words], is_near and abs(len(words) - len(heading.words)) <= 1


def _are_valuations(headings: Sequence[Heading], place: Place) -> bool:
    """The levy's figures often have a valuation's date or assets beside them, and are still the levy's."""
    found = match(VALUATIONS, headings)
    names = {column.name for column in found.values()}
    is_named = any(hint in squash(place.sheet or PurePath(place.file).stem) for hint in VALUATIONS.hints)
    if not names >= set(VALUATIONS.required) - ({"scheme", "basis"} if is_named else {"scheme"}):
        return False
    levy = {column.name for index, column in match(FUNDING, headings).items() if index not in found}
    firmly = {column.name for each in headings if (column := firm_words(FUNDING).get(each.words))}
    return is_named or not levy & firmly


def identify(headings: Sequence[Heading], place: Place) -> Table:
    """The table that most of the headings belong to. The sheet's or file's name settles a tie."""
    matched = {table: set(match(table, headings).values()) for table in TABLES.values()}
    if not _are_valuations(headings, place):
        del matched[VALUATIONS]
    fit = {table: (len(found), len(found.intersection(table.columns))) for table, found in matched.items()}
    best = [table for table in matched if fit[table] == max(fit.values())]
    complete = [table for table, found in matched.items() if {c.name for c in found} >= set(table.required)]
    whole = [table for table in best if table in complete]
    for name in (place.sheet, PurePath(place.file).stem):
        # A list of companies may have a column such as Turnover without being a table of accounts.
        candidates = best if whole else [*best, *(table for table in complete if fit[table][0] > 1)]
        named = {table for table in candidates if any(hint in squash(name) for hint in table.hints)}
        if len(named) == 1:
            return named.pop()
    if len(whole) > 1:
        advice = " or ".join(
            f"{next(c.name for c in table.columns if c not in matched[table])} for {table.name}"
            for table in whole
        )
        message = f"These columns fit more than one table. Add the column {advice}"
        raise refusal(place, f"{message}, or name the {'sheet' if place.sheet else 'file'} after the table.")
    return (whole or best)[0]
