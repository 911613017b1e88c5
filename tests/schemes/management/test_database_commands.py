import csv

import pytest
from django.core.management import CommandError, call_command

from schemes.models import Accounts, Score
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = pytest.mark.django_db

TABLE = "reference,period_end,turnover,pre_tax_profit,cash\n1234567,2020-12-31,5000000,200000,{cash}\n"


@pytest.fixture
def table(tmp_path):
    def write(name, cash=90_000):
        (tmp_path / name).write_text(TABLE.format(cash=cash))
        return str(tmp_path / name)

    return write


def test_load_then_rescore_gives_the_months_asked_for(table, capsys):
    call_command("load", table("accounts.csv"))
    call_command("rescore", months=15)

    assert "Accounts: 1 added" in capsys.readouterr().out
    assert Score.objects.month_ends().filter(entity="01234567").exclude(probability=None).count() == 15


def test_load_can_wait_for_the_scores(table, capsys):
    call_command("load", table("accounts.csv"), "--wait")

    assert "Stored and scored." in capsys.readouterr().out
    assert Score.objects.filter(entity="01234567").exclude(probability=None).count() == 13


def test_a_dry_run_stores_nothing(table, capsys):
    call_command("load", table("accounts.csv"), "--dry-run")

    assert "Accounts: 1 added" in capsys.readouterr().out
    assert not Accounts.objects.exists()


def test_one_bad_file_stops_them_all(table):
    with pytest.raises(CommandError, match=r"bad.csv, row 2, column cash"):
        call_command("load", table("good.csv"), table("bad.csv", cash="plenty"))

    assert not Accounts.objects.exists()


def test_rescore_refuses_a_negative_number_of_months():
    with pytest.raises(CommandError, match="--months"):
        call_command("rescore", months=-1)


@needs_shared_cases
def test_stored_month_ends_match_the_reference_population(time_machine):
    with (CASES / "population" / "expected_scores.csv").open() as file:
        expected = [row for row in csv.DictReader(file) if row["model"] == "dnb-consultation"]
    time_machine.move_to("2019-04-15")

    call_command("load", *map(str, (CASES / "population" / "input").iterdir()))
    call_command("rescore")

    stored = {(each.entity_id, str(each.on)): each.probability for each in Score.objects.month_ends()}
    assert [stored[row["reference"], row["on"]] for row in expected] == [
        pytest.approx(float(row["probability"]), rel=1e-9, abs=0) if row["probability"] else None
        for row in expected
    ]


def test_a_forgotten_model_variable_restates_nothing(table, settings, monkeypatch):
    default, settings.SCORE_MODEL = settings.SCORE_MODEL, "experian-2019"
    call_command("load", table("accounts.csv"), "--wait")
    settings.SCORE_MODEL = default
    for command in (["rescore"], ["load", table("accounts.csv", cash=1)]):
        with pytest.raises(
            CommandError, match="scores with experian-2019, but PORTAL_SCORE_MODEL is not set"
        ):
            call_command(*command)
    assert set(Score.objects.values_list("model", flat=True)) == {"experian-2019"}

    monkeypatch.setenv("PORTAL_SCORE_MODEL", default)
    call_command("rescore")
    assert Score.objects.current().get().model == default
