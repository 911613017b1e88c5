"""The reference cases in which a score, a sale or a correction could mislead."""

import json
from datetime import UTC, date, datetime

import pytest
from django.core.management import call_command

from portal.alerts.models import Alert
from portal.api.tokens import issue
from portal.board_paper.conclusion import summary
from portal.board_paper.report import build_report
from schemes.models import Scheme
from schemes.store import Edit, correct
from tests.records import current, no_starting_plan, person, workers
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = needs_shared_cases
MISLEADING = CASES / "misleading"


@pytest.fixture
def scores(capsys):
    def run(*names, on="2026-07-31"):
        files = [path for name in names for path in sorted(MISLEADING.glob(name))]
        call_command("score", *files, f"--on={on}", format="json")
        return {each["reference"]: each for each in json.loads(capsys.readouterr().out)}

    return run


def load(pattern):
    with workers(), no_starting_plan():
        call_command("load", *sorted(MISLEADING.glob(pattern)))


def correct_head_count(reference, period_end, held):
    key = {"reference": reference, "period_end": period_end}
    with workers():
        correct([Edit("accounts", key | {"employees": held}, key | {"employees": 2100})], reason="Mistyped")


def levy(client, scheme):
    return client.get(f"/api/v1/schemes/{scheme}/levy/", {"levy_year": "2019-20"}).json()["total"]


@pytest.fixture
def staff(db, client, time_machine):
    time_machine.move_to(datetime(2026, 12, 20, 12, tzinfo=UTC))
    client.force_login(admin := person("admin@example.com", is_staff=True))
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {issue(admin, 'Test')}"
    return client


@pytest.fixture
def group(staff):
    load("sale/1-*")
    for scheme in Scheme.objects.all():
        person(f"{scheme.pk.lower()}@example.com", "trustee", scheme=scheme.pk)


def alerts(reference):
    return [each.headline for each in Alert.objects.filter(entity=reference).order_by("pk")]


def test_a_large_company_with_a_gap_is_not_read_as_small(scores):
    found = scores("large-read-as-small.csv")

    assert [(each["scorecard"], bool(each["cautions"])) for each in found.values()] == [
        (1, False),
        (1, True),
        (2, True),
    ]


@pytest.mark.parametrize(
    ("file", "reference", "band"),
    [
        ("voluntary-consolidated.csv", "SUB", 3),
        ("voluntary-full.csv", "SMALLCO", 5),
        ("capital-employed.csv", "STATED", 6),
        ("capital-employed.csv", "DERIVED", 6),
        ("fx-old-year-no-rate.csv", "EURCO", 6),
    ],
)
def test_the_definitions_give_the_right_band_with_no_caution(scores, file, reference, band):
    found = scores(file)[reference]

    assert (found["band"], found["cautions"]) == (band, [])


def test_a_long_year_with_no_start_is_cautioned(scores):
    found = scores("long-year-no-start.csv")

    assert "79 weeks after" in found["NOSTART"]["cautions"][0]
    assert found["START"]["cautions"] == []


def test_a_dead_member_of_a_sum_is_named(scores):
    assert any("(DEAD)" in each for each in scores("summed-dead-member.csv")["EMP"]["cautions"])


def test_every_shell_is_cautioned_and_no_trader(scores):
    cautioned = {name for name, each in scores("dormant.csv").items() if each["cautions"]}

    assert cautioned == {"SHELL", "SHELL_BLANKS", "SHELL_ZERO_PL", "SHELL_SUB"}


def test_correcting_a_late_revision_does_not_backdate_it(staff):
    load("levy-revision/*")
    correct_head_count("JUNE", date(2017, 6, 30), None)

    assert levy(staff, "JUNE") == 865_800


def test_an_undated_sale_is_a_restatement_everywhere(group, staff):
    load("sale/2-sale-undated.csv")

    assert alerts("SOLD") == ["our record corrected, restated from band 2 to band 9"]
    assert alerts("BIGSOLD") == ["our record corrected"]
    for path in ("/schemes/ALPHA/", "/schemes/ALPHA/report/", "/entities/SOLD/", "/entities/SOLD/why/"):
        text = staff.get(path).text
        assert "restated" in text.lower(), path
        assert "Steady" not in text
        assert "No new data changed a score" not in text


def test_a_dated_sale_moves_the_score_from_its_day_and_leaves_the_levy(group, staff, scores):
    files = "sale/1-*", "sale/2-sale-dated.csv"
    assert [scores(*files, on=f"2026-11-{day}")["SOLD"]["band"] for day in (14, 15)] == [2, 9]

    load("sale/2-sale-dated.csv")
    assert levy(staff, "ALPHA") == 169_800
    assert alerts("SOLD") == ["a change of owner, weakened from band 2 to band 9"]
    assert alerts("BIGSOLD") == ["a change of owner"]
    for path in ("/schemes/ALPHA/report/", "/entities/SOLD/why/"):
        assert "It was sold to Weak Buyout Ltd on 15 November 2026." in staff.get(path).text


def test_an_insolvent_parent_is_heard_of_and_seen_wherever_its_subsidiary_is(group, staff):
    load("sale/3-parent-insolvent.csv")

    assert alerts("BIGSUB") == ["its owner is insolvent"]
    report = build_report(Scheme.objects.get(pk="BETA"), date(2026, 9, 20), date(2026, 12, 20))
    assert "Big Sub Ltd had an insolvent owner." in summary(report)
    for path in ("/schemes/BETA/", "/entities/BIGSUB/", "/api/v1/entities/BIGSUB/"):
        assert "Doomed plc, became insolvent" in staff.get(path).text, path


def test_a_correction_does_not_hide_a_later_revision(group):
    correct_head_count("FIXED", date(2025, 6, 30), 2000)
    load("sale/4-revision-after-correction.csv")

    assert current("FIXED").band == 10
    assert alerts("FIXED") == ["revised accounts, weakened from band 4 to band 10"]
