from math import log10

import pytest

from scoring.rules.variables import VARIABLES
from tests.scoring.builders import BASELINE, CONSULTATION, EXPERIAN, term


def transformed(model, scorecard, variable, **figures):
    """None where the replacement value stands in."""
    result = term(model, scorecard, variable).work_out(figures)
    return None if result.replaced else result.transformed


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0, 0),
        (1, 4),
        (9_999, 4),
        (10_000, log10(10_001)),
        (999_999, 6),
        (-1, -4),
        (-9_999, -4),
        (-10_000, -log10(10_001)),
    ],
)
def test_money_is_logged_as_paragraph_3_2_says(value, expected):
    assert transformed(EXPERIAN, 1, "pre_tax_profit", pre_tax_profit=value) == pytest.approx(expected)


@pytest.mark.parametrize("model", [EXPERIAN, BASELINE, CONSULTATION])
@pytest.mark.parametrize(
    ("scorecard", "variable", "figure"),
    [
        (1, "total_assets", "total_assets"),
        (2, "cash", "cash"),
        (2, "current_liabilities", "current_liabilities"),
        (6, "current_liabilities", "current_liabilities"),
        (7, "total_liabilities", "current_liabilities"),
        (8, "total_liabilities", "current_liabilities"),
        (8, "current_assets", "current_assets"),
    ],
)
def test_the_log_of_what_cannot_be_negative_is_unknown_when_it_is(model, scorecard, variable, figure):
    assert transformed(model, scorecard, variable, **{figure: -1}) is None
    assert transformed(model, scorecard, variable, **{figure: 0}) == 0


@pytest.mark.parametrize("scorecard", [1, 2])
@pytest.mark.parametrize(
    ("days", "until_2020", "in_consultation"),
    [(-1, None, None), (0, None, 1), (0.5, 1, 1), (60, 60, 60), (61, 61, 60), (366, 365, 60)],
)
def test_logged_creditor_days_are_held_within_limits(scorecard, days, until_2020, in_consultation):
    for model, held in {EXPERIAN: until_2020, BASELINE: until_2020, CONSULTATION: in_consultation}.items():
        value = transformed(model, scorecard, "creditor_days", trade_creditors=days, turnover=365)
        assert value == (None if held is None else pytest.approx(log10(held))), model


@pytest.mark.parametrize(
    ("variable", "figures", "expected"),
    [
        ("total_liabilities", {"current_liabilities": 5}, 5),
        ("total_liabilities", {"long_term_liabilities": 5}, None),
        ("cash_by_liabilities", {"cash": 0, "current_liabilities": 5}, 0),
        ("cash_by_liabilities", {"cash": 5, "current_liabilities": 0}, None),
        ("cash_by_liabilities", {"cash": -5, "current_liabilities": 5}, None),
        ("cash_by_liabilities", {"cash": 5, "current_liabilities": -5}, None),
        ("cash_by_liabilities", {"cash": -5, "current_liabilities": -5}, None),
        ("equity_gearing", {"shareholders_funds": -1, "total_assets": 4}, -25),
        ("equity_gearing", {"shareholders_funds": 1, "total_assets": 0}, None),
        ("average_remuneration", {"employee_remuneration": 5, "employees": 0}, None),
        ("return_on_capital", {"pre_tax_profit": -1, "capital_employed": 4}, -25),
        ("return_on_capital", {"pre_tax_profit": 1, "capital_employed": -4}, -25),
        ("return_on_capital", {"pre_tax_profit": -1, "capital_employed": -4}, -25),
        ("change_in_turnover", {"turnover": 5, "turnover_n3": 4}, 0.25),
        ("change_in_turnover", {"turnover": 5, "turnover_n3": 0}, None),
        ("change_in_turnover", {"turnover": 5}, None),
        ("change_in_total_assets", {"total_assets": 2, "total_assets_n3": -4}, 1.5),
        ("change_in_fixed_assets", {"fixed_assets": 5, "fixed_assets_n3": 4}, 25),
    ],
)
def test_a_variable_copes_with_zero_negative_and_unknown_figures(variable, figures, expected):
    assert VARIABLES[variable].expression.evaluate(figures) == expected


@pytest.mark.parametrize(
    ("scorecard", "variable", "figures"),
    [
        (3, "pre_tax_margin", {"pre_tax_profit": 0, "turnover": 5}),
        (3, "average_remuneration", {"employee_remuneration": 0, "employees": 5}),
        (3, "change_in_turnover", {"turnover": 0, "turnover_n3": 5}),
        (4, "pre_tax_profit", {"pre_tax_profit": 0}),
        (4, "change_in_fixed_assets", {"fixed_assets": 0, "fixed_assets_n3": 5}),
        (4, "capital_per_employee", {"capital_employed": 0, "employees": 5}),
        (5, "shareholders_funds", {"shareholders_funds": 0}),
        (5, "return_on_capital", {"pre_tax_profit": 0, "capital_employed": 5}),
        (5, "creditor_days", {"trade_creditors": 0, "turnover": 5}),
        (5, "change_in_remuneration", {"employee_remuneration": 0, "employee_remuneration_n3": 5}),
        (7, "change_in_total_assets", {"total_assets": 0, "total_assets_n3": 5}),
    ],
)
def test_a_zero_numerator_is_unknown_to_experian_and_real_to_dnb(scorecard, variable, figures):
    assert transformed(EXPERIAN, scorecard, variable, **figures) is None
    assert transformed(BASELINE, scorecard, variable, **figures) is not None
    assert transformed(CONSULTATION, scorecard, variable, **figures) is not None


def test_no_change_is_not_a_zero_figure():
    assert transformed(EXPERIAN, 7, "change_in_total_assets", total_assets=5, total_assets_n3=5) == 0


def test_a_contribution_of_nothing_has_no_minus_sign():
    assert str(term(EXPERIAN, 7, "cash").work_out({"cash": 0.0}).contribution) == "0.0"
