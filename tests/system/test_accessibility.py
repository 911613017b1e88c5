"""Every page of the demo, against WCAG 2.2 AA, the keyboard, the browser's console and a phone's width."""

import re
import time
from email import message_from_bytes, policy

import pytest
from allauth.mfa.totp.internal import auth as totp
from django.urls import reverse

from tests.portal.test_every_route import patterns
from tests.schemes.intake.pdfs import builder
from tests.system.crawler import Crawler, route
from tests.system.portal_process import eventually

pytestmark = pytest.mark.system

DOWNLOADS = """what_if_workbook accounts_file scheme_workbook case_file evidence_pack original export
    template_workbook template_csv impact_workbook impact_companies audit_csv audit_xlsx
    mfa_download_recovery_codes accounts_pdf original_pdf accounts_cutting draft_cutting issued_paper"""
POST_ONLY = "resend_invitation person_action token_revoke registry_add"
FOR_PROGRAMS = "healthz api_unknown admin:autocomplete admin:jsi18n"
REDIRECTS = "admin:None"
ALWAYS_404 = "admin:schemes_entity_delete admin:schemes_scheme_delete"
ROUTES = {route(name) for name, _ in patterns()}
NOT_PAGES = {
    *f"{DOWNLOADS} {POST_ONLY} {FOR_PROGRAMS} {REDIRECTS} {ALWAYS_404}".split(),
    *(name for name in ROUTES if name.startswith("api:")),
}
COMPANY, SCHEME = "/entities/DEMO-QC/", "/schemes/DEMO-1/"


def press(crawler, page, button):
    with page.expect_navigation():
        page.locator("main").get_by_role("button", name=button).first.click()
    crawler.check(page)


def emailed_link(portal, path):
    def find():
        for file in portal.data.glob("demo/mail/*.eml"):
            message = message_from_bytes(file.read_bytes(), policy=policy.default)
            if link := re.search(rf"{path}\S+", message.get_body(["plain"]).get_content()):
                return link[0]
        return None

    return eventually(find)


def ask_for_a_password_reset(crawler, page):
    crawler.crawl(page, "/account/login/", "/account/inactive/", "/account/password/reset/key/done/")
    for dead_end in (
        "/nowhere/",
        "/invitations/expired/",
        "/invitations/expired/first/",
        "/account/password/reset/key/1-expired/",
    ):
        page.goto(dead_end)
        crawler.check(page)
    page.goto("/account/login/")
    press(crawler, page, "Sign in")
    assert page.title().startswith("Error:")
    page.goto("/account/password/reset/")
    page.fill("[name=email]", "trustee2@example.com")
    press(crawler, page, "Ask for a link")


def invite_and_save_a_scenario(crawler, page):
    page.goto(f"{SCHEME}people/")
    press(crawler, page, "Make invitation")
    page.fill("[name=email]", "newcomer@example.com")
    press(crawler, page, "Make invitation")
    page.goto(f"{COMPANY}what-if/")
    page.locator("input[name$=cash]:visible").first.fill("900000")
    page.fill("[name=name]", "As it stands")
    press(crawler, page, "Save")
    crawler.crawl(page, page.url, f"{SCHEME}scenarios/")


def turn_on_two_step(crawler, page, password):
    page.goto("/account/reauthenticate/?next=/account/two-step/totp/activate/")
    page.fill("[name=password]", password)
    press(crawler, page, "Confirm")
    secret = page.locator("code").inner_text()
    page.fill("[name=code]", totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30)))
    press(crawler, page, "Turn on")
    crawler.crawl(page, "/account/two-step/", "/account/two-step/reauthenticate/", "/account/reauthenticate/")
    page.context.clear_cookies()
    page.goto("/account/login/")
    page.fill("[name=login]", "employer@example.com")
    page.fill("[name=password]", password)
    press(crawler, page, "Sign in")


def upload(crawler, page, name):
    page.goto("/staff/upload/")
    content = f"reference,name\nDEMO-QT,{name}\n".encode()
    page.set_input_files("[type=file]", {"name": "names.csv", "mimeType": "text/csv", "buffer": content})
    press(crawler, page, "Upload")


def fill_the_tables_that_the_demo_leaves_empty(portal):
    portal.load(
        head_counts="reference,period_end,employees,basis\nDEMO-QT,2010-01-31,30,fte\n",
        standard_changes="reference,period_end,figure,as_first_stated,as_restated\n"
        "DEMO-QT,2010-01-31,turnover,1,2\n",
        member_counts="scheme,reference,levy_year,members\nDEMO-1,DEMO-QT,2019-20,30\n",
    )


def wait_for_an_upload(crawler, page, portal):
    upload(crawler, page, "Held up")
    # Workers leave alone a job that one of them seems to have begun.
    portal.python(
        "from django.utils.timezone import now; "
        "UploadJob.objects.create(upload=Upload.objects.latest('pk'), started_at=now())"
    )
    page.reload()
    page.get_by_role("link", name="Stop updating").click()
    page.wait_for_url("**?paused")
    crawler.check(page)


def read_pdfs(crawler, page):
    """One that is clean, one whose cash does not add up, and one that is refused."""
    contents = {
        "clean.pdf": builder.text_pdf(),
        "doubtful.pdf": builder.text_pdf(builder.pages_with(("2,940", "2,490"))),
        "locked.pdf": builder.text_pdf(encrypted=True),
    }
    page.goto("/staff/upload/")
    files = [{"name": name, "mimeType": "application/pdf", "buffer": each} for name, each in contents.items()]
    page.set_input_files("[type=file]", files)
    with page.expect_navigation():
        page.get_by_role("button", name="Upload").click()
    listed = f"{page.url}?paused"
    page.goto(listed)
    links = [page.get_by_role("link", name=name).get_attribute("href") for name in contents]
    crawler.crawl(page, listed, f"{links[-1]}?paused")
    eventually(lambda: page.goto(listed) and page.get_by_text("None is waiting").count())
    crawler.crawl(page, "/staff/accounts/", *links)
    page.goto(links[-1])
    page.fill("[name=reference]", "DEMO-QT")
    press(crawler, page, "Type them in")
    page.goto(links[0])
    press(crawler, page, "Confirm the accounts")
    page.get_by_role("link", name="31 Dec 2024", exact=True).click()
    page.wait_for_url("**/accounts/*/")
    crawler.check(page)


def set_up_a_scheme(crawler, page):
    page.goto("/staff/new-scheme/")
    press(crawler, page, "Continue")
    page.fill("[name=name]", "Harbour")
    page.fill("[name=numbers]", "DEMO-QC\n07654321 Harbour Holdings plc")
    content = builder.text_pdf(builder.pages_with((builder.NUMBER, "02345678")))
    page.set_input_files("[type=file]", {"name": "a.pdf", "mimeType": "application/pdf", "buffer": content})
    with page.expect_navigation():
        page.get_by_role("button", name="Continue").click()
    found = f"{page.url}?paused"
    page.goto(found)
    crawler.check(page)
    eventually(lambda: page.goto(found) and page.get_by_text("As printed").count())
    press(crawler, page, "Confirm and go on")
    page.get_by_role("region", name="Harbour Holdings").get_by_label("Neither").check()
    press(crawler, page, "Confirm and go on")


def tab_through_the_main_pages(crawler, page):
    for path in ("/", SCHEME, COMPANY, f"{COMPANY}what-if/", "/alerts/"):
        page.goto(path)
        crawler.tab_through(page)


def do_staff_work(crawler, page):
    page.goto("/impact/")
    page.select_option("[name=after_model]", "experian-2019")
    with page.expect_navigation():
        page.get_by_role("button", name="Run the analysis").click()
    analysis = page.url
    page.goto(f"{analysis}?paused")  # Or it could finish, and reload, in the middle of the check.
    crawler.check(page)
    upload(crawler, page, "Renamed")
    press(crawler, page, "Store")
    eventually(lambda: page.goto(f"{analysis}?paused") and page.locator("[href$='results.xlsx']").count())
    crawler.crawl(page, analysis)


def test_no_page_breaks_wcag_logs_an_error_or_overflows_a_phone(sqlite_portal, browser, visit):
    portal = sqlite_portal.start("--demo")
    password = re.search(r"Password: (\S+)", portal.output)[1]
    portal.environment["PORTAL_DATA_DIR"] = str(portal.data / "demo")
    fill_the_tables_that_the_demo_leaves_empty(portal)
    crawler = Crawler(NOT_PAGES)
    stranger = crawler.watch(browser.new_context(base_url=portal.url).new_page())
    trustee, employer, admin = (
        crawler.watch(visit(portal, f"{name}@example.com", password))
        for name in ("trustee", "employer", "admin")
    )
    try:
        ask_for_a_password_reset(crawler, stranger)
        crawler.crawl(employer, COMPANY)
        turn_on_two_step(crawler, employer, password)
        crawler.crawl(trustee, SCHEME, COMPANY, "/cases/", "/alerts/", "/account/logout/")
        crawler.crawl(trustee, f"{COMPANY}events/")  # The employer was offered no notes there.
        crawler.crawl(trustee, f"{SCHEME}levy/?year=2021-22", f"{SCHEME}levy/?year=now-2021-22")
        invite_and_save_a_scenario(crawler, trustee)
        tab_through_the_main_pages(crawler, trustee)
        # Staff have more controls on pages that the others have been to.
        crawler.crawl(admin, "/", SCHEME, COMPANY, f"{COMPANY}records/", f"{SCHEME}people/", "/cases/2/")
        crawler.crawl(admin, "/admin/schemes/", reverse("registry_search"))
        do_staff_work(crawler, admin)
        read_pdfs(crawler, admin)
        set_up_a_scheme(crawler, admin)
        wait_for_an_upload(crawler, admin, portal)
        for path in ("/invitations/", "/account/password/reset/key/", "/alerts/unsubscribe/"):
            crawler.crawl(stranger, emailed_link(portal, path))
    finally:
        print(*crawler.problems, sep="\n")  # noqa: T201 - shown even if a step fails

    assert not crawler.problems
    assert sorted(ROUTES - NOT_PAGES - crawler.reached) == [], "pages never reached"
