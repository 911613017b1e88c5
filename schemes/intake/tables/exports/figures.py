"""Turns one year of an export's lines into our figures, whose signs and definitions differ."""

from collections.abc import Callable, Mapping
from typing import Any

from schemes.intake.tables.columns import squash
from schemes.intake.tables.figure_columns import OUTGOINGS
from schemes.intake.tables.sheets import CellError, quoted

_CREDITORS = ("long_term_liabilities", "current_liabilities", "trade_creditors")
#: An export's long-term liabilities include these, and ours do not.
_NOT_CREDITORS = ("provisions", "pension_liabilities", "minorities")
_BALANCE = ("current_liabilities", "long_term_liabilities", "shareholders_funds")
_CONSOLIDATED = {"c", "c1", "c2", "cons", "consolidated"}
_UNCONSOLIDATED = {"u", "u1", "u2", "uncons", "unconsolidated"}
#: Limited or no recent financials, and "n.a.".
_NOT_SAID = {"lf", "nf", "nrf", "nrlf", "na", "ns"}


class LineError(CellError):
    def __init__(self, line: str, message: str) -> None:
        super().__init__(message)
        self.line = line


def our_figures(lines: Mapping[str, Any], warn: Callable[[str, str], None]) -> dict[str, Any]:
    """`lines` holds only what is known. `warn` takes a line and a message. Raises LineError."""
    values = {**lines, **{name: abs(lines[name]) for name in OUTGOINGS if name in lines}}
    if "financial_income" in lines:
        values["other_income"] = lines.get("other_income", 0) + lines["financial_income"]
    if "consolidated" not in lines:
        values["consolidated"] = _is_consolidated(lines.get("consolidation", "na"), warn)
    if "trade_debtors" in lines and "debtors" not in lines:
        if "other_current_assets" in lines:
            values["debtors"] = lines["trade_debtors"] + lines["other_current_assets"]
            warn("trade_debtors", "Debtors were read as trade debtors plus other current assets.")
        else:
            message = "Trade debtors are not all debtors, so they were left out."
            warn("trade_debtors", f"{message} Export Other Current Assets too.")
    elif "debtors" in lines and "bvd_id" in lines:
        warn("debtors", "This was read as all debtors, but Orbis may give only trade debtors.")
    owed = {name: _as_owed(name, lines) for name in _NOT_CREDITORS if name in lines}
    if "pension_liabilities" in owed:
        values.setdefault("pension_deficit", owed["pension_liabilities"])
    if values.get("long_term_liabilities"):
        values["long_term_liabilities"] = _long_term_creditors(values, owed, warn)
    return values


def _is_consolidated(code: str, warn: Callable[[str, str], None]) -> bool:
    if (word := squash(code)) in _NOT_SAID:
        message = "The export does not say whether these are group accounts, so they were read as one"
        warn("consolidation", f"{message} company's. Export Cons./Uncons. or the consolidation code too.")
    elif word not in _CONSOLIDATED | _UNCONSOLIDATED:
        raise LineError("consolidation", f"{quoted(code)} is not a consolidation code, such as C1 or U1.")
    return word in _CONSOLIDATED


def _as_owed(name: str, lines: Mapping[str, Any]) -> float:
    """These can truly fall on either side, so the creditors beside them show which sign means owed."""
    amount: float = lines[name]
    signs = {lines[each] > 0 for each in _CREDITORS if lines.get(each)}
    if not amount or signs == {True}:
        return amount
    if signs == {False} or amount < 0:
        return -amount
    if name == "pension_liabilities":
        message = "We cannot tell whether this is a deficit or a surplus. Export Current Liabilities too."
        raise LineError(name, message)
    return amount


def _long_term_creditors(
    values: Mapping[str, Any], owed: Mapping[str, float], warn: Callable[[str, str], None]
) -> float:
    total: float = values["long_term_liabilities"]
    others = sum(owed.values())
    if "provisions" not in owed:
        message = "This may include provisions and a pension deficit, which a score leaves out."
        warn("long_term_liabilities", f"{message} Export those lines too, and they will be taken off.")
    if not others or others > total:
        return total
    if all(name in values for name in ("total_assets", *_BALANCE)):
        gap = values["total_assets"] - sum(values[name] for name in _BALANCE)
        if abs(gap - others) < abs(gap):
            return total  # The sheet balances with them beside it.
    warn("long_term_liabilities", "Provisions, pension liabilities and minorities were taken off this.")
    return total - others
