import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import scoring
from scoring.explanation.plain_words import percent
from tests.records import HEALTHY, STRUGGLING, accounts, correct_figures, current, days_ago, load

PAGES = ["headroom", "why", "check", "models"]


@pytest.mark.parametrize("page", PAGES)
def test_only_those_who_may_see_the_entity_may_ask(as_, client, page):
    path = f"/entities/MILL/{page}/"

    assert as_("trustee").get(path).status_code == 200
    assert as_("employer").get(path).status_code == 200
    assert as_("outsider").get(path).status_code == 404
    assert as_("trustee").get(f"/entities/TOP/{page}/").status_code == 404
    assert client.get(path).status_code == 302


@pytest.mark.parametrize("page", PAGES)
def test_a_larger_group_costs_no_queries_and_its_members_are_not_named(as_, page, django_assert_num_queries):
    client, path = as_("trustee"), f"/entities/MILL/{page}/"
    with CaptureQueriesContext(connection) as before:
        client.get(path)
    count = len(before)
    load(
        entities=[{"reference": f"SISTER{n}", "parent": "TOP"} for n in range(5)],
        accounts=[accounts(f"SISTER{n}") for n in range(5)] + [accounts("TOP", ended=185, filed=20)],
    )

    with django_assert_num_queries(count):
        text = client.get(path).text
    assert not any(name in text for name in ("SISTER", "YARD", "Yardarm"))


@pytest.mark.parametrize(
    ("facts", "said"),
    [
        ({}, ["There is no score", "It has no score", "nothing to score it on", "No model can score it"]),
        (
            {"insolvent_on": days_ago(9)},
            ["It is insolvent", "became insolvent", "It is insolvent", "band 10"],
        ),
        ({"special_category": True}, ["whatever its figures", "unchanged", "does not come from", "band 1"]),
    ],
)
def test_an_entity_without_an_ordinary_score_is_explained(as_, facts, said):
    load(entities=[{"reference": "ODD", **facts}])

    for page, words in zip(PAGES, said, strict=True):
        assert words in as_("admin").get(f"/entities/ODD/{page}/").text


def test_the_nearest_danger_comes_true_when_such_accounts_are_loaded(as_):
    load(entities=[{"reference": "SOLO"}], accounts=[accounts("SOLO")])
    response = as_("admin").get("/entities/SOLO/headroom/")
    danger, before = response.context["danger"].crossing, current("SOLO").band

    load(accounts=[accounts("SOLO", HEALTHY | {danger.figure: danger.value})])

    assert f"of £{abs(danger.change):,.0f} ({danger.proportion:.0%}) would move it to band" in response.text
    assert current("SOLO").band == danger.band > before


def test_a_rated_entitys_headroom_is_in_notches(as_):
    text = as_("trustee").get("/entities/BANK/headroom/").text

    assert "A downgrade of 1 notch, to BBB+, would move it to band 2" in text


def test_the_shares_add_up_to_the_change_over_the_last_year(as_):
    before = current("MILL").probability
    load(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=20)])
    change = current("MILL").probability - before

    response = as_("trustee").get("/entities/MILL/why/")

    shares = response.context["shares"]
    assert len(shares) > 1
    assert sum(each["share"].amount for each in shares) == pytest.approx(change, rel=1e-9)
    assert sum(float(each["points"]) for each in shares) == pytest.approx(change * 100, abs=0.0003)
    assert f"{change * 100:+.4f}" in response.text
    assert "is unchanged" in as_("trustee").get("/entities/MILL/why/", {"end": days_ago(21)}).text


def test_a_change_of_scorecard_is_not_shared_out(as_):
    load(accounts=[accounts("MILL", ended=185, filed=20, turnover=60_000_000)])

    response = as_("trustee").get("/entities/MILL/why/")

    assert "moved from scorecard 4 to scorecard 3" in response.text
    assert "cannot be shared out" in response.text
    assert response.context["shares"] == []


@pytest.mark.parametrize(
    ("query", "error"),
    [
        ({"start": "2023-02-30"}, "Enter a real date"),
        ({"end": ""}, "Enter a real date"),
        ({"start": "0001-01-01"}, "between 1 January 1990 and today"),
        ({"end": days_ago(-2)}, "between 1 January 1990 and today"),
        ({"start": days_ago(5), "end": days_ago(6)}, "must be after the first"),
    ],
)
def test_bad_dates_get_an_error_and_no_answer(as_, query, error):
    text = as_("trustee").get("/entities/MILL/why/", query).text

    assert error in text
    assert "chance of insolvency within a year" not in text


def test_the_entity_page_sums_up_the_data_check_and_links_to_the_change(as_):
    text = as_("trustee").get("/entities/MILL/").text

    assert "Data check</a>: figures from three years before are missing." in text
    assert 'href="/entities/MILL/why/?start=' in text


def test_the_data_check_says_when_putting_it_right_would_be_worse(as_, settings):
    settings.SCORE_MODEL = "experian-2019"

    findings = as_("trustee").get("/entities/MILL/check/").context["findings"]

    [outcomes] = [outcomes for finding, outcomes in findings if finding.kind == "unknown_charges"]
    assert [comparison.split(",")[0] for _, comparison in outcomes] == ["Better", "Worse"]


def test_every_model_is_shown_and_the_one_in_use_matches_the_stored_score(as_):
    response = as_("trustee").get("/entities/MILL/models/")

    columns = response.context["columns"]
    assert sorted(each.result.model for each in columns) == sorted(scoring.model_ids())
    assert [each.result.probability for each in columns if each.is_in_use] == [current("MILL").probability]
    assert all(percent(each.result.probability) in response.text for each in columns)
    assert "Mortgage age" in response.text
    assert "Not used" in response.text


def test_a_move_too_small_to_show_is_called_slight(as_):
    load(accounts=[accounts("MILL", ended=185, filed=20, cash=HEALTHY["cash"] + 100)])

    assert "Cash cover moved slightly, and is still 0.50" in as_("trustee").get("/entities/MILL/why/").text


@pytest.mark.parametrize(
    ("revision", "cause"),
    [
        ({"filed": 10}, "The company revised its accounts"),
        ({"source": "correction"}, "We corrected our record of its accounts"),
        ({}, "We corrected our record of its accounts"),
    ],
)
def test_why_gives_the_size_and_cause_of_a_restatement(as_, revision, cause):
    path, was = "/entities/MILL/why/", current("MILL")
    assert "were restated" not in as_("trustee").get(path).text
    load(accounts=[accounts("MILL", STRUGGLING, **revision)])
    text, now = as_("trustee").get(path).text, current("MILL")
    assert f"(band {was.band}), and is now {percent(now.probability)} (band {now.band})" in text
    assert cause in text


def test_a_restatement_by_a_sisters_correction_has_a_cause_that_does_not_name_her(as_):
    load(
        entities=[{"reference": "ODD", "parent": "HEAD"}, {"reference": "SECRET", "parent": "HEAD"}],
        accounts=[accounts("ODD"), accounts("SECRET")],
    )
    correct_figures("SECRET", pre_tax_profit=-9e7)

    response = as_("admin").get("/entities/ODD/why/")

    restated, cause = response.context["period"].restated
    assert restated.startswith("Its past scores were restated")
    assert cause.endswith("the other companies in that sum have changed.")
    assert "SECRET" not in response.text


def test_a_restatement_with_no_cause_on_record_says_what_moved(as_):
    rating = {"reference": "ODD", "agency": "sp", "rating": "A"}
    load(ratings=[rating])
    load(ratings=[rating | {"rating": "BB"}])

    period = as_("admin").get("/entities/ODD/why/").context["period"]

    assert period.restated[1:] == ["Its rating went from A to BB."]


@pytest.mark.parametrize(
    ("filed", "corrections"),
    [(400, [-2e6]), (400, [-2e6, HEALTHY["pre_tax_profit"]]), (0, [-2e6])],
    ids=["restated", "put back", "filed today"],
)
def test_a_correction_is_not_hidden_by_the_arrival_of_the_same_accounts(as_, filed, corrections):
    load(accounts=[accounts("ODD", ended=915, filed=800)])
    load(accounts=[accounts("ODD", HEALTHY | {"cash": 3e6}, filed=filed)])
    for profit in corrections:
        correct_figures("ODD", pre_tax_profit=profit)

    page = as_("admin").get("/entities/ODD/why/")

    for told in (page.text, " ".join(page.context["period"].changes)):
        assert (told.count("now count."), told.count("We corrected our record of its accounts")) == (1, 1)
