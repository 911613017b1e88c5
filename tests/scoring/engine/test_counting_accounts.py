from datetime import date, timedelta
from itertools import combinations

import pytest

from scoring import HeadCount, StandardChange
from scoring.facts import HeadCountBasis, Source
from tests.scoring.builders import (
    MODELS,
    accounts,
    contribution,
    employer,
    said,
    scored,
    small_accounts,
    subsidiary,
    year_to,
)

YEAR_END = date(2018, 12, 31)
AUDITOR, FTE, AUDITOR_FTE = HeadCountBasis


class TestWhichAccountsCount:
    @pytest.mark.parametrize(
        ("on", "cash"), [(date(2019, 6, 29), 17), (date(2019, 6, 30), 18), (date(2040, 1, 1), 18)]
    )
    def test_accounts_count_from_their_filing_until_there_are_newer(self, on, cash):
        company = employer(accounts(2018, cash=18), accounts(2017, cash=17))

        assert scored(company, on=on).figures["cash"] == cash

    def test_an_older_period_filed_later_does_not_displace_the_latest(self):
        company = employer(accounts(2018, cash=18), accounts(2017, cash=17, filed_on=date(2019, 9, 1)))

        assert scored(company).figures["cash"] == 18

    @pytest.mark.parametrize(
        ("better", "worse"),
        list(combinations(["correction", "companies_house", "charity_regulator", "voluntary"], 2)),
    )
    def test_the_better_source_wins_though_filed_earlier(self, better, worse):
        sets = accounts(source=Source(better)), accounts(source=Source(worse), filed_on=date(2019, 9, 1))

        assert scored(employer(*sets)).accounts.source == better

    def test_revised_accounts_are_backdated_to_the_first_filing(self):
        company = employer(accounts(cash=2, filed_on=date(2019, 11, 1)), accounts(cash=1))
        result = scored(company, on=date(2019, 6, 30))

        assert result.figures["cash"] == 2
        assert "30 June 2019" in said(result, "5.5")
        assert scored(company, on=date(2019, 6, 29)).probability is None

    def test_of_two_sets_alike_in_source_and_date_the_last_given_wins(self):
        assert scored(employer(accounts(cash=1), accounts(cash=2))).figures["cash"] == 2


class TestThreeYearsBefore:
    @pytest.mark.parametrize(("days_out", "found"), [(-184, False), (-183, True), (183, True), (184, False)])
    def test_they_end_within_183_days_of_the_date(self, days_out, found):
        before = year_to(date(2015, 12, 31) + timedelta(days=days_out))

        assert (scored(employer(accounts(), before)).earlier is not None) == found

    @pytest.mark.parametrize(("offsets", "chosen"), [((-10, 11), -10), ((-11, 10), 10), ((-10, 10), 10)])
    def test_the_nearest_is_taken_and_the_later_of_two_as_near(self, offsets, chosen):
        sets = {days: year_to(date(2015, 12, 31) + timedelta(days=days)) for days in offsets}

        assert scored(employer(accounts(), *sets.values())).earlier.stated == sets[chosen]

    def test_three_years_before_a_leap_day_is_28_february(self):
        sets = [year_to(end) for end in (date(2016, 2, 29), date(2013, 3, 1), date(2013, 2, 28))]

        assert scored(employer(*sets)).earlier.stated.period_end == date(2013, 2, 28)

    def test_they_must_have_been_filed(self):
        assert scored(employer(accounts(), accounts(2015, filed_on=date(2020, 1, 1)))).earlier is None

    def test_their_other_income_stands_in_and_is_annualised(self):
        before = accounts(2015, period_start=date(2015, 7, 3), turnover=0, other_income=25e6)
        result = scored(*subsidiary(accounts(turnover=60e6), before))

        assert contribution(result, "change_in_turnover").raw == pytest.approx(0.2)
        assert "The earlier accounts cover 26 weeks" in said(result)


@pytest.mark.parametrize(
    ("days", "weeks"), [(1, 1), (360, 51), (361, 52), (366, 52), (367, 52), (368, 53), (546, 78)]
)
def test_a_period_is_annualised_by_its_rounded_weeks(days, weeks):
    result = scored(employer(accounts(period_start=YEAR_END - timedelta(days=days - 1), turnover=1000)))

    assert result.figures["turnover"] == pytest.approx(1000 * 52 / weeks)
    assert ("scaled to 52" in said(result)) == (weeks != 52)


class TestCurrency:
    @staticmethod
    def in_currency(year, currency, rate):
        return small_accounts(year, currency=currency, exchange_rate=rate, total_assets=1000)

    @pytest.mark.parametrize(
        ("sets", "latest", "earlier"),
        [
            ([(2018, "EUR", 0.9), (2015, "EUR", 0.7)], 900, 900),
            ([(2018, "EUR", 0.9), (2017, "USD", 0.8), (2015, "USD", 0.6)], 900, 800),
            ([(2018, "GBP", None), (2015, "EUR", 0.7)], 1000, 700),
            ([(2018, "EUR", 0.9), (2015, "GBP", 0.5)], 900, 1000),
            ([(2019, "EUR", 0.5), (2018, "EUR", 0.9), (2015, "EUR", 0.7)], 900, 900),
        ],
        ids=["one currency", "two currencies", "now in pounds", "once in pounds", "newer not yet filed"],
    )
    def test_each_set_takes_the_rate_of_the_youngest_in_its_currency(self, sets, latest, earlier):
        figures = scored(employer(*(self.in_currency(*each) for each in sets))).figures

        assert (figures["total_assets"], figures["total_assets_n3"]) == pytest.approx((latest, earlier))

    def test_the_working_gives_both_rates_in_full(self):
        company = employer(self.in_currency(2018, "IDR", 0.000054), self.in_currency(2015, "USD", 0.6))

        assert said(scored(company), "3.6") == (
            "They are in IDR, converted at £0.000054 per unit. "
            "The earlier accounts are in USD, converted at £0.6 per unit."
        )


class TestCertifiedHeadCounts:
    @pytest.mark.parametrize(
        ("stated", "certified", "used"),
        [
            (None, {AUDITOR: 50}, 50),
            (None, {AUDITOR_FTE: 40}, 40),
            (None, {AUDITOR: 50, AUDITOR_FTE: 40}, 40),
            (100, {AUDITOR: 50}, 100),
            (100, {AUDITOR_FTE: 40}, 100),
            (100, {AUDITOR: 50, FTE: 80}, 80),
        ],
    )
    def test_an_auditor_fills_a_gap_and_a_full_time_equivalent_prevails(self, stated, certified, used):
        counts = tuple(HeadCount(period_end=YEAR_END, basis=b, employees=n) for b, n in certified.items())
        latest = accounts(turnover=60e6, employee_remuneration=2e6, employees=stated)
        result = scored(*subsidiary(latest, head_counts=counts))

        assert contribution(result, "average_remuneration").raw == 2e6 / used
        assert (f"head count of {used} " in said(result, "3.8")) == (used != stated)

    def test_a_count_for_another_period_is_not_used(self):
        count = HeadCount(period_end=date(2017, 12, 31), basis=FTE, employees=80)

        assert scored(employer(accounts(employees=100), head_counts=(count,))).figures["employees"] == 100


class TestChangeOfAccountingStandard:
    @staticmethod
    def with_certificate(year, *, as_restated=650, **currency):
        change = StandardChange(
            period_end=date(year, 12, 31),
            figure="total_assets",
            as_first_stated=900,
            as_restated=as_restated,
            other_change=-50,
        )
        sets = (
            small_accounts(2018, total_assets=1200, **currency),
            small_accounts(2015, total_assets=1000, **currency),
        )
        return scored(employer(*sets, standard_changes=(change,)))

    # C = 900 - 650 - 50 = 200, so the change is (1200 - 1000 + 200) / (1000 - 200).
    @pytest.mark.parametrize(("year", "change"), [(2015, 0.2), (2016, 0.5), (2018, 0.5), (2019, 0.2)])
    def test_it_applies_while_the_change_lies_between_the_two_sets(self, year, change):
        result = self.with_certificate(year)

        assert contribution(result, "change_in_total_assets").raw == change
        assert ("£200" in said(result, "3.10")) == (change == 0.5)

    @pytest.mark.parametrize(("as_restated", "change"), [(-650, (200 + 1500) / 500), (-150, None)])
    def test_the_denominator_is_made_positive_and_cannot_be_zero(self, as_restated, change):
        result = self.with_certificate(2017, as_restated=as_restated)

        assert contribution(result, "change_in_total_assets").raw == change

    def test_its_amounts_are_converted_like_the_accounts(self):
        result = self.with_certificate(2017, currency="EUR", exchange_rate=0.5)

        assert contribution(result, "change_in_total_assets").raw == 0.5


@pytest.mark.parametrize(
    ("winner", "loser"),
    [
        ({"consolidated": True, "source": "voluntary", "accounts_type": "small"}, {}),
        ({"source": "voluntary"}, {"accounts_type": "small", "filed_on": date(2019, 9, 1)}),
        ({"source": "correction", "accounts_type": "small"}, {"consolidated": True}),
    ],
)
def test_the_fuller_set_wins_whatever_its_source_and_a_correction_beats_them_all(winner, loser):
    sets = accounts(cash=1, **winner), accounts(cash=2, **loser)

    assert [scored(employer(*each)).figures["cash"] for each in (sets, sets[::-1])] == [1, 1]


@pytest.mark.parametrize(("model", "expected"), list(zip(MODELS, (5, 80, 80), strict=True)))
def test_the_dnb_models_derive_capital_employed_where_they_can(model, expected):
    figures = {"capital_employed": 5, "total_assets": 100, "shareholders_funds": 7}

    assert (
        scored(employer(accounts(current_liabilities=20, **figures)), model=model).figures["capital_employed"]
        == expected
    )
    assert scored(employer(accounts(**figures)), model=model).figures["capital_employed"] == 5
