"""Tables that lead from opening to closing reserves with a column for each year, as older accounts print."""

from collections.abc import Iterator, Sequence

from schemes.intake.printed.labels import pattern
from schemes.intake.printed.notes import Note, find
from schemes.intake.printed.sums import Entry, Run, Subtotals

RESERVES = (
    "(?:(?:equity)? shareholders? s? (?:funds|deficit|equity)+ | retained (?:earnings|profits?|loss(?:es)?))"
)
OPENING = pattern(f"^opening .* {RESERVES} | {RESERVES} .* (?:start|beginning|brought forward | at 1 [a-z])")
CLOSING = pattern(f"^closing .* {RESERVES} | {RESERVES} .* (?:end of | carried forward | at [23]\\d [a-z])")
SUBTOTAL = pattern("^(?:net|total) | ^$")
LONGEST = 12


def reconciliations(notes: Sequence[Note]) -> Iterator[Run]:
    """Each has its opening balance first."""
    for note, index in find(notes, CLOSING):
        closing = note.entries[index]
        above = [entry for entry in note.entries[:index] if not entry.is_heading][-LONGEST:]
        # Longest first, or a subtotal would stand for the movements that it hides.
        for count in range(len(above), 1, -1):
            lines = without_subtotals(above[-count:])
            opening = [entry for entry in lines.items if OPENING.search(entry.key)]
            if len(opening) == 1 and lines.are_summed_by(closing):
                yield Run([*opening, *(entry for entry in lines.items if entry not in opening)], closing)
                break


def without_subtotals(entries: Sequence[Entry]) -> Subtotals:
    lines = Subtotals()
    for entry in entries:
        if not (SUBTOTAL.search(entry.key) and lines.end_in(entry)):
            lines.items.append(entry)
    return lines
