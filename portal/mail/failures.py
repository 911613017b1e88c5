"""Why a message was not sent: whose fault it is, in the server's words, and what to do.

The stage of the conversation does not settle it. Microsoft 365 reports a spent quota only after taking
the message, and Postfix refuses a sender only on hearing the recipient.
"""

import re
import smtplib
import ssl
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from django.conf import settings
from django.utils.text import Truncator

from portal.configuration.logs import HIDDEN, without_secrets
from portal.mail.microsoft import TokenError


class Cause(Enum):
    UNREACHABLE = auto()
    ENCRYPTION = auto()
    TOKEN = auto()
    SIGN_IN = auto()
    SENDER = auto()
    LIMIT = auto()
    #: The account's fault, unless the server is taking mail for other addresses.
    RELAY = auto()
    MESSAGE = auto()


_ADVICE = {
    Cause.UNREACHABLE: (
        "Check the host and port in EMAIL_URL, and that no firewall is in the way. If the server expects TLS "
        "from the start, write smtp+ssl://."
    ),
    Cause.ENCRYPTION: (
        "Check that EMAIL_URL starts with smtp+tls:// for port 587 or smtp+ssl:// for 465, and gives the "
        "host that is named on a certificate which this machine trusts."
    ),
    Cause.TOKEN: (
        "Check the three PORTAL_MICROSOFT_ variables, and that this machine can reach Microsoft. The secret "
        "is its value, not its ID, and it expires."
    ),
    Cause.SIGN_IN: (
        "Check the user and password in EMAIL_URL, and that it starts with smtp+tls:// or smtp+ssl://. "
        "Google Workspace needs an app password, and Microsoft 365 the PORTAL_MICROSOFT_ variables."
    ),
    Cause.SENDER: (
        "Set PORTAL_EMAIL_FROM to an address that the account may send from, and check that the provider "
        "has not blocked the account."
    ),
    Cause.LIMIT: "The account has reached a sending limit. Wait, or ask the provider to raise it.",
    Cause.RELAY: "Have the server relay mail from this machine, or give a user and password in EMAIL_URL.",
    Cause.MESSAGE: "Check the recipient's address. Other mail is not affected.",
}
_MICROSOFT_SIGN_IN = (
    "Check that the application has SMTP.SendAsApp with an administrator's consent, that Exchange has given "
    "its service principal the mailbox in EMAIL_URL, and that SMTP AUTH is on for that mailbox."
)
#: The first that matches a reply decides.
_SIGNS = [
    (cause, re.compile(pattern, re.IGNORECASE | re.VERBOSE))
    for cause, pattern in (
        (Cause.MESSAGE, r"receiving\smail | gr[ae]y.?list"),
        (
            Cause.LIMIT,
            r"""^432 | ^421.4\.7\. | \b5\.(4\.5|1\.90|7\.23[23])\b | rate.?limit | throttl | policy.*quota
            | \b(daily|hourly|sending|sender|relay|submission|connections?)\s(\w+\s){0,2}(limit|quota|rate)
            | too\smany\s(messages|e?mails|connections|login)
            | storedrv\.submission\S*quota | message\squota""",
        ),
        (Cause.MESSAGE, r"\b[45]\.(1\.[1-3]|1\.10|2\.[23]|3\.4)\b"),
        (Cause.ENCRYPTION, r"^538 | starttls"),
        (
            Cause.SENDER,
            r"""\b5\.(1\.[78]|2\.252|7\.(26|60|70\d|750))\b | send.?as | outbound.?spam | not\sverified
            | \b(sender|from)\s(address|verify|identity)""",
        ),
        (Cause.SIGN_IN, r"^53[045] | authenticat"),
        (Cause.RELAY, r"\brelay | client\shost\srejected"),
    )
]


@dataclass(frozen=True, slots=True)
class Failure:
    cause: Cause
    words: str
    #: Whether it may pass without anything being changed.
    is_temporary: bool

    @property
    def concerns_account(self) -> bool:
        return self.cause not in (Cause.UNREACHABLE, Cause.MESSAGE)

    @property
    def advice(self) -> str:
        is_oauth = self.cause == Cause.SIGN_IN and settings.EMAIL_MICROSOFT_SECRETS
        return _MICROSOFT_SIGN_IN if is_oauth else _ADVICE[self.cause]


def understand(error: Exception, *, is_connected: bool, secrets: Iterable[str] = ()) -> Failure:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
    elif isinstance(error, smtplib.SMTPResponseException):
        code, text = error.smtp_code, error.smtp_error  # type: ignore[assignment]
    elif isinstance(error, UnicodeEncodeError) and not is_connected:  # Its words quote the password.
        return Failure(Cause.SIGN_IN, "The user and password may hold only ASCII characters.", False)
    else:
        cause = _without_reply(error, is_connected)
        words = str(error) if cause == Cause.TOKEN else f"{type(error).__name__}: {error}"
        return Failure(cause, _fit_to_show(words, secrets), cause == Cause.UNREACHABLE)
    reply = _reply(code, text)
    return Failure(_of_reply(error, code, reply, is_connected), _fit_to_show(reply, secrets), code < 500)


def in_words(code: int, text: bytes, secrets: Iterable[str]) -> str:
    return _fit_to_show(_reply(code, text), secrets)


def _without_reply(error: Exception, is_connected: bool) -> Cause:
    if isinstance(error, TokenError):
        return Cause.TOKEN
    if is_connected:
        return Cause.MESSAGE if isinstance(error, ValueError) else Cause.UNREACHABLE
    if isinstance(error, ssl.SSLCertVerificationError) or "STARTTLS" in str(error):
        return Cause.ENCRYPTION
    # smtplib raises these when the server offers no way to sign in that it knows.
    has_no_way_in = type(error) in (smtplib.SMTPNotSupportedError, smtplib.SMTPException)
    return Cause.SIGN_IN if has_no_way_in else Cause.UNREACHABLE


def _of_reply(error: Exception, code: int, reply: str, is_connected: bool) -> Cause:
    without_addresses = re.sub(r"\S+@\S+", "", reply)
    cause = next((cause for cause, sign in _SIGNS if sign.search(without_addresses)), None)
    if isinstance(error, smtplib.SMTPAuthenticationError):
        return cause if cause in (Cause.LIMIT, Cause.ENCRYPTION) else Cause.SIGN_IN
    if not is_connected:
        return cause if cause and cause != Cause.MESSAGE else Cause.UNREACHABLE if code < 500 else Cause.RELAY
    if cause:
        return cause
    if code == 421:
        return Cause.UNREACHABLE
    return Cause.SENDER if isinstance(error, smtplib.SMTPSenderRefused) and code != 552 else Cause.MESSAGE


def _reply(code: int, text: bytes | str) -> str:
    return " ".join(
        [str(code), *(text.decode(errors="replace") if isinstance(text, bytes) else text).split()]
    )


def _fit_to_show(words: str, secrets: Iterable[str]) -> str:
    for secret in secrets:
        words = words.replace(secret, HIDDEN)
    printable = "".join(each if each.isprintable() else " " for each in without_secrets(words))
    return Truncator(printable).chars(600)
