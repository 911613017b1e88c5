"""Reads a page again in another way, and settles by further looks where the two readings differ.

No sum is consulted here, so none can bend a digit.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from schemes.intake.pdfs.recognition import DIGITS, SUREST
from schemes.intake.pdfs.scans import Scan, Way
from schemes.intake.pdfs.tidying import Lines, tidied, tidied_lines, value_of
from schemes.intake.printed import Box, Cell
from schemes.intake.printed.sums import CONFIRMED, SURE

SECOND = Way(scale=0.62, blur=1.2, stretch=1.2)
CLOSER = (Way(scale=0.8, blur=1.5, stretch=1.3), Way(), Way(scale=0.5, blur=0.8, stretch=1.1, only=DIGITS))
#: Figures and their headings stand to the right of this share of the page.
LABELS_END = 0.3
MOST_LOOKS = 60


def read_again(scan: Scan, first: Lines) -> Lines:
    second = tidied_lines(scan.words(SECOND))
    lines: list[tuple[list[Cell], list[Cell]]] = [(line, []) for line in first]
    for line in second:
        level, height = _level(line)
        nearest = min(lines, key=lambda pair: abs(_level(pair[0] or pair[1])[0] - level), default=None)
        if nearest and abs(_level(nearest[0] or nearest[1])[0] - level) < 0.7 * height:
            nearest[1].extend(line)
        else:
            lines.append(([], line))
    lines.sort(key=lambda pair: _level(pair[0] or pair[1]))
    judge = _Judge(scan)
    return tidied_lines([[cell for a, b in _places(*pair) for cell in judge.settle(a, b)] for pair in lines])


def is_borne_out(scan: Scan, cell: Cell) -> bool:
    """Two readings of a whole page can drop the same thin digit. Cut out by itself, it is seen afresh."""
    digits = re.findall(r"\d", cell.text)
    if cell.box is None or not digits:
        return True
    seen = [re.findall(r"\d", scan.look(cell.box, way)[0]) for way in CLOSER]
    return seen.count(digits) >= 2 and all(each in ([], digits) for each in seen)


def _level(line: Sequence[Cell]) -> tuple[float, float]:
    """The middle of a line, and its height."""
    boxes = [cell.box for cell in line if cell.box]
    middles, heights = sorted((b.top + b.bottom) / 2 for b in boxes), sorted(b.bottom - b.top for b in boxes)
    return middles[len(boxes) // 2], max(heights[len(boxes) // 2], 0.007)


def _places(first: Sequence[Cell], second: Sequence[Cell]) -> list[tuple[list[Cell], list[Cell]]]:
    """What each reading found at each place along a line."""
    places: list[tuple[list[Cell], list[Cell]]] = []
    edge = -1.0
    for cell, side in sorted([(c, 0) for c in first] + [(c, 1) for c in second], key=lambda c: c[0].left):
        if cell.left > edge - 0.001:
            places.append(([], []))
        places[-1][side].append(cell)
        edge = max(edge, cell.right)
    return places


def _text(cells: Sequence[Cell]) -> str:
    return tidied("".join(cell.text for cell in cells))


def _sureness(cells: Sequence[Cell]) -> float:
    return min((cell.confidence or 0.0 for cell in cells), default=0.0)


class _Judge:
    def __init__(self, scan: Scan) -> None:
        self._scan = scan
        self._looks = 0

    def settle(self, first: list[Cell], second: list[Cell]) -> list[Cell]:
        texts = [_text(each) for each in (first, second) if each]
        surer = max(first, second, key=lambda each: (bool(each), _sureness(each)))
        if len(texts) == 2 and texts[0] == texts[1]:
            return [replace(cell, confidence=CONFIRMED) for cell in min(first, second, key=len)]
        is_figure = any(
            re.search(r"[\d£$€]", text) and len(re.findall("[A-Za-z]", text)) < 3 for text in texts
        )
        stands_alone = max(map(len, texts)) <= 4 and len(surer) == 1 and _sureness(surer) < 0.7
        is_dash = all(set(text) == {"-"} for text in texts)
        if (is_figure or stands_alone) and not is_dash and surer[-1].right > LABELS_END:
            return self._vote([*first, *second], texts, surer)
        return surer if len(texts) == 2 or is_dash or _sureness(surer) > 0.5 else []

    def _vote(self, cells: list[Cell], texts: list[str], surer: list[Cell]) -> list[Cell]:
        self._looks += 1
        if self._looks > MOST_LOOKS:
            return surer
        boxes = [cell.box for cell in cells if cell.box]
        # A box that takes in a rule or a speck is the taller.
        flattest = min(boxes, key=lambda b: (b.bottom - b.top < 0.006, b.bottom - b.top))
        box = Box(min(b.left for b in boxes), flattest.top, max(b.right for b in boxes), flattest.bottom)
        for way in CLOSER:
            # With only digits to choose from, the engine finds them in anything.
            if not way.only or any(len(re.findall(r"\d", text)) > 1 and "£" not in text for text in texts):
                texts.append(tidied(self._scan.look(box, way)[0].replace(" ", "")))
        legible = Counter(t for t in texts if value_of(t) is not None or re.match(r"[£$€]", t)).most_common(2)
        if not legible or (legible[0][1] == 1 and len(cells) == 1 and len(legible[0][0]) < 3):
            return surer if _sureness(surer) > 0.5 or len(_text(surer)) > 2 else []
        (text, votes), rivals = legible[0], legible[1][1] if len(legible) > 1 else 0
        confidence = SURE if votes >= 3 and votes - rivals >= 2 else SUREST * votes / len(texts)
        if votes >= 3 and not rivals:
            confidence = CONFIRMED
        return [Cell(text, box.left, box.right, box, confidence)]
