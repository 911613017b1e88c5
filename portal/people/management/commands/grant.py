from contextlib import suppress
from typing import Any

from django.core.management import CommandError, CommandParser

from portal.access.models import Membership, Role
from portal.mail import outbox
from portal.people import grants, invitations
from portal.people.forms import EmailForm
from schemes.intake.references import normalise_reference
from schemes.management.database import DatabaseCommand
from schemes.models import Entity, Scheme

ADMIN = "admin"
NO_SERVER = "No email is sent, as EMAIL_URL is not set, so pass it on yourself"


class Command(DatabaseCommand):
    help = "Gives someone access, and invites them if they are new."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument("--role", required=True, choices=[ADMIN, *Role.values])
        parser.add_argument("--scheme", metavar="ID", help="for a trustee or a delegate")
        parser.add_argument("--reference", metavar="REF", help="for an employer: its company number")

    def handle(self, *args: Any, email: str, role: str, **options: Any) -> None:
        form = EmailForm({"email": email})
        if not form.is_valid():
            raise CommandError(f"{email}: {form.errors['email'][0]}")
        email = form.cleaned_data["email"]
        subject = _subject(role, options["scheme"], options["reference"])
        try:
            if subject is None:
                link = grants.make_admin(email, actor=None)
            else:
                held = Membership.objects.filter(user__email=email, scheme=subject.pk, can_manage_users=True)
                link = grants.grant(email, Role(role), subject, actor=None, can_manage_users=held.exists())
        except (grants.LastHolderError, grants.UnconfirmedError) as error:
            raise CommandError(error) from error
        self.stdout.write(f"{email} has the {role} role{f' in {subject}' if subject else ''}.")
        if link:
            mail = "It will be emailed to them too" if outbox.has_server() else NO_SERVER
            self.stdout.write(
                f"They set a password at this link. {mail}. "
                f"It works once, within {invitations.LIFETIME.days} days.\n{link}"
            )


def _subject(role: str, scheme: str | None, reference: str | None) -> Scheme | Entity | None:
    needed = {ADMIN: None, Role.EMPLOYER: "--reference"}.get(role, "--scheme")
    for flag, given in (("--scheme", scheme), ("--reference", reference)):
        if bool(given) != (flag == needed):
            raise CommandError(f"The {role} role {'does not take' if given else 'needs'} {flag}.")
    if scheme:
        if found := Scheme.objects.filter(pk=scheme).first():
            return found
        raise CommandError(f"There is no scheme {scheme}. Load it, or add it in the portal, first.")
    if reference:
        with suppress(ValueError, Entity.DoesNotExist):
            return Entity.objects.get(pk=normalise_reference(reference))
        raise CommandError(f"There is no company {reference}. Load it, or add it in the portal, first.")
    return None
