"""Issuing, recognising and revoking tokens."""

import hashlib
import secrets
from datetime import timedelta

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


def revoke(token: Token) -> None:
    token.delete()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
