import pytest

from scoring import ScoringError
from scoring.what_if.edits import UNRATED, Charges, Edits, carried_over, lines_in_score
from tests.scoring.builders import ON, accounts, charge, employer, rating, scored


def test_edits_change_only_the_accounts_that_count():
    unfiled = accounts(2019, cash=3)
    entity = employer(accounts(2017, cash=1), accounts(2018, cash=2, debtors=5), unfiled)
    edited = Edits(figures={"cash": 9, "debtors": None}).applied_to(entity, ON)
    assert [each.figures for each in edited.accounts] == [
        {"cash": 1},
        {"cash": 9, "debtors": None},
        {"cash": 3},
    ]


def test_figures_need_accounts_to_change():
    with pytest.raises(ScoringError, match="no accounts"):
        Edits(figures={"cash": 1}).applied_to(employer(), ON)


def test_a_charge_is_created_today_or_all_are_cleared():
    entity = employer(charges=(charge(900),))
    assert Edits(charges=Charges.NEW).applied_to(entity, ON).charges == (charge(900), charge(0))
    assert Edits(charges=Charges.CLEARED).applied_to(entity, ON) == employer(charges_known=True)


def test_a_chosen_rating_displaces_every_agency_s():
    entity = employer(accounts(turnover=1e6), ratings=(rating("AA"), rating("Aa2", "moodys")))
    assert scored(Edits(rating="B-").applied_to(entity, ON)).grade == "B-"
    assert scored(Edits(rating=UNRATED).applied_to(entity, ON)).scorecard == 2


@pytest.mark.parametrize(
    ("value", "was", "now", "expected"),
    [
        (70, 100, 500, 470),
        (None, 100, 500, None),
        (70, None, None, 70),
        (70, None, 500, 500),
        (70, 100, None, None),
    ],
)
def test_a_change_carries_over_to_newer_accounts_as_a_movement(value, was, now, expected):
    assert carried_over({"cash": value}, {"cash": was}, {"cash": now}) == {"cash": expected}


def test_a_stated_total_takes_its_parts_out_of_the_score():
    figures = {"turnover": 9e7, "fixed_assets": 5e6, "current_assets": 4e6}
    assert "fixed_assets" in lines_in_score(scored(employer(accounts(**figures))))
    stated = lines_in_score(scored(employer(accounts(**figures, total_assets=9e6))))
    assert "total_assets" in stated
    assert "fixed_assets" not in stated
