"""Issuing, recognising and revoking tokens."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any

from allauth.account.signals import password_reset
from django.contrib import messages
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils import timezone

from portal.access.models import User
from portal.api.models import Token

#: Lets people and secret scanners tell what a stray token is.
PREFIX = "psp_"
#: Last use is kept no more closely than this, to spare a write on every call.
PRECISION = timedelta(minutes=1)


def issue(user: User, name: str) -> str:
    """The secret, which cannot be had again."""
    secret = PREFIX + secrets.token_urlsafe(32)
    Token.objects.create(user=user, name=name, digest=_digest(secret))
    return secret


def use(secret: str) -> Token | None:
    """The token of an active user that has this secret, noted as used."""
    token = Token.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()
    now = timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > PRECISION):
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


@receiver(password_reset)
def _revoke_after_reset(request: HttpRequest, user: User, **kwargs: Any) -> None:
    """Whoever knew the old password could have made a token."""
    if Token.objects.filter(user=user).delete()[0]:
        messages.info(request, "Your API tokens have been revoked. Make new ones once you have signed in.")


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
