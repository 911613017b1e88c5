from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from portal.api.views.base import FileRoute
from portal.board_paper.forms import PeriodForm
from portal.board_paper.paper import PDF, download
from portal.board_paper.report import build_report


class BoardPaper(FileRoute):
    """The scheme's board paper, as a PDF."""

    @extend_schema(
        parameters=[
            OpenApiParameter(
                "start", OpenApiTypes.DATE, description="Three months before `end`, unless given."
            ),
            OpenApiParameter("end", OpenApiTypes.DATE, description="Today, unless given."),
        ],
        responses={(200, PDF): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, scheme: str) -> HttpResponse:
        found, period = self.scheme(scheme), PeriodForm(request.query_params)
        if not period.is_valid():
            raise ValidationError({name: list(map(str, errors)) for name, errors in period.errors.items()})
        return download(build_report(found, **period.cleaned_data))
