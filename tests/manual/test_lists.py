import re

import pytest

import scoring
from schemes.intake.tables import TABLES
from tests.manual.pages import text


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_the_manual_lists_every_column_and_choice(table):
    section = text("docs/staff/data-formats.md").split(f"### {table.name}\n")[1].split("\n#")[0]
    words = [word for column in table.columns for word in (column.name, *column.choices)]

    assert [word for word in words if f"`{word}`" not in section] == []
    required = {column.name for column in table.columns if column.required}
    assert set(re.findall(r"\*\*`(\w+)`\*\*", section)) == required


def test_the_library_exports_just_what_the_manual_promises():
    section = text("docs/developer/interfaces.md").partition("## The library")[2]
    first_cells = re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)

    assert sorted(re.findall(r"`(\w+)`", " ".join(first_cells))) == sorted(scoring.__all__)
