import pytest
from django.core.exceptions import ValidationError

from portal.monitoring.models import Level, Trigger
from portal.monitoring.positions import current_positions
from portal.monitoring.trigger_levels import readings
from schemes.models import Entity
from tests.portal.monitoring.steps import file_accounts
from tests.records import HEALTHY, accounts, current, days_ago, load


def read(indicator, amber, red, basis="level", reference="MILL"):
    position = current_positions([Entity.objects.get(pk=reference)])[reference]
    return readings([Trigger(indicator=indicator, amber=amber, red=red, basis=basis)], position)[indicator]


@pytest.mark.parametrize(
    ("indicator", "amber", "red", "level", "value"),
    [
        ("cash", 1_999_999, 0, Level.WITHIN, "£2,000,000"),
        ("cash", 2_000_000, 0, Level.AMBER, "£2,000,000"),
        ("profit", 2_000_000, 1_500_000, Level.RED, "£1,500,000"),
        ("net_worth", 10_000_000, 0, Level.AMBER, "£9,000,000"),
        ("gearing", 70, 60, Level.AMBER, "64.3%"),
        ("creditor_days", 10, 18.25, Level.RED, "18.2 days"),
    ],
)
def test_a_level_is_breached_by_reaching_it(book, indicator, amber, red, level, value):
    reading = read(indicator, amber, red)

    assert (reading.level, reading.value) == (level, value)


def test_the_score_is_in_per_cent_and_the_band_is_the_stored_one(book):
    score = current("MILL")

    assert read("score", score.probability * 99, score.probability * 101).level == Level.AMBER
    assert read("band", score.band - 1, score.band).level == Level.RED


@pytest.mark.parametrize(
    ("profit", "level", "note"),
    [
        (1_600_000, Level.WITHIN, "up from £1.5m"),
        (1_050_001, Level.WITHIN, "down 29% from £1.5m"),
        (1_050_000, Level.AMBER, "down 30% from £1.5m"),
        (-1_500_000, Level.RED, "from a profit of £1.5m to a loss of £1.5m"),
    ],
)
def test_a_fall_is_measured_from_the_previous_accounts(book, profit, level, note):
    file_accounts(pre_tax_profit=profit)
    reading = read("profit", 30, 100, "fall")

    assert (reading.level, reading.note) == (level, note)


def test_a_deeper_loss_is_a_fall_and_a_fall_from_nothing_cannot_be_checked(book):
    file_accounts(300, pre_tax_profit=0)
    file_accounts(200, pre_tax_profit=-100)
    assert read("profit", 30, 100, "fall").level is None

    file_accounts(100, pre_tax_profit=-150)
    assert read("profit", 30, 100, "fall").level == Level.AMBER


def test_a_short_year_and_a_move_in_the_pound_are_not_falls(book):
    load(accounts=[accounts("MILL", currency="EUR", exchange_rate=0.9)])
    half_year = {"currency": "EUR", "exchange_rate": 0.5, "period_start": days_ago(381)}
    file_accounts(200, columns=half_year, pre_tax_profit=750_000)
    reading = read("profit", 1, 2, "fall")

    assert (reading.value, reading.note) == ("£750,000 (scaled to a year)", "unchanged")


def test_what_is_unknown_cannot_be_checked(book):
    assert read("cash", 30, 60, "fall").note == "There is no earlier figure to compare it with."
    assert read("cash", 10, 0, reference="BANK").sentence == "Cash cannot be checked. It has no accounts."

    load(accounts=[accounts("MILL", HEALTHY | {"cash": None}, ended=200, filed=100, consolidated=True)])
    assert read("cash", 10, 0).level is None
    assert read("profit", 30, 60, "fall").level is None, "Group accounts are not compared with its own."


@pytest.mark.parametrize(
    ("indicator", "basis", "amber", "red", "message"),
    [
        ("band", "level", 8, 7, "enter a higher number"),
        ("band", "level", 8, 8, "enter a higher number"),
        ("band", "level", 8, 11, "10 or less"),
        ("band", "level", 7.5, 9, "whole number"),
        ("band", "fall", 7, 9, "cannot be measured as a fall"),
        ("cash", "level", 100, 200, "enter a lower number"),
        ("cash", "fall", 50, 20, "enter a higher number"),
        ("cash", "fall", 0, 20, "above 0"),
        ("score", "level", -1, 2, "0 or more"),
    ],
)
def test_levels_must_make_sense(indicator, basis, amber, red, message):
    with pytest.raises(ValidationError, match=message):
        Trigger(indicator=indicator, basis=basis, amber=amber, red=red).clean()


@pytest.mark.parametrize(
    ("profit", "words"),
    [
        (-1_000_000, "-£1m, from a profit of £3m (scaled to a year) to a loss of £1m ("),
        (1_500_000, "£1.5m, down 50% from £3m (scaled to a year) ("),
    ],
)
def test_a_profit_for_part_of_a_year_is_said_to_be_scaled(book, profit, words):
    file_accounts(ended=400, columns={"period_start": days_ago(581)})
    assert "£3,000,000 (scaled to a year)" in read("profit", 5e6, 0).sentence
    assert "scaled" not in read("cash", 5e6, 0).sentence
    file_accounts(ended=35, pre_tax_profit=profit)
    assert words in read("profit", 10, 20, "fall").sentence
