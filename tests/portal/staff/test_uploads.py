from django.core.files.uploadedfile import SimpleUploadedFile

from schemes.models import Accounts, Entity
from tests.records import workers
from tests.schemes.intake.filings.builder import FULL_FIGURES, filing


def upload(client, **files):
    sent = [SimpleUploadedFile(name.replace("_", "."), content) for name, content in files.items()]
    with workers():
        return client.post("/staff/upload/", {"file": sent}, follow=True)


def test_an_uploaded_filing_is_stored_and_scored(as_):
    response = upload(as_("admin"), filing_html=filing())

    stored = Accounts.objects.get(read_from="filing.html")
    assert stored.cash == FULL_FIGURES["cash"]
    assert stored.entity.scores.current().get().scorecard == 2
    assert "As an employer" in response.text


def test_the_same_upload_again_changes_nothing(as_):
    upload(as_("admin"), filing_html=filing())

    assert "nothing changed" in upload(as_("admin"), filing_html=filing()).text


def test_a_bad_row_is_named_and_nothing_is_stored(as_):
    bad = b"reference,period_end,cash\nNEW,2025-03-31,1\nNEW,2024-03-31,lots\n"

    response = upload(as_("admin"), filing_html=filing(), bad_csv=bad)

    assert "bad.csv, row 3, column cash" in response.text
    assert Entity.objects.count() == 4


def test_an_upload_needs_a_file(as_):
    assert "Choose at least one file" in as_("admin").post("/staff/upload/").text


def test_only_staff_can_upload(as_):
    assert upload(as_("trustee"), filing_html=filing()).status_code == 404
    assert Entity.objects.count() == 4
