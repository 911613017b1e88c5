"""Every refusal is JSON with a `detail`."""

from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import TooManyFilesSent
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from schemes.intake.batch import IntakeError


class ProblemSerializer(serializers.Serializer[Any]):
    file = serializers.CharField(source="place.file")
    sheet = serializers.CharField(source="place.sheet")
    row = serializers.IntegerField(source="place.row", allow_null=True, help_text="The headings are row 1.")
    column = serializers.CharField(source="place.column")
    cause = serializers.CharField(source="message")


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField()
    invalid = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        required=False,
        help_text="What is wrong with each field of the request.",
    )
    problems = ProblemSerializer(many=True, required=False, help_text="What is wrong in an upload's files.")


def as_json(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, IntakeError):
        problems = ProblemSerializer(error.problems, many=True).data
        return Response({"detail": "The upload was refused. Nothing was kept.", "problems": problems}, 400)
    if isinstance(error, exceptions.ValidationError):
        return Response({"detail": "The request is not valid.", "invalid": error.detail}, 400)
    if isinstance(error, TooManyFilesSent):
        most = settings.DATA_UPLOAD_MAX_NUMBER_FILES
        error = exceptions.ParseError(f"Send at most {most} files at once, or put them in a ZIP.")
    elif isinstance(error, Http404):
        error = exceptions.NotFound()
    return exception_handler(error, context)


@login_not_required
@csrf_exempt
def unknown_route(request: HttpRequest, rest: str) -> JsonResponse:
    hint = "" if request.path.endswith("/") else " Most routes end with a slash."
    return JsonResponse({"detail": f"There is no such route.{hint} See /api/v1/schema/."}, status=404)
