"""The life of an action: it is given to someone, chased by email, and marked as done."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet

from portal.access.models import Role, User
from portal.mail import outbox
from portal.monitoring import log
from portal.monitoring.models import Action, Breach
from schemes.month_ends import uk_today
from scoring.wording import day, listed

NOTICE = timedelta(days=3)
BETWEEN_CHASES = timedelta(weeks=1)


def possible_owners(scheme_id: str) -> QuerySet[User]:
    return User.objects.filter(memberships__scheme=scheme_id, is_active=True).order_by("name", "email")


def is_orphaned(action: Action) -> bool:
    """Whether its owner has left the scheme."""
    return not possible_owners(action.scheme_id).filter(pk=action.owner_id).exists()


def give(action: Action, breaches: Sequence[Breach], actor: User) -> None:
    """Saves a new action, inside the transaction that records its decision."""
    action.scheme_id = breaches[0].scheme_id
    if is_orphaned(action):
        raise ValidationError(f"{action.owner} is not in this scheme. Choose someone else for the action.")
    action.save()
    action.breaches.set(breaches)
    _log(action, f"Action for {action.owner}, due by {day(action.due_on)}", actor)
    _email(action, action.owner, "New action", f"{actor} has recorded an action for you.")


def rearrange(action: Action, owner: User, due_on: date, actor: User) -> None:
    """Gives an open action another owner or date. The log keeps what they were."""
    was = f"it was for {action.owner}, by {day(action.due_on)}"
    changing = Action.objects.open().filter(pk=action.pk).exclude(owner=owner, due_on=due_on)
    with transaction.atomic():
        if changing.update(owner=owner, due_on=due_on, chased_on=uk_today()):
            action.refresh_from_db()
            _log(action, f"Action now for {owner}, due by {day(due_on)} ({was})", actor)
            _email(action, owner, "Changed action", f"{actor} has changed an action, which is for you.")


def mark_done(action: Action, actor: User) -> None:
    """Doing it twice changes nothing."""
    with transaction.atomic():
        if Action.objects.open().filter(pk=action.pk).update(done_on=uk_today(), done_by=str(actor)[:255]):
            _log(action, "Action done", actor)


def chase(today: date) -> None:
    """Sends the reminders that are due. Each goes once, however often this runs."""
    near = Action.objects.open().filter(due_on__lte=today + NOTICE, chased_on__lt=today)
    for action in near.select_related("scheme", "owner"):
        if _needs_chasing(action, today):
            with transaction.atomic():
                _remind(action, today)


def _needs_chasing(action: Action, today: date) -> bool:
    if today <= action.due_on:
        return action.chased_on < action.due_on - NOTICE
    return action.chased_on <= action.due_on or today - action.chased_on >= BETWEEN_CHASES


def _remind(action: Action, today: date) -> None:
    state = "overdue" if today > action.due_on else "due soon"
    people, opening = [action.owner], f"Your action is {state}."
    if is_orphaned(action):
        trustees = action.scheme.memberships.filter(role=Role.TRUSTEE).values("user")
        people = list(possible_owners(action.scheme_id).filter(pk__in=trustees))
        opening = (
            f"This action is {state}. It was given to {action.owner}, who no longer has access to the "
            "scheme, so we are telling its trustees."
        )
    unclaimed = Action.objects.open().filter(pk=action.pk, chased_on=action.chased_on)
    if people and unclaimed.update(chased_on=today):
        for each in people:
            _email(action, each, f"Action {state}", opening)
        for verb, is_reached in (("Reminded", True), ("Could not email", False)):
            if names := [str(each) for each in people if outbox.reaches(each) == is_reached]:
                _log(action, f"{verb} {listed(names)} that an action is {state}", None)


def _email(action: Action, user: User, heading: str, opening: str) -> None:
    breaches = list(action.breaches.order_by("company", "pk"))
    context = {
        "action": action,
        "opening": opening,
        "breach": breaches[0],
        "companies": listed(list(dict.fromkeys(each.company for each in breaches))),
        "url": outbox.absolute(action.get_absolute_url()),
    }
    subject = f"{heading} for {action.scheme}: {action.text}"
    outbox.queue(user, subject, "monitoring/action_email", context, schemes=[action.scheme_id])


def _log(action: Action, what: str, actor: User | None) -> None:
    """Once, under the most serious of its breaches."""
    log.write(action.scheme_id, f"{what}: {action.text}", actor, action.breaches.earliest("-level", "pk"))
