"""Cuts a figure's line out of its page, for a person to check it against."""

from collections.abc import Sequence
from io import BytesIO

from PIL import Image, ImageDraw, ImageOps

from schemes.intake.filings import Spot
from schemes.intake.pdfs.ink import ink_of, runs
from schemes.intake.printed import Box, Cell

WIDEST = 1000
#: As shares of the page's height: enough to show the lines on either side, and the most that is shown.
AROUND = 0.022
TALLEST = 0.3
GREYS = 15
MARK = (200, 30, 30)


def spot_of(page: int, image: Image.Image, cells: Sequence[Cell]) -> Spot | None:
    """A figure that is a sum of lines has each of them marked."""
    boxes = [cell.box for cell in cells if cell.box]
    boxes = [box for box in boxes if abs(box.top - boxes[0].top) < TALLEST]
    if not boxes:
        return None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    whole = Box(max(min(lefts), 0), max(min(tops), 0), min(max(rights), 1), min(max(bottoms), 1))
    left, top, right, bottom = (round(edge, 4) for edge in whole)
    return Spot(page, (left, top, right, bottom), _cutting(image, whole, boxes))


def _cutting(image: Image.Image, whole: Box, boxes: Sequence[Box]) -> bytes:
    width, height = image.size
    top = max(round((whole.top - AROUND) * height), 0)
    strip = image.crop((0, top, width, min(round((whole.bottom + AROUND) * height), height)))
    inked = runs(ink_of(strip).sum(axis=0) > 2, width) or [(0, width)]
    left = max(min(inked[0][0], round(whole.left * width)) - width // 80, 0)
    right = min(max(inked[0][1], round(whole.right * width)) + width // 80, width)
    scale = min(WIDEST / (right - left), 1)
    size = round((right - left) * scale), max(round(strip.height * scale), 1)
    strip = strip.resize(size, Image.Resampling.LANCZOS, (left, 0, right, strip.height))
    cutting = ImageOps.autocontrast(strip).point(lambda grey: round(grey * (GREYS - 1) / 255))
    cutting.putpalette([*(round(i * 255 / (GREYS - 1)) for i in range(GREYS) for _ in "rgb"), *MARK])
    pen = ImageDraw.Draw(cutting)
    for box in boxes:
        across = [(edge * width - left) * scale for edge in (box.left, box.right)]
        down = [(edge * height - top) * scale for edge in (box.top, box.bottom)]
        pen.rectangle((across[0] - 5, down[0] - 4, across[1] + 5, down[1] + 4), outline=GREYS, width=2)
    saved = BytesIO()
    cutting.save(saved, "PNG", bits=4)
    return saved.getvalue()
