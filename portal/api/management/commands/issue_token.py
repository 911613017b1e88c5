from typing import Any

from django.core.management import CommandError, CommandParser

from portal.access.models import User
from portal.api import tokens
from portal.api.pages import TokenForm
from schemes.management.database import DatabaseCommand


class Command(DatabaseCommand):
    help = "Prints a new API token, which has its owner's access. It cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument("--name", default="Issued by an operator", help="what its owner sees it as")

    def handle(self, *args: Any, email: str, name: str, **options: Any) -> None:
        user = User.objects.filter(email=email.strip().lower()).first()
        if user is None:
            raise CommandError(f"Nobody has the email address {email}. Give them access with `grant` first.")
        if not user.is_active:
            raise CommandError(f"The account of {user.email} is switched off, so a token would not work.")
        form = TokenForm({"name": name})
        if not form.is_valid():
            raise CommandError(f"--name: {form.errors['name'][0]}")
        self.stdout.write(tokens.issue(user, form.cleaned_data["name"]))
