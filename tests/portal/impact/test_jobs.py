from datetime import date

import pytest
from django.utils import timezone

from portal.impact import jobs, slices, wording
from portal.impact.models import Analysis, CompanyResult, Stage
from portal.impact.tasks import resume_analyses, work_on_analyses
from portal.levy_estimates.estimates import assess
from schemes.models import Scheme
from scoring.errors import RulesError
from tests.portal.impact.analyses import finish, finished, fund_alpha, side, started
from tests.records import STRUGGLING, accounts, load, workers

pytestmark = pytest.mark.usefixtures("book")


def fall_silent():
    Analysis.objects.update(worked_at=timezone.now() - jobs.SILENCE)


def levy_of(scheme, chosen):
    return assess(Scheme.objects.get(pk=scheme), chosen.year, chosen.options).levy


def test_levies_are_those_of_the_levy_page_and_an_unknown_one_is_listed():
    fund_alpha()
    before, after = side(), side(year="2021-22")
    analysis = finished(before, after)
    bills = analysis.summary.whole.bills
    assert (bills.before / 100, bills.after / 100) == tuple(
        levy_of("ALPHA", x).total for x in (before, after)
    )
    beta = analysis.schemes.get(scheme="BETA")
    assert (bills.left_out, beta.before, beta.after) == (1, None, None)
    assert "liabilities figure is unknown" in beta.needs
    assert analysis.done == analysis.total == 6


def test_transitional_protection_is_carried_through():
    load(
        entities=[{"reference": "OLD"}],
        accounts=[{"reference": "OLD", "period_end": date(2011, 12, 31), **STRUGGLING}],
        outside_scores=[
            {"reference": "OLD", "provider": "dnb_failure", "scored_on": date(2013, 1, 1), "value": 100}
        ],
        schemes=[{"scheme": "GAMMA", "liabilities": 90_000_000, "underfunding": 9_000_000}],
        employers=[{"scheme": "GAMMA", "reference": "OLD"}],
    )
    plain = side(year="2015-16-proposed", own_months=True)
    protected = side(year="2015-16-proposed", own_months=True, transitional_protection=True)
    gamma, expected = finished(plain, protected).schemes.get(scheme="GAMMA"), levy_of("GAMMA", protected)
    assert expected.insolvency_risk < levy_of("GAMMA", plain).insolvency_risk
    assert gamma.after / 100 == expected.total


def test_the_size_of_a_slice_does_not_change_the_results(monkeypatch):
    fund_alpha()
    whole = finished()
    monkeypatch.setattr(slices, "COMPANIES_AT_ONCE", 1)
    monkeypatch.setattr(slices, "SCHEMES_AT_ONCE", 1)
    sliced = finished()
    assert (sliced.summary, sliced.slices) == (whole.summary, whole.slices + 2)


def test_queries_do_not_grow_with_the_companies_or_schemes_in_a_slice(django_assert_max_num_queries):
    names = [f"C{n}" for n in range(30)]
    load(
        accounts=[accounts(each) for each in names],
        employers=[{"scheme": f"S{each}", "reference": each} for each in names],
    )
    with django_assert_max_num_queries(75):
        assert finished().schemes.count() == 32


def test_a_task_does_one_slice_and_then_goes_to_the_back_of_the_queue(django_capture_on_commit_callbacks):
    started()
    with django_capture_on_commit_callbacks() as queued:
        work_on_analyses()
    assert (Analysis.objects.get().slices, len(queued)) == (1, 1)


def test_it_resumes_after_a_crash(monkeypatch):
    fund_alpha()
    expected, analysis = finished().summary, started()
    jobs.run_next_slice()
    with monkeypatch.context() as patch:
        patch.setattr(CompanyResult.objects, "bulk_create", lambda *_, **__: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            jobs.run_next_slice()
    assert not jobs.is_stalled()
    assert not jobs.run_next_slice()
    fall_silent()
    with workers():
        resume_analyses()
    assert Analysis.objects.get(pk=analysis.pk).summary == expected


def test_a_slice_that_two_workers_do_is_stored_once(monkeypatch):
    analysis = started()
    jobs.run_next_slice()

    def overtaken(each):
        found = slices.next_slice(each)
        monkeypatch.undo()
        fall_silent()
        finish(each)
        return found

    monkeypatch.setattr(jobs, "next_slice", overtaken)
    jobs.run_next_slice()
    analysis.refresh_from_db()
    assert (analysis.stage, analysis.done, analysis.companies.count()) == (Stage.FINISHED, 6, 4)


def test_deleting_it_during_a_slice_leaves_nothing(monkeypatch):
    started()
    jobs.run_next_slice()

    def deleted_meanwhile(each):
        jobs.discard(each)
        return slices.next_slice(each)

    monkeypatch.setattr(jobs, "next_slice", deleted_meanwhile)
    jobs.run_next_slice()
    assert Analysis.objects.count() == CompanyResult.objects.count() == 0


def test_it_gives_up_on_a_slice_that_always_fails(monkeypatch):
    analysis = started()
    monkeypatch.setattr(jobs, "next_slice", lambda _: 1 / 0)
    for _ in range(jobs.MOST_ATTEMPTS + 1):
        assert jobs.run_next_slice()
        fall_silent()
    analysis.refresh_from_db()
    assert (analysis.stage, analysis.error) == (Stage.FAILED, jobs.GAVE_UP)


def test_a_rule_file_that_fails_in_the_worker_is_named(monkeypatch, as_):
    def refuse(_):
        raise RulesError("2014-15.toml: bands: Field required")

    monkeypatch.setattr(jobs, "next_slice", refuse)
    assert "2014-15.toml: bands" in as_("admin").get(f"/impact/{finished().pk}/").text


def test_it_says_if_the_records_changed_while_it_ran_or_since():
    earlier, analysis = finished(), started()
    assert not any("changed" in each for each in wording.cautions(earlier))
    while Analysis.objects.get(pk=analysis.pk).stage != Stage.SCHEMES:
        jobs.run_next_slice()
    load(accounts=[accounts("LATE")], employers=[{"scheme": "ALPHA", "reference": "LATE", "members": 5}])
    analysis = finish(analysis)
    assert "changed while this ran" in next(wording.cautions(analysis))
    assert analysis.schemes.get(scheme="ALPHA").needs == slices.NOT_SCORED
    assert "changed since this ran" in next(wording.cautions(earlier))
