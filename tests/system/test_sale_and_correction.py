"""A real filing is scored, sold, corrected and reverted, and the trustee is told one story throughout."""

from datetime import timedelta
from email import message_from_bytes, policy

import pytest

from schemes.month_ends import uk_today
from scoring.wording import day
from tests.shared_cases import CASES, needs_shared_cases
from tests.system.portal_process import eventually

pytestmark = [pytest.mark.system, needs_shared_cases]
FILING, COMPANY = CASES / "filings" / "Prod223_2911_08119445_20201231.html", "08119445"
OWNERS = (
    "reference,name,period_end,consolidated,turnover,pre_tax_profit,cash,total_assets,trade_creditors,"
    "current_liabilities,shareholders_funds\n"
    "STRONG,Oakhollow plc,2020-12-31,yes,4e9,4e8,9e8,4e9,2e8,7e8,2.5e9\n"
    "WEAK,Threadbare Buyouts Ltd,2020-12-31,yes,4e8,-4e7,5e6,3e8,7e7,1.5e8,-2e7\n"
)


def test_each_page_and_email_and_the_report_tell_the_same_story(sqlite_portal, visit):
    portal, sold_on = sqlite_portal, uk_today() - timedelta(days=1)
    portal.run("load", FILING)
    portal.load(
        accounts=OWNERS,
        entities=f"reference,parent\n{COMPANY},STRONG\n",
        employers=f"scheme,reference\nALPHA,{COMPANY}\n",
    )
    portal.python("Trigger.objects.all().delete()")  # The trustee's own trigger is to be the only one.
    portal.run("rescore")
    portal.add_person("admin@example.com", is_staff=True)
    portal.add_person("alpha@example.com", "trustee", scheme="ALPHA")
    portal.start()
    staff, trustee = visit(portal, "admin@example.com"), visit(portal, "alpha@example.com")
    mailbox, read = portal.data / "mail", set()

    def next_email():
        [path] = eventually(lambda: set(mailbox.glob("*.eml")) - read)
        read.add(path)
        message = message_from_bytes(path.read_bytes(), policy=policy.default)
        return " ".join(f"{message['Subject']} {message.get_body(['plain']).get_content()}".split())

    def page(path):
        trustee.goto(path)
        return " ".join(trustee.inner_text("main").split())

    trustee.goto("/schemes/ALPHA/monitoring/triggers/add/?indicator=cash")
    trustee.get_by_label("An amount, in pounds").check()
    for level, amount in (("amber", "500,000"), ("red", "100,000")):
        trustee.locator(f"[name={level}]").fill(amount)
        trustee.locator(f"[name={level}_action]").fill("Ask for a forecast.")
    trustee.get_by_role("button", name="Save").click()
    home, why, timeline = (f"/entities/{COMPANY}/{each}" for each in ("", "why/", "timeline/"))
    report = "/schemes/ALPHA/report/"

    def band():
        return int(portal.python(f"print(Score.objects.current().get(entity='{COMPANY}').band)"))

    at_first = band()

    staff.goto(home)
    staff.get_by_role("link", name="Change details").click()
    staff.get_by_label("Parent", exact=True).fill("threadbare buyouts ltd")
    staff.get_by_label("It was sold, on this date").check()
    staff.get_by_label("Date of the sale").fill(sold_on.isoformat())
    staff.get_by_label("Reason for the change").fill("Announced by the company")
    staff.get_by_role("button", name="Save", exact=True).click()
    staff.get_by_role("button", name="Confirm and save").click()

    email, sold = next_email(), band()
    sale = f"old to Threadbare Buyouts Ltd on {day(sold_on)}."
    assert sold > at_first
    assert f"a change of owner, weakened from band {at_first} to band {sold}" in email
    for text in (email, page(why), page(timeline), page(report)):
        assert sale in text
        assert "We corrected" not in text
    assert "Threadbare Buyouts Ltd" in page(home)
    assert "Weaker" in page("/schemes/ALPHA/")

    latest = portal.python(f"print(Accounts.objects.filter(entity='{COMPANY}').latest('period_end').pk)")
    staff.goto(f"{home}accounts/{latest}/")
    staff.get_by_role("link", name="Correct them").click()
    staff.get_by_label("of which cash").fill("50,000")
    staff.get_by_label("Reason for the change").fill("Misread")
    staff.get_by_role("button", name="Check and preview").click()
    staff.get_by_label("I have checked").check()  # Its provisions are no line of ours.
    staff.get_by_role("button", name="Save the accounts").click()

    email = next_email()
    assert "red trigger breached for cash" in email
    assert "is not news from the company" in email
    for text in (email, page(why), page(timeline), page(report)):
        assert "We corrected our record" in text
        assert "revised its accounts" not in text
    assert "Corrected" in page(f"{home}records/")

    staff.goto("/staff/audit/" + portal.python("print(ChangeSet.objects.latest('pk').pk)") + "/")
    staff.get_by_label("Reason for reverting").fill("The filing was right")
    staff.get_by_role("button", name="Preview the revert").click()
    staff.get_by_role("button", name="Confirm and revert").click()

    assert "breach withdrawn for cash" in next_email()
    assert band() == sold
    text = page(report)
    assert "1 breach was withdrawn as our own error." in text
    assert sale in text
    assert "We corrected" not in text + page(why)
    assert "needs a decision" not in (text + page("/schemes/ALPHA/")).lower()
    assert "Traceback" not in portal.output
