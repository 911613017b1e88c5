"""The people of one scheme (2014 consultation 8.3.2), or of one employer."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from portal.access.models import Membership, Role
from portal.access.powers import Powers
from portal.access.visibility import SignedInRequest, schemes_for, staff_only
from portal.people import grants, inviting
from portal.people.forms import LEVELS, ConfirmForm, EmailForm, InviteForm, LevelForm, level_of
from portal.people.undelivered import undelivered
from portal.ui.company_frame import entity_context
from schemes.models import Entity, Scheme


def scheme_people(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    powers = Powers.of(request.user, found)
    if request.method == "POST" and not powers.over_delegates:
        raise Http404
    form = (InviteForm if powers.over_everyone else EmailForm)(request.POST or None)
    if request.GET.get("role") in LEVELS:
        form.initial["level"] = request.GET["role"]
    if form.is_valid() and _invite(request, form, found, *LEVELS[form.cleaned_data.get("level", "delegate")]):
        return redirect("scheme_people", found.pk)
    context = {
        "scheme": found,
        "form": form,
        "powers": powers,
        "rows": _rows(found.memberships.all(), powers),
    }
    return render(request, "people/scheme_people.html", context)


@staff_only
def entity_people(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    entity = context["entity"]
    form = EmailForm(request.POST or None)
    if form.is_valid() and _invite(request, form, entity, Role.EMPLOYER, False):
        return redirect("entity_people", entity.pk)
    rows = _rows(entity.memberships.all(), Powers(request.user, True, True))
    return render(request, "people/entity_people.html", context | {"form": form, "rows": rows})


def change_role(request: SignedInRequest, pk: int) -> HttpResponse:
    membership = _membership(request, pk, lambda powers, each: powers.over_everyone and bool(each.scheme_id))
    form = LevelForm(request.POST or None, initial={"level": level_of(membership)})
    if form.is_valid():
        role, manages = LEVELS[form.cleaned_data["level"]]
        try:
            email = membership.user.email
            grants.grant(email, role, membership.subject, actor=request.user, can_manage_users=manages)
        except (grants.LastHolderError, grants.UnconfirmedError) as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"Changed the role of {membership.user}.")
            if not membership.user.has_joined:
                inviting.report(request, email, f"has access to {membership.subject}")
            return redirect(_list_of(membership))
    context = {"title": f"Change the role of {membership.user}", "record": membership.subject}
    return render(request, "forms/page.html", context | {"form": form, "back": _list_of(membership)})


def remove(request: SignedInRequest, pk: int) -> HttpResponse:
    membership = _membership(request, pk, Powers.may_remove)
    is_leaving = membership.user == request.user and not request.user.is_staff
    context: dict[str, Any] = {
        "title": f"Leave {membership.subject}" if is_leaving else f"Remove {membership.user}",
        "explanation": f"Access to {membership.subject} ends at once, for pages, API tokens and email.",
        "button": "Leave" if is_leaving else "Remove access",
        "back": _list_of(membership),
    }
    if request.method == "POST":
        form = ConfirmForm(request.POST)
        insists = form.is_valid() and form.cleaned_data["even_if_last"] and request.user.is_staff
        try:
            grants.revoke(membership, actor=request.user, even_if_last=insists)
        except grants.LastHolderError as error:
            form.add_error(None, str(error))
            if not request.user.is_staff:
                del form.fields["even_if_last"]
            context["form"] = form
        else:
            messages.success(request, f"{membership.user} no longer has access to {membership.subject}.")
            return redirect("home" if is_leaving else _list_of(membership))
    return render(request, "forms/page.html", context)


@require_POST
def resend(request: SignedInRequest, pk: int) -> HttpResponse:
    membership = _membership(request, pk, Powers.may_change)
    if not membership.user.has_joined:
        inviting.invite_again(request, membership)
    return redirect(_list_of(membership))


def _invite(
    request: SignedInRequest, form: EmailForm, subject: Scheme | Entity, role: Role, manages: bool
) -> bool:
    email = form.cleaned_data["email"]
    if subject.memberships.filter(user__email=email).exists():
        form.add_error("email", "This person is already on the list.")
        return False
    inviting.invite(request, email, role, subject, can_manage_users=manages)
    return True


def _membership(
    request: SignedInRequest, pk: int, is_allowed: Callable[[Powers, Membership], bool]
) -> Membership:
    membership = get_object_or_404(Membership.objects.select_related("user", "scheme", "entity"), pk=pk)
    user = request.user
    powers = Powers.of(user, membership.scheme) if membership.scheme else Powers(user, user.is_staff, False)
    if not is_allowed(powers, membership):
        raise Http404
    return membership


def _rows(memberships: QuerySet[Membership], powers: Powers) -> list[dict[str, Any]]:
    listed = list(memberships.select_related("user__invitation").order_by("-role", "user__email"))
    failed = undelivered(each.user for each in listed if powers.may_change(each))
    return [
        {
            "membership": each,
            "undelivered": failed.get(each.user_id),
            "may_resend": powers.may_change(each) and not each.user.has_joined,
            "may_change_role": powers.over_everyone and each.scheme_id,
            "may_remove": powers.may_remove(each),
        }
        for each in listed
    ]


def _list_of(membership: Membership) -> str:
    return reverse("scheme_people" if membership.scheme_id else "entity_people", args=[membership.subject.pk])
