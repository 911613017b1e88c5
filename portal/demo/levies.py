"""Quillmere's levies: this year's figures, and a past invoice that differs from our estimate."""

from dataclasses import replace
from datetime import date
from typing import Any

from portal.access.models import Membership, Role
from portal.demo.companies import COMPANIES, M, reference
from portal.demo.portfolio import QUILLMERE, batch_of
from portal.demo.trading import accounts_of
from portal.levy.invoices import save_invoice
from portal.levy_estimates.estimates import assess, outlook_year
from schemes.intake.batch import Batch
from schemes.models import Scheme
from scoring import load_levy_year

INVOICED_YEAR = "2021-22"


def figures(today: date) -> Batch:
    """With the group's accounts of the time, since the usual five years do not reach back to a levy."""
    past = load_levy_year(INVOICED_YEAR)
    then: dict[str, Any] = {"scheme": QUILLMERE, "levy_year": past.label}
    now: dict[str, Any] = {"scheme": QUILLMERE, "levy_year": outlook_year().label}
    guarantor = {"reference": reference("QH")}
    return batch_of(
        today,
        accounts=(
            row
            for company in COMPANIES
            if company.trading and "QH" in (company.code, company.parent)
            for row in accounts_of(
                reference(company.code),
                replace(company.trading, turnover=company.trading.turnover * 0.78, lately=()),
                past.measured_on,
            )
        ),
        funding=[
            then | {"liabilities": 531 * M, "underfunding": 88 * M, "deficit_contributions": 6 * M},
            now | {"liabilities": 492 * M, "underfunding": 64 * M, "deficit_contributions": 4.5 * M},
        ],
        # The parent is no stronger than the employers together, so only this guarantee saves anything.
        guarantees=[{"scheme": QUILLMERE, "reference": reference("QE"), "realisable_recovery": 10 * M}],
        certifications=[
            then | {"reference": reference("QE"), "certified_on": date(past.starts, 3, 18)},
            now | {"reference": reference("QE"), "realisable_recovery": 12 * M, "certified_on": today},
            then | guarantor | {"realisable_recovery": 30 * M, "certified_on": date(past.starts, 3, 18)},
            now | guarantor | {"realisable_recovery": 35 * M, "certified_on": today},
        ],
        asset_backed=[
            now
            | {"arrangement": "Foundry Lane property partnership", "uk_property": True, "certified_on": today}
            | {"present_value": 9 * M, "insolvency_value": 6.2 * M}
        ],
    )


def enter_invoice() -> None:
    """It overlooks the deficit contributions, and puts one employer two bands lower than we do."""
    scheme, year = Scheme.objects.get(pk=QUILLMERE), load_levy_year(INVOICED_YEAR)
    ours = assess(scheme, year)
    band = next(each.band or 1 for each in ours.levy.employers if each.reference == reference("QC"))
    supposing = {reference("QC"): year.bands[min(band + 1, len(year.bands) - 1)].minimum_score}
    theirs = ours.assessor.levy(replace(ours.facts, deficit_contributions=None), supposing)
    names = ("underfunding", "insolvency_risk", "risk_based_levy", "scheme_based_levy", "total")
    values = {name: getattr(theirs, name) for name in names} | {
        "invoiced_on": date(year.starts, 10, 4),
        "liabilities": ours.facts.liabilities,
        "bands": {each.reference: each.band for each in theirs.employers if each.band},
    }
    trustee = Membership.objects.get(scheme=scheme, role=Role.TRUSTEE).user
    save_invoice(scheme, year.label, values, revision=0, user=trustee)
