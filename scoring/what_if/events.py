"""Things that happen to a company, as double entries on the lines of its accounts.

Each event moves both sides of the balance sheet alike, stated totals included. An unknown line stays
unknown. Amounts are in the accounts' own currency, and tax and interest are ignored.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from scoring.errors import ScoringError
from scoring.facts import FIGURES
from scoring.what_if.edits import Lines, exact_sum
from scoring.wording import number

_CASH = ("cash", "current_assets", "total_assets")
_EQUITY = ("retained_earnings", "shareholders_funds", "capital_employed")
#: Where these are not stated, they are worked out from lines that the events move.
_WORKED_OUT = ("total_assets", "capital_employed")
#: Our own round assumption, and only a starting value: the share of lost turnover that is lost profit.
_DROP_THROUGH = 0.3

#: How much each line moves by.
Entries = dict[str, float]


class EventError(ScoringError):
    """An event that these accounts cannot bear."""


@dataclass(frozen=True, slots=True)
class Amount:
    label: str
    suggest: Callable[[Lines], float]

    def default(self, lines: Lines) -> float | None:
        """To two significant figures, rounded down so that the accounts can still bear it."""
        whole = int(self.suggest(lines))
        return float(whole - whole % 10 ** max(len(str(whole)) - 2, 0)) if whole > 0 else None


@dataclass(frozen=True, slots=True)
class Outcome:
    lines: dict[str, float | None]
    #: Lines that the event would have moved, had they been known.
    left_unknown: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Event:
    title: str
    meaning: str
    amounts: tuple[Amount, ...]
    entries: Callable[..., Entries]
    creates_charge: bool = False

    def apply(self, lines: Lines, *amounts: float) -> Outcome:
        if min(amounts) < 0 or not any(amounts):
            raise EventError("Give an amount above zero.")
        after, unknown = dict(lines), []
        for name, move in self.entries(lines, *amounts).items():
            if (value := lines.get(name)) is not None:
                after[name] = exact_sum(value, move)
            elif move and name not in _WORKED_OUT:
                unknown.append(name)
        return Outcome(after, tuple(unknown))


def _require(lines: Lines, name: str, amount: float) -> None:
    label, held = FIGURES[name].lower(), lines.get(name)
    if not amount:
        return
    if held is None:
        raise EventError(f"The figure for {label} is unknown. Type one in first.")
    if held < amount:
        advice = "Try a smaller amount, or borrow first." if name == "cash" else "Try a smaller amount."
        raise EventError(f"That takes {number(amount)} from {label} of only {number(held)}. {advice}")


def _dividend(lines: Lines, amount: float) -> Entries:
    _require(lines, "cash", amount)
    return dict.fromkeys((*_CASH, *_EQUITY), -amount) | {"dividends_paid": amount}


def _borrowing(_: Lines, amount: float) -> Entries:
    return dict.fromkeys((*_CASH, "long_term_liabilities", "capital_employed"), amount)


def _downturn(lines: Lines, turnover: float, profit: float) -> Entries:
    income = _income_line(lines)
    _require(lines, income, turnover)
    _require(lines, "cash", profit)
    return {income: -turnover} | dict.fromkeys(("pre_tax_profit", *_CASH, *_EQUITY), -profit)


def _paying_creditors(lines: Lines, amount: float) -> Entries:
    _require(lines, "trade_creditors", amount)
    _require(lines, "cash", amount)
    return dict.fromkeys((*_CASH, "trade_creditors", "current_liabilities"), -amount)


def _income_line(lines: Lines) -> str:
    # Appendix Table 1: other income stands in where there is no turnover.
    return "other_income" if not lines.get("turnover") and _held(lines, "other_income") else "turnover"


def _held(lines: Lines, name: str) -> float:
    return max(lines.get(name) or 0, 0)


def _tenth_of_income(lines: Lines) -> float:
    return _held(lines, _income_line(lines)) / 10


def _tenth_of_assets(lines: Lines) -> float:
    return (
        _held(lines, "total_assets") or _held(lines, "fixed_assets") + _held(lines, "current_assets")
    ) / 10


EVENTS: Mapping[str, Event] = {
    "dividend": Event(
        "Pay a dividend",
        "Cash goes to the shareholders, out of past profits.",
        (Amount("Dividend", lambda lines: _held(lines, "cash") / 2),),
        _dividend,
    ),
    "borrowing": Event(
        "Take a secured loan",
        "A long-term loan is held as cash, and the lender takes a charge today.",
        (Amount("Loan", _tenth_of_assets),),
        _borrowing,
        creates_charge=True,
    ),
    "downturn": Event(
        "Have a worse year",
        "Turnover and profit fall. The lost profit comes out of cash.",
        (
            Amount("Turnover lost", _tenth_of_income),
            Amount(
                "Profit lost",
                lambda lines: min(_tenth_of_income(lines) * _DROP_THROUGH, _held(lines, "cash")),
            ),
        ),
        _downturn,
    ),
    "creditors": Event(
        "Pay suppliers sooner",
        "Trade creditors are paid from cash.",
        (Amount("Payment", lambda lines: min(_held(lines, "cash"), _held(lines, "trade_creditors")) / 2),),
        _paying_creditors,
    ),
}
