"""A subscription begins and ends with the access that it depends on."""

from collections.abc import Iterable
from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from portal.access.models import Membership, Role, User
from portal.alerts.forms import ABOUT_THE_SCORE, OTHER_NEWS
from portal.alerts.models import Alert, Frequency, Subscription
from portal.alerts.visibility import subscriptions_for
from portal.mail.models import Message
from schemes.models import Scheme

TRUSTEE_DEFAULTS = dict.fromkeys({"score_change", "band_change", *OTHER_NEWS} - {"new_accounts"}, True)


@receiver(post_save, sender=Membership)
def subscribe_trustee(instance: Membership, **kwargs: Any) -> None:
    if instance.role == Role.TRUSTEE:
        Subscription.objects.get_or_create(
            user=instance.user, scheme=instance.scheme, defaults=TRUSTEE_DEFAULTS
        )


@receiver(post_delete, sender=Membership)
def forget_lost_subscriptions(instance: Membership, **kwargs: Any) -> None:
    instance.user.subscriptions.exclude(pk__in=subscriptions_for(instance.user)).delete()


def inherited(user: User, schemes: Iterable[Scheme]) -> dict[str, Any]:
    """What they hear of a company through its schemes, as far as one subscription can say it."""
    wishes = list(user.subscriptions.filter(scheme__in=schemes))
    if not wishes:
        return {}
    choices: dict[str, Any] = {
        "frequency": min((each.frequency for each in wishes), key=Frequency.values.index)
    }
    for name in (*ABOUT_THE_SCORE, *OTHER_NEWS):
        values = [value for each in wishes if (value := getattr(each, name)) is not None]
        choices[name] = min(values, default=None) if name.endswith("_percent") else any(values)
    return choices


def stop_all_email(user: User) -> None:
    """Their alerts are still listed in the portal."""
    user.subscriptions.update(frequency=Frequency.NEVER)
    Alert.objects.filter(user=user).exclude(email_at=None).update(email_at=None)
    waiting = Message.objects.filter(user=user, status=Message.Status.WAITING, alerts__isnull=False)
    waiting.update(status=Message.Status.CANCELLED, text="", html="")
