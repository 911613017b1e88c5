import pytest

from scoring.rules.prepared_figures import prepare


@pytest.mark.parametrize(
    ("stated", "figure", "expected"),
    [
        ({"turnover": 5, "other_income": 7}, "turnover", 5),
        ({"turnover": -5, "other_income": 7}, "turnover", -5),
        ({"turnover": 0, "other_income": 7}, "turnover", 7),
        ({"turnover": None, "other_income": 7}, "turnover", 7),
        ({"turnover": 0, "other_income": -7}, "turnover", 0),
        ({"other_income": 0}, "turnover", None),
        ({"total_assets": 0, "fixed_assets": 2, "current_assets": 3}, "total_assets", 0),
        ({"fixed_assets": 2, "current_assets": 3}, "total_assets", 5),
        ({"current_assets": 3}, "total_assets", None),
        ({"shareholders_funds": 5, "intangible_assets": 7}, "net_worth", -2),
        ({"shareholders_funds": 5}, "net_worth", 5),
        ({"intangible_assets": 7}, "net_worth", None),
        ({"capital_employed": 1, "total_assets": 9, "current_liabilities": 2}, "capital_employed", 1),
        ({"total_assets": 9, "current_liabilities": 2, "shareholders_funds": 4}, "capital_employed", 7),
        ({"total_assets": 9, "current_liabilities": 0, "shareholders_funds": 4}, "capital_employed", 9),
        ({"fixed_assets": 6, "current_assets": 3, "current_liabilities": 2}, "capital_employed", 7),
        ({"total_assets": 9, "shareholders_funds": 4}, "capital_employed", 4),
        ({"total_assets": 9}, "capital_employed", None),
    ],
)
def test_gaps_are_filled_only_by_rule(stated, figure, expected):
    assert prepare(stated, weeks=52, exchange_rate=1).get(figure) == expected


def test_only_income_profit_and_staff_costs_are_annualised():
    flows = {"other_income": 10, "pre_tax_profit": 10, "employee_remuneration": 10}
    prepared = prepare(flows | {"total_assets": 10, "employees": 10}, weeks=26, exchange_rate=1)

    assert prepared == {
        "turnover": 20,
        "pre_tax_profit": 20,
        "employee_remuneration": 20,
        "total_assets": 10,
        "employees": 10,
    }


def test_money_is_converted_and_people_are_not():
    prepared = prepare({"cash": 10, "shareholders_funds": 8, "employees": 10}, weeks=52, exchange_rate=0.5)

    assert prepared == {
        "cash": 5,
        "shareholders_funds": 4,
        "net_worth": 4,
        "capital_employed": 4,
        "employees": 10,
    }


def test_foreign_figures_that_cancel_give_exactly_zero():
    stated = {"fixed_assets": 200_003, "current_assets": 100_007, "current_liabilities": 300_010}

    assert prepare(stated, weeks=52, exchange_rate=0.87)["capital_employed"] == 0
