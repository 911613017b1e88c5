"""An install that the release filled is migrated, started and left to settle, on each database.

SQLite's runs under `serve`, and PostgreSQL's under the deployment page's commands.
"""

import json
import math
from collections import Counter, defaultdict
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from openpyxl import load_workbook

import scoring
from tests.system.services import empty_database, empty_redis
from tests.upgrade.installs import SCRIPTS, Install, headings, key_paths

pytestmark = pytest.mark.system

#: Work in hand and signs of life, which are no record of anything.
PASSING_TABLES = {"portal_cache", "schemes_pendingrescore", "status_heartbeat", "status_sighting"}
#: When a group is next to be scored.
BOOKKEEPING = {"schemes_entity": {"due_on"}}
#: What a breach's latest check found, which a rescore repeats.
RECHECKED = {"monitoring_breach": {"update", "revision", "last_level", "last_period_end", "is_latest"}}
#: Those of `make_install.py` whose alert settings are their own choice.
CHOOSERS = ("choosy@example.com", "quiet@example.com")


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def upgrade(request, release, tmp_path_factory):
    """The running install, with its tables as `released`, `migrated` and `settled`."""
    with ExitStack() as stack:
        install = Install(tmp_path_factory.mktemp(request.param))
        if request.param == "postgres":
            install.environment["DATABASE_URL"] = stack.enter_context(empty_database())
            install.environment["REDIS_URL"] = stack.enter_context(empty_redis())
        install.data.mkdir()
        install.python_on(release, SCRIPTS / "make_install.py", "made.json")
        upgrade = SimpleNamespace(install=install, **json.loads((install.folder / "made.json").read_text()))
        upgrade.released, old_mail = install.tables(), install.mail()
        upgrade.files = {
            key: (install.data / "uploads" / row["content"]).read_bytes()
            for key, row in upgrade.released["schemes_original"].items()
        }

        install.run("migrate")
        upgrade.migrated = install.tables()
        processes = install.deployed(release) if request.param == "postgres" else install.serving()
        upgrade.log = stack.enter_context(processes)
        install.settle()
        upgrade.settled = install.tables()
        upgrade.emails = [message for name, message in install.mail().items() if name not in old_mail]
        upgrade.admin = stack.enter_context(install.signed_in("admin@example.com", upgrade.password))
        upgrade.api = {
            name: stack.enter_context(install.client(each)) for name, each in upgrade.tokens.items()
        }
        yield upgrade


def answers(upgrade, *routes):
    found = [each for each in upgrade.answers if each["route"] in routes]
    assert {each["route"] for each in found} == set(routes)
    return found


def emails_by_id(tables):
    return {key: row["email"] for key, row in tables["access_user"].items()}


def losses(before, after, *allowances):
    """Each row or value of `before` that `after` lacks."""
    people, found = emails_by_id(before), []
    for table in sorted(before.keys() - PASSING_TABLES):
        if table not in after:
            found.append(f"{table} is gone")
            continue
        free = {column for each in allowances for column in each.get(table, ())}
        for key, old in before[table].items():
            if (new := after[table].get(key)) is None:
                found.append(f"{table} {key} is gone")
                continue
            has_defaults = table == "alerts_subscription" and people[old["user_id"]] not in CHOOSERS
            for column in old.keys() - free:
                was, now = old[column], new.get(column, "no such column")
                is_superseded = column == "superseded_at" and was is None and column in new
                is_new_default = has_defaults and (was, now) == (False, True)
                if was != now and not (is_superseded or is_new_default):
                    found.append(f"{table} {key}: {column} was {was!r}, and is {now!r}")
    return found


def live_scores(tables):
    """Probabilities by company and month end. The current one has None for its date."""
    return {
        (row["entity_id"], row["on"] if row["is_month_end"] else None): row["probability"]
        for row in tables["schemes_score"].values()
        if row["superseded_at"] is None
    }


def is_same(one, other):
    return one == other or (None not in (one, other) and math.isclose(one, other))


def test_migrating_keeps_every_row_and_value(upgrade):
    assert losses(upgrade.released, upgrade.migrated, BOOKKEEPING) == []


def test_the_first_start_keeps_every_row_and_value(upgrade):
    assert losses(upgrade.released, upgrade.settled, BOOKKEEPING, RECHECKED) == []


def test_every_company_still_has_a_score_for_every_month(upgrade):
    assert live_scores(upgrade.released).keys() <= live_scores(upgrade.settled).keys()


def test_the_tasks_that_the_release_left_queued_are_done_without_an_error(upgrade):
    log = upgrade.log()
    assert "Traceback" not in log, log
    assert "unregistered task" not in log, log


def test_stored_workings_parse_and_agree_with_their_scores(upgrade):
    workings = {
        digest: scoring.Score.from_json(upgrade.settled["schemes_working"][digest]["body"])
        for digest in upgrade.released["schemes_working"]
    }
    scores = upgrade.released["schemes_score"].values()
    assert scores
    for row in scores:
        working = workings[row["working_id"]]
        assert (working.scorecard, working.probability) == (row["scorecard"], row["probability"])


def test_originals_download_as_they_were_sent(upgrade):
    assert upgrade.files
    for key, content in upgrade.files.items():
        assert upgrade.admin.get(f"/staff/originals/{key}/").content == content


def test_an_old_password_signs_in_with_the_same_access(upgrade):
    with upgrade.install.signed_in("usual@example.com", upgrade.password) as web:
        assert "Harrowgill Pension Scheme" in web.get("/schemes/VALVES/").text
        assert web.get("/schemes/DYERS/").status_code == 404


def test_an_old_token_gives_the_same_access(upgrade):
    schemes = upgrade.api["choosy"].get("/api/v1/schemes/").json()["results"]
    assert [each["scheme"] for each in schemes] == ["VALVES"]


def test_every_page_opens_at_its_old_address(upgrade):
    # The release's own walk must have reached those that read the most from its records.
    answers(upgrade, "timeline", "scheme_history", "past_score", "case", "audit", "meeting_report", "levy")
    answers(upgrade, "breach", "scenario", "complete_draft", "impact_analysis", "accept_invitation")
    faults = []
    for old in (each for each in upgrade.answers if not each["route"].startswith("api:")):
        page = upgrade.admin.get(old["address"])
        if page.status_code != 200 or page.url.path == "/account/login/":
            faults.append(f"{old['address']} gives {page.status_code} at {page.url.path}")
        elif not page.headers["Content-Type"].startswith(old["type"]):
            faults.append(f"{old['address']} is no longer {old['type']}")
        elif "csv" in old and (gone := headings(old["csv"]) - headings(page.text)):
            faults.append(f"{old['address']} has lost {gone}")
    assert faults == [], upgrade.log()[-5000:]


def test_the_api_answers_with_the_same_keys(upgrade):
    # Taken over all of a route's answers, since a change of method can leave one of them with a null.
    before, after = defaultdict(set), defaultdict(set)
    for old in (each for each in upgrade.answers if each["route"].startswith("api:")):
        response = upgrade.api[old["caller"]].get(old["address"])
        assert response.status_code == 200, old["address"]
        if "json" in old and old["route"] != "api:schema":
            before[old["route"]] |= key_paths(old["json"])
            after[old["route"]] |= key_paths(response.json())
    assert {"api:entity", "api:scores", "api:scheme_levy", "api:alerts", "api:upload"} <= before.keys()
    assert {route: gone for route, keys in before.items() if (gone := keys - after[route])} == {}


def promises(openapi):
    """Each operation, with its parameters and the keys that it takes and gives."""

    def keys(schema, path, within=()):
        if (name := schema.get("$ref", "").rpartition("/")[2]) and name not in within:
            yield from keys(openapi["components"]["schemas"][name], path, (*within, name))
        for key, each in schema.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from keys(each, f"{path}.{key}", within)
        for each in (*schema.get("allOf", ()), *schema.get("oneOf", ()), *schema.get("anyOf", ())):
            yield from keys(each, path, within)
        if "items" in schema:
            yield from keys(schema["items"], f"{path}[]", within)

    for route, methods in openapi["paths"].items():
        for method, operation in methods.items():
            yield (call := f"{method} {route}")
            yield from (f"{call} ?{each['name']}" for each in operation.get("parameters", ()))
            for part, body in {"takes": operation.get("requestBody", {}), **operation["responses"]}.items():
                for content in body.get("content", {}).values():
                    yield from keys(content.get("schema", {}), f"{call} {part} ")


def test_the_apis_schema_promises_all_that_it_did(upgrade):
    [old] = answers(upgrade, "api:schema")
    new = upgrade.api["admin"].get(old["address"]).json()
    assert set(promises(old["json"])) - set(promises(new)) == set()


def test_a_whole_set_correction_keeps_its_values_and_its_effect(upgrade):
    """TWIN has the accounts that FIXED had before the correction."""
    [old] = (each["json"] for each in answers(upgrade, "api:entity") if each["json"]["reference"] == "FIXED")
    fixed, twin = (upgrade.api["admin"].get(f"/api/v1/entities/{each}/").json() for each in ("FIXED", "TWIN"))

    assert (old["accounts"]["source"], old["accounts"]["cash"]) == ("correction", 90_000)
    stated = {name: value for name, value in old["accounts"].items() if value is not None}
    assert {name: fixed["accounts"][name] for name in stated} == stated
    assert fixed["probability"] > twin["probability"]
    before, after = live_scores(upgrade.released), live_scores(upgrade.settled)
    assert [key for key in before if key[0] == "FIXED" and not is_same(before[key], after[key])] == []


def test_nobody_gets_more_than_one_email(upgrade):
    counts = Counter(message["To"].addresses[0].addr_spec for message in upgrade.emails)
    assert {address: count for address, count in counts.items() if count > 1} == {}
    assert "quiet@example.com" not in counts


def test_whoever_follows_a_score_that_moved_is_told_that_the_method_changed(upgrade):
    tables = upgrade.released
    before, after = live_scores(tables), live_scores(upgrade.settled)
    moved = {
        entity for entity, on in before if on is None and not is_same(before[entity, on], after[entity, on])
    }
    links = [*tables["schemes_employer"].values(), *tables["schemes_guarantee"].values()]
    schemes = {link["scheme_id"] for link in links if link["entity_id"] in moved}
    followers = {
        emails_by_id(tables)[each["user_id"]]
        for each in tables["alerts_subscription"].values()
        if each["scheme_id"] in schemes and each["score_change"] and each["frequency"] == "at_once"
    }
    told = [
        message["To"].addresses[0].addr_spec
        for message in upgrade.emails
        if "change of method" in " ".join(message.get_body(["plain"]).get_content().lower().split())
    ]
    assert {address: told.count(address) for address in followers} == dict.fromkeys(followers, 1)


def test_rescoring_finds_nothing_that_the_first_start_missed(upgrade):
    upgrade.install.run("rescore")
    assert live_scores(upgrade.install.tables()) == live_scores(upgrade.settled)


def test_an_export_keeps_its_columns_and_the_releases_export_is_read(upgrade):
    def columns(name):
        sheets = load_workbook(upgrade.install.folder / name)
        return {(sheet.title, cell.value) for sheet in sheets for cell in sheet[1]}

    upgrade.install.run("export", "--out", "today.xlsx")
    assert columns("export.xlsx") - columns("today.xlsx") == set()
    assert upgrade.install.run("load", "export.xlsx", "--dry-run", check=False).returncode == 0
