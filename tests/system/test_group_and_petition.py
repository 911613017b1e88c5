"""One company number gives a subsidiary under its parent, and a petition against that parent is heard of."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from tests.companies_house_server import IXBRL, KEY, StandIn
from tests.gazette_server import GazetteStandIn
from tests.records import days_ago
from tests.schemes.companies_house.owning import NAMES, NUMBER, PARENT, body
from tests.schemes.intake.filings.builder import filing
from tests.system.portal_process import eventually
from tests.system.test_from_nothing import link_in, mail_to, save

pytestmark = pytest.mark.system
NEXT_ROUND = (
    "from django.utils import timezone; from schemes.gazette.tasks import search_gazette; "
    "GazetteSearch.objects.update(due_at=timezone.now()); GazettePause.objects.update(until=timezone.now()); "
    "search_gazette.delay()"
)


@pytest.fixture
def services(sqlite_portal, mail_server):
    with closing(StandIn()) as house, closing(GazetteStandIn()) as gazette:
        sqlite_portal.environment |= {
            "COMPANIES_HOUSE_API_KEY": KEY,
            "COMPANIES_HOUSE_API_URL": house.url("api"),
            "COMPANIES_HOUSE_DOCUMENT_URL": house.url("documents"),
            "PORTAL_GAZETTE": "true",
            "PORTAL_GAZETTE_URL": gazette.url,
            "EMAIL_URL": mail_server.url,
        }
        yield house, gazette


def test_a_number_finds_the_parent_whose_petition_reaches_the_trustee(
    sqlite_portal, services, mail_server, visit
):
    portal, (house, gazette) = sqlite_portal, services
    for number in (NUMBER, PARENT):
        house.company(number, NAMES[number])
        content = filing(number=number, name=NAMES[number], start=days_ago(564), end=days_ago(200))
        house.file(number, days_ago(200), days_ago(100), {IXBRL: content})
    house.companies[NUMBER].controllers.append(body(PARENT))
    portal.load(schemes="scheme,name\nALPHA,Alpha Scheme\n")
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("trustee@example.com", "trustee", scheme="ALPHA")
    portal.start()

    staff = visit(portal, "admin@example.com")
    staff.goto("/schemes/ALPHA/")
    staff.get_by_role("link", name="Add companies").click()
    save(staff, "Continue", numbers=NUMBER)
    expect(staff.locator("main")).to_contain_text(f"Its parent company is {NAMES[PARENT]}", timeout=60_000)
    save(staff, "Confirm and go on")
    trustee, page = visit(portal, "trustee@example.com"), f"/entities/{NUMBER}/"
    eventually(lambda: trustee.goto(page) and "scorecard 4" in trustee.locator("main").text_content())
    expect(trustee.locator("main")).to_contain_text(NAMES[PARENT])

    gazette.publish(PARENT, "2450", days_ago(1), name=NAMES[PARENT])
    portal.python(NEXT_ROUND)
    alert = mail_to(mail_server, "trustee@example.com", "winding-up petition at its owner")
    assert NAMES[PARENT] in alert.get_body(["plain"]).get_content()
    trustee.goto(link_in(alert))
    expect(trustee.locator("main")).to_contain_text("Winding-up petition")
    assert not any("corrected" in each["Subject"] for each in mail_server.received)
    assert "Traceback" not in portal.output
