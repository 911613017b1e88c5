"""The pages on which a scheme's people enter its figures and invoices for a levy year."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Page
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, schemes_for
from portal.levy import figure_forms, invoices
from portal.levy.invoice_forms import BandsForm, InvoiceForm
from portal.levy.models import Invoice
from portal.levy.wording import money, year_name
from portal.levy.year_choice import outlook_key
from portal.levy_estimates.estimates import outlook_year, usable_years
from portal.ui.paging import page_of
from schemes.intake.batch import IntakeError
from schemes.models import AssetBacked, Certification, Entity, Funding, MemberCount
from schemes.store import correct


class _Entry:
    """One visit to a form. The query string is the levy page's, and leads back to it."""

    def __init__(self, request: SignedInRequest, scheme: str, year: str) -> None:
        self.request, self.label = request, year
        self.scheme = get_object_or_404(schemes_for(request.user), pk=scheme)
        self.years = [each for each in (*usable_years(), outlook_year()) if each.label == year]
        if not self.years:
            raise Http404
        self.key = {"scheme": self.scheme.pk, "levy_year": year}
        self.data = request.POST if request.method == "POST" else None
        query = request.GET.copy()
        query.pop("page", None)
        query.setdefault("year", outlook_key() if year == outlook_year().label else self.years[0].id)
        self.back = reverse("levy", args=[self.scheme.pk], query=query)

    def employers(self) -> Page[Any]:
        """With any that has left but still has a count for the year, so that the count can be cleared."""
        counted = MemberCount.objects.filter(**self.key).values("entity")
        linked = Q(pk__in=self.scheme.employers.values("entity")) | Q(pk__in=counted)
        return page_of(self.request, Entity.objects.filter(linked).order_by("name", "pk"))

    def figures(self, form: figure_forms.FiguresForm, title: str, **context: Any) -> HttpResponse:
        if form.is_valid():
            try:
                correct(
                    form.edits(),
                    reason=f"{title} for the {year_name(self.label)} levy",
                    actor=self.request.user,
                )
            except IntakeError as error:
                form.report(error)
            else:
                return self._saved(context.get("page"))
        return self._show(form, title, context)

    def invoice(self, form: InvoiceForm | BandsForm, title: str, **context: Any) -> HttpResponse:
        if form.is_valid():
            revision = form.cleaned_data["revision"]
            try:
                if "remove" in form.data:
                    invoices.remove_invoice(self.scheme, self.label, revision=revision)
                else:
                    invoices.save_invoice(
                        self.scheme, self.label, form.values(), revision=revision, user=self.request.user
                    )
            except invoices.StaleInvoiceError as error:
                form.add_error(None, str(error))
            else:
                return self._saved(context.get("page"))
        return self._show(form, title, context)

    def _saved(self, page: Page[Any] | None) -> HttpResponse:
        messages.success(self.request, "Removed." if "remove" in self.request.POST else "Saved.")
        if page is None or not page.has_next():
            return redirect(self.back)
        query = self.request.GET.copy()
        query["page"] = str(page.next_page_number())
        return redirect(f"?{query.urlencode()}")

    def _show(self, form: Any, title: str, context: dict[str, Any]) -> HttpResponse:
        context |= {
            "scheme": self.scheme,
            "label": self.label,
            "form": form,
            "title": title,
            "back": self.back,
        }
        return render(self.request, "levy/form.html", context)


def funding(request: SignedInRequest, scheme: str, year: str) -> HttpResponse:
    entry = _Entry(request, scheme, year)
    record, usual = Funding.objects.filter(**entry.key).first(), entry.scheme
    return entry.figures(
        figure_forms.FundingForm(entry.data, entry.key, record),
        "Funding figures",
        explanation="Where you leave a box blank, the scheme's usual figure is used: "
        f"liabilities {money(usual.liabilities).lower()}, underfunding {money(usual.underfunding).lower()}, "
        f"structure {usual.get_structure_display().lower() or 'unknown'}.",
        may_remove=record,
    )


def members(request: SignedInRequest, scheme: str, year: str) -> HttpResponse:
    entry = _Entry(request, scheme, year)
    page = entry.employers()
    standing = dict(entry.scheme.employers.values_list("entity", "members"))
    counts = dict(MemberCount.objects.filter(**entry.key).values_list("entity", "members"))
    return entry.figures(
        figure_forms.MembersForm(entry.data, entry.key, page, standing, counts),
        "Member counts",
        explanation="How many of the scheme's members belong to each employer. "
        "Where you leave a box blank, the usual number is used.",
        page=page,
    )


def certification(request: SignedInRequest, scheme: str, year: str, reference: str) -> HttpResponse:
    entry = _Entry(request, scheme, year)
    record = Certification.objects.filter(entity=reference, **entry.key).first()
    guarantor = (record or get_object_or_404(entry.scheme.guarantees, entity=reference)).entity
    return entry.figures(
        figure_forms.CertificationForm(entry.data, entry.key | {"reference": reference}, record),
        f"Certificate of the guarantee from {guarantor}",
        explanation="This keeps your own record. It does not reach the PPF, so certify it there too.",
        may_remove=record,
    )


def asset_backed(request: SignedInRequest, scheme: str, year: str, pk: int | None = None) -> HttpResponse:
    entry = _Entry(request, scheme, year)
    record = None if pk is None else get_object_or_404(AssetBacked, pk=pk, **entry.key)
    key = entry.key | ({"arrangement": record.arrangement} if record else {})
    return entry.figures(
        figure_forms.AssetBackedForm(entry.data, key, record),
        f"Asset-backed contribution: {record.arrangement}" if record else "Asset-backed contribution",
        explanation="An arrangement in which an asset, such as a building, pays the scheme an income.",
        may_remove=record,
    )


def invoice(request: SignedInRequest, scheme: str, year: str) -> HttpResponse:
    entry = _Entry(request, scheme, year)
    record = Invoice.objects.filter(**entry.key).first()
    return entry.invoice(
        InvoiceForm(entry.data, record or Invoice()),
        "The invoice's figures",
        explanation="Copy what the invoice shows, and leave the rest blank. It does not change our estimate.",
        may_remove=record,
    )


def invoice_bands(request: SignedInRequest, scheme: str, year: str) -> HttpResponse:
    entry = _Entry(request, scheme, year)
    record, page = get_object_or_404(Invoice, **entry.key), entry.employers()
    return entry.invoice(
        BandsForm(entry.data, record, page, max(len(each.bands) for each in entry.years)),
        "The invoice's bands",
        explanation="Enter each employer's levy band, where the invoice gives one.",
        page=page,
    )
