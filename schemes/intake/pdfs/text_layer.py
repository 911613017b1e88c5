"""The words that a page stores as text, where they are what the page shows."""

import math
import re
import unicodedata
from collections import Counter
from contextlib import closing
from ctypes import c_int
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from schemes.intake.printed import Box, Cell

#: A stamp or a signature's reference on a scan is shorter than this.
FEW_CHARACTERS = 200
MOST_CHARACTERS = 40_000
WORD = re.compile(r"[^\s\ufffe\x00-\x1f]+")


class Layer(NamedTuple):
    #: From top to bottom, placed as shares of the upright page.
    lines: list[list[Cell]]
    #: How far to turn the page, anticlockwise, to set it upright.
    quarters: int


def text_of(document: pdfium.PdfDocument, number: int) -> str | None:
    """None where the page must be read from its image."""
    with closing(document[number - 1]) as page, closing(page.get_textpage()) as layer:
        text: str = layer.get_text_range(0, min(layer.count_chars(), MOST_CHARACTERS))
        printed = "".join(text.split())
        if not printed:
            return None if raw.FPDFPage_CountObjects(page) else ""
        if _is_garbled(printed) or _is_hidden(layer):
            return None
        share, lies_on_top = _pictures(page)
        # Letters may also be drawn as shapes, one to an object.
        is_drawn = share > 0.3 or raw.FPDFPage_CountObjects(page) > 5 * FEW_CHARACTERS
        return None if (is_drawn and len(printed) < FEW_CHARACTERS) or (share > 0.8 and lies_on_top) else text


def _is_garbled(printed: str) -> bool:
    """A font may not say which letters its shapes stand for."""
    plain = len(re.findall(r"[A-Za-z\d.,()£_-]", printed))
    letters, vowels = len(re.findall("[A-Za-z]", printed)), len(re.findall("(?i)[aeiou]", printed))
    return len(printed) > 40 and (plain < 0.75 * len(printed) or (letters > 150 and vowels < 0.25 * letters))


def _is_hidden(layer: pdfium.PdfTextPage) -> bool:
    """Recognition software lays invisible text over the scan, mistakes and all."""
    count = layer.count_chars()
    objects = [raw.FPDFText_GetTextObject(layer, index) for index in range(0, count, count // 20 + 1)]
    modes = [raw.FPDFTextObj_GetTextRenderMode(each) for each in objects if each]
    return 2 * modes.count(raw.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes)


def _pictures(page: pdfium.PdfPage) -> tuple[float, bool]:
    """How much of the page they cover, and whether it is a scan that hides the text or stands behind it."""
    area = max(math.prod(page.get_size()), 1)
    share, is_scan, has_text = 0.0, False, False
    for each in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_TEXT], max_depth=3):
        if each.type == raw.FPDF_PAGEOBJ_TEXT:
            has_text = True
            continue
        left, bottom, right, top = each.get_bounds()
        own = (right - left) * (top - bottom) / area
        share += own
        is_scan |= own > 0.8 and (
            has_text or bool({"CCITTFaxDecode", "JBIG2Decode"} & set(each.get_filters()))
        )
    return share, is_scan


def layer_of(document: pdfium.PdfDocument, number: int) -> Layer:
    """Text that runs another way than most, as down a margin, is dropped."""
    with closing(document[number - 1]) as page, closing(page.get_textpage()) as layer:
        handle = layer.raw
        count = min(layer.count_chars(), MOST_CHARACTERS)
        text = layer.get_text_range(0, count)
        if len(text) != count:
            text = "".join(chr(min(raw.FPDFText_GetUnicode(handle, i), 0xFFFD)) for i in range(count))
        found: list[tuple[float, str, tuple[float, ...]]] = []
        first, last = raw.FS_RECTF(), raw.FS_RECTF()
        for match in WORD.finditer(text):
            raw.FPDFText_GetLooseCharBox(handle, match.start(), first)
            raw.FPDFText_GetLooseCharBox(handle, match.end() - 1, last)
            edges = (
                min(first.left, last.left),
                max(first.top, last.top),
                max(first.right, last.right),
                min(first.bottom, last.bottom),
            )
            turns = raw.FPDFText_GetCharAngle(handle, match.start()) / (math.pi / 2)
            found.append((turns, unicodedata.normalize("NFKC", match[0]), edges))
        if not found:
            return Layer([], 0)
        usual = Counter(round(turns) % 4 for turns, _, _ in found).most_common(1)[0][0]
        quarters = (usual + page.get_rotation() // 90) % 4
        place = _Placer(page, quarters)
        cells = [
            Cell(word, box.left, box.right, box)
            for turns, word, edges in found
            # Italics made by slanting upright letters report an angle of their own.
            if abs((turns - usual + 2) % 4 - 2) < 0.3 and (box := place(edges))
        ]
    return Layer(_lines(cells), quarters)


class _Placer:
    """From the page's own coordinates to shares of the upright page."""

    SIZE = 100_000

    def __init__(self, page: pdfium.PdfPage, quarters: int) -> None:
        def corner(x: float, y: float) -> tuple[float, float]:
            across, down = c_int(), c_int()
            raw.FPDF_PageToDevice(page, 0, 0, self.SIZE, self.SIZE, -quarters % 4, x, y, across, down)
            return across.value / self.SIZE, down.value / self.SIZE

        self._origin = corner(0, 0)
        self._x = [(end - start) / 1000 for start, end in zip(self._origin, corner(1000, 0), strict=True)]
        self._y = [(end - start) / 1000 for start, end in zip(self._origin, corner(0, 1000), strict=True)]

    def __call__(self, edges: tuple[float, ...]) -> Box | None:
        """None for what lies off the page."""
        (left, right), (top, bottom) = (
            sorted((start + edges[0] * x + edges[1] * y, start + edges[2] * x + edges[3] * y))
            for start, x, y in zip(self._origin, self._x, self._y, strict=True)
        )
        return Box(left, top, right, bottom) if right > 0 and left < 1 and bottom > 0 and top < 1 else None


def _lines(cells: list[Cell]) -> list[list[Cell]]:
    lines: list[list[Cell]] = []
    level = reach = -1.0
    placed = [((c.box.top + c.box.bottom) / 2, c.box.bottom - c.box.top, c) for c in cells if c.box]
    for middle, height, cell in sorted(placed, key=lambda each: each[0]):
        if middle - level > 0.45 * min(reach, height):
            lines.append([])
            level, reach = middle, height
        lines[-1].append(cell)
    return [_without_echoes(sorted(line, key=lambda cell: cell.left)) for line in lines]


def _without_echoes(line: list[Cell]) -> list[Cell]:
    """Bold type may be made by printing a word twice."""
    return [
        cell
        for before, cell in zip([None, *line], line, strict=False)
        if not (before and before.text == cell.text and cell.left < (before.left + before.right) / 2)
    ]
