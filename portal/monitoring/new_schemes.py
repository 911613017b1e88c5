"""Gives each new scheme the starting plan, so that none goes unwatched until its board meets."""

from typing import Any

from django.dispatch import receiver
from django.utils import timezone

from portal.monitoring import log
from portal.monitoring.models import Agreement, LogEntry, Trigger
from portal.monitoring.starting_set import suggested
from schemes.db import bulk
from schemes.models import Scheme
from schemes.rescoring.signals import schemes_added

STARTED = "Started with the portal's starting plan, which the board has not yet agreed."


@receiver(schemes_added)
def give_starting_plan(schemes: list[str], **kwargs: Any) -> None:
    """Their companies are checked as they join, which is announced next."""
    triggers = suggested(Scheme())
    terms = [[getattr(each, name) for name in Trigger.TERMS] for each in triggers]
    bulk.insert(
        Trigger, ("scheme", *Trigger.TERMS), ((scheme, *each) for scheme in schemes for each in terms)
    )
    bulk.insert(Agreement, ("scheme",), ((scheme,) for scheme in schemes))
    text, now = f"{STARTED}\n{log.all_terms(triggers)}", timezone.now()
    bulk.insert(
        LogEntry, ("scheme", "text", "actor", "created_at"), ((each, text, "", now) for each in schemes)
    )
