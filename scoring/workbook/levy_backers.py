"""The levy's sheets of employers and of guarantees."""

from collections.abc import Mapping, Sequence

from scoring.facts import LARGEST
from scoring.levy import Levy, MeanScore
from scoring.levy.credits import GuaranteeCredit, is_adjusted_for_gearing, why_not_certified
from scoring.levy.employers import Basis
from scoring.workbook.book import DECIMAL, PERCENT, WHOLE, Book
from scoring.workbook.formulas import UNKNOWN
from scoring.workbook.levy_cells import PENCE, POUNDS, Page, band_of, if_known, score_format, step_heading

FIRST_ROW = 5
NONE = "none"
_BASES: dict[Basis, str] = {
    "score": "Its own score",
    "scheme_average": "Scheme average",
    "industry_average": "Wider average",
    "blended_average": "Wider average",
    "none": UNKNOWN,
}


def write_employers(book: Book, levy: Levy, names: Mapping[str, str]) -> None:
    page, year = Page(book, "Levy employers", 44, 14, 12, 14, 16, 10, 12, 18, 22), levy.year
    _head(
        page,
        levy,
        "Employers",
        "An employer with no mean score takes the scheme's average rate, if enough others have a score. "
        "Otherwise it takes the wider average for its industry, which is filled in only where used.",
        ("Members", "Mean score", "Wider average", "Band", "Levy rate", "Rate from", "Wider average of"),
    )
    for row, each in enumerate(levy.employers, start=FIRST_ROW):
        _company(page, row, each.reference, names)
        wider = each.levy_rate if each.basis in ("industry_average", "blended_average") else None
        page.put(f"C{row}", each.members, "Entry", WHOLE)
        page.put(f"D{row}", each.mean_score, "Entry", score_format(year))
        page.put(f"E{row}", wider, "Entry", PERCENT)
        page.formula(f"F{row}", if_known(f"D{row}", band_of(f"D{row}", year)), each.band)
        last_resort = f'IF(ISNUMBER(E{row}),{{}},"{UNKNOWN}")'
        choice = f"IF(ISNUMBER(F{row}),{{}},IF(ISNUMBER(scheme_average),{{}},{last_resort}))"
        rates = (f"INDEX(band_rates,F{row})", "scheme_average", f"E{row}")
        bases = (f'"{_BASES[basis]}"' for basis in ("score", "scheme_average", "industry_average"))
        page.formula(f"G{row}", choice.format(*rates), each.levy_rate, PERCENT)
        page.formula(f"H{row}", choice.format(*bases), _BASES[each.basis])
        if sample := each.sample:
            insolvent = f", {sample.insolvent:,} insolvent" if sample.insolvent else ""
            page.put(f"I{row}", f"{sample.counted}{insolvent}", "Caution" if sample.is_doubtful else "Figure")

    # With no employers the ranges are one empty row, which makes the risk unknown.
    span = f"{{0}}{FIRST_ROW}:{{0}}{FIRST_ROW + max(len(levy.employers), 1) - 1}".format
    columns = ("members", "scores", "wider_averages", "bands", "rates")
    for column, name in zip("CDEFG", columns, strict=True):
        page.name(f"employer_{name}", span(column))
    page.allow_counts(span("C"))
    page.allow_scores(span("D"), year)
    page.allow_numbers(span("E"), 0, 1, error="Enter a percentage from 0% to 100%")


def write_guarantees(
    book: Book, levy: Levy, means: Mapping[str, MeanScore], names: Mapping[str, str]
) -> None:
    page, year = Page(book, "Levy guarantees", 32, 12, 10, 15, 12, 16, 15, 12, 12, 9, 11, 15), levy.year
    _head(
        page,
        levy,
        "Guarantees",
        "A guarantee earns nothing unless it is certified, its recovery and score are known, and its rate "
        "is below the scheme's. The lowest rate is taken first. Unknown total assets bring the largest "
        "adjustment.",
        (
            *("Certified", "Recovery", "Mean score", "Total assets", "Counts for", "Gearing rise"),
            *(step_heading(year), "Band", "Levy rate", "Covers"),
        ),
    )
    credits = {each.guarantee.reference: each for each in levy.guarantees}
    employer_rows = {each.reference: row for row, each in enumerate(levy.employers, start=FIRST_ROW)}
    # Of two at the same rate the engine takes the lower reference first, and the formula the higher row.
    guarantees = sorted(levy.scheme.guarantees, key=lambda each: each.reference)
    for row, each in enumerate(guarantees, start=FIRST_ROW):
        mean = means[each.reference]
        _company(page, row, each.reference, names)
        page.put(f"C{row}", "No" if why_not_certified(each, year) else "Yes", "Entry")
        page.put(f"D{row}", each.realisable_recovery, "Entry", POUNDS)
        if twin := employer_rows.get(each.reference):
            own = f"'Levy employers'!D{twin}"
            page.formula(f"E{row}", if_known(own, own), mean.value, score_format(year))
        else:
            page.put(f"E{row}", mean.value, "Entry", score_format(year))
        is_adjusted = is_adjusted_for_gearing(mean, year)
        if is_adjusted:
            page.put(f"F{row}", mean.total_assets, "Entry", POUNDS)
        else:
            page.put(f"F{row}", "not used", "Figure")
        _guarantee_working(page, row, levy, credits.get(each.reference), is_adjusted=is_adjusted)

    span = f"{{0}}{FIRST_ROW}:{{0}}{FIRST_ROW + len(guarantees) - 1}".format
    columns = ("certified", "recoveries", "scores", "assets", "amounts", "rates", "covers")
    for column, name in zip("CDEFGKL", columns, strict=True):
        page.name(f"guarantee_{name}", span(column))
    page.allow_choices(span("C"), ("Yes", "No"))
    page.allow_numbers(span("D"))
    page.allow_scores(span("E"), year)
    page.allow_numbers(span("F"), least=-LARGEST)


def _guarantee_working(
    page: Page, row: int, levy: Levy, credit: GuaranteeCredit | None, *, is_adjusted: bool
) -> None:
    certified, recovery, score, assets, amount, rise, step, band, rate = (f"{x}{row}" for x in "CDEFGHIJK")
    year = levy.year

    def write(at: str, text: str, field: str, number_format: str = "", otherwise: str = NONE) -> None:
        """Until the guarantee counts for an amount, a cell repeats the word that says why not."""
        shown: object = UNKNOWN if credit is None else NONE if credit.band is None else getattr(credit, field)
        text = f"IF(ISNUMBER({amount}),{text},{amount})" if at != amount else text
        page.formula(at, text, otherwise if shown is None else shown, number_format)

    counts = (
        f'IF(AND({certified}="Yes",COUNT({recovery},{score})=2),MIN({recovery},net_underfunding),"{NONE}")'
    )
    write(amount, if_known("net_underfunding,insolvency_risk", counts), "amount", POUNDS)
    banded = band_of(score, year)
    if is_adjusted:
        largest = "INDEX(step_values,ROWS(step_values))"
        reached = f'IFERROR(LOOKUP(ROUND({rise},11),step_rises,step_values),"{NONE}")'
        ratio = f'IF(N({assets})>0,{amount}/{assets},"{UNKNOWN}")'
        write(rise, ratio, "gearing_rise", DECIMAL, UNKNOWN)
        write(step, f"IF(ISNUMBER({rise}),{reached},{largest})", "adjustment")
        if year.guarantees.method == "score_factor":
            banded = band_of(f"ROUND({score},6)*IF(ISNUMBER({step}),{step},1)", year)
        else:
            banded = f"MIN({banded}+INT(N({step})),ROWS(band_rates))"
    else:
        page.put(rise, "not used", "Figure")
        page.put(step, NONE, "Figure")
    write(band, banded, "band")
    write(rate, f"INDEX(band_rates,{band})", "levy_rate", PERCENT)
    is_ahead = f"(guarantee_rates<{rate})+(guarantee_rates={rate})*(ROW(guarantee_rates)<ROW({rate}))"
    left = f"MAX(net_underfunding-SUMPRODUCT({is_ahead},guarantee_amounts),0)"
    write(f"L{row}", f"IF({rate}<insolvency_risk,MIN({amount},{left}),0)", "covers", POUNDS)


def _head(page: Page, levy: Levy, title: str, about: str, headings: Sequence[str]) -> None:
    columns = "ABCDEFGHIJKL"[: len(headings) + 2]
    page.paragraph(f"A1:{columns[-1]}1", title, 28, "Page title")
    page.paragraph(f"A2:{columns[-1]}2", about, 32)
    page.put("A3", "Total levy")
    page.formula("B3:C3", "total_levy", levy.total, PENCE, "Key figure")
    page.book.headings(page.sheet, FIRST_ROW - 1, columns, "Company", "Reference", *headings, left=2)
    page.sheet.freeze_panes = f"A{FIRST_ROW}"
    page.sheet.print_title_rows = f"{FIRST_ROW - 1}:{FIRST_ROW - 1}"


def _company(page: Page, row: int, reference: str, names: Mapping[str, str]) -> None:
    page.put(f"A{row}", names.get(reference) or reference)
    page.put(f"B{row}", reference)
