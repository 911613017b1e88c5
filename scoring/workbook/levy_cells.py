"""What the levy's sheets share: named cells, roundings, and the sheet of the year's rules.

Each formula is stored with the engine's own figure for it, so a preview shows what the portal shows.
"""

from collections.abc import Sequence
from typing import Any

from openpyxl.cell.cell import Cell
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from scoring.facts import LARGEST
from scoring.rules.levy_years import LevyYear, Sourced
from scoring.workbook.book import DECIMAL, PERCENT, WHOLE, Book, Scope
from scoring.workbook.formulas import UNKNOWN, Call

POUNDS, PENCE = '"£"#,##0', '"£"#,##0.00'


def if_known(needed: str, text: str) -> str:
    """`needed` lists, with commas, the cells that must hold numbers."""
    return f'IF(COUNT({needed})={needed.count(",") + 1},{text},"{UNKNOWN}")'


def to_risk(text: str) -> str:
    """Six decimals. Binary arithmetic can leave a half just short, which the inner rounding mends."""
    return f"ROUND(ROUND({text},14),6)"


def to_penny(text: str) -> str:
    return f"ROUND(ROUND({text},7),2)"


def band_of(score: str, year: LevyYear) -> str:
    if year.basis == "probability":
        return f"SUMPRODUCT(--(band_scores<={to_risk(score)}))"
    return f"1+SUMPRODUCT(--(band_scores>ROUND({score},0)))"


class Page:
    """One sheet of a book."""

    def __init__(self, book: Book, title: str, *widths: float) -> None:
        self.book = book
        self.sheet: Worksheet = book.sheet(title, *widths)

    def put(self, at: str, value: Any, style: str = "Label", number_format: str = "") -> Cell:
        return self.book.put(self.sheet, at, value, style, number_format)

    def paragraph(self, at: str, text: str, height: float, style: str = "Paragraph") -> None:
        self.sheet.row_dimensions[self.put(at, text, style).row].height = height

    def formula(self, at: str, text: str, value: Any, number_format: str = "", style: str = "Figure") -> None:
        self.book.calculate(self.put(at, None, style, number_format), Call(text, (), lambda: value), Scope())

    def name(self, name: str, at: str) -> None:
        target = f"{quote_sheetname(self.sheet.title)}!{absolute_coordinate(at)}"
        self.book.workbook.defined_names[name] = DefinedName(name, attr_text=target)

    def allow_numbers(self, at: str, least: float = 0, most: float = LARGEST, *, error: str = "") -> None:
        error = error or "Enter a number in whole pounds, not thousands"
        self._allow(at, DataValidation("decimal", f"{least:.0f}", f"{most:.0f}"), error)

    def allow_scores(self, at: str, year: LevyYear) -> None:
        if year.basis == "probability":
            self.allow_numbers(at, 0, 1, error="Enter a percentage from 0% to 100%")
        else:
            self.allow_numbers(at, 1, 100, error="Enter a Failure Score from 1 to 100")

    def allow_counts(self, at: str) -> None:
        self._allow(at, DataValidation("whole", "0", f"{LARGEST:.0f}"), "Enter a whole number")

    def allow_choices(self, at: str, choices: Sequence[str]) -> None:
        self._allow(at, DataValidation("list", f'"{",".join(choices)}"'), "Choose from the list")

    def _allow(self, at: str, rule: DataValidation, error: str) -> None:
        rule.errorTitle, rule.error = "That cannot be used", f"{error}, or leave the cell empty."
        rule.allow_blank = rule.showErrorMessage = True
        rule.add(at)
        self.sheet.add_data_validation(rule)


def score_format(year: LevyYear) -> str:
    return PERCENT if year.basis == "probability" else "0.0"


def write_rules(book: Book, year: LevyYear) -> None:
    page = Page(book, "Levy rules", 52, 18, 14, 60)
    page.paragraph("A1:D1", f"The rules of the {year.name} levy", 28, "Page title")
    book.headings(page.sheet, 3, "ABCD", "Rule", "Value", "", "")
    row = 3
    for name, label, value, number_format, rule in _parameters(year):
        row += 1
        page.put(f"A{row}", label)
        page.put(f"B{row}", value, "Figure", number_format)
        page.put(f"C{row}", _source(rule.source, rule.unconfirmed), "Aside")
        page.name(name, f"B{row}")

    row = _table(
        page,
        row + 2,
        ("Band", "From a mean score of", "Levy rate"),
        _source(year.source, year.bands_unconfirmed),
        [(number, each.minimum_score, each.rate) for number, each in enumerate(year.bands, start=1)],
        {"band_numbers": "0", "band_scores": score_format(year), "band_rates": PERCENT},
    )
    if (rules := year.guarantees).steps:
        _table(
            page,
            row + 2,
            ("Guarantor's step", "From a gearing rise of", step_heading(year)),
            _source(rules.source, rules.unconfirmed),
            [(number, each.from_rise, each.value) for number, each in enumerate(rules.steps, start=1)],
            {"step_numbers": "0", "step_rises": "0.00", "step_values": "General"},
        )


def step_heading(year: LevyYear) -> str:
    return "Score times" if year.guarantees.method == "score_factor" else "Bands down"


def _parameters(year: LevyYear) -> list[tuple[str, str, float, str, Sourced]]:
    scaling, multiplier, cap = year.scaling_factor, year.multiplier, year.cap
    association, average = year.association, year.scheme_average
    rows: list[tuple[str, str, float, str, Sourced]] = [
        ("scaling_factor", "Scaling factor", scaling.value, DECIMAL, scaling),
        ("multiplier", "Scheme-based multiplier", multiplier.value, PERCENT, multiplier),
        ("cap_share", "Cap, as a share of liabilities", cap.value, PERCENT, cap),
        ("associated_base", "Associated schemes: base factor", association.base, DECIMAL, association),
        ("associated_weight", "Associated schemes: index weight", association.weight, DECIMAL, association),
        ("scored_share", "Scored employers needed for a scheme average", average.share, "0%", average),
        ("scored_share_if_large", "The same, in a large scheme", average.share_if_large, "0%", average),
        ("large_above", "A large scheme has more employers than", average.large_above, WHOLE, average),
    ]
    if relief := year.small_scheme_relief:
        rows += [
            ("full_relief", "Small scheme relief", relief.share, "0%", relief),
            ("full_relief_up_to", "In full, up to liabilities of", relief.full_up_to, POUNDS, relief),
            ("no_relief_from", "None, from liabilities of", relief.none_from, POUNDS, relief),
        ]
    return rows


def _table(
    page: Page,
    row: int,
    headings: Sequence[str],
    source: str,
    rows: Sequence[tuple[int, float, float]],
    formats: dict[str, str],
) -> int:
    """`formats` has the name and number format of each column. Returns the last row."""
    page.book.headings(page.sheet, row, "ABC", *headings)
    page.put(f"D{row}", source, "Aside")
    for at, values in enumerate(rows, start=row + 1):
        for column, value, number_format in zip("ABC", values, formats.values(), strict=True):
            page.put(f"{column}{at}", value, "Label" if column == "A" else "Figure", number_format)
    for column, name in zip("ABC", formats, strict=True):
        page.name(name, f"{column}{row + 1}:{column}{row + len(rows)}")
    return row + len(rows)


def _source(source: str, is_unconfirmed: bool) -> str:
    return f"Unconfirmed. {source}" if is_unconfirmed else source
