import io

import pytest
from openpyxl import load_workbook

from scoring import Population, load_model, score
from scoring.what_if.edits import UNRATED, Charges, Edits
from scoring.workbook import what_if_workbook
from scoring.workbook.carrying import supposing
from tests.scoring.builders import EMPLOYER, EXPERIAN, ON, PARENT
from tests.scoring.workbook.cases import GROUPS, named

MODEL = load_model(EXPERIAN)
UNLIKE = "does not give the page's result"


def opened(case, changes, **more):
    """The workbook, its first sheet's words, and the engine's score for the same changes."""
    population = Population(GROUPS[case])
    content = what_if_workbook(population, EMPLOYER, MODEL, ON, changes=changes, **more)
    workbook = load_workbook(io.BytesIO(content), data_only=True)
    words = " ".join(str(cell) for row in workbook["What if"].values for cell in row if cell)
    return workbook, words, score(supposing(population, changes, ON), EMPLOYER, MODEL, ON).probability


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        ("2", {EMPLOYER: Edits(figures={"cash": None, "turnover": 90e6})}),
        ("3", {EMPLOYER: Edits(charges=Charges.CLEARED)}),
        ("4", {EMPLOYER: Edits(charges=Charges.NEW, figures={"cash": 0}), PARENT: Edits(rating="CCC")}),
        ("6", {PARENT: Edits(rating="B")}),
        ("4, summed with its group", {EMPLOYER: Edits(figures={"pre_tax_profit": -9e6})}),
        ("4, in euros, with certificates", {EMPLOYER: Edits(figures={"pre_tax_profit": -9e6})}),
        ("9", {EMPLOYER: Edits(rating="B-")}),
        ("11", {EMPLOYER: Edits(rating="B-", loses_special_category=True)}),
    ],
)
def test_it_starts_from_the_changes_beside_the_filed_score(case, changes):
    workbook, words, expected = opened(case, changes)
    filed = score(Population(GROUPS[case]), EMPLOYER, MODEL, ON).probability
    assert named(workbook, "score").value == pytest.approx(expected, rel=1e-12)
    assert named(workbook, "score").offset(column=-1).value == pytest.approx(filed, rel=1e-12)
    assert expected != filed
    assert UNLIKE not in words
    assert "Not carried" not in words


@pytest.mark.parametrize(("case", "charges"), [("4", Charges.NEW), ("3", Charges.CLEARED)])
def test_only_a_new_charge_is_warned_of(case, charges):
    _, words, _ = opened(case, {EMPLOYER: Edits(charges=charges)})
    assert ("A lender ranks ahead" in words) == (charges == Charges.NEW)


def test_a_rating_with_no_cell_is_named_with_the_score_that_it_gave():
    workbook, words, expected = opened("2", {EMPLOYER: Edits(rating="CCC", figures={"cash": 9e6})})
    assert named(workbook, "cash").value == 9e6
    assert "no cell for it: a rating of CCC." in words
    assert f"{UNLIKE}. With all your changes, the page gave {expected:.4%}" in words
    assert "not the whole story" in workbook["What if"]["F4"].value


def test_a_rated_companys_other_changes_are_named():
    edits = Edits(rating=UNRATED, charges=Charges.NEW, secured=2e6)
    _, words, _ = opened("9", {EMPLOYER: edits})
    assert (
        "a lender ahead of the scheme; the 2,000,000 that the new charge secures; having no rating" in words
    )
    assert "the page gave no score" in words


@pytest.mark.parametrize("changes", [{}, {EMPLOYER: Edits(rating="AAA")}])
def test_under_a_red_event_nothing_reassures(changes):
    workbook, words, _ = opened("9", changes, red_events=["Winding-up petition"])
    front = workbook["What if"]
    assert "Take no comfort from its score. Winding-up petition" in words
    assert front["F4"].value.startswith("Take no comfort")
    assert front["B6"].value == front["C6"].value == "-"
    assert "safe" not in words
