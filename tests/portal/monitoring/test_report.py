import pytest
from dateutil.relativedelta import relativedelta

from portal.monitoring.report import build_report
from schemes.models import Scheme
from schemes.month_ends import uk_today
from tests.portal.monitoring.steps import decide, file_accounts, watch
from tests.records import STRUGGLING, accounts, current, days_ago, load

REPORT = "/schemes/ALPHA/report/"


def report(start=90, end=0):
    return build_report(Scheme.objects.get(pk="ALPHA"), days_ago(start), days_ago(end))


def test_the_report_covers_three_months_and_says_what_moved_and_what_was_decided(as_):
    before = current("MILL")
    watch()
    file_accounts(50, **STRUGGLING)
    decide("We asked for security.")
    response = as_("trustee").get(REPORT)
    found = response.context["report"]

    assert (found.start, found.end) == (uk_today() - relativedelta(months=3), uk_today())
    [mill] = found.changed
    assert (mill.before, mill.after) == (before.result, current("MILL").result)
    assert "Millrace Paper weakened." in found.summary
    assert "A decision has been recorded on 1 breach." in found.summary
    for words in ("from £2,000,000 to £50,000", "We asked for security.", "Added the cash", "not official"):
        assert words in response.text
    assert "Yardarm" not in response.text


def test_accounts_filed_on_the_first_day_belong_to_the_period(people):
    file_accounts(110, **STRUGGLING)

    assert "Millrace Paper weakened." in report(90).summary
    assert report(89).changed == []


def test_revised_accounts_are_reported_though_they_restate_the_starting_score(people):
    as_last_reported = current("MILL")
    load(accounts=[accounts("MILL", STRUGGLING, filed=10)])
    [mill] = report().changed

    assert (mill.at_start.probability, mill.band_before) == (
        as_last_reported.probability,
        as_last_reported.band,
    )
    assert "Millrace Paper weakened." in report().summary
    assert mill.changes[0].startswith("Revised accounts to")
    assert "past scores were restated" in mill.warnings[-1]


def test_an_earlier_period_leaves_out_what_came_later(people):
    watch()
    file_accounts(50, **STRUGGLING)
    found = report(200, 100)

    assert (found.changed, found.breaches, found.plan_changes) == ([], [], [])
    assert [cells[0].value for _, cells in found.grid.rows] == ["£2,000,000", ""]


def test_an_open_breach_is_carried_forward_and_a_decided_one_is_not(people, time_machine):
    watch(amber=3_000_000)
    decide()
    watch("profit", 3_000_000, 2_000_000)
    time_machine.move_to(days_ago(-120))
    found = report()

    assert [each.indicator for each in found.breaches] == ["profit"]
    assert "1 breach still needs a decision (1 red)." in found.summary


def test_doubtful_data_is_warned_of(people):
    watch()
    load(
        employers=[{"scheme": "ALPHA", "reference": each} for each in ("OLD", "BARE")],
        accounts=[accounts("OLD", ended=900, filed=800, cash=None)],
    )
    found = report()
    warnings = {str(each): " ".join(each.warnings) for each in found.warned}

    assert "Its accounts are old" in warnings["OLD"]
    assert "cannot be checked: cash" in warnings["OLD"]
    assert "It has no score" in warnings["BARE"]
    assert "BARE could not be scored." in found.summary


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("start=2020-05-01&end=2020-04-01", "cannot start after it ends"),
        ("end=2199-01-01", "not in the future"),
        ("end=0001-01-01", "2000 or later"),
        ("start=soon", "valid date"),
    ],
)
def test_a_bad_period_is_explained(as_, query, message):
    response = as_("trustee").get(f"{REPORT}?{query}")

    assert message in response.text
    assert "report" not in response.context


def test_a_scheme_with_no_companies_has_a_report(as_):
    load(schemes=[{"scheme": "EMPTY"}])

    assert "no employers or guarantors" in as_("admin").get("/schemes/EMPTY/report/").text
