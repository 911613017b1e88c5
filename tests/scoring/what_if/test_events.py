import random

import pytest

from scoring.what_if.edited_balance import imbalances
from scoring.what_if.events import EVENTS, EventError

SHEET = {
    "turnover": 2000,
    "pre_tax_profit": 150,
    "cash": 200,
    "debtors": 300,
    "current_assets": 600,
    "fixed_assets": 800,
    "total_assets": 1400,
    "trade_creditors": 100,
    "current_liabilities": 400,
    "long_term_liabilities": 100,
    "shareholders_funds": 900,
    "retained_earnings": 700,
    "capital_employed": 1000,
}
CASH = ("cash", "current_assets", "total_assets")
EQUITY = ("retained_earnings", "shareholders_funds", "capital_employed")


@pytest.mark.parametrize(
    ("key", "amounts", "expected"),
    [
        ("dividend", [50], dict.fromkeys(CASH + EQUITY, -50)),
        ("borrowing", [50], dict.fromkeys((*CASH, "long_term_liabilities", "capital_employed"), 50)),
        ("downturn", [300, 50], {"turnover": -300} | dict.fromkeys((*CASH, *EQUITY, "pre_tax_profit"), -50)),
        ("creditors", [50], dict.fromkeys((*CASH, "trade_creditors", "current_liabilities"), -50)),
    ],
)
def test_an_event_moves_its_own_lines_and_no_others(key, amounts, expected):
    after = EVENTS[key].apply(SHEET, *amounts).lines
    assert {name: after[name] - SHEET[name] for name in SHEET if after[name] != SHEET[name]} == expected


def balanced_sheet(rng):
    cash, debtors, stock, fixed, trade, other, loans = (rng.randrange(10**4, 10**10) / 100 for _ in range(7))
    assets = cash + debtors + stock + fixed
    lines = {
        "turnover": assets * rng.uniform(0.1, 3),
        "pre_tax_profit": assets * rng.uniform(-0.2, 0.2),
        "cash": cash,
        "debtors": debtors,
        "current_assets": assets - fixed,
        "fixed_assets": fixed,
        "total_assets": assets,
        "trade_creditors": trade,
        "current_liabilities": trade + other,
        "long_term_liabilities": loans,
        "shareholders_funds": assets - trade - other - loans,
        "retained_earnings": assets - trade - other - loans - 100,
        "capital_employed": assets - trade - other,
    }
    return {name: round(value, 2) for name, value in lines.items()}


def test_stacked_events_keep_the_balance_and_leave_unknown_lines_unknown():
    rng = random.Random(4)
    for _ in range(200):
        filed = lines = balanced_sheet(rng)
        hidden = rng.sample(sorted(set(filed) - {"cash", "turnover", "trade_creditors"}), 3)
        partial = filed | dict.fromkeys(hidden)
        for event in rng.choices(list(EVENTS.values()), k=4):
            amounts = [amount.default(lines) or 0 for amount in event.amounts]
            if any(amounts):
                lines, partial = event.apply(lines, *amounts).lines, event.apply(partial, *amounts).lines
        claims = lines["current_liabilities"] + lines["long_term_liabilities"] + lines["shareholders_funds"]
        for total in (
            claims,
            lines["fixed_assets"] + lines["current_assets"],
            lines["capital_employed"] + lines["current_liabilities"],
        ):
            assert total == pytest.approx(lines["total_assets"], abs=0.05)
        assert lines != filed
        assert min(lines["cash"], lines["trade_creditors"]) >= 0
        assert not list(imbalances(filed, lines))
        assert partial == lines | dict.fromkeys(hidden)


@pytest.mark.parametrize(
    ("key", "amounts", "changes", "message"),
    [
        ("dividend", [201], {}, "201 from cash of only 200"),
        ("dividend", [1], {"cash": None}, "cash is unknown"),
        ("dividend", [0], {}, "above zero"),
        ("borrowing", [-5], {}, "above zero"),
        ("downturn", [2001, 1], {}, "turnover of only 2,000"),
        ("downturn", [500, 201], {}, "borrow first"),
        ("creditors", [101], {}, "trade creditors of only 100"),
        ("creditors", [50], {"cash": 49}, "cash of only 49"),
    ],
)
def test_what_the_accounts_cannot_bear_is_refused(key, amounts, changes, message):
    with pytest.raises(EventError, match=message):
        EVENTS[key].apply(SHEET | changes, *amounts)


def test_an_event_names_the_lines_it_could_not_move():
    outcome = EVENTS["borrowing"].apply(SHEET | {"long_term_liabilities": None, "total_assets": None}, 5)
    assert outcome.left_unknown == ("long_term_liabilities",)


def test_a_worse_year_falls_on_other_income_where_that_stands_in_for_turnover():
    after = EVENTS["downturn"].apply(SHEET | {"turnover": None, "other_income": 900}, 100, 10).lines
    assert (after["turnover"], after["other_income"]) == (None, 800)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"cash": 100}, "Current assets include cash"),
        ({"fixed_assets": 900}, "total assets hides"),
        ({"current_liabilities": 300, "long_term_liabilities": 200}, "capital employed hides"),
        ({"long_term_liabilities": 350}, "assets 250 below"),
    ],
)
def test_a_one_sided_edit_is_pointed_out(changes, said):
    [only] = imbalances(SHEET, SHEET | changes)
    assert said in only


def test_accounts_that_did_not_balance_as_filed_are_not_blamed_on_the_edit():
    filed = SHEET | {"total_assets": 1500}
    assert not list(imbalances(filed, filed | {"turnover": 5}))
