"""Leads a person back, after a form, to the page that they came from."""

from urllib.parse import unquote, urlencode, urlsplit

from django.http import HttpRequest
from django.urls import Resolver404, resolve

FIELD = "next"
#: The pages that work starts from. A form, or a page about one record, may be gone once that is stored.
_PLACES = {
    "home",
    "portfolio",
    "scheme",
    "funding",
    "levy",
    "confirm_companies",
    "entity",
    "entity_records",
    "data_check",
    "outside_scores",
    "case",
    "upload",
    "upload_pdfs",
    "change_set",
    "drafts",
    "registry",
}


def way_back(request: HttpRequest) -> str:
    """Blank where that is unknown, or is not one of the portal's places."""
    referrer = request.headers.get("Referer", "") if request.method == "GET" else ""
    try:
        url = urlsplit(request.POST.get(FIELD) or request.GET.get(FIELD) or referrer)
        is_place = url.netloc in ("", request.get_host()) and resolve(unquote(url.path)).view_name in _PLACES
    except (ValueError, Resolver404):
        return ""
    return url._replace(scheme="", netloc="").geturl() if is_place and url.path != request.path else ""


def onward(request: HttpRequest, path: str) -> str:
    """The next page of the same task, which keeps the way back."""
    back = way_back(request)
    return f"{path}?{urlencode({FIELD: back})}" if back else path
