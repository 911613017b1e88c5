import pytest

from portal.access.models import User
from portal.audit.visibility import nameable
from portal.people import grants
from portal.ui import paging
from portal.ui.record_changes import describe
from schemes.models import Entity, Scheme, Score
from schemes.store import Edit, revert, store
from scoring.wording import day
from tests.portal.audit.steps import corrected, figures, members
from tests.records import STRUGGLING, accounts, batch_of, days_ago, load, workers

TIMELINE, HISTORY = "/entities/MILL/timeline/", "/schemes/ALPHA/history/"


def test_a_correction_is_shown_with_its_reason_and_every_version_of_the_scores(as_, people):
    correction = corrected(figures("MILL", cash=1234), actor=people.admin)
    with workers():
        revert(correction, reason="The filing was right", actor=people.admin)
    page = as_("employer").get(TIMELINE).text
    for words in ("Misread from the filing", "The filing was right", "This reverts", "Reverted", "1,234"):
        assert words in page
    assert "This followed a correction to its own records" in page
    assert "Restated" in page
    on = Score.objects.filter(entity="MILL", is_restated=True).latest("on").on
    versions = Score.objects.filter(entity="MILL", on=on, is_month_end=True)
    assert [f"/entities/MILL/scores/{each.pk}/" in page for each in versions] == [True] * 3
    assert "admin@example.com" not in page
    assert "admin@example.com" in as_("admin").get(TIMELINE).text


def test_a_restatement_by_a_parents_correction_says_so_and_no_more(as_):
    corrected(figures("YARD", debtors=1), reason="Harmless to its sister")
    corrected(figures("TOP", cash=7654, pre_tax_profit=-9e6), reason="Private to the parent")
    page = as_("trustee").get(TIMELINE).text
    assert page.count("This followed") == 1
    assert "a correction to the records of its parent company, Topmost Holdings" in page
    assert "Private to the parent" not in page
    assert "7,654" not in page


@pytest.mark.parametrize("role", ["trustee", "employer"])
def test_the_timeline_keeps_other_schemes_companies_and_files_secret(as_, people, role):
    load(employers=[{"scheme": "BETA", "reference": "MILL", "members": 4321}])
    with workers():
        store(
            batch_of(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=9)]),
            reason="Uploaded takeover.csv",
        )
    corrected(figures("MILL", cash=1), figures("YARD", cash=1), reason="Swapped with its sister")
    corrected(
        figures("MILL", debtors=1), members("BETA", "MILL", 4321, 4322), reason="Asked for by the others"
    )
    for old, new in (("TOP", "YARD"), ("YARD", "TOP")):
        corrected(
            Edit("entities", {"reference": "MILL", "parent": old}, {"reference": "MILL", "parent": new})
        )
    secrets = ["BETA", "Beta Scheme", "4,321", "YARD", "Yardarm", "takeover", "Swapped", "Asked for"]
    schemes_own = ["ALPHA", "1,200"]
    page, in_full = as_(role).get(TIMELINE).text, as_("admin").get(TIMELINE).text
    assert [each for each in secrets if each in page] == []
    assert [each in page for each in schemes_own] == [role == "trustee"] * 2
    assert all(each in in_full for each in ("BETA", "Yardarm", "takeover", "Swapped"))


def sale(reference, owner, days):
    return Edit("ownership", None, {"reference": reference, "owner": owner, "owned_from": days_ago(days)})


def test_a_sale_is_named_and_is_not_called_a_correction(as_):
    load(accounts=[accounts("YARD", STRUGGLING, ended=185, filed=99, consolidated=True)])
    corrected(Edit("entities", {"reference": "YARD", "parent": "TOP"}, {"reference": "YARD", "parent": None}))
    corrected(sale("MILL", "YARD", 40), reason="Announced")
    page = as_("trustee").get(TIMELINE).text
    assert f"Sold to Yardarm Boats on {day(days_ago(40))}." in page
    assert "<h3>Change of owner</h3>" in page
    assert "This followed the change in its ownership" in page
    assert "<h3>Correction</h3>" not in page
    assert "Topmost Holdings" in page


def test_an_undated_parent_is_said_to_correct_all_history(as_):
    load(entities=[{"reference": "MILL", "parent": "BANK"}])
    page = as_("trustee").get(TIMELINE).text
    assert "corrected for all history" in page
    assert "Sold to" not in page
    assert "Topmost" not in page


def test_a_buyer_that_was_a_mistake_is_hidden_and_so_is_a_former_owners_later_buyer(as_):
    load(entities=[{"reference": "LATER", "name": "Latecomer"}])
    with workers():
        revert(corrected(sale("MILL", "YARD", 40)), reason="Never happened")
    corrected(sale("MILL", "BANK", 30), sale("TOP", "LATER", 20))
    assert "Sold to another company" in as_("trustee").get(TIMELINE).text
    named = nameable(User.objects.get(email="employer@example.com"), Entity.objects.get(pk="MILL"))
    assert {each.pk for each in named} == {"MILL", "TOP", "BANK"}


def test_a_restatement_through_a_former_owner_names_it(as_):
    corrected(sale("MILL", "BANK", 40))
    corrected(figures("TOP", cash=7654, pre_tax_profit=-9e6))
    assert "a correction to the records of its former owner, Topmost" in as_("trustee").get(TIMELINE).text


@pytest.mark.parametrize("is_typed", [False, True])
def test_the_companys_revision_is_told_from_our_correction(as_, is_typed):
    corrected(figures("MILL", cash=1))
    with workers():
        store(
            batch_of(accounts=[accounts("MILL", STRUGGLING, filed=9)]), reason="New", is_correction=is_typed
        )
    page, to = as_("trustee").get(TIMELINE).text, day(days_ago(550))
    assert page.count(f"We corrected our record of its accounts to {to}.") == 1
    assert page.count(f"The company revised its accounts to {to}.") == 1
    assert page.count("This followed a correction") == page.count("This followed an update") == 1


def test_the_timeline_is_paged_newest_first(as_, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 2)
    corrected(figures("MILL", cash=1))
    trustee = as_("trustee")
    assert "Score changed" in trustee.get(TIMELINE).text
    assert "First score" not in trustee.get(TIMELINE).text
    assert "First score" in trustee.get(TIMELINE, {"page": 2}).text


def test_trustees_see_their_own_schemes_access_and_links(as_, people):
    alpha, beta = Scheme.objects.order_by("pk")
    grants.grant("one@example.com", "delegate", alpha, actor=people.admin)
    grants.grant("two@example.com", "delegate", alpha, actor=people.delegate)
    grants.grant("three@example.com", "delegate", beta, actor=people.outsider)
    corrected(members("ALPHA", "MILL", 1200, 1300), reason="New valuation", actor=people.admin)
    corrected(members("ALPHA", "MILL", 1300, 1301), members("BETA", "YARD", 80, 79), reason="Transfer")
    page = as_("trustee").get(HISTORY).text
    for words in ("one@example.com", "two@example.com", "delegate@example.com", "New valuation", "1,301"):
        assert words in page
    for secret in ("three@example.com", "admin@example.com", "BETA", "YARD", "Transfer", "Test data"):
        assert secret not in page


@pytest.mark.parametrize("page", [HISTORY, TIMELINE])
def test_a_change_by_one_of_the_schemes_people_is_not_put_down_to_staff(as_, people, page):
    corrected(members("ALPHA", "MILL", 1200, 1300), actor=people.delegate)
    corrected(members("ALPHA", "MILL", 1300, 1301), actor=people.admin)
    people.admin.is_staff = False
    people.admin.save()
    text = as_("trustee").get(page).text
    assert "<small>delegate@example.com</small>" in text
    assert "admin@example.com" not in text
    assert "delegate@example.com" not in as_("employer").get(TIMELINE).text


def test_others_get_nothing(as_):
    assert as_("outsider").get(TIMELINE).status_code == 404
    assert [as_(role).get(HISTORY).status_code for role in ("delegate", "employer", "outsider")] == [404] * 3


@pytest.mark.parametrize(
    ("table", "values", "line"),
    [
        ("entities", {"sic_code": "17120"}, ("SIC code", "17120")),
        ("asset_backed", {"uk_property": True}, ("UK property", "yes")),
        ("accounts", {"exchange_rate": 0.00005}, ("Exchange rate", "0.00005")),
        ("outside_scores", {"provider": "ppf", "value": 0.000572}, ("Score", "0.0572%")),
        ("outside_scores", {"provider": "ppf", "value": 1.0}, ("Score", "100%")),
        ("outside_scores", {"provider": "dnb_failure", "value": 1450.0}, ("Score", "1450")),
    ],
)
def test_a_value_is_worded_as_people_write_it(table, values, line):
    *_, last = describe(Edit(table, None, {"reference": "MILL", **values})).differences
    assert (last.label, last.after) == line
