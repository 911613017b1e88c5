import io
from datetime import timedelta

import pytest
from django.core import mail
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from portal.cases.models import Appeal, Case
from schemes.models import ChangeSet
from schemes.month_ends import uk_today
from schemes.store import Edit, correct
from tests.portal.cases.steps import act, challenge_cash, latest, raise_
from tests.records import accounts, current, days_ago, load, person


@pytest.fixture
def challenge(as_):
    challenge_cash(as_("trustee"))
    mail.outbox.clear()
    return latest()


def test_the_preview_is_what_accepting_does_to_each_subsidiary_and_scheme(challenge, as_):
    changes = ChangeSet.objects.count()
    shown = {
        each.reference: each
        for each in as_("admin").get(challenge.get_absolute_url()).context["effects"].scores
    }
    assert ChangeSet.objects.count() == changes
    assert (shown["YARD"].schemes, shown["YARD"].past.restated) == (["Beta Scheme"], 12)

    act(as_("admin"), "accept")

    assert {each: current(each).probability for each in ("TOP", "MILL", "YARD")} == {
        reference: each.after.probability for reference, each in shown.items()
    }
    told = {
        (message.to[0], "restated" in message.body, challenge.number in message.body)
        for message in mail.outbox
    }
    assert told == {
        ("trustee@example.com", True, True),
        ("trustee@example.com", True, False),
        ("outsider@example.com", True, False),
    }


def test_a_user_sees_no_preview_and_cannot_decide(challenge, as_):
    assert "Yardarm" not in as_("trustee").get(challenge.get_absolute_url()).text
    assert act(as_("trustee"), "accept").status_code == 404


def test_rejecting_needs_a_reason_which_is_emailed(challenge, as_):
    assert act(as_("admin"), "reject").context["decision_form"].errors
    act(as_("admin"), "reject", reason="The filing shows £2m.")
    assert latest().status == "rejected"
    assert "The filing shows £2m." in mail.outbox[0].body


def test_a_second_approver_must_be_somebody_else(challenge, as_, people, settings):
    settings.REQUIRE_SECOND_APPROVER = True
    people.second, before = person("second@example.com", is_staff=True), current("TOP")
    url = challenge.get_absolute_url()
    assert ">Approve<" in as_("admin").get(url).text
    act(as_("admin"), "accept")
    assert 'value="accept"' not in as_("admin").get(url).text
    assert ">Accept and apply<" in as_("second").get(url).text
    assert "Another member of staff" in act(as_("admin"), "accept").text
    assert current("TOP") == before
    assert ["second@example.com"] in [message.to for message in mail.outbox]
    act(as_("second"), "accept")
    assert current("TOP").result.accounts.figures["cash"] == 5000


def test_a_decision_made_without_seeing_the_latest_reply_is_refused(challenge, as_):
    act(as_("trustee"), "reply", text="Sorry, it should be 50,000.")
    assert "since you opened it" in act(as_("admin"), "accept", revision=challenge.revision).text
    assert latest().is_open


def test_a_case_is_decided_once(challenge, as_):
    act(as_("trustee"), "withdraw")
    assert "already withdrawn" in act(as_("admin"), "accept").text


def test_a_proposal_overtaken_by_another_change_cannot_be_accepted(challenge, as_):
    load(accounts=[accounts("TOP", consolidated=True, turnover=90_000_000, cash=7)])
    assert "changed in the meantime, to 7" in act(as_("admin"), "accept").text
    assert latest().is_open


def test_a_reply_reopens_an_answered_question(as_):
    raise_(as_("trustee"), "question/", subject="Why?")
    act(as_("admin"), "answer", reason="Because.")
    act(as_("trustee"), "reply", text="<b>But</b> why?")
    assert latest().is_open
    assert "&lt;b&gt;But" in as_("admin").get(latest().get_absolute_url()).text


def test_the_queue_is_by_due_date_in_a_fixed_number_of_queries(challenge, as_, django_assert_num_queries):
    admin = as_("admin")
    with CaptureQueriesContext(connection) as few:
        admin.get("/cases/")
    count = len(few)
    for subject in ("Soon", "Late", "Done"):
        raise_(as_("trustee"), "question/", subject=subject)
    act(admin, "answer", reason="Done.")
    Case.objects.filter(title__in=["Late", "Done"]).update(due_on=days_ago(1))
    with django_assert_num_queries(count):
        page = admin.get("/cases/")
    assert [each.title for each in page.context["page"]] == ["Late", "Soon", challenge.title, "Done"]
    assert "1 case is overdue" in page.text


def appeal(client, days_since_invoice):
    invoiced_on = uk_today() - timedelta(days=days_since_invoice)
    raise_(client, "appeal/", levy_year="2021-22", against="band", invoiced_on=invoiced_on)
    return latest()


def appeal_on_this_years_scores(client):
    """The first release took an appeal for a year with no levy, and the book has only this year's scores."""
    Appeal.objects.filter(case=appeal(client, 1)).update(levy_year="2026-27")


@pytest.mark.parametrize(("today", "newest"), [("2026-12-18", "2021-22"), ("2021-03-31", "2019-20")])
def test_only_a_year_that_has_had_a_levy_can_be_appealed(as_, time_machine, today, newest):
    time_machine.move_to(today)
    page = raise_(as_("trustee"), "appeal/", levy_year="2026-27", against="band", invoiced_on=today)
    form = page.context["form"]
    assert [key for key, _ in form.fields["levy_year"].choices][:2] == ["", newest]
    assert (list(form.errors), Appeal.objects.count()) == (["levy_year"], 0)


@pytest.mark.parametrize(("days", "late"), [(28, 0), (29, 1)])
def test_a_late_appeal_is_recorded_and_flagged(as_, days, late):
    assert appeal(as_("trustee"), days).appeal.days_late == late
    assert ("Late appeal" in as_("admin").get("/cases/").text) == bool(late)


def test_an_appeal_starts_from_the_invoice_that_links_to_it(as_):
    page = as_("trustee").get("/entities/MILL/help/appeal/?levy_year=2021-22&invoiced_on=2021-10-04").text
    assert '<option value="2021-22" selected>2021/22' in page
    assert 'name="invoiced_on" value="2021-10-04"' in page


def test_an_appellant_is_told_that_the_ppf_has_not_heard(as_):
    appeal(as_("trustee"), 1)
    [acknowledgement] = [each.body for each in mail.outbox if each.to == ["trustee@example.com"]]
    assert "sends nothing to the PPF" in acknowledgement
    assert "About Millrace Paper." in acknowledgement


def test_an_appeal_goes_through_each_stage_once_rejected(as_):
    appeal(as_("trustee"), 1)
    assert "only once it has been rejected" in act(as_("trustee"), "escalate", text="Now").text
    stages = []
    for _ in range(4):
        act(as_("admin"), "reject", reason="No.")
        act(as_("trustee"), "escalate", text="We disagree.")
        stages.append(latest().appeal.stage)
    assert stages == ["review", "reconsideration", "ombudsman", "ombudsman"]


@pytest.fixture
def in_the_levy_year(time_machine):
    """Goes before `as_`, since the book's dates are counted back from the day that it is loaded."""
    time_machine.move_to("2026-12-18")


def pack(client):
    response = client.get(f"/cases/{latest().pk}/evidence.xlsx")
    return {sheet.title: list(sheet.values)[1:] for sheet in load_workbook(io.BytesIO(response.content))}


def test_the_evidence_pack_has_the_months_their_inputs_and_the_corrections(in_the_levy_year, as_):
    challenge_cash(as_("trustee"))
    act(as_("admin"), "accept")
    appeal_on_this_years_scores(as_("trustee"))
    sheets = pack(as_("trustee"))
    assert len(sheets["Monthly scores"]) == 12
    assert sheets["Monthly scores"][-1][1] == pytest.approx(current("MILL").probability)
    assert ("Its parent's", 5000) in [(row[1], row[11]) for row in sheets["Accounts used"]]
    assert "Companies House, with cash corrected by staff" in [row[4] for row in sheets["Accounts used"]]
    assert [row[2:5] for row in sheets["Corrections"]] == [("Cash", "2,000,000", "5,000")]
    unconfirmed = {detail for item, detail in sheets["Appeal"] if item == "Unconfirmed"}
    assert unconfirmed >= set(current("MILL").result.unconfirmed) != set()
    assert "Projection" not in dict(sheets["Appeal"])


def test_an_evidence_pack_made_before_the_last_month_end_says_so(as_, time_machine):
    appeal_on_this_years_scores(as_("trustee"))
    time_machine.move_to("2026-03-30")
    assert "31 March 2026" in dict(pack(as_("trustee"))["Appeal"])["Projection"]


def test_an_evidence_pack_whose_levy_year_has_gone_says_so(as_):
    Appeal.objects.filter(case=appeal(as_("trustee"), 1)).update(levy_year="gone")
    assert "cannot be made" in as_("trustee").get(f"/cases/{latest().pk}/evidence.xlsx", follow=True).text


def test_the_evidence_pack_hides_what_the_history_page_hides(in_the_levy_year, as_):
    load(entities=[{"reference": "OLD", "name": "Oldfield"}, {"reference": "MILL", "parent": "OLD"}])
    moves = [("MILL", "parent", "OLD", "TOP"), ("YARD", "sic_code", None, "30110")]
    correct(
        [
            Edit("entities", {"reference": who, name: a}, {"reference": who, name: b})
            for who, name, a, b in moves
        ],
        reason="Yardarm is being sold.",
    )
    appeal_on_this_years_scores(as_("trustee"))
    [seen], [whole] = (pack(as_(each))["Corrections"] for each in ("trustee", "admin"))
    assert (seen[3], seen[5]) == ("another company", None)
    assert (whole[3], whole[5]) == ("Oldfield", "Yardarm is being sold.")


def test_a_reopened_case_needs_both_approvals_again(challenge, as_, people, settings):
    settings.REQUIRE_SECOND_APPROVER = True
    people.second = person("second@example.com", is_staff=True)
    act(as_("admin"), "accept")
    act(as_("admin"), "answer", reason="On second thoughts, the filing is right.")
    act(as_("trustee"), "reply", text="Please look again.")
    act(as_("second"), "accept")
    assert latest().status == "approved_once"


def test_all_staff_hear_of_a_reply_once_the_one_who_took_it_up_has_left(challenge, as_, people):
    person("second@example.com", is_staff=True)
    act(as_("admin"), "reply", text="I will look into it.")
    people.admin.is_active = False
    people.admin.save()
    mail.outbox.clear()
    act(as_("trustee"), "reply", text="Any news?")
    assert [message.to for message in mail.outbox] == [["second@example.com"]]
