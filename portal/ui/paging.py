from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

PAGE_SIZE = 50
#: For rows that each carry a chart and a year of scores.
STANDINGS_A_PAGE = 25


def page_of(request: HttpRequest, rows: Any, size: int | None = None) -> Page[Any]:
    return Paginator(rows, size or PAGE_SIZE).get_page(request.GET.get("page"))
