"""One scheme's levy, with every figure on the way to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from scoring.levy.credits import AssetCredit, GuaranteeCredit, asset_credit, guarantee_credits
from scoring.levy.employers import (
    EmployerRate,
    Medians,
    Risk,
    employer_rates,
    median_remarks,
    scheme_risk,
    what_risk_needs,
)
from scoring.levy.facts import Scheme
from scoring.levy.means import MeanScore
from scoring.rules.levy_years import LevyYear
from scoring.rules.rounding import exact, half_up, round_risk

RATINGS_SET_ASIDE = (
    "On these terms, no company's credit rating is used unless the rating override is on. "
    "A credit model grade is never used."
)


@dataclass(frozen=True, slots=True)
class Protection:
    """Transitional protection (2014 consultation 7.2.3), from two measures of the year before's IR."""

    charged: float
    on_new_scores: float
    most_multiple: float

    def limit(self, risk: float) -> float:
        ceiling = exact(self.charged) * exact(self.most_multiple)
        if exact(self.on_new_scores) <= ceiling:
            return risk
        # A scheme that has since improved is never taken below the ceiling, nor raised to it.
        return round_risk(max(exact(risk) * ceiling / exact(self.on_new_scores), min(exact(risk), ceiling)))


@dataclass(frozen=True, slots=True, kw_only=True)
class Levy:
    """A figure is None where it cannot be worked out, and `needs` says why."""

    scheme: Scheme
    year: LevyYear
    employers: tuple[EmployerRate, ...]
    #: Of its employers and guarantors.
    means: Mapping[str, MeanScore] = field(compare=False, repr=False)
    risk: Risk | None = None
    #: Transitional protection was asked for, whether or not this scheme gains by it.
    is_protected: bool = False
    protection: Protection | None = None
    #: IR: after the structure factor and any transitional protection, and before guarantees.
    insolvency_risk: float | None = None
    asset_backed: tuple[AssetCredit, ...] = ()
    #: After certified contributions.
    underfunding: float | None = None
    guarantees: tuple[GuaranteeCredit, ...] = ()
    before_relief: float | None = None
    #: The share of the risk-based levy that a small scheme is spared.
    relief: float = 0
    cap: float | None = None
    is_capped: bool = False
    multiplier: float = 0
    risk_based_levy: float | None = None
    scheme_based_levy: float | None = None
    needs: tuple[str, ...] = ()

    @property
    def total(self) -> float | None:
        if self.risk_based_levy is None or self.scheme_based_levy is None:
            return None
        return half_up(exact(self.risk_based_levy) + exact(self.scheme_based_levy), 2)

    @property
    def warnings(self) -> list[str]:
        """Why the total could be far out. A year with no levy has none."""
        return [] if self.year.is_zero else median_remarks(self.employers, is_doubtful=True)

    @property
    def notes(self) -> list[str]:
        """What else a reader needs in order to follow the result."""
        ratings = [] if self.year.uses_ratings else [RATINGS_SET_ASIDE]
        return [*ratings, *median_remarks(self.employers, is_doubtful=False)]

    @property
    def unconfirmed(self) -> list[str]:
        """The unconfirmed parameters and readings that bear on this result, its scores' included."""
        backers = [*self.scheme.employers, *(each.guarantee.reference for each in self.guarantees)]
        readings = dict.fromkeys(text for each in backers for text in self.means[each].unconfirmed)
        return [*_unconfirmed(self), *(f"In the scores: {text}" for text in readings)]


def estimate(
    scheme: Scheme,
    means: Mapping[str, MeanScore],
    year: LevyYear,
    medians: Medians = dict,
    *,
    is_protected: bool = False,
    protection: Protection | None = None,
) -> Levy:
    """`means` covers its employers and guarantors. Every scheme pays for protection, if `is_protected`."""
    employers = employer_rates(scheme, means, year, medians)
    needs = what_risk_needs(scheme, employers)
    risk = None if needs else scheme_risk(scheme.structure, employers, year)
    rate = risk.insolvency_risk if risk else None
    if protection and rate is not None:
        rate = protection.limit(rate)
    multiplier = exact(year.multiplier.value) + exact(
        year.transition.added_multiplier if is_protected and year.transition else 0
    )
    needs += [
        f"The scheme's {name} figure is unknown."
        for name in ("liabilities", "underfunding")
        if getattr(scheme, name) is None
    ]
    levy = Levy(
        scheme=scheme,
        year=year,
        employers=employers,
        means=means,
        risk=risk,
        is_protected=is_protected,
        protection=protection,
        insolvency_risk=rate,
        asset_backed=tuple(asset_credit(each, year) for each in scheme.asset_backed),
        multiplier=float(multiplier),
        needs=tuple(needs),
    )
    if scheme.liabilities is not None:
        levy = replace(levy, scheme_based_levy=half_up(exact(scheme.liabilities) * multiplier, 2))
    if scheme.underfunding is not None:
        credits = (scheme.deficit_contributions or 0, *(each.value for each in levy.asset_backed))
        underfunding = max(float(exact(scheme.underfunding) - sum(map(exact, credits))), 0)
        levy = replace(levy, underfunding=underfunding)
        if rate is not None:
            levy = replace(levy, guarantees=guarantee_credits(scheme, underfunding, rate, means, year))
            if scheme.liabilities is not None:
                levy = _with_risk_based_levy(
                    levy, exact(underfunding), exact(rate), exact(scheme.liabilities)
                )
    return replace(levy, risk_based_levy=0.0, scheme_based_levy=0.0, needs=()) if year.is_zero else levy


def repriced(levy: Levy, rate: float, means: Mapping[str, MeanScore]) -> Levy:
    """At another IR, or with other guarantors, without going through the employers again."""
    levy, liabilities = replace(levy, insolvency_risk=rate), levy.scheme.liabilities
    if levy.underfunding is None or liabilities is None:
        return levy
    credits = guarantee_credits(levy.scheme, levy.underfunding, rate, means, levy.year)
    return _with_risk_based_levy(
        replace(levy, guarantees=credits), exact(levy.underfunding), exact(rate), exact(liabilities)
    )


def _with_risk_based_levy(levy: Levy, underfunding: Fraction, rate: Fraction, liabilities: Fraction) -> Levy:
    saved = sum(exact(each.covers) * (rate - exact(each.levy_rate or 0)) for each in levy.guarantees)
    gross = (underfunding * rate - saved) * exact(levy.year.scaling_factor.value)
    relief = Fraction()
    if rules := levy.year.small_scheme_relief:
        taper = (exact(rules.none_from) - liabilities) / (exact(rules.none_from) - exact(rules.full_up_to))
        relief = exact(rules.share) * min(max(taper, Fraction()), Fraction(1))
    cap, uncapped = liabilities * exact(levy.year.cap.value), gross * (1 - relief)
    return replace(
        levy,
        before_relief=float(gross),
        relief=float(relief),
        cap=float(cap),
        is_capped=uncapped > cap,
        risk_based_levy=half_up(min(uncapped, cap), 2),
    )


def _unconfirmed(levy: Levy) -> Iterator[str]:
    year, relief = levy.year, levy.year.small_scheme_relief
    averaged = [each for each in levy.employers if each.basis != "score"]
    cases = {
        "The bands and their rates.": year.bands_unconfirmed,
        "How monthly Failure Scores are averaged: we round their mean to a whole score.": year.basis
        != "probability",
        f"The scaling factor of {year.scaling_factor.value:g}.": year.scaling_factor.unconfirmed,
        f"The scheme-based multiplier of {year.multiplier.value:.6f}.": year.multiplier.unconfirmed,
        f"The cap of {year.cap.value:.2%} of liabilities.": year.cap.unconfirmed and levy.is_capped,
        "The structure factor.": year.association.unconfirmed and levy.scheme.structure == "associated_lms",
        "When an employer with no score takes the scheme's average.": year.scheme_average.unconfirmed
        and averaged,
        "Industry and blended averages are of the employers held here, not the PPF's whole universe.": any(
            each.basis != "scheme_average" and not each.is_official for each in averaged
        ),
        "How a guarantor is adjusted for the rise in its gearing.": year.guarantees.unconfirmed
        and any(each.gearing_rise is not None or each.adjustment for each in levy.guarantees),
        "That guarantees replace the scheme's rate on their share of the deficit, lowest rate first.": any(
            each.covers for each in levy.guarantees
        ),
        "That small scheme relief tapers in a straight line.": relief
        and relief.unconfirmed
        and 0 < levy.relief < relief.share,
        "How transitional protection tapers, and what it adds to the multiplier.": levy.is_protected,
    }
    return (text for text, applies in cases.items() if applies)
