"""The what-if page (2014 consultation 8.3.6), and saved scenarios."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, schemes_for
from portal.ui.company_frame import entity_context
from portal.ui.paging import page_of
from portal.what_if.controls import Sheet
from portal.what_if.forms import SaveForm
from portal.what_if.results import result_context
from portal.what_if.scenarios import listing, reopen, save_scenario
from portal.what_if.subjects import Baseline, baseline_for
from portal.what_if.trials import Trial
from portal.what_if.triggers import Plans, plans_for
from portal.what_if.visibility import deletable_by, scenarios_for
from portal.what_if.workbook import what_if_download
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.what_if.edits import Edits


def what_if(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    baseline = baseline_for(request.user, context["entity"])
    start = None if request.method == "POST" else Edits()
    sheets = [Sheet(subject, request.POST, start) for subject in baseline.subjects]
    plans = plans_for(request.user, [context["entity"].group_head_id])
    # Typing only ever rescores, though htmx also sends whichever button has the focus.
    if "HX-Request" in request.headers:
        return render(request, "what_if/live.html", context | _scored(request, baseline, sheets, plans))

    for sheet in sheets:
        sheet.apply_event()
    forms, save_form = [sheet.form for sheet in sheets], SaveForm(context["schemes"], request.POST)
    if "workbook" in request.POST and all(form.is_valid() for form in forms):
        return what_if_download(request.user, context["entity"], Trial(baseline, forms, plans))
    if save_form.is_valid() and all(form.is_valid() for form in forms):
        if any(form.edits for form in forms):
            scenario = save_scenario(request.user, context["entity"], forms, **save_form.cleaned_data)
            messages.success(request, "The scenario is saved.")
            return redirect("scenario", reference, scenario.pk)
        save_form.add_error(None, "Change something first: there is nothing to save yet.")
    return _page(request, context, baseline, plans, sheets, save_form)


def scenario(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    context = entity_context(request, reference)
    opened = get_object_or_404(scenarios_for(request.user), entity=reference, pk=pk)
    baseline = baseline_for(request.user, context["entity"])
    edits, notes = reopen(opened, baseline)
    sheets = [Sheet(subject, {}, edits.get(subject.role, Edits())) for subject in baseline.subjects]
    context |= {"opened": opened, "notes": notes}
    plans = plans_for(request.user, [context["entity"].group_head_id])
    return _page(request, context, baseline, plans, sheets, SaveForm(context["schemes"], {}))


def delete(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    doomed = get_object_or_404(deletable_by(request.user), entity=reference, pk=pk)
    back = reverse("what_if", args=[reference])
    if request.method == "POST":
        doomed.delete()
        messages.success(request, "The scenario is deleted.")
        return redirect(back)
    return render(request, "what_if/delete.html", {"scenario": doomed, "back": back})


def scenarios(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    shared = scenarios_for(request.user).filter(scheme=found)
    page = page_of(request, shared)
    heads = {each.entity.group_head_id for each in page}
    rows = listing(page, load_groups(heads), live_model(), uk_today(), plans_for(request.user, heads))
    return render(request, "what_if/scenarios.html", {"scheme": found, "page": page, "scenarios": rows})


def _scored(
    request: SignedInRequest, baseline: Baseline, sheets: list[Sheet], plans: Plans
) -> dict[str, Any]:
    context = result_context(request.user, baseline, [sheet.form for sheet in sheets], plans)
    rows = [(sheet, sheet.rows(context["in_score"][sheet.subject.role])) for sheet in sheets]
    return context | {"baseline": baseline, "sheets": rows}


def _page(
    request: SignedInRequest,
    context: dict[str, Any],
    baseline: Baseline,
    plans: Plans,
    sheets: list[Sheet],
    save_form: SaveForm,
) -> HttpResponse:
    saved = scenarios_for(request.user).filter(entity=baseline.reference)
    forms = [*(form for sheet in sheets for form in (sheet.form, *sheet.events)), save_form]
    context |= {
        "now": baseline.scores[baseline.reference],
        "save_form": save_form,
        "problems": [form for form in forms if form.errors],
        "scenarios": listing(saved, baseline.population, baseline.model, baseline.on, plans),
    }
    return render(request, "what_if/page.html", context | _scored(request, baseline, sheets, plans))
