import math
from datetime import date

import pytest

from scoring import Accounts, Charge, FactError, HeadCount, StandardChange
from scoring.facts import HeadCountBasis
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
    ],
)
def test_a_fact_that_cannot_be_true_is_refused_and_its_field_named(field, make):
    with pytest.raises(FactError) as refusal:
        make()

    assert refusal.value.field == field
