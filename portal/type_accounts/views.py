"""Typing in and correcting a set of accounts."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.corrections.confirmation import add_problems
from portal.corrections.forms import ReasonForm
from portal.type_accounts.entry import Entry
from portal.type_accounts.forms import LAST, PARTICULARS, STATEMENTS, AccountsForm, CompanyForm
from portal.ui.returning import way_back
from schemes.intake.batch import IntakeError
from schemes.models import Accounts


@staff_only
def type_accounts(request: SignedInRequest) -> HttpResponse:
    company = CompanyForm(request.GET or None)
    if not company.is_valid():
        return render(request, "type_accounts/choose.html", {"form": company})
    entry = Entry(company.cleaned_data["reference"])
    return _for_staff(request, entry, "Type in accounts", "Typed in accounts")


@staff_only
def correct(request: SignedInRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(Accounts, pk=pk)
    if not stored.is_in_use():
        messages.error(
            request, "Those accounts have since been replaced, so nothing was saved. These are the latest."
        )
        return redirect("entity_records", stored.entity_id)
    return _for_staff(request, Entry(stored.entity, stored=stored), "Correct the accounts", "")


def _for_staff(request: SignedInRequest, entry: Entry, title: str, reason: str) -> HttpResponse:
    form = entry.form(request.POST.copy() or None, request.FILES or None)
    if entry.stored:
        form.fields["reason"] = ReasonForm().fields["reason"]

    save = partial(save_for_staff, request, entry, form, reason)
    return preview_or_save(request, entry, form, save, {"title": title, "button": "Save the accounts"})


def save_for_staff(request: SignedInRequest, entry: Entry, form: AccountsForm, reason: str) -> HttpResponse:
    if entry.change(form, request.user)(reason=form.cleaned_data.get("reason", reason)).change_set:
        messages.success(request, f"The accounts of {entry.entity} are saved.")
    elif form.cleaned_data["kept"]:
        messages.warning(request, "Nothing changed. A document is attached only along with a change.")
    else:
        messages.info(request, "Nothing changed.")
    return redirect(way_back(request) or reverse("entity_records", args=[entry.entity.pk]))


def preview_or_save(
    request: SignedInRequest,
    entry: Entry,
    form: AccountsForm,
    save: Callable[[], HttpResponse],
    context: dict[str, Any],
    show: Callable[[dict[str, Any]], HttpResponse] | None = None,
) -> HttpResponse:
    """Saves only figures that have been previewed and that add up, or that the typist vouches for.

    `show` lays the form out in some other way.
    """
    try:
        preview = entry.preview(form, request.user) if form.is_valid() else None
    except IntakeError as error:
        preview = None
        add_problems(form, error)
    original, typed = entry.original(form), getattr(form, "cleaned_data", {})
    is_previewed = preview is not None and typed["previewed"] == preview.digest
    if preview and is_previewed and "save" in request.POST:
        if typed["is_as_printed"] or not preview.faults:
            try:
                return save()
            except IntakeError as error:
                add_problems(form, error)
        else:
            form.add_error("is_as_printed", "Put the figures right, or confirm that they are as printed.")
    if form.is_bound:
        shown: Any = form.data
        shown["kept"], shown["previewed"] = typed.get("kept", ""), preview.digest if preview else ""
        if not is_previewed:
            shown.pop("is_as_printed", None)
    subject = entry.draft or entry.stored
    last_year = entry.last_year(typed.get("period_end") or (subject.period_end if subject else None))
    context |= {
        "entry": entry,
        "form": form,
        "original": original,
        "last_year": last_year,
        "particulars": [form[name] for name in PARTICULARS],
        "statements": {
            heading: [
                (
                    form[name],
                    form[LAST + name] if form.takes_last_year else None,
                    last_year.figures.get(name) if last_year else None,
                )
                for name in lines
            ]
            for heading, lines in STATEMENTS.items()
        },
        "preview": preview,
    }
    return show(context) if show else render(request, "type_accounts/accounts.html", context)
