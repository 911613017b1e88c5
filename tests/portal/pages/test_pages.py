import re
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.models import Score
from schemes.store import store
from scoring.explanation.plain_words import chance
from tests.records import PASSWORD, STRUGGLING, accounts, batch_of, current, days_ago, load


def test_a_trustee_signs_in_by_email_and_lands_on_their_scheme(client, people):
    response = client.post(
        "/account/login/", {"login": "Trustee@Example.com", "password": PASSWORD}, follow=True
    )

    assert response.redirect_chain[-1][0] == "/schemes/ALPHA/"
    assert "Millrace Paper" in response.text
    assert "not official PPF scores" in response.text


def test_a_wrong_password_signs_nobody_in(client, people):
    response = client.post("/account/login/", {"login": "trustee@example.com", "password": "wrong"})

    assert "There is a problem" in response.text
    assert client.get("/schemes/ALPHA/").status_code == 302


@pytest.mark.parametrize(
    "path", ["/schemes/ALPHA/", "/entities/MILL/", "/entities/BANK/", "/entities/MILL/records/"]
)
def test_another_schemes_trustee_gets_a_404(as_, path):
    assert as_("trustee").get(path).status_code == 200
    assert as_("outsider").get(path).status_code == 404


def test_a_score_cannot_be_reached_through_another_entity(as_):
    score = current("MILL")

    assert as_("trustee").get(f"/entities/MILL/scores/{score.pk}/").status_code == 200
    assert as_("outsider").get(f"/entities/MILL/scores/{score.pk}/").status_code == 404
    assert as_("outsider").get(f"/entities/YARD/scores/{score.pk}/").status_code == 404


def test_an_entity_page_names_its_owners_but_no_other_schemes_companies(as_):
    load(guarantees=[{"scheme": "BETA", "reference": "MILL"}])

    page = as_("trustee").get("/entities/MILL/").text

    assert "Topmost Holdings" in page
    assert "1 other company" in page
    assert not any(secret in page for secret in ("Yardarm", "YARD", "Beta Scheme", "/entities/TOP/"))


def test_an_employers_own_user_sees_nothing_of_the_scheme(as_):
    client = as_("employer")

    assert "Alpha Scheme" not in client.get("/", follow=True).text
    assert client.get("/schemes/ALPHA/").status_code == 404
    assert client.get("/entities/BANK/").status_code == 404


def test_the_entity_page_says_it_plainly_and_then_shows_the_working(as_):
    page = as_("trustee").get("/entities/MILL/").text

    in_order = [
        'href="#what-to-do"',
        chance(current("MILL").probability)[1:],
        "<h2>What should I do?",
        "What changed?",
        "Its accounts, year by year",
        "Its score over time",
        "Group members from £10m to £50m",
        "What raises and lowers the score",
        "The figures used",
        "D&amp;B scorecards 5.2",
        "Unconfirmed readings",
    ]
    assert sorted(in_order, key=page.index) == in_order
    assert "stand-in values are used for what is unknown: change in fixed assets" in page


def test_a_weak_parent_is_shown_as_raising_the_risk(as_):
    load(ratings=[{"reference": "TOP", "agency": "sp", "rating": "B"}])

    first = as_("trustee").get("/entities/MILL/").context["breakdown"].influences[0]

    assert (first.measure.term.variable, first.points > 0) == ("parent_score", True)


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({}, "It has no accounts, and it has no credit rating"),
        ({"special_category": True}, "taken to have no risk"),
        ({"insolvent_on": "2020-03-01"}, "It became insolvent on 1 March 2020"),
    ],
)
def test_an_entity_without_an_ordinary_score_says_why(as_, facts, words):
    load(entities=[{"reference": "ODD", **facts}], employers=[{"scheme": "ALPHA", "reference": "ODD"}])

    assert words in as_("trustee").get("/entities/ODD/").text
    assert as_("trustee").get("/schemes/ALPHA/").status_code == 200


def test_an_insolvent_companys_figures_are_not_said_to_count(as_):
    assert "In the score" in as_("trustee").get("/entities/MILL/").text
    load(entities=[{"reference": "SOLO", "insolvent_on": days_ago(3)}], accounts=[accounts("SOLO")])

    page = as_("admin").get("/entities/SOLO/").text

    assert "They do not affect this score" in page
    assert "In the score" not in page


def test_the_scheme_page_puts_what_needs_attention_first(as_):
    load(
        accounts=[
            accounts("OLD", ended=700, filed=500),
            accounts("FALL"),
            accounts("FALL", STRUGGLING, ended=185, filed=20),
        ],
        employers=[{"scheme": "ALPHA", "reference": reference} for reference in ("OLD", "FALL")],
    )

    response = as_("trustee").get("/schemes/ALPHA/")

    rows = [row.standing for row in response.context["rows"]]
    assert [(row.entity.pk, row.direction) for row in rows[:2]] == [("FALL", "weaker"), ("OLD", "steady")]
    assert [row.needs_attention for row in rows] == [True, True, False, False]
    assert all(len(row.history) == 12 and all(row.history) for row in rows)
    assert response.text.count("Its accounts are old") == 1
    assert f"Supplied {days_ago(20).day} {days_ago(20):%b %Y}" in response.text


def test_a_score_that_is_about_to_change_says_so(as_):
    store(batch_of(accounts=[accounts("TOP", STRUGGLING, consolidated=True)]), reason="No worker has run")

    assert "is being scored" in as_("trustee").get("/entities/MILL/").text
    assert "is being scored" in as_("trustee").get("/schemes/ALPHA/").text
    assert "is being scored" not in as_("trustee").get("/entities/BANK/").text


def test_a_score_as_first_shown_can_still_be_seen(as_):
    first = Score.objects.month_ends().filter(entity="MILL").latest("on")
    load(accounts=[accounts("MILL", STRUGGLING)])

    page = as_("trustee").get(f"/entities/MILL/scores/{first.pk}/").text

    assert "It has since been replaced" in page
    assert chance(first.probability)[1:] in page
    assert "Restated" in as_("trustee").get("/entities/MILL/").text


def challenges(response, figure="cash"):
    return [unescape(each) for each in re.findall(rf'href="([^"]*\?figure={figure}&[^"]*)"', response.text)]


def test_each_figure_that_counts_leads_to_its_own_challenge(as_):
    load(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=20), accounts("MILL", source="voluntary")])
    client = as_("trustee")
    records = client.get("/entities/MILL/records/")

    latest, earlier = challenges(records)

    assert len(records.context["columns"]) == 3
    assert "is held as 50,000" in client.get(latest).text
    assert "is held as 2,000,000" in client.get(earlier).text
    assert latest in challenges(client.get("/entities/MILL/"))


def test_a_past_score_offers_no_challenge_to_accounts_that_may_no_longer_count(as_):
    first = Score.objects.month_ends().filter(entity="MILL").earliest("on")

    response = as_("trustee").get(f"/entities/MILL/scores/{first.pk}/")

    assert "2,000,000" in response.text
    assert challenges(response) == []


def test_names_stay_text(as_):
    load(entities=[{"reference": "MILL", "name": "<script>x</script>"}])

    for path in ("/schemes/ALPHA/", "/entities/MILL/", "/entities/MILL/records/"):
        page = as_("admin").get(path).text
        assert "<script>x" not in page
        assert "&lt;script&gt;x" in page


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/entities/",
        "/entities/?format=csv",
        "/schemes/ALPHA/",
        "/entities/MILL/",
        "/entities/MILL/records/",
    ],
)
def test_queries_do_not_grow_with_the_rows(as_, path, django_assert_num_queries):
    client = as_("admin")
    with CaptureQueriesContext(connection) as before:
        client.get(path)
    count = len(before)
    more = [f"E{number}" for number in range(8)]
    load(
        entities=[{"reference": each, "parent": "TOP"} for each in more],
        accounts=[accounts("MILL", ended=900 + 365 * n, filed=800) for n in range(4)]
        + list(map(accounts, more)),
        charges=[{"reference": "MILL", "created_on": days_ago(days)} for days in range(5)],
        employers=[{"scheme": scheme, "reference": each} for each in more for scheme in ("ALPHA", each)],
    )

    with django_assert_num_queries(count):
        client.get(path)


def test_the_health_check_needs_no_sign_in(client, db):
    assert client.get("/healthz").text == "ok\n"
