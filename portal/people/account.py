"""A person's own account."""

from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from portal.access.models import Role, User
from portal.access.visibility import SignedInRequest
from portal.people import invitations
from portal.people.forms import AcceptForm, NameForm


def account(request: SignedInRequest) -> HttpResponse:
    form = NameForm(request.POST or None, instance=User.objects.get(pk=request.user.pk))
    if form.is_valid():
        form.instance.save(update_fields=["name"])
        messages.success(request, "Your name is saved.")
        return redirect("account")
    memberships = request.user.memberships.select_related("scheme", "entity").order_by("scheme__name")
    return render(request, "people/account.html", {"form": form, "memberships": memberships})


@login_not_required
@never_cache
@sensitive_post_parameters()
def accept_invitation(request: HttpRequest, token: str) -> HttpResponse:
    if invitation := invitations.find(token):
        form = AcceptForm(request.POST or None, instance=invitation.user)
        if not form.is_valid():
            return render(request, "people/accept.html", {"form": form, "email": invitation.user.email})
        if user := invitations.accept(token, form.cleaned_data["name"], form.cleaned_data["password1"]):
            auth.login(request, user)
            messages.success(
                request, "Your account is ready. Next time, sign in with your email and password."
            )
            if unfollowed := user.memberships.exclude(role=Role.TRUSTEE).select_related("scheme", "entity"):
                words = render_to_string("people/parts/no_alerts.html", {"memberships": unfollowed})
                messages.warning(request, words)
            return redirect("home")
    return render(request, "people/invitation_closed.html", {"days": invitations.LIFETIME.days}, status=404)
