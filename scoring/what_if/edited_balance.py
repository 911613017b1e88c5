"""Whether edited accounts still hang together. Only what the edits did counts, not oddities as filed."""

from collections.abc import Iterator

from scoring.facts import FIGURES
from scoring.rules.balance_checks import PARTS
from scoring.rules.expressions import Expression, Input
from scoring.rules.prepared_figures import ASSETS_LESS_CURRENT_DEBTS, FIXED_AND_CURRENT, TOTAL_ASSETS
from scoring.what_if.edits import Lines

_CLAIMS = (
    Input("current_liabilities") + Input("long_term_liabilities").otherwise(0) + Input("shareholders_funds")
)
#: Totals that their parts settle. One that is stated is used in place of its parts.
_TOTALS = {"total_assets": FIXED_AND_CURRENT, "capital_employed": ASSETS_LESS_CURRENT_DEBTS}
#: Retained earnings can exceed shareholders' funds, but the two move together.
_WHOLES = {**PARTS, "shareholders_funds": ("retained_earnings",)}


def imbalances(filed: Lines, edited: Lines, *, derives_capital: bool = False) -> Iterator[str]:
    """`derives_capital` is for a model that prefers capital employed as worked out to the stated figure."""

    def moved(expression: Expression) -> int:
        before, after = expression.evaluate(filed), expression.evaluate(edited)
        return 0 if before is None or after is None else round(after - before)

    for whole, parts in _WHOLES.items():
        is_unmoved = edited.get(whole) is not None and edited[whole] == filed.get(whole)
        if is_unmoved and sum(moved(Input(part)) for part in parts) != 0:
            changed = " and ".join(FIGURES[part].lower() for part in parts if moved(Input(part)))
            yield f"{FIGURES[whole]} include {changed}, but have not moved to match."
    for total, worked_out in _TOTALS.items():
        if total == "capital_employed" and derives_capital and worked_out.evaluate(edited) is not None:
            is_typed = edited.get(total) not in (None, filed.get(total))
            if is_typed and (not moved(worked_out) or moved(Input(total)) not in (0, moved(worked_out))):
                yield "This model works out capital employed from its parts, and ignores the figure typed."
        elif edited.get(total) is not None and moved(worked_out) not in (0, moved(Input(total))):
            yield (
                f"The stated figure for {FIGURES[total].lower()} hides the change to its parts. "
                "Change it too, or empty its box to have it worked out."
            )
    if opened := _opened(filed, edited):
        yield (
            f"The balance sheet no longer adds up: the changes leave assets {abs(opened):,} "
            f"{'above' if opened > 0 else 'below'} liabilities plus shareholders' funds."
        )


def _opened(filed: Lines, edited: Lines) -> int:
    """How far the edits put assets above the claims on them. Nil if any fair reading balances."""
    gap = TOTAL_ASSETS - _CLAIMS
    before, now = gap.evaluate(filed) or 0, gap.evaluate(edited)
    if now is None:
        return 0
    was, deficit = (lines.get("pension_deficit") or 0 for lines in (filed, edited))
    # A surplus may be among the assets, and a deficit that was not known may have been there all along.
    readings = [(was, deficit), (max(was, 0), max(deficit, 0))]
    if None in (filed.get("pension_deficit"), edited.get("pension_deficit")):
        readings.append((0, 0))
    opened = [round(now - new) and round(now - new - (before - old)) for old, new in readings]
    return opened[0] if all(opened) else 0
