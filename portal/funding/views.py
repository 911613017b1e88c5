"""Whoever may see a scheme may see and record its funding."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.models import User
from portal.access.visibility import SignedInRequest, schemes_for
from portal.corrections.confirmation import add_problems
from portal.funding.doubts import doubts_about
from portal.funding.employers import NOUNS, EmployerFigures, Employers
from portal.funding.forms import ValuationForm
from portal.funding.indicators import funding_of
from portal.ui.returning import way_back
from schemes.intake.batch import IntakeError
from schemes.models import Valuation
from schemes.month_ends import uk_today
from schemes.store import correct
from scoring.explanation.scaled_figures import noted
from scoring.wording import roughly


def funding(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    shown = funding_of(found, uk_today())
    context = {
        "scheme": found,
        "funding": shown,
        "history": [(each, _amounts(each), doubts_about(each)) for each in shown.valuations] if shown else [],
        "employers": _figures(shown.employers) if shown else [],
    }
    return render(request, "funding/page.html", context)


def valuation(request: SignedInRequest, scheme: str, pk: int | None = None) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    record = None if pk is None else get_object_or_404(found.valuations, pk=pk)
    form = ValuationForm(request.POST if request.method == "POST" else None, found, record)
    if form.is_valid():
        verb = "Recorded" if record is None else "Removed" if "remove" in request.POST else "Changed"
        try:
            _save(form, f"{verb} a valuation", request.user)
        except IntakeError as error:
            add_problems(form, error)
        if not form.errors:
            messages.success(request, f"{verb} the valuation.")
            return redirect(way_back(request) or reverse("funding", args=[found.pk]))
    return render(request, "funding/form.html", {"scheme": found, "form": form, "record": record})


def _save(form: ValuationForm, reason: str, actor: User) -> None:
    edits = form.edits()
    if after := edits[-1].after:
        form.query(after)
    if not form.errors:
        vouched = ", and vouched for its unusual figures" if form.is_vouched_for else ""
        correct(edits, reason=reason + vouched, actor=actor)


def _amounts(record: Valuation) -> dict[str, str]:
    gap, paid = record.deficit, record.yearly_contributions
    return {
        "Assets": roughly(record.assets),
        "Liabilities": roughly(record.liabilities),
        "Result": f"{roughly(abs(gap))} {'deficit' if gap > 0 else 'surplus'}" if gap else "Fully funded",
        "Contributions a year": "Not recorded" if paid is None else roughly(paid),
    }


def _figures(employers: Employers) -> list[tuple[EmployerFigures, dict[str, str]]]:
    def cell(employer: EmployerFigures, figure: str) -> str:
        amount = employer.figures.get(figure)
        if amount is None:
            return "Not known"
        text = f"{roughly(-amount)} loss" if amount < 0 and figure == "pre_tax_profit" else roughly(amount)
        return noted(text, employer.is_scaled(figure))

    return [
        (each, {noun.capitalize(): cell(each, figure) for figure, noun in NOUNS.items()})
        for each in employers.every
    ]
