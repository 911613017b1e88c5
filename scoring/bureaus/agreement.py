"""How far our scores are from the PPF's official ones. A bureau's measures something else, so has no gap."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from statistics import median

from scoring.rules.levy_years import band_of, load_levy_year


@dataclass(frozen=True, slots=True, kw_only=True)
class Gap:
    reference: str
    on: date
    official: float
    ours: float | None
    scorecard: int | None

    @property
    def official_band(self) -> int:
        return load_levy_year().band(self.official)

    @property
    def our_band(self) -> int | None:
        return band_of(self.ours)

    @property
    def bands(self) -> int | None:
        """Above zero where ours is the weaker."""
        return None if self.our_band is None else self.our_band - self.official_band

    @property
    def bands_apart(self) -> int:
        return abs(self.bands or 0)

    @property
    def ratio(self) -> float | None:
        """Ours over theirs."""
        return self.ours / self.official if self.ours is not None and self.official else None


@dataclass(frozen=True, slots=True, kw_only=True)
class Agreement:
    compared: int
    same_band: int
    within_one_band: int
    weaker: int
    stronger: int
    median_ratio: float | None


def agreement(gaps: Collection[Gap]) -> Agreement:
    """Of those for which we have a score."""
    bands = [each.bands for each in gaps if each.bands is not None]
    ratios = [each.ratio for each in gaps if each.ratio is not None]
    return Agreement(
        compared=len(bands),
        same_band=bands.count(0),
        within_one_band=sum(abs(each) <= 1 for each in bands),
        weaker=sum(each > 0 for each in bands),
        stronger=sum(each < 0 for each in bands),
        median_ratio=median(ratios) if ratios else None,
    )
