"""All mail is a row first, written in the transaction that caused it."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings

from portal.access.models import User
from portal.mail.models import Message
from portal.mail.tasks import send_mail
from schemes.db.after_commit import wake


def has_server() -> bool:
    """Without one, mail is written to the data folder and reaches nobody."""
    return bool(settings.EMAIL_URL)


def reaches(user: User) -> bool:
    """Whether a page may say that they will be emailed news."""
    return has_server() and user.is_address_confirmed


def absolute(path: str) -> str:
    return f"{settings.PORTAL_URL}{path}"


def queue(
    user: User,
    subject: str,
    template: str,
    context: Mapping[str, Any],
    *,
    schemes: Iterable[str] = (),
    entities: Iterable[str] = (),
    headers: Mapping[str, str] | None = None,
    is_nameless: bool = False,
) -> Message:
    """Queues `template`.txt and `template`.html. Name the schemes and entities that they speak of."""
    message = Message.write(
        user,
        subject,
        template,
        context,
        headers=dict(headers or {}),
        schemes=sorted(set(schemes)),
        entities=sorted(set(entities)),
        is_nameless=is_nameless,
    )
    message.save()
    wake(send_mail)
    return message
