"""The page leads with the harm that the score misses."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from portal.monitoring.models import Breach, Trigger
from portal.monitoring.starting_set import suggested
from schemes.models import Scheme
from scoring.explanation.plain_words import percent
from tests.portal.what_if.browsing import boxes, send, url
from tests.records import STRUGGLING, accounts, days_ago, load

LOAN = {"event": "own-borrowing", "own-borrowing-amount0": "5m"}
DIVIDEND = {"event": "own-dividend", "own-dividend-amount0": "5m"}
AHEAD = "A lender would rank ahead of the scheme for £5,000,000"
STRIPPED = "Its net worth would fall 56%, from £9,000,000 to £4,000,000"


@pytest.fixture
def planned(book):
    Trigger.objects.bulk_create(each for scheme in Scheme.objects.all() for each in suggested(scheme))


def words(html):
    return " ".join(strip_tags(html.replace("><", "> <")).split())


def panel(response):
    return response.text.partition('<div id="result">')[2].partition("</section>")[0]


def headline(response):
    return words(panel(response).partition("</h2>")[0])


def bar(response):
    return words(re.search(r'<span id="brief".*?</span>', response.text, re.DOTALL)[0])


def levels(response):
    return {
        (plan.scheme.pk, plan.company, each.after.trigger.indicator): (each.before.level, each.after.level)
        for plan in response.context["plans"]
        for each in plan.triggers
    }


def test_net_worth_cash_and_prior_claims_are_shown_before_anything_is_changed(as_):
    text = words(panel(as_("trustee").get(url())))
    assert "Net worth £9,000,000 £9,000,000 Cash £2,000,000 £2,000,000" in text
    assert "Ranks ahead of the scheme Unknown Unknown" in text
    assert "No triggers are set" in text


def test_a_company_with_no_accounts_has_unknown_figures_and_not_nil(as_):
    assert "Net worth Unknown Unknown Cash Unknown Unknown" in words(panel(as_("trustee").get(url("BANK"))))


def test_only_outstanding_charges_to_others_rank_ahead(as_):
    more = [{}, {"disregard": "immaterial"}, {"disregard": "pension_scheme"}, {"satisfied_on": days_ago(1)}]
    load(
        charges=[{"reference": "MILL", "created_on": days_ago(9 + n), **each} for n, each in enumerate(more)]
    )
    text = words(panel(send(as_("trustee"), LOAN)))
    assert "2 charges, amount unknown £5,000,000 newly secured, and 2 earlier charges" in text


def test_a_secured_loan_that_improves_the_score_leads_with_the_lender_and_is_never_green(as_):
    load(schemes=[{"scheme": "ALPHA", "liabilities": 4e8, "underfunding": 2e7, "structure": "single"}])
    load(accounts=[accounts("MILL", STRUGGLING)], guarantees=[])
    response = send(as_("trustee"), LOAN)
    result = response.context["result"]
    assert result.after.band < result.before.band
    assert headline(response) == AHEAD
    assert bar(response).startswith(f"{AHEAD}. The score alone would improve")
    assert f"{AHEAD}. The levy follows the score" in words(panel(response))
    assert "strengthen" not in panel(response)
    assert "direction-stronger" not in panel(response)
    assert not re.search("risk-(low|moderate)", panel(response).partition("<h3>What if</h3>")[2])


def test_paying_the_loan_out_leads_with_net_worth_and_the_triggers_it_breaches(as_, planned):
    client = as_("trustee")
    response = send(client, DIVIDEND, on=send(client, LOAN))
    assert headline(response) == STRIPPED
    assert bar(response).startswith(STRIPPED)
    assert AHEAD in panel(response)
    assert "It would breach the red trigger of Alpha Scheme (net worth)" in panel(response)
    assert len(levels(response)) == sum(each.indicator != "events" for each in suggested(Scheme()))
    assert not Breach.objects.exists()


def test_last_year_s_growth_does_not_hide_a_fall_from_a_trigger(as_, planned):
    load(accounts=[accounts("MILL", ended=915, filed=800, shareholders_funds=3_000_000)])
    found = levels(send(as_("trustee"), {"own-shareholders_funds": "4m"}))
    assert found["ALPHA", "Millrace Paper", "net_worth"] == (0, 2)


def test_a_fall_from_the_previous_accounts_still_counts(as_, planned):
    load(accounts=[accounts("MILL", ended=915, filed=800, shareholders_funds=9_900_000)])
    found = levels(send(as_("trustee"), {"own-shareholders_funds": "8.8m"}))
    assert found["ALPHA", "Millrace Paper", "net_worth"] == (0, 1)


@pytest.mark.parametrize(
    ("role", "schemes"),
    [("trustee", {"ALPHA"}), ("outsider", {"BETA"}), ("admin", {"ALPHA", "BETA"}), ("employer", set())],
)
def test_triggers_are_shown_only_for_the_viewer_s_schemes(as_, planned, role, schemes):
    load(employers=[{"scheme": "BETA", "reference": "MILL", "members": 5}])
    response = send(as_(role), {"own-shareholders_funds": "1m"})
    assert {scheme for scheme, _, _ in levels(response)} == schemes
    assert {each.pk for each in Scheme.objects.all() if each.name in response.text} == schemes
    assert ("trigger" in panel(response).lower()) == bool(schemes)


def test_harm_at_a_parent_leads_and_its_charges_stay_its_own(as_):
    load(charges=[{"reference": "TOP", "created_on": days_ago(900)}])
    loan = {"event": "parent-borrowing", "parent-borrowing-amount0": "5m"}
    response = send(as_("trustee"), loan)
    assert headline(response) == "A lender would have first call on its parent&#x27;s assets for £5,000,000"
    assert "At its parent, Topmost Holdings" in panel(response)
    assert "1 charge" not in panel(response)
    assert "1 charge" in panel(send(as_("admin"), loan))


def test_a_guaranteeing_parent_s_triggers_are_checked_from_its_subsidiary_s_page(as_, planned):
    load(guarantees=[{"scheme": "BETA", "reference": "TOP", "realisable_recovery": 1}])
    typed = {"parent-shareholders_funds": "4m"}
    assert levels(send(as_("admin"), typed))["BETA", "Topmost Holdings", "net_worth"] == (None, 2)
    assert "Beta Scheme" not in send(as_("trustee"), typed).text


def test_a_parent_s_loan_does_not_strengthen_its_subsidiaries(as_):
    response = send(as_("admin"), LOAN, reference="TOP")
    assert all(each.rise < 0 for each in response.context["relatives"])
    assert "strengthen" not in panel(response)
    assert "would fall" not in panel(response)


def test_a_weaker_band_leads_and_the_harm_follows(as_):
    response = send(as_("trustee"), {"own-pre_tax_profit": "-9m", "own-cash": "0"})
    assert headline(response).startswith("It would weaken")
    assert "Its cash would fall 100%" in bar(response)


def test_a_real_improvement_is_not_hedged(as_):
    load(accounts=[accounts("MILL", STRUGGLING)])
    response = send(as_("trustee"), {"own-pre_tax_profit": "3m", "own-cash": "4m"})
    assert headline(response).startswith("It would strengthen")
    assert "notice-error" not in panel(response)


def test_giving_up_a_bad_rating_is_not_good_news(as_):
    load(ratings=[{"reference": "MILL", "agency": "sp", "rating": "CCC"}])
    assert headline(send(as_("trustee"), {"own-rating": "unrated"})) == "It would lose its rating or grade"


def test_loans_add_up_and_an_amount_needs_a_charge(as_):
    client = as_("trustee")
    assert boxes(send(client, LOAN, on=send(client, LOAN)))["own-secured"] == "10,000,000"
    assert "Choose a new charge" in send(client, {"own-secured": "1m"}).text
    assert "below zero" in send(client, {"own-secured": "-1m", "own-charges": "new"}).text


@pytest.mark.parametrize("address", [url(), "/schemes/ALPHA/scenarios/"])
def test_lists_of_scenarios_lead_with_the_harm(as_, address):
    client = as_("trustee")
    borrowed = send(client, LOAN)
    for page in (borrowed, send(client, DIVIDEND, on=borrowed)):
        send(client, {"save": "1", "name": "Refinancing", "scheme": "ALPHA"}, on=page)
    text = words(as_("delegate").get(address).text)
    assert f"Refinancing Harm {AHEAD}." in text
    assert f"Refinancing Harm {STRIPPED}." in text


def test_queries_do_not_grow_with_the_triggers(as_, django_assert_num_queries):
    client = as_("admin")
    client.get(url())
    typed = {"own-cash": "1", "parent-cash": "1"}
    with CaptureQueriesContext(connection) as none:
        send(client, typed, live=True)
    count = len(none)
    Trigger.objects.bulk_create(each for scheme in Scheme.objects.all() for each in suggested(scheme))
    with django_assert_num_queries(count):
        send(client, typed, live=True)


def test_a_sold_company_s_scenarios_are_still_listed(as_):
    client = as_("trustee")
    send(client, {"own-shareholders_funds": "4m", "save": "1", "name": "Lean", "scheme": "ALPHA"})
    load(ownership=[{"reference": "MILL", "owner": "BANK", "owned_from": days_ago(3)}])
    assert all(STRIPPED in client.get(each).text for each in (url(), "/schemes/ALPHA/scenarios/"))


def test_a_cautioned_score_shows_its_caution_and_never_reassures(as_):
    load(entities=[{"reference": "OLD"}], accounts=[accounts("OLD", ended=900, filed=800)])
    response = send(as_("admin"), {"own-pre_tax_profit": "9m", "own-cash": "5m"}, reference="OLD")
    assert response.context["result"].rise < 0
    assert "Cautions on both scores Its accounts are old" in words(panel(response))
    assert headline(response).endswith("but is in doubt")
    assert bar(response).endswith("Read the cautions.")
    assert not re.search("risk-(low|moderate)|direction-stronger|strengthen", panel(response))
    assert "Its accounts are old" in as_("admin").get("/entities/OLD/headroom/").text


def test_no_probability_is_given_for_a_side_whose_scorecard_is_in_doubt(as_):
    Trigger.objects.create(scheme_id="ALPHA", indicator="score", amber=50, red=60)
    response = send(as_("trustee"), {"own-turnover": ""})
    result = response.context["result"]
    assert "Cautions on the what-if score" in panel(response)
    assert "What if In doubt The band is provisional" in words(panel(response))
    assert percent(result.before.score.probability) in panel(response)
    assert percent(result.after.score.probability) not in panel(response)


def test_a_typed_capital_employed_is_said_to_be_ignored_where_the_model_works_it_out(as_):
    response = send(as_("trustee"), {"own-capital_employed": "90m"})
    assert "ignores the figure typed" in response.text
    assert "capital_employed" not in response.context["in_score"]["own"]
