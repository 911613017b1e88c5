from datetime import UTC, date, datetime
from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from portal.levy.wording import about, rate
from portal.levy_estimates import estimates
from scoring import levy_year_ids
from tests.portal.levy.steps import NOW, PAST, front, opened, page, url
from tests.records import STRUGGLING, accounts, current, load

pytestmark = pytest.mark.usefixtures("december")


def test_it_leads_with_this_years_levy_in_a_few_words(funded, as_):
    text = front(as_("trustee")).text
    assert "The levy for 2026/27 is zero" in text
    assert "says nothing about how strong your employers are" in text
    assert 'href="?year=now-2021-22"' in text
    assert "<select" not in text
    assert "appeal" not in text.lower()
    assert len(strip_tags(text).split()) < 150


def test_it_leads_with_the_estimate_in_a_year_that_has_a_levy(funded, as_, time_machine):
    time_machine.move_to(datetime(2021, 12, 18, 12, tzinfo=UTC))
    assert "Our estimate for 2021/22" in front(as_("trustee")).text


@pytest.mark.parametrize("query", [{"page": "1"}, {"rating_override": "on"}])
def test_a_query_with_no_year_gives_the_outlook(funded, as_, query):
    assert front(as_("trustee"), **query).context["levy"].year.label == NOW


@pytest.mark.parametrize(("label", "key"), [(NOW, f"now-{PAST}"), (PAST, PAST)])
def test_a_form_leads_back_to_the_estimate_for_its_year(funded, as_, label, key):
    assert opened(as_("trustee"), url("funding", label))(underfunding="1").url.endswith(f"?year={key}")


def test_it_says_why_a_guarantee_or_a_count_differs_from_the_summary_tab(funded, as_):
    assert "amount on record. The levy" not in page(as_("trustee")).text
    key = {"scheme": "ALPHA", "levy_year": NOW}
    load(
        certifications=[
            {**key, "reference": "BANK", "realisable_recovery": 2_340_000, "certified_on": "2026-12-01"}
        ],
        member_counts=[{**key, "reference": "MILL", "members": 7}],
    )
    text = page(as_("trustee")).text
    assert "shows £5m, the amount on record. The levy uses the £2.3m on the certificate for 2027/28" in text
    assert "shows 1,200 members" in text


def test_it_says_why_a_band_differs_from_the_summary_tab(funded, as_):
    assert page(as_("trustee")).context["employers"][0].differences == []
    load(accounts=[accounts("MILL", ended=60, filed=1) | STRUGGLING])
    [said] = page(as_("trustee"), year=PAST).context["employers"][0].differences
    assert f"shows band {current('MILL').band}, which is today's" in said
    assert "over the year to March 2021" in said


def test_a_company_offers_an_appeal_only_where_there_can_be_an_invoice(funded, as_, time_machine):
    def is_offered(who="trustee"):
        return "/help/appeal/" in as_(who).get("/entities/MILL/help/").text

    assert not is_offered()
    time_machine.move_to(datetime(2021, 12, 18, 12, tzinfo=UTC))
    assert is_offered()
    time_machine.move_to(datetime(2026, 12, 18, 12, tzinfo=UTC))
    opened(as_("trustee"), url("invoice", PAST))(total="100")
    assert is_offered()


def test_it_says_the_levy_is_zero_and_what_would_be_paid(funded, as_):
    shown = page(as_("trustee"))
    levy, [guarantee] = shown.context["levy"], shown.context["guarantees"]
    assert "The levy for 2026/27 is zero" in shown.text
    assert "a 2027/28 levy on the terms of 2021/22" in shown.text
    assert "From 8 of 12 month-end scores" in shown.text
    assert guarantee.saving == pytest.approx(5e6 * 0.48 * (levy.insolvency_risk - guarantee.credit.levy_rate))
    assert f"Saves {about(guarantee.saving)}" in shown.text
    assert [due.on for due in shown.context["deadlines"]] == [
        date(2027, 2, 28),
        *[date(2027, 3, 31)] * 2,
    ]
    assert "appeal" not in shown.text.lower()
    assert page(as_("trustee"), year=PAST).context["deadlines"][-1].what.startswith("Appeal")


def test_the_lines_of_a_capped_small_scheme_add_up(funded, as_):
    load(funding=[{"scheme": "ALPHA", "levy_year": NOW, "liabilities": 30e6, "underfunding": 200e6}])
    shown = page(as_("trustee"))
    *parts, total = [
        float(each.value.replace("£", "").replace(",", ""))
        for each in shown.context["statement"]["The risk-based levy"]
    ]
    assert all(parts)
    assert sum(parts) == pytest.approx(total, abs=0.02)
    assert total == 75_000
    assert "at its cap with or without it" in shown.text


def test_a_standing_figure_is_marked_until_the_year_has_its_own(funded, as_):
    def standing():
        parts = page(as_("trustee")).context["statement"].values()
        return [line.label for lines in parts for line in lines if line.is_standing]

    assert standing() == ["Underfunding", "Liabilities"]
    load(funding=[{"scheme": "ALPHA", "levy_year": NOW, "underfunding": 0}])
    assert standing() == ["Liabilities"]


def test_what_is_missing_is_asked_for_and_no_total_is_given(as_):
    load(employers=[{"scheme": "ALPHA", "reference": "YARD"}])
    shown = page(as_("trustee"))
    assert "We cannot give a total yet" in shown.text
    assert f'{url("funding", NOW)}?year=now-{PAST}">Enter the funding figures' in shown.text
    assert "Enter the member counts" in shown.text


def test_an_average_that_is_being_worked_out_is_not_guessed(funded, as_, monkeypatch):
    monkeypatch.setattr(estimates, "MOST_AVERAGED_AT_ONCE", 0)
    load(
        employers=[{"scheme": "ALPHA", "reference": "NEW", "members": 5}],
        schemes=[{"scheme": "ALPHA", "structure": "segregated"}],
    )
    shown = page(as_("trustee"))
    assert "is being worked out" in shown.text
    assert "Projected to" not in shown.text


def test_every_year_opens_and_takes_only_the_options_that_it_has(funded, as_):
    client = as_("delegate")
    for year in levy_year_ids():
        shown = page(client, year=year, rating_override="on", transitional_protection="on")
        assert ("raised to pay for transitional protection" in shown.text) == year.startswith("2015")
        assert ("There is nothing to pay for that year" in shown.text) == (year >= "2025")
    assert page(client, year="2020-21").status_code == page(client, year="now-2014-15").status_code == 404


def test_a_year_with_no_rules_is_not_called_zero(funded, as_, time_machine):
    time_machine.move_to(datetime(2027, 4, 2, 12, tzinfo=UTC))
    assert "We hold no rules for this year" in front(as_("trustee")).text
    assert "nothing to pay" not in front(as_("trustee")).text
    text = page(as_("trustee")).text
    assert "We hold no rules for this year" in text
    assert "No month-end score has been taken yet" in text


def test_employers_are_paged_and_take_no_more_queries(funded, as_, django_assert_num_queries):
    client = as_("trustee")
    with CaptureQueriesContext(connection) as few:
        page(client)
    count, more = len(few), [f"E{number}" for number in range(52)]
    load(
        accounts=[accounts(each) for each in more],
        employers=[{"scheme": "ALPHA", "reference": each, "members": 5} for each in more],
    )
    with django_assert_num_queries(count):
        assert len(page(client).context["employers"]) == 50


def test_an_invoice_is_explained_and_leads_to_an_appeal(funded, as_):
    client = as_("trustee")
    ours = page(client, year=PAST).context["levy"]
    typed = {
        "liabilities": "£200,000,000",
        "insolvency_risk": rate(ours.insolvency_risk),
        "invoiced_on": "2021-10-04",
    }
    opened(client, url("invoice", PAST))(total=f"{ours.total + 2100:.2f}", **typed)
    shown = page(client, year=PAST)
    assert "Your invoice is £2,100 more than our estimate" in shown.text
    assert shown.context["comparison"].working.causes == {"liabilities": 2100}
    assert "ended on 1 November 2021" in shown.text
    appeal = '"/entities/MILL/help/appeal/?levy_year=2021-22&amp;invoiced_on=2021-10-04"'
    assert shown.text.count(appeal) == 1
    opened(client, url("invoice_bands", PAST))(**{"band-MILL": 10})
    text = page(client, year=PAST).text
    assert "is in band 10 on the invoice" in text
    assert text.count(appeal) == 2
    form = client.get(unescape(appeal.strip('"'))).text
    assert '<option value="2021-22" selected>' in form
    assert 'value="2021-10-04"' in form
