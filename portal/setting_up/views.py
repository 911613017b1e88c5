from django.contrib import auth
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from portal.access.models import Role
from portal.access.visibility import SignedInRequest, staff_only
from portal.people import inviting
from portal.setting_up import first_admin
from portal.setting_up.confirming import FindingsForm
from portal.setting_up.findings import findings_for
from portal.setting_up.forms import FirstAdminForm, TrusteesForm
from portal.setting_up.gathering import CompaniesForm, NewSchemeForm
from schemes.intake.batch import IntakeError
from schemes.models import Scheme


@login_not_required
@never_cache
@sensitive_post_parameters()
def make_first_admin(request: HttpRequest, token: str) -> HttpResponse:
    if first_admin.is_open(token):
        form = FirstAdminForm(request.POST or None)
        if not form.is_valid():
            return render(request, "setting_up/first_admin.html", {"form": form})
        if user := first_admin.create(
            *(form.cleaned_data[name] for name in ("address", "name", "password1"))
        ):
            auth.login(request, user)
            return redirect("home" if Scheme.objects.exists() else "new_scheme")
    return render(request, "setting_up/first_admin.html", status=404)


@staff_only
def gather(request: SignedInRequest, scheme: str | None = None) -> HttpResponse:
    held = get_object_or_404(Scheme, pk=scheme) if scheme else None
    data = (request.POST, request.FILES) if request.method == "POST" else ()
    form = CompaniesForm(*data, scheme=held) if held else NewSchemeForm(*data)
    if form.is_valid():
        try:
            return redirect("confirm_companies", form.save(request.user).pk)
        except IntakeError as error:
            for problem in error.problems:
                form.add_error("file" if problem.place.file else None, str(problem))
    if form.errors and request.FILES:
        form.add_error("file", "Nothing was kept, so choose the files again.")
    return render(request, "setting_up/gather.html", {"form": form, "scheme": held})


@staff_only
def confirm(request: SignedInRequest, scheme: str) -> HttpResponse:
    held = get_object_or_404(Scheme, pk=scheme)
    if not held.candidates.exists():
        return _after_confirming(held)
    findings, is_sent = findings_for(held), request.method == "POST"
    context = {"scheme": held, "findings": findings}
    if not (findings.is_complete or is_sent or "now" in request.GET):
        request.session.modified = False  # Saving it would wait for any worker that is writing.
        return render(request, "setting_up/waiting.html", context)
    form = FindingsForm(request.POST if is_sent else None, scheme=held, findings=findings)
    if form.is_valid() and form.save(request.user):
        return _after_confirming(held)
    return render(request, "setting_up/confirm.html", context | {"form": form})


@staff_only
def invite(request: SignedInRequest, scheme: str) -> HttpResponse:
    held = get_object_or_404(Scheme, pk=scheme)
    form = TrusteesForm(request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            for email in form.cleaned_data["emails"]:
                inviting.invite(request, email, Role.TRUSTEE, held)
        return redirect("scheme", held.pk)
    return render(request, "setting_up/invite.html", {"form": form, "scheme": held})


def _after_confirming(scheme: Scheme) -> HttpResponse:
    has_trustee = scheme.memberships.filter(role=Role.TRUSTEE).exists()
    return redirect("scheme" if has_trustee else "invite_trustees", scheme.pk)
