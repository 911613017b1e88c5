"""A company's main figures over its last five sets of accounts, as small bar charts."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from schemes.models import Entity
from schemes.selectors.stored_facts import stated_accounts
from scoring.engine.counting_accounts import winning_sets
from scoring.rules.prepared_figures import prepare
from scoring.wording import day, roughly

YEARS = 5
_CHARTED = {
    "turnover": "Turnover",
    "pre_tax_profit": "Profit before tax",
    "cash": "Cash",
    "net_worth": "Net worth",
}


class Year(NamedTuple):
    period_end: date
    #: In pounds, and for 52 weeks. Those that are unknown are left out.
    figures: dict[str, float]
    is_scaled: bool
    is_converted: bool
    is_consolidated: bool


class Column(NamedTuple):
    """Its middle, top and bottom are percentages of the chart."""

    period_end: date
    value: float | None
    x: float
    y: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Chart:
    label: str
    columns: list[Column]
    zero: float


@dataclass(frozen=True, slots=True)
class FiveYears:
    #: The oldest first.
    years: list[Year]

    @property
    def charts(self) -> list[Chart]:
        return [self._chart(name, label) for name, label in _CHARTED.items()]

    @property
    def is_adjusted(self) -> bool:
        return any(each.is_scaled or each.is_converted for each in self.years)

    @property
    def is_mixed(self) -> bool:
        """Some years are the group's and some the company's own, so a rise or fall may be neither."""
        return len({each.is_consolidated for each in self.years}) > 1

    @property
    def latest_result(self) -> str:
        """A sentence on its latest profit or loss, if that is known."""
        *earlier, latest = map(_result, self.years[-2:])
        if not latest:
            return ""
        before = "".join(f", after {each} in the set before" for each in earlier if each)
        return f"Its accounts to {day(self.years[-1].period_end)} show {latest}{before}."

    def _chart(self, name: str, label: str) -> Chart:
        values = [each.figures.get(name) for each in self.years]
        known = [0.0, *(each for each in values if each is not None)]
        top, span = max(known), max(known) - min(known)

        def depth(value: float) -> float:
            return round((top - value) / span * 100, 2) if span else 100

        columns = []
        for place, (year, value) in enumerate(zip(self.years, values, strict=True), YEARS - len(values)):
            upper, lower = sorted((depth(value or 0), depth(0)))
            middle = (place + 0.5) * 100 / YEARS
            columns.append(Column(year.period_end, value, middle, upper, lower))
        return Chart(label, columns, depth(0))


def five_years(entity: Entity, today: date) -> FiveYears | None:
    """One query. Every year is converted at its currency's newest rate, as in a score."""
    held = tuple(stated_accounts(each) for each in entity.accounts.live().order_by("pk"))
    sets = [won for won, since in winning_sets(held) if since <= today][:YEARS]
    years = []
    for each in reversed(sets):
        youngest = next(other for other in sets if other.currency == each.currency)
        weeks = max(round(((each.period_end - each.period_start).days + 1) / 7), 1)
        is_foreign = each.currency != "GBP"
        rate = youngest.exchange_rate if is_foreign else 1.0
        figures = prepare(each.figures, weeks=weeks, exchange_rate=rate) if rate else {}
        years.append(Year(each.period_end, figures, weeks != 52, is_foreign, each.consolidated))
    return FiveYears(years) if years else None


def _result(year: Year) -> str:
    if (profit := year.figures.get("pre_tax_profit")) is None:
        return ""
    scaled = " (scaled to a year)" if year.is_scaled else ""
    return f"a {'loss' if profit < 0 else 'profit'} of {roughly(abs(profit))}{scaled}"
