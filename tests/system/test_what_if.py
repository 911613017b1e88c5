"""The what-if page, in a real browser."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.system


def test_typing_updates_the_result_and_never_leaves_an_old_one(sqlite_portal, visit):
    sqlite_portal.load(
        accounts="reference,period_end,turnover,pre_tax_profit,cash\nMILL,2020-12-31,9000000,900000,500000\n"
    )
    sqlite_portal.add_person("admin@example.com", is_staff=True)
    sqlite_portal.start()
    page = visit(sqlite_portal, "admin@example.com")
    page.goto("/entities/MILL/what-if/")
    result, turnover = page.get_by_role("region", name="Result"), page.get_by_label("Turnover", exact=True)

    turnover.fill("90m")
    expect(result).to_contain_text("It would move to another scorecard")
    expect(turnover).to_be_focused()

    turnover.fill("lots")
    expect(turnover).to_have_attribute("aria-invalid", "true")
    expect(result).not_to_contain_text("Band")

    turnover.fill("9m")
    expect(result).to_contain_text("Nothing is changed yet")

    page.context.set_offline(True)
    turnover.fill("1m")
    expect(result.get_by_role("alert")).to_be_visible()
    expect(result).not_to_contain_text("Band")
