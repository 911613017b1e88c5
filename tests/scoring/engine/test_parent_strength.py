from datetime import date, timedelta

import pytest

from scoring import Population, load_model, score, score_many
from tests.scoring.builders import (
    CONSULTATION,
    EMPLOYER,
    EXPERIAN,
    ON,
    PARENT,
    accounts,
    contribution,
    employer,
    entity,
    rating,
    scored,
    small_accounts,
)

CHILD = employer(accounts(turnover=1e6), parent=PARENT)
GROUP_ACCOUNTS = accounts(consolidated=True, turnover=90e6, pre_tax_profit=5e6, total_assets=70e6)
OVERSEAS_TOP = entity("TOP", accounts(turnover=900e6), country="US")


@pytest.mark.parametrize(
    ("facts", "basis", "probability", "rank"),
    [
        ({"insolvent_on": ON, "special_category": True}, "insolvent", 1, 1),
        ({"special_category": True, "ratings": (rating("B"),)}, "status", 0, 100),
        ({"ratings": (rating("BBB"),), "credit_model_grade": "b"}, "status", 0.000546, 69),
        ({"credit_model_grade": "b"}, "status", 0.015302, 7),
    ],
)
def test_insolvency_and_status_come_ahead_of_a_parents_accounts(facts, basis, probability, rank):
    parent = entity(PARENT, GROUP_ACCOUNTS, **facts)
    full, small = scored(CHILD, parent), scored(employer(small_accounts(), parent=PARENT), parent)

    assert full.parent.basis == basis
    assert contribution(full, "parent_score").raw == rank
    assert contribution(small, "parent_probability").raw == probability


@pytest.mark.parametrize(
    "facts",
    [
        {},
        {"credit_model_grade": "b"},
        {"insolvent_on": ON + timedelta(days=1)},
        {"not_for_profit": True},
        {"scorecard": 7},
        {"country": "US"},
    ],
    ids=str,
)
def test_a_parents_consolidated_accounts_are_scored_as_an_independent_companys(facts):
    strength = scored(CHILD, entity(PARENT, GROUP_ACCOUNTS, **facts), model=CONSULTATION).parent

    assert (strength.basis, strength.accounts_of) == ("own_accounts", (PARENT,))
    assert strength.score.probability == scored(employer(GROUP_ACCOUNTS), model=CONSULTATION).probability


@pytest.mark.parametrize(("turnover", "scorecard"), [(None, 2), (30_000_000, 2), (30_000_001, 1)])
def test_a_parent_is_on_scorecard_1_or_2_even_with_small_accounts(turnover, scorecard):
    parent = entity(PARENT, small_accounts(consolidated=True, turnover=turnover))

    assert scored(CHILD, parent).parent.score.scorecard == scorecard


def test_the_highest_uk_company_stands_in_even_above_an_overseas_link():
    chain = [
        entity(PARENT, GROUP_ACCOUNTS, parent="DUTCH"),
        entity("DUTCH", GROUP_ACCOUNTS, parent="UK", country="NL"),
        entity("UK", GROUP_ACCOUNTS, parent="TOP"),
    ]
    strength = scored(CHILD, *chain, OVERSEAS_TOP).parent

    assert (strength.reference, strength.basis) == ("TOP", "uk_parent_accounts")
    assert strength.accounts_of == ("UK",)


def test_a_lower_uk_companys_consolidated_accounts_do_not_stand_in():
    chain = [entity(PARENT, GROUP_ACCOUNTS, parent="UK"), entity("UK", accounts(), parent="TOP")]
    strength = scored(CHILD, *chain, OVERSEAS_TOP).parent

    assert (strength.basis, strength.accounts_of) == ("summed_accounts", (EMPLOYER, "UK"))


def test_each_branch_of_a_group_has_its_own_highest_uk_company():
    members = [
        CHILD,
        entity(PARENT, GROUP_ACCOUNTS, parent="TOP"),
        entity("ITSELF", GROUP_ACCOUNTS, parent="TOP"),
        entity("PLAIN", accounts(), parent="TOP"),
    ]
    population, model = Population([*members, OVERSEAS_TOP]), load_model(EXPERIAN)
    references = [each.reference for each in members]
    together = list(score_many(population, references, model, ON))

    assert [each.parent.accounts_of for each in together] == [
        (PARENT,),
        (PARENT,),
        ("ITSELF",),
        (EMPLOYER, "ITSELF", "PLAIN"),
    ]
    assert together == [score(population, reference, model, ON) for reference in references]


def test_uk_members_figures_are_prepared_then_summed_then_made_into_ratios():
    half_year = accounts(
        period_start=date(2018, 7, 3), turnover=10e6, cash=1e6, shareholders_funds=3e6, intangible_assets=1e6
    )
    in_euros = accounts(
        currency="EUR", exchange_rate=0.5, other_income=24e6, current_liabilities=8e6, intangible_assets=2e6
    )
    overseas = entity("ABROAD", accounts(turnover=500e6, cash=9e6), parent=PARENT, country="FR")
    parent = scored(employer(half_year, parent=PARENT), entity(PARENT, in_euros), overseas).parent.score

    assert (parent.figures["turnover"], parent.scorecard) == (32e6, 1)
    assert contribution(parent, "net_worth").raw == 2e6
    assert contribution(parent, "cash_by_liabilities").raw == 0.25
    assert contribution(parent, "pre_tax_profit").replaced


@pytest.mark.parametrize(
    ("below", "summed"),
    [
        (entity("LOW", accounts(), parent="LINK"), (EMPLOYER, "LOW")),
        (entity("LOW", accounts(), parent="LINK", country="FR"), (EMPLOYER, "MIDDLE")),
        (entity("LOW", accounts(2019), parent="LINK"), (EMPLOYER, "MIDDLE")),
    ],
    ids=["UK descendant", "overseas descendant", "descendant has not filed"],
)
def test_consolidated_accounts_are_left_out_of_the_sum_only_if_they_would_count_twice(below, summed):
    middle = entity("MIDDLE", GROUP_ACCOUNTS, parent=PARENT)
    link = entity("LINK", parent="MIDDLE", country="NL")

    assert scored(CHILD, middle, link, below).parent.accounts_of == summed


def test_with_nothing_to_go_on_the_variable_is_zero():
    result = scored(employer(accounts(), parent=PARENT, country="FR", scorecard=5))

    assert result.parent.basis == "unknown"
    assert contribution(result, "parent_score").contribution == 0


@pytest.mark.parametrize(
    ("probability", "rank"),
    [
        (1, 1),
        (0.039463241, 1),
        (0.03946324, 2),
        (0.001256508, 50),
        (0.0012565079, 51),
        (0.0000399, 99),
        (0.00003989, 100),
        (0, 100),
    ],
)
def test_table_2_includes_its_minimums_and_does_not_round(probability, rank):
    assert load_model(EXPERIAN).scales.parent_strength.score(probability) == rank
