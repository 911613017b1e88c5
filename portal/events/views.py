"""A company's list of events, and adding and withdrawing a note."""

from django.contrib import messages
from django.db.models import prefetch_related_objects
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.events.forms import NoteForm, WithdrawalForm
from portal.events.notes import add_note, withdraw_note, withdrawable_by
from portal.ui.company_frame import entity_context
from portal.ui.events import events_for
from portal.ui.paging import page_of
from portal.ui.watching import gaps_in_watching
from schemes.models import Entity
from schemes.month_ends import uk_today


def events(request: SignedInRequest, reference: str) -> HttpResponse:
    context, today = entity_context(request, reference), uk_today()
    found = events_for([reference], schemes_for(request.user), today, live_only=False)
    page = page_of(request, found[reference])
    prefetch_related_objects(list(page), "author")
    withdrawable = withdrawable_by(request.user).filter(entity=reference)
    context |= {"page": page, "today": today, "withdrawable": set(withdrawable.values_list("pk", flat=True))}
    context["gaps"] = gaps_in_watching(Entity.objects.filter(pk=reference))
    return render(request, "events/list.html", context)


def add(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    if not context["schemes"]:
        raise Http404
    form = NoteForm(context["schemes"], request.POST if request.method == "POST" else None)
    if form.is_valid():
        add_note(request.user, reference, **form.cleaned_data)
        messages.success(request, "The note is added.")
        return redirect("events", reference)
    return render(request, "events/add_note.html", context | {"form": form})


def withdraw(request: SignedInRequest, reference: str, pk: int) -> HttpResponse:
    context = entity_context(request, reference)
    note = get_object_or_404(withdrawable_by(request.user), entity=reference, pk=pk)
    form = WithdrawalForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        withdraw_note(note, request.user, form.cleaned_data["reason"])
        messages.success(request, "The note is withdrawn.")
        return redirect("events", reference)
    return render(request, "events/withdraw_note.html", context | {"form": form, "note": note})
