import pytest

from portal.alerts.models import Alert
from portal.board_paper.report import build_report
from portal.monitoring.models import Breach, Level
from schemes.models import Scheme
from scoring.wording import day
from tests.portal.monitoring.steps import decide, file_accounts, watch
from tests.portal.outside_scores.steps import record, row
from tests.records import days_ago


@pytest.mark.parametrize(
    ("indicator", "levels", "provider", "value", "finding"),
    [
        ("ppf_score", (0.5, 0.7), "ppf", 0.007, "Official PPF score: 0.700%"),
        ("dnb_score", (50, 10), "dnb_failure", 1200, "D&B Failure Score: about 6 out of 100"),
        ("creditsafe_score", (50, 29), "creditsafe", 29, "Creditsafe score: 29 out of 100"),
    ],
)
def test_an_outside_score_breaches_a_trigger_with_no_accounts(
    people, indicator, levels, provider, value, finding
):
    watch(indicator, *levels)
    record(row(provider, value, reference="BANK"))
    breach = Breach.objects.get()
    assert breach.level == Level.RED
    assert breach.finding.startswith(f"{finding}, scored on {day(days_ago(10))}. The red trigger")
    assert finding.partition(":")[0][1:] in Alert.objects.get().headline


def test_new_accounts_do_not_reopen_a_breach_of_an_outside_score(people):
    watch("dnb_score", 50, 10)
    record(row("dnb_failure", 40))
    decide()
    file_accounts()
    assert not Breach.objects.open().exists()


def test_a_refusal_to_score_is_not_a_recovery(people):
    watch("dnb_score", 50, 10)
    record(row("dnb_failure", 40))
    record(row("dnb_failure", 1000, 5))
    assert "cannot be checked. Its provider gave it no score" in Breach.objects.get().update


def test_the_report_reads_the_score_that_stood_at_the_end_of_its_period(people):
    watch("creditsafe_score", 50, 29)
    record(row("creditsafe", 40, 60), row("creditsafe", 90))
    report = build_report(Scheme.objects.get(pk="ALPHA"), days_ago(90), days_ago(30))
    levels = {position.entity.pk: cells[0].level for position, cells in report.grid.rows}
    assert levels == {"MILL": Level.AMBER, "BANK": None}
