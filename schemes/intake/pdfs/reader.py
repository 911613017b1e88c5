"""From a PDF, with text or scanned, to the figures that are scored."""

from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta

from schemes.intake import printed
from schemes.intake.batch import refusal
from schemes.intake.filings import Comparatives, Filing, Spot
from schemes.intake.filings.document import UnreadableError
from schemes.intake.filings.identity import lacks_number
from schemes.intake.pdfs import identity
from schemes.intake.pdfs.cuttings import spot_of
from schemes.intake.pdfs.document import opened
from schemes.intake.pdfs.doubts import doubts_about, left_out_of
from schemes.intake.pdfs.leaves import Leaves
from schemes.intake.pdfs.registration import company_number
from schemes.intake.pdfs.scans import forget_images
from schemes.intake.pdfs.search import find_statements

NO_ACCOUNTS = (
    "No balance sheet or profit and loss account was found in it, so it does not seem to be accounts."
)
NO_DATE = "The date of its balance sheet cannot be read."


def read_pdf(
    name: str,
    content: bytes,
    reference: str | None = None,
    on_progress: Callable[[int, int], None] | None = None,
) -> Filing:
    """`reference` is used only if the PDF gives no UK number. `on_progress` is told pages done, and in all.

    Raises IntakeError for what is not readable accounts. Not for use from two threads at once.
    """
    report = on_progress or (lambda done, total: None)
    try:
        with opened(content) as document:
            leaves = Leaves(document, report)
            leaves.survey()
            filing = _read(name, leaves, reference)
            report(leaves.count, leaves.count)
            return filing
    except UnreadableError as error:
        raise refusal(name, str(error)) from error
    finally:
        forget_images()


def _read(name: str, leaves: Leaves, given: str | None) -> Filing:
    statements = find_statements(leaves)
    if not statements.years:
        raise UnreadableError(NO_ACCOUNTS)
    year = statements.years[0]
    if year.period_end is None:
        raise UnreadableError(NO_DATE)
    number, is_sure = company_number(leaves)
    if not (reference := number if is_sure else given or number):
        raise lacks_number()
    unsure = [f"The company number is not clearly printed. It seems to be {number}."] * bool(
        number and not is_sure and number != given
    )
    prose = leaves.prose()
    is_small = identity.claims_to_be_small(prose)
    left_out = left_out_of(year, leaves.positioned(), is_small)
    spots = _spots(leaves, [{**each.unread, **each.figures} for each in statements.years])
    return Filing(
        file=name,
        reference=reference,
        name=identity.company_name(prose),
        is_charity=statements.is_charity,
        period_start=year.period_start,
        period_end=year.period_end,
        consolidated=bool(statements.consolidated),
        prints_profit="pre_tax_profit" in {*year.figures, *year.left_out},
        claims_to_be_small=is_small,
        currency=statements.currency or "GBP",
        figures={figure: found.value for figure, found in year.figures.items()},
        origins=_origins(year),
        doubts=(*unsure, *doubts_about(statements, left_out)),
        balance_sheet_known="shareholders_funds" in year.figures,
        comparatives=_comparatives(statements.years, spots[-1]),
        ultimate_parent_named=printed.ultimate_parent(prose),
        going_concern_doubt=printed.going_concern_doubt(prose),
        spots={figure: spot for figure, spot in spots[0].items() if figure in {*year.figures, *left_out}},
        left_out=left_out,
        sums=tuple(
            dict.fromkeys((f"{done.description} (page {done.page})", done.holds) for done in year.sums)
        ),
    )


def _origins(year: printed.Year) -> dict[str, str]:
    return {figure: f"{found.origin}, page {found.page}" for figure, found in year.figures.items()}


def _comparatives(years: Sequence[printed.Year], spots: Mapping[str, Spot]) -> Comparatives | None:
    if len(years) < 2 or not years[1].figures:
        return None
    latest, year = years
    end = year.period_end or (latest.period_start and latest.period_start - timedelta(days=1))
    figures = {figure: found.value for figure, found in year.figures.items()}
    return Comparatives(year.period_start, end, figures, _origins(year), spots) if end else None


def _spots(leaves: Leaves, years: Sequence[Mapping[str, printed.Figure]]) -> list[dict[str, Spot]]:
    """Page by page, so that each is drawn once."""
    spots: list[dict[str, Spot]] = [{} for _ in years]
    for page in sorted({found.page for year in years for found in year.values() if found.cells}):
        image = leaves.image(page)
        for year, kept in zip(years, spots, strict=True):
            for figure, found in year.items():
                if found.page == page and (spot := spot_of(page, image, found.cells)):
                    kept[figure] = spot
    return spots
