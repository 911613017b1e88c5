"""The pages for people: their tokens, and the browsable schema."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from portal.access.visibility import SignedInRequest
from portal.api import tokens
from portal.mail.outbox import absolute


class TokenForm(forms.Form):
    name = forms.CharField(
        max_length=100,
        help_text="What will use it, such as “Quarterly report spreadsheet”.",
        error_messages={"required": "Give it a name, so that you can tell it from others."},
    )


def token_list(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(request.POST if request.method == "POST" else None)
    secret = None
    if form.is_valid():
        # Shown in this response, since a redirect would have to keep the secret somewhere.
        secret, form = tokens.issue(request.user, form.cleaned_data["name"]), TokenForm()
    context = {
        "form": form,
        "secret": secret,
        "example": absolute(reverse("api:entities")),
        "tokens": request.user.tokens.order_by("-pk"),
    }
    return render(request, "api/tokens.html", context)


@require_POST
def revoke_token(request: SignedInRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=pk)
    token.delete()
    messages.success(request, f"“{token}” has been revoked, and no longer works.")
    return redirect("tokens")


def reference(request: SignedInRequest) -> HttpResponse:
    return render(request, "api/reference.html")
