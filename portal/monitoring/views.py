"""Whoever may see a scheme may see and change its plan, decide on its breaches and deal with its actions."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models.functions import Coalesce
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.mail import outbox
from portal.monitoring import actions, plans
from portal.monitoring.copy_form import CopyForm
from portal.monitoring.decision_form import DecisionForm
from portal.monitoring.forms import AgreementForm, RearrangeForm, TriggerForm
from portal.monitoring.indicators import INDICATORS
from portal.monitoring.models import Agreement, Basis, Trigger
from portal.monitoring.positions import current_positions
from portal.monitoring.starting_set import suggested
from portal.monitoring.trigger_levels import grid
from portal.ui.paging import page_of
from portal.ui.watching import gaps_in_watching
from schemes.models import Scheme
from schemes.selectors import behind, is_being_rescored
from scoring.wording import listed


def plan(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = _scheme(request, scheme)
    form = AgreementForm(request.POST if "agreed_on" in request.POST else None)
    if form.is_valid():
        try:
            plans.agree(found, request.user, form.cleaned_data["agreed_on"])
        except ValidationError as error:
            messages.warning(request, error.message)
        else:
            messages.success(request, "The board's agreement has been recorded.")
        return redirect("monitoring_plan", found.pk)
    if request.method == "POST" and not form.is_bound:
        plans.adopt_starting_set(found, request.user)
        messages.success(request, "The starting set is now your plan. Change any trigger to suit the scheme.")
        return redirect("monitoring_plan", found.pk)
    triggers, entities = plans.triggers_of(found), behind([found])
    context: dict[str, Any] = {
        "scheme": found,
        "triggers": triggers,
        "waiting": found.breaches.open().count(),
        "agreement": Agreement.objects.filter(scheme=found).first(),
        "form": form,
        "may_copy": schemes_for(request.user).exclude(pk=found.pk).exists(),
    }
    if triggers:
        page = page_of(request, entities.order_by("name", "pk"))
        context |= {
            "page": page,
            "grid": grid(triggers, current_positions(list(page), [found.pk]).values()),
            "is_being_rescored": is_being_rescored(entities),
            "gaps": gaps_in_watching(entities),
        }
    else:
        context["suggested"] = suggested(found)
    return render(request, "monitoring/plan.html", context)


def copy_plan(request: SignedInRequest, scheme: str) -> HttpResponse:
    found, search = _scheme(request, scheme), request.GET.get("q", "").replace("\0", "").strip()
    others = schemes_for(request.user).exclude(pk=found.pk)
    form = CopyForm(request.POST if request.method == "POST" else None, others, search)
    if form.is_valid():
        targets = form.cleaned_data["schemes"]
        try:
            plans.copy(found, targets, request.user)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            names = listed([str(each) for each in targets])
            messages.success(request, f"The plan has been copied to {names}, marked as not yet agreed.")
            return redirect("monitoring_plan", found.pk)
    return render(request, "monitoring/copy.html", {"scheme": found, "form": form, "search": search})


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
    to_do = found.actions.open().select_related("owner")
    context = {"scheme": found, "page": page_of(request, rows), "actions": to_do}
    return render(request, "monitoring/breaches.html", context)


def breach(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = _scheme(request, scheme)
    shown = get_object_or_404(found.breaches, pk=pk)
    form = DecisionForm(request.POST or None, shown, request.user)
    if form.is_valid():
        try:
            plans.decide(shown, request.user, **form.terms())
        except ValidationError as error:
            shown.refresh_from_db()
            form.add_error(None, error)
            form.catch_up()
        else:
            messages.success(request, _recorded(form))
            return redirect("scheme", found.pk)
    context = {
        "scheme": found,
        "breach": shown,
        "is_unagreed": bool(plans.unagreed([found])),
        "form": form,
        "actions": shown.actions.select_related("owner").order_by("due_on", "pk"),
        "entries": shown.log.order_by("-pk"),
    }
    return render(request, "monitoring/breach.html", context)


def action(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = _scheme(request, scheme)
    shown = get_object_or_404(found.actions, pk=pk)
    form = RearrangeForm(request.POST if "rearrange" in request.POST else None, action=shown)
    if form.is_valid():
        actions.rearrange(shown, actor=request.user, **form.cleaned_data)
        return redirect(shown)
    if request.method == "POST" and not form.is_bound:
        actions.mark_done(shown, request.user)
        messages.success(request, "The action is marked as done. Nobody will be reminded of it again.")
        return redirect(shown)
    context = {
        "scheme": found,
        "action": shown,
        "form": form,
        "is_orphaned": actions.is_orphaned(shown),
        "breaches": list(shown.breaches.order_by("company", "pk")),
    }
    return render(request, "monitoring/action.html", context)


def log(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = _scheme(request, scheme)
    entries = found.monitoring_log.select_related("breach").order_by("-pk")
    return render(request, "monitoring/log.html", {"scheme": found, "page": page_of(request, entries)})


def _scheme(request: SignedInRequest, scheme: str) -> Scheme:
    return get_object_or_404(schemes_for(request.user), pk=scheme)


def _recorded(form: DecisionForm) -> str:
    terms = form.terms()
    covered = f" for {len(terms['also']) + 1} breaches" if terms["also"] else ""
    owners, told = dict.fromkeys(each.owner for each in terms["actions"]), ""
    if reached := [str(each) for each in owners if outbox.reaches(each)]:
        told += f" We will email {listed(reached)} about what needs doing."
    if others := [str(each) for each in owners if not outbox.reaches(each)]:
        told += f" We cannot email {listed(others)}, so tell them yourself what needs doing."
    return f"The decision has been recorded{covered}.{told}"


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
