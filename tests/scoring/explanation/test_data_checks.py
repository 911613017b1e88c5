from dataclasses import replace
from datetime import date

import pytest

from scoring import Population, load_model
from scoring.explanation.data_checks import check_data
from scoring.facts import Disregard, Source
from scoring.what_if.company_on_date import CompanyOnDate
from tests.records import HEALTHY
from tests.scoring.builders import (
    CONSULTATION,
    EXPERIAN,
    ON,
    PARENT,
    accounts,
    charge,
    employer,
    entity,
    rating,
    scored,
    subsidiary,
)

TYPICAL = HEALTHY | {"total_assets": 14e6, "net_worth": 9e6, "capital_employed": 10e6}
BOTH_YEARS = accounts(**HEALTHY), accounts(2015, **HEALTHY)


def findings(*entities, model=EXPERIAN, on=ON):
    case = CompanyOnDate(Population(entities), entities[0].reference, load_model(model), on)
    return {each.kind: each for each in check_data(case, lambda scorecard: TYPICAL)}


def scores(finding):
    return [each.score.probability for each in finding.outcomes]


def test_complete_and_recent_records_raise_nothing():
    assert findings(employer(accounts(**HEALTHY))) == {}
    assert findings(*subsidiary(*BOTH_YEARS, charges_known=True)) == {}


@pytest.mark.parametrize(
    "facts", [{"ratings": (rating("A"),)}, {"special_category": True}, {"insolvent_on": ON}]
)
def test_accounts_that_do_not_give_the_score_are_not_checked(facts):
    assert findings(employer(accounts(2010), **facts)) == {}


def test_an_entity_with_nothing_to_score_is_told_so():
    assert list(findings(employer())) == ["no_accounts"]


def test_accounts_are_old_after_21_months_and_the_worth_is_said_to_be_unknown():
    before = accounts(2017, **HEALTHY | {"cash": 1})
    subject = employer(accounts(**HEALTHY), before)

    assert findings(subject, on=date(2020, 9, 30)) == {}
    found = findings(subject, on=date(2020, 10, 1))["old_accounts"]
    assert "cannot be known" in found.worth
    assert scores(found) == [scored(employer(before)).probability]


def test_a_missing_figure_is_valued_at_a_typical_one_for_the_entitys_size():
    half = {name: value / 2 for name, value in HEALTHY.items()}

    found = findings(employer(accounts(**half | {"pre_tax_profit": None})))["missing_figures"]

    assert "harsh" in found.detail
    assert found.outcomes[0].assumption == "With profit before tax of £750,000"
    assert scores(found) == [scored(employer(accounts(**half))).probability]


def test_an_assumed_figure_is_in_pounds_a_year_whatever_the_accounts_are_in():
    odd = {"currency": "EUR", "exchange_rate": 0.5, "period_start": date(2018, 7, 2)}

    found = findings(employer(accounts(**HEALTHY | {"pre_tax_profit": None}, **odd)))["missing_figures"]

    assert found.outcomes[0].assumption == "With profit before tax of £1,500,000"
    assert found.outcomes[0].score.figures["pre_tax_profit"] == pytest.approx(1_500_000)


def test_several_missing_figures_are_valued_alone_and_together():
    found = findings(employer(accounts(**HEALTHY | {"cash": None, "pre_tax_profit": None})))

    assert len(found["missing_figures"].outcomes) == 3
    assert scores(found["missing_figures"])[-1] == scored(employer(accounts(**HEALTHY))).probability


def test_a_debt_with_a_minus_sign_is_queried_but_a_loss_is_not():
    found = findings(employer(accounts(**HEALTHY | {"current_liabilities": -4e6, "pre_tax_profit": -1e6})))

    assert list(found) == ["unusable_figures"]
    assert "nil or less for current liabilities," in found["unusable_figures"].detail


@pytest.mark.parametrize("earlier", [(), (accounts(2015, cash=1),)])
def test_missing_earlier_figures_are_valued_for_growth_and_for_decline(earlier):
    found = findings(*subsidiary(accounts(**HEALTHY), *earlier))["earlier_accounts"]

    assert "31 December 2015" in found.detail
    assert scores(found)[1] == scored(*subsidiary(*BOTH_YEARS)).probability
    assert [each.score.figures["fixed_assets_n3"] for each in found.outcomes] == [4e6, 8e6, 16e6]


@pytest.mark.parametrize("country", ["GB", "NL"])
def test_a_parent_that_stopped_consolidating_is_valued_on_its_last_group_accounts(country):
    own, group = employer(*BOTH_YEARS, parent=PARENT), accounts(2017, consolidated=True, **HEALTHY)
    parent = entity(PARENT, group, accounts(cash=5), country=country)

    found = findings(own, parent)["stopped_consolidating"]

    assert scores(found) == [scored(own, replace(parent, accounts=(group,))).probability]
    assert ("scored alone" in found.detail) == (country == "NL")


def test_consolidation_is_not_raised_where_it_never_happened_or_makes_no_difference():
    own = employer(*BOTH_YEARS, parent=PARENT, charges_known=True)
    rated = entity(PARENT, accounts(2017, consolidated=True), accounts(), ratings=(rating("A"),))

    assert findings(own, entity(PARENT, accounts(2017), accounts())) == {}
    assert findings(own, rated) == {}


def test_old_accounts_behind_parent_strength_are_raised():
    own = employer(*BOTH_YEARS, parent=PARENT, charges_known=True)
    parent = entity(PARENT, accounts(2016, consolidated=True, **HEALTHY))

    assert list(findings(own, parent)) == ["parent_accounts"]


@pytest.mark.parametrize(
    "subject",
    [
        employer(accounts(**HEALTHY), name="Fernwick Housing Association"),
        employer(accounts(**HEALTHY), sic_code="94200"),
        employer(accounts(**HEALTHY, source=Source.CHARITY_REGULATOR)),
    ],
)
def test_a_likely_not_for_profit_is_valued_on_scorecard_8(subject):
    marked = replace(subject, not_for_profit=True)

    assert scores(findings(subject)["not_for_profit"]) == [scored(marked).probability]
    assert findings(marked) == {}
    assert findings(replace(subject, scorecard=2)) == {}


@pytest.mark.parametrize(
    "name", ["Fern Investment Trust", "Fern Trust plc", "Trusty Tools", "Fern Building Society"]
)
def test_a_commercial_name_is_not_taken_for_a_charitys(name):
    assert findings(employer(accounts(**HEALTHY), name=name)) == {}


def test_charges_are_valued_without_the_newest_and_without_any():
    ignored = charge(5, disregard=Disregard.RENT_DEPOSIT), charge(9, satisfied_on=ON)
    group = subsidiary(*BOTH_YEARS, charges=(charge(2000), charge(30), *ignored))

    assert scores(findings(*group)["charges"]) == [
        scored(*subsidiary(*BOTH_YEARS, charges=(charge(2000),))).probability,
        scored(*subsidiary(*BOTH_YEARS, charges_known=True)).probability,
    ]
    assert findings(*group, model=CONSULTATION) == {}


def test_unknown_charges_could_go_either_way():
    group = subsidiary(*BOTH_YEARS)

    without, recent = scores(findings(*group)["unknown_charges"])

    assert without < scored(*group).probability < recent


def test_figures_in_thousands_are_questioned_but_one_large_move_is_not():
    last_year = accounts(2017, **HEALTHY)
    in_thousands = accounts(**{name: each / 1000 for name, each in HEALTHY.items()})

    assert "100 times smaller" in findings(employer(in_thousands, last_year))["wrong_units"].detail
    assert "wrong_units" not in findings(employer(accounts(**HEALTHY | {"fixed_assets": 10}), last_year))
