"""Why an invoice differs from our estimate, found by taking on its figures one at a time."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from scoring.levy.employers import Medians
from scoring.levy.estimate import Levy, repriced
from scoring.levy.margins import difference, reassessed
from scoring.levy.means import MeanScore
from scoring.rules.rounding import exact

Cause = Literal["liabilities", "underfunding", "bands", "insolvency_risk"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Invoiced:
    liabilities: float | None = None
    #: After certified contributions.
    underfunding: float | None = None
    insolvency_risk: float | None = None
    risk_based_levy: float | None = None
    scheme_based_levy: float | None = None
    total: float | None = None
    bands: Mapping[str, int] = field(default_factory=dict)

    @property
    def charged(self) -> float | None:
        if self.total is not None or self.risk_based_levy is None or self.scheme_based_levy is None:
            return self.total
        return float(exact(self.risk_based_levy) + exact(self.scheme_based_levy))


@dataclass(frozen=True, slots=True)
class Reconciliation:
    #: Each figure that differs, with what it adds to our total once those before it have been taken on.
    causes: dict[Cause, float | None]
    #: The invoice's band for each employer that we put in another, or in none.
    bands: dict[str, int]
    #: Our total on all of the invoice's figures.
    reworked: float | None
    unexplained: float | None


def reconcile(
    levy: Levy, means: Mapping[str, MeanScore], medians: Medians, invoiced: Invoiced
) -> Reconciliation:
    year, means = levy.year, dict(means)
    causes: dict[Cause, float | None] = {}

    def taking(cause: Cause, moved: Levy) -> Levy:
        causes[cause] = difference(moved.total, levy.total)
        return moved

    if invoiced.liabilities not in (None, levy.scheme.liabilities):
        scheme = replace(levy.scheme, liabilities=invoiced.liabilities)
        levy = taking("liabilities", reassessed(replace(levy, scheme=scheme), means, medians))
    if invoiced.underfunding not in (None, levy.underfunding):
        scheme = replace(
            levy.scheme, underfunding=invoiced.underfunding, deficit_contributions=None, asset_backed=()
        )
        levy = taking("underfunding", reassessed(replace(levy, scheme=scheme), means, medians))
    bands = {
        each.reference: band
        for each in levy.employers
        if (band := invoiced.bands.get(each.reference)) and band != each.band
    }
    # Two versions of one year can have different numbers of bands.
    if known := {each: band for each, band in bands.items() if band <= len(year.bands)}:
        means |= {
            each: means[each].supposing(year.bands[band - 1].minimum_score) for each, band in known.items()
        }
        levy = taking("bands", reassessed(levy, means, medians))
    if invoiced.insolvency_risk is not None and invoiced.insolvency_risk != levy.insolvency_risk:
        levy = taking("insolvency_risk", repriced(levy, invoiced.insolvency_risk, means))
    return Reconciliation(causes, bands, levy.total, difference(invoiced.charged, levy.total))
