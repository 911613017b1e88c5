"""Responses recorded from the real service, replayed by the stand-in."""

import json
from datetime import date

import pytest

from schemes.companies_house.models import Check
from schemes.models import Charge, Draft, Entity
from tests.companies_house_server import PDF
from tests.records import current
from tests.schemes.companies_house.steps import A_PDF, listed, run
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases


def recorded(name):
    return json.loads((CASES / "companies-house-api" / f"{name}.json").read_text())


def replay(house, number, **parts):
    listed(house, number)
    for part, name in parts.items():
        house.bodies[f"/company/{number}/{part.replace('_', '-')}".removesuffix("/profile")] = recorded(name)


@pytest.fixture(autouse=True)
def _every_check_finishes(house):
    yield
    assert list(Check.objects.values_list("error", flat=True)) == [""]


def test_an_active_company_with_no_charges(house):
    replay(house, "00445790", profile="profile_active_00445790", charges="charges_none_OC303675")
    run()
    entity = Entity.objects.get()
    assert (entity.name, entity.sic_code, entity.charges_known) == ("TESCO PLC", "47110", True)
    assert (entity.insolvent_on, entity.register_check.accounts_overdue) == (None, False)


def test_a_company_in_liquidation(house):
    replay(
        house,
        "04374209",
        profile="profile_liquidation_04374209",
        insolvency="insolvency_compulsory_liquidation",
    )
    run()
    assert (Entity.objects.get().insolvent_on, current("04374209").probability) == (date(1997, 4, 21), 1)
    check = Check.objects.get()
    assert (check.accounts_overdue, check.accounts_due_on) == (True, date(2024, 12, 31))


def test_a_dissolved_company_with_an_old_industry_code_and_no_documents(house):
    replay(house, "02200605", profile="profile_dissolved_02200605", filing_history="filing_history_02200605")
    run()
    assert (Entity.objects.get().sic_code, Check.objects.get().status) == ("", "dissolved")
    assert sorted(draft.period_end.year for draft in Draft.objects.all()) == [1988, 1989, 1990]


def test_a_company_with_charges_and_paper_accounts(house):
    replay(house, "07310390", charges="charges_07310390", filing_history="filing_history_07310390")
    for item in recorded("filing_history_07310390")["items"]:
        document = item.get("links", {}).get("document_metadata", "").rpartition("/")[2]
        house.bodies[f"/document/{document}"] = recorded("document_metadata_10676322")
        house.documents[document] = {PDF: A_PDF}
    run()
    assert Charge.objects.count() == 9
    assert Charge.objects.exclude(satisfied_on=None).get().satisfied_on == date(2014, 8, 7)
    assert {
        each.period_end.year: each.values["filed_on"] for each in Draft.objects.exclude(original=None)
    } == {
        2015: "2015-10-23",
        2014: "2014-10-07",
        2013: "2014-01-13",
        2012: "2012-10-11",
    }
