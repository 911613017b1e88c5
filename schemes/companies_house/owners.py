"""The part of a company's check that finds who owns it."""

from datetime import date

from schemes.companies_house.errors import RegisterError
from schemes.companies_house.fields import Json
from schemes.companies_house.register import Register


class OwnersFetch:
    def __init__(self, register: Register, number: str, today: date) -> None:
        self._register, self._number, self._today = register, number, today
        #: Why they could not be read, where the rest of the check went on without them.
        self.failure: RegisterError | None = None

    def fetch(self, profile: Json, *, may_leave: bool) -> None:
        """Asks the register, and stores nothing."""

    def record(self) -> None:
        """In the check's transaction, once its accounts are stored."""
