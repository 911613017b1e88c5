import pytest

from tests.records import STRUGGLING, accounts, load

SCHEME, ENTITY = "/api/v1/schemes/ALPHA/alert-settings/", "/api/v1/entities/MILL/alert-settings/"


@pytest.mark.parametrize("route", [SCHEME, ENTITY])
def test_settings_are_created_changed_replaced_and_removed(api, route):
    client = api("delegate")
    assert client.get(route).status_code == client.patch(route, {}, "json").status_code == 404

    assert client.put(route, {"band_change": True}, "json").status_code == 201
    changed = client.patch(route, {"move_percent": 25}, "json").json()
    assert (changed["band_change"], changed["move_percent"]) == (True, 25)
    assert client.put(route, changed, "json").json() == changed
    assert client.get("/api/v1/alert-settings/").json()["results"] == [changed]
    replaced = client.put(route, {"frequency": "weekly"}, "json").json()
    assert replaced == changed | {"band_change": False, "move_percent": None, "frequency": "weekly"}
    assert client.delete(route).status_code == 204
    assert client.get(route).status_code == 404


@pytest.mark.parametrize("route", [SCHEME, ENTITY])
@pytest.mark.parametrize("method", ["get", "put", "patch", "delete"])
def test_an_outsider_has_no_settings_there(api, route, method):
    assert getattr(api("outsider"), method)(route).status_code == 404


@pytest.mark.parametrize(
    "sent",
    [
        {"move_percent": -1},
        {"move_percent": "nan"},
        {"threshold_percent": 101},
        {"frequency": "hourly"},
        {"band_chnage": True},
        {"trigger_breach": True},
    ],
)
def test_a_bad_setting_is_named_and_nothing_is_saved(api, people, sent):
    response = api("delegate").put(ENTITY, sent, "json")

    assert (response.status_code, list(response.json()["invalid"])) == (400, list(sent))
    assert not people.delegate.subscriptions.exists()


def test_a_setting_made_here_raises_an_alert_for_its_owner_only(api):
    client = api("employer")
    client.put(ENTITY, {"score_change": True}, "json")

    load(accounts=[accounts("MILL", STRUGGLING, ended=185, filed=1)])

    [alert] = client.get("/api/v1/alerts/").json()["results"]
    assert (alert["reference"], alert["name"]) == ("MILL", "Millrace Paper")
    assert client.get(f"/api/v1/alerts/?after={alert['id']}").json()["results"] == []
    assert api("outsider").get("/api/v1/alerts/").json()["results"] == []
