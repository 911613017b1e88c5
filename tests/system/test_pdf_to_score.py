"""Staff upload a scan and confirm it, and a trustee sees the score, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.schemes.intake.pdfs import builder
from tests.system.portal_process import eventually
from tests.system.test_from_nothing import READING_MILLISECONDS, mail_to

pytestmark = pytest.mark.system
COMPANY = f"/entities/{builder.NUMBER}/"


def test_a_scan_is_confirmed_in_one_click_and_the_trustee_sees_its_score(sqlite_portal, visit, mail_server):
    portal = sqlite_portal
    portal.load(
        entities=f"reference,name\n{builder.NUMBER},{builder.NAME}\n",
        employers=f"scheme,reference\nALPHA,{builder.NUMBER}\n",
    )
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("trustee@example.com", "trustee", scheme="ALPHA")
    portal.environment["EMAIL_URL"] = mail_server.url
    portal.start()
    staff, trustee = (visit(portal, f"{each}@example.com") for each in ("admin", "trustee"))

    staff.goto("/staff/upload/")
    scan = {"name": "harbour.pdf", "mimeType": "application/pdf", "buffer": builder.scan()}
    staff.get_by_label("Files").set_input_files(scan)
    staff.get_by_label("Company number").fill(builder.NUMBER)
    staff.get_by_role("button", name="Upload").click()
    expect(staff.locator("h1")).to_have_text("Reading the PDF")
    trustee.goto("/schemes/ALPHA/")
    expect(trustee.locator("main")).to_contain_text("New accounts have been filed and are being checked")

    expect(staff.locator("h1")).to_have_text("Confirm the accounts", timeout=READING_MILLISECONDS)
    expect(staff.get_by_role("textbox", name="Turnover, this year")).to_have_value("48,210")
    band = staff.locator(".side-by-side .chip b").inner_text()
    portal.python("from portal.drafts.tasks import email_about_drafts as sweep; sweep()")
    email = mail_to(mail_server, "admin@example.com", "1 set of accounts is waiting")
    assert staff.url.partition("?")[0] in email.get_body(["plain"]).get_content()
    trustee.goto(COMPANY)
    expect(trustee.locator("main")).not_to_contain_text(band)

    staff.get_by_role("button", name="Confirm the accounts").first.click()
    expect(staff.locator("main")).to_contain_text(f"The accounts of {builder.NAME} are saved.")
    eventually(lambda: trustee.goto(COMPANY) and band in trustee.locator("main").inner_text())
    expect(trustee.locator("main")).not_to_contain_text("being checked")
    trustee.goto(f"{COMPANY}records/")
    trustee.get_by_role("link", name="31 Dec 2024", exact=True).click()
    cutting = trustee.get_by_role("link", name="Turnover as printed")
    cutting.scroll_into_view_if_needed()
    eventually(lambda: cutting.locator("img").evaluate("picture => picture.naturalWidth"))
    assert cutting.get_attribute("href").endswith("#page=2")
    assert trustee.request.get(cutting.get_attribute("href")).body() == scan["buffer"]
    assert "Traceback" not in portal.output
