from datetime import date

import pytest

from schemes.intake.batch import Place, Row, Rows
from scoring.facts import Source
from tests.schemes.intake.reading import refused, values


@pytest.fixture(autouse=True)
def _short_blocks(monkeypatch):
    monkeypatch.setattr(Rows, "BLOCK", 3)


def rows(count, file="a.xlsx"):
    cells = {"cash": 0.1, "debtors": None, "period_end": date(2024, 3, 31), "source": Source.VOLUNTARY}
    return [
        Row(Place(file, "Sheet", number, "C"), cells | {"reference": f"É{number}"}, True, date(2024, 1, 1))
        for number in range(count)
    ]


@pytest.mark.parametrize("count", [0, 2, 3, 7])
def test_rows_come_back_as_they_were_added(count):
    held = Rows(rows(count))

    assert (len(held), list(held)) == (count, rows(count))
    assert list(held.values()) == [row.values for row in rows(count)]
    assert Rows(rows(count)) == held != Rows(rows(count + 1))
    assert all(row.values["source"] is Source.VOLUNTARY for row in held)


@pytest.mark.parametrize("first", [0, 2, 4])
@pytest.mark.parametrize("second", [0, 2, 4])
def test_one_files_rows_follow_anothers(first, second):
    held = Rows(rows(first))
    held += Rows(rows(second, "b.xlsx"))

    assert (len(held), list(held)) == (first + second, rows(first) + rows(second, "b.xlsx"))


def test_rows_far_apart_are_merged_where_the_first_stood():
    found = values("entities", "reference,name,sic\nA,Ash,\nB,Box,\nC,Cob,\nD,Dew,\nA,,10110\nE,Elm,")

    assert [each["reference"] for each in found] == list("ABCDE")
    assert (found[0]["name"], found[0]["sic_code"]) == ("Ash", "10110")


def test_a_conflict_between_rows_far_apart_names_both():
    message = refused("reference,name\nA,Ash\nB,Box\nC,Cob\nD,Dew\nA,Alder")

    assert message.startswith("file1.csv, row 6, column name: A is given twice")
    assert "in file1.csv, row 2." in message
