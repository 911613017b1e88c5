from datetime import date

import pytest

from schemes.db import bulk
from schemes.models import Change, ChangeSet
from scoring.facts import Source

pytestmark = pytest.mark.django_db


def test_json_is_stored_as_django_would_store_it():
    change_set = ChangeSet.objects.create(reason="Test")
    after = {
        "name": 'Tŷ "Gwyn"\t\\N\n',
        "on": date(2024, 2, 29),
        "source": Source.VOLUNTARY,
        "figures": (0.1, 1e18, -1e-9, 3.0, None, True),
    }
    Change.objects.create(change_set=change_set, table="accounts", after=after)

    bulk.insert(
        Change, ("change_set", "table", "before", "after"), [(change_set.pk, "accounts", None, after)]
    )

    saved, inserted = Change.objects.filter(before__isnull=True).values_list("after", flat=True)
    assert repr(inserted) == repr(saved)
