"""Raising a case."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, schemes_for
from portal.cases import workflow
from portal.cases.forms import OWN, Topic, audience_field
from portal.cases.models import Appeal, Case, Kind
from portal.cases.topics import TOPICS
from portal.cases.visibility import cases_for
from portal.levy_estimates.charging import may_be_invoiced
from portal.mail import outbox
from portal.type_accounts.entry import Entry
from portal.type_accounts.views import preview_or_save
from portal.ui.company_frame import entity_context
from schemes.models import Entity, Original, Scheme
from schemes.store import Edit
from scoring.facts import Source
from scoring.wording import day


def entity_help(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    cases = cases_for(request.user).filter(entity=reference).order_by("-pk")[:20]
    context |= {"cases": cases, "can_appeal": may_be_invoiced(context["schemes"])}
    return render(request, "cases/entity_help.html", context)


def about_entity(request: SignedInRequest, reference: str, topic: str) -> HttpResponse:
    context = entity_context(request, reference)
    if topic not in TOPICS:
        raise Http404
    return _raise(request, TOPICS[topic], context["schemes"], context["entity"])


def about_scheme(request: SignedInRequest, scheme: str) -> HttpResponse:
    return _raise(
        request, TOPICS["question"], [get_object_or_404(schemes_for(request.user), pk=scheme)], None
    )


def send_figures(request: SignedInRequest, reference: str) -> HttpResponse:
    """Accounts that a user types in voluntarily (2014 consultation 3.7.3)."""
    context = entity_context(request, reference)
    entry = Entry(context["entity"], is_offer=True)
    form = entry.form(request.POST.copy() or None, request.FILES or None, source=Source.VOLUNTARY)
    form.fields["audience"] = audience_field(request.user, context["schemes"], entry.entity)

    def save() -> HttpResponse:
        title = f"Accounts of {entry.entity} to {day(form.row.values['period_end'])}"
        case = _case(request, form, Kind.ACCOUNTS, title, entry.entity)
        attachments = list(filter(None, [entry.original(form)]))
        return _open(
            request, case, "Please use these accounts.", attachments, [entry.edit(form, request.user)]
        )

    return preview_or_save(
        request, entry, form, save, {"title": "Send in accounts", "button": "Send to staff"}
    )


def _raise(
    request: SignedInRequest, topic: type[Topic], schemes: list[Scheme], entity: Entity | None
) -> HttpResponse:
    audience = audience_field(request.user, schemes, entity)
    about: dict[str, Any] = {"entity": entity, "viewer": request.user, "query": request.GET.dict()}
    form = topic(request.POST or None, request.FILES or None, audience=audience, **about)
    if form.is_valid():
        case, typed = _case(request, form, form.kind, form.title, entity), form.cleaned_data
        return _open(request, case, typed["text"], workflow.kept(typed["evidence"]), form.edits, form.appeal)
    context: dict[str, Any] = {
        "title": form.heading,
        "record": entity or schemes[0],
        "explanation": form.advice,
    }
    back = reverse("entity_help", args=[entity.pk]) if entity else reverse("cases")
    return render(
        request, "forms/page.html", context | {"form": form, "button": "Send to staff", "back": back}
    )


def _case(request: SignedInRequest, form: forms.Form, kind: Kind, title: str, entity: Entity | None) -> Case:
    audience = form.cleaned_data["audience"]
    scheme_id = None if audience == OWN else audience
    return Case(kind=kind, title=title[:255], entity=entity, scheme_id=scheme_id, raised_by=request.user)


def _open(
    request: SignedInRequest,
    case: Case,
    text: str,
    attachments: Sequence[Original],
    edits: Sequence[Edit],
    appeal: Appeal | None = None,
) -> HttpResponse:
    workflow.open_case(case, text, attachments, edits, appeal)
    also = ", and we will email you that number" if outbox.reaches(request.user) else ""
    messages.success(request, f"Thank you. This is case {case.number}{also}.")
    return redirect(case)
