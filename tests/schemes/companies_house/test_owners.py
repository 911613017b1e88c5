from datetime import date

import pytest
from django.utils import timezone

from portal.alerts.models import Alert, Subscription
from schemes.companies_house import owners, rounds
from schemes.companies_house.fetching import fetch
from schemes.companies_house.models import Answer, Check
from schemes.models import Accounts, ChangeSet, Entity, Event, OwnerQuestion, Ownership
from schemes.store import Edit, correct
from schemes.store.owner_questions import settle
from tests.companies_house_server import HANG_UP, IXBRL
from tests.records import current, days_ago, load, person, workers
from tests.schemes.companies_house.owning import (
    BUYER,
    PARENT,
    PERSON,
    TOP,
    asked,
    body,
    cautions,
    group,
    owner,
)
from tests.schemes.companies_house.steps import NUMBER, charge, entity, run, run_when_due, state
from tests.schemes.intake.filings.builder import filing

LIST = "persons-with-significant-control"
ABROAD = body("5551234", name="Faraway Industries Inc.", country="Delaware, United States")


def answer(how):
    with workers():
        settle(OwnerQuestion.objects.open().get(), how, actor=None)


def test_owners_are_followed_to_the_top_and_their_accounts_fetched(house):
    group(house, body(PARENT), body(BUYER, share="25-to-50-percent"), names_parent="Imaginary Group plc")
    house.companies[PARENT].controllers.append(body(TOP, country="Scotland"))
    house.page_size = 1
    run()
    assert current(NUMBER).result.ultimate_parent == TOP
    assert set(Accounts.objects.values_list("entity", flat=True)) == {NUMBER, PARENT, TOP}
    assert not asked()
    assert not cautions() & {"owner_in_doubt", "parent_not_held"}
    changes = ChangeSet.objects.count()
    house.requests.clear()
    run_when_due()
    assert ChangeSet.objects.count() == changes
    assert house.paths("api").count(f"/company/{PARENT}") == 1


@pytest.mark.parametrize(("since", "created"), [("2016-04-06", "1990-01-01"), ("2021-03-04", "2021-03-04")])
def test_the_registers_first_day_and_incorporation_are_no_sale(house, since, created):
    group(house, body(PARENT, since), date_of_creation=created)
    run()
    assert entity().parent_id == PARENT
    assert not Ownership.objects.exists()


def test_a_change_of_owner_becomes_a_dated_sale(house):
    company = group(house, body(PARENT))
    run()
    company.controllers[:] = [body(BUYER, days_ago(9)), body(PARENT, until=days_ago(10))]
    run_when_due()
    assert list(Ownership.objects.values_list("owner", "owned_from")) == [(BUYER, days_ago(9))]
    assert (owner(on=days_ago(11)), owner(), asked()) == (PARENT, BUYER, [])


def test_a_sale_to_people_leaves_it_independent_from_that_day(house):
    company = group(house, body(PARENT))
    run()
    company.controllers[:] = [PERSON, body(PARENT, until=days_ago(10))]
    run_when_due()
    assert (owner(on=days_ago(11)), owner(), asked()) == (PARENT, None, [])


def test_a_first_check_records_the_seller_too(house):
    group(house, PERSON, body(PARENT, until=days_ago(60)), names_parent="Made-up Holdings Limited")
    run()
    assert (owner(on=days_ago(61)), owner(), asked()) == (PARENT, None, [])
    assert "parent_not_held" not in cautions()


@pytest.mark.parametrize("left", [[], [body(PARENT, until="2025-01-01")]])
def test_an_owner_that_goes_with_no_successor_is_a_question_and_no_sale(house, left):
    company = group(house, body(PARENT))
    run()
    company.controllers[:] = left
    run_when_due()
    assert (owner(), asked()) == (PARENT, [(NUMBER, "clash")])


def follow():
    load(employers=[{"scheme": "ALPHA", "reference": NUMBER}])
    trustee = person("chair@example.com", "trustee", scheme="ALPHA")
    Subscription.objects.update_or_create(
        user=trustee, scheme_id="ALPHA", defaults={"score_change": True, "scorecard_or_parent": True}
    )


@pytest.mark.parametrize("before", [[], [PERSON | {"ceased_on": str(days_ago(30))}]])
def test_an_owner_that_earlier_accounts_name_was_notified_late_and_is_no_sale(house, before):
    group(house, *before, body(PARENT, days_ago(30)), names_parent="Made-up Holdings Limited")
    run()
    assert (entity().parent_id, Ownership.objects.count(), asked()) == (PARENT, 0, [])
    assert not Event.objects.exists()


@pytest.mark.parametrize(("named_before", "sales"), [("Imaginary Group plc", 0), ("Faraway Inc", 1)])
def test_an_owner_was_notified_late_if_the_ultimate_parent_stayed_the_same(house, named_before, sales):
    group(house, body(PARENT, days_ago(300)), names_parent="Imaginary Group plc")
    printed = ["£", f"The ultimate parent company is {named_before}."]
    content = filing(number=NUMBER, printed=printed, start=days_ago(929), end=days_ago(565))
    house.file(NUMBER, days_ago(565), days_ago(400), {IXBRL: content})
    run()
    assert (owner(), Ownership.objects.count()) == (PARENT, sales)


def test_accounts_filed_after_a_sale_do_not_disprove_it(house):
    group(house, body(PARENT, days_ago(150)), names_parent="Made-up Holdings Limited")
    run()
    assert (owner(on=days_ago(151)), owner()) == (None, PARENT)


@pytest.mark.parametrize(("sellers", "is_unsure"), [([], True), ([body(BUYER, until=days_ago(9))], False)])
def test_a_sale_with_no_corporate_seller_is_said_to_be_perhaps_a_late_notice(house, sellers, is_unsure):
    company = group(house, *(each | {"ceased_on": None} for each in sellers))
    run()
    follow()
    company.controllers[:] = [*sellers, body(PARENT, days_ago(9))]
    run_when_due()
    told = [Event.objects.get(kind="owner_changed").text, " ".join(Alert.objects.get().lines)]
    assert ["may be a late notice" in each for each in told] == [is_unsure] * 2


@pytest.mark.parametrize(("later", "sales"), [(PARENT, []), (BUYER, [BUYER])])
def test_months_in_which_the_register_lists_nobody_are_no_time_of_independence(house, later, sales):
    group(house, body(PARENT, until=days_ago(150)), body(later, days_ago(30)))
    run()
    assert list(Ownership.objects.values_list("owner", flat=True)) == sales
    assert (owner(on=days_ago(90)), owner()) == (PARENT, later)


@pytest.mark.parametrize(("renamed", "is_doubted"), [(50, False), (900, True)])
def test_accounts_may_name_their_parent_as_it_was_then_called(house, renamed, is_doubted):
    group(house, body(PARENT), names_parent="Bygone Holdings Limited")
    run()
    former = {"name": "BYGONE HOLDINGS LTD", "ceased_on": str(days_ago(renamed))}
    house.companies[PARENT].profile["previous_company_names"] = [former]
    run_when_due()
    assert ("parent_not_held" in cautions(), bool(asked())) == (is_doubted, is_doubted)


@pytest.fixture
def newly_owned(house):
    """A company that a trustee follows, whose two owners the register is about to show."""
    company = group(house)
    run()
    follow()
    company.controllers.append(body(PARENT))
    house.companies[PARENT].controllers.append(body(TOP))
    Check.objects.update(due_at=timezone.now())
    house.requests.clear()


def test_owners_found_over_several_turns_give_one_alert(house, newly_owned, monkeypatch):
    monkeypatch.setattr(rounds, "TURN", 0)
    is_busy = True
    while is_busy:
        with workers():
            is_busy = rounds.take_turn()
    assert (current(NUMBER).result.ultimate_parent, Alert.objects.count()) == (TOP, 1)
    assert house.paths("api").count(f"/company/{NUMBER}") == 1


def test_an_owner_that_cannot_be_fetched_does_not_hold_up_its_subsidiary(house, newly_owned):
    house.fail(f"/company/{PARENT}/charges", 502, times=99)
    run()
    assert (owner(), state().is_requested) == (PARENT, False)


def test_fetch_sees_to_the_owners_that_a_company_waits_for(newly_owned):
    assert [each.pk for each in fetch([NUMBER], None, print)] == [NUMBER, PARENT, TOP]
    assert (owner(), owner(PARENT)) == (PARENT, TOP)


def test_a_long_past_sale_is_not_announced_as_news(house):
    company = group(house)
    run()
    follow()
    company.controllers.append(body(PARENT, "2019-05-01"))
    run_when_due()
    assert (owner(on=date(2019, 4, 30)), owner()) == (None, PARENT)
    [alert] = Alert.objects.all()
    assert "our record corrected" in str(vars(alert))
    assert "a change of owner" not in str(vars(alert))


@pytest.mark.parametrize(
    ("controllers", "kind"),
    [
        ([body(each, share="25-to-50-percent") for each in (PARENT, BUYER)], "joint"),
        ([body(PARENT), body(BUYER)], "joint"),
        ([body(PARENT, share="75-to-100-percent-as-trust")], "joint"),
        ([ABROAD], "overseas"),
        ([body(PARENT, country="New South Wales")], "overseas"),
        ([body(PARENT, name="Made-up Trading Limited")], "unmatched"),
        ([body("999", name="Gone Limited")], "unmatched"),
        ([{"kind": "corporate-entity-person-with-significant-control"}], "joint"),
        ([body(PARENT) | {"identification": None}], "unmatched"),
        ([body(NUMBER)], "loop"),
    ],
)
def test_a_doubtful_owner_is_one_question_and_a_caution_until_it_is_answered(house, controllers, kind):
    group(house, *controllers, names_parent="Imaginary Group plc")
    run()
    run_when_due()
    assert (owner(), asked(), OwnerQuestion.objects.count()) == (None, [(NUMBER, kind)], 1)
    assert "owner_in_doubt" in cautions()
    answer("keep")
    run_when_due()
    assert (owner(), asked()) == (None, [])
    assert "owner_in_doubt" not in cautions()


def test_an_answered_question_is_asked_again_when_the_register_changes(house):
    company = group(house, ABROAD)
    run()
    answer("accept")
    assert Entity.objects.get(pk=owner()).country == "US"
    company.controllers[:] = [body("77", days_ago(3), name="Lointain SA", country="France")]
    run_when_due()
    assert asked() == [(NUMBER, "overseas")]


def test_a_question_stays_while_the_name_of_a_held_owner_disagrees(house):
    company = group(house, body(PARENT))
    run()
    company.controllers[:] = [body(PARENT, name="Another Name Limited")]
    for _ in range(2):
        run_when_due()
        assert asked() == [(NUMBER, "unmatched")]
    house.companies[PARENT].profile["previous_company_names"] = [{"name": "ANOTHER NAME LTD"}]
    run_when_due()
    assert not asked()


def test_a_question_about_an_owner_cautions_its_subsidiaries_and_serves_for_them(house):
    group(house, body(PARENT), names_parent="Faraway Industries Inc")
    house.companies[PARENT].controllers.append(ABROAD)
    run()
    assert asked() == [(PARENT, "overseas")]
    assert "Who owns its owner, MADE-UP HOLDINGS LIMITED, is not settled" in current(NUMBER).cautions
    answer("accept")
    run_when_due()
    assert not asked()
    assert not cautions() & {"owner_in_doubt", "parent_not_held"}


def test_a_loop_is_a_question(house):
    group(house, body(PARENT))
    house.companies[PARENT].controllers.append(body(NUMBER))
    run()
    assert (owner(), owner(PARENT), asked()) == (PARENT, None, [(PARENT, "loop")])


def test_what_staff_entered_is_not_overwritten(house):
    group(house, body(PARENT, days_ago(30)))
    load(entities=[{"reference": NUMBER, "parent": "OURS"}])
    run()
    run_when_due()
    assert (owner(), asked()) == ("OURS", [(NUMBER, "clash")])
    answer("accept")
    assert (owner(on=days_ago(31)), owner()) == ("OURS", PARENT)


def test_an_owner_that_staff_removed_is_not_put_back(house):
    group(house, body(PARENT, days_ago(30)))
    load(entities=[{"reference": NUMBER, "parent": "OURS"}])
    key = {"reference": NUMBER}
    correct([Edit("entities", key | {"parent": "OURS"}, key | {"parent": None})], reason="Wrong")
    run()
    run_when_due()
    assert (owner(), asked()) == (None, [(NUMBER, "clash")])


def test_owners_that_do_not_lead_to_the_parent_named_in_the_accounts_are_a_question(house):
    group(house, body(PARENT), names_parent="Imaginary Group plc")
    run()
    first = OwnerQuestion.objects.get()
    run_when_due()
    assert (owner(), asked(), OwnerQuestion.objects.get()) == (PARENT, [(NUMBER, "named")], first)
    house.companies[PARENT].controllers.append(body(TOP))
    run_when_due()
    assert not asked()


def test_the_climb_is_bounded(house, monkeypatch):
    monkeypatch.setattr(owners, "MOST_STEPS", 1)
    group(house, body(PARENT))
    house.companies[PARENT].controllers.append(body(TOP))
    run()
    assert asked() == [(PARENT, "too_long")]
    assert not Entity.objects.filter(pk=TOP).exists()


def test_an_interrupted_check_keeps_nothing_about_individuals(house):
    company = group(house, PERSON, PERSON | {"name": "Mr Other Inparticular"})
    company.filings.append({"category": "officers", "description_values": {"officer_name": PERSON["name"]}})
    house.page_size = 1
    house.fail("/document/", 429)
    run()
    assert Answer.objects.filter(request__contains=LIST).count() == 2
    kept = b"".join(bytes(each.content or b"") for each in Answer.objects.all())
    assert not any(each in kept for each in (b"Inparticular", b"date_of_birth", b"Private Lane"))
    run_when_due()
    assert (state().error, owner(), asked()) == ("", None, [])


@pytest.mark.parametrize("status", [502, HANG_UP])
def test_owners_that_will_not_come_delay_other_news_only_briefly_and_leave_a_caution(house, status):
    group(house, body(PARENT)).charges.append(charge("a", "2024-01-01"))
    house.fail(LIST, status, times=99)
    run()
    assert not Accounts.objects.exists()
    run_when_due()
    run_when_due()
    assert state().error
    assert entity().charges.exists()
    assert "owner_in_doubt" in cautions()
    house.mend()
    run_when_due()
    assert (owner(), asked(), Check.objects.exclude(error="").count()) == (PARENT, [], 0)
