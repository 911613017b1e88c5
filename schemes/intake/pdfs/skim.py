"""Finds what a scanned page is about from its headings and labels, as prose takes most of the time."""

from statistics import median
from typing import NamedTuple

from PIL import Image

from schemes.intake.pdfs import ink, recognition

DPI = 150
#: As shares of the width of the print.
PROSE = 0.62
OPENING = 0.33
TITLE_LINES = 4
MOST_LINES = 90


class Strip(NamedTuple):
    """A line of print, in pixels."""

    top: int
    bottom: int
    left: int
    #: Where its first run of words ends.
    gap: int
    right: int


class Glimpse(NamedTuple):
    text: str
    confidence: float
    #: As a share of the page's height.
    top: float
    #: Whether something stands apart to its right, as figures do.
    is_tabular: bool


def strips_of(image: Image.Image) -> list[Strip]:
    marks = ink.ink_of(image)
    marks &= ~(ink.rules(marks, DPI) | ink.uprights(marks, DPI))
    strips = []
    for top, bottom in _bands(marks):
        line = marks[top:bottom]
        height = bottom - top
        parts = [
            (left, right)
            for left, right in ink.runs(line.sum(axis=0) > 0, DPI * 0.2)
            if line[:, left:right].sum() > 2 * height
        ]
        # A note's number, or a mark in the margin, may stand apart before the words.
        words = next((part for part in parts if part[1] - part[0] > DPI * 0.25), None)
        if words:
            strips.append(Strip(top, bottom, *words, parts[-1][1]))
    return strips[:MOST_LINES]


def _bands(marks: ink.Ink) -> list[tuple[int, int]]:
    counts = marks.sum(axis=1)
    bands = []
    for top, bottom in ink.runs(counts > 3):
        within = counts[top:bottom]
        # Close lines touch, and then only their thinnest rows part them.
        parts = ink.runs(within > within.max() * 0.17, 1) if len(within) > DPI * 0.21 else [(0, len(within))]
        grow = 2 * (len(parts) > 1)
        bands += [(max(top + a - grow, 0), top + b + grow) for a, b in parts if DPI / 25 <= b - a <= DPI / 2]
    return bands


def glimpses(image: Image.Image, strips: list[Strip], *, with_openings: bool = False) -> list[Glimpse]:
    """Headings and labels. Among tables, or where asked, also the opening words of each paragraph."""
    if not strips:
        return []
    width = max(max(s.right for s in strips) - median(s.left for s in strips), image.width / 2)
    with_openings |= sum(strip.right > strip.gap for strip in strips) > 3
    found: list[Glimpse] = []
    for index, strip in enumerate(strips):
        right = strip.gap
        if index >= TITLE_LINES:
            before = strips[index - 1]
            is_close = strip.top - before.bottom < 0.75 * (before.bottom - before.top)
            runs_on = is_close and before.gap - before.left > PROSE * width and strip.right == strip.gap
            if runs_on or (strip.gap - strip.left > PROSE * width and not with_openings):
                continue
            right = min(right, strip.left + round(OPENING * width))
        elif right - strip.left > 0.85 * width:
            right = strip.left + round(PROSE * width)
        found.append(glimpse(image, strip, right))
    return found


def glimpse(image: Image.Image, strip: Strip, right: int) -> Glimpse:
    edges = (
        max(strip.left - 2, 0),
        max(strip.top - 2, 0),
        min(right + 2, image.width),
        min(strip.bottom + 3, image.height),
    )
    cut = image.crop(edges)
    # The time goes with the width, and print stays legible when it is narrowed a little.
    text, confidence = recognition.line_in(cut.resize((round(cut.width * 1.1), round(cut.height * 1.5))))
    return Glimpse(text, confidence, strip.top / image.height, strip.right > strip.gap)
