"""All mail is a row first, written in the transaction that caused it."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils.text import Truncator

from portal.access.models import User
from portal.mail.models import Message
from portal.mail.tasks import send_mail
from schemes.db.after_commit import wake


def has_server() -> bool:
    """Without one, mail is written to the data folder and reaches nobody."""
    return bool(settings.EMAIL_URL)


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
) -> Message:
    """Queues `template`.txt and `template`.html. Name the schemes and entities that they speak of."""
    context = {**context, "subject": subject, "portal_url": settings.PORTAL_URL}
    message = Message.objects.create(
        user=user,
        subject=Truncator(" ".join(subject.split())).chars(200),
        text=render_to_string(f"{template}.txt", context).strip() + "\n",
        html=render_to_string(f"{template}.html", context),
        headers=dict(headers or {}),
        schemes=sorted(set(schemes)),
        entities=sorted(set(entities)),
    )
    wake(send_mail)
    return message
