from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from portal.api import tokens
from schemes.intake.batch import refusal
from schemes.models import Accounts, Draft, PdfJob, Upload
from schemes.pdf_jobs import jobs
from schemes.pdf_jobs.tasks import read_pdfs
from tests.portal.drafts.steps import PDF, page_of, reading
from tests.portal.type_accounts.steps import BALANCED, filled_in, save, submit
from tests.records import days_ago, workers


def file(name="mill.pdf"):
    return SimpleUploadedFile(name, PDF + name.encode())


@pytest.fixture(autouse=True)
def reader(monkeypatch):
    def read(name, content, reference, progress):
        if name == "nameless.pdf" and not reference:
            raise refusal(name, "It gives no company number.")
        return replace(reading(), file=name)

    monkeypatch.setattr(jobs, "read_pdf_apart", read)


@pytest.fixture
def refused(as_):
    submit(as_("admin"), "/staff/upload/", {"file": file("nameless.pdf")})
    return f"/staff/pdfs/{PdfJob.objects.get().pk}/"


def test_an_uploaded_pdf_leads_to_its_progress_and_then_to_its_draft(as_):
    admin = as_("admin")
    for _ in range(2):  # The second time, it is already waiting.
        page = admin.post("/staff/upload/", {"file": file()}, follow=True)
        assert "Waiting its turn" in page.text
        assert 'http-equiv="refresh"' in page.text
    progress = page.request["PATH_INFO"]
    PdfJob.objects.update(pages_read=3, pages=40)
    assert "3 of 40 pages read" in admin.get(progress).text
    read_pdfs()
    assert admin.get(progress).url == page_of(Draft.objects.get())


def test_several_pdfs_are_listed_with_what_became_of_each(as_):
    sent = submit(as_("admin"), "/staff/upload/", {"file": [file(), file("nameless.pdf")]})
    page = as_("admin").get(sent.url).text
    assert all(each in page for each in ("Read into a draft", "It gives no company number."))


def test_a_pdf_sent_with_a_table_is_previewed_first(as_):
    table = SimpleUploadedFile("names.csv", b"reference,name\nMILL,Millrace Papers\n")
    page = as_("admin").post("/staff/upload/", {"file": [file(), table]}, follow=True)
    assert "1 PDF to be read" in page.text
    assert not PdfJob.objects.exists()
    stored = as_("admin").post(page.request["PATH_INFO"], {"decision": "accept"}, follow=True)
    assert "Reading the PDF" in stored.text


def test_the_api_says_what_will_happen_and_gives_staff_the_progress(people):
    program = Client(headers={"Authorization": f"Bearer {tokens.issue(people.admin, 'Test')}"})
    sent = program.post("/api/v1/uploads/", {"file": file()})
    assert sent.json()["next_step"].startswith("1 PDF will be read. No score moves")
    read_pdfs()
    [pdf] = program.get(sent["Location"]).json()["pdfs"]
    assert (pdf["file"], pdf["status"]) == ("mill.pdf", "read")
    assert pdf["url"].endswith(f"/staff/pdfs/{PdfJob.objects.get().pk}/")


def test_anyone_elses_pdf_is_read_only_once_it_is_accepted(people, as_, mailoutbox):
    program = Client(headers={"Authorization": f"Bearer {tokens.issue(people.employer, 'Test')}"})
    sent = program.post("/api/v1/uploads/", {"file": file()})
    assert "once staff have accepted" in sent.json()["next_step"]
    assert not PdfJob.objects.exists()
    submit(as_("admin"), f"/staff/uploads/{Upload.objects.get().pk}/", {"decision": "accept"})
    assert Draft.objects.waiting().exists()
    assert "until staff have confirmed" in mailoutbox[-1].body
    assert program.get(sent["Location"]).json()["pdfs"] == []


def test_a_refused_pdf_shows_its_cause_and_can_be_typed_from(as_, refused):
    admin = as_("admin")
    assert all("no company number" in admin.get(each).text for each in (refused, "/staff/accounts/"))
    url = admin.post(refused, {"choice": "type", "reference": "MILL"}).url
    save(admin, url, filled_in(admin.get(url)) | BALANCED | {"units": 3, "period_end": days_ago(100)})
    original = Accounts.objects.latest("pk").original
    assert (original.name, original.entities) == ("nameless.pdf", ["MILL"])
    assert PdfJob.objects.get().status == "dealt_with"


def test_a_refused_pdf_can_be_read_again_for_a_named_company(as_, refused):
    assert (
        "no company with this" in as_("admin").post(refused, {"choice": "read", "reference": "UNHELD"}).text
    )
    with workers():
        progress = as_("admin").post(refused, {"choice": "read", "reference": "MILL"}).url
    assert as_("admin").get(progress).url == page_of(Draft.objects.get())
    assert list(PdfJob.objects.order_by("pk").values_list("status", flat=True)) == ["dealt_with", "read"]


def test_a_refused_pdf_can_be_set_aside(as_, refused):
    assert "nameless.pdf" not in as_("admin").post(refused, {"choice": "set_aside"}, follow=True).text
    assert PdfJob.objects.get().status == "dealt_with"
