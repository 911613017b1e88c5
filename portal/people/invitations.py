"""The only way to get a password: a link that is emailed, expires, and works once."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from portal.access.models import Invitation, Membership, User
from portal.mail import outbox

LIFETIME = timedelta(days=7)


def welcome(user: User, actor: User | None, membership: Membership | None = None) -> str | None:
    """Tells someone of their access. A newcomer gets a link, which is returned and replaces any before it."""
    link = None
    if not user.has_joined:
        token = secrets.token_urlsafe(32)
        Invitation.objects.update_or_create(
            user=user, defaults={"digest": _digest(token), "expires_at": timezone.now() + LIFETIME}
        )
        link = outbox.absolute(reverse("accept_invitation", args=[token]))
    what = membership.subject if membership else "the Pension Score Portal"
    outbox.queue(
        user,
        f"You are invited to {what}" if link else f"Your access to {what}",
        "people/mail/welcome",
        {"actor": actor, "membership": membership, "link": link, "days": LIFETIME.days},
        schemes=[membership.scheme_id] if membership and membership.scheme_id else [],
        entities=[membership.entity_id] if membership and membership.entity_id else [],
    )
    return link


def find(token: str) -> Invitation | None:
    found = Invitation.objects.select_related("user").filter(digest=_digest(token)).first()
    return found if found and found.is_open else None


@transaction.atomic
def accept(invitation: Invitation, name: str, password: str) -> bool:
    """False if the link has just been used, replaced or withdrawn."""
    if not Invitation.objects.filter(pk=invitation.pk, digest=invitation.digest).delete()[0]:
        return False
    user = invitation.user
    user.name = name
    user.set_password(password)
    user.save(update_fields=["name", "password"])
    return True


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
