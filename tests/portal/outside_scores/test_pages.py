from html import unescape

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo.outside_scores import fictional_scores
from portal.outside_scores.gaps import gaps_from, official_scores
from schemes.intake.files import read_files
from schemes.models import OutsideScore, Score
from schemes.month_ends import uk_today
from schemes.store.export import export_workbook
from tests.portal.outside_scores.steps import record, row
from tests.records import STRUGGLING, accounts, current, days_ago, load, workers

TAB, SUMMARY = "/entities/MILL/outside/", "/staff/official-scores/"


def text(response):
    return " ".join(unescape(response.text).split())


def test_everyone_who_may_see_the_company_sees_its_outside_scores_beside_ours(as_):
    ours = current("MILL")
    record(
        row("ppf", "0.25%"), row("dnb_failure", 1432, 400), row("dnb_failure", 1392), row("creditsafe", 66)
    )

    for role in ("admin", "trustee", "delegate", "employer"):
        page = text(as_(role).get(TAB))
        assert ("Record a score" in page) == (role == "admin")
    for words in (
        "0.250%",
        "about 34 out of 100 (risk indicator 3)",
        "0.93% (about 1 in 110) failed",
        "is approximate",
        "2.00 times what they were",
        "0.238% to 0.255%",
        "We do not calculate D&B's or Creditsafe's scores",
    ):
        assert words in page
    assert current("MILL") == ours
    assert as_("outsider").get(TAB).status_code == as_("trustee").get(SUMMARY).status_code == 404


def test_special_old_and_future_scores_are_explained(as_):
    record(row("dnb_failure", 1000), row("creditsafe", 50, 400), row("ppf", 0.01, -5))
    page = text(as_("trustee").get(TAB))
    for words in ("is not a low score", "Over a year old", "Does not count yet"):
        assert words in page


def test_ours_is_the_score_on_the_date_of_the_official_one(book):
    healthy = current("MILL").probability
    load(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=50)])
    weak = current("MILL").probability
    record(row("ppf", healthy / 2, 51), row("ppf", weak, 50), row("ppf", 0.01, 900), row("ppf", 0, 1))

    early, before, after, nil = sorted(gaps_from(official_scores()), key=lambda gap: gap.on)

    assert (early.ours, early.ratio, early.bands) == (None, None, None)
    assert before.ratio == pytest.approx(2)
    assert before.bands > 0
    assert (after.ratio, after.bands) == (1, 0)
    assert (nil.ratio, nil.official_band) == (None, 1)


def test_a_stored_month_end_is_not_worked_out_again(book, django_assert_num_queries):
    stored = Score.objects.month_ends().filter(entity="MILL").latest("on")
    record(row("ppf", 0.01) | {"scored_on": stored.on})
    with django_assert_num_queries(1):
        [gap] = gaps_from(official_scores())
    assert (gap.ours, gap.scorecard) == (stored.probability, stored.scorecard)


def test_the_summary_counts_each_companys_latest_score_and_lists_the_furthest_first(as_):
    staff = as_("admin")
    assert "No official PPF score" in text(staff.get(SUMMARY))
    record(row("ppf", 0.5, 20), row("ppf", current("MILL").probability, 0))
    with CaptureQueriesContext(connection) as few:
        staff.get(SUMMARY)
    count = len(few)
    record(row("ppf", 0.5, 0, "YARD"), row("ppf", 0.01, 900, "TOP"), row("creditsafe", 9, 0, "BANK"))

    with CaptureQueriesContext(connection) as more:
        response = staff.get(SUMMARY)

    assert len(more) <= count
    assert "same band for 1 of 2 companies" in text(response)
    assert "1 company cannot be compared" in text(response)
    assert (response.context["overall"].stronger, response.context["overall"].weaker) == (1, 0)
    assert [entity.pk for entity, _ in response.context["rows"]] == ["YARD", "MILL", "TOP"]


def test_a_typed_score_must_leave_no_doubt(as_):
    staff, typed = as_("admin"), {"reference": "MILL", "provider": "ppf", "scored_on": days_ago(1)}
    address = next(each for each in staff.get(TAB).text.split('"') if "/add/outside_scores/" in each)
    assert "0.25 is 25%" in text(staff.post(address, typed | {"value": "0.25"}))
    with workers():
        staff.post(address, typed | {"value": "0.25%"})
    assert OutsideScore.objects.get().value == 0.0025


def test_scores_survive_an_export(book):
    rows = [*fictional_scores(["MILL", "BANK"], uk_today()), row("ppf", 1, 0), row("dnb_failure", 2, 0)]
    record(*rows)
    read = read_files([("export.xlsx", export_workbook())], uk_today()).rows["outside_scores"]
    assert len(rows) == 26
    assert [each.values for each in read] == rows


@pytest.mark.parametrize("on_a_month_end", [True, False])
def test_our_score_beside_an_official_one_keeps_its_cautions(as_, on_a_month_end):
    load(entities=[{"reference": "TOP", "insolvent_on": days_ago(200)}])
    month_end = Score.objects.month_ends().filter(entity="MILL").latest("on").on
    record(row("ppf", "0.25%", (uk_today() - month_end).days + (0 if on_a_month_end else 1)))

    [gap] = gaps_from(official_scores())

    assert gap.cautions == current("MILL").cautions.splitlines() != []
    assert "In doubt" in as_("admin").get(SUMMARY).text
