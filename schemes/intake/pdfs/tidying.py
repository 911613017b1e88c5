"""Clears recognised words of specks, and of confusions that the look of the print settles."""

import re
from collections.abc import Sequence
from dataclasses import replace

from schemes.intake.printed import Box, Cell
from schemes.intake.printed.dates import MONTH
from schemes.intake.printed.phrases import DASHES, amount

STRAY = "\u2018\u2019\u201c\u201d'\"`.,:;_|~*°«»=!\\/"
BRACKETS = str.maketrans("{[}]§;", "(())5,")
FIGURE = re.compile(r"[£$€]?\(?[£$€]?\d[\d,.]*\)?")
THOUSANDS = re.compile(r"[£Ef]{1,2}[\W7]{0,2}[0Oo]{3}'?s?|£\W{0,2}[0Oo]{2}\W?[0Oo]s?")
POUND = re.compile(r"[£Ef]{1,2}")
SLIPS = (
    (re.compile(r"(?<![a-z])m[ilhut1]{2,4}on(?=s?$)"), "million"),
    (re.compile(r"^p[lI1i][ec]\b"), "plc"),
)
#: As a share of the page's height. Any figure or word is taller.
SPECK = 0.0035
#: As shares of its width: the widest gap within a figure, and the narrowest between columns.
WITHIN, APART = 0.0065, 0.015
Lines = list[list[Cell]]


def tidied(text: str) -> str:
    text = text.translate(DASHES)
    if text == "1s":
        return "is"
    if re.search(r"\d", text):
        core = text.translate(BRACKETS).strip(STRAY).rstrip("-").strip(STRAY)
        if THOUSANDS.fullmatch(core) and "£" in core:
            return "£000"
        if FIGURE.fullmatch(core) and not core.startswith("000"):
            core = re.sub(r"[.,]{2}", ",", core)
            # Accounts do not print thousandths, and a comma easily loses its tail.
            return re.sub(r"(?:(?<=[1-9])|(?<=\d0))\.(?=\d{3}\b)", ",", core)
    elif (core := text.strip(STRAY + "-")) in {"£", "$", "€"}:
        return core
    for slip, word in SLIPS:
        text = slip.sub(word, text)
    return text.lstrip("|[\u2018_") if re.search("[A-Za-z]{2}", text) else text


def value_of(text: str) -> float | None:
    """None for anything but a legible amount."""
    value = amount(text)
    return value if value == value else None


def tidied_lines(lines: Sequence[Sequence[Cell]]) -> Lines:
    tidy = [cells for line in lines if (cells := _tidied_line(line))]
    signs = {cell.text[0] for line in tidy for cell in line if re.fullmatch(r"[£$]'?(?:000|m)?", cell.text)}
    if signs != {"£"}:
        return tidy
    # In a table of pounds, a dollar sign before digits is a 5.
    return [
        [
            replace(c, text=re.sub(r"\$(?=[\d,]+\)?$)", "5", c.text)) if _stands_apart(line, i) else c
            for i, c in enumerate(line)
        ]
        for line in tidy
    ]


def _tidied_line(line: Sequence[Cell]) -> list[Cell]:
    cells = [replace(cell, text=tidied(cell.text)) for cell in line]
    for index, cell in enumerate(cells[:-1]):
        if re.fullmatch(r"3?[|\]\[Il!)]", cell.text) and re.fullmatch(MONTH, cells[index + 1].text.lower()):
            cells[index] = replace(cell, text=f"{cell.text[:-1]}1")
    cells = [cell for cell in cells if not _is_speck(cell)]
    cells = _joined(
        [cell for i, cell in enumerate(cells) if not (_is_smudge(cell) and _stands_apart(cells, i))]
    )
    if any(c.text.startswith("£") for c in cells) and not any(re.search(r"\d,\d", c.text) for c in cells):
        return [_as_unit(cell, {each.text for each in cells}) for cell in cells]
    return cells


def _is_speck(cell: Cell) -> bool:
    if re.fullmatch(r"-{1,2}|[£$€&()/]", cell.text):
        return cell.left < 0.05 or cell.right > 0.97
    is_tiny = cell.box is not None and cell.box.bottom - cell.box.top < SPECK
    is_at_edge = (cell.right < 0.05 or cell.left > 0.965) and len(cell.text) < 3
    return is_tiny or is_at_edge or not re.search(r"[\w£$€%]", cell.text.replace("_", ""))


def _is_smudge(cell: Cell) -> bool:
    """Dirt is read as a few letters, seldom a capital and never with confidence."""
    letters = cell.text.strip(STRAY + "-()")
    is_unsure = (cell.confidence or 0) < 0.55 and len(letters) <= 4
    is_lower = len(letters) <= 2 and letters.islower() and letters not in {"no", "m"}
    return cell.text == "/" or (
        letters.isalpha() and (is_unsure or is_lower) and not POUND.fullmatch(letters)
    )


def _stands_apart(line: Sequence[Cell], index: int) -> bool:
    cell = line[index]
    return (index == 0 or cell.left - line[index - 1].right > APART) and (
        index + 1 == len(line) or line[index + 1].left - cell.right > APART
    )


def _joined(cells: Sequence[Cell]) -> list[Cell]:
    """A lost comma, or the narrow figure 1, leaves a gap that is taken for a space."""
    joined: list[Cell] = []
    for cell in cells:
        last = joined[-1] if joined else None
        comma = "," if re.match(r"\d{3}\b", cell.text) else ""
        if (
            last
            and last.box
            and cell.box
            and cell.left - last.right < WITHIN * (1.6 if comma else 1)
            and re.search(r"\d$", last.text)
            and re.fullmatch(r"\(?\d{1,3}(?:,\d{3})+\)?", text := last.text + comma + cell.text)
        ):
            box = Box(
                last.left, min(last.box.top, cell.box.top), cell.right, max(last.box.bottom, cell.box.bottom)
            )
            confidence = min(last.confidence or 0, cell.confidence or 0)
            joined[-1] = Cell(text, last.left, cell.right, box, confidence)
        else:
            joined.append(cell)
    return joined


def _as_unit(cell: Cell, beside: set[str]) -> Cell:
    """Beside a pound sign in a heading, its usual misreadings are pound signs too."""
    if THOUSANDS.fullmatch(cell.text) or (
        "£000" in beside and re.fullmatch(r"\S{0,2}[0Oo]{3}|£\S{3,4}", cell.text)
    ):
        return replace(cell, text="£000")
    if "£m" in beside and re.fullmatch(r"[£Ef]'?(?:m|rn|in|n)", cell.text):
        return replace(cell, text="£m")
    return replace(cell, text="£") if POUND.fullmatch(cell.text) else cell
