from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from schemes.companies_house import fetching
from schemes.companies_house.models import Allowance
from schemes.models import Accounts, Employer, Entity
from tests.records import current
from tests.schemes.companies_house.owning import BUYER, PARENT, TOP, body, group
from tests.schemes.companies_house.steps import NUMBER


def fetch(*words):
    said = StringIO()
    call_command("fetch", *words, stdout=said, stderr=said)
    return said.getvalue()


def test_it_returns_with_the_company_scored_under_its_owners(house):
    group(house)
    house.companies[BUYER].controllers.append(body(PARENT))
    house.companies[PARENT].controllers.append(body(TOP))
    fetch("44", "--scheme", "ALPHA")
    assert set(Accounts.objects.values_list("entity", flat=True)) == {BUYER, PARENT, TOP}
    assert list(Employer.objects.values_list("scheme", "entity")) == [("ALPHA", BUYER)]
    assert current(BUYER).result.ultimate_parent == TOP


def test_fetching_again_checks_the_owners_again_and_prints_any_question(house):
    group(house, body(PARENT))
    fetch(NUMBER)
    house.companies[PARENT].controllers.append(body(NUMBER))
    assert "Who owns MADE-UP HOLDINGS LIMITED?" in fetch(NUMBER)


@pytest.mark.parametrize("path", [f"/company/{NUMBER}", f"/company/{PARENT}/charges"])
def test_it_waits_out_the_rate_limit(house, monkeypatch, path):
    group(house, body(PARENT))
    house.fail(path, 429)
    monkeypatch.setattr(fetching.time, "sleep", lambda _: Allowance.objects.update(resets_at=timezone.now()))
    assert "Waiting." in fetch(NUMBER)
    assert Accounts.objects.filter(entity=PARENT).exists()


def test_it_fails_and_names_what_it_could_not_fetch(house):
    group(house, body(PARENT))
    house.fail(f"/company/{PARENT}/charges", 502, times=99)
    with pytest.raises(CommandError, match=rf"(?s)number 00000999.*{PARENT}.*error 502"):
        fetch("999", NUMBER)
    assert Accounts.objects.filter(entity=NUMBER).exists()


@pytest.mark.parametrize(
    ("key", "words", "refusal"),
    [
        ("", NUMBER, "Set COMPANIES_HOUSE_API_KEY"),
        ("wrong", NUMBER, "refused"),
        ("wrong", "Acme", "Not a company"),
    ],
)
def test_it_refuses_without_a_good_key_and_number(house, settings, key, words, refusal):
    settings.COMPANIES_HOUSE_API_KEY = key
    with pytest.raises(CommandError, match=refusal):
        fetch(words)
    assert not Entity.objects.exists()
