from dataclasses import replace
from datetime import date
from random import Random

import pytest

from scoring import load_levy_year
from scoring.levy import Guarantee, MeanScore, Scheme, estimate
from scoring.levy.estimate import Protection
from scoring.levy.facts import Structure
from scoring.levy.invoices import Invoiced, reconcile
from scoring.levy.margins import Margins, difference, needed_from, reassessed, so_far
from scoring.levy.means import Month

YEAR = load_levy_year("2019-20")
SINGLE = Scheme(scheme="S", liabilities=1e8, underfunding=1e7, employers={"A": 10})


def scoring(reference, values, year=YEAR):
    values = values if isinstance(values, list) else [values] * year.months
    return MeanScore(reference, "", tuple(map(Month, year.month_ends, values)))


@pytest.mark.parametrize("year_id", ["2014-15", "2015-16-proposed", "2021-22"])
@pytest.mark.parametrize("seed", range(6))
def test_each_margin_and_saving_is_what_the_whole_estimate_would_give(year_id, seed):
    year, chance = load_levy_year(year_id), Random(seed)
    names = [f"E{number}" for number in range(chance.choice([1, 4, 11]))]

    def score():
        return 10 ** chance.uniform(-4, -1.3) if year.basis == "probability" else chance.randint(20, 100)

    means = {each: scoring(each, None if each == "E10" else score(), year) for each in (*names, "G")}
    scheme = Scheme(
        scheme="S",
        structure=chance.choice(list(Structure)),
        liabilities=chance.uniform(1e7, 9e7),
        underfunding=chance.uniform(1e6, 3e7),
        employers={each: chance.randint(1, 900) for each in names},
        guarantees=tuple(
            Guarantee(reference=each, realisable_recovery=4e6, is_standing=True) for each in ("G", "E0")
        ),
    )
    protection = Protection(0.001, 0.005, 3) if year.transition and seed % 2 else None
    levy = estimate(scheme, means, year, is_protected=bool(protection), protection=protection)
    margins = Margins(levy, means)
    for employer in levy.employers:
        for margin in filter(None, (margins.stronger(employer), margins.weaker(employer))):
            moved = means | {employer.reference: scoring(employer.reference, margin.mean_score, year)}
            assert year.band_of_mean(margin.mean_score) == margin.band
            assert margin.change == difference(reassessed(levy, moved, dict).total, levy.total)
    without = replace(levy, scheme=replace(scheme, guarantees=scheme.guarantees[1:]))
    assert margins.saving("G") == difference(reassessed(without, means, dict).total, levy.total)


def test_a_band_is_worth_its_rate_on_the_underfunding():
    means = {"A": scoring("A", 0.002)}
    levy = estimate(SINGLE, means, YEAR)
    margins, [employer] = Margins(levy, means), levy.employers
    assert (margins.stronger(employer).mean_score, margins.stronger(employer).change) == (0.001429, -6240)
    assert (margins.weaker(employer).mean_score, margins.weaker(employer).change) == (0.00243, 13440)


def test_the_year_so_far_leaves_out_the_months_to_come():
    means, today = {"A": scoring("A", [0.001] * 6 + [0.005] * 6)}, date(2018, 10, 31)
    levy = estimate(SINGLE, means, YEAR)
    assert (levy.employers[0].band, so_far(levy, means, dict, today).employers[0].band) == (6, 4)
    assert so_far(levy, means, dict, date(2018, 4, 30)) is None
    assert needed_from(means["A"], 0.002, today) == 0.003
    assert needed_from(means["A"], 0.002, date(2019, 4, 1)) is None


def test_an_invoices_gap_is_shared_among_its_causes():
    means = {"A": scoring("A", 0.002)}
    invoiced = Invoiced(
        liabilities=2e8, underfunding=2e7, bands={"A": 6}, insolvency_risk=0.01, total=100_250
    )
    found = reconcile(estimate(SINGLE, means, YEAR), means, dict, invoiced)
    assert found.causes == {
        "liabilities": 2100,
        "underfunding": 25440,
        "bands": 26880,
        "insolvency_risk": 18240,
    }
    assert (found.bands, found.reworked, found.unexplained) == ({"A": 6}, 100_200, 50)


def test_an_invoice_can_be_checked_where_we_have_no_figures_of_our_own():
    means = {"A": scoring("A", None)}
    levy = estimate(Scheme(scheme="S", employers={"A": None}), means, YEAR)
    invoiced = Invoiced(
        liabilities=1e8,
        underfunding=1e7,
        insolvency_risk=0.0053,
        risk_based_levy=25440,
        scheme_based_levy=2100,
    )
    found = reconcile(levy, means, dict, invoiced)
    assert (set(found.causes.values()), found.reworked, found.unexplained) == ({None}, 27540, 0)
