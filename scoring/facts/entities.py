"""What is known about an entity. Facts are immutable and checked when made; `None` is unknown."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from enum import StrEnum

from scoring.errors import FactError
from scoring.facts.rating_scale import Agency, grade_position, is_withdrawn, rating_position

#: The lines of a set of accounts, in the order that they are shown, with their everyday names.
FIGURES: Mapping[str, str] = {
    "turnover": "Turnover",
    "other_income": "Other income",
    "pre_tax_profit": "Profit before tax",
    "employee_remuneration": "Staff costs",
    "employees": "Employees",
    "cash": "Cash",
    "debtors": "Debtors",
    "current_assets": "Current assets",
    "fixed_assets": "Fixed assets",
    "intangible_assets": "Intangible assets",
    "total_assets": "Total assets",
    "trade_creditors": "Trade creditors",
    "current_liabilities": "Current liabilities",
    "long_term_liabilities": "Long-term liabilities",
    "shareholders_funds": "Shareholders' funds",
    "retained_earnings": "Retained earnings",
    "capital_employed": "Capital employed",
    # No score uses these two.
    "dividends_paid": "Dividends paid",
    "pension_deficit": "Pension deficit",
}
#: The figures in which a loss or a deficit is ordinary.
MAY_BE_NEGATIVE = frozenset(
    {"pre_tax_profit", "shareholders_funds", "retained_earnings", "capital_employed", "pension_deficit"}
)
#: The figures that are compared with three years before (Appendix 3.9).
CHANGE_FIGURES = ("turnover", "employee_remuneration", "fixed_assets", "total_assets")

# Within these bounds no product or ratio of figures can overflow.
LARGEST = 1e18
SMALLEST = 1e-9
YEARS = range(1800, 2200)
# "UK" is no ISO code, and would be scored as overseas.
_COUNTRY = re.compile(r"(?!UK)[A-Z]{2}")


class Source(StrEnum):
    """Where accounts came from, best first (2014 consultation 3.7.3(6))."""

    CORRECTION = "correction"
    COMPANIES_HOUSE = "companies_house"
    CHARITY_REGULATOR = "charity_regulator"
    VOLUNTARY = "voluntary"
    #: Last year's column in a later set. It is used only where its period has no other.
    COMPARATIVE = "comparative"


class AccountsType(StrEnum):
    FULL = "full"
    SMALL = "small"


class Disregard(StrEnum):
    """Why a charge is left out of mortgage age (Appendix 5.2)."""

    PENSION_SCHEME = "pension_scheme"
    RENT_DEPOSIT = "rent_deposit"
    IMMATERIAL = "immaterial"


class RatingKind(StrEnum):
    """Most preferred first (Appendix Annex I)."""

    SENIOR_UNSECURED = "senior_unsecured"
    INSURER_STRENGTH = "insurer_strength"
    ISSUER = "issuer"
    CORPORATE_FAMILY = "corporate_family"


class HeadCountBasis(StrEnum):
    """Appendix 3.8(2), (3) and (4)."""

    AUDITOR = "auditor"
    FTE = "fte"
    AUDITOR_FTE = "auditor_fte"


class Provider(StrEnum):
    """Who else scores companies."""

    PPF = "ppf"
    DNB_FAILURE = "dnb_failure"
    CREDITSAFE = "creditsafe"


DNB_RAW_SCORES = range(1000, 2000)
OUTSIDE_SCALES: Mapping[Provider, str] = {
    Provider.PPF: "A PPF score is a percentage with its sign, such as 0.25%, or a probability from 0 to 1.",
    Provider.DNB_FAILURE: "A D&B score is a whole number from 1 to 100, or a raw score from 1000 to 1999.",
    Provider.CREDITSAFE: "A Creditsafe score is a whole number from 1 to 100.",
}


def _check_number(name: str, value: float | None) -> None:
    if value is not None and value != 0 and not SMALLEST <= abs(value) <= LARGEST:
        raise FactError(name, f"{value:g} is not a believable value for {name}.")


def _check_dates(**dates: date | None) -> None:
    for name, value in dates.items():
        if value is not None and value.year not in YEARS:
            raise FactError(name, f"{value.isoformat()} is not a believable date for {name}.")


def _read_choice(fact: object, name: str, choices: type[StrEnum]) -> None:
    """Its word will do for a choice. Any other would match no rule, and be scored as something else."""
    if not isinstance(value := getattr(fact, name), choices):
        try:
            object.__setattr__(fact, name, choices(value))
        except ValueError:
            raise FactError(name, f"The {name} must be one of {', '.join(choices)}, not {value!r}.") from None


def rate_needed(currency: str) -> FactError:
    message = f"Accounts in {currency} need an exchange_rate above zero, in pounds per unit."
    return FactError("exchange_rate", message)


@dataclass(frozen=True, slots=True, kw_only=True)
class Accounts:
    """One set of accounts as stated: in whole units of its currency, and not annualised."""

    period_start: date
    period_end: date
    filed_on: date
    figures: Mapping[str, float | None]
    accounts_type: AccountsType = AccountsType.FULL
    consolidated: bool = False
    currency: str = "GBP"
    exchange_rate: float | None = None
    source: Source = Source.COMPANIES_HOUSE
    filed_on_assumed: bool = False
    #: Staff have decided that, however late this revision was filed, levies treat it as the original.
    backdated_for_levy: bool = False
    #: It is foreign and gives no rate, so it can be read only at a later set's (Appendix 3.6(2)).
    lacks_rate: bool = False
    #: The European Central Bank's rate at the period end, in pounds per unit, where that is known.
    reference_rate: float | None = None
    #: What the document says, where it was read from one.
    ultimate_parent_named: str | None = None
    going_concern_doubt: bool | None = None

    def __post_init__(self) -> None:
        _check_dates(period_end=self.period_end, period_start=self.period_start, filed_on=self.filed_on)
        _read_choice(self, "accounts_type", AccountsType)
        _read_choice(self, "source", Source)
        if self.period_start > self.period_end:
            raise FactError("period_start", "The period starts after it ends.")
        for name, value in self.figures.items():
            if name not in FIGURES:
                raise FactError(name, f"{name} is not a line of the accounts.")
            if value and not SMALLEST <= value <= LARGEST:  # Spares nearly every figure the call.
                _check_number(name, value)
        _check_number("exchange_rate", self.exchange_rate)
        if self.currency != "GBP" and not self.lacks_rate and (self.exchange_rate or 0) <= 0:
            raise rate_needed(self.currency)

    @property
    def rate_source(self) -> str | None:
        if self.currency == "GBP" or self.exchange_rate is None:
            return None
        return "ecb" if self.exchange_rate == self.reference_rate else "stated"

    @property
    def rate_error(self) -> float:
        """How many times too high or too low its rate is, beside the reference. 1 where none is known."""
        if not (self.currency != "GBP" and self.exchange_rate and self.reference_rate):
            return 1
        return max(self.exchange_rate / self.reference_rate, self.reference_rate / self.exchange_rate)

    def as_columns(self) -> dict[str, object]:
        """As a row of the accounts table."""
        values = asdict(self)
        for name in ("lacks_rate", "ultimate_parent_named", "going_concern_doubt"):
            del values[name]
        figures: dict[str, object] = values.pop("figures")
        return values | figures | {"rate_source": self.rate_source}


@dataclass(frozen=True, slots=True, kw_only=True)
class Charge:
    """A mortgage or other registered charge."""

    created_on: date
    satisfied_on: date | None = None
    disregard: Disregard | None = None
    #: For a refinancing, when the newest of the charges it replaced was created (Appendix 5.4).
    original_created_on: date | None = None

    def __post_init__(self) -> None:
        _check_dates(
            created_on=self.created_on,
            satisfied_on=self.satisfied_on,
            original_created_on=self.original_created_on,
        )
        if self.disregard is not None:
            _read_choice(self, "disregard", Disregard)


@dataclass(frozen=True, slots=True, kw_only=True)
class Rating:
    """A public credit rating. `WR`, `WD` or `NR` withdraws one. With no date it counts on every date."""

    agency: Agency
    rating: str
    kind: RatingKind = RatingKind.ISSUER
    rated_on: date | None = None

    def __post_init__(self) -> None:
        _check_dates(rated_on=self.rated_on)
        _read_choice(self, "agency", Agency)
        _read_choice(self, "kind", RatingKind)
        if not is_withdrawn(self.rating):
            rating_position(self.agency, self.rating)


@dataclass(frozen=True, slots=True, kw_only=True)
class HeadCount:
    """A certified number of employees for the accounts that end on `period_end` (Appendix 3.8)."""

    period_end: date
    employees: float
    basis: HeadCountBasis

    def __post_init__(self) -> None:
        _check_dates(period_end=self.period_end)
        _check_number("employees", self.employees)
        _read_choice(self, "basis", HeadCountBasis)
        if self.employees < 0:
            raise FactError("employees", "A head count cannot be negative.")


@dataclass(frozen=True, slots=True, kw_only=True)
class StandardChange:
    """One line of an accounting standard change certificate (Appendix 3.10).

    `period_end` is that of the first accounts under the new standard. The amounts are for the year before.
    """

    period_end: date
    figure: str
    as_first_stated: float
    as_restated: float
    other_change: float = 0

    def __post_init__(self) -> None:
        _check_dates(period_end=self.period_end)
        if self.figure not in CHANGE_FIGURES:
            raise FactError("figure", f"The figure must be one of {', '.join(CHANGE_FIGURES)}.")
        for name in ("as_first_stated", "as_restated", "other_change"):
            _check_number(name, getattr(self, name))


@dataclass(frozen=True, slots=True, kw_only=True)
class OutsideScore:
    """Somebody else's score, on their own scale. It never enters one of ours."""

    provider: Provider
    scored_on: date
    value: float

    def __post_init__(self) -> None:
        _check_dates(scored_on=self.scored_on)
        _check_number("value", self.value)
        _read_choice(self, "provider", Provider)
        if not self._is_on_its_scale:
            problem = f"{self.value:.10g} is not on this provider's scale."
            raise FactError("value", f"{problem} {OUTSIDE_SCALES[self.provider]}")

    @property
    def _is_on_its_scale(self) -> bool:
        if self.provider == Provider.PPF:
            return 0 <= self.value <= 1
        is_raw = self.provider == Provider.DNB_FAILURE and self.value in DNB_RAW_SCORES
        return is_raw or self.value in range(1, 101)


@dataclass(frozen=True, slots=True, kw_only=True)
class Ownership:
    """From this day, the entity's immediate parent is `owner`. None means that it has no parent."""

    owned_from: date
    owner: str | None = None

    def __post_init__(self) -> None:
        _check_dates(owned_from=self.owned_from)


@dataclass(frozen=True, slots=True, kw_only=True)
class Entity:
    """A company or other body. The defaults describe an independent UK company with unknown charges."""

    reference: str
    name: str = ""
    #: Its immediate parent, until the first of its `ownership` dates.
    parent: str | None = None
    country: str = "GB"
    sic_code: str = ""
    not_for_profit: bool = False
    special_category: bool = False
    credit_model_grade: str | None = None
    charges_known: bool = False
    insolvent_on: date | None = None
    #: Pins the scorecard.
    scorecard: int | None = None
    #: The group credit rating test is met (Appendix 5.3).
    group_rating_test: bool = False
    #: It has had a first full accounts year (Appendix 1.3).
    first_full_accounts_year: bool = False
    #: A question about who owns it is waiting for an answer.
    owner_in_doubt: bool = False
    #: Each with the day on which it gave it up.
    former_names: tuple[tuple[str, date], ...] = field(default=(), repr=False)
    accounts: tuple[Accounts, ...] = field(default=(), repr=False)
    charges: tuple[Charge, ...] = field(default=(), repr=False)
    ratings: tuple[Rating, ...] = field(default=(), repr=False)
    head_counts: tuple[HeadCount, ...] = field(default=(), repr=False)
    standard_changes: tuple[StandardChange, ...] = field(default=(), repr=False)
    outside_scores: tuple[OutsideScore, ...] = field(default=(), repr=False)
    ownership: tuple[Ownership, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        _check_dates(insolvent_on=self.insolvent_on)
        if not _COUNTRY.fullmatch(self.country):
            raise FactError("country", f"{self.country!r} is not an ISO country code, such as GB or US.")
        if self.credit_model_grade:
            grade_position(self.credit_model_grade)
        if self.scorecard is not None and not 1 <= self.scorecard <= 11:
            raise FactError("scorecard", "The scorecard must be a number from 1 to 11.")

    @property
    def label(self) -> str:
        return self.name or self.reference

    @property
    def is_uk(self) -> bool:
        return self.country == "GB"

    def is_insolvent(self, on: date) -> bool:
        return self.insolvent_on is not None and self.insolvent_on <= on

    def changes_of_owner(self) -> list[Ownership]:
        """Oldest first, without any row that only repeats the owner before it."""
        changes: list[Ownership] = []
        for each in sorted(self.ownership, key=lambda each: each.owned_from):
            if each.owner != (changes[-1].owner if changes else self.parent):
                changes.append(each)
        return changes

    def parent_on(self, on: date) -> str | None:
        past = [each for each in self.ownership if each.owned_from <= on]
        return max(past, key=lambda each: each.owned_from).owner if past else self.parent
