"""An empty install, to a scored scheme, to a board paper and an adviser's alert, in a real browser."""

import re
from collections import Counter
from contextlib import closing

import pypdfium2
import pytest
from playwright.sync_api import expect

from tests.records import HEALTHY, PASSWORD, STRUGGLING, accounts, days_ago
from tests.schemes.intake.filings.builder import filing
from tests.schemes.intake.pdfs import builder
from tests.system.portal_process import eventually

pytestmark = pytest.mark.system
READING_MILLISECONDS = 240_000
#: Each field that is typed in, ticked or given files counts, and each form that is sent.
COUNTING = "for (const action of ['change', 'submit']) addEventListener(action, () => count(action), true)"


def test_an_empty_install_leads_to_an_alert(sqlite_portal, browser, visit, mail_server):
    portal = sqlite_portal
    portal.environment["EMAIL_URL"] = mail_server.url
    portal.start()
    admin = accept(browser, portal.run("grant", "admin@example.com", "--role", "admin").stdout.split()[-1])
    set_up_a_scheme_by_typing(admin)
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


def test_four_companies_take_at_most_15_fields_and_6_submissions(sqlite_portal, browser):
    """With no key and no mail server. One PDF is a scan, and another has a figure that was misprinted."""
    portal, actions = sqlite_portal.start(), Counter()
    context = browser.new_context(base_url=portal.url)
    context.expose_function("count", lambda action: actions.update([action]))
    context.add_init_script(COUNTING)
    page = context.new_page()

    page.goto(re.search(r"first administrator.*\s+(\S+)", portal.output)[1])
    typed = {"address": "admin@example.com", "name": "Test Person"}
    save(page, "Set up my account", **typed, password1=PASSWORD, password2=PASSWORD)
    page.get_by_label("Their accounts").set_input_files(pile())
    save(page, "Continue", name="Harbour Scheme")
    guarantor = page.get_by_role("region", name=builder.PARENT).get_by_label("A guarantor")
    guarantor.check(timeout=READING_MILLISECONDS)
    page.get_by_role("link", name="Check the accounts of Harbour Forge").click()
    save(page, "Check and preview", cash="2,940")
    save(page, "Confirm the accounts")
    expect(guarantor).to_be_checked()
    save(page, "Confirm and go on")
    save(page, "Invite them", emails="one@example.com\ntwo@example.com")

    expect(page.get_by_role("heading", level=1)).to_have_text("Harbour Scheme")
    assert actions["change"] in range(8, 16)
    assert actions["submit"] == 6
    link = re.search(r"http\S+/invitations/\S+", page.inner_text("main"))[0]
    trustee = accept(browser, link)
    eventually(lambda: trustee.reload() and "being scored" not in trustee.inner_text("main"))
    expect(trustee.locator("table.stack .chip b")).to_have_count(4)
    with trustee.expect_navigation():
        trustee.get_by_role("link", name="Board paper").click()
    with trustee.expect_download() as download:
        trustee.get_by_role("button", name="Download the board paper").click()
    with closing(pypdfium2.PdfDocument(download.value.path())) as paper:
        words = " ".join(each.get_textpage().get_text_range() for each in paper)
    assert all(name in words for name in (builder.NAME, builder.PARENT, "Harbour Forge", "Harbour Tools"))
    assert "restated" not in words.lower()
    owned = portal.python("print(Entity.objects.filter(parent='07654321').count())")
    assert owned == "3"
    assert "Traceback" not in portal.output


def pile():
    def of(name, number, *changes):
        return builder.text_pdf(builder.pages_with((builder.NAME, name), (builder.NUMBER, number), *changes))

    named = ["£", f"The ultimate parent company is {builder.PARENT}."]
    contents = {
        "castings.pdf": builder.scan(),
        "holdings.pdf": of(builder.PARENT, "07654321"),
        "forge.pdf": of("Harbour Forge Limited", "02345678", ("2,940", "2,490")),
        "tools.html": filing(number="03456789", name="Harbour Tools Limited", printed=named),
    }
    return [
        {"name": name, "mimeType": "application/octet-stream", "buffer": contents[name]} for name in contents
    ]


def set_up_a_scheme_by_typing(page):
    page.get_by_role("link", name="Name the scheme").click()
    save(page, "Continue", name="Alpha", numbers="1234567 Millrace Paper")
    page.get_by_role("link", name="Type them in").click()
    save(page, "Check and preview", period_end=days_ago(550), filed_on=days_ago(400), **HEALTHY)
    save(page)
    save(page, "Confirm and go on")
    save(page, "Invite them", emails="trustee@example.com")
    eventually(lambda: page.goto("/schemes/alpha/") and "Band" in page.inner_text("main"))


def save(page, button="Save", **fields):
    for name, value in fields.items():
        page.locator(f"main [name={name}]").fill(str(value))
    with page.expect_navigation():
        page.get_by_role("button", name=button).first.click()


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
    expect(page.locator("main")).to_contain_text("Your account is ready", timeout=30_000)
    return page


def mail_to(server, address, subject):
    return eventually(
        lambda: [each for each in server.received if each["To"] == address and subject in each["Subject"]]
    )[0]


def link_in(message):
    return re.search(r"http://\S+", message.get_body(["plain"]).get_content())[0]
