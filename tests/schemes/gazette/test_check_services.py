import pytest
from django.core.management import CommandError, call_command

from schemes.models import Entity
from tests.gazette_server import PETITION
from tests.records import days_ago
from tests.schemes.companies_house.steps import NUMBER, charge, file_year


@pytest.fixture
def company(house, gazette):
    company = house.company(NUMBER, accounts={"next_accounts": {"overdue": False}})
    company.charges.append(charge("a", "2020-01-01", persons_entitled=[{"name": "Made-up PLC"}]))
    file_year(house, 2024)
    gazette.publish("07654321", PETITION, days_ago(1))
    return company


def test_services_that_are_off_are_not_called(house, gazette, settings, capsys):
    settings.GAZETTE, settings.COMPANIES_HOUSE_API_KEY = False, ""
    call_command("check_services")
    assert (capsys.readouterr().out.count("not turned on"), house.requests, gazette.requests) == (2, [], [])


def test_it_says_what_agreed_and_what_it_could_not_try(company, capsys):
    call_command("check_services", company=NUMBER)
    said = capsys.readouterr().out
    assert (said.count("answered as expected"), Entity.objects.count()) == (2, 0)
    assert "has none: insolvency cases and owners" in said


def test_it_reports_each_reply_that_differs(company, house, gazette, capsys):
    del company.charges[0]["created_on"]
    house.fail("/document", 500, times=3)
    gazette.notices["9000001"]["words"].clear()
    with pytest.raises(CommandError, match="events may be missed"):
        call_command("check_services", company=NUMBER)
    said = capsys.readouterr().out
    assert all(each in said for each in ("no `created_on`", "error 500", "did not find notice 9000001"))
