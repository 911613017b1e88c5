"""Whether a set of accounts adds up. A check whose figures are not all known is passed over."""

from collections.abc import Iterator

from scoring.facts import FIGURES
from scoring.rules.expressions import Input, Values
from scoring.rules.prepared_figures import ASSETS_LESS_CURRENT_DEBTS, FIXED_AND_CURRENT

#: What stands between the kept lines and shareholders' funds: provisions and minority interests.
OTHER_CLAIMS = "other_claims"
#: Lines that hold these and more besides.
PARTS = {
    "current_assets": ("cash", "debtors"),
    "fixed_assets": ("intangible_assets",),
    "current_liabilities": ("trade_creditors",),
}
_NEVER_NEGATIVE = (
    "turnover",
    "employee_remuneration",
    "cash",
    "debtors",
    "current_assets",
    "trade_creditors",
    "current_liabilities",
    "long_term_liabilities",
    "dividends_paid",
)
_NET_ASSETS = (
    ASSETS_LESS_CURRENT_DEBTS - Input("long_term_liabilities").otherwise(0) - Input(OTHER_CLAIMS).otherwise(0)
)
#: A pension deficit or surplus may stand on a line of its own, or within one of the others.
_WITH_OR_WITHOUT_PENSION = (_NET_ASSETS - Input("pension_deficit").otherwise(0), _NET_ASSETS)
#: Each total, and the sums of which it must match one.
_TOTALS = (
    ("total_assets", (FIXED_AND_CURRENT,), "Fixed and current assets come to"),
    ("capital_employed", (ASSETS_LESS_CURRENT_DEBTS,), "Assets less current liabilities come to"),
    ("shareholders_funds", _WITH_OR_WITHOUT_PENSION, "Assets less liabilities come to"),
)
#: Typing thousands as pounds is out by 1,000. Real businesses seldom move by this much.
_SUSPECT_FACTOR = 100
_SIZES = ("turnover", "current_assets", "fixed_assets", "current_liabilities")


def can_be_added_up(figures: Values) -> bool:
    return _NET_ASSETS.evaluate(figures) is not None and figures.get("shareholders_funds") is not None


def faults(figures: Values, unit: float) -> Iterator[str]:
    """`unit` is what the figures were rounded to, which explains a difference of two of them."""
    for name, sums, words in _TOTALS:
        stated = figures.get(name)
        found = [value for each in sums if (value := each.evaluate(figures)) is not None]
        if stated is not None and found and all(abs(stated - each) > 2 * unit for each in found):
            worked_out = found[0]
            yield (
                f"{words} {worked_out:,.0f}, but the line for {FIGURES[name].lower()} is {stated:,.0f}: "
                f"a difference of {abs(stated - worked_out):,.0f}."
            )
    for name, names in PARTS.items():
        whole, known = figures.get(name), {each: value for each in names if (value := figures.get(each))}
        if whole is not None and known and sum(known.values()) > abs(whole) + 2 * unit:
            listed = " plus ".join(FIGURES[each].lower() for each in known)
            yield f"The line for {FIGURES[name].lower()} is less than {listed}, which it should include."
    for name in _NEVER_NEGATIVE:
        if (figures.get(name) or 0) < 0:
            yield f"{FIGURES[name]} should not be negative, even where it is printed in brackets."


def slip_of_units(figures: Values, before: Values) -> str | None:
    """Such as "100 times smaller", where every measure of size has moved at least that far."""
    ratios = [abs(now / then) for name in _SIZES if (now := figures.get(name)) and (then := before.get(name))]
    if ratios and (min(ratios) >= _SUSPECT_FACTOR or max(ratios) <= 1 / _SUSPECT_FACTOR):
        return f"{_SUSPECT_FACTOR} times {'larger' if ratios[0] > 1 else 'smaller'}"
    return None


def slips_of_scale(figures: Values, before: Values) -> Iterator[str]:
    for name in _SIZES:
        now, then = abs(figures.get(name) or 0), abs(before.get(name) or 0)
        if now and then and max(now / then, then / now) >= _SUSPECT_FACTOR:
            yield f"{FIGURES[name]} would go from {then:,.0f} to {now:,.0f}. Check the units."
