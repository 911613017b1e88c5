"""What each heading of a table means, whichever way the table runs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from schemes.intake import limits
from schemes.intake.batch import IntakeError, Place, Problem, Tally, refusal
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Column, Kind, Table
from schemes.intake.tables.headings import Heading, match, nearest
from schemes.intake.tables.sheets import quoted
from schemes.intake.tables.units import PER_CENT, Units, units_in_title

_MULTIPLES = {3: "thousands", 6: "millions", 9: "billions"}
_MAY_DIFFER_BY_YEAR = ("consolidated", "accounts_type")
#: Stated once beside several years' accounts, these hold for every year.
GIVEN_ONCE = {"reference", "currency", *_MAY_DIFFER_BY_YEAR} | {
    column.name for column in TABLES["accounts"].entity_columns
}


@dataclass(slots=True)
class Findings:
    """What reading one sheet has turned up."""

    problems: list[Problem] = field(default_factory=list)
    warnings: Tally = field(default_factory=Tally)
    #: The titles and notes around the table.
    remarks: list[tuple[Place, str]] = field(default_factory=list)
    #: For each line of headings and figure that may have either sign, whether its first amount was negative.
    loss_signs: dict[tuple[int | None, str], bool] = field(default_factory=dict)

    def remark(self, place: Place, cells: Iterable[object]) -> None:
        self.remarks += ((place, cell) for cell in cells if isinstance(cell, str) and cell.strip())


@dataclass(frozen=True, slots=True)
class _Headed:
    """Where a heading stands, and where its cell is in each record."""

    index: int
    heading_place: Place
    text: str

    def place_in(self, record: Place) -> Place:
        """A record is a row or a column, and its heading gives the other half of the address."""
        heading = self.heading_place
        return replace(record, row=record.row or heading.row, column=record.column or heading.column)


@dataclass(frozen=True, slots=True)
class Field(_Headed):
    column: Column
    units: Units
    #: Its heading says that every amount is a loss.
    is_loss: bool


@dataclass(frozen=True, slots=True)
class Unread(_Headed):
    """A heading that matches no column."""


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    fields: list[Field]
    records: Iterable[tuple[Place, Sequence[object]]]
    unread: Sequence[Unread]


def unread_of(headings: Sequence[Heading], places: Sequence[Place], fields: Iterable[Field]) -> list[Unread]:
    read = {each.index for each in fields}
    return [
        Unread(index, places[index], heading.text)
        for index, heading in enumerate(headings)
        if heading.words and index not in read
    ]


def title_units(titles: Iterable[object], place: Place) -> Units:
    """The units that the text around a table gives for all its amounts."""
    found = {units for title in titles if isinstance(title, str) for units in units_in_title(title)}
    exponents = {units.exponent for units in found if units.exponent}
    currencies = {units.currency for units in found if units.currency}
    if len(exponents) > 1:
        raise refusal(place, "The text around the table gives different units. Put them in each heading.")
    return Units(min(exponents, default=None), currencies.pop() if len(currencies) == 1 else "")


def find_fields(
    table: Table, headings: Sequence[Heading], places: Sequence[Place], general: Units, findings: Findings
) -> list[Field]:
    """Matches the headings, which stand at `places`. Raises IntakeError if they cannot be trusted."""
    if len(headings) > limits.MOST_COLUMNS:
        raise refusal(places[-1], f"A table can have at most {limits.MOST_COLUMNS:,} headings.")
    matched = match(table, headings)
    fields: dict[str, Field] = {}
    problems = []
    for index, heading in enumerate(headings):
        place = places[index]
        if column := matched.get(index):
            if first := fields.get(column.name):
                both = f"{quoted(first.text)} and {quoted(heading.text)}"
                advice = "Keep one of them."
                if first.is_loss != heading.is_loss:
                    advice = (
                        "Join them under the heading that is not a loss, with a loss as a negative number."
                    )
                problems.append(Problem(place, f"{both} both mean {column.name}. {advice}"))
            units = _units(column, heading, general, place)
            fields[column.name] = Field(index, place, heading.text, column, units, heading.is_loss)
        elif heading.words:
            problems += _report_unknown(table, heading, place, matched, findings)
    for name in table.required:
        if name not in fields:
            message = f"This looks like the {table.name} table, but it has no {name} column."
            problems.append(Problem(replace(places[0], column=""), f"{message} {table.by_name[name].help}"))
    if problems:
        raise IntakeError(problems)
    _report_units(fields.values(), general, replace(places[0], row=None, column=""), findings)
    return list(fields.values())


def report_given_once(name: str, place: Place, findings: Findings) -> None:
    if name in _MAY_DIFFER_BY_YEAR:
        message = f"{name} is given once, so it was applied to every year. If they differ, give it for each."
        findings.warnings.add(place, message)


def report_unknown(
    table: Table, headings: Sequence[Heading], places: Sequence[Place], findings: Findings
) -> None:
    matched = match(table, headings)
    for index, heading in enumerate(headings):
        if heading.words and index not in matched:
            findings.problems += _report_unknown(table, heading, places[index], matched, findings)


def _units(column: Column, heading: Heading, general: Units, place: Place) -> Units:
    own = heading.units
    if column.kind is Kind.MONEY:
        if general.exponent and own.exponent == 0:
            message = (
                f"The sheet says {_MULTIPLES[general.exponent]}, but this heading gives only a currency. "
                "Give the units in the title or in each heading, not both."
            )
            raise refusal(place, message)
        exponent = general.exponent if own.exponent is None else own.exponent
        return Units(exponent, own.currency or general.currency)
    if column.kind is Kind.OUTSIDE_SCORE and heading.words.endswith("percent"):
        return Units(PER_CENT)
    if own.exponent and (own.currency or column.kind not in (Kind.NUMBER, Kind.WHOLE_NUMBER)):
        raise refusal(place, f"{column.name} is not an amount of money. Take the units off its heading.")
    return Units(own.exponent)


def _report_unknown(
    table: Table, heading: Heading, place: Place, matched: Mapping[int, Column], findings: Findings
) -> list[Problem]:
    column, is_misspelt = nearest(table, heading)
    unknown = f"{quoted(heading.text)} is not a column of the {table.name} table"
    if is_misspelt and column not in matched.values():
        # Going on without it would give a confident score that lacks a figure the user supplied.
        return [Problem(place, f"{unknown}. Did you mean {column.name}? Correct the heading or remove it.")]
    home = next((other for other in TABLES.values() if match(other, [heading])), table)
    advice = f"The nearest known name is {column.name}."
    if home is not table and not match(table, [heading]):
        advice = f"It belongs in the {home.name} table."
    findings.warnings.add(place, f"{unknown}, so it was left out. {advice}")
    return []


def _report_units(fields: Iterable[Field], general: Units, place: Place, findings: Findings) -> None:
    money = [field for field in fields if field.column.kind is Kind.MONEY]
    if money and general.exponent:
        findings.warnings.add(
            place, f"Amounts were read in {_MULTIPLES[general.exponent]}, as the sheet says."
        )
    unmarked = [field.column.name for field in money if field.units.exponent is None]
    if unmarked and any(field.units.exponent for field in money):
        message = (
            f"Some headings give units, but these do not and were read in whole units: {', '.join(unmarked)}."
        )
        findings.warnings.add(place, message)
