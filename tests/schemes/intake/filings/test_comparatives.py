from datetime import date

import pytest

from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, marked, read

HALVED = {key: value / 2 for key, value in FULL.items()}
HALVED_FIGURES = {name: value / 2 for name, value in FULL_FIGURES.items()}


def test_last_years_column_is_read_with_its_dates():
    last = read(last_year=HALVED).comparatives
    assert (last.period_start, last.period_end) == (date(2022, 1, 1), date(2022, 12, 31))
    assert (last.figures, last.origins["cash"]) == (HALVED_FIGURES, "Tagged CashBankOnHand")


@pytest.mark.parametrize(
    "last_year",
    [
        None,
        HALVED | {"CurrentAssets": 7},
        HALVED | {"TurnoverRevenue": [5, 900]},
        dict.fromkeys(FULL, 0),
        {"Equity": 90},
    ],
    ids=["first accounts", "does not add up", "two turnovers", "zeros", "opening balance"],
)
def test_a_faulty_or_empty_column_is_dropped_without_holding_up_this_year(last_year):
    result = read(last_year=last_year)
    assert (result.comparatives, result.figures, result.doubts) == (None, FULL_FIGURES, ())


def test_a_parents_last_year_is_not_the_groups():
    assert read(marked(FULL), last_year=HALVED).comparatives is None
    assert read(marked(FULL), last_year=FULL | marked(HALVED)).comparatives.figures == HALVED_FIGURES


def test_a_restated_amount_replaces_the_one_first_given():
    last = read(last_year=HALVED | {"TurnoverRevenue RestatedAmount": 5_500_000}).comparatives
    assert last.figures["turnover"] == 5_500_000


def test_uncertain_units_leave_last_year_unknown_too():
    assert read(last_year=HALVED, printed=["$", "$"]).comparatives is None
