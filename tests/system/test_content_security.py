"""The pages that use scripts, styles or images, in a browser that enforces the policy."""

import pytest
from playwright.sync_api import expect

from schemes.intake.limits import LARGE_UPLOAD
from tests.records import PASSWORD
from tests.system.portal_process import PATIENCE_SECONDS, eventually

pytestmark = pytest.mark.system

ACCOUNTS = "reference,period_end,turnover,pre_tax_profit,cash\nMILL,2023-12-31,9000000,400000,700000\n"


def test_the_policy_blocks_inline_code_and_nothing_that_the_pages_need(sqlite_portal, visit):
    portal, blocked = sqlite_portal, []
    portal.load(accounts=ACCOUNTS)
    portal.add_person("admin@example.com", is_staff=True)
    token = portal.run("issue_token", "admin@example.com").stdout.strip()
    page = visit(portal.start(), "admin@example.com")
    page.on("console", lambda said: "Content Security Policy" in said.text and blocked.append(said.text))
    page.on("pageerror", lambda error: blocked.append(f"{page.url}: {error.stack}"))

    page.goto("/account/reauthenticate/?next=/account/two-step/totp/activate/")
    page.locator("[name=password]").fill(PASSWORD)
    page.locator("[name=password]").press("Enter")
    page.wait_for_url(lambda url: "/reauthenticate/" not in url)
    assert page.locator("main img").evaluate("image => image.naturalWidth") > 0

    eventually(lambda: page.goto("/entities/MILL/") and page.locator("main svg").count())
    page.goto("/entities/MILL/what-if/")
    page.get_by_label("Turnover", exact=True).fill("90m")
    expect(page.get_by_role("region", name="Result")).to_contain_text("another scorecard", timeout=30_000)

    page.goto("/admin/schemes/entity/")
    page.goto("/admin/schemes/charge/add/")
    page.locator(".select2-selection").first.click()
    page.locator(".select2-search__field").fill("mil")
    page.locator(".select2-results__option", has_text="MILL").click()
    expect(page.locator("[name=reference]")).to_have_value("MILL")

    page.goto("/api/")
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").first.fill(token)
    page.get_by_role("button", name="Apply credentials").first.click()
    page.locator(".close-modal").click()
    page.locator("[data-path='/api/v1/entities/']").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("MILL", timeout=30_000)

    large = portal.folder / "names.csv"
    large.write_text("reference,name\n" + "".join(f"C{n},{'x' * 150}\n" for n in range(LARGE_UPLOAD // 150)))
    page.goto("/staff/upload/")
    page.get_by_label("Files").set_input_files(large)
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("button", name="Store")).to_be_visible(timeout=PATIENCE_SECONDS * 1000)
    assert blocked == []

    page.evaluate("document.body.setAttribute('onclick', 'document.title = `ran`'); document.body.click()")
    assert page.title() != "ran"
    eventually(lambda: page.title() and blocked)
