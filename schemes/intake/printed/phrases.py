"""Joins a row's words into phrases, and tells amounts from the rest."""

import math
import re
from dataclasses import dataclass

from schemes.intake.printed.page import LONGEST_TEXT, MOST_CELLS_IN_A_ROW, Cell, Row

DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-") | {"\u2019": "'"})
AMOUNT = re.compile(
    r"(?:US)?[£$€]?(?P<open>[(-])?[£$€]?"
    r"(?P<digits>(?:[1-9]\d{0,2}(?:[,' ]\d{3}){1,4}|[1-9]\d{0,14}|0)(?:\.\d{1,3})?)(?P<close>\))?\*{0,3}"
)
NIL = re.compile(r"(?i)\(?[£$€]?(?:-{1,3}|nil)\)?")
#: Mostly digits, yet no number: a misreading, which must spoil its sum rather than vanish from it.
GARBLED = re.compile(r"(?=(?:\D*\d){2})[^a-zA-Z/%:]*(?:[a-zA-Z][^a-zA-Z/%:]+)?")
NOTE = re.compile(r"\(?(?:[A-Z]?\d{1,2}(?:\.\d{1,2})?(?: ?\(?[a-z]{1,3}\)?)?(?: ?[,&/] ?| and )?){1,4}[.)]?")
RULE = re.compile(r"[-_=\u2500-\u257f]{4,}|[|_=~.:;*©®«»°•]+")
#: In characters: words that are closer than this belong together.
WORD_GAP = 1.6


@dataclass(frozen=True, slots=True)
class Phrase:
    text: str
    left: float
    right: float
    cells: tuple[Cell, ...]
    #: None for words, and not a number for an amount that cannot be read.
    value: float | None

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def may_be_note(self) -> bool:
        return (
            len(self.text) <= 14
            and not re.search(r"\d{3}|^\(\d", self.text)
            and bool(NOTE.fullmatch(self.text))
        )

    def distance(self, left: float, right: float) -> float:
        """Negative where they overlap."""
        return max(self.left, left) - min(self.right, right)


def amount(text: str) -> float | None:
    if len(text) > 30:
        return None
    text = re.sub(r"(?<=[(£$€-]) | (?=\))", "", text)
    if NIL.fullmatch(text):
        return 0.0
    if match := AMOUNT.fullmatch(text):
        if (match["open"] == "(") != bool(match["close"]):
            return math.nan
        value = float(re.sub(r"[,' ]", "", match["digits"]))
        return -value if match["open"] and value else value
    return math.nan if GARBLED.fullmatch(text) else None


def phrases_of(row: Row) -> list[Phrase]:
    groups: list[list[Cell]] = []
    for cell in row.cells[:MOST_CELLS_IN_A_ROW]:
        text = cell.text.strip().translate(DASHES)
        if not text or RULE.fullmatch(text):
            continue
        if groups and _continues(groups[-1][-1], cell):
            groups[-1].append(cell)
        else:
            groups.append([cell])
    return [_phrase(group) for group in groups]


def _continues(last: Cell, cell: Cell) -> bool:
    before, text = last.text.strip().translate(DASHES), cell.text.strip().translate(DASHES)
    if text == ")" or before in {"(", "£(", "(£"}:
        return True
    character = (last.right - last.left + cell.right - cell.left) / (len(before) + len(text))
    gap = (cell.left - last.right) / max(character, 1e-9)
    if re.fullmatch(r"20\d\d", before) and re.fullmatch(r"\(\d\)", text):
        return gap < WORD_GAP  # A year's footnote.
    if amount(text) is not None and amount(before) is not None:
        # Wide figures all but touch, so only a thousands group joins the digits before it.
        return gap < 0.9 and bool(
            re.fullmatch(r"\(?\d{1,3},?|\(?[\d,]+,", before) and re.match(r",?\d{3}\b", text)
        )
    if " " in before and " " in text:
        return False
    # A table's cell may fill its column, and end hard against the next.
    if " " in before and amount(text) is not None:
        return False
    return gap < WORD_GAP


def _phrase(cells: list[Cell]) -> Phrase:
    text = " ".join(" ".join(cell.text[:LONGEST_TEXT] for cell in cells).translate(DASHES).split())
    # A bracket in a cell of its own hangs outside the column.
    body = [cell for cell in cells if cell.text.strip() not in {"(", ")"}] or cells
    value = amount(re.sub(r" ?, ?(?=\d{3})", ",", text))
    return Phrase(text, body[0].left, body[-1].right, tuple(cells), value)
