import pytest

from tests.schemes.intake.reading import refused, values, warnings, workbook

HEADINGS = ["Company number", "Provider", "Date", "Score"]


def table(provider, score, on="31/03/2025"):
    return f'{",".join(HEADINGS)}\nA1,{provider},{on},"{score}"'


@pytest.mark.parametrize(
    ("provider", "written", "stored"),
    [
        ("PPF", "0.25%", 0.0025),
        ("PPF", "0.25 per cent", 0.0025),
        ("PPF", "0.0025", 0.0025),
        ("PPF", "2.5E-05", 0.000025),
        ("PPF (official)", "100%", 1),
        ("D&B", "85", 85),
        ("D&B", "2/100", 2),
        ("Dun and Bradstreet", "1,450", 1450),
        ("D&B", "1000", 1000),
        ("Creditsafe", "72 out of 100", 72),
        ("Creditsafe", "0.255%", 66),
    ],
)
def test_a_score_is_read_on_its_providers_scale(provider, written, stored):
    assert values("outside_scores", table(provider, written))[0]["value"] == stored
    assert warnings(table(provider, written)) == ""


@pytest.mark.parametrize(
    ("provider", "written", "advice"),
    [
        *(("PPF", each, "such as 0.25%") for each in ("2.5", "Band 4", "-0.1%", "120%", "1/100", "nil")),
        *(
            ("D&B", each, "1 to 100, or a raw")
            for each in ("0", "101", "2000", "85.5", "100%", "5A1", "1.4k")
        ),
        ("D&B", "1450/100", "1 to 100"),
        *(("Creditsafe", each, "band is not enough") for each in ("B", "0.0025", "0", "100%")),
        ("Creditsafe", "1450", "1 to 100"),
        ("Creditsafe", "72%", "could be a score or a probability"),
        ("Creditsafe", "", "blank"),
    ],
)
def test_anything_else_is_refused_with_its_place_and_the_scale(provider, written, advice):
    message = refused(table(provider, written))
    assert advice in message
    assert "row 2" in message
    assert "Score" in message


@pytest.mark.parametrize(("number", "style"), [(0.0025, "0.00%"), (0.0025, "0%"), (0.25, '0.00"%"')])
def test_a_percentage_cell_keeps_every_digit(number, style):
    def adjust(book):
        book["Scores"]["D2"].number_format = style

    content = workbook(adjust, Scores=[HEADINGS, ["A1", "PPF", "2025-03-31", number]])
    assert values("outside_scores", content, name="book.xlsx")[0]["value"] == 0.0025


def test_a_percentage_may_have_a_decimal_comma():
    content = "reference;provider;date;score\nA1;ppf;31/03/2025;1,250 %\nA2;ppf;31/03/2025;0,25%"
    assert [row["value"] for row in values("outside_scores", content)] == [0.0125, 0.0025]


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (table("PPF", "0.25"), "0.25 is 25%"),
        (table("PPF", "0.02"), "0.02 is 2%"),
        (table("PPF", "0.02") + "\nA2,PPF,31/03/2025,0.01", "1 more like it"),
        (table("PPF", "1"), "not band 1"),
        (table("D&B", "2"), "not a risk indicator"),
        (table("D&B", "60", "31/03/2026"), "in the future"),
    ],
)
def test_what_is_probably_a_slip_gets_a_warning(content, doubt):
    assert doubt in warnings(content)


def test_scores_with_no_provider_are_not_taken_for_accounts():
    assert "no provider column" in refused("Company number,Date,PPF score\nA1,31/03/2025,0.25%")


def test_a_heading_can_say_that_scores_are_percentages():
    content = "reference,provider,date,Score (%)\nA1,ppf,31/03/2025,0.25\nA2,ppf,31/03/2025,0.25%"
    assert [row["value"] for row in values("outside_scores", content)] == [0.0025, 0.0025]
    assert "not on this provider's scale" in refused(f"{content}\nA3,D&B,31/03/2025,100")
