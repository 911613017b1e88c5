"""`python -m tests.benchmarks.adviser` adds an adviser with 100 busy schemes, and prints their session."""

import json
import os
from datetime import timedelta

import django

SCHEMES = 100


def add_adviser():
    """Each of their schemes gets a note, an action and a valuation. The big scheme gets a valuation too."""
    from django.test import Client

    from portal.access.models import Membership, User
    from portal.monitoring.models import Action, Breach
    from schemes.models import Event, Scheme, Valuation
    from schemes.month_ends import uk_today

    today, user = uk_today(), User.objects.create_user("adviser@example.com")
    big, *theirs = Scheme.objects.order_by("pk")[: SCHEMES + 1]
    for scheme in (big, *theirs):
        Valuation.objects.get_or_create(
            {"assets": scheme.liabilities - scheme.underfunding, "liabilities": scheme.liabilities},
            scheme=scheme,
            valued_on=today - timedelta(days=300),
            basis=Valuation.Basis.TECHNICAL_PROVISIONS,
        )
    for number, scheme in enumerate(theirs):
        Membership.objects.create(user=user, role="delegate", scheme=scheme)
        due_on = today + timedelta(days=number - 10)
        Action.objects.create(scheme=scheme, owner=user, text="Ask for the budget.", due_on=due_on)
        Event.objects.create(
            entity=scheme.employers.earliest("pk").entity,
            scheme=scheme,
            author=user,
            kind="note",
            key=f"note:{scheme.pk}",
            on=today,
            severity=Event.Severity.AMBER if number % 10 else Event.Severity.RED,
            source=Event.Source.PERSON,
            text="It has lost its largest customer.",
        )
    client = Client()
    client.force_login(user)
    return {
        "session": client.cookies["sessionid"].value,
        "scheme": theirs[0].pk,
        "breaches": Breach.objects.open().filter(scheme__in=theirs).count(),
    }


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    django.setup()
    print(json.dumps(add_adviser()))
