from typing import Any

from django.core.management import CommandError, CommandParser

from schemes.companies_house.client import is_configured
from schemes.companies_house.errors import RegisterError
from schemes.companies_house.fetching import fetch
from schemes.companies_house.register import company_number
from schemes.intake.batch import IntakeError
from schemes.management.database import DatabaseCommand, check_the_model, score_pending
from schemes.models import OwnerQuestion


class Command(DatabaseCommand):
    help = "Adds or checks companies at Companies House, with their owners, and returns when they are stored."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("numbers", nargs="+", metavar="NUMBER", help="a company number")
        parser.add_argument("--scheme", metavar="ID", help="make the numbers given this scheme's employers")

    def handle(self, *args: Any, numbers: list[str], scheme: str | None, **options: Any) -> None:
        if not is_configured():
            raise CommandError(
                "Nothing was fetched. Set COMPANIES_HOUSE_API_KEY to a key for Companies House."
            )
        if wrong := [each for each in numbers if not company_number(each)]:
            raise CommandError(f"Nothing was fetched. Not a company number: {', '.join(wrong)}.")
        check_the_model()
        checked, failures = [], []
        try:
            for each in fetch(list(filter(None, map(company_number, numbers))), scheme, self._warn):
                if isinstance(each, str):
                    failures.append(each)
                    continue
                checked.append(each.pk)
                if each.error:
                    failures.append(f"{each.entity} ({each.pk}): {each.error}")
                    continue
                self.stdout.write(f"Stored {each.entity} ({each.pk}).")
                for note in each.notes:
                    self._warn(f"{each.entity}: {note}")
        except (RegisterError, IntakeError) as error:
            failures.append(str(error))
        score_pending()
        for question in OwnerQuestion.objects.open().filter(entity__in=checked).select_related("entity"):
            self._warn(f"Who owns {question.entity}? {question.finding} Answer on Accounts to complete.")
        if failures:
            raise CommandError("\n".join(["Not everything was fetched.", *failures]))

    def _warn(self, message: str) -> None:
        self.stderr.write(message, self.style.WARNING)
