import smtplib
import ssl
from base64 import b64encode
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, ClassVar

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.core.mail.backends.base import BaseEmailBackend
from django.utils.text import slugify

from portal.mail import microsoft

#: What OpenSSL makes of a greeting in plain text.
_NOT_TLS = ("WRONG_VERSION_NUMBER", "RECORD_LAYER_FAILURE")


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


class _Session(smtplib.SMTP):
    #: What the server said on being given the last message, which smtplib would drop.
    answer = (0, b"")

    def data(self, msg: Any) -> tuple[int, bytes]:
        self.answer = super().data(msg)
        return self.answer

    def login(self, user: str, password: str, *, initial_response_ok: bool = True) -> tuple[int, bytes]:
        if not settings.EMAIL_MICROSOFT_SECRETS:
            return super().login(user, password, initial_response_ok=initial_response_ok)
        self.ehlo_or_helo_if_needed()
        # A token is too long for the AUTH command's own line, so it answers the first challenge. A second
        # reports an error, and an empty reply to that draws the refusal.
        replies = iter([_xoauth2(user, password)])
        return self.auth("XOAUTH2", lambda challenge=None: next(replies, ""), initial_response_ok=False)


class _TlsSession(_Session, smtplib.SMTP_SSL):
    pass


class ServerBackend(smtp.EmailBackend):
    """Django's, with Microsoft 365's sign-in, and the other kind of TLS where the first was a wrong guess."""

    #: Remembered, since a server may count each stray handshake against us.
    _greets_in_plain_text: ClassVar[set[tuple[str, int]]] = set()

    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _TlsSession if self.use_ssl else _Session

    @property
    def answer(self) -> tuple[int, bytes]:
        assert isinstance(self.connection, _Session), "It is asked while the connection is open."
        return self.connection.answer

    @property
    def secrets(self) -> list[str]:
        """In each form in which the server was given one, and so might repeat it."""
        if not self.password:
            return []
        user, password = str(self.username), str(self.password)
        forms = (_xoauth2(user, password), f"\0{user}\0{password}", password)
        return [*(b64encode(each.encode(errors="replace")).decode() for each in forms), password]

    def open(self) -> bool | None:
        if self.connection:
            return False
        try:
            if settings.EMAIL_MICROSOFT_SECRETS:
                self.password = microsoft.token()
            return self._connect()
        except (microsoft.TokenError, smtplib.SMTPAuthenticationError):
            microsoft.forget()
            raise

    def close(self) -> None:
        with suppress(OSError):  # Whatever was accepted stays accepted.
            super().close()

    def _connect(self) -> bool | None:
        if self.use_ssl and (self.host, self.port) in self._greets_in_plain_text:
            self.use_ssl, self.use_tls = False, getattr(settings, "EMAIL_MUST_ENCRYPT", True)
        try:
            return super().open()
        except ssl.SSLError as error:
            if not (self.use_ssl and error.reason in _NOT_TLS):
                raise
        self._greets_in_plain_text.add((self.host, self.port))
        return self._connect()


def _xoauth2(user: str, token: str) -> str:
    return f"user={user}\1auth=Bearer {token}\1\1"
