"""Alerts about events, which reach a company's trustees and, when red, its subsidiaries'."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Max, prefetch_related_objects
from django.dispatch import receiver
from django.utils import timezone

from portal.alerts.models import Alert, Subscription
from portal.alerts.recipients import email_time, wishes_for
from portal.alerts.tasks import email_alerts
from portal.ui.events import reached_by
from schemes.db.after_commit import wake
from schemes.events.from_records import SALE
from schemes.events.kinds import KINDS
from schemes.events.recording import events_recorded
from schemes.models import Event
from scoring.wording import day

#: Red comes just after an insolvency, and amber with a fall of a few bands.
_URGENCY: dict[str, int] = {Event.Severity.RED: 19, Event.Severity.AMBER: 4}
#: The alert about the score names a sale, with its effect.
_TOLD_WITH_THE_SCORE = (SALE,)


@receiver(events_recorded)
def alert_of_events(raised: list[Event], withdrawn: list[Event], **kwargs: Any) -> None:
    news = [each for each in raised if each.severity in _URGENCY and each.kind not in _TOLD_WITH_THE_SCORE]
    prefetch_related_objects([*news, *withdrawn], "entity")
    if Alert.objects.bulk_create([*_raised(news), *_withdrawn(withdrawn)]):
        wake(email_alerts)


def _raised(events: list[Event]) -> Iterator[Alert]:
    if not events:
        return
    reached = reached_by(events)
    wishes = wishes_for(set().union(*reached.values()))
    for event in events:
        kind = KINDS[event.kind]
        lines = [
            f"{day(event.on)}: {event.text}",
            kind.why,
            f"You might ask: {kind.ask}",
            "Events never change the score.",
        ]
        for reference in sorted(reached[event.pk]):
            for user_id, subscriptions in wishes[reference].items():
                wanted = [each for each in subscriptions if _is_wanted(event, each)]
                if wanted and user_id != event.author_id:
                    yield _alert(event, user_id, reference, lines, email_at=email_time(wanted))


def _is_wanted(event: Event, wish: Subscription) -> bool:
    """A company's own settings cover its schemes' notes too. Who may read one is asked when it is shown."""
    return wish.events and (event.scheme_id is None or wish.scheme_id in (None, event.scheme_id))


def _withdrawn(events: list[Event]) -> Iterator[Alert]:
    """To whoever heard of each, in the way that they heard."""
    if not events:
        return
    by_id, now = {each.pk: each for each in events}, timezone.now()
    heard = Alert.objects.filter(event__in=by_id).values_list("event", "user", "entity")
    for event_id, user_id, reference, email_at in heard.annotate(Max("email_at")):
        event = by_id[event_id]
        lines = [
            event.withdrawal or "It no longer stands.",
            f"We had reported, for {day(event.on)}: {event.text}",
        ]
        yield _alert(
            event, user_id, reference, lines, email_at=email_at and max(email_at, now), is_withdrawal=True
        )


def _alert(event: Event, user_id: int, reference: str, lines: list[str], **columns: Any) -> Alert:
    is_own, title = reference == event.entity_id, KINDS[event.kind].title.lower()
    state = "withdrawn" if event.withdrawn_on else event.severity
    return Alert(
        user_id=user_id,
        entity_id=reference,
        scheme_id=event.scheme_id,
        event=event,
        headline=f"{title} ({state})" if is_own else f"{title} at its owner ({state})",
        lines=lines if is_own else [f"This befell {event.entity}, which owns it.", *lines],
        urgency=1 if event.withdrawn_on else _URGENCY[event.severity],
        **columns,
    )
