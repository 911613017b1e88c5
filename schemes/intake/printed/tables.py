"""Finds the tables on each page by the position of their text, and puts each amount in its column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from schemes.intake.printed.columns import Column, is_unit, read_columns, with_totals_checked, year_of
from schemes.intake.printed.lines import Line, unwrapped, whole_titles
from schemes.intake.printed.page import Page
from schemes.intake.printed.phrases import Phrase, phrases_of

MOST_COLUMNS = 16
MOST_LINES = 250
HEADING_ROWS = 5
ROWS_ABOVE = 14
NOTES = re.compile(r"(?i)notes?\W?|note ref\w*|page")


@dataclass(frozen=True)
class Table:
    page: int
    columns: Sequence[Column]
    lines: Sequence[Line]
    #: The rows of words since the last figures, or the top of the page.
    above: Sequence[str]
    #: The first rows of its page.
    top: Sequence[str]
    #: It has no heading, and borrows that of the table that ended the page before.
    runs_on: bool = False


@dataclass
class _Draft:
    columns: list[Column]
    above: list[str]
    note: Phrase | None = None
    rows: list[list[Phrase]] = field(default_factory=list)
    runs_on: bool = False


def find_tables(pages: Sequence[Page]) -> list[Table]:
    tables: list[Table] = []
    last: _Draft | None = None
    for page in pages:
        rows = _without_margin([phrases for row in page.rows if (phrases := phrases_of(row))])
        top = whole_titles([_text(row) for row in rows[:8]])
        drafts = list(_drafts(rows, last))
        last = None
        for draft in drafts:
            if 0 < len(draft.columns) <= MOST_COLUMNS:
                lines = unwrapped(list(_lines(draft)))
                columns = with_totals_checked(draft.columns, [line.values for line in lines])
                if any(any(line.amounts) for line in lines) and (len(lines) > 2 or not draft.runs_on):
                    tables.append(Table(page.number, columns, lines, draft.above, top, draft.runs_on))
                    last = None if draft.runs_on else draft
    return tables


def _without_margin(rows: list[list[Phrase]]) -> list[list[Phrase]]:
    """Annual reports run their sections' names down the edge of the page, level with the figures."""
    ends = [p.right for row in rows for p in row[2:] if p.value is not None or year_of(p) or is_unit(p)]
    if len(ends) < 4:
        return rows
    edge = max(ends)
    kept = (
        [p for p in row if p.left <= edge or p.value is not None or year_of(p) or is_unit(p)] for row in rows
    )
    return [row for row in kept if row]


def _text(row: Sequence[Phrase]) -> str:
    return " ".join(phrase.text for phrase in row)


def _drafts(rows: list[list[Phrase]], last: _Draft | None) -> Iterator[_Draft]:
    draft = _Draft(last.columns if last else [], [], last.note if last else None, runs_on=True)
    left = min((row[0].left for row in rows), default=0)
    margin = left + (max((row[-1].right for row in rows), default=0) - left) * 0.2
    marks = [_is_heading(row, margin) for row in rows]
    index = 0
    while index < len(rows):
        if not marks[index]:
            draft.rows.append(rows[index])
            index += 1
            continue
        end = index
        for ahead in range(index + 1, min(index + 3 * HEADING_ROWS, len(rows))):
            if marks[ahead]:
                end = ahead
            elif _has_figures(rows[ahead]) or ahead - end >= HEADING_ROWS - 1:
                break
        while (
            end + 1 < len(rows)
            and rows[end + 1][0].left > margin * 2 - left
            and _is_words(rows[end + 1], margin)
        ):
            end += 1
        block = rows[index : end + 1]
        while draft.rows and len(block) < end - index + HEADING_ROWS and _is_words(draft.rows[-1], margin):
            block.insert(0, draft.rows.pop())
        yield draft
        draft = _start(block, draft, margin)
        index = end + 1
    yield draft


def _has_figures(row: Sequence[Phrase]) -> bool:
    return row[-1].value is not None


def _is_words(row: Sequence[Phrase], margin: float) -> bool:
    return not _has_figures(row) and row[-1].left > margin and len(row[-1].text) < 45


def _is_heading(row: Sequence[Phrase], margin: float) -> bool:
    marks = [phrase for phrase in row if phrase.left > margin and (year_of(phrase) or is_unit(phrase))]
    if not marks or any(p.value is not None and p not in marks for p in row if p.left > marks[0].left):
        return False
    if any(p.value is not None and p.left > margin and p not in marks and not p.may_be_note for p in row):
        return False
    if row[0].left > margin or all(phrase.value is None for phrase in marks):
        return True
    # Beside a label, figures that look like years are years only when they run as years do.
    years = {year for phrase in marks if (year := year_of(phrase))}
    if len(marks) == 1:
        return bool(NOTES.fullmatch(row[0].text)) or row[0].may_be_note or "company" in row[0].text.lower()
    return not years or 0 < max(years) - min(years) <= max(len(years), 2)


def _start(block: list[list[Phrase]], before: _Draft, margin: float) -> _Draft:
    above: list[str] = []
    for row in reversed(before.rows[-ROWS_ABOVE:]):
        if len(row) > 1 and _has_figures(row):
            break
        above.insert(0, _text(row))
    marks = [[p for p in row if p.left > margin and (year_of(p) or is_unit(p))] for row in block]
    widest = max(reversed(marks), key=len)
    pitch = (widest[-1].right - widest[0].right) / (len(widest) - 1) if len(widest) > 1 else margin / 2
    starts = [row[0].left for row in marks if len(row) > 1 or row is widest]
    edge = max(min(starts) - pitch * 0.6, margin)
    note = next((phrase for row in block for phrase in row if NOTES.fullmatch(phrase.text)), None)
    headings = []
    for row in block:
        words = [phrase for phrase in row if not NOTES.fullmatch(phrase.text)]
        over = [p for p in words if p.middle > edge and p.left > margin and not _is_title(p)]
        above += filter(None, [_text([phrase for phrase in words if phrase not in over])])
        headings.append(over)
    earlier = [] if before.runs_on else before.columns
    return _Draft(read_columns(headings, earlier), whole_titles(above), note)


def _is_title(phrase: Phrase) -> bool:
    words = (
        r"(?i)balance sheet|statement|profit (?:and|&) loss|\b(?:limited|ltd|plc)\b|^for the .*\d{4}|regist"
    )
    return len(phrase.text) > 70 or bool(re.search(words, phrase.text))


def _lines(draft: _Draft) -> Iterator[Line]:
    rows = [_without_bracketed_note(row, draft) for row in draft.rows[:MOST_LINES]]
    count = len(draft.columns)
    edge = _first_column_edge(draft, rows)
    split = [_split(row, edge, draft.note) for row in rows]
    widths = [len(amounts) for _, amounts in split if amounts]
    if 2 * sum(width > count for width in widths) > len(widths):
        return  # There are columns that the heading does not name, so none can be trusted.
    # Full rows show where each column's figures stand, inner and outer, better than its heading does.
    places = [{round(column.right)} for column in draft.columns]
    for _, amounts in split:
        if len(amounts) == count and not any(map(_may_be_speck, amounts)):
            for column, phrase in zip(places, amounts, strict=True):
                column.add(round(phrase.right))
    for label, printed in split:
        amounts = _without_specks(printed, places)
        if len(amounts) == count:
            yield Line(label, tuple(amounts))
            continue
        stacks: list[list[Phrase]] = [[] for _ in range(count)]
        for index, phrase in enumerate(amounts):
            stacks[index // 2 if len(amounts) == 2 * count else _nearest(phrase, places)].append(phrase)
        if any(len(stack) > 2 for stack in stacks):
            yield Line.unreadable(label, amounts, count)
            continue
        yield Line(label, tuple(stack[0] if stack else None for stack in stacks))
        # The last of several items may have their total beside it, in the outer column.
        if any(len(stack) == 2 for stack in stacks):
            yield Line("", tuple(stack[1] if len(stack) == 2 else None for stack in stacks))


def _nearest(phrase: Phrase, places: Sequence[set[int]]) -> int:
    return min(range(len(places)), key=lambda i: min(abs(phrase.right - place) for place in places[i]))


def _may_be_speck(phrase: Phrase) -> bool:
    return not phrase.text.strip("-") and phrase.cells[0].confidence is not None


def _without_specks(amounts: list[Phrase], places: Sequence[set[int]]) -> list[Phrase]:
    """In a scan, a dash in a column that already has its figure is dirt."""
    taken = {_nearest(phrase, places) for phrase in amounts if not _may_be_speck(phrase)}
    kept = []
    for phrase in amounts:
        if not _may_be_speck(phrase) or _nearest(phrase, places) not in taken:
            kept.append(phrase)
            taken.add(_nearest(phrase, places))
    return kept


def _without_bracketed_note(row: list[Phrase], draft: _Draft) -> list[Phrase]:
    """Only its place under "Notes" tells a reference such as (12) from a negative amount."""
    note, first = draft.note, draft.columns[0]
    if note is None or note.right > first.left:
        return row
    reach = min(note.right - note.left, first.left - note.right) / 2
    return [
        phrase
        for phrase in row
        if not (
            re.fullmatch(r"\(?\d\d?[a-z]?\)", phrase.text)
            and note.left - reach < phrase.middle < note.right + reach
        )
    ]


def _first_column_edge(draft: _Draft, rows: list[list[Phrase]]) -> float:
    """Note references end to the left of this."""
    first = draft.columns[0]
    lefts = [
        phrase.left
        for row in rows
        for phrase in row[1:]
        if phrase.value is not None and re.search(r"\d,\d{3}|^\(\d\d|^\d{3}$", phrase.text)
    ]
    return min([first.left, *lefts])


def _split(row: list[Phrase], edge: float, note: Phrase | None) -> tuple[str, list[Phrase]]:
    words: list[str] = []
    amounts: list[Phrase] = []
    for phrase in row:
        under_note = note is not None and phrase.distance(note.left, note.right) < 0 and note.left < edge
        if not amounts and phrase.may_be_note and (phrase.right <= edge or under_note):
            continue
        if phrase.value is not None and phrase.right > edge:
            amounts.append(phrase)
        elif not amounts and phrase.text not in {"£", "$", "€"}:
            words.append(phrase.text)
        elif len(phrase.text) > 12:
            break  # The page's next column of prose.
    return " ".join(words), amounts
