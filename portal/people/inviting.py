"""Inviting from a page. Whichever page is shown next says what happened, and offers any link, once."""

from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.template.loader import render_to_string

from portal.access.models import Membership, Role, User
from portal.access.visibility import SignedInRequest
from portal.mail import holds, outbox
from portal.people import grants, invitations
from portal.people.forms import EmailForm
from schemes.models import Entity, Scheme


@transaction.atomic
def invite(
    request: SignedInRequest,
    email: str,
    role: Role,
    subject: Scheme | Entity,
    *,
    can_manage_users: bool = False,
) -> bool:
    """Says whether the role was given. The caller has checked that the user may give it."""
    form = EmailForm({"email": email})
    if not form.is_valid():
        messages.error(request, f"{email} was not given access. {form.errors['email'][0]}")
        return False
    email = form.cleaned_data["email"]
    if subject.memberships.filter(user__email=email).exists():
        messages.info(request, f"{email} already has a role in {subject}, which is unchanged.")
        return False
    try:
        grants.grant(email, role, subject, actor=request.user, can_manage_users=can_manage_users)
    except grants.UnconfirmedError as error:
        messages.error(request, str(error))
        return False
    report(request, email, f"now has access to {subject}")
    return True


@transaction.atomic
def invite_admin(request: SignedInRequest, email: str) -> None:
    try:
        grants.make_admin(email, actor=request.user)
    except grants.UnconfirmedError as error:
        messages.error(request, str(error))
    else:
        report(request, email, "is now an administrator")


@transaction.atomic
def invite_again(request: SignedInRequest, membership: Membership) -> None:
    invitations.welcome(membership.user, request.user, membership)
    report(request, membership.user.email, f"has access to {membership.subject}")


def report(request: SignedInRequest, email: str, standing: str) -> None:
    """For after any grant, since that replaces a newcomer's link. `standing` is said of anyone else."""
    person, has_server = User.objects.get(email=email), outbox.has_server()
    context = {
        "person": person,
        "standing": standing,
        "has_server": has_server,
        "is_held": bool(holds.current()),
        "link": None if has_server else invitations.copy_for(request.user, person),
        "days": invitations.LIFETIME.days,
        "is_local": urlsplit(settings.PORTAL_URL).hostname in ("127.0.0.1", "localhost"),
    }
    level = messages.SUCCESS if has_server or person.has_joined else messages.WARNING
    messages.add_message(request, level, render_to_string("people/parts/outcome.html", context))
