from datetime import date

import pytest

from tests.scoring.builders import (
    BASELINE,
    CONSULTATION,
    EMPLOYER,
    EXPERIAN,
    PARENT,
    accounts,
    employer,
    entity,
    rating,
    said,
    scored,
    small_accounts,
    subsidiary,
)

RATED = {"ratings": (rating("A"),)}
GRADED = {"credit_model_grade": "bbb+"}
CHARITY = {"not_for_profit": True}


@pytest.mark.parametrize(
    ("facts", "model", "scorecard"),
    [
        ({"special_category": True} | RATED | GRADED | CHARITY, EXPERIAN, 11),
        (RATED | GRADED | CHARITY, EXPERIAN, 9),
        (GRADED | CHARITY, EXPERIAN, 10),
        (GRADED | CHARITY, BASELINE, 8),
        (GRADED | CHARITY, CONSULTATION, 8),
        (CHARITY, EXPERIAN, 8),
        ({}, EXPERIAN, 7),
    ],
)
def test_the_first_rule_that_fits_decides(facts, model, scorecard):
    assert scored(employer(small_accounts(), **facts), model=model).scorecard == scorecard


@pytest.mark.parametrize(
    ("facts", "probability"), [({"special_category": True}, 0), (RATED, 0.000167), (GRADED, 0.000433)]
)
def test_a_status_scores_without_accounts(facts, probability):
    assert scored(employer(**facts)).probability == probability


@pytest.mark.parametrize(("turnover", "scorecard"), [(None, 2), (30_000_000, 2), (30_000_001, 1)])
def test_a_non_subsidiary_is_divided_at_30m(turnover, scorecard):
    company = employer(accounts(turnover=turnover, consolidated=True))

    assert scored(company).scorecard == scorecard
    assert scored(company, entity("CHILD", accounts(), parent=EMPLOYER)).scorecard == scorecard


@pytest.mark.parametrize(
    ("turnover", "total_assets", "scorecard"),
    [
        (None, 900e6, 5),
        (-1, None, 5),
        (9_999_999, None, 5),
        (10_000_000, None, 4),
        (49_999_999, None, 4),
        (50_000_000, None, 3),
        (50_000_000, 500_000_001, 3),
        (50_000_001, 500_000_000, 3),
        (50_000_001, None, 3),
        (50_000_001, 500_000_001, 1),
    ],
)
def test_a_subsidiary_is_divided_by_size(turnover, total_assets, scorecard):
    assert scored(*subsidiary(accounts(turnover=turnover, total_assets=total_assets))).scorecard == scorecard


@pytest.mark.parametrize(
    "latest",
    [
        accounts(turnover=16e6, period_start=date(2018, 7, 3)),
        accounts(turnover=25e6, currency="KWD", exchange_rate=2.5),
        accounts(turnover=0, other_income=31e6),
    ],
    ids=["annualised", "converted", "other income"],
)
def test_size_is_judged_on_prepared_figures(latest):
    assert scored(employer(latest)).scorecard == 1


def test_a_size_on_a_limit_is_not_moved_off_it_by_binary_rounding():
    # Exactly £7.5m in 39 weeks, which is £10m a year.
    latest = accounts(
        period_start=date(2018, 4, 3), turnover=48_828_125, currency="DKK", exchange_rate=0.1536
    )
    result = scored(*subsidiary(latest))

    assert result.figures["turnover"] < 10e6
    assert result.scorecard == 4


@pytest.mark.parametrize(("latest", "scorecard"), [(accounts(turnover=1), 1), (small_accounts(), 6)])
def test_a_subsidiary_outside_the_uk_is_on_scorecard_1_unless_small(latest, scorecard):
    assert scored(*subsidiary(latest, country="DE")).scorecard == scorecard


@pytest.mark.parametrize(
    ("others", "in_group"),
    [
        ([], False),
        ([entity(PARENT, accounts())], True),
        ([entity(PARENT, accounts(2019))], False),
        ([entity(PARENT, accounts(), country="US")], False),
        ([entity(PARENT, accounts(consolidated=True), country="US")], True),
        ([entity(PARENT, accounts(consolidated=True), country="US", parent="TOP")], False),
        ([entity("SISTER", accounts(), parent=PARENT)], True),
        ([entity("SISTER", accounts(), parent=PARENT, country="US")], False),
    ],
)
def test_a_group_needs_consolidated_accounts_or_another_uk_filer(others, in_group):
    assert scored(employer(small_accounts(), parent=PARENT), *others).scorecard == (6 if in_group else 7)
    assert scored(employer(accounts(), parent=PARENT), *others).scorecard == (5 if in_group else 2)


def test_a_small_head_of_a_group_is_a_group_member():
    child = entity("CHILD", accounts(), parent=EMPLOYER)

    assert scored(employer(small_accounts()), child).scorecard == 6


def test_consolidated_accounts_alone_do_not_make_a_group():
    assert scored(employer(small_accounts(consolidated=True))).scorecard == 7


@pytest.mark.parametrize(("turnover", "in_a_group"), [(None, 5), (9_999_999, 5), (10e6, 4), (60e6, 4)])
def test_a_first_full_accounts_year_keeps_it_off_the_small_scorecards(turnover, in_a_group):
    latest = small_accounts(turnover=turnover)
    alone = scored(employer(latest, first_full_accounts_year=True))

    assert scored(*subsidiary(latest, first_full_accounts_year=True)).scorecard == in_a_group
    assert alone.scorecard == 2
    assert "first full accounts year" in said(alone, "1.3")


@pytest.mark.parametrize(("facts", "scorecard"), [(CHARITY, 8), (RATED, 9)])
def test_a_first_full_accounts_year_gives_way_to_a_status(facts, scorecard):
    assert scored(employer(small_accounts(), first_full_accounts_year=True, **facts)).scorecard == scorecard


@pytest.mark.parametrize("pin", range(1, 12))
def test_a_pin_comes_ahead_of_every_rule(pin):
    result = scored(employer(accounts(), scorecard=pin, special_category=True, **RATED, **GRADED))

    assert result.scorecard == pin
    assert result.probability is not None
    assert f"pinned it to scorecard {pin}" in said(result)


def test_a_pin_to_ratings_says_which_rating_counts():
    assert "A from S&P" in said(scored(employer(scorecard=9, **RATED)))


@pytest.mark.parametrize(
    ("company", "scorecard"),
    [
        (employer(accounts(), scorecard=9), 2),
        (employer(accounts(), scorecard=10, **GRADED), 2),
        (employer(scorecard=3, **RATED), 9),
    ],
)
def test_a_pin_with_nothing_to_score_on_is_passed_over_and_the_working_says_so(company, scorecard):
    result = scored(company, model=CONSULTATION)

    assert result.scorecard == scorecard
    assert "nothing to score it on there" in said(result)
