"""How django-allauth is fitted to the portal."""

from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.http import HttpRequest

from portal.access.models import Invitation, User
from portal.mail import outbox


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *args: Any, **kw: Any
    ) -> None:
        if template != "account/messages/logged_in.txt":
            super().add_message(request, level, template, *args, **kw)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        # A reset must not let in someone whose invitation has lapsed.
        if user.has_joined or any(each.is_open for each in Invitation.objects.filter(user=user)):
            link = outbox.absolute(urlsplit(context["password_reset_url"]).path)
            outbox.queue(
                user, "Choose a new password", "people/mail/password_reset", {"link": link}, is_nameless=True
            )


class MFAAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not authenticator.user.must_use_two_step
