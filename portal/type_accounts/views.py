"""Typing in, completing and correcting a set of accounts."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.corrections.confirmation import add_problems
from portal.corrections.forms import ReasonForm
from portal.type_accounts import questions
from portal.type_accounts.entry import Entry
from portal.type_accounts.forms import LAST, PARTICULARS, STATEMENTS, AccountsForm, CompanyForm
from portal.ui.paging import page_of
from schemes.intake.batch import IntakeError
from schemes.models import Accounts, Draft

#: Each is shown with its effects, which take a moment to work out.
QUESTIONS_A_PAGE = 5


@staff_only
def drafts(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        return _answer(request)
    waiting = Draft.objects.waiting().select_related("entity", "original").order_by("-period_end", "pk")
    asked = Paginator(questions.waiting(), QUESTIONS_A_PAGE).get_page(request.GET.get("questions"))
    context = {
        "page": page_of(request, waiting),
        "asked": asked,
        "questions": [questions.weigh(each, request.user) for each in asked],
    }
    return render(request, "type_accounts/drafts.html", context)


def _answer(request: SignedInRequest) -> HttpResponse:
    form = questions.AnswerForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Nothing changed. That question is out of date, so look again.")
        return redirect("drafts")
    try:
        form.save(request.user)
    except IntakeError as error:
        messages.error(request, " ".join(["Nothing changed.", *(each.message for each in error.problems)]))
    else:
        is_yes = form.cleaned_data["answer"] == "yes"
        messages.success(
            request, "The accounts are corrected." if is_yes else "The accounts stay as they are."
        )
    return redirect("drafts")


@staff_only
def type_accounts(request: SignedInRequest) -> HttpResponse:
    company = CompanyForm(request.GET or None)
    if not company.is_valid():
        return render(request, "type_accounts/choose.html", {"form": company})
    entry = Entry(company.cleaned_data["reference"])
    return _for_staff(request, entry, "Type in accounts", "Typed in accounts")


@staff_only
def complete(request: SignedInRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=pk)
    if not Draft.objects.waiting().filter(pk=pk).exists():
        messages.info(request, "Those accounts have been dealt with already, so nothing was saved.")
        return redirect("entity_records", draft.entity_id)
    return _for_staff(
        request, Entry(draft.entity, draft=draft), "Complete the accounts", "Completed accounts"
    )


@staff_only
def correct(request: SignedInRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(Accounts, pk=pk)
    if not stored.is_in_use():
        messages.error(
            request, "Those accounts have since been replaced, so nothing was saved. These are the latest."
        )
        return redirect("entity_records", stored.entity_id)
    return _for_staff(request, Entry(stored.entity, stored=stored), "Correct the accounts", "")


@staff_only
def dismiss(request: SignedInRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft.objects.waiting(), pk=pk)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        draft.dismissed_by, draft.dismissal_reason = request.user, form.cleaned_data["reason"]
        draft.save(update_fields=["dismissed_by", "dismissal_reason"])
        messages.success(request, "Those accounts are set aside.")
        return redirect("drafts")
    context = {"title": "Set these accounts aside", "record": draft, "button": "Set aside", "form": form}
    explanation = "No score will use them, and they will not be raised again."
    return render(
        request, "forms/page.html", context | {"explanation": explanation, "back": reverse("drafts")}
    )


def _for_staff(request: SignedInRequest, entry: Entry, title: str, reason: str) -> HttpResponse:
    form = entry.form(request.POST.copy() or None, request.FILES or None)
    if entry.stored:
        form.fields["reason"] = ReasonForm().fields["reason"]

    def save() -> HttpResponse:
        if entry.change(form, request.user)(reason=form.cleaned_data.get("reason", reason)).change_set:
            messages.success(request, "The accounts are saved.")
        elif form.cleaned_data["kept"]:
            messages.warning(request, "Nothing changed. A document is attached only along with a change.")
        else:
            messages.info(request, "Nothing changed.")
        return redirect("entity_records", entry.entity.pk)

    return preview_or_save(request, entry, form, save, {"title": title, "button": "Save the accounts"})


def preview_or_save(
    request: SignedInRequest,
    entry: Entry,
    form: AccountsForm,
    save: Callable[[], HttpResponse],
    context: dict[str, Any],
) -> HttpResponse:
    """Saves only figures that have been previewed and that add up, or that the typist vouches for."""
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
    return render(request, "type_accounts/accounts.html", context)
