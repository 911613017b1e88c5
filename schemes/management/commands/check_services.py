import re
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser

from schemes.companies_house import trial as register_trial
from schemes.companies_house.client import is_configured
from schemes.companies_house.register import COMPANY_NUMBER
from schemes.gazette import trial as gazette_trial
from schemes.management.database import DatabaseCommand
from scoring.wording import listed


class Command(DatabaseCommand):
    help = "Makes a few harmless calls to each service that is turned on, and reports any unexpected reply."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--company",
            default=register_trial.COMPANY,
            metavar="NUMBER",
            help="an active company to ask Companies House about; default: %(default)s",
        )

    def handle(self, *args: Any, company: str, **options: Any) -> None:
        number = company.strip().upper().zfill(8)
        if not re.fullmatch(COMPANY_NUMBER, number):
            raise CommandError("--company must be a company number.")
        untried: list[str] = []
        found = {
            "Companies House": list(register_trial.differences(number, untried)) if is_configured() else None,
            "The Gazette": list(gazette_trial.differences()) if settings.GAZETTE else None,
        }
        for service, differences in found.items():
            for line in differences or ["not turned on." if differences is None else "answered as expected."]:
                self.stdout.write(f"{service}: {line}")
        if untried:
            self.stdout.write(f"Not tried, as {number} has none: {listed(untried)}. Try another --company.")
        if any(found.values()):
            raise CommandError("A service did not answer as expected, so events may be missed.")
