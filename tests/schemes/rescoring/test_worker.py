from datetime import UTC, date, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import scoring
from schemes import tasks
from schemes.intake.facts import entities_from
from schemes.models import Charge, MonthEnd, PendingRescore, Score
from schemes.month_ends import uk_today
from schemes.rescoring.schedule import open_day
from schemes.rescoring.worker import rescore_next
from schemes.store import remove, store
from tests.records import STRUGGLING, accounts, batch_of, current, days_ago, load, workers

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def mid_june(time_machine):
    time_machine.move_to(datetime(2026, 6, 15, 12, tzinfo=UTC))


def history(reference):
    return dict(Score.objects.month_ends().filter(entity=reference).values_list("on", "probability"))


def tick():
    with workers():
        tasks.keep_scores_current()


def test_a_new_entity_gets_a_current_score_and_twelve_month_ends():
    load(accounts=[accounts("A")])

    assert (min(history("A")), max(history("A")), len(history("A"))) == (
        date(2025, 6, 30),
        date(2026, 5, 31),
        12,
    )
    assert (current("A").scorecard, current("A").on) == (2, uk_today())
    assert not PendingRescore.objects.exists()


def test_stored_facts_score_exactly_as_the_files_do(settings):
    settings.SCORE_MODEL = "experian-2019"
    tables = {
        "entities": [{"reference": "A", "parent": "P"}, {"reference": "R", "credit_model_grade": "bb+"}],
        "accounts": [
            accounts("A", currency="EUR", exchange_rate=0.85, employees=None),
            accounts("A", ended=550 + 1096, filed=1400, fixed_assets=5_000_000),
            accounts("P", source="voluntary"),
        ],
        "charges": [
            {"reference": "A", "created_on": days_ago(90), "original_created_on": days_ago(900)},
            {"reference": "A", "created_on": days_ago(30), "disregard": "rent_deposit"},
        ],
        "ratings": [{"reference": "P", "agency": "moodys", "kind": "insurer_strength", "rating": "Baa1"}],
        "head_counts": [{"reference": "A", "period_end": days_ago(550), "employees": 90, "basis": "auditor"}],
        "standard_changes": [
            {
                "reference": "A",
                "period_end": days_ago(550),
                "figure": "fixed_assets",
                "as_first_stated": 6_000_000,
                "as_restated": 7_000_000,
            }
        ],
    }
    load(**tables)

    population = scoring.Population(entities_from(batch_of(**tables)))
    for reference in "APR":
        expected = scoring.score(population, reference, scoring.load_model("experian-2019"), uk_today())
        assert current(reference).result == expected


def test_new_accounts_change_only_the_month_ends_since_they_were_filed():
    load(accounts=[accounts("A")])
    before = history("A")

    load(accounts=[accounts("A", STRUGGLING, ended=185, filed=60)])

    moved = {on for on, probability in history("A").items() if probability != before[on]}
    assert moved == {date(2026, 4, 30), date(2026, 5, 31)}
    assert {score.on for score in Score.objects.month_ends().filter(is_restated=True)} == moved


def test_a_restated_score_supersedes_and_the_first_keeps_its_working():
    load(accounts=[accounts("A")])
    first = current("A")

    load(accounts=[accounts("A", STRUGGLING)])

    kept = Score.objects.get(pk=first.pk)
    assert kept.superseded_at is not None
    assert kept.result.probability == first.probability < current("A").probability
    assert Score.objects.count() == 26


def test_a_first_score_for_a_month_is_not_a_restatement():
    load(entities=[{"reference": "A"}])
    assert "no accounts" in current("A").result.reason

    load(accounts=[accounts("A")])

    assert not Score.objects.filter(is_restated=True).exists()


@pytest.mark.parametrize(
    "news",
    [
        lambda: {"accounts": [accounts("TOP", STRUGGLING, ended=185, filed=5, consolidated=True)]},
        lambda: {"ratings": [{"reference": "TOP", "agency": "fitch", "rating": "CCC"}]},
        lambda: {"entities": [{"reference": "TOP", "insolvent_on": days_ago(1)}]},
        lambda: {
            "entities": [{"reference": "TOP", "parent": "W"}, {"reference": "W", "insolvent_on": days_ago(1)}]
        },
    ],
    ids=["accounts", "rating", "insolvency", "new owner"],
)
def test_news_of_a_parent_moves_its_subsidiaries_and_nobody_else(book, news):
    before = {reference: current(reference) for reference in ("MILL", "YARD", "BANK")}

    load(**news())

    assert current("MILL").probability > before["MILL"].probability
    assert current("YARD").probability > before["YARD"].probability
    assert current("BANK").pk == before["BANK"].pk


def test_the_group_that_an_entity_leaves_is_rescored():
    load(entities=[{"reference": r, "parent": "P"} for r in "AB"], accounts=[accounts("A"), accounts("B")])
    assert current("B").scorecard == 4

    load(entities=[{"reference": "A", "parent": None}])

    assert current("B").scorecard == 2


def test_a_charge_moves_the_score_and_removing_it_moves_it_back(settings, book):
    settings.SCORE_MODEL = "dnb-baseline"
    load(entities=[{"reference": "MILL", "charges_known": True}])
    before = current("MILL").probability

    load(charges=[{"reference": "MILL", "created_on": days_ago(10)}])
    assert current("MILL").probability > before

    with workers():
        remove(Charge.objects.get(), reason="Entered in error")
    assert current("MILL").probability == before


def test_doing_the_work_twice_writes_nothing(book):
    rows = Score.objects.count()
    PendingRescore.objects.create(entity_id="MILL")

    assert rescore_next() == 1
    assert Score.objects.count() == rows


def test_the_sweep_finds_work_whose_message_was_lost():
    store(batch_of(accounts=[accounts("A")]), reason="No task runs")
    assert not Score.objects.exists()

    tick()

    assert current("A").probability is not None


def test_a_month_end_is_taken_at_midnight_in_the_uk(time_machine):
    load(accounts=[accounts("A")])

    time_machine.move_to(datetime(2026, 6, 30, 22, 59, tzinfo=UTC))
    tick()
    assert date(2026, 6, 30) not in history("A")

    time_machine.move_to(datetime(2026, 6, 30, 23, 1, tzinfo=UTC))  # Summer time: 00:01 on 1 July.
    tick()
    assert date(2026, 6, 30) in history("A")


def test_months_missed_while_switched_off_are_caught_up(time_machine):
    load(accounts=[accounts("A"), accounts("A", STRUGGLING, ended=100, filed=-60)])

    time_machine.move_to(datetime(2027, 9, 3, tzinfo=UTC))
    tick()

    scores = history("A")
    assert len(scores) == MonthEnd.objects.count() == 12 + 15
    assert scores[date(2026, 7, 31)] < scores[date(2026, 8, 31)] == current("A").probability


def test_a_worker_does_not_run_ahead_of_the_scheduler(time_machine):
    store(batch_of(accounts=[accounts("A"), accounts("A", STRUGGLING, ended=100, filed=-16)]), reason="Load")

    time_machine.move_to(datetime(2026, 7, 1, 12, tzinfo=UTC))
    rescore_next()
    assert current("A").on == date(2026, 6, 15)

    tick()
    assert history("A")[date(2026, 6, 30)] == history("A")[date(2026, 5, 31)] < current("A").probability


def test_putting_the_clock_back_leaves_no_score_from_the_future(time_machine):
    load(accounts=[accounts("A"), accounts("A", STRUGGLING, ended=100, filed=2)])

    time_machine.move_to(datetime(2026, 6, 10, tzinfo=UTC))
    tick()

    assert current("A").probability == history("A")[date(2026, 5, 31)]


def test_changing_the_model_restates_everything(settings):
    load(accounts=[accounts("A")])

    settings.SCORE_MODEL = "experian-2019"
    tick()

    assert set(Score.objects.live().values_list("model", flat=True)) == {"experian-2019"}


def test_a_run_longer_than_one_chunk_finishes(monkeypatch):
    monkeypatch.setattr("schemes.rescoring.worker.CHUNK", 2)
    monkeypatch.setattr("schemes.tasks.MOST_WORKERS", 1)

    load(entities=[{"reference": f"E{number}"} for number in range(7)])

    assert Score.objects.current().count() == 7


def test_rescoring_more_groups_takes_no_more_queries(book):
    def queries_to_rescore(references):
        store(batch_of(accounts=[accounts(each, cash=len(references)) for each in references]), reason="News")
        with CaptureQueriesContext(connection) as queries:
            rescore_next()
        # SQLite splits a long insert, as it takes few parameters at once.
        return sum(not query["sql"].startswith("INSERT") for query in queries)

    assert queries_to_rescore(["MILL", "Z"]) == queries_to_rescore(["MILL", "BANK", *"ABCDEFGH"])


@pytest.mark.skipif(connection.vendor != "postgresql", reason="It reads PostgreSQL's counts of rows")
def test_one_companys_accounts_read_no_more_rows_in_a_larger_database():
    def rows_read():
        with connection.cursor() as cursor:
            cursor.execute("SELECT sum(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables")
            return cursor.fetchone()[0]

    def cost_of_new_accounts(reference):
        before = rows_read()
        load(accounts=[accounts(reference, STRUGGLING, ended=185, filed=60)])
        return rows_read() - before

    load(accounts=[accounts("A"), accounts("B")])
    alone = cost_of_new_accounts("A")
    load(accounts=[accounts(f"E{number}") for number in range(100)])

    assert cost_of_new_accounts("B") < alone + 50


def test_a_worker_on_the_old_rules_leaves_work_queued_under_the_new(settings):
    load(accounts=[accounts("MILL")])
    old, settings.SCORE_MODEL = settings.SCORE_MODEL, "experian-2019"
    open_day()
    settings.SCORE_MODEL = old
    assert rescore_next() == 0
    settings.SCORE_MODEL = "experian-2019"
    assert rescore_next() == 1
    assert current("MILL").model == "experian-2019"
