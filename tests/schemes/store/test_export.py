from datetime import timedelta

import pytest
import time_machine
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import timezone

from schemes.intake.files import read_paths
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES
from schemes.selectors.stored_facts import load_groups
from schemes.store import store
from scoring import DEFAULT_MODEL, load_model, score_many
from tests.records import STRUGGLING, accounts, batch_of, days_ago
from tests.shared_cases import CASES, needs_shared_cases

pytestmark = pytest.mark.django_db


def put(**tables):
    store(batch_of(**tables), reason="Test data")


def awkward_book():
    recent = accounts("A", ended=60, filed=None, cash=0.1 + 0.2, turnover=12_345_678.901234567)
    due_today = accounts("B", ended=5, filed=0)
    later = accounts("A", STRUGGLING, filed=300)
    euros = accounts("7", currency="EUR", exchange_rate=1 / 1.17)
    with time_machine.travel(timezone.now() - timedelta(days=40)):
        put(accounts=[recent])  # Its filing date is assumed to be that day.
    put(accounts=[due_today, accounts("A"), later, accounts("A", source="voluntary"), euros])
    put(accounts=[accounts("B", STRUGGLING, ended=5, filed=None)])  # It ties with the first, and wins.
    put(
        entities=[
            {"reference": "A", "name": "=1+1", "sic_code": "10.20", "parent": "TOTAL"},
            {"reference": "B", "name": "-Ève & Sons", "sic_code": "01110", "country": "NA"},
            {"reference": "Smith, Jones", "parent": "N"},
            {"reference": "Cash", "name": "Sales", "credit_model_grade": "bbb+"},
            {"reference": "7", "scorecard": 3, "scorecard_reason": "@home", "insolvent_on": days_ago(1)},
        ],
        charges=[
            {"reference": "A", "created_on": days_ago(90), "charge_id": each} for each in ("", "#2", "007")
        ],
        ratings=[{"reference": "TOTAL", "agency": "moodys", "rating": "Baa1"}],
        head_counts=[{"reference": "A", "period_end": days_ago(60), "employees": 80.5, "basis": "fte"}],
        standard_changes=[
            {
                "reference": "A",
                "period_end": days_ago(60),
                "figure": "turnover",
                "as_first_stated": 5,
                "as_restated": 4,
            }
        ],
        schemes=[{"scheme": "0012", "underfunding": -1e-5}],
        employers=[{"scheme": "My scheme", "reference": "A"}, {"scheme": "M", "reference": "Cash"}],
        guarantees=[{"scheme": "0012", "reference": "TOTAL"}],
    )


def population():
    store(read_paths(sorted((CASES / "population" / "input").iterdir()), uk_today()), reason="Test data")


def state():
    records = {
        name: [kind.values(each) for each in kind.live().order_by("pk")]
        for name, kind in RECORD_TYPES.items()
    }
    everyone, model = (
        load_groups(list(Entity.objects.values_list("pk", flat=True))),
        load_model(DEFAULT_MODEL),
    )
    days = [days_ago(each) for each in (0, 30, 2000)]
    return records, [each.as_json() for on in days for each in score_many(everyone, everyone, model, on)]


@pytest.mark.parametrize("fill", [awkward_book, pytest.param(population, marks=needs_shared_cases)])
def test_an_export_changes_nothing_in_its_own_portal_and_rebuilds_an_empty_one(fill, tmp_path):
    path = tmp_path / "all.xlsx"
    with transaction.atomic():
        fill()
        expected = state()
        call_command("export", "--out", str(path))
        batch = read_paths([path], uk_today())
        assert store(batch, reason="Again").change_set is None
        transaction.set_rollback(True)
    assert not Entity.objects.exists()

    store(batch, reason="Afresh")

    assert state() == expected
    assert not [each for each in batch.warnings if "left out" in each.message]


@pytest.mark.parametrize(
    ("name", "message"), [("all.csv", "must end in"), ("no/all.xlsx", "cannot be written")]
)
def test_an_export_to_the_wrong_place_is_refused(tmp_path, name, message):
    with pytest.raises(CommandError, match=message):
        call_command("export", "--out", str(tmp_path / name))
