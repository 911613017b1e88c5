"""The manual's examples, as printed. tests/system/test_deployment.py runs those of the deployment page."""

import json
import random
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest
from django.core.management import call_command

from schemes.intake.files import read_paths
from schemes.month_ends import uk_today
from scoring import load_levy_year, load_model
from scoring.rules import rule_files
from tests.manual.pages import MANAGE, PAGES, ROOT, blocks, commands, text
from tests.system.portal_process import PATIENCE_SECONDS, Portal
from tests.system.services import missing

INTERFACES = "docs/developer/interfaces.md"
MODELS = "docs/method/models.md"
DEPLOYMENT = "docs/operator/deployment.md"
NEED_A_SERVER = (f"{MANAGE}serve", f"TOKEN=$({MANAGE}issue_token ", "curl ")


def quick_commands(page):
    return [line for line in commands(page) if line.startswith(MANAGE) and not line.startswith(NEED_A_SERVER)]


def history():
    """Companies of which those with little cash fail often."""
    chance = random.Random(4)
    lines = ["reference,insolvent_on,period_end,turnover,pre_tax_profit,cash"]
    for number in range(600):
        strength = chance.random()
        failures = [f"{year}-06-30" for year in (2019, 2020) if chance.random() < 0.6 * (1 - strength) ** 2]
        figures = f"5000000,{chance.randint(1, 90_000)},{strength * 1e6:.0f}"
        lines.append(f"C{number},{min(failures, default='')},2017-12-31,{figures}")
    return "\n".join(lines)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """Stands in for the checkout, so that what a command writes is thrown away."""
    for name, target in {".venv": sys.prefix, "manage.py": ROOT / "manage.py", "docs": ROOT / "docs"}.items():
        (tmp_path / name).symlink_to(target)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def data_folder(settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(rule_files, "_folders", [rule_files.DATA, tmp_path])
    yield tmp_path
    load_model.cache_clear()
    load_levy_year.cache_clear()


@pytest.mark.parametrize("page", [page for page in PAGES if page != DEPLOYMENT])
def test_every_command_is_in_a_form_that_runs_in_a_checkout(page):
    assert [line for line in commands(page) if not line.startswith((MANAGE, "make ", *NEED_A_SERVER))] == []
    targets = re.findall(r"^([\w-]+):", text("Makefile"), re.MULTILINE)
    assert set(re.findall(r"(?:^|`)make ([a-z-]+)", text(page), re.MULTILINE)) <= set(targets)


@pytest.mark.parametrize("page", [page for page in PAGES if quick_commands(page)])
def test_a_pages_commands_run_in_order(page, db, checkout, data_folder):
    (checkout / "history.csv").write_text(history())
    for line in quick_commands(page):
        call_command(*shlex.split(line.removeprefix(MANAGE), comments=True))


def test_the_example_files_give_a_sound_score_and_a_levy(checkout, capsys):
    score, levy, *_ = (shlex.split(line.removeprefix(MANAGE)) for line in quick_commands(INTERFACES))
    call_command(*score)
    [result] = json.loads(capsys.readouterr().out)
    assert result["probability"] > 0
    assert result["cautions"] == []

    call_command(*levy, "--format=json")
    assert json.loads(capsys.readouterr().out)[0]["total"] > 0


def test_the_validated_file_has_the_ginis_that_the_manual_gives(capsys):
    call_command("validate", ROOT / "docs" / "examples" / "moodys-defaults.csv", "--format=json")
    result = json.loads(capsys.readouterr().out)

    assert f"**{result['gini']:.4f}**, and **{result['gini_by_area']:.4f}**" in text(MODELS)


@pytest.mark.parametrize(
    "table", [table for page in PAGES for table in blocks(page, "csv")], ids=lambda table: table[:40]
)
def test_every_table_is_read(table, tmp_path):
    (tmp_path / "example.csv").write_text(table, encoding="utf-8")
    batch = read_paths([tmp_path / "example.csv"], uk_today())

    assert any(batch.rows.values())
    assert {row.values["turnover"] for row in batch.rows["accounts"]} <= {12_400_000, 11_900_000}


def test_the_rule_files_are_in_todays_format(data_folder):
    year, extract = blocks(MODELS, "toml")
    (data_folder / "levy_years").mkdir()
    (data_folder / "levy_years" / "2028-29.toml").write_text(year, encoding="utf-8")
    assert load_levy_year("2028-29").name == "2028/29"

    [term] = tomllib.loads(extract)["scorecards"]["3"]["terms"]
    assert term in tomllib.loads(text("scoring/data/models/dnb-baseline.toml"))["scorecards"]["3"]["terms"]


def test_the_librarys_example_prints_what_the_manual_says(capsys):
    [code], [output] = blocks(INTERFACES, "python"), blocks(INTERFACES, "text")
    exec(code, {})

    assert capsys.readouterr().out == output


@pytest.mark.system
def test_a_shell_can_start_a_portal_and_call_its_api(checkout):
    shutil.which("curl") or missing("curl on PATH")
    portal = Portal(checkout, no_proxy="127.0.0.1")

    def shell(lines):
        options = {"env": portal.environment, "capture_output": True, "text": True}
        done = subprocess.run(["sh", "-ec", "\n".join(lines)], timeout=3 * PATIENCE_SECONDS, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    shell([*quick_commands("docs/operator/running.md"), *quick_commands(INTERFACES)])
    try:
        address = portal.start().url
        calls = [
            line.replace("http://127.0.0.1:8000", address).replace("curl ", "curl --fail ")
            for line in commands(INTERFACES)
            if line.startswith(NEED_A_SERVER)
        ]
        assert "Millrace Paper Limited" in shell(calls)
    finally:
        portal.stop()
