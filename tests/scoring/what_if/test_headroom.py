import random
from dataclasses import replace
from datetime import date

import pytest

from scoring import HeadCount, Population, load_levy_year, load_model
from scoring.engine.parent_strength import Parents
from scoring.engine.scores import score_in
from scoring.engine.snapshot import Snapshot
from scoring.facts import FIGURES, MAY_BE_NEGATIVE, HeadCountBasis
from scoring.facts.rating_scale import GRADES
from scoring.what_if.company_on_date import CompanyOnDate
from scoring.what_if.edits import with_entity, with_figures
from scoring.what_if.headroom import figure_headroom, grade_headroom, searched_values
from scoring.what_if.score_by_figure import Curve
from scoring.what_if.ways_up import ways_up
from tests.records import HEALTHY, STRUGGLING
from tests.scoring.builders import (
    CONSULTATION,
    EMPLOYER,
    EXPERIAN,
    MODELS,
    ON,
    PARENT,
    accounts,
    charge,
    employer,
    entity,
    rating,
    scored,
    small_accounts,
)

YEAR = load_levy_year()
TURNOVER = {1: 60e6, 2: 20e6, 3: 70e6, 4: 30e6, 5: 7e6, 6: 2e6, 7: 2e6, 8: 5e6}


def case_of(*entities, model=EXPERIAN):
    return CompanyOnDate(Population(entities), entities[0].reference, load_model(model), ON)


def random_figures(rng, size):
    figures = {
        name: round(size * rng.uniform(-0.05 if name in MAY_BE_NEGATIVE else 0, 0.2))
        for name in FIGURES
        if rng.random() > 0.15
    }
    return figures | {"turnover": round(size), "employees": rng.randint(5, 300)}


def random_case(model, scorecard, seed, *, rate=1):
    """With an odd seed, the entity's own accounts are part of its parent strength."""
    rng = random.Random(f"{model} {scorecard} {seed}")
    make = small_accounts if scorecard in (6, 7) else accounts
    currency = {"currency": "XTS", "exchange_rate": rate} if rate != 1 else {}
    size = TURNOVER[scorecard] / rate
    sets = [
        make(year, **random_figures(rng, size * growth) | ({"employees": 4} if currency else {}), **currency)
        for year, growth in ((2018, 1), (2015, rng.uniform(0.7, 1.4)))
    ]
    own = employer(*sets, not_for_profit=scorecard == 8, charges=(charge(rng.randint(0, 4000)),))
    if scorecard not in (3, 4, 5, 6):
        return case_of(own, model=model)
    parent = entity(PARENT, accounts(consolidated=seed % 2 == 0, **random_figures(rng, 5e6)))
    return case_of(replace(own, parent=PARENT), parent, model=model)


def score_with(case, figure, value):
    changed = with_entity(case.population, with_figures(case.entity, ON, {figure: value}))
    snapshot = Snapshot(changed, case.model, ON)
    return score_in(snapshot, Parents(snapshot), EMPLOYER, with_cautions=False)


def band_with(case, figure, value):
    return YEAR.band(score_with(case, figure, value).probability)


def method_of(result):
    parent = result.parent and result.parent.score
    return result.scorecard, [each.replaced for each in result.contributions], parent and method_of(parent)


def is_a_way_up(case, figure, value):
    is_improvement = value in ways_up(figure, case.score.accounts.figures)
    return is_improvement and method_of(score_with(case, figure, value)) == method_of(case.score)


def assert_nothing_is_nearer(case, values_to_scan):
    band = YEAR.band(case.score.probability)
    found = figure_headroom(case, YEAR)
    assert {each.figure for each in found} == set(case.score.accounts.figures)
    for each in found:
        bands = {value: band_with(case, each.figure, value) for value in values_to_scan(each)}
        for crossing, side in ((each.weaker, 1), (each.stronger, -1)):
            distances = [
                abs(value - each.stated)
                for value, other in bands.items()
                if (other - band) * side > 0 and (side > 0 or is_a_way_up(case, each.figure, value))
            ]
            if crossing is None:
                assert not distances, each.figure
                continue
            assert band_with(case, each.figure, crossing.value) == crossing.band
            assert (crossing.band - band) * side > 0
            assert side > 0 or is_a_way_up(case, each.figure, crossing.value)
            assert crossing.value >= 0 or each.figure in MAY_BE_NEGATIVE
            assert abs(crossing.change) <= min(distances, default=abs(crossing.change)), each.figure


@pytest.mark.parametrize("scorecard", range(1, 9))
@pytest.mark.parametrize("model", MODELS)
def test_a_scan_of_every_whole_value_finds_nothing_nearer(model, scorecard):
    # In a currency this large the accounts run to a few units, so that every value can be scored.
    case = random_case(model, scorecard, seed=1, rate=TURNOVER[scorecard] / 7)
    assert case.score.scorecard == scorecard

    assert_nothing_is_nearer(case, lambda each: searched_values(each.figure, case.score.accounts.figures))


@pytest.mark.parametrize("seed", [2, 3])
@pytest.mark.parametrize("scorecard", range(1, 9))
@pytest.mark.parametrize("model", MODELS)
def test_in_pounds_each_answer_is_exact_and_a_scan_finds_nothing_nearer(model, scorecard, seed):
    case = random_case(model, scorecard, seed)
    assert case.score.scorecard == scorecard

    def values(each):
        allowed = searched_values(each.figure, case.score.accounts.figures)
        tried = {0, 1, -1, allowed[0], allowed[-1]}
        tried |= {round(each.stated + side * allowed[-1] / 3**n) for n in range(1, 9) for side in (1, -1)}
        for crossing in filter(None, (each.weaker, each.stronger)):
            tried |= {crossing.value - 1, crossing.value + 1}
            tried |= {round(each.stated + crossing.change * n / 6) for n in range(-6, 6)}
        return [value for value in tried if value in allowed]

    assert_nothing_is_nearer(case, values)


def headroom_in(case, figure):
    (found,) = (each for each in figure_headroom(case, YEAR) if each.figure == figure)
    return found


def near_a_change_of_scorecard(turnover):
    return case_of(
        employer(accounts(turnover=turnover, cash=1e6, current_liabilities=4e6, pre_tax_profit=1e6))
    )


def test_a_change_to_a_harsher_scorecard_is_found_to_the_pound():
    crossing = headroom_in(near_a_change_of_scorecard(30_001_000), "turnover").weaker

    assert (crossing.value, crossing.score.scorecard) == (30_000_000, 2)


def test_a_kinder_scorecard_is_not_a_way_up():
    case = near_a_change_of_scorecard(29_999_000)

    assert band_with(case, "turnover", 30_000_001) < YEAR.band(case.score.probability)
    assert headroom_in(case, "turnover").stronger is None


@pytest.mark.parametrize("scorecard", range(1, 9))
@pytest.mark.parametrize("model", MODELS)
def test_no_way_up_shrinks_the_business_adds_debt_or_leaves_the_scorecard(model, scorecard):
    for case in (random_case(model, scorecard, seed) for seed in range(4, 8)):
        for way in filter(None, (each.stronger for each in figure_headroom(case, YEAR))):
            is_debt = way.figure.endswith(("liabilities", "creditors"))
            assert way.figure not in ("employees", "employee_remuneration", "intangible_assets", "debtors")
            assert 0 < way.stated / 2 <= way.value < way.stated if is_debt else way.change > 0
            assert way.score.scorecard == case.score.scorecard


def test_nil_turnover_is_not_offered_though_it_would_give_a_stronger_band():
    case = case_of(employer(accounts(**STRUGGLING)), model=CONSULTATION)

    assert band_with(case, "turnover", 0) < YEAR.band(case.score.probability)
    way = headroom_in(case, "turnover").stronger
    assert way is None or way.change > 0


@pytest.mark.parametrize(
    ("figure", "changes", "least", "most"),
    [
        ("turnover", {}, 20_000_001, 40_000_000),
        ("pre_tax_profit", {"pre_tax_profit": -2_000_000}, -1_999_999, 5_000_000),
        ("pre_tax_profit", {"pre_tax_profit": 15_000_000}, 15_000_001, 20_000_000),
        ("cash", {"cash": 0}, 1, 3_500_000),
        ("cash", {"cash": 4_000_000}, 4_000_001, 6_000_000),
        ("shareholders_funds", {}, 9_000_001, 14_000_000),
        ("trade_creditors", {}, 500_000, 999_999),
        ("current_liabilities", {"trade_creditors": 3_500_000}, 3_500_000, 3_999_999),
    ],
)
def test_a_way_up_is_of_a_believable_size_and_keeps_a_part_within_its_whole(figure, changes, least, most):
    assert ways_up(figure, HEALTHY | changes) == range(least, most + 1)


@pytest.mark.parametrize(("figure", "value"), [("turnover", 0), ("cash", -5), ("trade_creditors", 1)])
def test_there_is_no_way_up_from_a_figure_that_leaves_nothing_to_improve_on(figure, value):
    assert not ways_up(figure, HEALTHY | {figure: value})


def test_a_certified_head_count_leaves_the_stated_one_with_no_effect():
    plain = random_case(EXPERIAN, 3, seed=2)
    count = HeadCount(period_end=date(2018, 12, 31), employees=50, basis=HeadCountBasis.FTE)
    certified = case_of(replace(plain.entity, head_counts=(count,)), plain.population[PARENT])

    before, after = headroom_in(plain, "employees"), headroom_in(certified, "employees")

    assert before.weaker or before.stronger
    assert (after.weaker, after.stronger) == (None, None)


def test_the_search_stays_small_in_a_group_whose_500_accounts_are_summed(monkeypatch):
    small = random_case(CONSULTATION, 5, seed=1)
    rng = random.Random(0)
    sisters = [entity(f"S{n}", accounts(**random_figures(rng, 1e4)), parent=PARENT) for n in range(498)]
    case = case_of(small.entity, small.population[PARENT], *sisters, model=CONSULTATION)
    points, at = [], Curve.at
    monkeypatch.setattr(Curve, "at", lambda curve, value: points.append(value) or at(curve, value))

    ways = [each.stronger for each in figure_headroom(case, YEAR) if each.stronger]

    assert len(case.score.parent.accounts_of) == 500
    assert len(points) < 2000
    assert ways
    assert all(band_with(case, each.figure, each.value) == each.band for each in ways)


@pytest.mark.parametrize("grade", GRADES)
def test_a_rating_is_so_many_notches_from_the_next_band(grade):
    bands = [YEAR.band(scored(employer(ratings=(rating(each),))).probability) for each in GRADES]
    here = GRADES.index(grade)

    found = grade_headroom(case_of(employer(ratings=(rating(grade),))), YEAR)

    for crossing, side, last in ((found.weaker, 1, 10), (found.stronger, -1, 1)):
        assert (crossing is None) == (bands[here] == last)
        if crossing:
            there = here + side * crossing.notches
            assert (GRADES[there], bands[there]) == (crossing.grade, crossing.band)
            assert bands[there - side] == bands[here] != crossing.band


@pytest.mark.parametrize(
    "subject",
    [
        employer(),
        employer(accounts(cash=1), special_category=True),
        employer(accounts(cash=1), insolvent_on=ON),
        employer(ratings=(rating("A"),), insolvent_on=ON),
    ],
)
def test_there_is_no_headroom_where_neither_figures_nor_a_rating_give_the_score(subject):
    case = case_of(subject)

    assert case.score == scored(subject)
    assert figure_headroom(case, YEAR) == []
    assert grade_headroom(case, YEAR) is None
