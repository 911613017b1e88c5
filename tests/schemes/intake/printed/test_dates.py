from datetime import date

import pytest

from schemes.intake.printed.dates import dates_in, start_of_period


@pytest.mark.parametrize(
    ("heading", "start"),
    [
        ("For the fifty-two weeks ended 30 June 2024", date(2023, 7, 3)),
        ("For the half year ended 30 June 2024", date(2024, 1, 1)),
        ("For the period from 1 April 2023 to 30 June 2024", date(2023, 4, 1)),
        ("Year ended 30 June 2024 (2023: 15 months)", date(2023, 7, 1)),
        ("Year ended 30 June 2024 and the 18 months ended 30 June 2023", date(2023, 7, 1)),
        ("Year ended 30 June 2024, and 1 April 2023 to 30 June 2023", date(2023, 7, 1)),
        ("For the period ended 30 June 2024", None),
    ],
)
def test_a_period_starts_by_its_own_length_and_not_last_years(heading, start):
    assert start_of_period(heading, date(2024, 6, 30)) == start


def test_a_year_of_two_digits_may_be_of_the_last_century():
    assert dates_in("31/03/98 and 31/03/24") == [date(1998, 3, 31), date(2024, 3, 31)]
