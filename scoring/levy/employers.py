"""Each employer's levy rate, and the scheme's insolvency risk (Appendix 6.1 and 6.4 to 6.8)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from statistics import mean, median_high, median_low
from typing import Literal

from scoring.levy.facts import Scheme, Structure
from scoring.levy.means import MeanScore
from scoring.levy.median_samples import HeldMedians, Sample, sample_behind
from scoring.rules.levy_years import LevyYear
from scoring.rules.rounding import exact, round_risk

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
    #: For a median of the employers held, what it rests on.
    sample: Sample | None = None


def division(sic_code: str) -> str:
    return sic_code[:2] if sic_code[:2].isdigit() else ""


def medians_of(
    scores: Iterable[tuple[str, float | None]], year: LevyYear, insolvent: Iterable[str] = ()
) -> HeldMedians:
    """From each employer's SIC code and mean score. `insolvent` repeats the codes of those that are."""
    bands = ((sic_code, year.band_of_mean(value)) for sic_code, value in scores if value is not None)
    return medians_of_bands(bands, year, insolvent)


def medians_of_bands(
    bands: Iterable[tuple[str, int]], year: LevyYear, insolvent: Iterable[str] = ()
) -> HeldMedians:
    """From each employer's SIC code and band."""
    grouped = defaultdict(list)
    for sic_code, band in bands:
        for key in _keys(sic_code):
            grouped[key].append(band)
    failed = Counter(key for sic_code in insolvent for key in _keys(sic_code))
    medians = HeldMedians()
    for key, members in grouped.items():
        rates = [year.rate(band) for band in sorted(members)]
        solvent = rates[: len(rates) - failed[key]]  # The insolvent are in the last band.
        medians[key] = _median(rates)
        is_swayed = not solvent or _median(solvent) != medians[key]
        medians.samples[key] = Sample(key, len(rates), failed[key], is_swayed)
    return medians


def _keys(sic_code: str) -> Iterable[str]:
    return filter(None, (ALL, division(sic_code)))


def _median(rates: list[float]) -> float:
    return round_risk((exact(median_low(rates)) + exact(median_high(rates))) / 2)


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

    def rated(reference: str, members: int | None) -> EmployerRate:
        band = bands.get(reference)
        own = partial(
            EmployerRate, reference=reference, members=members, mean_score=values[reference], band=band
        )
        if band is not None:
            return own(levy_rate=year.rate(band), basis="score")
        if average is not None:
            return own(levy_rate=average, basis="scheme_average")
        held = {} if ALL in year.medians else medians()
        bases: dict[str, Basis] = {
            division(means[reference].sic_code): "industry_average",
            ALL: "blended_average",
        }
        for key, basis in bases.items():
            if key in year.medians:
                return own(levy_rate=year.medians[key], basis=basis, is_official=True)
            if key in held:
                return own(levy_rate=held[key], basis=basis, sample=sample_behind(held, key))
        return own(levy_rate=None, basis="none")

    return tuple(rated(reference, members) for reference, members in scheme.employers.items())


def median_remarks(employers: Sequence[EmployerRate], *, is_doubtful: bool) -> list[str]:
    """One for each median of the employers held that bears on the levy, and is or is not in doubt."""
    takers = defaultdict(list)
    for each in employers:
        if (
            each.sample
            and each.sample.is_doubtful == is_doubtful
            and (each.members != 0 or len(employers) == 1)
        ):
            takers[each.sample].append(each.reference)
    return [
        f"With no score, {_listed(references)} {'takes' if len(references) == 1 else 'take'} "
        f"the middle rate of {'all employers' if sample.key == ALL else f'SIC division {sample.key}'}. "
        f"{sample.describe()}"
        for sample, references in takers.items()
    ]


def _listed(references: Sequence[str]) -> str:
    return ", ".join(references[:5]) + (" and others" if len(references) > 5 else "")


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
            needs.append(f"The number of members is unknown for {_listed(unknown)}.")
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
