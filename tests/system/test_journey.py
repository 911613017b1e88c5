"""From a filing in an administrator's hands to a score in front of a trustee, in a real browser."""

import json

import pytest
from playwright.sync_api import expect

from scoring.explanation.plain_words import odds
from tests.schemes.intake.filings.builder import filing
from tests.shared_cases import CASES, needs_shared_cases
from tests.system.portal_process import eventually

pytestmark = pytest.mark.system


def test_a_made_up_filing_is_scored_for_its_own_trustee_alone(postgres_portal, visit):
    portal = postgres_portal
    path = portal.folder / "accounts.html"
    path.write_bytes(filing())
    follow(portal, visit, path, reference="01234567", turnover="12,000,000")


@needs_shared_cases
def test_a_real_filing_is_scored_for_its_own_trustee_alone(sqlite_portal, visit):
    path = CASES / "filings" / "Prod223_2911_00541560_20201130.html"
    follow(sqlite_portal, visit, path, reference="00541560", turnover="5,936,600")


def follow(portal, visit, path, reference, turnover):
    [expected] = json.loads(portal.run("score", path, "--format", "json").stdout)
    portal.load(schemes="scheme,name,structure\nALPHA,Alpha Scheme,single\nBETA,Beta Scheme,single\n")
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("alpha@example.com", "trustee", scheme="ALPHA")
    portal.add_person("beta@example.com", "trustee", scheme="BETA")
    portal.start()

    staff = visit(portal, "admin@example.com")
    staff.goto("/staff/upload/")
    staff.get_by_label("Files").set_input_files(path)
    staff.get_by_role("button", name="Upload").click()
    expect(staff.get_by_role("heading", name="The effect on today's scores")).to_be_visible()
    staff.get_by_role("button", name="Store").click()
    staff.wait_for_url("**/staff/changes/*/")
    came_from = staff.url
    staff.get_by_role("link", name="As an employer").click()
    staff.locator("[name=scheme]").select_option("ALPHA")
    staff.locator("[name=members]").fill("240")
    staff.get_by_role("button", name="Save").click()
    staff.wait_for_url(came_from)

    trustee = visit(portal, "alpha@example.com")
    in_words = odds(expected["probability"]).removeprefix("about ")
    eventually(lambda: trustee.goto("/schemes/ALPHA/") and in_words in trustee.inner_text("main"))
    trustee.get_by_role("link", name=expected["name"]).first.click()
    expect(trustee.get_by_label("Current score")).to_contain_text(in_words)
    trustee.get_by_text("The working behind the score").click()
    expect(trustee.get_by_role("heading", name="How the score was worked out")).to_be_visible()
    expect(trustee.locator("main")).to_contain_text(f"scorecard {expected['scorecard']}")
    expect(trustee.locator("main")).to_contain_text(turnover)

    outsider = visit(portal, "beta@example.com")
    assert outsider.goto("/schemes/BETA/").status == 200
    assert outsider.goto("/schemes/ALPHA/").status == 404
    assert outsider.goto(f"/entities/{reference}/").status == 404
    assert "Traceback" not in portal.output
