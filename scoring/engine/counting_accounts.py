"""Which of an entity's accounts count on a date, and the figures that they give."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property, lru_cache
from typing import Any

from dateutil.relativedelta import relativedelta

from scoring.facts import (
    CHANGE_FIGURES,
    FIGURES,
    Accounts,
    AccountsType,
    Entity,
    HeadCountBasis,
    Source,
    StandardChange,
)
from scoring.rules import unconfirmed
from scoring.rules.prepared_figures import prepare
from scoring.rules.variables import earlier, restated_by
from scoring.rules.working import CountingSet, Step
from scoring.wording import day, number, pounds

NEAR_ENOUGH_DAYS = 183
#: Accounts are due nine months after the year end, so by now a newer set should have been filed.
STALE_AFTER = relativedelta(months=21)
#: These come before or after every other set, however full.
_RANKS = {Source.CORRECTION: 1, Source.COMPARATIVE: -1}
_SOURCE_ORDER = {source: position for position, source in enumerate(Source)}
# Appendix 3.8(1): a plain head count applies only where there is no full-time equivalent.
_HEAD_COUNT_ORDER = (HeadCountBasis.FTE, HeadCountBasis.AUDITOR_FTE, HeadCountBasis.AUDITOR)


@lru_cache(maxsize=4096)
def fresh_until(period_end: date) -> date:
    """The last day on which accounts are not yet stale."""
    return period_end + STALE_AFTER


def fullness(accounts: Any) -> tuple[bool, bool]:
    """2014 consultation 3.7.3(3), Appendix 1.3."""
    return accounts.consolidated, accounts.accounts_type == AccountsType.FULL


def precedence(accounts: Any) -> tuple[int, tuple[bool, bool], int, date]:
    """Of two sets for one period the greater wins: a correction, the fuller, the better source, the later."""
    rank = _RANKS.get(accounts.source, 0)
    return (
        rank,
        (True, True) if rank else fullness(accounts),
        -_SOURCE_ORDER[accounts.source],
        accounts.filed_on,
    )


def winning_sets(accounts: tuple[Accounts, ...]) -> list[tuple[Accounts, date]]:
    """For each period end, newest first, the set that wins and the date from which it counts."""
    rivals: defaultdict[date, list[Accounts]] = defaultdict(list)
    for each in accounts:
        rivals[each.period_end].append(each)
    return [_winner(sets) for _, sets in sorted(rivals.items(), reverse=True)]


def _winner(sets: list[Accounts]) -> tuple[Accounts, date]:
    if len(sets) == 1:
        return sets[0], sets[0].filed_on
    # A correction's assumed date was copied from the set that it corrects, which may now have a real one.
    dated = [each for each in sets if not (each.filed_on_assumed and each.source == Source.CORRECTION)]
    return max(reversed(sets), key=precedence), min(each.filed_on for each in dated or sets)


def comparatives_in(accounts: Accounts | None, held: Iterable[Accounts]) -> Accounts | None:
    """Last year's column of the document that gave these accounts."""
    columns = (
        each
        for each in held
        if accounts
        and (each.source, each.filed_on) == (Source.COMPARATIVE, accounts.filed_on)
        and each.period_end < accounts.period_end
    )
    return max(columns, key=lambda each: each.period_end, default=None)


def years_before(value: date, years: int) -> date:
    leap_day = (value.month, value.day) == (2, 29)
    return date(value.year - years, value.month, 28 if leap_day else value.day)


def prepared_figures(counting: CountingSet) -> dict[str, float]:
    stated = dict(counting.stated.figures)
    if counting.certified_employees is not None:
        stated["employees"] = counting.certified_employees
    rate, derives_capital = counting.exchange_rate, counting.derives_capital
    return prepare(stated, weeks=counting.weeks, exchange_rate=rate, derives_capital=derives_capital)


def _conversions(subject: str, counting: CountingSet) -> Iterator[Step]:
    if counting.weeks != 52:
        text = f"{subject} cover {counting.weeks} weeks, so income, profit and staff costs are scaled to 52."
        yield Step("accounts", text, "Appendix Table 1")
    if (currency := counting.stated.currency) != "GBP":
        text = f"{subject} are in {currency}, converted at £{number(counting.exchange_rate)} per unit."
        if counting.exchange_rate == counting.stated.reference_rate:
            text += " That is the European Central Bank's reference rate at the balance sheet date."
        yield Step("accounts", text, "Appendix 1.4, 3.6")


class AccountsOn:
    """An entity's accounts as they stood on one date."""

    def __init__(self, entity: Entity, on: date, derives_capital: bool = False) -> None:
        self._entity = entity
        self._derives_capital = derives_capital
        self._sets = [(won, since) for won, since in winning_sets(entity.accounts) if since <= on]
        #: None too where they are foreign and have no rate, since they must never be read as pounds.
        self.latest = self._read(*self._sets[0]) if self._sets else None

    @property
    def sets(self) -> list[Accounts]:
        """The winner of each period, newest first."""
        return [won for won, _ in self._sets]

    @cached_property
    def earlier(self) -> CountingSet | None:
        """The N-3 accounts."""
        return self._nearest(years_before(self.latest.stated.period_end, 3)) if self.latest else None

    @cached_property
    def figures(self) -> dict[str, float]:
        """The latest prepared figures, with those that the change variables compare them with."""
        figures = prepared_figures(self.latest) if self.latest else {}
        if self.earlier:
            before = prepared_figures(self.earlier)
            figures |= {earlier(name): before[name] for name in CHANGE_FIGURES if name in before}
        for name, amount in self._restatements():
            figures[restated_by(name)] = figures.get(restated_by(name), 0) + amount
        return figures

    def steps(self, inputs: frozenset[str]) -> Iterator[Step]:
        """How the accounts were chosen and adjusted, as far as it bears on `inputs`."""
        if self.latest is None:
            return
        yield from self._latest_steps(self.latest)
        if "employees" in inputs and self.latest.certified_employees is not None:
            text = f"A certified head count of {number(self.latest.certified_employees)} is used."
            yield Step("adjustment", text, "Appendix 3.8")
        if any(earlier(name) in inputs for name in CHANGE_FIGURES):
            text = (
                f"Changes are measured from the accounts to {day(self.earlier.stated.period_end)}."
                if self.earlier
                else "There are no accounts from three years before, so changes are unknown."
            )
            yield Step("accounts", text, "Appendix Table 1, 4.3", unconfirmed.EARLIER_ACCOUNTS)
            if self.earlier and self.earlier.stated.source == Source.COMPARATIVE:
                yield Step("accounts", "Those are last year's column in a later set.", "Appendix Table 1")
            if self.earlier:
                yield from _conversions("The earlier accounts", self.earlier)
        for name, amount in self._restatements():
            if earlier(name) in inputs:
                text = (
                    f"The change in {FIGURES[name].lower()} allows {pounds(amount)} "
                    "for a change of accounting standard."
                )
                yield Step("adjustment", text, "Appendix 3.10", unconfirmed.STANDARD_CHANGE)

    def _latest_steps(self, latest: CountingSet) -> Iterator[Step]:
        stated = latest.stated
        yield Step("accounts", f"The latest accounts are those to {day(stated.period_end)}.", "Appendix 3.7")
        rivals = [each for each in self._entity.accounts if each.period_end == stated.period_end]
        rivals = [each for each in rivals if each.source != Source.COMPARATIVE]
        if len(rivals) > 1:
            is_fuller = stated.source != Source.CORRECTION and len(set(map(fullness, rivals))) > 1
            text = (
                "There is more than one set for that period. "
                f"The {'fullest' if is_fuller else 'latest from the best source'} is used, "
                f"and counts from the first filing, on {day(latest.counts_from)}."
            )
            reading = unconfirmed.FULLER_ACCOUNTS if is_fuller else None
            yield Step("adjustment", text, "Appendix 5.5; 2014 consultation 3.7.3", reading)
        yield from _conversions("They", latest)
        if not stated.figures.get("turnover") and self.figures.get("turnover"):
            yield Step("accounts", "They show no turnover, so other income stands in.", "Appendix Table 1")

    def _nearest(self, target: date) -> CountingSet | None:
        nearest = min(self._sets, key=lambda each: abs(each[0].period_end - target))
        return self._read(*nearest) if abs(nearest[0].period_end - target).days <= NEAR_ENOUGH_DAYS else None

    def _read(self, accounts: Accounts, since: date) -> CountingSet | None:
        youngest = next(each for each, _ in self._sets if each.currency == accounts.currency)
        if youngest.lacks_rate:
            return None
        days = (accounts.period_end - accounts.period_start).days + 1
        return CountingSet(
            stated=accounts,
            counts_from=since,
            weeks=max(round(days / 7), 1),
            exchange_rate=1.0 if accounts.currency == "GBP" else youngest.exchange_rate or 1.0,
            certified_employees=self._certified_employees(accounts),
            derives_capital=self._derives_capital,
        )

    def _certified_employees(self, accounts: Accounts) -> float | None:
        counts = {
            count.basis: count.employees
            for count in self._entity.head_counts
            if count.period_end == accounts.period_end
        }
        # An auditor's statement fills a gap; only a full-time-equivalent request displaces a stated figure.
        if accounts.figures.get("employees") is not None:
            return counts.get(HeadCountBasis.FTE)
        return next((counts[basis] for basis in _HEAD_COUNT_ORDER if basis in counts), None)

    def _restatements(self) -> Iterator[tuple[str, float]]:
        """Appendix 3.10's C, for each certificate whose accounts are filed and later than the N-3 set."""
        if not (self._entity.standard_changes and self.latest and self.earlier):
            return
        for change in self._entity.standard_changes:
            if self.earlier.stated.period_end < change.period_end <= self.latest.stated.period_end:
                yield change.figure, self._restated_amount(change, self.latest)

    def _restated_amount(self, change: StandardChange, latest: CountingSet) -> float:
        restated = self._nearest(years_before(change.period_end, 1))
        amount = change.as_first_stated - change.as_restated + change.other_change
        return prepare(
            {change.figure: amount},
            weeks=restated.weeks if restated else 52,
            exchange_rate=(restated or latest).exchange_rate,
        )[change.figure]
