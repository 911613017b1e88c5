"""Makes small files and reads them."""

import io
from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from schemes.intake.batch import IntakeError
from schemes.intake.files import read_files

TODAY = date(2025, 6, 15)


def read(*contents, name=None):
    files = [
        (name or f"file{number}.csv", content.encode() if isinstance(content, str) else content)
        for number, content in enumerate(contents, 1)
    ]
    return read_files(files, TODAY)


def values(table, *contents, name=None):
    return [row.values for row in read(*contents, name=name).rows[table]]


def warnings(*contents, name=None):
    return "\n".join(map(str, read(*contents, name=name).warnings))


def refused(*contents, name=None):
    with pytest.raises(IntakeError) as error:
        read(*contents, name=name)
    return str(error.value)


def workbook(adjust=None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(members):
    with ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()
