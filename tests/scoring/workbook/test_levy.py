import re
from random import Random

import pytest

from scoring import load_levy_year
from scoring.levy import estimate
from scoring.levy.facts import Structure
from scoring.workbook.book import Book
from scoring.workbook.levy import add_levy_sheets
from tests.scoring.workbook.levy_cases import cells, changed, random_case

#: All of them are in Excel 2007 and LibreOffice.
FUNCTIONS = """AND COUNT COUNTA COUNTIF IF IFERROR INDEX INT ISNUMBER LOOKUP MAX MIN N OR ROUND ROW ROWS SUM
SUMPRODUCT SUMSQ"""


def case(year="2021-22"):
    return random_case(Random(1), load_levy_year(year), Structure.ASSOCIATED_LMS, 3)


def test_a_preview_shows_the_engines_total():
    [total] = cells(case().workbook(data_only=True), "total_levy")
    assert total.value == case().levy.total > 0


def test_an_unknown_figure_is_an_empty_cell_and_gives_no_total():
    workbook = changed(case(), underfunding=None).workbook(data_only=True)
    assert [cells(workbook, name)[0].value for name in ("underfunding", "total_levy")] == [None, "unknown"]
    assert "The scheme's underfunding figure is unknown." in [cell.value for cell in workbook["Levy"]["A"]]


def test_a_name_stays_text():
    cell = case().workbook(names={"E0": "=1+1"})["Levy employers"]["A5"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("year", ["2014-15", "2015-16-proposed", "2021-22"])
def test_formulas_are_locked_without_a_password_and_use_only_common_functions(year):
    workbook = case(year).workbook()
    formulas = [cell for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"]
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in workbook)
    assert all(cell.protection.locked for cell in formulas)
    used = {name for cell in formulas for name in re.findall(r"([A-Z.]+)\(", cell.value)}
    assert {"SUMPRODUCT"} <= used <= set(FUNCTIONS.split())


def test_a_levy_with_transitional_protection_is_refused():
    made = case("2015-16-proposed")
    levy = estimate(made.scheme, made.means, made.year, is_protected=True)
    with pytest.raises(ValueError, match="transitional protection"):
        add_levy_sheets(Book("Levy"), levy, made.means, title="", about="", names={})
