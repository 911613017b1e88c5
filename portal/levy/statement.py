"""A levy as the lines of an invoice, each with its explanation."""

from collections.abc import Iterator
from dataclasses import dataclass

from portal.levy.wording import UNKNOWN, about, money, rate
from schemes.models import Funding
from schemes.models.schemes import Structure as StructureChoices
from scoring.levy import Levy
from scoring.levy.facts import Structure
from scoring.rules.rounding import exact


@dataclass(frozen=True, slots=True)
class Line:
    label: str
    value: str
    explanation: str
    is_sum: bool = False
    #: The scheme's usual figure, for want of one for this year.
    is_standing: bool = False
    is_unconfirmed: bool = False


def statement(levy: Levy, funding: Funding | None) -> dict[str, list[Line]]:
    own = funding or Funding()
    return {
        "How much could the PPF have to pay?": list(_underfunding(levy, own)),
        "How likely is that?": list(_risk(levy, own)),
        "The risk-based levy": list(_risk_based(levy)),
        "The scheme-based levy": list(_scheme_based(levy, own)),
    }


def _underfunding(levy: Levy, own: Funding) -> Iterator[Line]:
    scheme = levy.scheme
    yield Line(
        "Underfunding",
        money(scheme.underfunding),
        "How far the scheme's assets fall short, on the PPF's basis, from your invoice or your actuary.",
        is_standing=own.underfunding is None and scheme.underfunding is not None,
    )
    if scheme.deficit_contributions:
        yield Line(
            "Less deficit-reduction contributions",
            money(-scheme.deficit_contributions),
            "Certified payments into the scheme since the shortfall was measured.",
        )
    for credit in levy.asset_backed:
        yield Line(
            f"Less asset-backed contribution: {credit.arrangement.name}",
            money(-credit.value),
            credit.reason
            or "The lower of its present value and what the property would fetch on insolvency, "
            "with certified payments counted in full.",
        )
    if levy.underfunding != scheme.underfunding:
        yield Line(
            "Underfunding charged on", money(levy.underfunding), "It is never less than nil.", is_sum=True
        )


def _risk(levy: Levy, own: Funding) -> Iterator[Line]:
    risk, year, structure = levy.risk, levy.year, levy.scheme.structure
    yield Line(
        "Employers' levy rate",
        rate(risk.weighted_rate if risk else None),
        "Each employer's average score puts it in a band, and each band has a rate. "
        "An employer with more of the members counts for more.",
        is_unconfirmed=year.bands_unconfirmed
        or year.basis != "probability"
        or any(levy.means[each].unconfirmed for each in levy.scheme.employers),
    )
    explanation = "There is a discount only where the other employers must take over from one that fails."
    if risk and structure in (Structure.ASSOCIATED_LMS, Structure.NON_ASSOCIATED_LMS):
        explanation = "A discount, because the other employers must take over from one that fails."
        if structure == Structure.NON_ASSOCIATED_LMS or year.association.weight:
            explanation += " It grows as the members are spread more evenly."
    yield Line(
        "Times the structure factor",
        f"{risk.structure_factor:.6g}" if risk else UNKNOWN,
        f"{StructureChoices(structure).label}. {explanation}" if structure else explanation,
        is_standing=bool(structure and not own.structure),
        is_unconfirmed=year.association.unconfirmed and structure == Structure.ASSOCIATED_LMS,
    )
    if year.transition and levy.is_protected:
        yield _protection(levy, year.transition.most_multiple, year.transition.unconfirmed)
    yield Line(
        "Insolvency risk", rate(levy.insolvency_risk), "The rate charged on the underfunding.", is_sum=True
    )


def _protection(levy: Levy, most_multiple: float, is_unconfirmed: bool) -> Line:
    label, protection = "Transitional protection", levy.protection
    if not (protection and levy.risk and levy.insolvency_risk is not None):
        return Line(
            label,
            "Not applied",
            "It needs both a Failure Score and our score for every employer, for the year before.",
        )
    cut = levy.insolvency_risk - levy.risk.insolvency_risk
    return Line(
        label,
        rate(cut) if cut else "None",
        f"The year before's risk was {rate(protection.charged)}, and is {rate(protection.on_new_scores)} "
        f"on the new scores. A rise to over {most_multiple:g} times is held back.",
        is_unconfirmed=is_unconfirmed,
    )


def _risk_based(levy: Levy) -> Iterator[Line]:
    year, relief, factor = levy.year, levy.year.small_scheme_relief, levy.year.scaling_factor
    gross = None
    if levy.underfunding is not None and levy.insolvency_risk is not None:
        gross = float(exact(levy.underfunding) * exact(levy.insolvency_risk) * exact(factor.value))
    yield Line(
        "Charge for the risk",
        money(gross),
        f"Underfunding, times insolvency risk, times the scaling factor of {factor.value:g}, "
        "which the PPF sets so as to raise the total that it needs.",
        is_unconfirmed=factor.unconfirmed,
    )
    if gross is not None and levy.before_relief is not None:
        if levy.guarantees:
            yield Line(
                "Less guarantees",
                money(levy.before_relief - gross),
                "Where a guarantor's rate is lower than the scheme's, it is used for the part guaranteed.",
                is_unconfirmed=any(each.covers for each in levy.guarantees),
            )
        if relief:
            yield Line(
                "Less small scheme relief",
                money(-levy.before_relief * levy.relief),
                f"{relief.share:.0%} off with liabilities of up to {about(relief.full_up_to)}, falling to "
                f"nothing at {about(relief.none_from)}. This scheme gets "
                + (f"{levy.relief:.1%}." if levy.relief else "none."),
                is_unconfirmed=relief.unconfirmed and 0 < levy.relief < relief.share,
            )
        excess = levy.before_relief * (1 - levy.relief) - (levy.cap or 0)
        yield Line(
            "Less anything over the cap",
            money(-excess if levy.is_capped else 0),
            f"This levy is at most {rate(year.cap.value)} of liabilities, which is {money(levy.cap)}.",
            is_unconfirmed=year.cap.unconfirmed and levy.is_capped,
        )
    yield Line("Risk-based levy", money(levy.risk_based_levy), "", is_sum=True)


def _scheme_based(levy: Levy, own: Funding) -> Iterator[Line]:
    liabilities, transition = levy.scheme.liabilities, levy.year.transition
    is_raised = bool(levy.is_protected and transition and transition.added_multiplier)
    yield Line(
        "Liabilities",
        money(liabilities),
        "The value of the pensions that the PPF protects. It comes from your invoice or your actuary.",
        is_standing=own.liabilities is None and liabilities is not None,
    )
    yield Line(
        "Times the multiplier",
        f"{levy.multiplier:.6f}",
        "The same for every scheme, however strong its employers."
        + (" It is raised to pay for transitional protection." if is_raised else ""),
        is_unconfirmed=levy.year.multiplier.unconfirmed or is_raised,
    )
    yield Line("Scheme-based levy", money(levy.scheme_based_levy), "", is_sum=True)
