"""How far the figures that accounts leave out could move a score."""

from collections.abc import Mapping

from scoring.engine import size_limits
from scoring.facts import MAY_BE_NEGATIVE
from scoring.rules.expressions import Expression
from scoring.rules.scorecards import Scorecard

Figures = Mapping[str, float]

#: The least and the most that each figure ordinarily is, as a share of turnover. They are our own round
#: numbers. They decide whether a gap is worth a caution, and play no part in any score.
_RANGES = {
    "turnover": (0.4, 2.0),
    "total_assets": (0.3, 2.0),
    "current_assets": (0.15, 0.8),
    "fixed_assets": (0.02, 1.2),
    "current_liabilities": (0.1, 0.6),
    "debtors": (0.03, 0.35),
    "cash": (0.002, 0.2),
    "trade_creditors": (0.02, 0.17),
    "employee_remuneration": (0.08, 0.5),
    "employees": (1 / 500_000, 1 / 60_000),
    "pre_tax_profit": (-0.1, 0.1),
    "shareholders_funds": (-0.1, 0.8),
    "net_worth": (-0.1, 0.8),
    "retained_earnings": (-0.1, 0.6),
    "capital_employed": (0.05, 1.2),
}
#: What a middling company has of each, to each pound of turnover. The best guide to size comes first.
_SIZES = {
    "turnover": 1.0,
    "total_assets": 0.8,
    "current_assets": 0.45,
    "current_liabilities": 0.25,
    "fixed_assets": 0.35,
    "net_worth": 0.4,
    "cash": 0.05,
}
#: No part is larger than its whole.
_WHOLES = {"cash": "current_assets", "debtors": "current_assets", "trade_creditors": "current_liabilities"}
_SIZE_IF_UNKNOWN = 10e6


def gaps(figures: Figures, scorecard: Scorecard) -> list[str]:
    """What the scorecard reads of the latest accounts, but which is blank or is wrongly negative."""
    return [
        name
        for name in _RANGES
        if name in scorecard.inputs
        and (name not in figures or (figures[name] < 0 and name not in {*MAY_BE_NEGATIVE, "net_worth"}))
    ]


def extremes(figures: Figures, scorecard: Scorecard, names: list[str]) -> tuple[float, float]:
    """The lowest and the highest probability that ordinary values of these figures would give."""
    ends = {name: _ends(name, figures) for name in names}
    middling = {**figures, **{name: sum(pair) / 2 for name, pair in ends.items()}}
    best, worst = dict(middling), dict(middling)
    for name, pair in ends.items():
        terms = [term for term in scorecard.terms if name in term.definition.inputs]
        totals = {
            value: sum(term.work_out(middling | {name: value}).contribution for term in terms)
            for value in pair
        }
        best[name], worst[name] = min(totals, key=totals.__getitem__), max(totals, key=totals.__getitem__)
    return scorecard.apply(best), scorecard.apply(worst)


def deciding_gaps(figures: Figures, rule: Expression) -> list[str]:
    """The blank figures whose ordinary values could lead to another scorecard."""
    blank = [name for name in dict.fromkeys(rule.names()) if name not in figures]
    if not blank:
        return []
    largest = {**figures, **{name: _ends(name, figures)[1] for name in blank}}
    return blank if size_limits.choose(rule, largest) != size_limits.choose(rule, figures) else []


def _ends(name: str, figures: Figures) -> tuple[float, float]:
    known = (figures[each] / share for each, share in _SIZES.items() if figures.get(each, 0) > 0)
    size = next(known, _SIZE_IF_UNKNOWN)
    least, most = (size * share for share in _RANGES[name])
    if (whole := figures.get(_WHOLES.get(name, ""), -1)) >= 0:
        return min(least, whole), min(most, whole)
    return least, most
