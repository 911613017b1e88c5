"""Finds a CSV file's encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from schemes.intake import limits
from schemes.intake.batch import Place, Problem, refusal
from schemes.intake.tables.exports.headings import is_export_heading
from schemes.intake.tables.headings import is_known
from schemes.intake.tables.sheets import Line, Sheet

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_FIRST_CELLS = 50
_SAVE_AS_UTF8 = "Save it as CSV UTF-8 or as an Excel workbook (.xlsx)."


def csv_sheet(name: str, content: bytes, warnings: list[Problem]) -> Sheet:
    encoding = _encoding(name, content, warnings)
    head = [line[:20_000] for line in islice(_text(content, encoding), 100)]
    separator = max(",;\t|", key=partial(_fit, head))
    sheet = Sheet(Place(name), partial(_lines, name, content, encoding, separator), separator)
    # Counting rows is far quicker than checking them, and line ends show when even that is needless.
    may_be_too_long = max(content.count(b"\n"), content.count(b"\r")) > limits.MOST_ROWS
    if may_be_too_long and next(islice(sheet.lines(), limits.MOST_ROWS + 1, None), None):
        raise refusal(name, f"A table can have at most {limits.MOST_ROWS:,} rows. Split the file.")
    return sheet


def _encoding(name: str, content: bytes, warnings: list[Problem]) -> str:
    for encoding in _possible_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if (position := text.find("\0")) >= 0:
            place = Place(name, row=text.count("\n", 0, position) + 1)
            raise refusal(place, f"The file has a NUL character, so it is not plain text. {_SAVE_AS_UTF8}")
        # Nothing marks a code page. Another one would change only letters, so they are shown for checking.
        if encoding == "cp1252" and (letter := re.search(r"[\xc0-\u024f]", text)):
            word = text[max(letter.start() - 10, 0) : letter.end() + 10]
            message = f"The file was read as Western European text. If {word!r} looks wrong: {_SAVE_AS_UTF8}"
            warnings.append(Problem(Place(name), message))
        return encoding
    raise refusal(name, f"This is not a spreadsheet or a filing, or its encoding is unknown. {_SAVE_AS_UTF8}")


def _possible_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return (encoding,)
    start = content[:400]
    if start[1::2].count(0) > len(start) / 3:
        return ("utf-16-le",)
    if start[::2].count(0) > len(start) / 3:
        return ("utf-16-be",)
    return ("utf-8", "cp1252")


def _text(content: bytes, encoding: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(content), encoding=encoding, newline="")


def _fit(head: list[str], separator: str) -> tuple[int, int, int]:
    """How well a separator cuts the first lines: by the headings it reveals, then by how common it is."""
    cells = [cell for line in head if separator in line for cell in line.split(separator)]
    return sum(map(is_known, cells)), sum(map(is_export_heading, cells[:_FIRST_CELLS])), len(cells)


def _lines(name: str, content: bytes, encoding: str, separator: str) -> Iterator[Line]:
    # Strict, because otherwise one stray quotation mark swallows all the rows after it.
    reader = csv.reader(_text(content, encoding), delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if "".join(cells).strip(" \t\xa0\x1a"):
                yield number, cells
    except csv.Error:
        message = 'A quotation mark (") is out of place or never closed, or a cell is far too long.'
        raise refusal(Place(name, row=number + 1), message) from None
