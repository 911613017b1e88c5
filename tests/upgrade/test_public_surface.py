"""All that the release offered to scripts is still offered. Additions are free."""

import json
import re
import shutil

import pytest

from tests.upgrade.installs import SCRIPTS, TODAY, Install, headings, key_paths

pytestmark = pytest.mark.system


def surface_of(code, folder):
    Install(folder).python_on(code, SCRIPTS / "describe.py", "surface.json")
    surface = json.loads((folder / "surface.json").read_text())
    assert surface["root"] == str(code.resolve())
    return surface


@pytest.fixture(scope="module")
def then(release, tmp_path_factory):
    return surface_of(release, tmp_path_factory.mktemp("then"))


@pytest.fixture(scope="module")
def now(tmp_path_factory):
    return surface_of(TODAY, tmp_path_factory.mktemp("now"))


def lost(old, new):
    assert old
    return sorted(set(old) - set(new))


def broken_calls(old, new):
    """How a call that fitted an old signature could fail on the new."""

    def named(parameters, quality="name"):
        return [each["name"] for each in parameters if each[quality]]

    faults = [f"{name} is gone" for name in lost(old, new)]
    for name in old.keys() & new.keys():
        before, after = old[name], new[name]
        faults += [f"{name} has lost {each}" for each in named(before) if each not in named(after)]
        demanded = set(named(after, "is_required")) - set(named(before, "is_required"))
        faults += [f"{name} now needs {each}" for each in demanded]
        positional = named(before, "is_positional")
        if named(after, "is_positional")[: len(positional)] != positional:
            faults.append(f"{name} no longer starts with {positional}")
    return faults


def test_released_migrations_are_unchanged_under_the_same_app_labels(then, now):
    assert lost(then["migrations"].items(), now["migrations"].items()) == []


def test_commands_take_the_same_flags_and_need_no_more(then, now):
    assert lost(then["commands"], now["commands"]) == []
    for name, before in then["commands"].items():
        after = now["commands"][name]
        assert lost(before["allowed"], after["allowed"]) == [], name
        assert set(after["required"]) <= set(before["required"]), name


@pytest.mark.parametrize("command", ["score", "levy", "validate"])
def test_output_keeps_its_json_keys_and_csv_headings(then, now, command):
    before, after = then["outputs"][command], now["outputs"][command]
    assert lost(key_paths(json.loads(before["json"])), key_paths(json.loads(after["json"]))) == []
    assert lost(headings(before["csv"]), headings(after["csv"])) == []


def test_the_workbook_keeps_its_defined_names(then, now):
    assert lost(then["defined_names"], now["defined_names"]) == []


def test_tasks_keep_their_names_and_arguments(then, now):
    assert broken_calls(then["tasks"], now["tasks"]) == []


def test_the_library_keeps_its_names_fields_and_signatures(then, now):
    assert lost(then["library"]["names"], now["library"]["names"]) == []
    assert broken_calls(then["library"]["calls"], now["library"]["calls"]) == []


def test_the_releases_example_of_the_library_runs(release, tmp_path):
    page = (release / "docs" / "method.md").read_text()
    example = re.search(r"## Using the library.*?```python\n(.*?)```", page, re.DOTALL)[1]
    assert "TOP: scorecard 9" in Install(tmp_path).python_on(TODAY, "-c", example)


def test_rule_files_in_the_releases_format_still_load(release, tmp_path):
    install = Install(tmp_path)
    for kind in ("models", "levy_years"):
        (install.data / kind).mkdir(parents=True)
        for path in (release / "scoring" / "data" / kind).glob("*.toml"):
            shutil.copy(path, install.data / kind / f"own-{path.name}")
    code = """if True:
        import scoring
        for each in scoring.model_ids(): print(scoring.load_model(each).id)
        for each in scoring.levy_year_ids(): print(scoring.load_levy_year(each).id)
    """
    own = [path.stem for path in install.data.glob("*/*.toml")]
    assert lost(own, install.python(code).split()) == []
