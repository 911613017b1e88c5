from datetime import date

import pytest

from scoring.rules.small_or_full import likely_type
from tests.records import HEALTHY
from tests.scoring.builders import (
    CONSULTATION,
    MODELS,
    PARENT,
    accounts,
    employer,
    entity,
    rating,
    scored,
    small_accounts,
    year_to,
)

SMALL = {"cash": 2e5, "debtors": 6e5, "fixed_assets": 5e5, "current_assets": 1e6, "trade_creditors": 3e5}
SMALL |= {"current_liabilities": 5e5, "shareholders_funds": 1e6, "retained_earnings": 9e5}


def sound(year=2018, **facts):
    return accounts(year, **HEALTHY | facts)


def kinds(*entities, model=CONSULTATION, **when):
    return [each.kind for each in scored(*entities, model=model, **when).cautions]


def owned(*sets, **parents_facts):
    return employer(sound(), parent=PARENT), entity(PARENT, *sets, **parents_facts)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "entities",
    [
        [employer(sound())],
        [employer(sound(), sound(2017), sound(2015))],
        [employer(sound(), sound(2016))],
        [
            employer(
                sound(turnover=9e9, cash=1e9, current_assets=3e9, current_liabilities=2e9, fixed_assets=4e9)
            )
        ],
        [employer(small_accounts(**SMALL))],
        [employer(sound(), not_for_profit=True)],
        [employer(accounts(2010), ratings=(rating("A"),))],
        [employer(accounts(2010), insolvent_on=date(2012, 1, 1))],
        owned(sound(consolidated=True)),
        owned(sound()),
        owned(accounts(consolidated=True), ratings=(rating("A"),)),
    ],
)
def test_sound_accounts_have_no_cautions(entities, model):
    assert kinds(*entities, model=model) == []


@pytest.mark.parametrize(
    ("entities", "kind"),
    [
        ([employer(sound(pre_tax_profit=None))], "missing_figures"),
        ([employer(sound(trade_creditors=None))], "missing_figures"),
        ([employer(sound(current_liabilities=-4e6))], "missing_figures"),
        ([employer(sound(turnover=None, fixed_assets=6e8))], "scorecard"),
        ([employer(small_accounts(**SMALL, turnover=9e6))], "scorecard"),
        ([employer(small_accounts(**SMALL, turnover=9e9))], "scorecard"),
        ([employer(sound(fixed_assets=5e8), not_for_profit=True)], "too_large"),
        (
            [employer(accounts(**{name: value / 1000 for name, value in HEALTHY.items()}), sound(2017))],
            "units",
        ),
        ([employer(small_accounts(current_assets=100, fixed_assets=0, shareholders_funds=100))], "dormant"),
        ([employer(small_accounts(debtors=5e6, shareholders_funds=5e6), sic_code="99999")], "dormant"),
        ([employer(*(small_accounts(year, debtors=5e6) for year in (2017, 2018)))], "dormant"),
        ([employer(small_accounts(debtors=5e6, turnover=0))], "dormant"),
        ([employer(small_accounts(debtors=5e4, cash=0, current_liabilities=0))], "dormant"),
        ([employer(small_accounts(**SMALL, pre_tax_profit=-3e6))], "scorecard"),
        (owned(sound(consolidated=True, going_concern_doubt=True)), "parent_going_concern"),
        (
            owned(accounts(consolidated=True, **{name: value / 50 for name, value in HEALTHY.items()})),
            "parent_units",
        ),
        ([employer(sound(), year_to(date(2017, 6, 30), **HEALTHY))], "period"),
        ([employer(sound(), year_to(date(2018, 3, 31), **HEALTHY))], "period"),
        ([employer(sound(period_start=date(2018, 11, 1)))], "period"),
        ([employer(sound(2017))], "old_accounts"),
        ([employer(sound(source="correction"), sound(filed_on=date(2019, 9, 1)))], "overruled"),
        (
            [employer(sound(turnover=None, other_income=9e6, employees=0, employee_remuneration=0))],
            "holding_company",
        ),
        (owned(), "parent_accounts"),
        (owned(sound(), country="US"), "parent_accounts"),
        (owned(sound(2016, consolidated=True)), "old_parent_accounts"),
        (owned(sound(consolidated=True, pre_tax_profit=None, trade_creditors=None)), "parent_figures"),
        (owned(sound(consolidated=True), insolvent_on=date(2019, 1, 1)), "owner_insolvent"),
        ((*owned(sound()), entity("OLD", sound(2012), parent=PARENT)), "silent_members"),
    ],
)
def test_each_cause_draws_its_caution_and_no_other(entities, kind):
    assert kinds(*entities) == [kind]


def test_a_gap_that_cannot_move_the_band_draws_none():
    assert kinds(employer(sound(turnover=1e9, cash=5e9, current_assets=5e9, pre_tax_profit=None))) == []


def test_an_insolvent_member_of_a_sum_is_named_only_to_those_who_may_know_it():
    dead = entity("DEAD", sound(), parent=PARENT, insolvent_on=date(2019, 1, 1))
    [caution] = scored(*owned(sound()), dead, model=CONSULTATION).cautions

    assert "DEAD" not in caution.text == caution.naming({})
    assert "is insolvent (Dead Ltd)." in caution.naming({"DEAD": "Dead Ltd"})


def test_any_owners_insolvency_cautions_even_a_rated_company_from_its_day():
    middle = entity("MID", parent=PARENT, name="Middle Ltd", insolvent_on=date(2019, 12, 31))
    group = employer(parent="MID", ratings=(rating("AA"),)), middle

    assert kinds(*group, on=date(2019, 12, 30)) == []
    assert scored(*group).cautions[0].cause.startswith("Its owner, Middle Ltd, became insolvent on 31 Dec")


@pytest.mark.parametrize(
    ("figures", "rate", "expected"),
    [
        ({"pre_tax_profit": 1, "turnover": 0}, 1, "full"),
        ({"pre_tax_profit": 1, "other_income": 1}, 1, "full"),
        ({"turnover": 15_000_000}, 1, "small"),
        ({"turnover": 15_000_001}, 1, "full"),
        ({"turnover": 1e9}, 0.005, "small"),
        ({"total_assets": 9e9}, 1, "small"),
        ({"total_assets": 7_500_000, "pre_tax_profit": 1}, 1, "small"),
        ({"fixed_assets": 7_500_000, "current_assets": 1, "pre_tax_profit": -1}, 1, "full"),
        ({"total_assets": 8e6, "employees": 50}, 1, "small"),
        ({"total_assets": 8e6, "employees": 51}, 1, "full"),
    ],
)
def test_accounts_that_do_not_say_are_full_if_they_show_trading_or_size(figures, rate, expected):
    assert likely_type(figures, rate) == expected


def test_a_set_with_no_rate_is_read_at_a_later_sets_and_never_as_pounds():
    company = employer(sound(2015, currency="EUR", lacks_rate=True), sound(currency="EUR", exchange_rate=0.8))

    assert scored(company).figures["turnover_n3"] == 16_000_000
    earlier = scored(company, on=date(2017, 1, 1))
    assert earlier.probability is None
    assert "in EUR with no exchange rate" in earlier.reason
