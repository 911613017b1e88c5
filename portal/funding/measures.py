"""Each comparison of a scheme's funding with its employers' figures, as a number and in words."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from portal.funding.doubts import doubts_about
from portal.funding.employers import NOUNS, Employers, names
from schemes.models import Valuation
from scoring.wording import roughly

#: Beyond any trigger: there is nothing to meet the amount from.
WORST = math.inf

#: A value, or None where it is unknown, and its words.
Found = tuple[float | None, str]


@dataclass(frozen=True, slots=True)
class Measure:
    label: str
    meaning: str
    #: The employers' figure that it rests on.
    figure: str
    #: What follows a number.
    unit: str
    hint: str
    find: Callable[[Valuation, float | None], Found]


@dataclass(frozen=True, slots=True)
class Comparison:
    measure: Measure
    #: Higher is worse. None where it is unknown.
    value: float | None
    words: str
    #: Why the truth may be worse, if it may.
    doubt: str = ""

    @property
    def is_worst(self) -> bool:
        return self.value == WORST

    @property
    def text(self) -> str:
        return f"{self.words}. {self.doubt}" if self.doubt else self.words


def _multiple(value: float) -> str:
    return f"{round(value, 1 if value < 10 else 0):,g}"


def _share(part: float, whole: float, noun: str) -> Found:
    ratio = part / whole
    size = (
        f"{_multiple(ratio)} times" if ratio >= 2 else f"{ratio:.0%} of" if ratio >= 0.01 else "Under 1% of"
    )
    return ratio * 100, f"{size} their {noun} of {roughly(whole)}"


def _no_profit(profit: float) -> Found:
    made = f"a loss of {roughly(-profit)}" if profit else "nothing"
    return WORST, f"No profit to pay from: the employers made {made}"


def _unknown(figure: str) -> Found:
    return None, f"Not known: we have no figure for the employers' {NOUNS[figure]}"


def _no_deficit(valuation: Valuation) -> Found:
    return 0, "No deficit: the scheme is " + ("in surplus" if valuation.deficit else "fully funded")


_NOT_RECORDED: Found = None, "Not known: the deficit contributions are not recorded"


def _deficit_to_profit(valuation: Valuation, profit: float | None) -> Found:
    if valuation.deficit <= 0:
        return _no_deficit(valuation)
    if profit is None:
        return _unknown("pre_tax_profit")
    if profit <= 0:
        return _no_profit(profit)
    years = valuation.deficit / profit
    if years >= 1.05:
        length = f"{_multiple(years)} years"
    else:
        length = f"{months} months" if (months := round(years * 12)) > 1 else "Under 2 months"
    return years, f"{length} of their profit of {roughly(profit)} a year"


def _deficit_to_net_worth(valuation: Valuation, worth: float | None) -> Found:
    if valuation.deficit <= 0:
        return _no_deficit(valuation)
    if worth is None:
        return _unknown("net_worth")
    if worth <= 0:
        owing = f"owe {roughly(-worth)} more than" if worth else "owe as much as"
        return WORST, f"No net worth to cover it: the employers {owing} they own"
    return _share(valuation.deficit, worth, "net worth")


def _no_contributions(valuation: Valuation) -> Found:
    if valuation.deficit <= 0:
        return _no_deficit(valuation)
    if valuation.yearly_contributions is None:
        return _NOT_RECORDED
    return None, "Nothing to compare: no contributions are being paid towards the deficit"


def _contributions_to_profit(valuation: Valuation, profit: float | None) -> Found:
    if not valuation.yearly_contributions:
        return _no_contributions(valuation)
    if profit is None:
        return _unknown("pre_tax_profit")
    return _share(valuation.yearly_contributions, profit, "profit") if profit > 0 else _no_profit(profit)


def _contributions_to_cash(valuation: Valuation, cash: float | None) -> Found:
    if not valuation.yearly_contributions:
        return _no_contributions(valuation)
    if cash is None:
        return _unknown("cash")
    if cash <= 0:
        return WORST, "No cash to pay from: the employers have none"
    return _share(valuation.yearly_contributions, cash, "cash")


def _dividends_to_contributions(valuation: Valuation, dividends: float | None) -> Found:
    paid = valuation.yearly_contributions
    if valuation.deficit <= 0:
        return _no_deficit(valuation)
    if dividends is None:
        return _unknown("dividends_paid")
    if not dividends:
        return 0, "No dividends were paid"
    if paid is None:
        return _NOT_RECORDED
    if not paid:
        return WORST, f"Shareholders got {roughly(dividends)}, and nothing is paid towards the deficit"
    each = dividends / paid
    return each, f"Shareholders got {roughly(dividends)}: £{each:,.2f} for each £1 paid towards the deficit"


#: Triggers store the keys, so they never change.
MEASURES: Mapping[str, Measure] = {
    "deficit_to_profit": Measure(
        "Deficit against profit",
        "How many years of the employers' whole profit, before tax, would clear the deficit.",
        "pre_tax_profit",
        " years of profit",
        "In years, such as 5. A loss is always red while there is a deficit.",
        _deficit_to_profit,
    ),
    "deficit_to_net_worth": Measure(
        "Deficit against net worth",
        "Net worth is what the employers own, less what they owe, leaving out goodwill and the like.",
        "net_worth",
        "% of net worth",
        "In per cent, such as 50. Negative net worth is always red while there is a deficit.",
        _deficit_to_net_worth,
    ),
    "contributions_to_profit": Measure(
        "Contributions against profit",
        "How much of a year's profit, before tax, the deficit contributions take.",
        "pre_tax_profit",
        "% of profit",
        "In per cent, such as 30. A loss is always red while contributions are due.",
        _contributions_to_profit,
    ),
    "contributions_to_cash": Measure(
        "Contributions against cash",
        "How much of the employers' cash a year's deficit contributions would take.",
        "cash",
        "% of cash",
        "In per cent, such as 50.",
        _contributions_to_cash,
    ),
    "dividends_to_contributions": Measure(
        "Dividends against contributions",
        "What shareholders were paid in a year, beside what the scheme is paid towards its deficit.",
        "dividends_paid",
        " times the contributions",
        "As a multiple: 2 means that shareholders get twice what the scheme does.",
        _dividends_to_contributions,
    ),
}


def compare(measure: Measure, valuation: Valuation, employers: Employers, *, is_old: bool) -> Comparison:
    """`is_old` is said of the valuation."""
    value, words = measure.find(valuation, employers.total(measure.figure))
    needs_employers = measure.find(valuation, None)[0] is None
    if needs_employers and employers.are_all_insolvent:
        return Comparison(measure, WORST, "Nothing to rely on: every employer is insolvent")
    doubts = list(_doubts(measure, employers)) if needs_employers else []
    if needs_employers and value is not None:
        words += employers.scaling(measure.figure)
    if doubts_about(valuation):
        doubts.append("The valuation may have a slip in it.")
    if is_old:
        doubts.append("The valuation is out of date.")
    return Comparison(measure, value, words, "" if value is None else " ".join(doubts))


def _doubts(measure: Measure, employers: Employers) -> Iterator[str]:
    if lacking := employers.lacking(measure.figure):
        yield f"This leaves out {names(lacking)}, for which we have no figure."
    if old := [each for each in employers.counted if each.is_old and measure.figure in each.figures]:
        yield f"The accounts of {names(old)} are out of date."
    if any(each.is_insolvent and each.within for each in employers.every):
        yield "This includes an employer that is now insolvent."
    if measure.figure != "cash" and any(each.may_overlap for each in employers.every):
        yield "Some of this may be counted twice."
