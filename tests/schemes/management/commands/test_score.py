"""These tests are given no database, so any query would fail them."""

import csv
import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.records import HEALTHY
from tests.shared_cases import CASES, needs_shared_cases

ACCOUNTS = "reference,period_start,period_end,turnover,pre_tax_profit\n1,2023-07-01,2023-12-31,500000,9000\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(*contents, options=()):
        paths = [tmp_path / f"file{number}.csv" for number, _ in enumerate(contents, 1)]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(content, encoding="utf-8")
        call_command("score", *paths, *options)
        return capsys.readouterr()

    return run


def test_json_gives_the_accounts_as_read_and_the_working(run):
    scored, parent = json.loads(run(ACCOUNTS, "reference,parent\n1,P", options=["--format=json"]).out)
    assert (scored["reference"], scored["scorecard"]) == ("00000001", 2)
    assert (scored["accounts"]["turnover"], scored["accounts"]["period_end"]) == (500000, "2023-12-31")
    assert scored["breakdown"]["probability"] == scored["probability"] > 0
    assert [parent[key] for key in ("scorecard", "probability", "band", "accounts")] == [None] * 4
    assert "no accounts" in parent["reason"]


def test_the_date_and_the_deployments_model_are_used(run, settings):
    settings.SCORE_MODEL = "experian-2019"
    (record,) = json.loads(run(ACCOUNTS, options=["--format=json", "--on=31/01/2024"]).out)
    assert (record["model"], record["on"], record["probability"]) == ("experian-2019", "2024-01-31", None)


def test_the_table_gives_the_score_in_words_and_says_it_is_not_official(run):
    sound = f"reference,period_end,{','.join(HEALTHY)}\n1,2023-12-31,{','.join(map(str, HEALTHY.values()))}"
    out = run(sound, options=["--on=2024-12-31"]).out
    assert "31 Dec 2023  About 1 in " in out
    assert "not official" in out


def test_csv_keeps_a_users_text_from_being_a_formula(run):
    (record,) = csv.DictReader(io.StringIO(run("reference,name\n@A,=1+1", options=["--format=csv"]).out))
    assert (record["reference"], record["name"]) == ("'@A", "'=1+1")


def test_a_name_that_the_terminal_cannot_show_does_not_stop_the_output(run, monkeypatch):
    monkeypatch.setattr("sys.stdout", terminal := io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True))
    run("reference,name\nA,Zoë Ltd")
    assert b"Zo? Ltd" in terminal.buffer.getvalue()


def test_warnings_go_to_standard_error(run):
    out, err = run("reference,name,colour\nA,Alder,green", options=["--format=json"])
    assert "'colour' is not a column" in err
    assert json.loads(out)[0]["name"] == "Alder"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (
            "reference,parent\nC,A\nA,B\nB,A",
            [],
            r"file1\.csv, row 3, column parent: The parent links form a loop",
        ),
        ("reference,period_end\nA,soon", [], "row 2, column period_end: 'soon' is not a date"),
        ("scheme,name\nS,Alder Scheme", [], "nothing to score"),
        (ACCOUNTS, ["--on=31/02/2024"], "not a day in the calendar"),
        (ACCOUNTS, ["--model=other"], "dnb-consultation"),
        (ACCOUNTS, ["--levy-year=1066"], "2019-20"),
        (ACCOUNTS, ["--levy-year=2014-15"], "banded by D&B Failure Score"),
    ],
)
def test_a_refusal_gives_its_cause_and_no_results(run, capsys, content, options, message):
    with pytest.raises(CommandError, match=message):
        run(content, options=[*options, "--format=json"])
    assert capsys.readouterr().out == ""


@needs_shared_cases
@pytest.mark.parametrize("model", ["experian-2019", "dnb-baseline", "dnb-consultation"])
def test_scores_agree_with_the_reference_population(run, model):
    with (CASES / "population" / "expected_scores.csv").open() as file:
        expected = [row for row in csv.DictReader(file) if row["model"] == model]
    assert expected
    files = sorted((CASES / "population" / "input").iterdir())
    found = {
        (row["on"], row["reference"]): row
        for on in {row["on"] for row in expected}
        for row in csv.DictReader(
            io.StringIO(run(options=[*files, f"--model={model}", f"--on={on}", "--format=csv"]).out)
        )
    }
    assert len(found) == len(expected)
    for row in expected:
        names = ("scorecard", "probability", "band")
        got, wanted = (
            [float(r[n]) if r[n] else -1 for n in names] for r in (found[row["on"], row["reference"]], row)
        )
        assert got == pytest.approx(wanted, rel=1e-9, abs=0), row
