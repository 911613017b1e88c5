from datetime import date

import pytest
from django.core import mail

from portal.cases.models import Case
from portal.cases.workflow import due_on
from schemes.models import Charge, Entity, HeadCount
from tests.portal.cases.steps import act, adding, challenge_cash, document, latest, raise_
from tests.portal.type_accounts.steps import BALANCED, save
from tests.records import current, days_ago, load, person


@pytest.mark.parametrize(
    ("kind", "raised", "due"),
    [
        ("question", date(2026, 12, 24), date(2026, 12, 30)),  # Christmas, and Boxing Day's substitute
        ("question", date(2026, 8, 1), date(2026, 8, 4)),  # Only Scotland is on holiday
        ("question", date(2026, 8, 28), date(2026, 9, 2)),
        ("correction", date(2026, 4, 1), date(2026, 4, 14)),  # Easter
    ],
)
def test_targets_count_english_working_days(kind, raised, due):
    assert due_on(kind, raised) == due


def test_a_case_is_acknowledged_with_its_number_and_staff_are_told(as_):
    raise_(as_("trustee"), "question/", subject="Why band 4?\nBcc: x@example.com")
    told = {message.to[0]: message for message in mail.outbox}
    assert told.keys() == {"trustee@example.com", "admin@example.com"}
    assert told["trustee@example.com"].subject.startswith(f"{latest().number} acknowledged: Why band 4? Bcc")


@pytest.mark.parametrize(
    ("raiser", "readers"),
    [("trustee", {"trustee", "delegate", "admin"}), ("employer", {"employer", "admin"})],
)
def test_a_case_and_its_files_are_for_its_own_side_alone(as_, raiser, readers):
    raise_(as_(raiser), "accounts/", evidence=document())
    url, file = latest().get_absolute_url(), latest().notes.first().attachments.get()
    for role in ("trustee", "delegate", "employer", "outsider", "admin"):
        assert {as_(role).get(each).status_code for each in (url, f"{url}files/{file.pk}/")} == {
            200 if role in readers else 404
        }
        assert (latest().number in as_(role).get("/cases/").text) == (role in readers)


def test_an_adviser_to_two_schemes_chooses_one_of_their_own(as_, people):
    load(employers=[{"scheme": scheme, "reference": "MILL"} for scheme in ("BETA", "GAMMA")])
    people.delegate.memberships.create(role="delegate", scheme_id="BETA")
    assert "audience" in raise_(as_("delegate"), "other/", audience="GAMMA").context["form"].errors
    raise_(as_("delegate"), "other/", audience="BETA")
    assert latest().scheme_id == "BETA"


def test_a_parents_figure_can_be_challenged_but_a_sisters_cannot_be_read(as_):
    assert f"figure=cash&amp;of=TOP&amp;to={days_ago(550)}" in as_("trustee").get("/entities/MILL/").text
    assert challenge_cash(as_("trustee")).status_code == 302
    assert challenge_cash(as_("trustee"), of="YARD").status_code == 404


@pytest.mark.parametrize(
    ("cash", "complaint"), [("2,000,000", "already holds"), ("plenty", "plenty"), ("", "required")]
)
def test_a_proposal_must_be_a_new_and_readable_value(as_, cash, complaint):
    assert complaint in str(challenge_cash(as_("trustee"), cash=cash).context["form"].errors)
    assert not Case.objects.exists()


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"category": 2, "has_paid_out": "yes"}, "has_paid_out"),
        ({"category": 10, "has_paid_out": "no"}, "evidence"),
    ],
)
def test_a_not_for_profit_claim_needs_no_dividend_and_for_the_last_category_proof(as_, typed, field):
    assert raise_(as_("trustee"), "not-for-profit/", **typed).context["form"].errors.keys() == {field}


@pytest.mark.parametrize(
    ("topic", "typed", "column", "value"),
    [
        ("not-for-profit/", {"category": 2, "has_paid_out": "no"}, "not_for_profit", True),
        ("scorecard/", {"scorecard": 2}, "scorecard", 2),
        ("parent/", {"parent": "", "parent_change": "wrong"}, "parent_id", None),
        ("parent/", {"parent_change": "wrong"} | adding("Newco", "7654321"), "parent_id", "07654321"),
        ("group-rating/", {}, "group_rating_test", True),
        ("full-accounts/", {}, "first_full_accounts_year", True),
    ],
)
def test_a_claim_changes_the_company_only_once_accepted(as_, topic, typed, column, value):
    raise_(as_("trustee"), topic, evidence=document(), **typed)
    assert as_("admin").get(latest().get_absolute_url()).status_code == 200
    assert getattr(Entity.objects.get(pk="MILL"), column) != value
    act(as_("admin"), "accept")
    assert getattr(Entity.objects.get(pk="MILL"), column) == value


def test_certificates_for_a_charge_a_head_count_and_a_standard_are_stored(as_):
    load(charges=[{"reference": "MILL", "created_on": "2024-01-31"}])
    period = {"period_end": days_ago(550)}
    for topic, typed in (
        (f"charge/?charge={Charge.objects.get().pk}", {"disregard": "rent_deposit"}),
        ("head-count/", period | {"employees": "80", "basis": "fte"}),
        ("standard-change/", period | {"figure": "turnover", "as_first_stated": "5", "as_restated": "6"}),
    ):
        raise_(as_("trustee"), topic, evidence=document(), **typed)
        act(as_("admin"), "accept")
    assert (Charge.objects.get().disregard, HeadCount.objects.get().employees) == ("rent_deposit", 80)
    assert Entity.objects.get(pk="MILL").standard_changes.get().as_restated == 6


def test_typed_accounts_wait_for_staff_and_count_as_voluntary(as_):
    typed = {"period_end": days_ago(100), "units": 3, "source": "companies_house", "attachment": document()}
    save(as_("employer"), "/entities/MILL/help/figures/", typed | BALANCED)
    assert current("MILL").accounts_period_end == days_ago(550)
    act(as_("admin"), "accept")
    stored = Entity.objects.get(pk="MILL").accounts.latest("pk")
    assert (stored.source, stored.turnover, stored.original.name) == ("voluntary", 14_000_000, "proof.pdf")
    assert current("MILL").accounts_period_end == days_ago(100)


def test_someone_removed_from_the_scheme_hears_no_more(as_, people):
    raise_(as_("delegate"), "question/", subject="A question")
    people.delegate.memberships.all().delete()
    person("second@example.com", is_staff=True)
    mail.outbox.clear()
    act(as_("admin"), "answer", reason="Because.")
    assert mail.outbox == []


def test_typed_accounts_sent_again_replace_the_first_with_their_own_document(as_):
    for turnover, name in (("14,000", "first.pdf"), ("15,000", "second.pdf")):
        typed = {"period_end": days_ago(100), "units": 3, **BALANCED, "turnover": turnover}
        save(as_("employer"), "/entities/MILL/help/figures/", typed | {"attachment": document(name)})
        act(as_("admin"), "accept")
    stored = Entity.objects.get(pk="MILL").accounts.live().get(source="voluntary")
    assert (stored.turnover, stored.original.name) == (15_000_000, "second.pdf")
    assert stored.origins["turnover"] == "Typed in by a user"
