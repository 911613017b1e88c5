"""The reference cases in which a table's heading or a levy could mislead."""

import json

import pytest
from django.core.management import call_command

from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases
MISLEADING = CASES / "misleading"


def levies(capsys, case, year, **options):
    call_command("levy", *sorted((MISLEADING / case).glob("*.csv")), levy_year=year, format="json", **options)
    return {each["scheme"]: each for each in json.loads(capsys.readouterr().out)}


def test_a_loss_heading_scores_as_a_loss_on_scorecard_1(capsys, tmp_path):
    headed, signed = MISLEADING / "loss-heading.csv", tmp_path / "signed.csv"
    text = headed.read_text(encoding="utf-8")
    signed.write_text(
        text.replace("Loss before", "Profit before").replace(",53000000", ",-53000000"), "utf-8"
    )
    scores = []
    for file in (headed, signed):
        call_command("score", file, "--on=2026-09-30", format="json")
        scores += [(each["scorecard"], each["probability"]) for each in json.loads(capsys.readouterr().out)]
    assert scores[0] == scores[1]
    assert scores[0][0] == 1


def test_the_2015_proposals_use_a_rating_only_with_the_override(capsys):
    assert levies(capsys, "levy-2015-rated", "2015-16-proposed")["S"]["total"] == 1_224_400
    overridden = levies(capsys, "levy-2015-rated", "2015-16-proposed", rating_override=True)
    assert overridden["S"]["employers"][0]["mean_score"] == 0.001288


def test_a_median_of_one_insolvent_company_is_counted_and_warned_of(capsys):
    found = levies(capsys, "levy-unscored", "2019-20")
    [lone] = found["LONE"]["employers"]
    assert (lone["median_of"], lone["median_insolvent"]) == (1, 1)
    assert "only 1 employer held here, which is insolvent" in found["LONE"]["warnings"][0]
    assert [each["median_of"] for each in found["HALF"]["employers"]] == [None, 2]
    assert found["NINE"]["warnings"] == found["BUST"]["warnings"] == []


@pytest.mark.parametrize("style", ["table", "csv"])
def test_the_command_gives_the_count_in_every_format(capsys, style):
    call_command("levy", *(MISLEADING / "levy-unscored").glob("*.csv"), levy_year="2019-20", format=style)
    assert "LONE: With no score, U3 takes" in capsys.readouterr().err
