import json
import random
import sys

import pytest
from django.core.management import CommandError, call_command

from schemes.intake.files import read_paths
from schemes.models import Score
from schemes.month_ends import uk_today
from schemes.store import store
from scoring import load_model
from scoring.rules import rule_files


@pytest.fixture
def models(settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(rule_files, "_folders", [rule_files.DATA, tmp_path])
    yield tmp_path / "models"
    load_model.cache_clear()


@pytest.fixture
def files(tmp_path):
    """Independent companies, of which those with little cash fail often."""
    chance = random.Random(4)
    entities, accounts = ["reference,insolvent_on"], ["reference,period_end,turnover,pre_tax_profit,cash"]
    for number in range(600):
        strength = chance.random()
        years = [year for year in (2019, 2020) if chance.random() < 0.6 * (1 - strength) ** 2]
        entities.append(f"C{number},{f'{years[0]}-06-30' if years else ''}")
        accounts.append(f"C{number},2017-12-31,5000000,{chance.randint(1, 90_000)},{strength * 1e6:.0f}")
    for name, lines in (("entities", entities), ("accounts", accounts)):
        (tmp_path / f"{name}.csv").write_text("\n".join(lines))
    return [tmp_path / "entities.csv", tmp_path / "accounts.csv"]


@pytest.fixture
def run(models, capsys):
    def run(*arguments):
        call_command("recalibrate", "--scorecard=2", "--on=2019-12-31", "--years=2", *arguments)
        return capsys.readouterr().out

    return run


def test_a_candidate_is_a_whole_model_that_score_can_use(run, files, models, capsys):
    report = " ".join(run(*files, "--id=trial").split())
    assert "Hold-out: the candidate ranks" in report
    assert "Out of time: the candidate ranks" in report
    candidate, present = load_model("trial"), load_model()
    assert [term.variable for term in candidate.scorecards[2].terms] == ["cash"]
    assert candidate.scorecards[3].model_dump() == present.scorecards[3].model_dump()
    assert candidate.description.startswith("Not a PPF model")

    call_command("score", *files, "--model=trial", "--on=2018-12-31", "--format=json")
    scores = sorted(json.loads(capsys.readouterr().out), key=lambda each: each["accounts"]["cash"])
    assert scores[0]["probability"] > 0.4 > 0.1 > scores[-1]["probability"]


def test_the_stored_book_gives_the_same_refit_as_its_files_and_is_left_alone(db, run, files, models):
    store(read_paths(files, uk_today()), reason="Test data")
    assert run("--dry-run") == run(*files, "--dry-run")
    assert not models.exists()
    assert not Score.objects.exists()


def test_a_model_file_is_never_overwritten(run, files, models):
    models.mkdir()
    (models / "trial.toml").write_text("mine")
    with pytest.raises(CommandError, match="already a model called trial"):
        run(*files, "--id=trial")
    assert (models / "trial.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--id=dnb-baseline", "already a model called"),
        ("--id=next", "so it would go live"),
        ("--id=../trial", "cannot be a model's id"),
        ("--years=0", "--years must be from 1"),
        (f"--on={uk_today()}", "are not over"),
        ("--scorecard=8", "No solvent entity was on scorecard 8"),
        ("--on=2023-12-31", "too few outcomes to refit on"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(run, files, models, settings, option, message):
    settings.SCORE_MODEL = "next"
    with pytest.raises(CommandError, match=message):
        run(*files, "--model=dnb-consultation", option)
    assert not models.exists()


def test_without_statsmodels_it_says_what_to_install(run, files, monkeypatch):
    monkeypatch.setitem(sys.modules, "statsmodels", None)
    with pytest.raises(CommandError, match="pip install statsmodels"):
        run(*files)
