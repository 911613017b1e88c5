import re

import pytest
from django.contrib.staticfiles import finders
from django.core.management import call_command


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "schema.yml")

    assert "/api/v1/uploads/{id}/" in (tmp_path / "schema.yml").read_text()


def test_the_schema_needs_a_token_or_a_session(api, as_, client):
    schema = api("employer").get("/api/v1/schema/").json()

    assert {"200", "4XX"} == set(schema["paths"]["/api/v1/schemes/"]["get"]["responses"])
    assert as_("employer").get("/api/v1/schema/").json() == schema
    assert client.get("/api/v1/schema/").status_code == 401


def test_the_browsable_page_runs_only_the_portals_own_files(as_):
    scripts = re.findall(r"<script[^>]*>", as_("trustee").get("/api/").text)

    assert scripts
    assert all(finders.find(re.search(r'src="/static/(.+?)"', each)[1]) for each in scripts)


@pytest.mark.parametrize("path", ["/api/v1/nothing/", "/api/v2/schemes/", "/api/v1/schemes"])
def test_an_unknown_route_is_a_json_404(client, db, path):
    response = client.post(path)

    assert response.status_code == 404
    assert "no such route" in response.json()["detail"]


@pytest.mark.parametrize("route", ["uploads/", "entities/MILL/alert-settings/"])
def test_an_unsupported_method_is_a_json_405(api, route):
    response = api("trustee").options(f"/api/v1/{route}")

    assert response.status_code == 405
    assert "not allowed" in response.json()["detail"]
