"""Writes the public surface of whichever code it runs on to the JSON file named."""

import dataclasses
import enum
import hashlib
import inspect
import json
import sys
from contextlib import redirect_stdout
from importlib import import_module
from io import StringIO
from pathlib import Path

import django
from django.apps import apps
from django.core.management import call_command, get_commands, load_command_class
from django.db.migrations.loader import MigrationLoader
from openpyxl import load_workbook

import scoring
from portal.celery import app

ROOT = Path(scoring.__file__).resolve().parents[1]
TABLES = sorted(str(path) for path in (Path(__file__).parents[1] / "files").glob("*.csv"))


def own_apps():
    packages = ("portal", "schemes")
    return [each for each in apps.get_app_configs() if each.name.partition(".")[0] in packages]


def migrations():
    digests = {}
    for each in own_apps():
        try:
            package = import_module(MigrationLoader.migrations_module(each.label)[0])
        except ModuleNotFoundError:
            continue
        for path in Path(package.__file__).parent.glob("[0-9]*.py"):
            digests[f"{each.label}/{path.name}"] = hashlib.sha256(path.read_bytes()).hexdigest()
    return digests


def commands():
    """For each, what may be typed and what must be."""
    found = {}
    for name, package in get_commands().items():
        if package in {each.name for each in own_apps()}:
            actions = load_command_class(package, name).create_parser("manage.py", name)._actions
            positionals = [each for each in actions if not each.option_strings]
            allowed, required = [], []
            for action in actions:
                spellings = action.option_strings or [f"argument {positionals.index(action) + 1}"]
                allowed += spellings
                allowed += [f"{spellings[0]} {choice}" for choice in action.choices or ()]
                allowed += [f"{spellings[0]} alone"] if action.nargs in (0, "?", "*") else []
                allowed += [f"{spellings[0]} of many"] if action.nargs in ("+", "*") else []
                required += spellings[:1] if action.required and action.nargs != "*" else []
            found[name] = {"allowed": allowed, "required": required}
    return found


def printed(*arguments):
    with redirect_stdout(StringIO()) as text:
        call_command(*arguments)
    return text.getvalue()


def outputs():
    rows = (f"{0.002 * step},{3 * step},1000" for step in range(1, 11))
    Path("outcomes.csv").write_text("\n".join(["probability,insolvent,count", *rows]))
    runs = {
        "score": [*TABLES, "--on=2025-12-31"],
        "levy": [*TABLES, "--levy-year=2019-20"],
        "validate": ["outcomes.csv", "--against=outcomes.csv"],
    }
    return {
        name: {form: printed(name, *arguments, f"--format={form}") for form in ("json", "csv")}
        for name, arguments in runs.items()
    }


def defined_names():
    printed("what_if", *TABLES, "--reference=STATED", "--on=2025-12-31", "--out=what-if.xlsx")
    return list(load_workbook("what-if.xlsx").defined_names)


def parameters(function):
    return [
        {
            "name": each.name,
            "is_positional": each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD),
            "is_required": each.default is each.empty
            and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD),
        }
        for each in inspect.signature(function).parameters.values()
    ]


def library():
    """Each exported name, with what a caller can rely on, and how to call those that can be called."""
    names, calls = [], {}
    for name in scoring.__all__:
        value = getattr(scoring, name)
        names.append(name)
        if isinstance(value, enum.EnumType):
            names += [f"{name}.{each.name} = {each.value}" for each in value]
        elif inspect.isclass(value) and issubclass(value, Exception):
            bases = [each for each in value.__mro__ if each.__name__ in scoring.__all__]
            bases += [each for each in value.__mro__ if each.__module__ == "builtins"]
            names += [f"{name} is a {each.__name__}" for each in bases]
        elif callable(value):
            calls[name] = parameters(value)
            if dataclasses.is_dataclass(value):
                names += [f"{name}.{each.name}" for each in dataclasses.fields(value)]
    year = scoring.load_levy_year()
    methods = (scoring.Score.as_json, scoring.Score.from_json, year.band, year.rate)
    calls |= {each.__name__: parameters(each) for each in methods}
    names += [f"model {each}" for each in scoring.model_ids()]
    names += [f"levy year {each}" for each in scoring.levy_year_ids()]
    return {"names": names, "calls": calls}


def tasks():
    app.loader.import_default_modules()
    return {name: parameters(task.run) for name, task in app.tasks.items() if not name.startswith("celery.")}


django.setup()
surface = {each.__name__: each() for each in (migrations, commands, outputs, defined_names, library, tasks)}
Path(sys.argv[1]).write_text(json.dumps(surface | {"root": str(ROOT)}))
