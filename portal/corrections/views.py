"""Adding, changing and removing one record at a time."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.corrections.forms import LINKS, RecordForm, RemovalForm
from portal.ui.record_changes import NOUNS
from portal.ui.returning import onward, way_back
from schemes.models import Entity, Scheme
from schemes.selectors.record_types import RECORD_TYPES, RecordType

#: Scores and history refer to these, so they stay.
PERMANENT = ("entities", "schemes")
_OF_SALES = (
    "A sale moves scores from its date, and leaves earlier months alone. "
    "If the parent that we hold was never right, change the company's details instead."
)


@staff_only
def add(request: SignedInRequest, table: str) -> HttpResponse:
    if table == "accounts":
        return redirect(f"{reverse('type_accounts')}?{request.GET.urlencode()}")
    kind = _kind(table)
    initial = {name: request.GET[name] for name in ("scheme", "reference") if name in request.GET}
    form = RecordForm(kind, request.POST or None, stored=None, initial=initial)
    noun = NOUNS[table]
    title = f"Add {'an' if noun[0] in 'aeiou' else 'a'} {noun}"
    context = {"back": way_back(request) or _came_from(initial), "offers_search": table in LINKS}
    return _submit(request, form, title, f"Added the {noun}", context)


@staff_only
def edit(request: SignedInRequest, table: str, pk: str) -> HttpResponse:
    kind = _kind(table)
    try:
        record = get_object_or_404(kind.live(), pk=pk)
    except ValueError:
        raise Http404 from None
    if table == "accounts":
        return redirect("correct_accounts", record.pk)
    stored = kind.values(record)
    form = RecordForm(kind, request.POST or None, stored=stored)
    context = {"record": record, "back": way_back(request) or _page_of(kind, stored)}
    if table not in PERMANENT:
        context["remove_url"] = onward(request, reverse("record_remove", args=[table, pk]))
    return _submit(request, form, f"Change the {NOUNS[table]}", f"Changed the {NOUNS[table]}", context)


@staff_only
def delete(request: SignedInRequest, table: str, pk: int) -> HttpResponse:
    if table in PERMANENT:
        raise Http404
    kind = _kind(table)
    record = get_object_or_404(kind.live(), pk=pk)
    back = way_back(request) or _page_of(kind, kind.values(record))
    form = RemovalForm(kind, request.POST or None, stored=kind.values(record))
    if form.is_valid() and form.save(request.user):
        messages.success(request, f"Removed the {NOUNS[table]}.")
        return redirect(back)
    title = f"Remove the {NOUNS[table]}"
    context = {"form": form, "title": title, "record": record, "back": back, "button": "Remove"}
    return render(request, "forms/page.html", context)


def _submit(
    request: SignedInRequest, form: RecordForm, title: str, done: str, context: dict[str, Any]
) -> HttpResponse:
    if form.is_valid() and (outcome := form.save(request.user, done)):
        messages.success(request, f"{done}." if outcome.change_set else "Nothing changed.")
        return redirect(way_back(request) or _page_of(form.kind, form.values))
    if form.kind.name == "ownership":
        context |= {"button": "Check and preview", "explanation": _OF_SALES}
    return render(request, "forms/page.html", {"form": form, "title": title, **context})


def _kind(table: str) -> RecordType:
    if table not in NOUNS:
        raise Http404
    return RECORD_TYPES[table]


def _came_from(initial: Mapping[str, str]) -> str:
    if scheme := Scheme.objects.filter(pk=initial.get("scheme")).first():
        return reverse("scheme", args=[scheme.pk])
    if entity := Entity.objects.filter(pk=initial.get("reference")).first():
        return reverse("entity_records", args=[entity.pk])
    return reverse("upload")


def _page_of(kind: RecordType, values: Mapping[str, Any]) -> str:
    if "scheme" in values:
        return reverse("scheme", args=[values["scheme"]])
    pages = {"entities": "entity", "outside_scores": "outside_scores"}
    return reverse(pages.get(kind.name, "entity_records"), args=[values["reference"]])
