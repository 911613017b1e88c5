import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.uploads import submissions
from portal.uploads.previews import preview
from schemes.intake.batch import IntakeError
from schemes.models import ChangeSet, Entity, PendingRescore, Upload
from tests.records import workers

RENAME = b"reference,name\nMILL,<b>Renamed\n"
LOOP = b"reference,parent\nTOP,MILL\n"


@pytest.fixture
def send(people, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda content, role="trustee": (
        submissions.submit(getattr(people, role), [SimpleUploadedFile("mine.csv", content)]).upload
    )


def decide(client, upload, decision, **fields):
    with workers():
        return client.post(f"/staff/uploads/{upload.pk}/", {"decision": decision, **fields}, follow=True)


def test_the_review_shows_what_would_change_and_changes_nothing(as_, send):
    change_sets = ChangeSet.objects.count()

    page = as_("admin").get(f"/staff/uploads/{send(RENAME).pk}/").text

    assert "From Millrace Paper to <b>&lt;b&gt;Renamed</b>" in page
    assert "may not see" not in page
    assert Entity.objects.get(pk="MILL").name == "Millrace Paper"
    assert (ChangeSet.objects.count(), PendingRescore.objects.count()) == (change_sets, 0)


@pytest.mark.parametrize(
    ("content", "hidden"),
    [
        (b"reference,name\nYARD,Theirs\nNEW,Nobody's\n", "YARD"),
        (b"scheme,reference,members\nALPHA,YARD,1\n", "YARD"),
        (b"scheme,reference,members\nBETA,MILL,1\n", "BETA"),
        (b"reference,parent\nMILL,YARD\n", "YARD"),
        (b"reference,owner,owned_from\nMILL,YARD,2026-01-01\n", "YARD"),
    ],
)
def test_the_reviewer_is_warned_of_what_the_sender_may_not_see(as_, send, content, hidden):
    upload = send(content)

    assert [each.id for each in preview(upload, submissions.read(upload)).hidden] == [hidden]
    assert "The sender may not see this" in as_("admin").get(f"/staff/uploads/{upload.pk}/").text


def test_accepting_stores_it_once_and_tells_the_sender(as_, send, people, mailoutbox):
    upload = send(RENAME)

    decide(as_("admin"), upload, "accept")
    assert "already been decided" in decide(as_("admin"), upload, "accept").text
    assert "already been decided" in decide(as_("admin"), upload, "reject", reason="Late").text

    stored = Upload.objects.get()
    assert (stored.status, stored.change_set.actor) == ("stored", people.admin)
    assert Entity.objects.get(pk="MILL").name == "<b>Renamed"
    assert [(each.to, each.subject) for each in mailoutbox] == [
        (["trustee@example.com"], "Your upload has been accepted")
    ]


def test_rejecting_needs_a_reason_which_the_sender_is_told(as_, send, people, mailoutbox):
    upload = send(RENAME)

    assert "Say why" in decide(as_("admin"), upload, "reject").text
    decide(as_("admin"), upload, "reject", reason="It isn't signed")

    assert submissions.accept(upload, people.admin) is None  # As a second reviewer would, a moment late.
    assert Entity.objects.get(pk="MILL").name == "Millrace Paper"
    [message] = mailoutbox
    assert "It isn't signed" in message.body


def test_an_upload_that_cannot_be_stored_stays_waiting(as_, send):
    assert "This cannot be stored" in decide(as_("admin"), send(LOOP), "accept").text
    assert Upload.objects.get().is_waiting


def test_a_refused_upload_leaves_no_file(send, tmp_path):
    with pytest.raises(IntakeError):
        send(LOOP, "admin")

    assert not Upload.objects.exists()
    assert not [each for each in tmp_path.rglob("*") if each.is_file()]


def test_a_lost_original_is_reported(as_, send):
    upload = send(RENAME)
    original = upload.originals.get()
    original.content.storage.delete(original.content.name)

    assert "is missing" in as_("admin").get(f"/staff/uploads/{upload.pk}/").text
    assert as_("admin").get(f"/staff/originals/{original.pk}/").status_code == 404


def test_a_browser_upload_keeps_its_original_under_a_generated_name(as_):
    as_("admin").post("/staff/upload/", {"file": SimpleUploadedFile("mine.csv", RENAME)})
    page = decide(as_("admin"), Upload.objects.get(), "accept")

    original = ChangeSet.objects.latest("pk").upload.originals.get()
    download = as_("admin").get(f"/staff/originals/{original.pk}/")
    assert "The original files" in page.text
    assert "mine" not in original.content.name
    assert download.getvalue() == RENAME
    assert download["Content-Disposition"] == 'attachment; filename="mine.csv"'


@pytest.mark.parametrize("role", ["trustee", "outsider"])
def test_only_staff_review(as_, send, role):
    upload = send(RENAME)

    for path in ("uploads/", f"uploads/{upload.pk}/", f"originals/{upload.originals.get().pk}/"):
        assert as_(role).get(f"/staff/{path}").status_code == 404
    assert decide(as_(role), upload, "accept").status_code == 404


def test_the_queue_puts_what_waits_first_in_a_fixed_number_of_queries(as_, send):
    browser, stored = as_("admin"), send(RENAME, "admin")
    browser.get("/staff/uploads/")
    with CaptureQueriesContext(connection) as few:
        browser.get("/staff/uploads/")
    waiting = [send(RENAME), send(RENAME, "delegate")]

    with CaptureQueriesContext(connection) as many:
        page = browser.get("/staff/uploads/")

    assert list(page.context["page"]) == [*waiting, stored]
    assert len(many) == len(few)
