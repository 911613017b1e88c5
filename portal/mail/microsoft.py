"""Access tokens for Microsoft 365's mail server, by OAuth's client credentials grant."""

from functools import cache
from json import JSONDecodeError
from typing import Any

from django.conf import settings

SCOPE = "https://outlook.office365.com/.default"
TIMEOUT_SECONDS = 10


class TokenError(OSError):
    """Microsoft Entra refused the application, or could not be asked."""


def token() -> str:
    """MSAL keeps it in this process's memory, and renews it shortly before it expires."""
    from msal.exceptions import MsalError

    try:
        answer = _application().acquire_token_for_client([SCOPE])
    except (OSError, ValueError, KeyError, RuntimeError, MsalError) as error:
        # MSAL puts advice of its own in place of Entra's answer about an unknown tenant.
        cause = error.__context__ if isinstance(error.__context__, ValueError) else error
        words = "the answer was not JSON." if isinstance(cause, JSONDecodeError) else cause
        raise TokenError(f"Microsoft Entra gave no token: {words}") from None
    if not answer.get("access_token"):
        raise TokenError(
            f"Microsoft Entra gave no token: {answer.get('error_description') or answer.get('error')}"
        )
    return str(answer["access_token"])


def forget() -> None:
    """A token carries the permissions of when it was issued, so a refused one must not be used again."""
    _application.cache_clear()


@cache
def _application() -> Any:
    import msal

    return msal.ConfidentialClientApplication(
        **settings.EMAIL_MICROSOFT_SECRETS, instance_discovery=False, timeout=TIMEOUT_SECONDS
    )
