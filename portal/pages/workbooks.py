"""The workbooks of an entity and of a scheme."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404
from openpyxl.utils import get_column_letter

from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.levy.wording import year_name
from portal.levy_estimates.estimates import assess, outlook_year, terms_of, usable_years
from portal.pages.scheme import Backer, backers
from portal.ui.downloads import attachment
from portal.ui.waiting_accounts import waiting_sentences
from portal.ui.watching import Gaps, gaps_in_watching
from portal.what_if.workbook import what_if_download
from schemes.models import Scheme, Score
from schemes.month_ends import uk_today
from schemes.selectors import behind
from schemes.selectors.stored_facts import live_model
from schemes.spreadsheets import XLSX, Heading
from scoring.rules.levy_years import LevyYear
from scoring.wording import NOTICE, day
from scoring.workbook.book import DAY, PERCENT, WHOLE, Book
from scoring.workbook.levy import add_levy_sheets

_COMPANY = (Heading("Company", 40), Heading("Reference", 14))
_STANDING = (
    Heading("Role", 24),
    Heading("Members", 11, WHOLE),
    Heading("Guarantee (£)", 15, WHOLE),
    Heading("Score", 12, PERCENT),
    Heading("Band", 8, "0"),
    Heading("Scorecard", 11, "0"),
    Heading("Accounts to", 14, DAY),
    Heading("Supplied on", 14, DAY),
    Heading("Needs attention", 80),
)


def entity_workbook(request: SignedInRequest, reference: str) -> HttpResponse:
    return what_if_download(request.user, get_object_or_404(entities_for(request.user), pk=reference))


def scheme_workbook(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    years = {each.id: each for each in usable_years()}
    if (wanted := request.GET.get("levy_year")) and wanted not in years:
        refusal = f"There is no such levy year. Choose from {', '.join(years)}."
        return HttpResponseBadRequest(refusal, content_type="text/plain; charset=utf-8")
    book, rows = Book(str(found)), backers(found)
    gaps, waiting = gaps_in_watching(behind([found])), waiting_sentences(behind([found]))
    _table(
        book, found, "Companies", (*_COMPANY, *_STANDING), [_standing(each, gaps, waiting) for each in rows]
    )
    scores = Score.objects.month_ends().filter(entity__in=behind([found]))
    history = {row[:2]: row[2:] for row in scores.values_list("entity", "on", "probability", "band")}
    months = sorted({on for _, on in history})
    ended = {row.standing.reference: event.on for row in rows if (event := row.standing.dissolution)}
    history = {(pk, on): each for (pk, on), each in history.items() if pk not in ended or on < ended[pk]}
    for part, (title, number_format) in enumerate((("Month-end scores", PERCENT), ("Month-end bands", "0"))):
        headings = (*_COMPANY, *(Heading(f"{on:%b %Y}", 11, number_format) for on in months))
        cells = [
            (str(each), each.pk, *(history.get((each.pk, on), (None, None))[part] for on in months))
            for each in (row.standing.entity for row in rows)
        ]
        _table(book, found, title, headings, cells)
    _levy(book, found, years[wanted] if wanted else outlook_year(), rows)
    return attachment(book.as_bytes(), f"scheme-{found.pk}-{uk_today()}.xlsx", XLSX)


def _levy(book: Book, scheme: Scheme, year: LevyYear, rows: Sequence[Backer]) -> None:
    found, today = assess(scheme, year), uk_today()
    about = (
        f"{terms_of(year)} It uses month-end scores from {year.month_ends[0]:%B %Y} to March {year.starts}"
    )
    if year.measured_on > today:
        about += f", with those still to come scored on the facts at {day(today)}"
    add_levy_sheets(
        book,
        found.levy,
        found.assessor.means(found.facts.references),
        title=f"{scheme}: levy for {year_name(year.label)}",
        about=f"{about}.",
        names={each.pk: str(each) for each in (row.standing.entity for row in rows)},
    )


def _standing(backer: Backer, gaps: Gaps, waiting: dict[str, str]) -> tuple[Any, ...]:
    entity, now = backer.standing.entity, backer.standing.shown
    roles = [name for name, link in (("employer", backer.employer), ("guarantor", backer.guarantee)) if link]
    return (
        str(entity),
        entity.pk,
        " and ".join(roles).capitalize(),
        backer.employer and backer.employer.members,
        backer.guarantee and backer.guarantee.realisable_recovery,
        *((now.probability, now.band, now.scorecard) if now else (None, None, None)),
        *((now.accounts_period_end, now.accounts_filed_on) if now else (None, None)),
        gaps.after_concerns(backer.standing, waiting) or None,
    )


def _table(
    book: Book, scheme: Scheme, title: str, headings: Sequence[Heading], rows: Sequence[Sequence[Any]]
) -> None:
    sheet = book.sheet(title, *(heading.width for heading in headings))
    sheet.protection.sheet = False  # So that it can be sorted and filtered.
    book.put(sheet, "A1:H1", f"{scheme}: {title.lower()}", "Page title")
    model = live_model()
    book.put(sheet, "A2:H2", f"{day(uk_today())} · {model.name} model. {NOTICE}", "Paragraph")
    sheet.row_dimensions[1].height = sheet.row_dimensions[2].height = 28
    for position, heading in enumerate(headings):
        column, is_text = get_column_letter(position + 1), heading.number_format is None
        book.put(sheet, f"{column}3", heading.text, "Band left" if is_text else "Band right")
        for number, row in enumerate(rows, start=4):
            style = "Label" if is_text else "Figure"
            book.put(sheet, f"{column}{number}", row[position], style, heading.number_format or "")
    sheet.freeze_panes, sheet.print_title_rows = "B4", "3:3"
