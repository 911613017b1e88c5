"""Keeping a scheme's invoices, and setting one beside our estimate."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import transaction

from portal.access.models import User
from portal.levy.models import FIGURES, Invoice
from portal.levy.wording import money, rate, signed
from portal.levy_estimates.estimates import Assessment
from schemes.models import Scheme
from scoring.levy.invoices import Invoiced, Reconciliation, reconcile
from scoring.levy.margins import difference

LABELS = {
    "liabilities": "Liabilities",
    "underfunding": "Underfunding",
    "insolvency_risk": "Insolvency risk",
    "risk_based_levy": "Risk-based levy",
    "scheme_based_levy": "Scheme-based levy",
    "total": "Total",
}
_CAUSES = {
    "liabilities": "The invoice's figure for liabilities",
    "underfunding": "The invoice's figure for underfunding",
    "bands": "The invoice's bands for the employers",
    "insolvency_risk": "The invoice's insolvency risk, which comes from bands, member counts and structure",
}


class StaleInvoiceError(Exception):
    """Somebody else has saved or removed the invoice since it was seen."""


class Pair(NamedTuple):
    label: str
    invoiced: str
    ours: str
    verdict: str


@dataclass(frozen=True, slots=True)
class Comparison:
    pairs: list[Pair]
    #: The invoice's total, less ours.
    gap: float | None
    causes: list[tuple[str, float | None]]
    working: Reconciliation


@transaction.atomic
def save_invoice(scheme: Scheme, label: str, values: Mapping[str, Any], *, revision: int, user: User) -> None:
    """`revision` is the one that was seen, or 0 where there was no invoice."""
    invoice = _as_seen(scheme, label, revision)
    for name, value in values.items():
        setattr(invoice, name, value)
    invoice.revision, invoice.saved_by = revision + 1, user
    invoice.save()


@transaction.atomic
def remove_invoice(scheme: Scheme, label: str, *, revision: int) -> None:
    _as_seen(scheme, label, revision).delete()


def _as_seen(scheme: Scheme, label: str, revision: int) -> Invoice:
    invoice, _ = Invoice.objects.select_for_update().get_or_create(scheme=scheme, levy_year=label)
    if invoice.revision != revision:
        raise StaleInvoiceError(
            "Somebody has changed this invoice in the meantime. Reload the page to see it."
        )
    return invoice


def compare(invoice: Invoice, assessment: Assessment) -> Comparison:
    levy, assessor = assessment.levy, assessment.assessor
    invoiced = Invoiced(bands=invoice.bands, **{name: getattr(invoice, name) for name in FIGURES})
    working = reconcile(levy, assessor.means(levy.scheme.references), assessor.medians, invoiced)
    pairs = []
    for name, label in LABELS.items():
        theirs = invoiced.charged if name == "total" else getattr(invoiced, name)
        ours = getattr(levy.scheme if name == "liabilities" else levy, name)
        if theirs is not None:
            shown, gap = rate if name == "insolvency_risk" else money, difference(theirs, ours)
            verdict = "Cannot compare" if gap is None else signed(gap, shown) if gap else "Same"
            pairs.append(Pair(label, shown(theirs), shown(ours), verdict))
    causes = [(_CAUSES[cause], effect) for cause, effect in working.causes.items()]
    return Comparison(pairs, difference(invoiced.charged, levy.total), causes, working)
