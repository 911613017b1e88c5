"""From news to each subscriber's alerts. Whether they may still see one is asked when it is shown or sent."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Max, Q
from django.dispatch import receiver
from django.utils import timezone

from portal.alerts.fixes import only_corrected
from portal.alerts.models import Alert, Frequency, Subscription
from portal.alerts.news import News
from portal.alerts.outside_scores import outside_moves
from portal.alerts.tasks import email_alerts
from portal.alerts.wording import headline, lines
from schemes.db.after_commit import wake
from schemes.models import Employer, Guarantee
from schemes.rescoring.signals import Rescored, rescored
from scoring.bureaus.moves import Move

DIGEST_HOUR = 7


@receiver(rescored)
def alert_subscribers(results: list[Rescored], today: date, **kwargs: Any) -> None:
    possible = [each for each in results if News.is_possible(each, today)]
    moves = outside_moves(results, today)
    wishes = wishes_for({each.reference for each in possible} | moves.keys())
    corrected = only_corrected(results) if any(wishes.values()) else set()
    alerts = []
    for each in possible:
        news = News(each, today, each.reference in corrected)
        for user_id, subscriptions in wishes[each.reference].items():
            if wanted := [wish for wish in subscriptions if news.interests(wish)]:
                alert = Alert(
                    user_id=user_id, entity_id=each.reference, headline=headline(news), lines=lines(news)
                )
                alert.urgency, alert.email_at = news.urgency, email_time(wanted)
                alert.is_change_of_method = each.is_change_of_method
                alerts.append(alert)
    for reference, found in moves.items():
        for user_id, subscriptions in wishes[reference].items():
            if wanted := [wish for wish in subscriptions if wish.outside_score]:
                alerts.append(_outside_alert(user_id, reference, found, email_time(wanted)))
    Alert.objects.bulk_create(alerts)
    wake(email_alerts)  # Even with none: earlier alerts may have been waiting for this scoring to end.


def _outside_alert(user_id: int, reference: str, moves: list[Move], email_at: datetime | None) -> Alert:
    """Apart from any news of our own score, so that neither is taken for the cause of the other."""
    return Alert(
        user_id=user_id,
        entity_id=reference,
        headline=moves[0].headline if len(moves) == 1 else f"{len(moves)} outside scores changed",
        lines=[*(line for move in moves for line in move.sentences), "Outside scores never change ours."],
        urgency=int(any(move.direction == "weaker" for move in moves)),
        is_about_outside_scores=True,
        email_at=email_at,
    )


class BreachNotice(NamedTuple):
    scheme_id: str
    reference: str
    headline: str
    lines: list[str]
    urgency: int
    is_change_of_method: bool = False

    def alert(self, user_id: int, email_at: datetime | None, *, is_withdrawal: bool = False) -> Alert:
        return Alert(
            user_id=user_id,
            entity_id=self.reference,
            scheme_id=self.scheme_id,
            headline=self.headline,
            lines=self.lines,
            urgency=self.urgency,
            is_change_of_method=self.is_change_of_method,
            is_withdrawal=is_withdrawal,
            email_at=email_at,
        )


def alert_of_breach(*notices: BreachNotice) -> None:
    """Tells those in each scheme who want to hear of its triggers."""
    wishes = defaultdict(list)
    schemes = {notice.scheme_id for notice in notices}
    for wish in Subscription.objects.filter(scheme__in=schemes, trigger_breach=True):
        wishes[wish.scheme_id].append(wish)
    Alert.objects.bulk_create(
        notice.alert(wish.user_id, email_time([wish]))
        for notice in notices
        for wish in wishes[notice.scheme_id]
    )
    wake(email_alerts)


def alert_of_withdrawal(notice: BreachNotice, since: date) -> None:
    """Tells whoever heard of the breach, and in the way that they heard, whatever their settings are now."""
    heard = Alert.objects.filter(
        scheme=notice.scheme_id,
        entity=notice.reference,
        is_withdrawal=False,
        event=None,
        created_at__date__gte=since,
    )
    now = timezone.now()
    Alert.objects.bulk_create(
        notice.alert(user_id, email_at and max(email_at, now), is_withdrawal=True)
        for user_id, email_at in heard.values_list("user").annotate(Max("email_at"))
    )
    wake(email_alerts)


def wishes_for(references: Collection[str]) -> defaultdict[str, dict[int, list[Subscription]]]:
    """By entity and user. A subscription to an entity takes the place of those to its schemes."""
    backers: defaultdict[str, set[str]] = defaultdict(set)
    for links in (Employer.objects, Guarantee.objects):
        for scheme_id, reference in links.filter(entity__in=references).values_list("scheme", "entity"):
            backers[scheme_id].add(reference)
    subscriptions = Subscription.objects.filter(Q(scheme__in=backers) | Q(entity__in=references))
    wishes: defaultdict[str, dict[int, list[Subscription]]] = defaultdict(dict)
    for wish in subscriptions:
        for reference in backers[wish.scheme_id] if wish.scheme_id else ():
            wishes[reference].setdefault(wish.user_id, []).append(wish)
    for wish in subscriptions:
        if wish.entity_id:
            wishes[wish.entity_id][wish.user_id] = [wish]
    return wishes


def email_time(subscriptions: Iterable[Subscription]) -> datetime | None:
    now = timezone.localtime()
    morning = now.replace(hour=DIGEST_HOUR, minute=0, second=0, microsecond=0)
    if morning <= now:
        morning += timedelta(days=1)
    times: dict[str, datetime] = {
        Frequency.AT_ONCE: now,
        Frequency.DAILY: morning,
        Frequency.WEEKLY: morning + timedelta(days=-morning.weekday() % 7),
    }
    return min((times[each.frequency] for each in subscriptions if each.frequency in times), default=None)
