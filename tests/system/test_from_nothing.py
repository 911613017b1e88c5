"""An empty install, to a scored scheme, to an alert in an invited adviser's mailbox, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.records import HEALTHY, PASSWORD, STRUGGLING, accounts, days_ago
from tests.system.portal_process import eventually

pytestmark = pytest.mark.system


def test_an_empty_install_leads_to_an_alert(sqlite_portal, browser, visit, mail_server):
    portal = sqlite_portal
    portal.environment["EMAIL_URL"] = mail_server.url
    portal.start()
    admin = accept(browser, portal.run("grant", "admin@example.com", "--role", "admin").stdout.split()[-1])
    set_up_a_scheme(admin)
    admin.get_by_role("link", name="Invite its trustees").click()
    invite(admin, "trustee@example.com")
    trustee = accept(browser, link_in(mail_to(mail_server, "trustee@example.com", "invited")))

    trustee.get_by_role("link", name="People").click()
    invite(trustee, "adviser@example.com")
    accept(browser, link_in(mail_to(mail_server, "adviser@example.com", "invited"))).close()
    adviser = visit(portal, "adviser@example.com")
    adviser.get_by_role("link", name="My alerts").click()
    adviser.get_by_label("The band changes").check()
    adviser.get_by_role("button", name="Save").click()

    row = accounts("01234567", STRUGGLING, ended=185, filed=0)
    path = portal.folder / "new.csv"
    path.write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    admin.goto("/staff/upload/")
    admin.get_by_label("Files").set_input_files(path)
    admin.get_by_role("button", name="Upload").click()
    expect(admin.get_by_role("heading", name="The effect on today's scores")).to_be_visible()
    admin.get_by_role("button", name="Store").click()

    alert = mail_to(mail_server, "adviser@example.com", "Millrace Paper: weakened from band")
    assert "ash" in alert.get_body(["html"]).get_content()
    adviser.goto(link_in(alert))
    expect(adviser.get_by_role("heading", level=1)).to_have_text("Millrace Paper")
    assert "Traceback" not in portal.output


def set_up_a_scheme(page):
    page.get_by_role("link", name="Create the scheme").click()
    save(page, scheme="ALPHA", name="Alpha Scheme")
    page.get_by_role("link", name="Add its employers").click()
    save(page, reference="1234567", name="Millrace Paper", members=240)
    page.get_by_role("link", name="type in those of Millrace Paper").click()
    save(page, "Check and preview", period_end=days_ago(550), filed_on=days_ago(400), **HEALTHY)
    save(page)
    eventually(lambda: page.goto("/schemes/ALPHA/") and "Band" in page.inner_text("main"))


def save(page, button="Save", **fields):
    for name, value in fields.items():
        page.locator(f"main [name={name}]").fill(str(value))
    page.get_by_role("button", name=button).click()


def invite(page, email):
    page.get_by_label("Email address").fill(email)
    page.get_by_role("button", name="Send invitation").click()


def accept(browser, link):
    page = browser.new_context(base_url=link.split("/invitations/")[0]).new_page()
    page.goto(link)
    page.get_by_label("Your name").fill("Test Person")
    page.get_by_label("Choose a password").fill(PASSWORD)
    page.get_by_label("Type it again").fill(PASSWORD)
    page.get_by_role("button", name="Set up my account").click()
    return page


def mail_to(server, address, subject):
    return eventually(
        lambda: [each for each in server.received if each["To"] == address and subject in each["Subject"]]
    )[0]


def link_in(message):
    return re.search(r"http://\S+", message.get_body(["plain"]).get_content())[0]
