"""A trustee challenges a parent's cash, and staff accept it and then revert it, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.records import HEALTHY, accounts
from tests.system.portal_process import eventually
from tests.system.test_from_nothing import mail_to

pytestmark = pytest.mark.system
SCORES = (
    "print(PendingRescore.objects.exists() or "
    "sorted(Score.objects.live().values_list('entity', 'on', 'is_month_end', 'probability', 'working')))"
)


def settled_scores(portal):
    return eventually(lambda: (found := portal.python(SCORES)) != "True" and found)


def test_a_challenge_is_accepted_and_then_reverted(postgres_portal, visit, mail_server):
    portal = postgres_portal
    rows = [accounts(each, HEALTHY, consolidated=each == "TOP") for each in ("TOP", "MILL", "YARD")]
    portal.load(
        entities="reference,name,parent\nTOP,Topmost Holdings,\n"
        "MILL,Millrace Paper,TOP\nYARD,Yardarm Boats,TOP\n",
        accounts="\n".join(",".join(map(str, each)) for each in [rows[0], *(row.values() for row in rows)]),
        employers="scheme,reference\nALPHA,MILL\nBETA,YARD\n",
    )
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("trustee@example.com", "trustee", scheme="ALPHA")
    portal.environment["EMAIL_URL"] = mail_server.url
    portal.start()
    at_first = settled_scores(portal)

    trustee = visit(portal, "trustee@example.com")
    trustee.goto("/entities/MILL/")
    trustee.get_by_text("The working behind the score").click()
    trustee.get_by_text("How the parent's score was worked out").click()
    trustee.get_by_label("The parent's figures").get_by_role("link", name="This is wrong (Cash)").click()
    trustee.get_by_label("The right figure").fill("£20,000")
    trustee.get_by_label("How do you know?").fill("Note 14 of the group's accounts.")
    trustee.get_by_label("Evidence").set_input_files(
        {"name": "note.pdf", "mimeType": "application/pdf", "buffer": b"%PDF"}
    )
    trustee.get_by_role("button", name="Send to staff").click()
    mail_to(mail_server, "trustee@example.com", "INC-000001 acknowledged")

    staff = visit(portal, "admin@example.com")
    staff.get_by_role("link", name="Cases").click()
    staff.get_by_role("link", name="Cash of Topmost Holdings").click()
    expect(staff.get_by_role("row", name="Cash")).to_contain_text("2,000,000")
    expect(staff.get_by_role("row", name="Yardarm Boats")).to_contain_text("BETA")
    staff.get_by_role("button", name="Accept and apply").click()

    mail_to(mail_server, "trustee@example.com", "INC-000001 accepted")
    alert = mail_to(mail_server, "trustee@example.com", "Millrace Paper: our record corrected, restated")
    assert "have been restated" in alert.get_body(["plain"]).get_content()
    restated = "print(Score.objects.month_ends().filter(is_restated=True, entity__parent='TOP').count())"
    assert portal.python(restated) == "24"
    trustee.goto("/entities/MILL/timeline/")
    expect(trustee.locator("main")).to_contain_text("Restated 12 month-end scores")

    staff.get_by_role("link", name="See it in the audit trail").click()
    for words in ("INC-000001", "admin@example.com", "20,000"):
        expect(staff.locator("main")).to_contain_text(words)
    staff.get_by_label("Reason").fill("The note was the parent's own, not the group's.")
    staff.get_by_role("button", name="Preview the revert").click()
    staff.get_by_role("button", name="Confirm and revert").click()
    staff.wait_for_load_state()
    assert settled_scores(portal) == at_first
    assert "Traceback" not in portal.output
