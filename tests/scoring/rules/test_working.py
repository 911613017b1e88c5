import json
from datetime import date

import pytest

from scoring import Score, StandardChange
from scoring.rules import unconfirmed
from tests.scoring.builders import (
    BASELINE,
    CONSULTATION,
    EXPERIAN,
    MODELS,
    ON,
    PARENT,
    accounts,
    contribution,
    employer,
    entity,
    rating,
    scored,
    small_accounts,
    subsidiary,
)
from tests.scoring.engine.test_worked_examples import COMPANIES

EVERY_KIND = [
    *COMPANIES.values(),
    [employer()],
    [employer(ratings=(rating("A"),))],
    [employer(special_category=True)],
    [employer(accounts(currency="EUR", exchange_rate=0.87, cash=None), insolvent_on=ON)],
    [employer(accounts(turnover=1e6), parent=PARENT), entity(PARENT, accounts(cash=5e4))],
]
CERTIFICATE = StandardChange(
    period_end=date(2017, 12, 31), figure="total_assets", as_first_stated=2, as_restated=1
)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("entities", EVERY_KIND)
def test_the_working_comes_back_from_json_unchanged(model, entities):
    result = scored(*entities, model=model)

    assert Score.from_json(result.as_json()) == result
    assert json.loads(result.as_json()) == result.as_dict()


@pytest.mark.parametrize("scorecard", COMPANIES)
def test_the_working_says_why_this_scorecard_and_which_accounts_with_sources(scorecard):
    result = scored(*COMPANIES[scorecard])

    assert {"scorecard", "accounts", "result"} <= {step.topic for step in result.steps}
    assert all(part.source.startswith("Appendix") for part in [*result.steps, *result.contributions])
    assert result.accounts.period_end == date(2018, 12, 31)


def test_a_contribution_shows_the_raw_value_in_pounds_and_its_band_in_the_printed_unit():
    shown = contribution(scored(*COMPANIES[3], model=CONSULTATION), "average_remuneration")

    assert (shown.label, shown.raw) == ("Staff cost per employee", 30_000)
    assert (shown.band, shown.unit, shown.transformed) == ("17.5 to 35", "thousands of pounds", -0.24785423)


def test_the_same_facts_give_the_same_working_a_month_later():
    assert scored(*COMPANIES[1]) == scored(*COMPANIES[1], on=date(2020, 1, 31))


@pytest.mark.parametrize(
    ("reading", "model", "rests_on_it", "does_not"),
    [
        (unconfirmed.ASSIGNMENT, EXPERIAN, COMPANIES[1], COMPANIES[8]),
        (unconfirmed.EARLIER_ACCOUNTS, EXPERIAN, COMPANIES[7], COMPANIES[1]),
        (
            unconfirmed.SPECIAL_CATEGORY_FIRST,
            EXPERIAN,
            [employer(special_category=True, ratings=(rating("A"),))],
            [employer(special_category=True)],
        ),
        (
            unconfirmed.FIRST_FULL_ACCOUNTS,
            EXPERIAN,
            [employer(small_accounts(), first_full_accounts_year=True)],
            [employer(accounts(), first_full_accounts_year=True)],
        ),
        (
            unconfirmed.STANDARD_CHANGE,
            EXPERIAN,
            [employer(small_accounts(), small_accounts(2015), standard_changes=(CERTIFICATE,))],
            COMPANIES[7],
        ),
        ("Equity gearing", EXPERIAN, COMPANIES[8], [employer(accounts(), not_for_profit=True)]),
        ("change in fixed assets", EXPERIAN, subsidiary(accounts(turnover=20e6)), COMPANIES[4]),
        ("log(1 + ratio)", CONSULTATION, COMPANIES[3], COMPANIES[2]),
        ("within 1 to 60", CONSULTATION, COMPANIES[2], COMPANIES[5]),
    ],
    ids=lambda each: each[:30] if isinstance(each, str) else "",
)
def test_a_score_lists_an_unconfirmed_reading_only_if_it_rests_on_it(reading, model, rests_on_it, does_not):
    assert reading in " ".join(scored(*rests_on_it, model=model).unconfirmed)
    assert reading not in " ".join(scored(*does_not, model=model).unconfirmed)


def test_equity_gearing_is_not_in_doubt_for_dnb():
    assert scored(*COMPANIES[8], model=BASELINE).unconfirmed == []


def test_a_subsidiary_inherits_its_parents_unconfirmed_readings_without_repeats():
    cover = {"turnover": 60e6, "cash": 1e6, "current_liabilities": 2e6}
    parent = entity(PARENT, accounts(consolidated=True, trade_creditors=1e6, **cover))
    listed = scored(employer(accounts(**cover), parent=PARENT), parent, model=CONSULTATION).unconfirmed

    assert sum("within 1 to 60" in each for each in listed) == 1
    assert sum("log(1 + ratio)" in each for each in listed) == 1
