"""Writes the log, in the same words wherever a change comes from."""

from collections.abc import Iterable

from portal.access.models import User
from portal.monitoring.models import Breach, LogEntry, Trigger


def write(scheme_id: str, text: str, actor: User | None, breach: Breach | None = None) -> None:
    """There is no actor where the portal did it by itself."""
    signature = "" if actor is None else f"{actor.name} ({actor.email})" if actor.name else actor.email
    LogEntry.objects.create(scheme_id=scheme_id, breach=breach, text=text, actor=signature)


def terms(trigger: Trigger) -> str:
    amber = f"Amber at {trigger.amber_rule}: {trigger.amber_action}"
    return f"{amber}\nRed at {trigger.red_rule}: {trigger.red_action}"


def all_terms(triggers: Iterable[Trigger]) -> str:
    return "\n".join(f"The {each}.\n{terms(each)}" for each in triggers)
