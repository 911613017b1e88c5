"""Parts a sheet whose headings run down the side into one run of lines for each company."""

import re
from collections.abc import Sequence

from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Column, Kind, squash
from schemes.intake.tables.headings import is_known, match, read_heading
from schemes.intake.tables.sheets import Line

_NUMBERED = re.compile(r"(.{1,40}(?:no\.?|number)) ((?:[a-z]{2})?[0-9]{5,8})", re.IGNORECASE)


def company_blocks(lines: Sequence[Line], side: int) -> list[list[Line]]:
    """The companies stand one under another, or are named in a column to the left of the headings."""
    return _by_column(lines, side) or _stacked(lines, side)


def label_and_value(cell: object) -> tuple[str, str]:
    """Parts a cell such as "Currency: EUR" or "Company no. 01234567"."""
    label, colon, value = str(cell).partition(":")
    if not colon and (numbered := _NUMBERED.fullmatch(label)):
        return numbered[1], numbered[2]
    return label, value.strip()


def _column_of(cell: object) -> Column | None:
    label = cell if is_known(cell) else label_and_value(cell)[0]
    return match(TABLES["accounts"], [read_heading(label)]).get(0)


def _is_name(label: object) -> bool:
    """Beside a company number, these head the company's name."""
    return squash(str(label).partition(":")[0]) in TABLES["entities"].by_name["name"].loose_aliases


def _stacked(lines: Sequence[Line], side: int) -> list[list[Line]]:
    blocks: list[list[Line]] = [[]]
    has_reference, after_figures = False, 0
    for line in lines:
        label = line[1][side] if len(line[1]) > side else ""
        column = _column_of(label)
        is_reference = column is not None and column.name == "reference" and not _is_name(label)
        if is_reference and has_reference and after_figures:
            # The titles since the last figure belong to the company that follows them.
            blocks[-1:] = blocks[-1][:after_figures], blocks[-1][after_figures:]
            after_figures = 0
        elif is_reference and after_figures:
            return [list(lines)]  # With the number under the figures, nothing marks where a company begins.
        has_reference |= is_reference
        blocks[-1].append(line)
        if column and column.kind in (Kind.MONEY, Kind.NUMBER):
            after_figures = len(blocks[-1])
    return blocks


def _by_column(lines: Sequence[Line], side: int) -> list[list[Line]]:
    for position, (_, header) in enumerate(lines[:20]):
        named = match(TABLES["accounts"], [read_heading(cell) for cell in header[:side]])
        at = next((index for index, column in named.items() if column.name == "reference"), None)
        if at is not None and len(header) > side + 1:
            return _grouped(lines[: position + 1], lines[position + 1 :], side, at, list(named))
    return []


def _grouped(
    top: Sequence[Line], rest: Sequence[Line], side: int, at: int, named: list[int]
) -> list[list[Line]]:
    margin, header = [""] * side, top[-1][1]
    shared = [*top[:-1], (top[-1][0], [*margin, *header[side:]])]
    blocks: dict[object, list[Line]] = {}
    block = shared
    for number, cells in rest:
        # The company is often named on only the first of its rows.
        if len(cells) > side and (reference := str(cells[at]).strip()):
            details = [(number, [*margin, header[index], cells[index]]) for index in named]
            block = blocks.get(reference) or blocks.setdefault(reference, [*shared, *details])
        block.append((number, [*margin, *cells[side:]]))
    return list(blocks.values())
