"""Clears recognised words of specks, and of confusions that change no digit."""

import re
from collections.abc import Sequence
from dataclasses import replace

from schemes.intake.printed import Cell
from schemes.intake.printed.phrases import DASHES, amount

STRAY = "\u2018\u2019\u201c\u201d'\"`.,:;_|~*°«»=!\\/"
BRACKETS = str.maketrans("{[}]", "(())")
FIGURE = re.compile(r"[£$€]?\(?[£$€]?\d[\d,.]*\)?")
#: Only the noughts are certain here, so the sign must be the usual misreading of a pound's.
THOUSANDS = re.compile(r"[£Ef]{1,2}[\W7]{0,2}[0Oo]{3}'?s?|£\W{0,2}[0Oo]{2}\W?[0Oo]s?")
POUND = re.compile(r"[£Ef]{1,2}")
#: As a share of the page's height. Any figure or word is taller.
SPECK = 0.0035


def tidied(text: str) -> str:
    text = text.translate(DASHES)
    if re.search(r"\d", text):
        core = text.translate(BRACKETS).strip(STRAY).rstrip("-").strip(STRAY)
        if THOUSANDS.fullmatch(core) and "£" in core:
            return "£000"
        if FIGURE.fullmatch(core) and not core.startswith("000"):
            core = re.sub(r"[.,]{2}", ",", core)
            # Accounts do not print thousandths, and a comma easily loses its tail.
            return re.sub(r"(?<=[1-9])\.(?=\d{3}\b)|(?<=\d0)\.(?=\d{3}\b)", ",", core)
    elif (core := text.strip(STRAY + "-")) in {"£", "$", "€"}:
        return core
    return text


def value_of(text: str) -> float | None:
    """None for anything but a legible amount."""
    value = amount(text)
    return value if value == value else None


def tidied_line(line: Sequence[Cell]) -> list[Cell]:
    cells = [replace(cell, text=tidied(cell.text)) for cell in line if not _is_speck(cell)]
    if any(cell.text.startswith("£") for cell in cells) and not any(
        re.search(r"\d,\d", c.text) for c in cells
    ):
        cells = [_as_unit(cell) for cell in cells]
    return cells


def _is_speck(cell: Cell) -> bool:
    if re.fullmatch(r"-{1,2}|[£$€&()/]", cell.text.translate(DASHES)):
        return cell.left < 0.05 or cell.right > 0.97
    is_tiny = cell.box is not None and cell.box.bottom - cell.box.top < SPECK
    is_at_edge = (cell.right < 0.05 or cell.left > 0.965) and len(cell.text) < 3
    return is_tiny or is_at_edge or not re.search(r"[\w£$€%]", cell.text.replace("_", ""))


def _as_unit(cell: Cell) -> Cell:
    """Beside a pound sign in a heading, its usual misreadings are pound signs too."""
    if THOUSANDS.fullmatch(cell.text):
        return replace(cell, text="£000")
    return replace(cell, text="£") if POUND.fullmatch(cell.text) else cell
