"""A scheme's levy page."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from portal.access.visibility import SignedInRequest, schemes_for
from portal.levy.backers import Backers
from portal.levy.deadlines import deadlines, last_day_to_appeal
from portal.levy.invoices import compare
from portal.levy.models import Invoice
from portal.levy.statement import statement
from portal.levy.year_choice import choose
from portal.levy_estimates.estimates import Assessment, assess, usable_years
from portal.ui.paging import page_of
from schemes.models import AssetBacked, Funding, Scheme
from schemes.month_ends import uk_today
from scoring import load_levy_year
from scoring.levy.employers import EmployerRate
from scoring.levy.margins import so_far
from scoring.rules.levy_years import LevyYear


@require_safe
def levy(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    choice, today = choose(request.GET), uk_today()
    year = choice.year
    invoices = {each.levy_year: each for each in found.invoices.all()}
    context: dict[str, Any] = {
        "scheme": found,
        "choice": choice,
        "year": year,
        "today": today,
        "has_invoices": bool(invoices),
        "past_years": [
            (each, each.label in invoices)
            for each in reversed(usable_years())
            if not each.is_zero and each.measured_on < today
        ],
    }
    if not (year.is_zero or choice.is_unasked):
        assessment = assess(found, year, choice.options)
        context |= _estimate(request, found, assessment, invoices.get(year.label))
    return render(request, "levy/page.html", context)


def _estimate(
    request: SignedInRequest, scheme: Scheme, assessment: Assessment, invoice: Invoice | None
) -> dict[str, Any]:
    levy, facts, assessor, today = assessment.levy, assessment.facts, assessment.assessor, uk_today()
    year, backers = levy.year, Backers(scheme, assessment, today)
    own = {"scheme": scheme, "levy_year": year.label}
    employers = sorted(levy.employers, key=lambda each: (-(each.members or 0), each.reference))
    page, has_several = page_of(request, employers), len(employers) > 1
    is_projection = year.measured_on >= today
    context = {
        "levy": levy,
        "is_waiting": assessment.is_waiting,
        "is_projection": is_projection,
        "months_taken": sum(each < today for each in year.month_ends),
        "so_far": is_projection and so_far(levy, assessor.means(facts.references), assessor.medians, today),
        "needs_funding": None in (facts.liabilities, facts.underfunding)
        or (has_several and not facts.structure),
        "needs_members": has_several
        and (None in facts.employers.values() or not any(facts.employers.values())),
        "statement": statement(levy, Funding.objects.filter(**own).first()),
        "page": page,
        "employers": [backers.employer(each) for each in page],
        "guarantees": backers.guarantees(),
        "arrangements": AssetBacked.objects.filter(**own).order_by("arrangement"),
        "deadlines": deadlines(
            year, invoice.invoiced_on if invoice else None, can_appeal=bool(invoice) or _is_own(year)
        ),
    }
    return context | (_checked(invoice, assessment, backers, employers) if invoice else {})


def _checked(
    invoice: Invoice, assessment: Assessment, backers: Backers, employers: Iterable[EmployerRate]
) -> dict[str, Any]:
    comparison = compare(invoice, assessment)
    companies = [(backers.company(each.reference), each.band) for each in employers]
    bands = comparison.working.bands
    differing = [(each, bands[each.reference], ours) for each, ours in companies if each.reference in bands]
    candidates = [each for each, _, _ in differing] + [each for each, _ in companies]
    return {
        "invoice": invoice,
        "comparison": comparison,
        "differing": differing,
        # An appeal is about one company: the largest whose band differs, or failing that the largest.
        "appellant": next((each for each in candidates if each.is_linked), None),
        "appeal_query": _appeal_query(invoice, assessment.levy.year),
        "appeal_by": last_day_to_appeal(invoice.invoiced_on),
    }


def _is_own(year: LevyYear) -> bool:
    """Borrowed terms have the id of another year, and bring no invoice."""
    return load_levy_year(year.id).starts == year.starts


def _appeal_query(invoice: Invoice, year: LevyYear) -> str:
    """What the appeal form can be filled in with."""
    known = {"levy_year": _is_own(year) and year.id, "invoiced_on": invoice.invoiced_on}
    return urlencode({name: str(value) for name, value in known.items() if value})
