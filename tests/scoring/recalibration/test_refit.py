import math
import random
import tomllib
from dataclasses import replace
from datetime import date

import pytest
from scipy.stats import chi2

from scoring import Population, load_model, model_ids
from scoring.recalibration import predictors, report
from scoring.recalibration.expected_signs import DIRECTIONS
from scoring.recalibration.fitting import chi_squared_tail
from scoring.recalibration.model_file import as_toml
from scoring.recalibration.observations import Observation, RefitError, observe, split
from scoring.recalibration.refit import refit
from scoring.rules.score_models import ScoreModel
from scoring.rules.scorecards import Scorecard
from scoring.rules.variables import VARIABLES
from tests.scoring.builders import ON, accounts, charge, entity

EARLIER, LATER = date(2018, 12, 31), date(2019, 12, 31)
PUBLISHED = load_model().scorecards[3]
#: The published coefficients, with more insolvencies so that a small sample will do.
TRUTH = Scorecard(source="Test", intercept=0, terms=PUBLISHED.terms)


def figures(chance):
    made = {
        "turnover": 1e8,
        "turnover_n3": 1e8 / chance.uniform(0.2, 2),
        "pre_tax_profit": chance.uniform(-2e6, 14e6),
        "employees": 1000,
        "employee_remuneration": chance.uniform(3e6, 65e6),
        "cash": chance.uniform(0, 2e7),
        "current_liabilities": 1e7,
        "parent_score": float(chance.randint(1, 40)),
        "debtors": chance.uniform(0, 1e7),
    }
    return {name: value for name, value in made.items() if name != "pre_tax_profit" or chance.random() > 0.1}


def risk(made):
    """The true scorecard, written out apart from the code under test."""

    def weight(variable, value):
        term = terms(TRUTH)[variable]
        return term.bands[sum(value > span.low for span in term.spans[1:])].constant

    margin, profit = terms(TRUTH)["pre_tax_margin"], made.get("pre_tax_profit")
    values = {
        "pre_tax_margin": margin.replacement if profit is None else weight("pre_tax_margin", profit / 1e6),
        "average_remuneration": weight("average_remuneration", made["employee_remuneration"] / 1e6),
        "cash_by_liabilities": math.log10(1 + made["cash"] / 1e7),
        "change_in_turnover": weight("change_in_turnover", 1e8 / made["turnover_n3"] - 1),
        "parent_score": made["parent_score"],
    }
    return 1 / (1 + math.exp(-sum(term.coefficient * values[term.variable] for term in TRUTH.terms)))


@pytest.fixture(scope="module")
def simulated():
    """Outcomes from the true scorecard. The present scores say nothing, so a refit cannot lean on them."""
    chance, observations = random.Random(1), []
    for number in range(13_000):
        values, on = figures(chance), LATER if number < 1000 else EARLIER
        observations.append(Observation(f"G{number}", on, values, 0.1, chance.random() < risk(values)))
    return observations


@pytest.fixture(scope="module")
def rebanded(simulated):
    return refit(PUBLISHED, simulated, "Test")


def terms(scorecard):
    return {term.variable: term for term in scorecard.terms}


def test_outcomes_simulated_from_a_known_scorecard_give_back_its_coefficients(simulated):
    wrong = tuple(term.model_copy(update={"coefficient": -9}) for term in PUBLISHED.terms)
    result = refit(Scorecard(source="", intercept=-7, terms=wrong), simulated, "Test", keep_terms=True)
    assert terms(result.candidate).keys() == terms(TRUTH).keys()
    assert result.candidate.intercept == pytest.approx(TRUTH.intercept, abs=0.25)
    for name, term in terms(result.candidate).items():
        true = terms(TRUTH)[name].coefficient
        assert term.coefficient == pytest.approx(true, abs=3 * result.selection.fit.standard_errors[name])
        assert term.coefficient == pytest.approx(true, rel=0.15)


def test_new_weights_of_evidence_give_back_what_each_band_adds(rebanded):
    def points(term):
        values = [*(band.constant for band in term.bands), term.replacement]
        return [term.coefficient * (value - values[0]) for value in values]

    found, true = (terms(each)["pre_tax_margin"] for each in (rebanded.candidate, TRUTH))
    assert [band.band for band in found.bands] == [band.band for band in true.bands]
    assert points(found) == pytest.approx(points(true), abs=0.25)


def test_selection_keeps_the_true_variables_and_leaves_out_noise(rebanded):
    assert terms(rebanded.candidate).keys() >= terms(TRUTH).keys() - {"cash_by_liabilities"}
    assert rebanded.left_out["debtors"] == "adds nothing significant"
    assert rebanded.left_out["net_worth"] == "too seldom known"
    assert all(term.coefficient < 0 for term in rebanded.candidate.terms)


def test_both_samples_that_were_kept_back_judge_the_candidate(rebanded):
    assert rebanded.out_of_time.candidate.count == 1000
    assert rebanded.hold_out.candidate.count == pytest.approx(12_000 * 0.3, rel=0.05)
    assert all("ranks better than the present scorecard" in each for each in report.findings(rebanded))
    # At the best fit the predictions add up to the outcomes, if the file scores as the regression did.
    fitted = rebanded.development.candidate
    assert fitted.predicted == pytest.approx(fitted.insolvent, rel=1e-4)


@pytest.mark.parametrize(
    ("keep_terms", "why"),
    [(True, "its sign is against business sense"), (False, "no trend that makes business sense")],
)
def test_a_variable_that_points_the_wrong_way_is_left_out(simulated, keep_terms, why):
    def backwards(each):
        rank = 100 - 2 * each.figures["parent_score"] if each.insolvent else each.figures["parent_score"] * 2
        return replace(each, figures=each.figures | {"parent_score": rank})

    result = refit(PUBLISHED, list(map(backwards, simulated[1000:3000])), "Test", keep_terms=keep_terms)
    assert result.left_out["parent_score"] == why
    assert "Out of time: not tested" in report.findings(result)[1]


def test_too_few_insolvencies_are_refused(simulated):
    with pytest.raises(RefitError, match="at least 50 insolvencies"):
        refit(PUBLISHED, simulated[:200], "Test")


def test_a_year_that_the_records_do_not_cover_is_refused(simulated):
    unrecorded = [replace(each, insolvent=False) if each.on == LATER else each for each in simulated]
    with pytest.raises(RefitError, match="No insolvency is recorded in the 12 months after 31 December 2019"):
        refit(PUBLISHED, unrecorded, "Test")


def test_figures_that_predict_nothing_are_refused(simulated):
    with pytest.raises(RefitError, match="No variable predicts"):
        refit(PUBLISHED, [replace(each, figures={"cash": 1.0}) for each in simulated[:1000]], "Test")


def test_an_entity_is_never_on_both_sides_of_the_hold_out():
    dates = [date(year, 12, 31) for year in (2017, 2018, 2019)]
    samples = split([Observation(f"G{n}", on, {}, 0.1, False) for n in range(100) for on in dates])
    fitted, held = ({each.group for each in part} for part in (samples.development, samples.hold_out))
    assert len(fitted) + len(held) == len(fitted | held) == 100
    assert {each.on for each in samples.out_of_time} == {dates[-1]}


def test_values_on_an_edge_and_mortgages_are_banded_as_scoring_will_band_them():
    chance = random.Random(2)
    kinds = [({"mortgage_age": float(age)}, 0.5 - age / 10) for age in range(5)]
    kinds += [({"no_mortgage": 1.0}, 0.05), ({}, 0.3)]
    observations = [Observation("G", ON, made, 0.1, chance.random() < p) for made, p in kinds * 200]
    found = predictors.banded("mortgage_age", None, observations)
    assert list(found.values) == [found.term.work_out(each.figures).transformed for each in observations]
    assert found.term.no_mortgage > 1


def test_observations_use_what_was_filed_by_then_and_stop_at_insolvency():
    sets = accounts(2017, turnover=1e6, cash=1), accounts(2018, turnover=1e6, cash=2)
    population = Population(
        [
            entity("FAILS", *sets, insolvent_on=date(2019, 3, 1)),
            entity("LASTS", *sets, charges=(charge(730),)),
            entity("LARGE", accounts(2017, turnover=9e7)),
        ]
    )
    found = list(observe(population, load_model(), 2, [EARLIER, LATER]))
    assert [(o.group, o.figures["cash"], o.figures.get("mortgage_age"), o.insolvent) for o in found] == [
        ("FAILS", 1, None, True),
        ("LASTS", 1, 1, False),
        ("LASTS", 2, 2, False),
    ]


@pytest.mark.parametrize("model_id", model_ids())
def test_a_model_reads_back_as_it_was_written(model_id):
    model = load_model(model_id)
    own_scales = model.model_copy(update={"scales": model.scales.model_copy(update={"id": "own"})})
    for each in (model, own_scales):
        read = ScoreModel.model_validate(tomllib.loads(as_toml(each)) | {"id": model_id})
        assert read.model_dump() == each.model_dump()


def test_every_variable_has_an_expected_direction():
    assert DIRECTIONS.keys() == VARIABLES.keys()


@pytest.mark.parametrize("freedom", [1, 2, 3, 8, 11])
def test_the_chi_squared_tail_agrees_with_scipy(freedom):
    values = [0, 0.3, 6.6, 40, 3000]
    assert [chi_squared_tail(value, freedom) for value in values] == pytest.approx(chi2.sf(values, freedom))
