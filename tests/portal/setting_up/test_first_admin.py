from datetime import timedelta
from urllib.parse import urlsplit

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from portal.access.models import AccessChange, User
from portal.configuration.logs import without_secrets
from portal.setting_up import first_admin
from tests.records import PASSWORD, person

TYPED = {"address": "First@Example.com", "name": "Test Person", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def link(db):
    return urlsplit(first_admin.link()).path


def test_the_link_makes_an_admin_who_is_signed_in_and_asked_for_a_scheme(client, link):
    assert "The scheme&#x27;s name" in client.post(link, TYPED, follow=True).text
    user = User.objects.get()
    assert (user.email, user.name, user.is_staff) == ("first@example.com", "Test Person", True)
    assert user.check_password(PASSWORD)
    assert AccessChange.objects.get().after == "Administrator"


def test_no_link_works_once_there_is_an_admin(client, link):
    client.post(link, TYPED)
    again = Client().post(link, TYPED | {"address": "second@example.com"})
    assert (again.status_code, User.objects.count()) == (404, 1)
    assert first_admin.create("second@example.com", "Second", PASSWORD) is None


def test_a_link_that_is_altered_or_old_does_not_work(client, link):
    assert client.post(link.replace("/first/", "x/first/"), TYPED).status_code == 404
    with time_machine.travel(timezone.now() + timedelta(hours=first_admin.HOURS, minutes=1)):
        assert client.post(link, TYPED).status_code == 404
    assert not User.objects.exists()


def test_the_link_never_opens_an_account_that_exists(client, link):
    person("first@example.com")
    assert "That address has an account." in client.post(link, TYPED).text
    assert not User.objects.get().is_staff


def test_a_weak_password_is_refused(client, link):
    assert "too short" in client.post(link, TYPED | {"password1": "short", "password2": "short"}).text
    assert not User.objects.exists()


def test_the_link_is_kept_out_of_the_logs(link):
    assert without_secrets(f"Not Found: {link}") == "Not Found: /invitations/[hidden]/first/"
