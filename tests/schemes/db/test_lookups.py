import pytest

from schemes.db.lookups import Among
from schemes.models import Entity
from tests.records import load

pytestmark = pytest.mark.django_db


def found(keys):
    return set(Entity.objects.filter(Among("pk", keys)).values_list("pk", flat=True))


def test_keys_are_matched_whole_whatever_they_contain():
    load(entities=[{"reference": each} for each in ("A", "B", "C", "01234567")])

    assert found(["C", "NULL", "01234567", 'A","B', "A,B", "{A}", "%s", "\\"]) == {"C", "01234567"}
    assert found([]) == set()


def test_there_is_no_limit_on_the_keys():
    load(entities=[{"reference": "A"}])

    assert found([*map(str, range(300_000)), "A"]) == {"A"}
