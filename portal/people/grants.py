"""Giving and taking away access. Each change is written with its audit row, or not at all."""

from typing import Any

from allauth.account.signals import password_reset
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver

from portal.access.models import AccessChange, Invitation, Membership, Role, User
from portal.access.powers import may_give
from portal.people import invitations
from schemes.models import Entity, Scheme


class LastHolderError(Exception):
    """The change would leave a scheme with no trustee, or the portal with no administrator."""


class LastAdminError(LastHolderError):
    """This one cannot be overridden."""


class UnconfirmedError(Exception):
    """The account may be in the hands of whoever passed on its link, who could not give this role."""


@transaction.atomic
def grant(
    email: str, role: Role, subject: Scheme | Entity, *, actor: User | None, can_manage_users: bool = False
) -> str | None:
    """Gives or changes a role. Returns the invitation's link, if the person has yet to set a password."""
    user = _user(email, actor)
    place: dict[str, Any] = {"scheme" if isinstance(subject, Scheme) else "entity": subject}
    membership = Membership.objects.filter(user=user, **place).first()
    before = membership.title if membership else ""
    if membership and role != Role.TRUSTEE:
        _keep_a_trustee(membership)
    rank = _rank(membership) if membership else -1
    membership = membership or Membership(user=user, **place)
    membership.role, membership.can_manage_users = role, can_manage_users and role == Role.DELEGATE
    if _rank(membership) > rank:
        _check_holder(user, membership)
    membership.save()
    is_news = _record(user, before, membership.title, actor, **place)
    return invitations.welcome(user, actor, membership) if is_news or not user.has_joined else None


@transaction.atomic
def revoke(membership: Membership, *, actor: User | None, even_if_last: bool = False) -> None:
    if not even_if_last:
        _keep_a_trustee(membership)
    user = membership.user
    if Membership.objects.filter(pk=membership.pk).delete()[0]:
        _record(user, membership.title, "", actor, scheme=membership.scheme, entity=membership.entity)
    _withdraw_idle_invitation(user)


@transaction.atomic
def make_admin(email: str, *, actor: User | None) -> str | None:
    """Returns a link as `grant` does."""
    user = _user(email, actor)
    if not user.is_staff:
        _check_holder(user, None)
    is_news = _record(user, "Administrator" if user.is_staff else "", "Administrator", actor)
    user.is_staff = True
    user.save(update_fields=["is_staff"])
    return invitations.welcome(user, actor) if is_news or not user.has_joined else None


@transaction.atomic
def unmake_admin(user: User, *, actor: User | None) -> None:
    _keep_an_admin(user)
    if User.objects.filter(pk=user.pk, is_staff=True).update(is_staff=False):
        _record(user, "Administrator", "", actor)
    user.is_staff = False
    _withdraw_idle_invitation(user)


@transaction.atomic
def set_active(user: User, is_active: bool, *, actor: User | None, even_if_last: bool = False) -> None:
    """A suspended person keeps their roles, but cannot sign in, use a token or be sent mail."""
    if not is_active:
        _keep_an_admin(user)
        for membership in () if even_if_last else user.memberships.order_by("scheme"):
            _keep_a_trustee(membership)
    states = {True: "Active", False: "Suspended"}
    _record(user, states[user.is_active], states[is_active], actor)
    user.is_active = is_active
    user.save(update_fields=["is_active"])


@transaction.atomic
def reset_two_step(user: User, *, actor: User | None) -> None:
    """For someone who has lost both their phone and their recovery codes."""
    if user.authenticators.delete()[0]:
        _record(user, "Two-step sign-in on", "Two-step sign-in off", actor)


@transaction.atomic
def confirm(user: User, *, actor: User) -> None:
    """Records that the address is right, and that the account is in its owner's hands."""
    if user.introduced_by_id or not user.is_address_confirmed:
        _record(user, "Address not confirmed", "Address confirmed", actor)
        user.is_address_confirmed, user.introduced_by = True, None
        user.save(update_fields=["is_address_confirmed", "introduced_by"])


@receiver(password_reset)
def _confirm_after_reset(user: User, **kwargs: Any) -> None:
    """The link went to the address, and the new password shuts out anyone who knew the old."""
    confirm(user, actor=user)


def _user(email: str, actor: User | None) -> User:
    """Locked, so that a copied link cannot be accepted meanwhile. A command vouches for the address."""
    email = email.strip().lower()
    found = User.objects.select_for_update(no_key=True).filter(email=email).first()
    user = found or User.objects.create_user(email)
    if actor is None or not found:
        user.is_address_confirmed = actor is None
        user.save(update_fields=["is_address_confirmed"])
    return user


def _rank(membership: Membership) -> int:
    return 2 if membership.role == Role.TRUSTEE else int(membership.can_manage_users)


def _check_holder(user: User, membership: Membership | None) -> None:
    if user.introduced_by and not may_give(user.introduced_by, membership):
        raise UnconfirmedError(
            f"{user.email} was not given this role. Their account was set up through a link that someone "
            "passed on, so it may not be theirs. An administrator can confirm it under Staff → People."
        )


def _record(user: User, before: str, after: str, actor: User | None, **place: Any) -> bool:
    if before != after:
        AccessChange.objects.create(user=user, actor=actor, before=before, after=after, **place)
    return before != after


def _keep_a_trustee(leaving: Membership) -> None:
    trustees = User.objects.filter(memberships__scheme=leaving.scheme_id, memberships__role=Role.TRUSTEE)
    if leaving.role == Role.TRUSTEE and not _has_another(trustees, leaving.user):
        raise LastHolderError(
            f"{leaving.scheme} would have no trustee who can sign in. "
            "Invite another, and wait for them to accept."
        )


def _keep_an_admin(leaving: User) -> None:
    if leaving.is_staff and not _has_another(User.objects.filter(is_staff=True), leaving):
        raise LastAdminError("The portal would have no administrator who can sign in. Add another first.")


def _has_another(holders: QuerySet[User], leaving: User) -> bool:
    # Locked and then read again, so that two people cannot each remove the other.
    list(holders.select_for_update(no_key=True, of=["self"]).order_by("pk"))
    return any(each.is_active and each.has_joined for each in holders.exclude(pk=leaving.pk))


def _withdraw_idle_invitation(user: User) -> None:
    if not user.is_staff and not user.memberships.exists():
        Invitation.objects.filter(user=user).delete()
