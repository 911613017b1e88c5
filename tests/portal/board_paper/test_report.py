import html

import pytest
from dateutil.relativedelta import relativedelta
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.board_paper.conclusion import decisions_needed, summary
from portal.ui.standings import standings
from schemes.models import Entity
from schemes.month_ends import uk_today
from scoring.wording import LIMIT, day
from tests.portal.board_paper.steps import REPORT, pages, report
from tests.portal.monitoring.steps import decide, file_accounts, watch
from tests.records import STRUGGLING, accounts, current, days_ago, load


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
    assert "Millrace Paper weakened." in summary(found)
    assert "A decision has been recorded on 1 breach." in summary(found)
    for words in ("from £2m to £50,000", "We asked for security.", "Added the cash", "not official"):
        assert words in response.text
    assert "Yardarm" not in response.text


def test_accounts_filed_on_the_first_day_belong_to_the_period(people):
    file_accounts(110, **STRUGGLING)

    assert "Millrace Paper weakened." in summary(report(90))
    [mill] = report(89).changed
    assert mill.before == mill.after
    assert "Millrace Paper weakened." not in summary(report(89))


def test_revised_accounts_are_reported_though_they_restate_the_starting_score(people):
    as_last_reported = current("MILL")
    load(accounts=[accounts("MILL", STRUGGLING, filed=10)])
    [mill] = report().changed

    assert (mill.first_shown, mill.band_first_shown) == (as_last_reported.result, as_last_reported.band)
    assert "Millrace Paper had past scores restated, to weaker ones." in summary(report())
    assert mill.changes[0].startswith("Its past scores were restated")
    assert mill.changes[1].startswith("The company revised its accounts to")


def test_a_revision_that_was_loaded_with_its_original_is_a_restatement_on_every_page(as_):
    sets = [accounts("NEW"), accounts("NEW", STRUGGLING, filed=10)]
    load(accounts=sets, employers=[{"scheme": "ALPHA", "reference": "NEW"}])
    [new] = report().changed
    [standing] = standings(Entity.objects.filter(pk="NEW"))
    why = as_("trustee").get("/entities/NEW/why/", {"start": days_ago(90)}).context["period"]

    assert new.direction == why.direction == standing.direction == "restated"
    assert new.band_first_shown == standing.baseline.first_band < standing.current.band
    assert new.changes == why.changes


def test_a_sale_is_named_and_a_corrected_parent_is_a_restatement(people):
    weak = accounts("WEAK", STRUGGLING, consolidated=True)
    load(entities=[{"reference": "WEAK", "name": "Weakling"}], accounts=[weak])
    load(entities=[{"reference": "MILL", "parent": "WEAK"}])
    [mill] = report().changed
    assert mill.direction == "restated"
    assert "its ultimate parent is Weakling" in mill.changes[1]

    load(entities=[{"reference": "MILL", "parent": "TOP"}])
    assert report().changed == []

    load(ownership=[{"reference": "MILL", "owner": "WEAK", "owned_from": days_ago(0)}])
    assert {"Millrace Paper changed hands.", "Millrace Paper weakened."} <= set(summary(report()))
    assert f"It was sold to Weakling on {day(days_ago(0))}." in report().changed[0].changes


def test_a_cautioned_score_is_not_called_steady_or_within_its_trigger(as_):
    watch("band", 9, 10)
    load(
        entities=[{"reference": "TOP", "insolvent_on": days_ago(500)}],
        ratings=[{"reference": "MILL", "agency": "sp", "rating": "AA"}],
    )
    found = report()

    assert "Millrace Paper had an insolvent owner." in summary(found)
    assert "The score held steady for 1 company." in summary(found)
    assert [cells[0].level for _, cells in found.grid.rows] == [0, None]
    assert LIMIT in html.unescape(as_("trustee").get(REPORT).text)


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
    assert "1 breach still needs a decision (1 red)." in decisions_needed(found)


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
    assert "BARE could not be scored." in summary(found)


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


def test_a_long_page_keeps_the_worst_and_says_that_the_paper_has_the_rest(as_, monkeypatch):
    monkeypatch.setattr("portal.board_paper.views.MOST_ON_SCREEN", 2)
    watch("cash", 3_000_000, 100_000)
    sizes = {"BIG": 9000, "LARGE": 8000, "TINY": 1}
    load(
        employers=[{"scheme": "ALPHA", "reference": key, "members": each} for key, each in sizes.items()],
        accounts=[accounts("BIG"), accounts("LARGE"), accounts("TINY", cash=50_000)],
    )
    response = as_("trustee").get(REPORT)

    assert [str(each) for each in response.context["scored"]] == ["BIG", "TINY"]
    assert response.context["grid"].rows[0][0].entity.pk == "TINY"
    assert response.text.count("Only 2 of 5 are shown here") >= 2
    assert response.text.count("Record the decision") == 2
    assert "LARGE: cash" not in response.text
    assert all(each in " ".join(pages()[1:]) for each in sizes)


def test_queries_do_not_grow_with_the_companies(as_):
    def count(references):
        load(
            employers=[{"scheme": "ALPHA", "reference": each} for each in references],
            accounts=[accounts(each, STRUGGLING) for each in references],
        )
        trustee = as_("trustee")
        with CaptureQueriesContext(connection) as queries:
            assert trustee.get(REPORT).status_code == 200
        return len(queries)

    watch(amber=3_000_000)
    assert count(["ONE"]) == count(["TWO", "THREE", "FOUR"])


def test_a_scheme_with_no_companies_has_a_report(as_):
    load(schemes=[{"scheme": "EMPTY"}])

    assert "no employers or guarantors" in as_("admin").get("/schemes/EMPTY/report/").text
