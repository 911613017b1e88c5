import io
from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from openpyxl import load_workbook

from portal.uploads import jobs, submissions, tasks
from schemes.intake import limits
from schemes.models import Accounts, Draft, Entity, Upload
from schemes.models.uploads import UploadJob, UploadPreview
from schemes.rescoring.worker import rescore_next
from schemes.spreadsheets import as_csv
from schemes.store import previews
from scoring.explanation.plain_words import percent
from tests.records import STRUGGLING, accounts, current, load, workers
from tests.schemes.intake.filings.builder import FULL_FIGURES, filing

RENAME = b"reference,name\nMILL,Renamed\n"


@pytest.fixture
def admin(as_, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return as_("admin")


@pytest.fixture
def large(monkeypatch):
    """Every upload counts as large."""
    monkeypatch.setattr(limits, "LARGE_UPLOAD", 1)


def upload(client, **files):
    sent = [SimpleUploadedFile(name.replace("_", "."), content) for name, content in files.items()]
    return client.post("/staff/upload/", {"file": sent}, follow=True)


def press(client, page, decision):
    fields = {"decision": decision, "agreed_to": page.context["preview"].fingerprint}
    return client.post(page.request["PATH_INFO"], fields, follow=True)


def bad_year(reference):
    row = accounts(reference, STRUGGLING, ended=185, filed=1, consolidated=True)
    return as_csv(list(row), [list(row.values())]).encode()


def test_an_uploaded_filing_is_previewed_then_stored_and_scored(admin, mailoutbox):
    page = upload(admin, filing_html=filing())
    assert "1 company would be added" in page.text
    assert "<dd>Companies House</dd>" in page.text
    assert Entity.objects.count() == 4

    with workers():
        response = press(admin, page, "accept")

    stored = Accounts.objects.get(read_from="filing.html")
    assert stored.cash == FULL_FIGURES["cash"]
    assert stored.entity.scores.current().get().scorecard == 2
    assert "As an employer" in response.text
    assert not mailoutbox


def test_the_preview_shows_the_scores_that_storing_gives_subsidiaries_included(admin):
    before = current("MILL").probability
    page = upload(admin, new_csv=bad_year("TOP"))

    with workers():
        press(admin, page, "accept")

    assert "MILL, affected through its group" in page.text
    assert percent(before) in page.text
    assert percent(current("MILL").probability) in page.text
    assert current("MILL").probability != before


def test_the_preview_shows_month_ends_cautions_and_levies(admin):
    load(schemes=[{"scheme": "BETA", "liabilities": 1e9, "underfunding": 1e7}])
    page = upload(admin, a_csv=b"reference,insolvent_on\nTOP,2018-01-01\n")

    for words in ("12 restated", "2 would gain a caution", "became insolvent", "Estimated levy now"):
        assert words in page.text
    assert {each.name for each in page.context["levies"]} == {"Beta Scheme"}


def test_a_preview_says_what_was_too_much_to_work_out(admin, monkeypatch):
    monkeypatch.setattr(previews, "MOST_HISTORIES", 1)
    page = upload(admin, new_csv=bad_year("TOP")).text
    assert "Past month ends were not worked out for 2 of the companies" in page


def test_a_preview_that_was_kept_without_levies_is_made_again(admin):
    path = upload(admin, new_csv=bad_year("TOP")).request["PATH_INFO"]
    UploadPreview.objects.update(body={"scores": [["TOP", "Topmost", None, [1, 0.1, 9], True]]})
    assert "Millrace Paper" in admin.get(path).text


def test_a_doubtful_filing_is_shown_with_its_doubts(admin):
    page = upload(admin, filing_html=filing().replace(b"iso4217:GBP", b"iso4217:AED"))

    assert "1 filing in doubt" in page.text
    assert page.text.count("The accounts are in AED") == 1
    assert not Draft.objects.exists()
    press(admin, page, "accept")
    assert Draft.objects.count() == 1


def test_the_same_upload_again_changes_nothing(admin):
    press(admin, upload(admin, filing_html=filing()), "accept")

    again = upload(admin, filing_html=filing()).text
    assert "Everything in it is already stored" in again
    assert 'value="accept"' not in again


def test_a_bad_row_is_named_and_nothing_is_kept(admin, tmp_path):
    bad = b"reference,period_end,cash\nNEW,2025-03-31,1\nNEW,2024-03-31,lots\n"

    response = upload(admin, filing_html=filing(), bad_csv=bad)

    assert "bad.csv, row 3, column cash" in response.text
    assert (Entity.objects.count(), Upload.objects.count()) == (4, 0)
    assert not [each for each in tmp_path.rglob("*") if each.is_file()]


def test_discarding_keeps_a_file_that_another_upload_uses(admin):
    first, second = upload(admin, a_csv=RENAME), upload(admin, a_csv=RENAME)

    assert "discarded" in press(admin, first, "discard").text
    press(admin, second, "accept")

    assert Upload.objects.get().status == "stored"


def test_a_preview_stays_out_of_the_queue_and_is_dropped_after_a_week(admin):
    upload(admin, mine_csv=RENAME)
    tasks.sweep_uploads()

    assert "mine.csv" not in admin.get("/staff/uploads/").text
    assert "is not stored yet" in admin.get("/staff/upload/").text
    with time_machine.travel(timezone.now() + timedelta(days=8)):
        tasks.sweep_uploads()
    assert not Upload.objects.exists()


def test_looking_at_a_preview_again_writes_nothing(admin):
    path = upload(admin, new_csv=bad_year("TOP")).request["PATH_INFO"]

    with CaptureQueriesContext(connection) as queries:
        assert "Millrace Paper" in admin.get(f"{path}?all=scores").text

    assert all(each["sql"].startswith("SELECT") for each in queries)


def test_an_upload_is_not_stored_if_its_effect_is_no_longer_what_was_shown(admin):
    page = upload(admin, a_csv=RENAME)
    load(entities=[{"reference": "MILL", "name": "Newer"}])

    page = press(admin, page, "accept")

    assert "would now have a different effect" in page.text
    assert Entity.objects.get(pk="MILL").name == "Newer"
    load(entities=[{"reference": "BANK", "name": "Unrelated"}])
    press(admin, page, "accept")
    assert Entity.objects.get(pk="MILL").name == "Renamed"


def test_a_large_upload_shows_progress_until_it_is_scored(admin, large):
    page = upload(admin, new_csv=bad_year("TOP"))
    path = page.request["PATH_INFO"]
    assert 'http-equiv="refresh"' in page.text
    assert 'http-equiv="refresh"' not in admin.get(f"{path}?paused").text

    tasks.work_on_uploads()
    assert "Storing the upload" in press(admin, admin.get(path, follow=True), "accept").text
    tasks.work_on_uploads()
    assert "Stored, and being scored" in admin.get(path).text
    rescore_next()
    assert "What changed" in admin.get(path, follow=True).text


def test_progress_is_shown_without_a_write(admin, large):
    path = upload(admin, a_csv=RENAME).request["PATH_INFO"]
    job = UploadJob.objects.get()
    jobs._take(job)
    jobs._note(jobs._file(job), jobs.Progress("Storing the records", 30, 120))

    # By then the session is due to be saved.
    with (
        time_machine.travel(timezone.now() + timedelta(seconds=40)),
        CaptureQueriesContext(connection) as run,
    ):
        page = admin.get(path)

    assert "25% done" in page.text
    assert all(each["sql"].startswith("SELECT") for each in run)


def test_progress_does_not_go_back_to_waiting_while_the_preview_is_kept(admin, large, monkeypatch):
    upload(admin, a_csv=RENAME)
    stages = []
    monkeypatch.setattr(
        jobs, "keep_preview", lambda *_: stages.append(jobs.progress_of(UploadJob.objects.get()).stage)
    )
    tasks.work_on_uploads()
    [stage] = stages
    assert stage != "Waiting its turn"


def crash_during_the_work(monkeypatch):
    def die(upload):
        raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):  # noqa: PT012
        patch.setattr(submissions, "read", die)
        tasks.work_on_uploads()


def test_the_sweep_takes_over_from_a_dead_worker_but_not_from_a_live_one(admin, large, monkeypatch):
    path = upload(admin, a_csv=RENAME).request["PATH_INFO"]
    crash_during_the_work(monkeypatch)

    with workers():
        tasks.sweep_uploads()
    assert UploadJob.objects.get().attempts == 1
    with time_machine.travel(timezone.now() + timedelta(minutes=2)), workers():
        tasks.sweep_uploads()
    assert "<b>Renamed</b>" in admin.get(path, follow=True).text


def test_an_upload_that_keeps_killing_its_worker_is_given_up(admin, large):
    path = upload(admin, a_csv=RENAME).request["PATH_INFO"]
    UploadJob.objects.update(attempts=jobs.MOST_ATTEMPTS)

    tasks.work_on_uploads()

    assert "could not finish" in admin.get(path, follow=True).text


def test_a_large_uploads_errors_are_listed(admin, large):
    path = upload(admin, a_csv=b"reference,period_end\nA,soon\n").request["PATH_INFO"]
    tasks.work_on_uploads()

    assert "a.csv, row 2, column period_end" in admin.get(path, follow=True).text


def test_templates_and_the_export_can_be_downloaded(admin):
    assert admin.get("/staff/templates/employers.csv").text == "\ufeffscheme,reference,members\n"
    assert admin.get("/staff/templates/nothing.csv").status_code == 404
    assert "Guide" in load_workbook(io.BytesIO(admin.get("/staff/templates/tables.xlsx").content))
    assert "already stored" in upload(admin, all_xlsx=admin.get("/staff/export.xlsx").content).text


def test_an_upload_needs_a_file(admin):
    assert "Choose at least one file" in admin.post("/staff/upload/").text


def test_only_staff_can_upload_watch_or_export(admin, as_):
    trustee, mine = as_("trustee"), upload(admin, a_csv=RENAME).request["PATH_INFO"]

    assert upload(trustee, filing_html=filing()).status_code == 404
    for path in (f"{mine}progress/", "/staff/export.xlsx", "/staff/templates/tables.xlsx"):
        assert trustee.get(path).status_code == 404
    assert Upload.objects.count() == 1
