"""The banded variables of scorecards 3 to 5, at and beside every edge."""

from itertools import pairwise

import pytest

from scoring import load_model
from scoring.rules.scorecards import NO_MORTGAGE
from scoring.rules.variables import POUNDS_PER_UNIT
from tests.scoring.builders import BASELINE, CONSULTATION, EXPERIAN, term

STEP = 1e-9

# fmt: off
# Each edge, with its printed gradient times the edge plus its printed constant.
EXPERIAN_EDGES = {
    (3, "pre_tax_margin"): {2: 1.329606403, 6: 0.928761523, 10: 0},
    (3, "average_remuneration"): {7.5: 1.530207937, 17.5: 1.497235868, 35: 0.205622648, 50: 0},
    (3, "mortgage_age"): {1.5: 1.806355514, 5: 1.712391304, 7: 0},
    (3, "change_in_turnover"): {-0.625: 1.476109149, -0.175: 1.102309033, 0.05: 0.67949018, 0.2: 0},
    (4, "mortgage_age"): {0.5: 0, 2.5: -0.705291577, 7: -1.401116787, 10: -1.47142928},
    (4, "pre_tax_profit"): {0: 1.19543713, 250: 1.17963713, 750: 0.936525037, 1000: 0},
    (4, "change_in_fixed_assets"): {-75: 0.848003581, -25: 0.583327866, 50: 0.591888267, 100: 0},
    (4, "capital_per_employee"): {0: 1.104899441, 10: 1.104899441, 30: 0.76105623, 57.5: 0.750798331, 75: 0},
    (5, "shareholders_funds"): {0: 0, 0.5: -0.45603015, 3: -0.714769787, 27.5: -0.92276188, 50: -1.575813262},
    (5, "return_on_capital"): {0: 0.413405586, 2.5: 0.366904627, 10: 0.182293908, 15: 0},
    (5, "creditor_days"): {2.5: -1.279043227, 12.5: -0.252001839, 30: 0.110877422, 40: 0.205828636},
    (5, "change_in_remuneration"): {-60: 0.259902545, -10: -0.194247569, 20: -0.636838919, 40: -0.826295401},
    (5, "mortgage_age"): {1: 0.826622977, 6: 0.699205267, 10: 0.168961293},
}
# D&B's bands have the same edges. These are their printed weights of evidence, lowest band first.
WEIGHTS = {
    (3, "pre_tax_margin"): [-0.72356301, 0.47740313, 1.21941559, 1.72088477],
    (3, "average_remuneration"): [-2.1679833, -1.4404347, -0.24785423, -0.10910432, 1.35461195],
    (3, "mortgage_age"): [-1.0926559, -0.59042063, 0.27870211, 1.34505353],
    (3, "change_in_turnover"): [-0.35969456, -0.70730326, -0.34929503, 1.47804661, 0.51401619],
    (4, "mortgage_age"): [-1.2164022, -0.46997061, -0.14979299, 0.27881365, 0.34582123],
    (4, "pre_tax_profit"): [-0.74040255, -0.45297925, -0.32038239, 0.55818926, 1.08558542],
    (4, "change_in_fixed_assets"): [-0.22802574, -0.44143546, 0.39646051, -0.35902869, 0.02613274],
    (4, "capital_per_employee"): [-0.68076769, -0.68076769, -0.53842198, -0.0747981, -0.14486444, 1.07449227],
    (5, "shareholders_funds"): [-0.89095845, 0.34144491, 0.02353005, 0.50529114, 2.07874633, 2.20795806],
    (5, "return_on_capital"): [-0.46891027, 0.35287146, 0.55918924, 0.70274366, 0.68859057],
    (5, "creditor_days"): [1.05805248, 1.09705464, 0.00707066, -0.89810898, -0.8466803],
    (5, "change_in_remuneration"): [-0.37998081, -0.19729756, 0.08490233, -0.02512923, 2.28168718],
    (5, "mortgage_age"): [-0.37928338, -0.20490372, -0.14015547, 0.73520314],
}
# fmt: on


def banded(*models):
    return [
        (model, number, each.variable)
        for model in models
        for number, scorecard in load_model(model).scorecards.items()
        for each in scorecard.terms
        if each.bands
    ]


def around(banded_term, edge):
    """The values just below an edge, on it and just above it."""
    scale = POUNDS_PER_UNIT.get(banded_term.unit, 1)
    return [banded_term.transformed.evaluate({"raw": (edge + step) * scale}) for step in (-STEP, 0, STEP)]


@pytest.mark.parametrize(("model", "scorecard", "variable"), banded(EXPERIAN))
def test_the_2019_bands_have_the_printed_value_at_each_edge(model, scorecard, variable):
    for edge, value in EXPERIAN_EDGES[scorecard, variable].items():
        assert around(term(model, scorecard, variable), edge) == pytest.approx([value] * 3, abs=1e-8), edge


@pytest.mark.parametrize(("model", "scorecard", "variable"), banded(EXPERIAN))
def test_the_2019_bands_meet_at_every_edge(model, scorecard, variable):
    found = term(model, scorecard, variable)
    for (lower, upper), span in zip(pairwise(found.bands), found.spans[1:], strict=True):
        assert lower.gradient * span.low + lower.constant == pytest.approx(
            upper.gradient * span.low + upper.constant, abs=1e-12
        ), upper.band


@pytest.mark.parametrize(("model", "scorecard", "variable"), banded(BASELINE, CONSULTATION))
def test_a_shared_edge_is_in_the_upper_band_unless_that_begins_above_it(model, scorecard, variable):
    edges = list(EXPERIAN_EDGES[scorecard, variable])
    for edge, (below, above) in zip(edges, pairwise(WEIGHTS[scorecard, variable]), strict=True):
        on_edge = below if edge == edges[-1] else above
        assert around(term(model, scorecard, variable), edge) == [below, on_edge, above], edge


@pytest.mark.parametrize(("owed", "band", "weight"), [(0, "0", -0.78777421), (1, "0 to 2.5", 1.05805248)])
def test_no_creditor_days_have_a_band_of_their_own_in_the_baseline(owed, band, weight):
    result = term(BASELINE, 5, "creditor_days").work_out({"trade_creditors": owed, "turnover": 9e6})

    assert (result.band, result.transformed) == (band, weight)


def test_a_ratio_on_an_edge_is_not_moved_off_it_by_binary_rounding():
    # Exactly 20% up, in euros at 0.87.
    figures = {"turnover": 72_000_024 * 0.87, "turnover_n3": 60_000_020 * 0.87}
    result = term(CONSULTATION, 3, "change_in_turnover").work_out(figures)

    assert result.raw > 0.2
    assert result.band == "0.05 to 0.2"


@pytest.mark.parametrize(
    ("model", "scorecard", "value"),
    [
        (EXPERIAN, 3, 0),
        (EXPERIAN, 4, -1.47142928033267),
        (EXPERIAN, 5, 0),
        (BASELINE, 3, -0.28597698),
        (BASELINE, 4, 0.34582123),
        (BASELINE, 5, 0.94682685),
    ],
)
def test_having_no_mortgage_takes_the_printed_value(model, scorecard, value):
    result = term(model, scorecard, "mortgage_age").work_out({NO_MORTGAGE: 1})

    assert (result.band, result.transformed, result.replaced) == ("None", value, False)
