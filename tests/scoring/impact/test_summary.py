import random
from collections import Counter

from scoring import load_levy_year
from scoring.impact.bills import Bills, main_scorecard
from scoring.impact.migration import Migration, tenths_of
from scoring.impact.sides import median_rates
from scoring.impact.summary import NO_SCORECARD, CompanyChange, SchemeChange, summarise
from scoring.levy import Scheme
from scoring.levy.employers import medians_of

YEAR = load_levy_year()


def test_sides_can_have_different_bands_and_no_score_has_its_own_row_and_column():
    broad = load_levy_year("2015-16-broad-band")
    companies = [
        CompanyChange(2, 0.5, 0.5, 10, 8),
        CompanyChange(2, 0.001, None, 3, None),
        CompanyChange(None, None, None, None, None),
    ]
    summary = summarise(lambda: companies, [], YEAR, broad)
    moves = summary.whole.migration
    assert (len(moves.bands), len(moves.bands[0])) == (11, 9)
    assert moves.bands[9][7] == moves.bands[2][-1] == moves.bands[-1][-1] == 1
    assert (moves.stronger, moves.same, moves.weaker, moves.unscored) == (1, 0, 0, 2)
    assert {key: part.migration.total for key, part in summary.by_scorecard.items()} == {
        2: 2,
        NO_SCORECARD: 1,
    }


def test_distinct_scores_fill_the_tenths_evenly_and_equal_ones_stay_together():
    assert Counter(tenths_of(dict.fromkeys(range(100), 1)).values()) == dict.fromkeys(range(1, 11), 10)
    assert tenths_of({0.1: 5, 0.2: 80, 0.3: 15}) == {0.1: 1, 0.2: 5, 0.3: 10}


def test_a_high_failure_score_ranks_with_a_low_probability():
    companies = [CompanyChange(1, 100 - n, n / 100, 1, 1) for n in range(10)]
    tenths = summarise(lambda: companies, [], load_levy_year("2014-15"), YEAR).whole.migration.tenths
    assert [tenths[n][n] for n in range(10)] == [1] * 10


def test_each_square_is_one_per_cent_and_they_run_down_the_columns():
    moves = Migration.empty(10, 10)
    assert moves.squares == []
    for after, count in ((1, 6), (5, 172), (6, 22)):
        for _ in range(count):
            moves.add(5, after, None)
    assert [row[0] for row in moves.squares] == [-4] * 3 + [0] * 7
    assert Counter(each for row in moves.squares for each in row) == {-4: 3, 0: 86, 1: 11}


def test_changes_are_counted_by_size_and_direction():
    bills = Bills()
    for before, after in ((100_000, 1), (100_000, 0), (0, 10_000_000), (5, 5)):
        bills.add(before, after)
    assert (bills.winners.counts, bills.losers.counts) == ([1, 1, 0, 0, 0], [0, 0, 0, 0, 1])
    assert (bills.unchanged, bills.change) == (1, bills.losers.amount - bills.winners.amount)


def test_a_scheme_unknown_on_one_side_is_in_neither_total_nor_the_factor():
    schemes = [SchemeChange(1, 10_000, 20_000, 0, 400, 900), SchemeChange(1, None, 70_000, 50, 999, 999)]
    summary = summarise(list, schemes, YEAR, YEAR)
    bills = summary.whole.bills
    assert (bills.before, bills.after, bills.compared, bills.left_out) == (10_000, 20_000, 1, 1)
    assert summary.neutral.factor == 0.25


def test_a_scheme_goes_to_the_scorecard_with_most_of_its_members():
    scorecards = {"A": 1, "B": 7, "C": 7}
    assert main_scorecard(Scheme(scheme="S", employers={"A": 50, "B": 30, "C": 30}), scorecards) == 7
    assert main_scorecard(Scheme(scheme="S", employers={"A": 70, "B": 30, "C": 30}), scorecards) == 1
    assert main_scorecard(Scheme(scheme="S", employers={"B": None, "A": None}), scorecards) == 1
    assert main_scorecard(Scheme(scheme="S"), scorecards) is None


def test_medians_from_counts_are_those_from_the_employers_themselves():
    chance = random.Random(1)
    for size in range(1, 30):
        scores = [(chance.choice(["17120", "17", "25110", ""]), chance.random() ** 8) for _ in range(size)]
        counts = Counter((sic, YEAR.band(value)) for sic, value in scores)
        assert median_rates([(*key, n) for key, n in counts.items()], YEAR) == medians_of(scores, YEAR)
