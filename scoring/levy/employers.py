"""Each employer's levy rate, and the scheme's insolvency risk (Appendix 6.1 and 6.4 to 6.8)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean, median_high, median_low
from typing import Literal

from scoring.levy.facts import Scheme, Structure
from scoring.levy.means import MeanScore
from scoring.levy_years import LevyYear
from scoring.rounding import exact, round_risk

ALL = "all"
NO_AVERAGE = "An employer has no score, and there are no scored employers to take an average from."
Basis = Literal["score", "scheme_average", "industry_average", "blended_average", "none"]
#: Median rates by two-digit SIC division, and under `ALL`. It is called only if they are needed.
Medians = Callable[[], Mapping[str, float]]


@dataclass(frozen=True, slots=True, kw_only=True)
class EmployerRate:
    reference: str
    members: int | None
    mean_score: float | None
    band: int | None
    levy_rate: float | None
    basis: Basis
    #: For an average, whether it is the PPF's own, as against that of the employers held.
    is_official: bool = False


def division(sic_code: str) -> str:
    return sic_code[:2] if sic_code[:2].isdigit() else ""


def medians_of(scores: Iterable[tuple[str, float | None]], year: LevyYear) -> dict[str, float]:
    """From each employer's SIC code and mean score."""
    bands = ((sic_code, year.band_of_mean(value)) for sic_code, value in scores if value is not None)
    return medians_of_bands(bands, year)


def medians_of_bands(bands: Iterable[tuple[str, int]], year: LevyYear) -> dict[str, float]:
    """From each employer's SIC code and band."""
    rates = defaultdict(list)
    for sic_code, band in bands:
        for key in filter(None, (ALL, division(sic_code))):
            rates[key].append(year.rate(band))
    return {
        key: round_risk((exact(median_low(each)) + exact(median_high(each))) / 2)
        for key, each in rates.items()
    }


def employer_rates(
    scheme: Scheme, means: Mapping[str, MeanScore], year: LevyYear, medians: Medians
) -> tuple[EmployerRate, ...]:
    values = {each: means[each].value for each in scheme.employers}
    bands = {each: year.band_of_mean(value) for each, value in values.items() if value is not None}
    rules = year.scheme_average
    needed = rules.share_if_large if len(values) > rules.large_above else rules.share
    average = None
    if bands and len(bands) >= exact(needed) * len(values):
        average = round_risk(mean(exact(year.rate(band)) for band in bands.values()))

    def rate_of(reference: str) -> tuple[float | None, Basis, bool]:
        if reference in bands:
            return year.rate(bands[reference]), "score", False
        if average is not None:
            return average, "scheme_average", False
        industry = division(means[reference].sic_code)
        known = year.medians if ALL in year.medians else {**medians(), **year.medians}
        if industry in known:
            return known[industry], "industry_average", industry in year.medians
        return known.get(ALL), "blended_average" if ALL in known else "none", ALL in year.medians

    return tuple(
        EmployerRate(
            reference=reference,
            members=members,
            mean_score=values[reference],
            band=bands.get(reference),
            levy_rate=rate,
            basis=basis,
            is_official=is_official,
        )
        for reference, members in scheme.employers.items()
        for rate, basis, is_official in [rate_of(reference)]
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Risk:
    weighted_rate: float
    #: The sum of the squares of the employers' shares of the members.
    herfindahl: float
    structure_factor: float
    insolvency_risk: float


def what_risk_needs(scheme: Scheme, employers: tuple[EmployerRate, ...]) -> list[str]:
    needs = [] if employers else ["The scheme has no employers."]
    if len(employers) > 1:
        if unknown := [each.reference for each in employers if each.members is None]:
            listed = ", ".join(unknown[:5]) + (" and others" if len(unknown) > 5 else "")
            needs.append(f"The number of members is unknown for {listed}.")
        elif not any(each.members for each in employers):
            needs.append("No employer has any members.")
        if scheme.structure is None:
            needs.append("The scheme has several employers, and its structure is unknown.")
    if any(each.levy_rate is None for each in employers):
        needs.append(NO_AVERAGE)
    return needs


def scheme_risk(structure: Structure | None, employers: tuple[EmployerRate, ...], year: LevyYear) -> Risk:
    """For employers of which `what_risk_needs` has no complaint."""
    total = sum(each.members or 0 for each in employers)
    shares = [Fraction(each.members or 0, total) for each in employers] if total else [Fraction(1)]
    weighted = round_risk(
        sum(
            (share * exact(each.levy_rate or 0) for share, each in zip(shares, employers, strict=True)),
            Fraction(),
        )
    )
    herfindahl = sum((share**2 for share in shares), Fraction())
    factor = structure_factor(structure, herfindahl, year)
    return Risk(
        weighted_rate=weighted,
        herfindahl=float(herfindahl),
        structure_factor=float(factor),
        insolvency_risk=round_risk(exact(weighted) * factor),
    )


def structure_factor(structure: Structure | None, herfindahl: Fraction, year: LevyYear) -> Fraction:
    if structure == Structure.NON_ASSOCIATED_LMS:
        return herfindahl
    if structure == Structure.ASSOCIATED_LMS:
        return exact(year.association.base) + exact(year.association.weight) * herfindahl
    return Fraction(1)
