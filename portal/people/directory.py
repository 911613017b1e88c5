"""Everyone who uses the portal, for staff."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.models import AccessChange, User
from portal.access.visibility import SignedInRequest, staff_only
from portal.people import grants, inviting
from portal.people.forms import ConfirmForm, EmailForm
from portal.people.undelivered import undelivered
from portal.ui.paging import page_of

#: The button, and what it will do.
ACTIONS = {
    "make-admin": ("Make administrator", "They will see and be able to change everything in the portal."),
    "unmake-admin": ("Remove as administrator", "They will keep any roles that they have in schemes."),
    "suspend": (
        "Suspend account",
        "They will be signed out, their API tokens will stop, and so will their email.",
    ),
    "restore": ("Restore account", "They will have the roles that they had before."),
    "confirm": (
        "Confirm account",
        "First ask them, by some way that you trust, whether this is their address and they chose the "
        "password. They can then be given any role, and be emailed companies' names and figures.",
    ),
    "reset-two-step": (
        "Reset two-step sign-in",
        "Their password alone will sign them in. First make sure that it is really they who asked.",
    ),
}


@staff_only
def people(request: SignedInRequest) -> HttpResponse:
    form = EmailForm(request.POST or None)
    if form.is_valid():
        inviting.invite_admin(request, form.cleaned_data["email"])
        return redirect("people")
    users = User.objects.select_related("invitation").annotate(roles=Count("memberships")).order_by("email")
    if search := request.GET.get("q", "").strip():
        users = users.filter(Q(name__icontains=search) | Q(email__icontains=search))
    page = page_of(request, users)
    failed = undelivered(page)
    rows = [(each, failed.get(each.pk)) for each in page]
    context = {"form": form, "page": page, "rows": rows, "search": search}
    return render(request, "people/people.html", context)


@staff_only
def person(request: SignedInRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    changes = AccessChange.objects.filter(user=user).select_related("actor", "scheme", "entity")
    context = {
        "person": user,
        "undelivered": undelivered([user]).get(user.pk),
        "memberships": user.memberships.select_related("scheme", "entity").order_by("scheme__name"),
        "actions": [(action, ACTIONS[action][0]) for action in _possible(user)],
        "page": page_of(request, changes.order_by("-pk")),
    }
    return render(request, "people/person.html", context)


@staff_only
def act(request: SignedInRequest, pk: int, action: str) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    if action not in ACTIONS:
        raise Http404
    title, explanation = ACTIONS[action]
    back = reverse("person", args=[pk])
    context: dict[str, Any] = {"title": title, "button": title, "explanation": explanation, "back": back}
    if request.method == "POST":
        form = ConfirmForm(request.POST)
        try:
            _do(action, user, request.user, form.is_valid() and form.cleaned_data["even_if_last"])
        except (grants.LastHolderError, grants.UnconfirmedError) as error:
            form.add_error(None, str(error))
            if isinstance(error, grants.LastAdminError | grants.UnconfirmedError):
                del form.fields["even_if_last"]
            context["form"] = form
        else:
            messages.success(request, f"Updated the account of {user}.")
            if action == "make-admin" and not user.has_joined:
                inviting.report(request, user.email, "is now an administrator")
            return redirect(back if user != request.user or (user.is_staff and user.is_active) else "home")
    return render(request, "forms/page.html", context | {"record": user})


def _possible(user: User) -> list[str]:
    if not user.is_active:
        return ["restore"]
    two_step = ["reset-two-step"] if user.has_two_step else []
    confirm = ["confirm"] if user.introduced_by_id else []
    return [*confirm, "unmake-admin" if user.is_staff else "make-admin", *two_step, "suspend"]


def _do(action: str, user: User, actor: User, even_if_last: bool) -> None:
    match action:
        case "make-admin":
            grants.make_admin(user.email, actor=actor)
        case "unmake-admin":
            grants.unmake_admin(user, actor=actor)
        case "suspend" | "restore":
            grants.set_active(user, action == "restore", actor=actor, even_if_last=even_if_last)
        case "confirm" if user.has_joined:
            grants.confirm(user, actor=actor)
        case "reset-two-step":
            grants.reset_two_step(user, actor=actor)
