"""A caution follows its score, and a cautioned score never reassures."""

import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from schemes.models import Score
from scoring.explanation.plain_words import odds, percent
from tests.records import HEALTHY, accounts, current, days_ago, load

COMFORT = (
    "risk-low",
    "risk-moderate",
    "low risk",
    "moderate risk",
    "1 in 100,000",
    "Steady</span>",
    "none of the usual",
)
ITS_PAGES = [f"/entities/ODD/{page}" for page in ("", "check/", "models/", "outside/")]
#: So far beyond its scorecard that its probability is too small for a float.
VAST = {"accounts_type": "small", "cash": 9e11, "current_assets": 9e11, "total_assets": 9e11}


@pytest.fixture
def only_odd(as_, people):
    """A trustee who sees ODD and nothing else."""
    load(employers=[{"scheme": "GAMMA", "reference": "ODD"}])
    people.outsider.memberships.update(scheme="GAMMA")
    return as_("outsider")


def past_score():
    return f"/entities/ODD/scores/{Score.objects.month_ends().filter(entity='ODD').latest('on').pk}/"


def test_a_cautioned_strong_score_is_cautioned_and_reassures_nowhere(only_odd):
    load(accounts=[accounts("ODD", HEALTHY | VAST)])
    assert (current("ODD").band, current("ODD").probability) == (1, 0)

    for path in (*ITS_PAGES, past_score(), "/entities/ODD/headroom/", "/schemes/GAMMA/", "/entities/"):
        page = only_odd.get(path).text
        assert "which is too large" in page, path
        assert [words for words in (*COMFORT, "no risk", "<b>0%", ">0%<small") if words in page] == [], path
    assert "ODD has a score that may be wrong" in only_odd.get("/schemes/GAMMA/").text


def test_the_caution_comes_before_the_score_on_the_company_page(only_odd):
    load(accounts=[accounts("ODD", HEALTHY | VAST)])

    page = only_odd.get("/entities/ODD/").text

    assert page.index("take no comfort") < page.index("which is too large") < page.index("Band 1")


def test_the_portfolios_download_has_the_cautions(only_odd):
    load(accounts=[accounts("ODD", HEALTHY | VAST)])

    [row] = csv.DictReader(io.StringIO(only_odd.get("/entities/?format=csv").content.decode("utf-8-sig")))

    assert "which is too large" in row["Cautions"]


def test_sound_accounts_draw_no_word_of_doubt(as_):
    for path in ("/entities/MILL/", "/entities/MILL/models/", "/entities/", "/schemes/ALPHA/"):
        page = as_("trustee").get(path).text
        assert "doubtful" not in page
        assert 'aria-label="Cautions"' not in page


@pytest.mark.parametrize("row", [accounts("ODD", HEALTHY | VAST), {}])
def test_a_schemes_weakest_band_is_in_doubt_while_any_company_is_cautioned_or_unscored(as_, row):
    load(
        employers=[{"scheme": "GAMMA", "reference": each} for each in ("BANK", "ODD")],
        accounts=[row] * bool(row),
    )

    page = as_("admin").get("/?q=GAMMA").text

    assert "in doubt" in page
    assert "low risk" not in page


@pytest.mark.parametrize(
    "facts",
    [
        {"accounts": [accounts("ODD")]},
        {"ratings": [{"reference": "ODD", "agency": "sp", "rating": "AA"}]},
        {},
    ],
)
def test_an_insolvent_owner_is_urgent_and_said_once_wherever_the_company_is(only_odd, as_, facts):
    owner = {"reference": "GONE", "name": "Gone <b>plc", "insolvent_on": days_ago(2)}
    load(entities=[owner, {"reference": "ODD", "parent": "GONE"}], **facts)

    others = ("/entities/ODD/records/", "/entities/ODD/headroom/", "/schemes/GAMMA/", "/entities/")
    for path in (*ITS_PAGES, *others):
        assert only_odd.get(path).text.count("Its owner, Gone &lt;b&gt;plc, became insolvent") == 1, path
    [(standing, _)] = only_odd.get("/entities/").context["rows"]
    assert standing.concerns[0].severity.name == "URGENT"
    assert "Owner insolvent" in as_("admin").get("/").text


def test_a_sister_is_named_in_a_caution_only_to_those_who_may_see_it(only_odd, as_):
    sister = {"reference": "SECRET", "name": "Hidden Sister", "parent": "HEAD", "insolvent_on": days_ago(90)}
    load(
        entities=[{"reference": "ODD", "parent": "HEAD"}, sister],
        accounts=[accounts("ODD"), accounts("SECRET")],
    )

    for path in (*ITS_PAGES, past_score()):
        page = only_odd.get(path).text
        assert "a group company that is insolvent" in page, path
        assert not any(secret in page for secret in ("Hidden Sister", "SECRET")), path
        assert "insolvent (Hidden Sister)" in as_("admin").get(path).text, path


def test_the_data_check_lists_cautions_first_and_once(only_odd):
    load(
        entities=[{"reference": "ODD", "name": "Odd Hospice"}],
        accounts=[accounts("ODD", HEALTHY | {"pre_tax_profit": None}, ended=700, accounts_type="full")],
    )

    response = only_odd.get("/entities/ODD/check/")

    kinds = [finding.kind for finding, _ in response.context["findings"]]
    assert kinds == ["missing_figures", "old_accounts", "not_for_profit"]
    assert response.text.count("a newer set should exist") + response.text.count("A newer set should") == 1
    assert "so it could be in" in response.text
    assert [words for words in COMFORT if words in response.text] == []


@pytest.mark.parametrize("path", ["/", "/entities/", "/schemes/GAMMA/", "/entities/ODD/"])
def test_queries_do_not_grow_with_cautions_restatements_or_sales(as_, path, django_assert_num_queries):
    def add(references):
        load(
            entities=[{"reference": each, "parent": "HEAD"} for each in ("ODD", *references)],
            accounts=[accounts(each) for each in ("ODD", *references)],
            employers=[{"scheme": "GAMMA", "reference": each} for each in ("ODD", *references)],
        )
        load(
            entities=[{"reference": each, "insolvent_on": days_ago(90)} for each in references],
            ownership=[
                {"reference": "ODD", "owner": "HEAD", "owned_from": days_ago(len(each))}
                for each in references
            ],
        )

    client = as_("admin")
    add(["A"])
    with CaptureQueriesContext(connection) as before:
        client.get(path)
    count = len(before)
    add(["BB", "CCC", "DDDD"])

    with django_assert_num_queries(count):
        client.get(path)


def test_no_page_or_email_gives_a_probability_while_the_scorecard_is_in_doubt(as_, mailoutbox):
    load(accounts=[accounts("MILL", ended=185, filed=100, turnover=None, fixed_assets=4e7)])
    score = current("MILL")
    assert score.is_in_doubt
    pages = (
        "/schemes/ALPHA/",
        "/schemes/ALPHA/report/",
        "/entities/MILL/why/",
        "/alerts/",
        reverse("portfolio"),
    )
    texts = [mailoutbox[-1].body, *(as_("trustee").get(path).text for path in pages)]
    texts.append(as_("trustee").get("/entities/MILL/").text.partition('</p>\n      <p class="muted">')[0])

    for text in texts:
        assert "wrong scorecard" in " ".join(text.split())
        assert percent(score.probability) not in text
        assert odds(score.probability) not in text
