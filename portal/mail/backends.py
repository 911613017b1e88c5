from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.utils.text import slugify


class FolderBackend(BaseEmailBackend):
    """For an install with no mail server: each message is a `.eml` file, which any mail program opens."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        folder = settings.DATA_DIR / "mail"
        folder.mkdir(exist_ok=True)
        for email in email_messages:
            message = email.message()
            name = slugify(f"{email.subject[:60]} {message['Message-ID'].partition('@')[0]}")
            draft = folder / f".{name}"
            draft.write_bytes(message.as_bytes())
            draft.replace(folder / f"{name}.eml")
        return len(email_messages)
