from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from openpyxl import load_workbook

from portal.api import tokens
from portal.drafts import tasks, triage
from portal.drafts.models import Rank
from schemes.models import Draft, PdfJob
from schemes.store.originals import keep
from tests.portal.drafts.steps import FIGURES, LOSING, PDF, draft_of, page_of
from tests.portal.monitoring.steps import watch
from tests.records import HEALTHY, accounts, correct_figures, load, workers

#: 2 April is a Thursday, and Easter follows.
THURSDAY = datetime(2026, 4, 2, 11, tzinfo=UTC)


@pytest.fixture(autouse=True)
def clock(time_machine):
    time_machine.move_to(THURSDAY)
    return time_machine


@pytest.fixture
def sweep(people, mailoutbox, clock):
    """Moves the clock on, and gives the emails about drafts that the next sweep sends."""

    def swept(**later):
        clock.shift(timedelta(**later))
        mailoutbox.clear()
        with workers():
            tasks.email_about_drafts()
        return [each for each in mailoutbox if "waiting to be checked" in each.subject]

    return swept


def reasons(draft):
    return " ".join(Draft.objects.get(pk=draft.pk).triage.reasons)


def unread(reference="MILL", **columns):
    """Claimed, so that no worker reads it."""
    later = timezone.now() + timedelta(days=9)
    return PdfJob.objects.create(
        original=keep("a.pdf", PDF), reference=reference, claimed_until=later, **columns
    )


def test_bad_news_comes_first_and_says_why_and_old_periods_come_last(as_):
    old = draft_of(LOSING, ended=2500, going_concern_doubt=True)
    plain = draft_of(HEALTHY, ended=100)
    weaker, doubted = draft_of(LOSING, ended=150), draft_of(HEALTHY, ended=160, going_concern_doubt=True)
    page = as_("admin").get("/staff/accounts/")
    assert list(page.context["page"]) == [weaker, doubted, plain, old]
    assert [each.rank for each in page.context["page"]] == [Rank.URGENT, Rank.URGENT, Rank.ORDINARY, Rank.OLD]
    assert "Millrace Paper would weaken from band" in page.text
    assert "state a going-concern doubt" in as_("admin").get(page_of(doubted)).text


def test_a_parents_draft_is_urgent_if_it_would_weaken_a_member(people):
    ruin = LOSING | {"turnover": 90_000_000, "pre_tax_profit": -40_000_000, "shareholders_funds": -9_000_000}
    assert "Yardarm Boats would weaken" in reasons(draft_of(ruin, reference="TOP", consolidated=True))


def test_a_draft_that_would_breach_a_trigger_is_urgent(people):
    watch(amber=1_990_000)
    draft = draft_of(HEALTHY | {"cash": 1_980_000})
    assert reasons(draft) == "Millrace Paper would breach the amber trigger of Alpha Scheme (cash)."


def test_a_draft_is_weighed_again_when_its_group_changes(sweep):
    draft = draft_of(LOSING)
    assert not triage.unweighed().exists()
    correct_figures("MILL", **LOSING)
    sweep()
    assert reasons(draft) == ""


def test_a_batch_is_one_email_to_staff_once_it_has_all_been_read(sweep):
    job = unread()
    for ended in range(100, 120):
        draft_of(HEALTHY, ended=ended)
        assert not sweep(minutes=10)
    job.delete()
    [email] = sweep()
    assert (email.to, email.subject) == (
        ["admin@example.com"],
        "20 sets of accounts are waiting to be checked",
    )
    assert "5 more are waiting" in email.body
    assert not sweep(days=5)


def test_staff_are_told_within_a_day_even_if_reading_is_stuck(sweep):
    unread()
    draft_of(HEALTHY)
    assert [len(sweep(hours=hours)) for hours in (23, 2)] == [0, 1]


def test_urgent_news_does_not_wait_for_its_batch_but_is_no_flood(sweep):
    unread()
    draft_of(LOSING)
    [email] = sweep()
    assert email.subject.startswith("Urgent: Millrace Paper")
    assert "would weaken from band" in email.body
    draft_of(LOSING, ended=100)
    assert [len(sweep(minutes=minutes)) for minutes in (30, 31, 90)] == [0, 1, 0]


def test_an_urgent_draft_is_chased_each_working_day_until_dealt_with(sweep, people):
    draft_of(LOSING)
    assert [len(sweep(days=days)) for days in (0, 1, 1, 1, 1, 1, 0, 1)] == [1, 0, 0, 0, 0, 1, 0, 1]
    Draft.objects.update(dismissed_by=people.admin)
    assert not sweep(days=1)


def test_staff_are_told_once_of_a_pdf_that_was_refused(sweep):
    unread(status="refused", problem="It needs a password.")
    assert "It needs a password." in sweep()[0].body
    assert not sweep(hours=2)


PAGES = ("/entities/MILL/", "/schemes/ALPHA/", "/schemes/ALPHA/report/")
NEWS = "New accounts have been filed and are being checked"


@pytest.mark.parametrize(
    "arrive", [unread, lambda: unread(status="refused"), lambda: draft_of(FIGURES | {"cash": 1_234_000})]
)
def test_trustees_see_that_accounts_are_being_checked_but_not_their_figures(as_, arrive):
    assert not any(NEWS in as_("trustee").get(each).text for each in PAGES)
    arrive()
    for page in map(as_("trustee").get, PAGES):
        assert NEWS in page.text
        assert "1,234" not in page.text
    assert NEWS not in as_("outsider").get("/schemes/BETA/").text


@pytest.mark.parametrize("whose", ["MILL", "TOP"])
def test_a_going_concern_doubt_is_told_to_trustees_before_staff_confirm_it(as_, whose):
    warning, trustee = "appear to state a going-concern doubt", as_("trustee")
    draft_of(reference=whose, going_concern_doubt=False, ended=186)
    draft_of(reference=whose, going_concern_doubt=True, ended=2500)
    assert not any(warning in trustee.get(each).text for each in PAGES)
    draft_of(reference=whose, going_concern_doubt=True)
    assert all(warning in trustee.get(each).text for each in PAGES)
    assert trustee.get("/schemes/ALPHA/").context["worklist"].items[0].is_urgent
    report = trustee.get("/schemes/ALPHA/report/").context
    assert "Millrace Paper may be touched by a going-concern doubt" in " ".join(report["summary"])
    assert report["verdict"].tone
    assert (warning in as_("outsider").get("/schemes/BETA/").text) == (whose == "TOP")


@pytest.mark.parametrize(("later", "is_told"), [(None, True), (False, False)])
def test_a_waiting_doubt_is_lifted_only_by_later_accounts_that_state_none(as_, later, is_told):
    draft_of(going_concern_doubt=True, ended=400)
    draft_of(going_concern_doubt=later, ended=35)
    for page in map(as_("trustee").get, PAGES):
        assert ("appear to state a going-concern doubt" in page.text) == is_told


@pytest.mark.parametrize("whose", ["MILL", "TOP"])
def test_the_portfolio_and_spreadsheets_and_api_tell_of_a_waiting_doubt(as_, people, whose):
    warning, trustee = "appear to state a going-concern doubt", as_("trustee")
    draft_of(reference=whose, going_concern_doubt=True)
    assert warning in trustee.get("/entities/").text
    assert warning in b"".join(trustee.get("/entities/?format=csv")).decode()
    book = load_workbook(BytesIO(b"".join(trustee.get("/schemes/ALPHA/workbook.xlsx"))))
    program = Client(headers={"Authorization": f"Bearer {tokens.issue(people.trustee, 'Test')}"})
    for path in ("entities/", "entities/MILL/", "schemes/ALPHA/"):
        assert warning in program.get(f"/api/v1/{path}").json()["watching"]["waiting_accounts"]["MILL"]
    assert warning in str(list(book["Companies"].values))
    assert (warning in as_("outsider").get("/entities/").text) == (whose == "TOP")


def test_an_earlier_period_is_not_announced_as_new(as_):
    draft_of(ended=2500)
    for page in map(as_("trustee").get, PAGES):
        assert NEWS not in page.text
        assert "checked" in page.text


@pytest.mark.parametrize("url", ["/staff/accounts/", "/staff/status/", *PAGES[:2]])
def test_queries_do_not_grow_with_the_queue(as_, url):
    def count(references):
        load(
            accounts=[accounts(each) for each in references],
            employers=[{"scheme": "ALPHA", "reference": each} for each in references],
        )
        for each in references:
            draft_of(LOSING, reference=each)
            unread(each)
        admin = as_("admin")
        with CaptureQueriesContext(connection) as queries:
            assert admin.get(url).status_code == 200
        return len(queries)

    assert count(["ONE"]) == count(["TWO", "THREE", "FOUR"])


def test_the_status_page_says_when_reading_is_stuck_but_not_when_it_is_only_long(as_, clock):
    job = unread()
    clock.shift(timedelta(minutes=20))
    assert "Reading is stuck" in as_("admin").get("/staff/status/").text
    PdfJob.objects.filter(pk=job.pk).update(attempts=1, claimed_until=timezone.now())
    assert "Reading is stuck" not in as_("admin").get("/staff/status/").text
