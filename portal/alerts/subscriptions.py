"""A subscription begins and ends with the access that it depends on."""

from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from portal.access.models import Membership, Role, User
from portal.alerts.models import Alert, Frequency, Subscription
from portal.alerts.visibility import subscriptions_for
from portal.mail.models import Message

TRUSTEE_DEFAULTS = dict.fromkeys(
    ("score_change", "band_change", "insolvency", "outside_score", "trigger_breach"), True
)


@receiver(post_save, sender=Membership)
def subscribe_trustee(instance: Membership, **kwargs: Any) -> None:
    if instance.role == Role.TRUSTEE:
        Subscription.objects.get_or_create(
            user=instance.user, scheme=instance.scheme, defaults=TRUSTEE_DEFAULTS
        )


@receiver(post_delete, sender=Membership)
def forget_lost_subscriptions(instance: Membership, **kwargs: Any) -> None:
    instance.user.subscriptions.exclude(pk__in=subscriptions_for(instance.user)).delete()


def stop_all_email(user: User) -> None:
    """Their alerts are still listed in the portal."""
    user.subscriptions.update(frequency=Frequency.NEVER)
    Alert.objects.filter(user=user).exclude(email_at=None).update(email_at=None)
    waiting = Message.objects.filter(user=user, status=Message.Status.WAITING, alerts__isnull=False)
    waiting.update(status=Message.Status.CANCELLED, text="", html="")
