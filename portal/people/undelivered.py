"""Mail that has not reached a person, for whoever manages them."""

from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Max, Q
from django.utils import timezone

from portal.access.models import User
from portal.mail.models import Message
from portal.people.invitations import INVITED

#: An invitation that has waited this long is stuck, even if nothing has tried to send it.
_PATIENCE = timedelta(minutes=5)


def undelivered(people: Iterable[User]) -> dict[int, Message]:
    """By user: a newcomer's invitation if it is refused or stuck, and anyone else's last email if refused."""
    active = [each for each in people if each.is_active]
    joined, invited = ([each for each in active if each.has_joined == wanted] for wanted in (True, False))
    theirs = Message.objects.filter(
        Q(user__in=invited, subject__startswith=INVITED)
        | Q(user__in=joined, status__in=(Message.Status.SENT, Message.Status.REFUSED))
    )
    latest = theirs.values("user").annotate(last=Max("pk")).values("last")
    is_late = ~Q(last_error="") | Q(created_at__lt=timezone.now() - _PATIENCE)
    failed = Q(status=Message.Status.REFUSED) | Q(is_late, status=Message.Status.WAITING)
    found = Message.objects.filter(failed, pk__in=latest).only("user", "status", "last_error")
    return {each.user_id: each for each in found}
