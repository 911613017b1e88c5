"""Warnings about rows that can be read but look wrong. None of them stops a load."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import chain
from typing import Any

from schemes.intake.batch import Batch, Problem, Rows, Tally
from schemes.intake.exchange_rates import doubt_about_rate
from schemes.intake.tables.figure_columns import OUTGOINGS
from scoring.facts import Source

_PARTS = {
    "cash": "current_assets",
    "debtors": "current_assets",
    "intangible_assets": "fixed_assets",
    "trade_creditors": "current_liabilities",
}
_BALANCE = ("total_assets", "current_liabilities", "long_term_liabilities", "shareholders_funds")
#: Rounding to thousands leaves small differences.
_TOLERANCE = 0.01
#: The share of total assets that may be provisions and minority interests, which have no column.
_UNLISTED = 0.25


def find_oddities(batch: Batch, today: date) -> list[Problem]:
    tally = Tally()
    for row in batch.rows.get("accounts", ()):
        if row.values["source"] == Source.COMPARATIVE and "origins" in row.values:
            continue  # Its document's own year speaks for it.
        for message in _in_accounts(row.values, today):
            tally.add(row.place, message)
    for row in batch.rows.get("charges", ()):
        if (row.values["satisfied_on"] or date.max) < row.values["created_on"]:
            tally.add(row.place, "The charge was satisfied before it was created.")
    for row in batch.rows.get("outside_scores", ()):
        if row.values["scored_on"] > today:
            tally.add(row.place, "The score is dated in the future, so it does not count yet.")
    entities = batch.rows.get("entities", Rows())
    references = {values["reference"] for values in entities.values()}
    names = {values["name"].casefold() for values in entities.values() if "name" in values}
    for row in chain(entities, batch.rows.get("ownership", ())):
        parent = row.values.get("parent") or row.values.get("owner") or ""
        if parent not in references and (" " in parent or parent.casefold() in names):
            tally.add(row.place, "The parent looks like a name. A group is linked only by its references.")
        elif parent not in references and parent.casefold() in ("y", "yes", "true"):
            tally.add(row.place, f"The parent was read as an entity with the id {parent}, and not as a yes.")
    return tally.warnings()


def _in_accounts(values: Mapping[str, Any], today: date) -> Iterator[str]:
    if values["period_end"] > today:
        yield "The period has not ended yet."
    elif values["filed_on"] < values["period_end"]:
        yield "The accounts were filed before their period ended."
    if values["filed_on"] > today:
        yield "The filing date is in the future, so the accounts do not count yet."
    if values["currency"] == "GBP" and values["exchange_rate"] not in (None, 1):
        yield "There is an exchange rate but the currency is GBP, so the amounts were read as pounds."
    if doubt := doubt_about_rate(values):
        yield doubt
    if any((values[name] or 0) < 0 for name in OUTGOINGS if name != "dividends_paid"):
        yield "A liability or staff cost is negative. Give them as positive, even if printed in brackets."
    if (values["dividends_paid"] or 0) < 0:
        yield "Dividends paid are negative. Give them as positive, even if printed in brackets."
    if any(
        None not in (values[part], values[whole]) and values[part] > abs(values[whole]) * (1 + _TOLERANCE)
        for part, whole in _PARTS.items()
    ):
        yield "A part is larger than its whole, such as more cash than current assets."
    assets, *claims = (values[name] for name in _BALANCE)
    if assets is not None and None not in claims:
        # A pension deficit or surplus may stand on a line of its own, or within one of the others.
        gaps = (assets - sum(claims) - pension for pension in (0, values["pension_deficit"] or 0))
        if not any(-_TOLERANCE * abs(assets) <= gap <= _UNLISTED * abs(assets) for gap in gaps):
            yield "Total assets differ from liabilities plus shareholders' funds."
