from datetime import date, timedelta

import pytest

from scoring import FactError
from tests.scoring.builders import ON, accounts, employer, rating, scored

# Appendix Table 5, in percent.
TABLE_5 = [
    ("AAA", "Aaa", 0.0002),
    ("AA+", "Aa1", 0.0020),
    ("AA", "Aa2", 0.0031),
    ("AA-", "Aa3", 0.0106),
    ("A+", "A1", 0.0165),
    ("A", "A2", 0.0167),
    ("A-", "A3", 0.0258),
    ("BBB+", "Baa1", 0.0433),
    ("BBB", "Baa2", 0.0546),
    ("BBB-", "Baa3", 0.1113),
    ("BB+", "Ba1", 0.1880),
    ("BB", "Ba2", 0.2788),
    ("BB-", "Ba3", 0.4922),
    ("B+", "B1", 0.8750),
    ("B", "B2", 1.5302),
    ("B-", "B3", 2.7007),
    ("CCC+", "Caa1", 4.2786),
    ("CCC", "Caa2", 7.7381),
    ("CCC-", "Caa3", 14.4170),
    ("CC", None, 31.2570),
    ("C", None, 29.9233),
    ("D", "Ca", 42.14),
    ("SD", "C", 42.14),
    ("R", None, 42.14),
]


def grade(*ratings):
    return scored(employer(accounts(), ratings=ratings)).grade


@pytest.mark.parametrize(("letters", "moodys", "percent"), TABLE_5)
def test_each_grade_scores_as_table_5_prints(letters, moodys, percent):
    companies = [
        employer(ratings=(rating(letters, "sp"),)),
        employer(ratings=(rating(letters, "fitch"),)),
        employer(credit_model_grade=letters.lower()),
    ]
    if moodys:
        companies.append(employer(ratings=(rating(moodys, "moodys"),)))

    assert all(scored(each).probability == pytest.approx(percent / 100, rel=1e-12) for each in companies)


@pytest.mark.parametrize(("dropped", "expected"), [(0, "BBB"), (1, "AA-"), (2, "A"), (3, "B")])
def test_an_agencys_most_preferred_kind_counts(dropped, expected):
    ratings = [
        rating("Baa2", "moodys", "senior_unsecured", date(2010, 1, 1)),
        rating("Aa2", "moodys", "insurer_strength", date(2011, 1, 1)),
        rating("A2", "moodys", "issuer", date(2012, 1, 1)),
        rating("B2", "moodys", "corporate_family", date(2013, 1, 1)),
    ]

    assert grade(*ratings[dropped:]) == expected


def test_only_moodys_has_a_corporate_family_rating():
    assert grade(rating("A", "sp", "corporate_family")) is None


def test_the_newest_rating_on_the_date_counts():
    future = rating("D", rated_on=ON + timedelta(days=1))

    assert grade(future) is None
    assert grade(future, rating("BB", rated_on=ON), rating("A", rated_on=date(2018, 1, 1))) == "BB"
    assert grade(rating("BB", rated_on=ON), rating("A")) == "BB"


@pytest.mark.parametrize(
    ("agency", "published", "counted"),
    [
        ("sp", "AAA", "AA+"),
        ("sp", "CCC-", "CC"),
        ("fitch", "CC", "C"),
        ("fitch", "C", "D"),
        ("sp", "D", "D"),
        ("moodys", "Caa2", "CCC-"),
        ("moodys", "Caa3", "D"),
        ("moodys", "C", "D"),
    ],
)
def test_insurer_strength_drops_a_notch_on_the_agencys_own_scale(agency, published, counted):
    assert grade(rating(published, agency, "insurer_strength")) == counted


@pytest.mark.parametrize(
    ("ratings", "expected"),
    [
        ([rating("AA"), rating("BBB", "fitch")], "BBB"),
        ([rating("BBB"), rating("AA", "fitch"), rating("A2", "moodys")], "A"),
        ([rating("AA"), rating("AA", "fitch"), rating("B2", "moodys")], "AA"),
        ([rating("A", kind="insurer_strength"), rating("A", "fitch")], "A-"),
        ([rating("CC"), rating("C", "fitch")], "C"),
    ],
)
def test_among_agencies_the_second_most_favourable_position_counts(ratings, expected):
    assert grade(*ratings) == expected


def test_a_withdrawal_ends_only_its_own_kind_of_rating():
    senior = [rating("A", kind="senior_unsecured"), rating("NR", kind="senior_unsecured", rated_on=ON)]

    assert grade(*senior) is None
    assert grade(*senior, rating("BB")) == "BB"


@pytest.mark.parametrize(("letters", "agency"), [("Baa1", "sp"), ("BBB", "moodys"), ("F1+", "fitch")])
def test_a_rating_that_is_not_on_the_agencys_long_term_scale_is_refused(letters, agency):
    with pytest.raises(FactError, match="is not a long-term rating"):
        rating(letters, agency)
