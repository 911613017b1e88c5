import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.throttling import UserRateThrottle

from schemes.models import ChangeSet, Entity, Upload
from tests.schemes.intake.filings.builder import filing

RENAME = b"reference,name\nMILL,Renamed\n"


def post(client, *contents):
    files = [SimpleUploadedFile(f"{number}.csv", each) for number, each in enumerate(contents)]
    return client.post("/api/v1/uploads/", {"file": files})


def test_an_admins_files_are_stored_together_and_kept(api):
    response = post(api("admin"), RENAME, b"reference,period_end,cash\nMILL,2020-12-31,5\n")

    assert (response.status_code, response.json()["status"]) == (201, "stored")
    assert response.json()["summary"] == ["Entities: 1 changed", "Accounts: 1 added"]
    assert Entity.objects.get(pk="MILL").name == "Renamed"
    assert ChangeSet.objects.latest("pk").upload.originals.count() == 2


@pytest.mark.parametrize("role", ["admin", "trustee"])
def test_a_refusal_names_the_cell_and_keeps_nothing(api, role):
    response = post(api(role), RENAME, b"reference,period_end,cash\nMILL,2020-12-31,lots\n")

    [problem] = response.json()["problems"]
    assert response.status_code == 400
    assert "lots" in problem.pop("cause")
    assert problem == {"file": "1.csv", "sheet": "", "row": 2, "column": "cash"}
    assert not Upload.objects.exists()


def test_a_reference_names_the_company_of_a_document_that_gives_no_number(api):
    document = SimpleUploadedFile("accounts.html", filing(number=""))
    response = api("admin").post("/api/v1/uploads/", {"file": document, "reference": "BANK"})

    assert response.status_code == 201
    assert Entity.objects.get(pk="BANK").accounts.exists()


def test_a_request_with_no_file_or_too_many_says_what_to_send(api):
    assert "field named `file`" in post(api("admin")).text
    assert "put them in a ZIP" in post(api("admin"), *[RENAME] * 101).json()["detail"]


@pytest.mark.parametrize("role", ["trustee", "delegate", "employer"])
def test_anyone_elses_upload_changes_nothing(api, role):
    response = post(api(role), RENAME)

    assert (response.status_code, response.json()["status"]) == (202, "awaiting_review")
    assert Entity.objects.get(pk="MILL").name == "Millrace Paper"


def test_a_receipt_tells_nothing_of_hidden_entities(api):
    """The first would make a loop of parents, which only the stored records show."""
    receipts = [
        post(api("outsider"), f"reference,parent\n{child},{parent}\n".encode()).json()
        for child, parent in (("TOP", "MILL"), ("NOBODY", "NOTHING"))
    ]

    first, second = (each | {"id": None, "created_at": None} for each in receipts)
    assert first == second


def test_an_uploads_status_is_for_its_sender_and_staff(api):
    address = post(api("trustee"), RENAME)["Location"]

    statuses = [api(role).get(address).status_code for role in ("trustee", "admin", "delegate", "outsider")]

    assert statuses == [200, 200, 404, 404]


def test_the_review_queue_cannot_be_flooded(api, monkeypatch):
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "uploads", "1/hour")

    assert [post(api("trustee"), RENAME).status_code for _ in range(2)] == [202, 429]
    assert [post(api("admin"), RENAME).status_code for _ in range(2)] == [201, 201]
