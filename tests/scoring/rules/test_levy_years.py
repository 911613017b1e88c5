import pytest

from scoring import load_levy_year

# Appendix Table 6: the minimum scores of bands 2 to 10, in millionths.
MINIMUMS = [300, 490, 860, 1430, 2430, 4880, 10490, 15950, 29860]


@pytest.mark.parametrize(("band", "minimum"), list(enumerate(MINIMUMS, start=2)))
def test_a_score_is_rounded_half_up_to_six_decimals_to_find_its_band(band, minimum):
    year = load_levy_year("2019-20")

    assert year.band(minimum / 1e6) == band
    assert year.band((minimum - 0.5) / 1e6) == band
    assert year.band((minimum - 0.51) / 1e6) == band - 1


def test_the_bands_cover_every_probability():
    assert [load_levy_year().band(probability) for probability in (0, 5e-324, 1)] == [1, 1, 10]


def test_the_rates_are_those_of_table_6():
    percents = [band.rate * 100 for band in load_levy_year("2019-20").bands]

    assert percents == pytest.approx([0.28, 0.31, 0.35, 0.40, 0.53, 0.81, 1.26, 1.76, 2.39, 3.83])
