"""Walks every URL pattern, as each role and as outsiders, with GET and with POST."""

from copy import deepcopy

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from portal.api import tokens
from tests.portal.every_route import PUBLIC, ROUTES, make_records

ALLOWED = {name: roles for roles, names in ROUTES for name in names.split()}
#: What a role must never be shown, on any page.
SECRETS = {
    "stranger": ("Alpha Scheme", "Millrace", "Beta Scheme", "Yardarm"),
    "outsider": ("Alpha Scheme", "Millrace", "Riverbank", "delegate@example.com"),
    "employer": ("Alpha Scheme", "ALPHA", "Beta Scheme", "Yardarm", "Riverbank", "trustee@example.com"),
    "delegate": ("Beta Scheme", "Yardarm", "outsider@example.com"),
    "trustee": ("Beta Scheme", "Yardarm", "outsider@example.com"),
    "admin": (),
}


def patterns(resolver=None, namespace="", inherited=()):
    """Each pattern's full name, with the names of its arguments."""
    for each in (resolver or get_resolver()).url_patterns:
        arguments = (*inherited, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            yield from patterns(
                each, f"{namespace}{each.namespace}:" if each.namespace else namespace, arguments
            )
        else:
            yield f"{namespace}{each.name}", arguments


def walked():
    """The admin has a walk of its own, in `admin/test_every_admin_route.py`."""
    return [(name, arguments) for name, arguments in patterns() if not name.startswith("admin:")]


def test_every_route_is_listed():
    assert {name for name, _ in walked()} == ALLOWED.keys()


@pytest.mark.parametrize("role", sorted(PUBLIC))
def test_each_role_reaches_its_own_routes_and_no_others(role, people):
    common, particular = make_records(people)
    user = getattr(people, role, None)
    bearer = {"Authorization": f"Bearer {tokens.issue(user, 'Walk')}"} if user else {}
    browser, program, faults = Client(), Client(headers=bearer), []
    if user:
        browser.force_login(user)
    signed_in = browser.cookies
    for name, arguments in walked():
        values = common | particular.get(name, {})
        url = reverse(name, kwargs={each: values[each] for each in arguments})
        client = program if name.startswith("api:") else browser
        statuses = []
        for method in ("get", "post"):
            browser.cookies = deepcopy(signed_in)  # Some routes sign the user out.
            with transaction.atomic():
                response = getattr(client, method)(url)
                body = b"".join(response) if response.streaming else response.content
                transaction.set_rollback(True)
            is_sent_to_sign_in = response.get("Location", "").startswith("/account/login/?next=")
            statuses.append(401 if is_sent_to_sign_in else response.status_code)
            faults += [f"{url} shows {secret}" for secret in SECRETS[role] if secret.encode() in body]
        answers = [status for status in statuses if status != 405]
        if role in ALLOWED[name]:
            is_right = answers[0] < 400 or answers == [400]
        else:
            is_right = set(answers) <= ({404} if user else {401, 404})
        if not is_right or not answers or max(statuses) >= 500:
            faults.append(f"{name} at {url} gives {statuses}")
    assert not faults, "\n".join(faults)
