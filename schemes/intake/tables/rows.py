"""The defaults and checks that every row passes through, wherever it came from."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from dateutil.relativedelta import relativedelta

from schemes.intake.batch import IntakeError, Place, Problem, Row, refusal
from schemes.intake.exchange_rates import reference_rate
from schemes.intake.facts import FACTS, fact_from
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.cells import read_cell
from schemes.intake.tables.columns import Table
from schemes.intake.tables.numbers import NumberStyle
from schemes.intake.tables.outside_scores import doubt, on_its_scale
from schemes.intake.tables.sheets import CellError
from scoring.errors import FactError
from scoring.facts import YEARS, rate_needed
from scoring.facts.rating_scale import Agency, is_withdrawn
from scoring.rules.small_or_full import likely_type

_NO_REFERENCE = "We hold no European Central Bank rate for that currency and date."
_LEAST_LIABILITIES = 10_000


def make_row(
    table_name: str, values: Mapping[str, Any], place: Place, today: date, *, needs_rate: bool = True
) -> Row:
    """A checked row from typed values. Keys that are not columns are kept as they are."""
    table = TABLES[table_name]
    read = dict(values)
    problems = []
    for column in table.columns:
        if column.name in values:
            try:
                read[column.name], _ = read_cell(column, values[column.name], NumberStyle(), today)
            except CellError as error:
                problems.append(Problem(replace(place, column=column.name), str(error)))
    if problems:
        raise IntakeError(problems)
    row = complete_row(table, read, place, today)
    if table.name == "accounts" and needs_rate and (problems := missing_rates([row])):
        raise IntakeError(problems)
    # A file's doubts are warnings in its preview. What is typed has no preview, so it must be clear.
    if table.name == "outside_scores" and isinstance(values["value"], str) and (message := doubt(read)):
        raise refusal(replace(place, column="value"), message)
    return row


def complete_row(table: Table, read: Mapping[str, Any], place: Place, today: date) -> Row:
    """Applies the table's defaults and checks to values that `read_cell` gave."""
    if blank := [name for name in table.required if read.get(name) is None]:
        raise IntakeError(
            Problem(replace(place, column=name), f"This is blank, but every row needs its {name}.")
            for name in blank
        )
    values = dict(read) if table.is_partial else {**table.defaults, **read}
    if values.get("name", "") is None:
        del values["name"]
    try:
        if table.name == "accounts":
            _complete_accounts(values, today)
        elif table.name == "ownership":
            if "owner" not in read:
                raise FactError("owner", "Add a column for the owner. Leave it blank where there is none.")
            if values["owner"] == values["reference"]:
                raise FactError("owner", "A company cannot own itself.")
        elif table.name == "charges":
            if values.pop("status", None) == "satisfied" and values["satisfied_on"] is None:
                raise FactError("status", "The charge is satisfied, so give the date, under Date satisfied.")
        elif table.name == "ratings":
            is_moodys = values["agency"] == Agency.MOODYS and not is_withdrawn(values["rating"])
            values["rating"] = values["rating"].capitalize() if is_moodys else values["rating"].upper()
        elif table.name == "outside_scores":
            values["value"] = on_its_scale(values["provider"], values["value"])
        elif table.name == "valuations":
            _check_valuation(values, today)
        if table.name in FACTS:
            fact_from(table.name, values)
    except FactError as error:
        raise refusal(replace(place, column=error.field), str(error)) from None
    return Row(place, values)


def missing_rates(accounts: Iterable[Row]) -> list[Problem]:
    """Only a company's youngest set in a currency needs its rate (Appendix 3.6(2))."""
    foreign = sorted(
        (row for row in accounts if row.values["currency"] != "GBP"),
        key=lambda row: (row.values["period_end"], row.values["exchange_rate"] is None),
    )
    youngest = {(row.values["reference"], row.values["currency"]): row for row in foreign}
    return [
        Problem(replace(row.place, column="exchange_rate"), f"{rate_needed(currency)} {_NO_REFERENCE}")
        for (_, currency), row in youngest.items()
        if row.values["exchange_rate"] is None
    ]


def _check_valuation(values: Mapping[str, Any], today: date) -> None:
    if values["valued_on"] > today:
        raise FactError("valued_on", "This is in the future. Give the day that the scheme was valued at.")
    # Figures typed in millions would make any deficit look trifling.
    if values["liabilities"] < _LEAST_LIABILITIES:
        raise FactError("liabilities", "This is too small for a scheme. Give it in full, such as 45,000,000.")
    if values["assets"] > values["liabilities"] * 10:
        raise FactError("assets", "This is over ten times the liabilities. Give both in full, in pounds.")


def _complete_accounts(values: dict[str, Any], today: date) -> None:
    if values["currency"] is None and values["exchange_rate"] not in (None, 1):
        raise FactError("currency", "There is an exchange_rate, so say which currency the accounts are in.")
    values["currency"] = values["currency"] or "GBP"
    start, due = _usual_dates(values["period_end"])
    values["period_start"] = values["period_start"] or start
    values["filed_on_assumed"] = values["filed_on"] is None or values.get("filed_on_assumed", False)
    values["filed_on"] = values["filed_on"] or min(due, today)
    is_foreign = values["currency"] != "GBP"
    values["reference_rate"] = (
        reference_rate(values["currency"], values["period_end"]) if is_foreign else None
    )
    if is_foreign and values["exchange_rate"] is None:
        values["exchange_rate"] = values["reference_rate"]
    if values["accounts_type"] is None:
        rate = values["exchange_rate"] if is_foreign else None
        values["accounts_type"] = likely_type(values, rate or 1)


@lru_cache(maxsize=20_000)
def _usual_dates(period_end: date) -> tuple[date, date]:
    """When a year with this end began, and when its accounts were due."""
    if period_end.year not in YEARS:
        raise FactError("period_end", f"{period_end.isoformat()} is not a believable date for period_end.")
    return period_end + timedelta(days=1) - relativedelta(years=1), period_end + relativedelta(months=9)
