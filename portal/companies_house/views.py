"""Staff pages for adding companies from Companies House, and for seeing how the checks are going."""

from django.contrib import messages
from django.db.models import Count, F, Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from portal.access.visibility import SignedInRequest, staff_only
from portal.companies_house.forms import AddForm, SearchForm
from portal.ui.paging import page_of
from portal.ui.returning import way_back
from schemes.companies_house import services
from schemes.companies_house.client import is_configured
from schemes.companies_house.errors import KeyRefusedError, RegisterError
from schemes.companies_house.models import Allowance, Check, Host
from schemes.companies_house.register import company_number
from schemes.intake.batch import IntakeError
from schemes.models import Entity

FAILED = ~Q(error="")
NOTED = ~Q(notes=[])


@staff_only
def status(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        return _check(request)
    now = timezone.now()
    checks = Check.objects.select_related("entity").defer("filings_seen", "charge_keys")
    if "attention" in request.GET:
        checks = checks.filter(FAILED | NOTED)
    checks = checks.alias(failed=FAILED, noted=NOTED).order_by(
        "-failed", "-noted", "-is_requested", F("checked_at").desc(nulls_first=True), "pk"
    )
    allowances = list(Allowance.objects.all())
    is_refused = any(each.key_refused for each in allowances if each.host == Host.API)
    context = {
        "refusal": KeyRefusedError() if is_refused else None,
        "paused_until": max((each.resets_at for each in allowances if each.is_spent(now)), default=None),
        "counts": Check.objects.aggregate(
            all=Count("pk"), due=Count("pk", filter=Q(due_at__lte=now)), failed=Count("pk", filter=FAILED)
        ),
        "page": page_of(request, checks),
        "now": now,
    }
    return render(request, "companies_house/status.html", context)


@staff_only
def search(request: SignedInRequest) -> HttpResponse:
    form = SearchForm(request.GET) if "q" in request.GET else SearchForm(initial=request.GET.dict())
    context: dict[str, object] = {"form": form}
    if is_configured() and form.is_valid():
        asked = request.GET.get("page", "")
        number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 3 else 1
        try:
            matches, has_more = services.find(form.cleaned_data["q"], number)
        except RegisterError as error:
            context["failure"] = error
        else:
            held = Entity.objects.filter(pk__in=[each.number for each in matches])
            context |= {
                "matches": matches,
                "held": set(held.values_list("pk", flat=True)),
                "previous": number - 1,
                "next": has_more and number + 1,
            }
    return render(request, "companies_house/search.html", context)


@staff_only
@require_POST
def add(request: SignedInRequest) -> HttpResponse:
    form = AddForm(request.POST)
    if not form.is_valid():
        messages.error(request, " ".join(str(each) for errors in form.errors.values() for each in errors))
        return redirect("registry_search")
    try:
        entity = services.add_company(form.cleaned_data["number"], actor=request.user, links=form.links)
    except (RegisterError, IntakeError) as error:
        messages.error(request, f"The company was not added. {error}")
        return redirect("registry_search")
    messages.success(
        request, f"Added {entity}. Its accounts, charges, insolvency record and owners are on their way."
    )
    return redirect(way_back(request) or reverse("entity", args=[entity.pk]))


def _check(request: SignedInRequest) -> HttpResponse:
    if not is_configured():
        messages.error(request, "Nothing can be checked until there is an API key.")
    elif "failed" in request.POST:
        services.check_now(Check.objects.filter(FAILED))
        messages.success(request, "They will be tried again in a moment.")
    elif "confirm" in request.POST:
        check = _find(request.POST["confirm"])
        services.confirm(check)
        messages.success(request, f"{check.entity} will be checked in a moment.")
    elif "check" in request.POST:
        check = _find(request.POST["check"])
        services.check_now(Check.objects.filter(pk=check.pk))
        messages.success(request, f"{check.entity} will be checked in a moment.")
        if "from_entity" in request.POST:
            return redirect("entity", check.pk)
    return redirect("registry")


def _find(words: str) -> Check:
    if (number := company_number(words)) is None:
        raise Http404
    return get_object_or_404(Check, pk=number)
