"""What staff see of the outbox: who a message is for and what went wrong, but never its body."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from portal.access.visibility import SignedInRequest, staff_only
from portal.mail import delivery, holds
from portal.mail.failures import Failure
from portal.mail.models import FAILING, Message
from portal.mail.outbox import has_server
from portal.mail.tasks import send_mail
from portal.ui.paging import page_of
from schemes.db.after_commit import wake


class TrialForm(forms.Form):
    to = forms.EmailField(
        label="Send a test message to", max_length=254, error_messages={"required": "Enter an email address."}
    )


@staff_only
def outbox(request: SignedInRequest) -> HttpResponse:
    failing = Message.objects.filter(FAILING)
    form = TrialForm(request.POST if "to" in request.POST else None, initial={"to": request.user.email})
    if form.is_valid():
        _test(request, form.cleaned_data["to"])
        return redirect("outbox")
    if request.method == "POST" and not form.is_bound:
        # Ending a hold is no reason to repeat what was refused for a fault of its own.
        again = failing.filter(status=Message.Status.WAITING) if holds.current() else failing
        again.update(status=Message.Status.WAITING, next_attempt_at=timezone.now())
        holds.end_wait()
        wake(send_mail)
        messages.info(request, "Trying again now. Reload this page in a moment to see how it went.")
        return redirect("outbox")
    shown = failing if "failing" in request.GET else Message.objects.all()
    context = {
        "page": page_of(request, shown.select_related("user").defer("text", "html").order_by("-pk")),
        "failing": failing.count(),
        "form": form,
        "hold": holds.current(),
        "server": has_server() and _server(),
    }
    return render(request, "status/outbox.html", context)


def _test(request: SignedInRequest, address: str) -> None:
    if not has_server():
        messages.error(request, "Nothing was sent, as no mail server is set.")
    elif isinstance(answer := delivery.send_test(address), Failure):
        messages.error(
            request, f"The test message was not sent: “{answer.words}” What to do: {answer.advice}"
        )
    else:
        wake(send_mail)
        messages.success(
            request,
            f"The server took the test message for {address}: “{answer}” "
            "Check that it arrives, and is not treated as junk.",
        )


def _server() -> dict[str, str]:
    sign_in = "None"
    if settings.EMAIL_MICROSOFT_SECRETS:
        sign_in = f"{settings.EMAIL_HOST_USER}, by Microsoft 365 OAuth"
    elif settings.EMAIL_HOST_USER and settings.EMAIL_HOST_PASSWORD:
        sign_in = "By password"  # Some providers' user names are secret keys.
    return {
        "Server": f"{settings.EMAIL_HOST}, port {settings.EMAIL_PORT}",
        "Encryption": "Required" if getattr(settings, "EMAIL_MUST_ENCRYPT", False) else "Not required",
        "Sign-in": sign_in,
        "Sender": settings.DEFAULT_FROM_EMAIL,
    }
