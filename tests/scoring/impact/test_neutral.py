import random

import pytest

from scoring import load_levy_year
from scoring.impact.neutral import Charge, neutral_factor

YEAR = load_levy_year()
CHARGES = [Charge(fixed=10, at_one=1000, cap=300), Charge(fixed=10, at_one=200, cap=500)]


def test_below_every_cap_the_factor_is_a_plain_ratio():
    found = neutral_factor(260, CHARGES, YEAR)
    assert (found.factor, found.capped) == (pytest.approx(0.2), 0)


def test_the_others_make_up_what_a_capped_scheme_is_spared():
    found = neutral_factor(520, CHARGES, YEAR)
    assert (found.factor, found.capped) == (pytest.approx(1), 1)


def test_where_many_factors_would_do_it_gives_the_least():
    assert neutral_factor(820, CHARGES, YEAR).factor == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("target", "charges", "year", "reason"),
    [
        (821, CHARGES, YEAR, "every scheme at its cap the levy comes to £820"),
        (0, CHARGES, YEAR, "scheme-based levy alone comes to £20"),
        (50, [Charge(10, 0, 300)], YEAR, "No scheme pays a risk-based levy"),
        (50, CHARGES, load_levy_year("2025-26"), "has no levy"),
        (0, [], YEAR, "on both sides"),
    ],
)
def test_it_says_why_there_is_none(target, charges, year, reason):
    found = neutral_factor(target, charges, year)
    assert found.factor is None
    assert reason in found.reason


@pytest.mark.parametrize("seed", range(20))
def test_the_factor_raises_the_target(seed):
    chance = random.Random(seed)
    charges = [Charge(*(10 ** chance.uniform(0, 7) for _ in range(3))) for _ in range(200)]

    def total(factor):
        return sum(each.fixed + min(each.at_one * factor, each.cap) for each in charges)

    target = total(10 ** chance.uniform(-2, 1))
    assert total(neutral_factor(target, charges, YEAR).factor) == pytest.approx(target, abs=0.01)
