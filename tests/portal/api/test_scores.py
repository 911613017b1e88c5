import json
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.store import store
from tests.records import STRUGGLING, accounts, batch_of, current, days_ago, load


def references(rows):
    return [row["reference"] for row in rows]


@pytest.mark.parametrize(
    ("role", "schemes", "entities"),
    [
        ("admin", ["ALPHA", "BETA"], ["BANK", "MILL", "TOP", "YARD"]),
        ("trustee", ["ALPHA"], ["BANK", "MILL"]),
        ("delegate", ["ALPHA"], ["BANK", "MILL"]),
        ("employer", [], ["MILL"]),
        ("outsider", ["BETA"], ["YARD"]),
    ],
)
def test_lists_hold_only_what_the_caller_may_see(api, role, schemes, entities):
    assert [row["scheme"] for row in api(role).get("/api/v1/schemes/").json()["results"]] == schemes
    assert references(api(role).get("/api/v1/entities/").json()["results"]) == entities


@pytest.mark.parametrize(
    "route", ["schemes/{s}/", "entities/{e}/", "entities/{e}/scores/", "entities/?scheme={s}"]
)
def test_what_is_hidden_looks_like_what_does_not_exist(api, route):
    hidden = api("outsider").get("/api/v1/" + route.format(s="ALPHA", e="MILL"))
    absent = api("outsider").get("/api/v1/" + route.format(s="NONE", e="%00"))

    assert (hidden.status_code, hidden.json()) == (absent.status_code, absent.json())
    assert hidden.status_code == 404


def test_a_scheme_lists_its_employers_and_guarantors_with_their_scores(api):
    scheme = api("trustee").get("/api/v1/schemes/ALPHA/").json()

    [employer], [guarantor] = scheme["employers"], scheme["guarantors"]
    assert (employer["members"], employer["probability"]) == (1200, current("MILL").probability)
    assert (guarantor["realisable_recovery"], guarantor["band"]) == (5_000_000, current("BANK").band)


def test_an_entity_is_given_as_the_score_command_gives_it(api, tmp_path):
    row = accounts("1234567")
    load(accounts=[row])
    (tmp_path / "a.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    call_command("score", tmp_path / "a.csv", format="json", stdout=(out := StringIO()))
    [expected] = json.loads(out.getvalue())

    entity = api("admin").get("/api/v1/entities/1234567/").json()

    assert expected.pop("doubts") == []  # A stored score never rests on a doubtful filing.
    assert {key: entity[key] for key in expected} == expected
    assert entity["reference"] == "01234567"
    assert "not an official PPF score" in entity["notice"]


def test_a_reference_may_have_dots(api):
    load(entities=[{"reference": "acme.co.json"}])

    entity = api("admin").get("/api/v1/entities/acme.co.json/").json()

    assert (entity["reference"], entity["accounts"]) == ("acme.co.json", None)


def test_scores_that_do_not_yet_reflect_new_data_say_so(api):
    store(batch_of(accounts=[accounts("MILL", STRUGGLING), accounts("NEW")]), reason="No worker yet")

    assert api("trustee").get("/api/v1/entities/MILL/").json()["is_being_rescored"]
    assert api("trustee").get("/api/v1/schemes/ALPHA/").json()["is_being_rescored"]
    new = api("admin").get("/api/v1/entities/NEW/").json()
    assert [new[key] for key in ("probability", "band", "scorecard", "breakdown")] == [None] * 4


def test_the_breakdown_does_not_name_hidden_relatives(api):
    load(
        entities=[{"reference": each, "parent": "HEAD"} for each in ("OURS", "SECRET")],
        accounts=[accounts("OURS"), accounts("SECRET")],
        employers=[{"scheme": "ALPHA", "reference": "OURS"}],
    )

    response = api("trustee").get("/api/v1/entities/OURS/")

    assert set(response.json()["breakdown"]["parent"]["accounts_of"]) == {"OURS", None}
    assert "SECRET" not in response.text


def test_cautions_follow_the_score_and_name_only_sisters_that_the_caller_may_see(api):
    load(
        entities=[
            {"reference": "OURS", "parent": "HEAD"},
            {"reference": "SECRET", "parent": "HEAD", "insolvent_on": days_ago(90)},
        ],
        accounts=[accounts("OURS"), accounts("SECRET")],
        employers=[{"scheme": "ALPHA", "reference": "OURS"}],
    )
    routes = ("entities/OURS/", "entities/OURS/scores/", "entities/?search=OURS", "schemes/ALPHA/")

    responses = [api("trustee").get(f"/api/v1/{route}") for route in routes]

    entity, months, listed, scheme = (each.json() for each in responses)
    assert any("a group company that is insolvent" in each for each in entity["cautions"])
    for row in (months["results"][0], listed["results"][0], scheme["employers"][0]):
        assert row["cautions"] == entity["cautions"]
    assert scheme["guarantors"][0]["cautions"] == []
    assert not any("SECRET" in each.text for each in responses)
    assert "(SECRET)" in " ".join(api("admin").get("/api/v1/entities/OURS/").json()["cautions"])


@pytest.mark.parametrize(("days", "parent"), [(1, "BANK"), (-1, "TOP")])
def test_the_parent_is_todays(api, days, parent):
    load(ownership=[{"reference": "MILL", "owner": "BANK", "owned_from": days_ago(days)}])

    assert api("trustee").get("/api/v1/entities/MILL/").json()["parent"] == parent


def test_a_restatement_is_said_as_one_with_what_the_score_was(api):
    was = current("MILL")
    load(accounts=[accounts("MILL", STRUGGLING)])

    entity = api("trustee").get("/api/v1/entities/MILL/").json()
    month = api("trustee").get("/api/v1/entities/MILL/scores/").json()["results"][0]

    assert (entity["direction"], entity["restated"]["first_band"]) == ("restated", was.band)
    assert (month["first_probability"], month["first_band"]) == (was.probability, was.band)


def test_history_has_each_month_end_once_with_the_newest_first(api):
    load(accounts=[accounts("MILL", STRUGGLING)])

    rows = api("employer").get("/api/v1/entities/MILL/scores/").json()["results"]

    assert [row["on"] for row in rows] == sorted({row["on"] for row in rows}, reverse=True)
    assert len(rows) == 12
    assert rows[0]["is_restated"]


def test_entities_can_be_filtered_and_paged(api, settings):
    settings.PORTAL_URL = "https://portal.example"
    get = api("admin").get

    assert references(get("/api/v1/entities/?scheme=ALPHA&search=paper").json()["results"]) == ["MILL"]
    assert get("/api/v1/entities/?search=%00").status_code == 400
    page = get("/api/v1/entities/?page_size=1&page=2").json()
    assert (page["count"], references(page["results"])) == (4, ["MILL"])
    assert page["next"] == "https://portal.example/api/v1/entities/?page=3&page_size=1"


@pytest.mark.parametrize("route", ["schemes/", "schemes/ALPHA/", "entities/", "alerts/", "alert-settings/"])
def test_queries_do_not_grow_with_the_rows(api, people, route):
    client = api("trustee")

    def queries():
        client.get(f"/api/v1/{route}")
        with CaptureQueriesContext(connection) as captured:
            assert client.get(f"/api/v1/{route}").status_code == 200
        return len(captured)

    load(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=1)])
    few = queries()
    names = [f"E{number}" for number in range(5)]
    load(
        accounts=[accounts(each) for each in names],
        employers=[{"scheme": scheme, "reference": each} for each in names for scheme in ("ALPHA", each)],
    )
    for each in names:
        people.trustee.memberships.create(role="trustee", scheme_id=each)
    load(accounts=[accounts(each, STRUGGLING, ended=185, filed=1) for each in names])

    assert queries() == few
