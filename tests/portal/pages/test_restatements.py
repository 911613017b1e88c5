"""Past months that were changed after the event are never passed off as a steady year."""

from schemes.models import Score
from tests.records import HEALTHY, STRUGGLING, accounts, current, load


def standing(client, query=""):
    return next((each for each, _ in client.get(f"/entities/?q=SOLO&{query}").context["rows"]), None)


def restate(first, then):
    """Gives the band as first shown."""
    load(accounts=[accounts("SOLO", first)], employers=[{"scheme": "ALPHA", "reference": "SOLO"}])
    band = current("SOLO").band
    load(accounts=[accounts("SOLO", then)])
    return band


def test_a_year_restated_to_a_weaker_band_says_so_and_needs_attention(as_):
    was, client = restate(HEALTHY, HEALTHY | {"cash": 200_000, "pre_tax_profit": 100_000}), as_("trustee")

    assert was < current("SOLO").band < 9
    assert standing(client, "movement=restated").needs_attention
    assert standing(client, "movement=steady") is None
    for path in ("/entities/SOLO/", "/entities/?q=SOLO"):
        page = client.get(path).text
        assert ">Restated</span>" in page
        assert f"was band {was}" in page
        assert ">Steady</span>" not in page
    assert "Its past scores have been restated" in client.get("/schemes/ALPHA/").text


def test_a_year_restated_to_a_stronger_band_says_so_but_needs_no_attention(as_):
    restate(STRUGGLING, HEALTHY)

    found = standing(as_("trustee"))

    assert (found.direction, found.needs_attention) == ("restated", False)


def test_an_improvement_that_was_taken_back_is_not_a_steady_year(as_):
    newer = {"ended": 185, "filed": 100}
    load(accounts=[accounts("SOLO", STRUGGLING), accounts("SOLO", **newer)])
    load(accounts=[accounts("SOLO", STRUGGLING, **newer)])

    assert standing(as_("admin"), "movement=restated").baseline.first_band is None


def test_a_restatement_that_was_undone_is_steady_again(as_):
    restate(HEALTHY, STRUGGLING)
    load(accounts=[accounts("SOLO")])

    assert standing(as_("trustee")).direction == "steady"


def test_a_restated_months_page_says_what_it_was(as_):
    was = restate(HEALTHY, STRUGGLING)
    month = Score.objects.month_ends().filter(entity="SOLO").latest("on")

    assert f"restated from band {was}" in as_("trustee").get(f"/entities/SOLO/scores/{month.pk}/").text
