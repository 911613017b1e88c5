from django.db.models import Q, QuerySet

from portal.access.models import User
from portal.access.visibility import entities_for, schemes_for
from portal.alerts.models import Alert, Subscription


def alerts_for(user: User) -> QuerySet[Alert]:
    """An alert is hidden once its subject is."""
    visible = Q(scheme=None) | Q(scheme__in=schemes_for(user))
    return Alert.objects.filter(visible, user=user, entity__in=entities_for(user))


def subscriptions_for(user: User) -> QuerySet[Subscription]:
    visible = Q(scheme__in=schemes_for(user)) | Q(entity__in=entities_for(user))
    return Subscription.objects.filter(visible, user=user)
