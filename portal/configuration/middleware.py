"""The rules for every request and response, whoever is asking."""

import re
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.db.models import BigIntegerField
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",  # The two-step QR code and the API reference's icons.
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    ]
)
#: PostgreSQL refuses a NUL. The digits are more than any reference has, and fewer than `int` refuses.
_UNUSABLE = re.compile(r"\x00|\d{100}")
_BEYOND_AN_ID = re.compile(r"\d{19}")
_DETAILS = {
    HTTPStatus.BAD_REQUEST: "The query holds a NUL character, or a number that is too large.",
    HTTPStatus.NOT_FOUND: "Not found.",
}


class ContentSecurityPolicyMiddleware(MiddlewareMixin):
    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        # Django's debugging pages are made of inline styles and scripts.
        if not (settings.DEBUG and response.status_code >= HTTPStatus.BAD_REQUEST):
            response["Content-Security-Policy"] = POLICY
        return response


class NeverCacheMiddleware(MiddlewareMixin):
    """Goes after WhiteNoise, so that static files alone may be kept."""

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if "no-store" not in response.get("Cache-Control", ""):
            add_never_cache_headers(response)
        return response


class UsableAddressMiddleware(MiddlewareMixin):
    """Refuses an address that holds what no record could, so that no view has to."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if _UNUSABLE.search(request.path):
            return _refusal(request, HTTPStatus.NOT_FOUND)
        if any(_UNUSABLE.search(each) for name, values in request.GET.lists() for each in (name, *values)):
            return _refusal(request, HTTPStatus.BAD_REQUEST)
        return None

    def process_view(
        self, request: HttpRequest, view: Any, args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        if any(isinstance(each, int) and each > BigIntegerField.MAX_BIGINT for each in kwargs.values()):
            return _refusal(request, HTTPStatus.NOT_FOUND)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        # A search may hold such a number, so only the failure shows that it was taken for an id.
        if isinstance(error, OverflowError) and _BEYOND_AN_ID.search(request.GET.urlencode()):
            return _refusal(request, HTTPStatus.BAD_REQUEST)
        return None


def _refusal(request: HttpRequest, status: HTTPStatus) -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse({"detail": _DETAILS[status]}, status=status)
    return render(request, f"{status.value}.html", status=status)
