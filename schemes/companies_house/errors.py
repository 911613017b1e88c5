"""Why a request gave no answer. Each message is for staff, and never holds the key or an address."""

from datetime import datetime

from django.utils import timezone


class RegisterError(Exception):
    pass


class UnavailableError(RegisterError):
    """A fault that may pass."""


class TooLargeError(RegisterError):
    def __init__(self, limit: int) -> None:
        super().__init__(f"Companies House sent more than the limit of {limit / 2**20:,.0f} MB.")


class KeyRefusedError(RegisterError):
    def __init__(self) -> None:
        super().__init__(
            "Companies House refused the API key. Check that COMPANIES_HOUSE_API_KEY is a live REST key, "
            "and that it may be used from this server's address."
        )


class RateLimitError(RegisterError):
    def __init__(self, until: datetime) -> None:
        self.until = until
        super().__init__(
            "The allowance of requests to Companies House is used up. "
            f"It starts again at {timezone.localtime(until):%H:%M}."
        )


class NoSuchCompanyError(RegisterError):
    def __init__(self, number: str) -> None:
        super().__init__(f"Companies House has no company with the number {number}.")
