"""The only way to get a password: a link that expires, and works once.

The emailed link proves the address. A copy, for the inviter to pass on, has a token of its own and proves
nothing, since they could use it themselves. So it never leads to more than they could give to anyone.
"""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from portal.access.models import Invitation, Membership, User
from portal.access.powers import may_give
from portal.mail import outbox

LIFETIME = timedelta(days=7)
#: How the subject of an invitation begins.
INVITED = "You are invited to"


def welcome(user: User, actor: User | None, membership: Membership | None = None) -> str | None:
    """Tells someone of their access. A newcomer gets a link, which is returned and replaces any before it."""
    link = None
    if not user.has_joined:
        link, digest = _new_link()
        fresh = {"digest": digest, "expires_at": timezone.now() + LIFETIME}
        Invitation.objects.update_or_create(
            user=user, defaults=fresh | {"copy_digest": "", "copied_by": None}
        )
    # The address may be mistyped, and a scheme's name is often its employer's.
    named = membership if user.is_address_confirmed else None
    what = named.subject if named else "the Pension Score Portal"
    outbox.queue(
        user,
        f"{INVITED} {what}" if link else f"Your access to {what}",
        "people/mail/welcome",
        {"actor": actor, "membership": membership, "named": named, "link": link, "days": LIFETIME.days},
        schemes=[membership.scheme_id] if membership and membership.scheme_id else [],
        entities=[membership.entity_id] if membership and membership.entity_id else [],
        is_nameless=not named,
    )
    return link


def copy_for(inviter: User, user: User) -> str | None:
    """A link for the inviter to pass on, if they may hold one."""
    link, digest = _new_link()
    invitation = Invitation.objects.filter(user=user)
    is_made = _may_hold(inviter, user) and invitation.update(copy_digest=digest, copied_by=inviter)
    return link if is_made else None


def find(token: str) -> Invitation | None:
    digest = _digest(token)
    invitations = Invitation.objects.select_related("user", "copied_by")
    found = invitations.filter(Q(digest=digest) | Q(copy_digest=digest)).first()
    if not (found and found.is_open):
        return None
    return found if found.digest == digest or _may_hold(found.copied_by, found.user) else None


@transaction.atomic
def accept(token: str, name: str, password: str) -> User | None:
    """None if the link has just been used, replaced or withdrawn."""
    if seen := find(token):
        User.objects.select_for_update(no_key=True).get(pk=seen.user_id)  # Waits for a grant under way.
    if not (invitation := find(token)):
        return None
    user = invitation.user
    if invitation.digest == _digest(token):
        user.is_address_confirmed = True
    else:
        user.introduced_by = invitation.copied_by
    user.name = name
    user.set_password(password)
    user.save(update_fields=["name", "password", "is_address_confirmed", "introduced_by"])
    invitation.delete()
    return user


def _may_hold(inviter: User | None, user: User) -> bool:
    if inviter is None or user.has_joined:
        return False
    if user.is_staff or user.is_address_confirmed:  # One that `grant` made may be in use, by API token.
        return may_give(inviter, None)
    return all(may_give(inviter, each) for each in user.memberships.select_related("scheme"))


def _new_link() -> tuple[str, str]:
    token = secrets.token_urlsafe(32)
    return outbox.absolute(reverse("accept_invitation", args=[token])), _digest(token)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
