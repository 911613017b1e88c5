"""What people do: change the plan, and decide on breaches. Each raises ValidationError if it cannot be done.

All take the lock that changes to the records take, so none overlaps another, or a worker's check.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from portal.access.models import User
from portal.monitoring import log
from portal.monitoring.actions import give
from portal.monitoring.checks import check_scheme
from portal.monitoring.indicators import INDICATORS
from portal.monitoring.models import Action, Agreement, Breach, Trigger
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
        elif log.terms(stored) != log.terms(trigger):
            trigger.save()
            text = f"Changed the {trigger}.\n{log.terms(trigger)}\nIt was:\n{log.terms(stored)}"
            log.write(trigger.scheme_id, text, actor)


def remove_trigger(trigger: Trigger, actor: User) -> None:
    with _changing(trigger.scheme):
        if stored := Trigger.objects.filter(pk=trigger.pk).first():
            log.write(stored.scheme_id, f"Removed the {stored}.\n{log.terms(stored)}", actor)
            stored.delete()


def adopt_starting_set(scheme: Scheme, actor: User) -> None:
    """Leaves alone any trigger that the scheme already has."""
    with _changing(scheme):
        present = set(scheme.triggers.filter(entity=None).values_list("indicator", flat=True))
        for trigger in suggested(scheme):
            if trigger.indicator not in present:
                _add(trigger, actor)


def agree(scheme: Scheme, actor: User, agreed_on: date) -> None:
    with transaction.atomic():
        lock_records_for_change()
        if not Agreement.objects.filter(scheme=scheme, agreed_on=None).update(agreed_on=agreed_on):
            raise ValidationError("The board's agreement has already been recorded.")
        log.write(scheme.pk, f"The board agreed the plan on {day(agreed_on)}.", actor)


def copy(source: Scheme, targets: Iterable[Scheme], actor: User) -> None:
    """Replaces each one's whole plan. Its log does not name the source, which its people may not see."""
    with transaction.atomic():
        lock_records_for_change()
        if not (triggers := triggers_of(source)):
            raise ValidationError("This scheme has no plan to copy.")
        for scheme in targets:
            companies = set(behind([scheme]).values_list("pk", flat=True))
            copies = [
                Trigger(
                    scheme=scheme, entity=each.entity, **{name: getattr(each, name) for name in each.TERMS}
                )
                for each in triggers
                if each.entity_id is None or each.entity_id in companies
            ]
            if not copies:
                raise ValidationError(f"None of these triggers applies to {scheme}, so nothing was copied.")
            text = f"Copied the plan from another scheme, not yet agreed.\n{log.all_terms(copies)}"
            if old := log.all_terms(scheme.triggers.select_related("entity").order_by("pk")):
                text += f"\nIt replaced:\n{old}"
            scheme.triggers.all().delete()
            Trigger.objects.bulk_create(copies)
            Agreement.objects.update_or_create(scheme=scheme, defaults={"agreed_on": None})
            log.write(scheme.pk, text, actor)
            check_scheme(scheme)


def decide(
    breach: Breach,
    actor: User,
    *,
    decision: str,
    decided_on: date,
    decided_by: str,
    revision: int,
    also: Mapping[Breach, int] | None = None,
    actions: Sequence[Action] = (),
) -> None:
    """Records all of it or none. `actions` are unsaved.

    `revision` is that of the breach as its reader saw it. `also` has the same for each other that is covered.
    """
    covered = {breach: revision, **(also or {})}
    with transaction.atomic():
        lock_records_for_change()
        for each, seen in covered.items():
            each.refresh_from_db()
            if each.scheme_id != breach.scheme_id:
                raise ValidationError("A decision can cover only one scheme's breaches.")
            if problem := _obstacle(each, seen):
                raise ValidationError(problem if each is breach else f"{each}. {problem}")
        for each in covered:
            each.decision, each.decided_on, each.decided_by = decision, decided_on, decided_by
            each.recorded_by, each.recorded_on = str(actor), uk_today()
            each.save()
            log.write(
                each.scheme_id, f"Decided by {decided_by} on {day(decided_on)}: {decision}", actor, each
            )
        for action in actions:
            give(action, list(covered), actor)


def _obstacle(breach: Breach, seen: int) -> str | None:
    if breach.withdrawn_on:
        return "This breach has been withdrawn, so your decision was not saved."
    if breach.is_closed_unasked:
        return "The company has left the scheme, which closed this breach, so your decision was not saved."
    if not breach.is_open:
        return f"{breach.recorded_by} has already recorded a decision, so yours was not saved."
    if breach.revision != seen:
        return "This breach changed while you were writing. Read it again, and then save."
    return None


@contextmanager
def _changing(scheme: Scheme) -> Iterator[None]:
    with transaction.atomic():
        lock_records_for_change()
        yield
        check_scheme(scheme)


def _add(trigger: Trigger, actor: User) -> None:
    trigger.save()
    log.write(trigger.scheme_id, f"Added the {trigger}.\n{log.terms(trigger)}", actor)
