import math
from datetime import date

import pytest

from scoring import (
    Accounts,
    AccountsType,
    Charge,
    FactError,
    HeadCount,
    HeadCountBasis,
    Rating,
    StandardChange,
)
from tests.scoring.builders import ON, accounts, employer


@pytest.mark.parametrize(
    ("field", "make"),
    [
        ("cash", lambda: accounts(cash=math.inf)),
        ("cash", lambda: accounts(cash=math.nan)),
        ("cash", lambda: accounts(cash=-1e19)),
        ("employees", lambda: accounts(employees=1e-300)),
        ("profit", lambda: Accounts(period_start=ON, period_end=ON, filed_on=ON, figures={"profit": 1})),
        ("period_start", lambda: accounts(period_start=date(2019, 1, 1))),
        ("filed_on", lambda: accounts(filed_on=date.max)),
        ("exchange_rate", lambda: accounts(currency="EUR")),
        ("exchange_rate", lambda: accounts(currency="EUR", exchange_rate=0)),
        ("exchange_rate", lambda: accounts(currency="EUR", exchange_rate=-1)),
        ("created_on", lambda: Charge(created_on=date.min)),
        ("employees", lambda: HeadCount(period_end=ON, employees=-1, basis=HeadCountBasis.FTE)),
        ("figure", lambda: StandardChange(period_end=ON, figure="cash", as_first_stated=1, as_restated=2)),
        ("scorecard", lambda: employer(scorecard=0)),
        ("scorecard", lambda: employer(scorecard=12)),
        ("credit_model_grade", lambda: employer(credit_model_grade="good")),
        ("country", lambda: employer(country="UK")),
        ("country", lambda: employer(country="gb")),
        ("accounts_type", lambda: accounts(accounts_type="Small")),
        ("source", lambda: accounts(source="post")),
        ("disregard", lambda: Charge(created_on=ON, disregard="no")),
        ("agency", lambda: Rating(agency="S&P", rating="BBB")),
        ("kind", lambda: Rating(agency="sp", rating="BBB", kind="long_term")),
        ("basis", lambda: HeadCount(period_end=ON, employees=1, basis="guess")),
    ],
)
def test_a_fact_that_cannot_be_true_is_refused_and_its_field_named(field, make):
    with pytest.raises(FactError) as refusal:
        make()

    assert refusal.value.field == field


def test_a_choice_can_be_given_as_its_word():
    assert accounts(accounts_type="small").accounts_type is AccountsType.SMALL
