"""Whoever may see a scheme may see and change its plan."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.monitoring import plans
from portal.monitoring.forms import DecisionForm, TriggerForm
from portal.monitoring.indicators import INDICATORS
from portal.monitoring.models import Basis, Trigger
from portal.monitoring.positions import current_positions
from portal.monitoring.starting_set import suggested
from portal.monitoring.trigger_levels import grid
from portal.ui.paging import page_of
from schemes.models import Scheme
from schemes.month_ends import uk_today
from schemes.selectors import behind, is_being_rescored


def plan(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = _scheme(request, scheme)
    if request.method == "POST":
        plans.adopt_starting_set(found, request.user)
        messages.success(request, "The starting set is now your plan. Change any trigger to suit the scheme.")
        return redirect("monitoring_plan", found.pk)
    triggers, entities = plans.triggers_of(found), behind([found])
    context: dict[str, Any] = {
        "scheme": found,
        "triggers": triggers,
        "waiting": found.breaches.open().count(),
    }
    if triggers:
        page = page_of(request, entities.order_by("name", "pk"))
        context |= {
            "page": page,
            "grid": grid(triggers, current_positions(list(page), [found.pk]).values()),
            "is_being_rescored": is_being_rescored(entities),
        }
    else:
        context["suggested"] = suggested(found)
    return render(request, "monitoring/plan.html", context)


def add_trigger(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = _scheme(request, scheme)
    key = request.GET.get("indicator", "")
    if key not in INDICATORS:
        return render(request, "monitoring/indicators.html", {"scheme": found, "indicators": INDICATORS})
    basis = Basis.FALL if INDICATORS[key].read_previous else Basis.LEVEL
    return _edit(request, Trigger(scheme=found, indicator=key, basis=basis))


def edit_trigger(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = _scheme(request, scheme)
    trigger = get_object_or_404(plans.triggers_in_force(found), pk=pk)
    if "remove" in request.POST:
        plans.remove_trigger(trigger, request.user)
        messages.success(request, f"The {trigger} has been removed. The log keeps its terms.")
        return redirect("monitoring_plan", found.pk)
    return _edit(request, trigger)


def breaches(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = _scheme(request, scheme)
    rows = found.breaches.order_by(
        Coalesce("withdrawn_on", "decided_on").desc(nulls_first=True), "-level", "company", "pk"
    )
    return render(request, "monitoring/breaches.html", {"scheme": found, "page": page_of(request, rows)})


def breach(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = _scheme(request, scheme)
    shown = get_object_or_404(found.breaches, pk=pk)
    initial = {"decided_on": uk_today(), "decided_by": str(request.user), "revision": shown.revision}
    form = DecisionForm(request.POST.dict() or None, initial=initial)
    if form.is_valid():
        try:
            plans.decide(shown, request.user, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error)
            form.data = {**form.data, "revision": shown.revision}  # They are about to see the new one.
        else:
            messages.success(request, "The decision has been recorded.")
            return redirect("scheme", found.pk)
    context = {"scheme": found, "breach": shown, "form": form, "entries": shown.log.order_by("-pk")}
    return render(request, "monitoring/breach.html", context)


def log(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = _scheme(request, scheme)
    entries = found.monitoring_log.select_related("breach").order_by("-pk")
    return render(request, "monitoring/log.html", {"scheme": found, "page": page_of(request, entries)})


def _scheme(request: SignedInRequest, scheme: str) -> Scheme:
    return get_object_or_404(schemes_for(request.user), pk=scheme)


def _edit(request: SignedInRequest, trigger: Trigger) -> HttpResponse:
    form = TriggerForm(request.POST or None, instance=trigger)
    if form.is_valid():
        try:
            plans.save_trigger(trigger, request.user)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, f"The {trigger} has been saved and checked.")
            return redirect("monitoring_plan", trigger.scheme_id)
    context = {"scheme": trigger.scheme, "trigger": trigger, "form": form}
    return render(request, "monitoring/trigger.html", context)
