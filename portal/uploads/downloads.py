"""Empty tables to fill in, and all the records."""

from django.http import Http404, HttpResponse

from portal.access.visibility import SignedInRequest, staff_only
from portal.ui.downloads import attachment, csv_download
from schemes.intake.tables import TABLES, templates
from schemes.month_ends import uk_today
from schemes.spreadsheets import XLSX
from schemes.store.export import export_workbook


@staff_only
def template_workbook(request: SignedInRequest) -> HttpResponse:
    return attachment(templates.workbook(), "template.xlsx", XLSX)


@staff_only
def template_csv(request: SignedInRequest, table: str) -> HttpResponse:
    if table not in TABLES:
        raise Http404
    return csv_download(templates.empty_sheet(TABLES[table]), table)


@staff_only
def export(request: SignedInRequest) -> HttpResponse:
    return attachment(export_workbook(), f"records-{uk_today()}.xlsx", XLSX)
