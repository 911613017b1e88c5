import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.portal.what_if.browsing import after, boxes, send, url
from tests.records import HEALTHY, accounts, current, days_ago, load


def test_an_untouched_page_gives_the_real_score(as_):
    response = send(as_("trustee"), {})
    assert after(response) == current("MILL").result
    assert "Nothing is changed yet" in response.text


@pytest.mark.parametrize("live", [False, True])
def test_the_result_is_what_filing_those_figures_would_score_and_nothing_is_stored(as_, live):
    client = as_("trustee")
    client.get(url())
    with CaptureQueriesContext(connection) as queries:
        response = send(client, {"own-pre_tax_profit": "(£2.5m)", "own-cash": ""}, live=live)
    assert all(
        each["sql"].lstrip("(").startswith("SELECT")  # PostgreSQL brackets each side of a union.
        for each in queries
        if "django_session" not in each["sql"] and "SAVEPOINT" not in each["sql"]
    )
    assert "cash" not in after(response).figures
    assert ("<html" in response.text) != live
    assert after(response).probability != current("MILL").probability
    load(
        accounts=[
            accounts("MILL", HEALTHY | {"pre_tax_profit": -2_500_000, "cash": None}, source="correction")
        ]
    )
    assert after(response).probability == current("MILL").probability


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("lots", "is not a number"),
        ("-5", "below zero"),
        ("€5", "in GBP"),
        ("1e99", "believable"),
        ("<b>", "&lt;b&gt;"),
    ],
)
@pytest.mark.parametrize("live", [False, True])
def test_a_bad_value_gives_an_error_and_no_result(as_, typed, message, live):
    response = send(as_("trustee"), {"own-cash": typed}, live=live)
    assert message in response.text
    assert "Band " not in response.text


def test_boxes_filled_from_superseded_accounts_are_not_scored(as_):
    client = as_("trustee")
    page = client.get(url())
    load(accounts=[accounts("MILL", ended=185, filed=5, cash=1)])
    assert "have changed since this page was opened" in send(client, {}, on=page, live=True).text


def test_a_new_scorecard_and_a_lopsided_balance_sheet_are_pointed_out(as_):
    response = send(as_("trustee"), {"own-turnover": "60m", "own-fixed_assets": "9m"})
    assert after(response).scorecard == 3
    assert "move to another scorecard" in response.text
    assert "assets 1,000,000 above" in response.text


def test_events_stack_and_a_loan_creates_a_charge(as_):
    client = as_("trustee")
    dividend = {"event": "own-dividend", "own-dividend-amount0": "3m"}
    refused = send(client, dividend)
    assert "3,000,000 from cash of only 2,000,000" in refused.text
    borrowed = send(client, {"event": "own-borrowing"}, on=refused)
    paid = send(client, dividend, on=borrowed)
    assert (boxes(paid)["own-cash"], boxes(paid)["own-charges"]) == ("400,000", "new")
    assert paid.context["cautions"] == []
    assert "paid before the pension scheme" in paid.text


def test_typing_never_presses_a_button(as_):
    response = send(as_("trustee"), {"event": "own-dividend", "save": "1", "name": "No"}, live=True)
    assert not response.context["is_edited"]


WEAK_PARENT = {"parent-pre_tax_profit": "-30m", "parent-cash": "1", "parent-shareholders_funds": "-9m"}


@pytest.mark.parametrize(
    ("role", "others"), [("trustee", []), ("employer", []), ("admin", ["Topmost Holdings", "Yardarm Boats"])]
)
def test_a_parent_s_figures_move_only_the_members_that_the_viewer_may_see(as_, role, others):
    response = send(as_(role), WEAK_PARENT)
    assert after(response).probability > current("MILL").probability
    assert sorted(each.name for each in response.context["relatives"] if each.rise > 0) == others
    assert ("Yardarm" in response.text) == bool(others)
    assert "YARD" not in response.text


def test_a_parent_s_own_page_shows_its_subsidiaries(as_):
    typed = {name.replace("parent-", "own-"): value for name, value in WEAK_PARENT.items()}
    relatives = send(as_("admin"), typed, reference="TOP").context["relatives"]
    assert [each.name for each in relatives if each.rise > 0] == ["Millrace Paper", "Yardarm Boats"]


def test_members_that_do_not_move_are_counted_and_not_listed(as_):
    response = send(as_("admin"), {"own-cash": "1"})
    assert response.context["relatives"] == []
    assert "would not change for 2 other companies of yours" in response.text


def test_a_rated_parent_offers_its_rating_and_keeps_its_accounts_to_itself(as_):
    load(ratings=[{"reference": "TOP", "agency": "sp", "rating": "A"}])
    response = send(as_("trustee"), {"parent-rating": "CCC"})
    assert after(response).parent.score.grade == "CCC"
    assert "90,000,000" not in response.text


def test_summed_accounts_cannot_be_changed_as_a_parent_s(as_):
    load(accounts=[accounts("TOP", ended=185, filed=5)])
    text = as_("trustee").get(url()).text
    assert "cannot be changed separately" in text
    assert "parent-cash" not in text


@pytest.mark.parametrize(
    ("rating", "said"), [("B", "It would weaken"), ("unrated", "There would be no score")]
)
def test_a_rated_entity_with_no_accounts_tries_another_rating(as_, rating, said):
    assert said in send(as_("trustee"), {"own-rating": rating}, reference="BANK").text


def test_a_special_category_employer_can_be_scored_as_an_ordinary_one(as_):
    ordinary = current("MILL").probability
    load(entities=[{"reference": "MILL", "parent": "TOP", "special_category": True}])
    assert after(send(as_("trustee"), {"own-cash": "1"})).probability == 0
    assert after(send(as_("trustee"), {"own-loses_special_category": "on"})).probability == ordinary


def test_an_insolvent_entity_has_nothing_to_try(as_):
    load(entities=[{"reference": "MILL", "insolvent_on": days_ago(3)}])
    text = as_("trustee").get(url()).text
    assert "nothing to try" in text
    assert "own-cash" not in text


def test_an_outsider_finds_no_page(as_):
    client = as_("outsider")
    assert client.get(url()).status_code == client.post(url()).status_code == 404
    assert as_("trustee").get(url("TOP")).status_code == 404


def test_queries_do_not_grow_with_the_group(as_, django_assert_num_queries):
    client = as_("admin")
    client.get(url())
    with CaptureQueriesContext(connection) as before:
        send(client, WEAK_PARENT, live=True)
    count, more = len(before), [f"S{number}" for number in range(5)]
    load(entities=[{"reference": each, "parent": "TOP"} for each in more], accounts=map(accounts, more))
    with django_assert_num_queries(count):
        send(client, WEAK_PARENT, live=True)


@pytest.mark.parametrize(("profit", "is_warned"), [("-50m", True), ("1", False), ("", False)])
def test_a_loss_comes_with_a_warning_that_its_size_may_not_count(as_, profit, is_warned):
    assert ("understate the danger" in send(as_("trustee"), {"own-pre_tax_profit": profit}).text) == is_warned
