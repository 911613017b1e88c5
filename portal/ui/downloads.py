from collections.abc import Iterable, Mapping
from typing import Any

from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpResponse
from django.utils.http import content_disposition_header

from schemes.intake.formats import is_pdf
from schemes.models import Original
from schemes.spreadsheets import XLSX, Heading, Sheet, as_csv, as_xlsx
from schemes.store.drafts import cutting_path


def attachment(content: bytes, name: str, content_type: str) -> HttpResponse:
    headers = {
        "Content-Disposition": content_disposition_header(True, name),
        "Cache-Control": "private, no-store",
    }
    return HttpResponse(content, content_type=content_type, headers=headers)


def _csv_heading(heading: Heading) -> str:
    """With no format to show it as a percentage, 1.0 would be taken for 1%."""
    return f"{heading.text}, from 0 to 1" if "%" in (heading.number_format or "") else heading.text


def csv_download(sheet: Sheet, name: str) -> HttpResponse:
    text = as_csv(list(map(_csv_heading, sheet.headings)), sheet.rows)
    # Without the byte-order mark, Excel reads the file in the machine's own code page.
    return attachment(text.encode("utf-8-sig"), f"{name}.csv", "text/csv; charset=utf-8")


def xlsx_download(*sheets: Sheet, name: str) -> HttpResponse:
    return attachment(as_xlsx(*sheets), f"{name}.xlsx", XLSX)


def original_download(original: Original) -> FileResponse:
    try:
        content = original.content.open("rb")
    except FileNotFoundError:
        raise Http404 from None
    # A filing is a web page, which must never run as one of the portal's own.
    response = FileResponse(
        content, as_attachment=True, filename=original.name, content_type="application/octet-stream"
    )
    response["Cache-Control"] = "private, no-store"
    return response


def original_to_read(original: Original) -> FileResponse:
    """A PDF opens in the browser's viewer, where `#page=` works. Anything else is still a download."""
    response = original_download(original)
    with default_storage.open(str(original.content)) as file:
        if is_pdf(file.read(1024)):
            response["Content-Type"] = "application/pdf"
            response["Content-Disposition"] = content_disposition_header(False, original.name) or "inline"
    return response


def cutting_picture(digest: str, spots: Iterable[Mapping[str, Any]]) -> FileResponse:
    """Only one of the `spots` that the viewer may see."""
    if all(each["cutting"] != digest for each in spots):
        raise Http404
    try:
        return FileResponse(default_storage.open(cutting_path(digest)), content_type="image/png")
    except FileNotFoundError:
        raise Http404 from None
