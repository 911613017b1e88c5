from datetime import date

import pytest

from schemes.companies_house import accounts as fetching
from schemes.companies_house.models import Check
from schemes.models import Accounts, ChangeSet, Draft, Entity
from tests.companies_house_server import IXBRL, PDF
from tests.records import accounts, current, days_ago, load, person
from tests.schemes.companies_house.steps import (
    A_PDF,
    NUMBER,
    entity,
    file_year,
    listed,
    run,
    run_when_due,
    state,
)
from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, filing
from tests.schemes.intake.reading import zipped

ZIP = "application/zip"
AMENDED = "accounts-amended-with-accounts-type-full"


def held():
    return list(
        Accounts.objects.live().order_by("period_end", "filed_on").values_list("period_end__year", "filed_on")
    )


def test_the_first_check_stores_four_periods_with_amendments_in_one_change(house):
    listed(house, sic_codes=["24510"])
    house.page_size = 2
    for year in range(2018, 2024):
        file_year(house, year)
    file_year(
        house, 2022, FULL | {"TurnoverRevenue": 11_000_000}, filed_on=date(2023, 9, 1), description=AMENDED
    )
    file_year(house, 2024, description="change-account-reference-date-company-previous-shortened")
    file_year(house, 2024, description="accounts-with-accounts-type-interim")
    run()
    usual = [(year, date(year + 1, 6, 15)) for year in range(2020, 2024)]
    assert held() == sorted([*usual, (2022, date(2023, 9, 1))])
    latest = Accounts.objects.get(period_end__year=2023)
    assert {name: getattr(latest, name) for name in FULL_FIGURES} == FULL_FIGURES
    assert latest.original.content.read() == filing()
    assert (entity().name, entity().sic_code, entity().charges_known) == (
        "FICTIONAL CASTINGS LIMITED",
        "24510",
        True,
    )
    assert current(NUMBER).probability
    assert ChangeSet.objects.filter(reason="Fetched from Companies House").count() == 1


def test_later_checks_fetch_only_what_is_new(house):
    listed(house)
    file_year(house, 2022)
    run()
    changes = ChangeSet.objects.count()
    house.requests.clear()
    run_when_due()
    assert (len(house.requests), ChangeSet.objects.count()) == (6, changes)
    new = file_year(house, 2023)
    run_when_due()
    assert house.paths("store") == [f"/signed/{new}"]
    assert current(NUMBER).accounts_period_end == date(2023, 12, 31)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"formats": {PDF: A_PDF}}, "only as a PDF"),
        ({"formats": {IXBRL: b"<html>", PDF: A_PDF}}, "could not be read"),
        ({"stated": {"number": "07654321"}}, "company number 07654321"),
        ({"stated": {"start": date(2022, 1, 1), "end": date(2022, 12, 31)}}, "31 December 2022"),
    ],
)
def test_accounts_that_cannot_be_used_become_one_task_with_the_pdf(house, options, words):
    listed(house)
    file_year(house, 2023, **options)
    run()
    run_when_due()
    draft = Draft.objects.waiting().get()
    assert (draft.entity_id, draft.period_end, draft.values["filed_on"]) == (
        NUMBER,
        date(2023, 12, 31),
        "2024-06-15",
    )
    assert words in draft.doubts[0]
    assert draft.original.content.read() == A_PDF
    assert (held(), Entity.objects.count()) == ([], 1)


def test_a_doubtful_filing_waits_with_its_figures(house):
    listed(house)
    file_year(house, 2023, stated={"currency": "AED", "printed": ["AED"]})
    run()
    assert (Draft.objects.get().values["turnover"], held()) == (12_000_000, [])


def package(content):
    return {ZIP: zipped({"r/META-INF/catalog.xml": b"<catalog/>", "r/reports/r.xhtml": content}), PDF: A_PDF}


def test_a_report_package_is_read(house):
    listed(house)
    file_year(house, 2023, formats=package(filing()))
    run()
    assert Accounts.objects.get().original.name.endswith(".zip")
    assert not Draft.objects.exists()


@pytest.mark.parametrize("is_set_aside", [False, True])
def test_a_filing_that_an_earlier_release_passed_over_is_fetched_once_more(house, is_set_aside, monkeypatch):
    listed(house)
    file_year(house, 2022)
    file_year(house, 2023, formats=package(filing()))
    with monkeypatch.context() as earlier:
        earlier.delitem(fetching.TAGGED, ZIP)
        run()
    Check.objects.update(reader=1)
    Draft.objects.update(dismissed_by=person("staff@example.com") if is_set_aside else None)

    for downloads in (0 if is_set_aside else 1, 0):
        house.requests.clear()
        run_when_due()
        assert len(house.paths("store")) == downloads
    assert len(held()) == (1 if is_set_aside else 2)
    assert not Draft.objects.waiting().exists()


def test_nobody_is_asked_to_type_accounts_that_are_held_unless_they_are_amended(house):
    listed(house)
    load(accounts=[accounts(NUMBER, period_end=date(2023, 12, 31), filed=None)])
    file_year(house, 2023, formats={PDF: A_PDF})
    run()
    assert not Draft.objects.exists()
    assert not house.paths("store")
    file_year(house, 2023, formats={PDF: A_PDF}, filed_on=date(2024, 8, 1), description=AMENDED)
    run_when_due()
    assert "amend" in Draft.objects.waiting().get().doubts[1]


def test_an_amendment_in_pdf_is_a_task_even_when_fetched_with_the_first_filing(house):
    listed(house)
    file_year(house, 2023)
    file_year(house, 2023, formats={PDF: A_PDF}, filed_on=date(2024, 8, 1), description=AMENDED)
    run()
    assert (len(held()), Draft.objects.waiting().count()) == (1, 1)


def test_a_document_that_is_not_ready_is_fetched_once_it_is(house):
    listed(house)
    document = file_year(house, 2023, formats={}, filed_on=days_ago(1))
    run()
    assert "not yet available" in state().notes[0]
    house.documents[document] = {IXBRL: filing()}
    run_when_due()
    assert (held(), state().notes, Draft.objects.count()) == ([(2023, days_ago(1))], [], 0)


def test_an_oversized_document_is_a_task_and_is_not_downloaded(house, monkeypatch):
    monkeypatch.setattr(fetching, "LARGEST_DOCUMENT", 5)
    listed(house)
    file_year(house, 2023)
    run()
    assert "too large" in Draft.objects.get().doubts[0]
    assert not house.paths("store")


def test_a_filing_that_loses_to_a_correction_is_noted(house):
    listed(house)
    load(accounts=[accounts(NUMBER, period_end=date(2024, 12, 31), filed=0, source="correction")])
    file_year(house, 2024)
    run()
    assert any("staff have corrected this period's" in note for note in state().notes)
