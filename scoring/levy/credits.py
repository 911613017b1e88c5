"""What lowers a scheme's levy: certified contributions, and guarantees (2014 consultation 9.2 and 9.3)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from scoring.levy.facts import AssetBacked, Guarantee, Scheme
from scoring.levy.means import MeanScore
from scoring.rules.levy_years import LevyYear
from scoring.rules.score_models import CREDIT_RATED, SPECIAL_CATEGORY
from scoring.wording import day


@dataclass(frozen=True, slots=True)
class AssetCredit:
    arrangement: AssetBacked
    value: float
    #: Why it earns nothing.
    reason: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class GuaranteeCredit:
    guarantee: Guarantee
    #: The lesser of its realisable recovery and the underfunding.
    amount: float = 0
    mean_score: float | None = None
    #: Before the adjustment for gearing.
    own_band: int | None = None
    total_assets: float | None = None
    gearing_rise: float | None = None
    #: What the score is multiplied by, or how many bands it drops. None where it is not adjusted.
    adjustment: float | None = None
    band: int | None = None
    levy_rate: float | None = None
    #: The part of the underfunding that is charged at its rate.
    covers: float = 0
    #: Why it earns nothing.
    reason: str | None = None


def asset_credit(arrangement: AssetBacked, year: LevyYear) -> AssetCredit:
    if not arrangement.uk_property:
        return AssetCredit(arrangement, 0, "Only an arrangement backed by UK property is recognised.")
    if reason := _uncertified(arrangement.certified_on, year):
        return AssetCredit(arrangement, 0, reason)
    if arrangement.present_value is None or arrangement.insolvency_value is None:
        return AssetCredit(arrangement, 0, "Its present value or its insolvency value is unknown.")
    paid = arrangement.payments_made or 0
    return AssetCredit(
        arrangement, paid + max(min(arrangement.insolvency_value, arrangement.present_value - paid), 0)
    )


def guarantee_credits(
    scheme: Scheme, underfunding: float, risk: float, means: Mapping[str, MeanScore], year: LevyYear
) -> tuple[GuaranteeCredit, ...]:
    """Those with a rate below the scheme's own replace it on their share, the lowest rate first."""
    rated = [_rated(each, underfunding, means[each.reference], year) for each in scheme.guarantees]
    left, credits = underfunding, []
    for credit in sorted(
        rated, key=lambda each: (each.levy_rate is None, each.levy_rate, each.guarantee.reference)
    ):
        if credit.levy_rate is None:
            credits.append(credit)
        elif credit.levy_rate >= risk:
            credits.append(replace(credit, reason="Its levy rate is no lower than the scheme's own."))
        elif not left:
            credits.append(replace(credit, reason="There is no underfunding left for it to cover."))
        else:
            credits.append(replace(credit, covers=min(credit.amount, left)))
            left -= credits[-1].covers
    return tuple(credits)


def why_not_certified(guarantee: Guarantee, year: LevyYear) -> str | None:
    return None if guarantee.is_standing else _uncertified(guarantee.certified_on, year)


def is_adjusted_for_gearing(guarantor: MeanScore, year: LevyYear) -> bool:
    scorecard = guarantor.closing.scorecard if guarantor.closing else None
    return year.guarantees.method != "none" and scorecard not in (CREDIT_RATED, SPECIAL_CATEGORY)


def _rated(guarantee: Guarantee, underfunding: float, mean: MeanScore, year: LevyYear) -> GuaranteeCredit:
    value = mean.value
    credit = GuaranteeCredit(guarantee=guarantee, mean_score=value)
    if reason := why_not_certified(guarantee, year):
        return replace(credit, reason=reason)
    if guarantee.realisable_recovery is None:
        return replace(credit, reason="Its realisable recovery is unknown.")
    if value is None:
        return replace(credit, reason="The guarantor has no score.")
    band = year.band_of_mean(value)
    credit = replace(credit, amount=min(guarantee.realisable_recovery, underfunding), own_band=band)
    if is_adjusted_for_gearing(mean, year):
        rules, assets = year.guarantees, mean.total_assets
        rise = credit.amount / assets if assets and assets > 0 else None
        step = rules.step(rise)
        credit = replace(credit, total_assets=assets, gearing_rise=rise, adjustment=step)
        if step and rules.method == "score_factor":
            band = year.band(min(value * step, 1))
        elif step:
            band = min(band + int(step), len(year.bands))
    return replace(credit, band=band, levy_rate=year.rate(band))


def _uncertified(certified_on: date | None, year: LevyYear) -> str | None:
    if certified_on is None:
        return "The trustees have not certified it for this levy year."
    if certified_on > year.measured_on:
        return f"It was certified after the deadline of {day(year.measured_on)}."
    return None
