"""A scanned page, set upright and read as closely as is asked."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageFilter

from schemes.intake.pdfs import ink, recognition, skim
from schemes.intake.pdfs.document import drawn
from schemes.intake.printed import Box, Cell
from schemes.intake.printed.phrases import DASHES

DPI = 300
#: The mean confidence of print that is the right way up.
LEGIBLE = 0.62
#: In degrees. Less than this moves the end of a line by under a quarter of its height.
LEVEL = 0.12
#: The parent is named in one of the last notes, under any heading or none.
LAST_PAGES = 3


class Pose(NamedTuple):
    """How to turn a page, anticlockwise, to set it upright."""

    quarters: int = 0
    degrees: float = 0.0

    def applied(self, image: Image.Image) -> Image.Image:
        if self.quarters % 4:
            image = image.rotate(90 * self.quarters, expand=True)
        if abs(self.degrees) > LEVEL:
            image = image.rotate(self.degrees, Image.Resampling.BILINEAR, fillcolor=255)
        return image


class Way(NamedTuple):
    """One way to read an image. Ways that differ make different mistakes."""

    scale: float = 1.0
    blur: float = 0.0
    stretch: float = 1.0
    only: str = ""

    def applied(self, image: Image.Image) -> Image.Image:
        if self.blur:
            image = image.filter(ImageFilter.GaussianBlur(self.blur))
        size = (
            max(round(image.width * self.scale * self.stretch), 1),
            max(round(image.height * self.scale), 1),
        )
        return image.resize(size, Image.Resampling.BILINEAR)


class Scan:
    """Places on it are shares of its width and height, once it is upright."""

    def __init__(self, document: pdfium.PdfDocument, number: int) -> None:
        self.document = document
        self.number = number

    @property
    def glimpses(self) -> Sequence[skim.Glimpse]:
        return self._skimmed[1]

    @property
    def image(self) -> Image.Image:
        return _upright(self.document, self.number, self._skimmed[0])

    def words(self, way: Way, top: float = 0.0, bottom: float = 1.0) -> list[list[Cell]]:
        page = _tidied(self.document, self.number, self._skimmed[0])
        image = way.applied(page.crop((0, round(top * page.height), page.width, round(bottom * page.height))))
        across, down = 1 / image.width, (bottom - top) / image.height

        def placed(cell: Cell) -> Cell:
            assert cell.box is not None
            left, right = cell.left * across, cell.right * across
            box = Box(left, top + cell.box.top * down, right, top + cell.box.bottom * down)
            return Cell(cell.text, left, right, box, cell.confidence)

        lines = ([placed(cell) for cell in line] for line in recognition.words_in(image))
        return [[cell for cell in line if not _is_false_dash(page, cell)] for line in lines]

    def look(self, box: Box, way: Way) -> tuple[str, float]:
        """Reads one place by itself."""
        page = _tidied(self.document, self.number, self._skimmed[0])
        width, height = page.size
        edges = (
            max(round(box.left * width) - 12, 0),
            max(round(box.top * height) - 5, 0),
            min(round(box.right * width) + 12, width),
            min(round(box.bottom * height) + 5, height),
        )
        return recognition.line_in(way.applied(page.crop(edges)), way.only)

    @cached_property
    def _skimmed(self) -> tuple[Pose, list[skim.Glimpse]]:
        image = drawn(self.document, self.number, skim.DPI)
        marks = ink.ink_of(image)
        is_late = self.number > len(self.document) - LAST_PAGES
        tried: list[tuple[float, Pose, list[skim.Glimpse]]] = []
        for quarters in (3, 1, 0, 2) if ink.is_sideways(marks, skim.DPI) else (0, 2, 3, 1):
            pose = Pose(quarters, ink.slope(np.rot90(marks, quarters)))
            upright = pose.applied(image)
            strips = skim.strips_of(upright)
            sample = (skim.glimpse(upright, s, s.gap) for s in strips[len(strips) // 2 :][:3])
            is_hopeful = not tried or _legibility(list(sample)) > LEGIBLE / 1.5
            found = skim.glimpses(upright, strips, with_openings=is_late) if is_hopeful else []
            tried.append((_legibility(found), pose, found))
            if tried[-1][0] > LEGIBLE:
                break
        return max(tried, key=lambda each: each[0])[1:]


def _is_false_dash(page: Image.Image, cell: Cell) -> bool:
    """A dash is a figure, nil, but a speck is read as one too. Only a dash is wider than it is tall."""
    if cell.box is None or cell.text.translate(DASHES).strip("-"):
        return False
    width, height = page.size
    box = cell.box
    cut = page.crop(
        (
            round(box.left * width) - 1,
            round(box.top * height) - 1,
            round(box.right * width) + 1,
            round(box.bottom * height) + 1,
        )
    )
    marks = np.asarray(cut) < 150
    across = max((end - start for start, end in ink.runs(marks.sum(axis=0) > 0, 1)), default=0)
    down = max((end - start for start, end in ink.runs(marks.sum(axis=1) > 0)), default=0)
    return across < max(DPI / 45, 1.5 * down)


def _legibility(found: Sequence[skim.Glimpse]) -> float:
    return sum(each.confidence * len(each.text) for each in found) / (sum(len(e.text) for e in found) + 1)


@lru_cache(maxsize=4)
def _upright(document: pdfium.PdfDocument, number: int, pose: Pose) -> Image.Image:
    return pose.applied(drawn(document, number, DPI))


@lru_cache(maxsize=6)
def _tidied(document: pdfium.PdfDocument, number: int, pose: Pose) -> Image.Image:
    image = _upright(document, number, pose)
    marks = ink.ink_of(image)
    grey = np.array(image)
    grey[ink.rules(marks, DPI) | ink.uprights(marks, DPI)] = np.median(grey[::16, ::16])
    return Image.fromarray(grey)


def forget_images() -> None:
    _upright.cache_clear()
    _tidied.cache_clear()
