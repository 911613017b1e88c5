"""Each figure here is worked by hand, or is one that the 2014 consultation prints."""

from dataclasses import replace
from datetime import date

import pytest

from scoring import Population, RulesError, load_levy_year, load_model, score
from scoring.facts import OutsideScore, Provider, Source
from scoring.facts.rating_scale import GRADES
from scoring.levy import Assessor, AssetBacked, Guarantee, Options, Scheme, mean_scores
from scoring.levy.estimate import Protection
from scoring.levy.facts import Structure
from tests.records import HEALTHY, STRUGGLING
from tests.scoring.builders import CONSULTATION, EXPERIAN, accounts, entity, rating, said, small_accounts

MODEL = load_model(CONSULTATION)
#: In 2019/20 these are in bands 1, 4, 7 and 10, whose rates are 0.28%, 0.40%, 1.26% and 3.83%.
RATED = [
    entity(grade, ratings=(rating(grade),), sic_code=sic)
    for grade, sic in (("AA", "10"), ("BBB-", "10"), ("BB-", "20"), ("CCC", "30"))
]


def assessor(*entities, year="2019-20", **options):
    population = Population([*RATED, *entities])
    return Assessor(population, MODEL, load_levy_year(year), options=Options(**options), employers=population)


def levy(employers, *entities, year="2019-20", options=None, **facts):
    facts = {
        "liabilities": 100_000_000,
        "underfunding": 10_000_000,
        "structure": Structure.SEGREGATED,
    } | facts
    return assessor(*entities, year=year, **options or {}).levy(
        Scheme(scheme="S", employers=employers, **facts)
    )


def guarantee(reference, amount, **facts):
    return Guarantee(reference=reference, realisable_recovery=amount, **{"is_standing": True} | facts)


def test_a_single_employers_levy():
    found = levy({"BB-": None})
    assert (found.insolvency_risk, found.risk_based_levy, found.scheme_based_levy, found.total) == (
        0.0126,
        60_480,
        2100,
        62_580,
    )
    assert found.unconfirmed == []


@pytest.mark.parametrize(
    ("employers", "guarantees"), [({"E": None}, ()), ({"CCC": None}, (guarantee("E", 1_000_000),))]
)
def test_a_levy_lists_the_readings_behind_its_scores_once(employers, guarantees):
    backer = entity("E", accounts(2016, **HEALTHY))
    readings = score(Population([backer]), "E", MODEL, date(2019, 3, 31)).unconfirmed
    listed = levy(employers, backer, guarantees=guarantees).unconfirmed
    assert readings
    assert listed[-len(readings) :] == [f"In the scores: {each}" for each in readings]


@pytest.mark.parametrize(
    ("structure", "year", "factor"),
    [
        ("segregated", "2019-20", 1),
        ("non_associated_lms", "2019-20", 0.625),
        ("associated_lms", "2019-20", 0.9625),
    ],
)
def test_members_weight_the_rate_and_the_structure_scales_it(structure, year, factor):
    found = levy({"AA": 300, "BB-": 100}, structure=Structure(structure), year=year)
    assert (found.risk.weighted_rate, found.risk.structure_factor) == (0.00525, factor)
    assert found.insolvency_risk == {1: 0.00525, 0.625: 0.003281, 0.9625: 0.005053}[factor]


@pytest.mark.parametrize(
    ("employers", "facts", "need"),
    [
        ({"AA": 1, "BB-": None}, {}, "members is unknown for BB-"),
        ({"AA": 0, "BB-": 0}, {}, "No employer has any members"),
        ({"AA": 1, "BB-": 1}, {"structure": None}, "structure is unknown"),
        ({"AA": 1}, {"underfunding": None}, "underfunding figure is unknown"),
        ({}, {}, "no employers"),
    ],
)
def test_what_is_unknown_gives_no_levy_and_says_why(employers, facts, need):
    found = levy(employers, **facts)
    assert found.total is None
    assert need in found.needs[0]


def test_an_unscored_employer_takes_the_scheme_then_the_industry_then_the_blended_average():
    others = [entity(f"E{number}", ratings=(rating("AA" if number else "CCC"),)) for number in range(9)]
    nine_in_ten = levy(dict.fromkeys(["X", *(each.reference for each in others)], 1), entity("X"), *others)
    rates = [
        (found.employers[0].basis, found.employers[0].levy_rate)
        for found in (
            nine_in_ten,
            levy({"X": 1}, entity("X", sic_code="10110")),
            levy({"X": 1}, entity("X", sic_code="99")),
        )
    ]
    assert rates == [("scheme_average", 0.006744), ("industry_average", 0.0034), ("blended_average", 0.0083)]


def test_the_operators_medians_come_before_our_own():
    year = load_levy_year().model_copy(update={"medians": {"all": 0.02}})
    found = Assessor(Population([entity("X")]), MODEL, year).levy(Scheme(scheme="S", employers={"X": 1}))
    assert (found.insolvency_risk, found.employers[0].is_official) == (0.02, True)


@pytest.mark.parametrize(
    ("liabilities", "expected"), [(20e6, 9192), (35e6, 13_788), (50e6, 18_384), (1e6, 2500)]
)
def test_small_scheme_relief_tapers_and_comes_before_the_cap(liabilities, expected):
    assert (
        levy({"CCC": 1}, year="2021-22", liabilities=liabilities, underfunding=1e6).risk_based_levy
        == expected
    )


def test_a_zero_year_costs_nothing_whatever_is_unknown():
    assert levy({"CCC": 1}, year="2026-27", liabilities=None).total == 0


def test_contributions_reduce_underfunding_but_not_below_zero():
    good = AssetBacked(
        present_value=3e6, insolvency_value=2e6, uk_property=True, certified_on=date(2019, 3, 31)
    )
    refused = (
        replace(good, uk_property=False),
        replace(good, certified_on=None),
        replace(good, certified_on=date(2019, 4, 1)),
    )
    found = levy(
        {"AA": 1},
        deficit_contributions=1e6,
        asset_backed=(good, replace(good, payments_made=1.5e6), *refused),
    )
    assert [each.value for each in found.asset_backed] == [2e6, 3e6, 0, 0, 0]
    assert found.underfunding == 4e6
    assert levy({"AA": 1}, deficit_contributions=11e6).risk_based_levy == 0


def test_guarantees_cover_the_underfunding_lowest_rate_first():
    found = levy({"BB-": 1}, guarantees=(guarantee("BBB-", 8e6), guarantee("CCC", 1e6), guarantee("AA", 4e6)))
    assert [(each.guarantee.reference, each.covers) for each in found.guarantees] == [
        ("AA", 4e6),
        ("BBB-", 6e6),
        ("CCC", 0),
    ]
    assert found.risk_based_levy == 16_896


def test_an_uncertified_guarantee_earns_nothing():
    assert levy({"BB-": 1}, guarantees=(guarantee("AA", 4e6, is_standing=False),)).risk_based_levy == 60_480


def guarantor(year, amount, assets=20_000_000):
    sets = accounts(2012, **HEALTHY | {"total_assets": assets})
    return levy({"CCC": 1}, entity("G", sets), year=year, guarantees=(guarantee("G", amount),)).guarantees[0]


def test_gearing_from_070_to_085_multiplies_the_score_by_325():
    credit = guarantor("2015-16-proposed", 3_000_000)
    assert credit.adjustment == 3.25
    assert credit.band == load_levy_year("2015-16-proposed").band(credit.mean_score * 3.25)


@pytest.mark.parametrize(
    ("assets", "steps"), [(100_000_001, 0), (100_000_000, 1), (20_000_000, 2), (10_000_000, 3), (0, 3)]
)
def test_later_years_drop_the_guarantor_by_bands(assets, steps):
    credit = guarantor("2019-20", 10_000_000, assets)
    assert credit.band == min(credit.own_band + steps, 10)


@pytest.mark.parametrize(
    ("risk", "protected"), [(0.015, 0.009), (0.02, 0.012), (0.003, 0.003), (0.01, 0.009)]
)
def test_transitional_protection(risk, protected):
    assert Protection(0.003, 0.015, 3).limit(risk) == protected


def failure_scores(*values):
    days = (date(2013, 4, 1), date(2013, 10, 1))
    return tuple(
        OutsideScore(provider=Provider.DNB_FAILURE, scored_on=on, value=value)
        for on, value in zip(days, values, strict=False)
    )


def test_2014_15_is_banded_by_the_mean_failure_score():
    [employer] = levy({"X": 1}, entity("X", outside_scores=failure_scores(100, 90)), year="2014-15").employers
    assert (employer.mean_score, employer.band, employer.levy_rate) == (95, 3, 0.0044)


def test_protection_compares_the_year_before_on_both_bases():
    failing = entity("X", ratings=(rating("CCC"),), outside_scores=failure_scores(100))
    options = {"transitional_protection": True, "rating_override": True}
    found = levy({"X": 1}, failing, year="2015-16-proposed", options=options)
    assert (found.risk.insolvency_risk, found.insolvency_risk) == (0.0383, 0.0054)


def test_the_rating_override_gives_the_bands_of_table_42():
    rated = [entity(grade, ratings=(rating(grade),)) for grade in GRADES]
    judge = assessor(
        *(each for each in rated if each.reference not in Population(RATED)),
        year="2015-16-proposed",
        rating_override=True,
    )
    bands = [judge.year.band(each.value) for each in judge.means(GRADES).values()]
    assert bands == [1, 1, 1, 2, 2, 2, 3, 4, 4, 5, 7, 7, 8, 9, 9, *[10] * 7]


def test_the_rating_override_reaches_a_rated_parents_subsidiaries_and_not_a_credit_model_grade():
    child = entity("X", small_accounts(2013, **HEALTHY), parent="P")
    parent = entity("P", accounts(2013, consolidated=True), ratings=(rating("BB"),))
    population = Population([child, parent, entity("G", credit_model_grade="bb")])
    model, year = load_model(EXPERIAN), load_levy_year("2015-16-proposed")
    plain, overridden = (
        mean_scores(population, population, model, year, rating_override=each) for each in (False, True)
    )

    assert overridden["P"].value == overridden["X"].closing.figures["parent_probability"] == 0.005872
    assert "0.5872%" in said(overridden["P"].closing, "Table 4.2")
    assert overridden["X"].value != plain["X"].value
    assert overridden["G"] == plain["G"]


@pytest.mark.parametrize("year", ["2015-16-proposed", "2015-16-broad-band"])
@pytest.mark.parametrize("pinned", [None, 9])
def test_the_2015_proposals_use_no_rating_of_an_employer_a_parent_or_a_guarantor(year, pinned):
    def found(ratings, **options):
        facts = {"ratings": ratings, "scorecard": pinned}
        return levy(
            {"E": 1, "X": 1},
            entity("E", accounts(2013, **STRUGGLING), **facts),
            entity("X", small_accounts(2013, **STRUGGLING), parent="P"),
            entity("P", accounts(2013, **STRUGGLING, consolidated=True), **facts),
            entity("G", accounts(2013, **HEALTHY), **facts),
            guarantees=(guarantee("G", 5e6),),
            year=year,
            options=options,
        )

    rated, unrated = found((rating("AA"),)), found(())
    assert (rated.employers, rated.guarantees) == (unrated.employers, unrated.guarantees)
    assert rated.guarantees[0].adjustment
    assert found((rating("AA"),), rating_override=True).total < rated.total


@pytest.mark.parametrize("rating_override", [False, True])
def test_the_2015_proposals_never_use_a_credit_model_grade(rating_override):
    sets = accounts(2013, **STRUGGLING)
    population = Population([entity("G", sets, credit_model_grade="aa"), entity("X", sets)])
    model, year = load_model(EXPERIAN), load_levy_year("2015-16-proposed")
    means = mean_scores(population, population, model, year, rating_override=rating_override)
    assert means["G"].value == means["X"].value
    assert mean_scores(population, ["G"], model, load_levy_year())["G"].closing.scorecard == 10


def test_an_option_that_the_year_lacks_is_an_error():
    with pytest.raises(RulesError, match="no rating override"):
        assessor(rating_override=True)


def months(*entities, year="2019-20"):
    return [
        each.value
        for each in assessor(*entities, year=year)
        .means([entities[0].reference])[entities[0].reference]
        .months
    ]


def test_the_mean_is_of_the_months_that_have_a_score():
    newcomer = entity(
        "X", ratings=(rating("BBB+", rated_on=date(2019, 2, 1)), rating("BBB", rated_on=date(2019, 3, 1)))
    )
    assert assessor(newcomer).means(["X"])["X"].value == 0.00049  # 0.0004895, rounded up
    assert len(months(newcomer, year="2015-16-proposed")) == 6


def test_insolvency_by_31_march_counts_in_every_month_for_subsidiaries_too():
    child = entity("X", accounts(2016, **HEALTHY), parent="P")
    parent = entity("P", accounts(2016, **HEALTHY, consolidated=True), insolvent_on=date(2019, 3, 31))
    assert months(parent) == [1] * 12
    assert set(months(child, parent)) == {
        score(Population([child, parent]), "X", MODEL, date(2019, 4, 1)).probability
    }
    assert 1 not in months(replace(parent, insolvent_on=date(2019, 4, 1)))


def test_each_months_working_gives_the_true_date_of_an_insolvency():
    child = entity("X", accounts(2016, **HEALTHY), parent="P")
    parent = entity("P", accounts(2016, **HEALTHY, consolidated=True), insolvent_on=date(2019, 2, 14))
    means = assessor(child, parent).means(["X", "P"])
    own, inherited = means["P"].months[0].score, means["X"].months[0].score.parent.score

    assert own.insolvent_on == inherited.insolvent_on == date(2019, 2, 14)
    assert "insolvent on 14 February 2019" in said(own)


@pytest.mark.parametrize(
    ("filed_on", "source", "revised"),
    [
        (date(2019, 2, 28), Source.COMPANIES_HOUSE, 12),
        (date(2019, 3, 1), Source.COMPANIES_HOUSE, 1),
        (date(2019, 4, 1), Source.COMPANIES_HOUSE, 0),
        (date(2020, 1, 1), Source.CORRECTION, 12),
    ],
)
def test_a_late_revision_is_backdated_only_as_a_correction(filed_on, source, revised):
    first = accounts(2016, **HEALTHY)
    found = months(entity("X", first, accounts(2016, **STRUGGLING, filed_on=filed_on, source=source)))
    assert 12 - found.count(months(entity("X", first))[0]) == revised
