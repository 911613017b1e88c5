"""The rules that apply to every signed-in request."""

import time
from typing import Any

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

_LAST_SEEN = "last_seen"
#: Noting every request would make each page view a write.
_NOTE_EVERY_SECONDS = 30
_NEEDED_TO_SET_UP = {"mfa_activate_totp", "account_reauthenticate"}


@receiver(user_logged_in)
def _note_activity(request: HttpRequest, **kwargs: Any) -> None:
    request.session[_LAST_SEEN] = time.time()


class IdleSignOutMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        if not request.user.is_authenticated:
            return
        idle = time.time() - request.session.get(_LAST_SEEN, time.time() - _NOTE_EVERY_SECONDS)
        if idle > settings.IDLE_MINUTES * 60:
            auth.logout(request)
            messages.info(
                request, f"You were signed out after {settings.IDLE_MINUTES} minutes of inactivity."
            )
        elif idle >= _NOTE_EVERY_SECONDS:
            _note_activity(request)


class RequireTwoStepMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, *args: Any) -> HttpResponse | None:
        if not (request.user.is_authenticated and request.user.must_use_two_step):
            return None
        name = request.resolver_match and request.resolver_match.url_name
        is_open = name in _NEEDED_TO_SET_UP or not getattr(view, "login_required", True)
        if is_open or request.user.has_two_step:
            return None
        messages.info(request, "This portal requires two-step sign-in. Setting it up takes a minute.")
        return redirect("mfa_activate_totp")
