"""Measures and tidies the ink on a scanned page: its slope, its rules and its lines of print."""

import math

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Ink = NDArray[np.bool_]
#: In degrees.
STEEPEST = 6.0
MOST_POINTS = 15_000


def ink_of(image: Image.Image) -> Ink:
    """What is clearly darker than the paper, which in a photocopy may itself be grey."""
    grey = np.asarray(image)
    return np.asarray(grey < 0.68 * float(np.median(grey[::16, ::16])))


def runs(marks: Ink, bridging: float = 0) -> list[tuple[int, int]]:
    """The start and end of each stretch of marks, across gaps no wider than `bridging`."""
    places = np.flatnonzero(marks)
    if not places.size:
        return []
    breaks = np.flatnonzero(np.diff(places) > bridging + 1)
    starts, ends = places[np.r_[0, breaks + 1]], places[np.r_[breaks, -1]] + 1
    return list(zip(starts.tolist(), ends.tolist(), strict=True))


def _long(ink: Ink, length: int) -> Ink:
    """Ink that runs unbroken along a row, found a byte at a time for speed."""
    full = np.packbits(ink, axis=1) == 255
    count = max(length // 8, 2)
    starts = full.copy()
    for step in range(1, count):
        starts[:, :-step] &= full[:, step:]
    found = starts.copy()
    for step in range(1, count + 1):
        found[:, step:] |= starts[:, :-step]
    found[:, :-1] |= starts[:, 1:]
    return np.repeat(found, 8, axis=1)[:, : ink.shape[1]]


def rules(ink: Ink, dpi: int) -> Ink:
    """Underlines and borders, which recognition takes for part of the figures that they touch."""
    across = _long(ink, round(dpi * 0.19))
    edged = across.copy()
    for step in range(1, round(dpi / 150) + 1):
        edged[step:] |= across[:-step]
        edged[:-step] |= across[step:]
    return edged


def uprights(ink: Ink, dpi: int) -> Ink:
    """The sides of boxes and the shadow of the page's edge, which would join every line to the next."""
    down = _long(np.ascontiguousarray(ink.T), round(dpi * 0.32)).T
    edged = down.copy()
    for step in (1, 2):
        edged[:, step:] |= down[:, :-step]
        edged[:, :-step] |= down[:, step:]
    return edged


def slope(ink: Ink) -> float:
    """The angle in degrees, anticlockwise, by which to turn the page so that its lines lie level."""
    ys, xs = np.nonzero(ink[:, ::3])
    every = len(ys) // MOST_POINTS + 1
    ys, xs = ys[::every], xs[::every] * 3
    if len(ys) < 50:
        return 0.0

    def sharpness(angle: float) -> float:
        heights = ys - xs * math.tan(math.radians(angle))
        counts = np.bincount(((heights - heights.min()) / 2).astype(np.intp))
        return float(counts @ counts) * (1 - abs(angle) * 1e-3)

    rough = max(np.arange(-STEEPEST, STEEPEST + 0.1, 0.4).tolist(), key=sharpness)
    return round(float(max((rough + np.arange(-0.3, 0.31, 0.05)).tolist(), key=sharpness)), 2)


def is_sideways(ink: Ink, dpi: int) -> bool:
    """Letters stand closer along a line than lines do to one another."""
    size = max(dpi // 37, 2)
    cut = ink[: ink.shape[0] // size * size, : ink.shape[1] // size * size]
    coarse = np.asarray(Image.fromarray(cut).convert("L").reduce(size)) > 20

    def stretches(marks: Ink) -> int:
        long = marks[:, 7:].copy()
        for step in range(7):
            long &= marks[:, step : step - 7]
        return int(long.sum())

    return stretches(coarse.T) > 1.3 * stretches(coarse)
