"""What people do: change the plan, and decide on breaches. Each raises ValidationError if it cannot be done.

All take the lock that changes to the records take, so none overlaps another, or a worker's check.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from portal.access.models import User
from portal.monitoring.checks import check_scheme
from portal.monitoring.indicators import INDICATORS
from portal.monitoring.models import Agreement, Breach, LogEntry, Trigger
from portal.monitoring.starting_set import suggested
from schemes.db.locks import lock_records_for_change
from schemes.models import Scheme
from schemes.month_ends import uk_today
from schemes.selectors import behind
from scoring.wording import day


def triggers_in_force(scheme: Scheme) -> QuerySet[Trigger]:
    """A company's own are dormant while it is out of the scheme."""
    return scheme.triggers.filter(Q(entity=None) | Q(entity__in=behind([scheme])))


def triggers_of(scheme: Scheme) -> list[Trigger]:
    """In the order that they are shown."""
    found = triggers_in_force(scheme).select_related("entity")
    order = list(INDICATORS)
    return sorted(found, key=lambda each: (order.index(each.indicator), str(each.entity or "")))


def unagreed(schemes: Iterable[Scheme]) -> set[str]:
    """The ids of those whose plan the board has not yet agreed."""
    waiting = Agreement.objects.filter(scheme__in=schemes, agreed_on=None)
    return set(waiting.filter(scheme__in=Trigger.objects.values("scheme")).values_list("scheme", flat=True))


def save_trigger(trigger: Trigger, actor: User) -> None:
    trigger.clean()
    with _changing(trigger.scheme):
        same = trigger.scheme.triggers.filter(indicator=trigger.indicator, entity=trigger.entity)
        stored = same.first()
        if stored and stored.pk != trigger.pk:
            raise ValidationError(f"The {stored} already exists. Change that one instead.")
        if stored is None:
            _add(trigger, actor)
        elif _terms(stored) != _terms(trigger):
            trigger.save()
            _log(trigger, f"Changed the {trigger}.\n{_terms(trigger)}\nIt was:\n{_terms(stored)}", actor)


def remove_trigger(trigger: Trigger, actor: User) -> None:
    with _changing(trigger.scheme):
        if stored := Trigger.objects.filter(pk=trigger.pk).first():
            _log(stored, f"Removed the {stored}.\n{_terms(stored)}", actor)
            stored.delete()


def adopt_starting_set(scheme: Scheme, actor: User) -> None:
    """Leaves alone any trigger that the scheme already has."""
    with _changing(scheme):
        present = set(scheme.triggers.filter(entity=None).values_list("indicator", flat=True))
        for trigger in suggested(scheme):
            if trigger.indicator not in present:
                _add(trigger, actor)


def decide(
    breach: Breach, actor: User, *, decision: str, decided_on: date, decided_by: str, revision: int
) -> None:
    """`revision` is that of the breach as its reader saw it."""
    with transaction.atomic():
        lock_records_for_change()
        breach.refresh_from_db()
        if breach.withdrawn_on:
            raise ValidationError("This breach has been withdrawn, so your decision was not saved.")
        if not breach.is_open:
            raise ValidationError(
                f"{breach.recorded_by} has already recorded a decision, so yours was not saved."
            )
        if breach.revision != revision:
            raise ValidationError("This breach changed while you were writing. Read it again, and then save.")
        breach.decision, breach.decided_on, breach.decided_by = decision, decided_on, decided_by
        breach.recorded_by, breach.recorded_on = str(actor), uk_today()
        breach.save()
        text = f"Decided by {decided_by} on {day(decided_on)}: {decision}"
        LogEntry.objects.create(scheme_id=breach.scheme_id, breach=breach, text=text, actor=_signature(actor))


@contextmanager
def _changing(scheme: Scheme) -> Iterator[None]:
    with transaction.atomic():
        lock_records_for_change()
        yield
        check_scheme(scheme)


def _add(trigger: Trigger, actor: User) -> None:
    trigger.save()
    _log(trigger, f"Added the {trigger}.\n{_terms(trigger)}", actor)


def _terms(trigger: Trigger) -> str:
    amber = f"Amber at {trigger.amber_rule}: {trigger.amber_action}"
    return f"{amber}\nRed at {trigger.red_rule}: {trigger.red_action}"


def _log(trigger: Trigger, text: str, actor: User) -> None:
    LogEntry.objects.create(scheme=trigger.scheme, text=text, actor=_signature(actor))


def _signature(user: User) -> str:
    return f"{user.name} ({user.email})" if user.name else user.email
