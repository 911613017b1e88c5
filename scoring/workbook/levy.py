"""A scheme's levy as live formulas, laid out like an invoice."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil
from typing import NamedTuple

from scoring.levy import Levy, MeanScore
from scoring.levy.facts import Structure
from scoring.workbook.book import PERCENT, Book
from scoring.workbook.formulas import UNKNOWN
from scoring.workbook.levy_backers import write_employers, write_guarantees
from scoring.workbook.levy_cells import PENCE, POUNDS, Page, if_known, to_penny, to_risk, write_rules

STRUCTURES = {
    Structure.SINGLE: "Single employer",
    Structure.SEGREGATED: "Segregated",
    Structure.ASSOCIATED_LMS: "Associated last man standing",
    Structure.NON_ASSOCIATED_LMS: "Non-associated last man standing",
}
_HOW_TO = (
    "Change the yellow cells, here and on the other levy sheets, and the rest follows. An "
    "empty cell is unknown, and so is any figure that needs it. Nothing you change here reaches the portal."
)
_FACTOR = "0.000000"


class Line(NamedTuple):
    name: str
    label: str
    formula: str
    value: float | str | None
    number_format: str
    note: str = ""


def add_levy_sheets(
    book: Book,
    levy: Levy,
    means: Mapping[str, MeanScore],
    *,
    title: str,
    about: str,
    names: Mapping[str, str],
) -> None:
    """`about` says whose terms these are, and `names` are those of the companies."""
    if levy.is_protected:
        raise ValueError("The sheets have no formulas for transitional protection.")
    page = Page(book, "Levy", 40, 32, 76)
    page.paragraph("A1:C1", title, 28, "Page title")
    page.paragraph("A2:C2", about, _height(about), "Caution")
    page.paragraph("A3:C3", _HOW_TO, _height(_HOW_TO))
    row = _section(page, 4, "The levy", _totals(levy))
    row = _notes(page, row, "Warnings, as downloaded", levy.warnings, "Caution")
    row = _entries(page, row, levy)
    row = _section(page, row, "Insolvency risk", _risk(levy))
    row = _section(page, row, "Working out the risk-based levy", _risk_based(levy))
    row = _notes(page, row, "Missing, as downloaded", levy.needs)
    row = _notes(page, row, "Notes, as downloaded", levy.notes)
    _notes(page, row, "Unconfirmed, as downloaded", levy.unconfirmed)
    page.sheet.page_setup.fitToHeight = 1

    write_employers(book, levy, names)
    if levy.scheme.guarantees:
        write_guarantees(book, levy, means, names)
    write_rules(book, levy.year)


def _totals(levy: Levy) -> Iterator[Line]:
    uncapped = "before_relief*(1-relief)" if levy.year.small_scheme_relief else "before_relief"
    risk_based = if_known("before_relief,levy_cap", to_penny(f"MIN({uncapped},levy_cap)"))
    scheme_based = if_known("liabilities", to_penny("liabilities*multiplier"))
    if levy.year.is_zero:
        risk_based, scheme_based = (
            f"IF(scaling_factor+multiplier=0,0,{x})" for x in (risk_based, scheme_based)
        )
    total = if_known("risk_based_levy,scheme_based_levy", "ROUND(risk_based_levy+scheme_based_levy,2)")
    yield Line(
        "risk_based_levy", "Risk-based levy", risk_based, levy.risk_based_levy, PENCE, "Worked out below."
    )
    note = "Liabilities times the year's multiplier."
    yield Line("scheme_based_levy", "Scheme-based levy", scheme_based, levy.scheme_based_levy, PENCE, note)
    yield Line("total_levy", "Total levy", total, levy.total, PENCE)


def _entries(page: Page, row: int, levy: Levy) -> int:
    scheme = levy.scheme
    recognised = sum(each.value for each in levy.asset_backed) if levy.asset_backed else None
    entries = (
        ("liabilities", "Liabilities", scheme.liabilities, "As the PPF measures them for the levy."),
        ("underfunding", "Underfunding", scheme.underfunding, "Before certified contributions."),
        (
            "deficit_contributions",
            "Deficit contributions",
            scheme.deficit_contributions,
            "Only a certified amount counts, so an empty cell earns no credit.",
        ),
        ("asset_backed", "Asset-backed contributions", recognised, "The value that is recognised. Likewise."),
        (
            "structure",
            "Structure",
            scheme.structure and STRUCTURES[scheme.structure],
            "Needed where there are several employers.",
        ),
    )
    page.book.headings(page.sheet, row, "ABC", "The scheme's figures", "", "")
    for at, (name, label, value, note) in enumerate(entries, start=row + 1):
        page.put(f"A{at}", label)
        page.put(f"B{at}", value, "Entry", POUNDS)
        page.put(f"C{at}", note, "Aside")
        page.name(name, f"B{at}")
        if name == "structure":
            page.allow_choices(f"B{at}", [*STRUCTURES.values()])
        else:
            page.allow_numbers(f"B{at}")
    return row + len(entries) + 1


def _risk(levy: Levy) -> Iterator[Line]:
    risk, count, scored = levy.risk, "ROWS(employer_rates)", "COUNT(employer_bands)"
    needed = f"ROUND(IF({count}>large_above,scored_share_if_large,scored_share)*{count},9)"
    # It reads the bands, since the rates depend on it.
    average = to_risk(f"SUMPRODUCT(COUNTIF(employer_bands,band_numbers),band_rates)/{scored}")
    yield Line(
        "scheme_average",
        "Scheme average rate",
        f'IF(AND({scored}>={needed},{scored}<{count},{scored}>0),{average},"not used")',
        next((each.levy_rate for each in levy.employers if each.basis == "scheme_average"), "not used"),
        PERCENT,
        "For employers with no score, if enough of the others have one.",
    )
    is_structured = ",".join(f'structure="{each}"' for each in STRUCTURES.values())
    is_shared = f"AND(COUNT(employer_members)={count},SUM(employer_members)>0,OR({is_structured}))"
    weighted = (
        f"IF({count}=1,SUM(employer_rates),SUMPRODUCT(employer_members,employer_rates)/SUM(employer_members))"
    )
    yield Line(
        "weighted_rate",
        "Weighted levy rate",
        f'IF(AND(COUNT(employer_rates)={count},OR({count}=1,{is_shared})),{to_risk(weighted)},"{UNKNOWN}")',
        risk.weighted_rate if risk else None,
        PERCENT,
        "By members. It needs every rate and, with several employers, every count and the structure.",
    )
    yield Line(
        "herfindahl",
        "Concentration (Herfindahl index)",
        if_known("weighted_rate", f"IF({count}=1,1,SUMSQ(employer_members)/SUM(employer_members)^2)"),
        risk.herfindahl if risk else None,
        _FACTOR,
        "The sum of the squares of the employers' shares of the members.",
    )
    factor = (
        f'IF(structure="{STRUCTURES[Structure.NON_ASSOCIATED_LMS]}",herfindahl,'
        f'IF(structure="{STRUCTURES[Structure.ASSOCIATED_LMS]}",associated_base+associated_weight*herfindahl,1))'
    )
    yield Line(
        "structure_factor",
        "Structure factor",
        if_known("herfindahl", factor),
        risk.structure_factor if risk else None,
        _FACTOR,
        "Below 1 where the employers stand behind one another.",
    )
    yield Line(
        "insolvency_risk",
        "Insolvency risk",
        if_known("weighted_rate", to_risk("weighted_rate*structure_factor")),
        levy.insolvency_risk,
        PERCENT,
        "The weighted rate times that factor.",
    )


def _risk_based(levy: Levy) -> Iterator[Line]:
    credits = "deficit_contributions,asset_backed"
    net = f'IF(COUNT({credits})=COUNTA({credits}),MAX(underfunding-SUM({credits}),0),"{UNKNOWN}")'
    yield Line(
        "net_underfunding",
        "Underfunding after contributions",
        if_known("underfunding", net),
        levy.underfunding,
        POUNDS,
    )
    at_risk, note = "net_underfunding*insolvency_risk", "Underfunding times insolvency risk"
    if levy.scheme.guarantees:
        at_risk = "(net_underfunding-SUM(guarantee_covers))*insolvency_risk"
        at_risk += "+SUMPRODUCT(guarantee_covers,guarantee_rates)"
        note += ", or a guarantor's rate on what it covers,"
    needed = "net_underfunding,insolvency_risk,liabilities"
    yield Line(
        "before_relief",
        "Before any relief or cap",
        if_known(needed, f"({at_risk})*scaling_factor"),
        levy.before_relief,
        PENCE,
        f"{note} times the scaling factor.",
    )
    is_known = levy.before_relief is not None
    if levy.year.small_scheme_relief:
        taper = "(no_relief_from-liabilities)/(no_relief_from-full_relief_up_to)"
        relief = if_known("before_relief", f"full_relief*MIN(MAX({taper},0),1)")
        note = "The share that a small scheme is spared."
        yield Line("relief", "Small scheme relief", relief, levy.relief if is_known else None, "0.00%", note)
    cap = if_known("before_relief", "liabilities*cap_share")
    yield Line("levy_cap", "Cap", cap, levy.cap, PENCE, "The risk-based levy is never more than this.")


def _section(page: Page, row: int, heading: str, lines: Iterator[Line]) -> int:
    """Returns the next free row."""
    page.book.headings(page.sheet, row, "ABC", heading, "", "")
    for line in lines:
        row += 1
        page.put(f"A{row}", line.label)
        style = "Key figure" if line.name == "total_levy" else "Figure"
        page.formula(f"B{row}", line.formula, line.value, line.number_format, style)
        page.put(f"C{row}", line.note or None, "Aside")
        page.name(line.name, f"B{row}")
    return row + 1


def _notes(page: Page, row: int, heading: str, notes: Sequence[str], style: str = "Paragraph") -> int:
    """Returns the next free row."""
    if not notes:
        return row
    page.book.headings(page.sheet, row, "ABC", heading, "", "")
    for at, note in enumerate(notes, start=row + 1):
        page.paragraph(f"A{at}:C{at}", note, _height(note), style)
    return row + len(notes) + 1


def _height(text: str) -> float:
    """A merged cell does not grow to fit its text."""
    return 14 * ceil(len(text) / 140) + 2
