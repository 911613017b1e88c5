from datetime import timedelta

import pytest

from scoring.facts import Disregard
from tests.scoring.builders import ON, accounts, charge, contribution, said, scored, subsidiary


def with_charges(*charges, **facts):
    return scored(*subsidiary(accounts(turnover=60e6), charges=charges, **facts))


def age(result):
    return contribution(result, "mortgage_age")


@pytest.mark.parametrize(
    ("newer", "days"),
    [
        (charge(100), 100),
        (charge(0), 0),
        (charge(-1), 730),
        (charge(100, satisfied_on=ON), 730),
        (charge(100, satisfied_on=ON + timedelta(days=1)), 100),
    ],
    ids=["outstanding", "created that day", "not yet created", "satisfied that day", "satisfied later"],
)
def test_age_runs_from_the_newest_charge_outstanding_on_the_date(newer, days):
    result = age(with_charges(newer, charge(730)))

    assert (result.raw, result.replaced) == (days / 365, False)


def test_an_unknown_register_is_not_an_empty_one():
    assert age(with_charges()).replaced
    assert age(with_charges(charges_known=True)).band == "None"


def test_any_charge_shows_that_the_register_is_known():
    assert age(with_charges(charge(100, satisfied_on=ON))).band == "None"


@pytest.mark.parametrize("reason", Disregard)
def test_a_disregarded_charge_does_not_count(reason):
    result = with_charges(charge(30, disregard=reason), charge(730))

    assert age(result).raw == 2
    assert "1 December 2019 is disregarded" in said(result, "5.2")
    assert age(with_charges(charge(30, disregard=reason))).band == "None"


def test_a_refinancing_takes_the_date_of_its_original():
    refinancing = charge(30, original_created_on=ON - timedelta(days=1460))

    assert age(with_charges(refinancing)).raw == 4
    assert "is a refinancing" in said(with_charges(refinancing), "5.4")
    assert age(with_charges(refinancing, charge(730))).raw == 2


@pytest.mark.parametrize("charges", [(), (charge(30),)], ids=["unknown register", "recent charge"])
def test_meeting_the_group_rating_test_scores_as_having_no_charges(charges):
    result = with_charges(*charges, group_rating_test=True)

    assert result.probability == with_charges(charges_known=True).probability
    assert "no charges" in said(result, "5.3")
