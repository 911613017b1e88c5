"""The reference files in forms that real ones take, from the file to its score."""

import json

import pytest
from django.core.management import CommandError, call_command

from portal.monitoring.plans import adopt_starting_set
from portal.monitoring.positions import current_positions
from portal.monitoring.trigger_levels import readings
from schemes.models import Entity, Scheme
from tests.records import load, person, workers
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases
AWKWARD = CASES / "awkward"
EXPECTED = json.loads((AWKWARD / "expected.json").read_text()) if AWKWARD.is_dir() else {}


def scores(capsys, *arguments):
    call_command("score", *arguments, "--on=2026-12-20", format="json")
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_gives_its_figures_and_a_score(capsys, name):
    [found], expected = scores(capsys, AWKWARD / name), EXPECTED[name]

    assert (found["reference"], found["accounts"]["period_end"]) == (
        expected["company_number"],
        expected["period_end"],
    )
    for figure, value in expected["figures"].items():
        may_be_unknown = figure in expected.get("or_doubt", ()) and found["doubts"]
        assert found["accounts"][figure] in ((value, None) if may_be_unknown else (value,)), figure
    assert found["probability"] is not None


def test_another_countrys_number_needs_a_reference(capsys):
    file = AWKWARD / "foreign-register-number.html"
    with pytest.raises(CommandError, match="--reference"):
        scores(capsys, file)

    assert scores(capsys, file, "--reference=ABROAD")[0]["reference"] == "ABROAD"


def test_an_upside_down_rate_is_cautioned_with_the_likely_one(capsys):
    found = {
        each["reference"]: each["cautions"]
        for each in scores(capsys, CASES / "misleading" / "fx-upside-down.csv")
    }

    assert "was £0.005085" in found["JPY_AS_QUOTED"][0]
    assert not any("converted" in each for each in found["JPY_RIGHT"])


def test_one_filing_is_enough_for_every_starting_trigger(db):
    with workers():
        call_command("load", CASES / "filings" / "Prod223_2911_08119445_20201231.html")
    load(employers=[{"scheme": "ALPHA", "reference": "08119445"}])
    scheme = Scheme.objects.get()
    adopt_starting_set(scheme, person("admin@example.com", is_staff=True))
    [position] = current_positions(list(Entity.objects.all())).values()
    found = readings(scheme.triggers.all(), position)

    # The accounts are old by now, and a cautioned band is never called within its trigger.
    assert [key for key, each in found.items() if each.level is None] == ["band"]
