import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from portal.audit import export
from portal.audit.views import staff as views
from portal.people import grants
from schemes.models import Change, ChangeSet, Employer, Entity, Scheme, Score
from schemes.store import Edit
from tests.portal.audit.steps import corrected, figures, members
from tests.portal.corrections.steps import confirmation, post_and_confirm
from tests.records import accounts, days_ago, load, workers

LOG = "/staff/audit/"


@pytest.fixture
def staff(as_):
    return as_("admin")


@pytest.fixture
def history(people):
    corrected(figures("MILL", cash=1234), reason="=Cash was misread", actor=people.admin)
    grants.grant("new@example.com", "delegate", Scheme.objects.get(pk="BETA"), actor=people.outsider)


def revert(client, change_set, reason="It was right before"):
    with workers():
        return post_and_confirm(client, f"{LOG}{change_set.pk}/", {"reason": reason}, follow=True).text


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({}, "access correction load"),
        ({"company": "mill"}, "correction load"),
        ({"company": "Yardarm"}, "load"),
        ({"scheme": "BETA"}, "access load"),
        ({"person": "admin@"}, "correction"),
        ({"person": "new@"}, "access"),
        ({"person": "outsider@"}, "access"),
        ({"kind": "access"}, "access"),
        ({"kind": "correction"}, "correction"),
        ({"kind": "load"}, "load"),
        ({"kind": "access", "record": "ratings"}, ""),
        ({"record": "ratings"}, "load"),
        ({"since": days_ago(0), "until": days_ago(0)}, "access correction load"),
        ({"until": days_ago(1)}, ""),
        ({"since": "0001-01-01", "until": "9999-12-31"}, "access correction load"),
    ],
)
def test_the_log_is_filtered(staff, history, query, expected):
    kinds = [
        "access" if "access" in each else "correction" if each["data"].change_set.is_correction else "load"
        for each in staff.get(LOG, query).context["entries"]
    ]
    assert kinds == expected.split()


@pytest.mark.parametrize("page", ["", "log.csv", "log.xlsx"])
def test_a_bad_filter_is_explained(staff, page):
    assert "Enter a valid date" in staff.get(LOG + page, {"since": "soon"}, follow=True).text


def test_a_corrected_figure_is_all_that_is_shown_to_differ(staff, history):
    [(_, description)] = staff.get(LOG, {"kind": "correction"}).context["entries"][0]["data"].changes
    assert [each for each in description.differences if each.before != each.after] == [
        ("Cash", "2,000,000", "1,234")
    ]
    assert description.note.startswith("We corrected our record of its accounts to")


def test_a_correction_of_a_whole_set_is_shown_against_the_original_as_it_then_was(staff):
    corrected(Edit("accounts", None, accounts("MILL", source="correction", cash=1234)))
    load(accounts=[accounts("MILL", debtors=7)])
    [(_, description)] = staff.get(LOG, {"kind": "correction"}).context["entries"][0]["data"].changes
    assert [each for each in description.differences if each.before != each.after] == [
        ("Source", "Companies House", "Correction"),
        ("Cash", "2,000,000", "1,234"),
    ]


def test_the_csv_has_every_change_and_no_formula(staff, history, monkeypatch):
    monkeypatch.setattr(export, "SIZE", 4)
    *loaded, correction, access = csv.DictReader(io.StringIO(b"".join(staff.get(f"{LOG}log.csv")).decode()))
    assert len(loaded) + 1 == Change.objects.count()
    assert (correction["Who"], correction["Why"]) == ("admin@example.com", "'=Cash was misread")
    assert "Cash: 2,000,000" in correction["Before"]
    assert "Cash: 1,234" in correction["After"]
    assert (access["Scheme"], access["Before"], access["After"]) == ("BETA", "No access", "Delegate")


def test_the_workbook_is_filtered_and_one_too_large_points_to_csv(staff, history, monkeypatch):
    monkeypatch.setattr(views, "MOST_WORKBOOK_ROWS", 2)
    assert "Download it as CSV" in staff.get(f"{LOG}log.xlsx", follow=True).text
    sheet = load_workbook(io.BytesIO(staff.get(f"{LOG}log.xlsx?kind=correction").content)).active
    assert (sheet.max_row, sheet["F2"].value, sheet["F2"].data_type) == (2, "=Cash was misread", "s")


def test_reverting_restores_the_scores_and_links_the_two_change_sets(staff):
    def scores():
        return set(Score.objects.month_ends().values_list("entity", "on", "probability"))

    before, correction = scores(), corrected(figures("MILL", cash=1))
    assert scores() != before
    assert "Say why" in revert(staff, correction, reason="")
    assert f'href="{LOG}{correction.pk}/"' in revert(staff, correction)
    assert scores() == before
    assert f'href="{LOG}{correction.reverted_by.pk}/"' in staff.get(f"{LOG}{correction.pk}/").text
    assert "already been reverted" in revert(staff, correction)


def test_a_revert_shows_what_it_would_move_and_waits_to_be_confirmed(staff):
    correction = corrected(figures("MILL", cash=1))
    page = staff.post(f"{LOG}{correction.pk}/", {"reason": "It was right"})
    assert confirmation(page)
    assert "12 restated" in page.text
    assert not ChangeSet.objects.filter(reverts=correction).exists()


def test_what_cannot_be_reverted_says_why(staff):
    first = corrected(members("ALPHA", "MILL", 1200, 5))
    corrected(members("ALPHA", "MILL", 5, 6))
    assert "Members has been changed in the meantime, to 6" in revert(staff, first)
    assert Employer.objects.get(entity="MILL").members == 6
    assert "To undo an upload" in revert(staff, ChangeSet.objects.earliest("pk"))
    assert "nothing to revert" in revert(staff, corrected(Edit("entities", None, {"reference": "NEW"})))
    assert Entity.objects.filter(pk="NEW").exists()


@pytest.mark.parametrize(
    "page", [LOG, f"{LOG}log.csv", "/entities/MILL/timeline/", "/schemes/ALPHA/history/"]
)
def test_a_longer_history_takes_no_more_queries(staff, people, page):
    def queries_after(number):
        corrected(members("ALPHA", "MILL", 1200 + number, 1201 + number), actor=people.admin)
        revert(staff, corrected(figures("MILL", cash=number), actor=people.admin))
        grants.grant(
            f"{number}@example.com", "delegate", Scheme.objects.get(pk="ALPHA"), actor=people.trustee
        )
        with CaptureQueriesContext(connection) as made:
            assert b"Misread" in b"".join(staff.get(page))
        return len(made)

    assert queries_after(0) == queries_after(1)


@pytest.mark.parametrize("role", ["trustee", "delegate", "employer"])
def test_only_staff_read_the_log_or_revert(as_, role):
    correction, client = corrected(members("ALPHA", "MILL", 1200, 5)), as_(role)
    for page in ("", "log.csv", "log.xlsx", f"{correction.pk}/"):
        assert (
            client.get(LOG + page).status_code == client.post(LOG + page, {"reason": "x"}).status_code == 404
        )
