"""What is known about a scheme for one levy year. Money is in pounds, and `None` is unknown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum


class Structure(StrEnum):
    SINGLE = "single"
    SEGREGATED = "segregated"
    ASSOCIATED_LMS = "associated_lms"
    NON_ASSOCIATED_LMS = "non_associated_lms"


@dataclass(frozen=True, slots=True, kw_only=True)
class Guarantee:
    """A Type A contingent asset (2014 consultation 9.3)."""

    reference: str
    realisable_recovery: float | None
    certified_on: date | None = None
    #: Nothing is recorded for this year in particular, so it is taken as certified.
    is_standing: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class AssetBacked:
    """An asset-backed contribution arrangement (2014 consultation 9.2)."""

    name: str = ""
    present_value: float | None
    #: Of the underlying asset on the employer's insolvency, after stressing.
    insolvency_value: float | None
    uk_property: bool
    certified_on: date | None
    #: Certified payments made since those values were struck (9.2.15).
    payments_made: float | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Scheme:
    scheme: str
    structure: Structure | None = None
    liabilities: float | None = None
    underfunding: float | None = None
    deficit_contributions: float | None = None
    #: Each employer's reference, with its members.
    employers: Mapping[str, int | None] = field(default_factory=dict)
    guarantees: tuple[Guarantee, ...] = ()
    asset_backed: tuple[AssetBacked, ...] = ()

    @property
    def references(self) -> list[str]:
        return list(dict.fromkeys([*self.employers, *(each.reference for each in self.guarantees)]))
