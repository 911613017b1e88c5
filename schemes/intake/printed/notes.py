"""The columns of the notes that belong to one year, and to the group where there is one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from schemes.intake.printed.columns import Column, Owner
from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.statements import latest_first, owner_named
from schemes.intake.printed.sums import Entry, entries_of
from schemes.intake.printed.tables import Table
from schemes.intake.printed.units import Unit

COMPANY_NOTES = pattern("notes to the (?:parent)? company")
MOST_MATCHES = 40


@dataclass(frozen=True)
class Note:
    #: The words above the table come first, as headings.
    entries: Sequence[Entry]
    column: Column
    owner: Owner | None

    def context(self, index: int, rows: int = 4) -> str:
        """The keys of the last headings before an entry."""
        return " ".join([entry.key for entry in self.entries[:index] if entry.is_heading][-rows:])

    def scale(self, face: Unit) -> int | None:
        """A note in a scan must be in the statements' units, since a lost "000" leaves a believable "£"."""
        own = self.column.unit
        if own.currency and face.currency and own.currency != face.currency:
            return None
        if own.scale == 1 and face.scale not in {None, 1}:
            return None  # "In thousands" may be said once, over the statements.
        if own.scale is None and face == Unit("GBP", 1):
            return 1 if any(re.match(r"£\d+,", c.text) for e in self.entries for c in e.cells) else None
        is_text = all(cell.confidence is None for entry in self.entries for cell in entry.cells)
        return own.scale if is_text or own.scale == face.scale else None


def notes_for(
    tables: Sequence[Table], face: Column, rank: int, is_group: bool, shares_year: bool
) -> list[Note]:
    """`shares_year` says that both periods end in one calendar year, so only order tells them apart."""
    notes = []
    for table in tables:
        named: Owner | None = next(filter(None, map(owner_named, reversed(table.above[-3:]))), None)
        if any(COMPANY_NOTES.search(key_of(text)) for text in table.top):
            named = "company"
        above = [Entry(text, 0.0, table.page, is_heading=True) for text in table.above]
        for owner in dict.fromkeys(column.owner for column in table.columns):
            if is_group and (owner or named) == "company":
                continue
            own = [
                i
                for i, c in enumerate(table.columns)
                if c.owner == owner and c.is_whole and c.year == face.year
            ]
            if shares_year:
                own = latest_first(table.columns, own)[rank : rank + 1] if len(own) == 2 else []
            for index in own:
                entries = _groups_only(entries_of(table, index)) if is_group else entries_of(table, index)
                notes.append(Note([*above, *entries], table.columns[index], owner or named))
    return notes


def find(notes: Sequence[Note], words: re.Pattern[str], headings: bool = False) -> Iterator[tuple[Note, int]]:
    found = (
        (note, index)
        for note in notes
        for index, entry in enumerate(note.entries)
        if (headings or not entry.is_heading) and words.search(entry.key)
    )
    return islice(found, MOST_MATCHES)


def _groups_only(entries: Sequence[Entry]) -> list[Entry]:
    kept, owner = [], None
    for entry in entries:
        owner = (entry.is_heading and owner_named(entry.label)) or owner
        if owner != "company":
            kept.append(entry)
    return kept
