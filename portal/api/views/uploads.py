"""Sending files, and learning what became of them."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import BaseThrottle, UserRateThrottle

from portal.api.errors import ProblemSerializer
from portal.api.views.base import Route
from portal.mail.outbox import absolute
from portal.uploads.pdfs import pdfs_of
from portal.uploads.submissions import submit, uploads_for
from schemes.models import PdfJob, Upload
from scoring.wording import counted


class FilesSerializer(serializers.Serializer[Any]):
    file = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True),
        allow_empty=False,
        help_text="CSV, XLSX, PDF, iXBRL, XBRL or a ZIP of them. Repeat the field to send several.",
        error_messages={"required": "Send at least one file, in a multipart field named `file`."},
    )
    reference = serializers.CharField(
        default="", allow_blank=True, max_length=64, help_text="For a document that gives no company number."
    )


class PdfSerializer(serializers.ModelSerializer[PdfJob]):
    file = serializers.CharField(source="original.name")
    status = serializers.CharField(help_text="`waiting`, `read`, `refused` or `dealt_with`.")
    url = serializers.SerializerMethodField(help_text="The page that shows its progress, and then its draft.")

    class Meta:
        model = PdfJob
        fields = ("file", "status", "pages_read", "pages", "problem", "url")

    def get_url(self, job: PdfJob) -> str:
        return absolute(reverse("pdf", args=[job.pk]))


class UploadSerializer(serializers.ModelSerializer[Upload]):
    # Not the change set: whether there is one would tell a sender if their guess matched a stored figure.
    files = serializers.SerializerMethodField()
    pdfs = serializers.SerializerMethodField(help_text="What became of each PDF. Empty except for staff.")

    class Meta:
        model = Upload
        fields: tuple[str, ...] = (
            "id",
            "status",
            "files",
            "created_at",
            "decided_at",
            "rejection_reason",
            "pdfs",
        )
        read_only_fields = fields

    def get_files(self, upload: Upload) -> list[str]:
        return [original.name for original in upload.originals.all()]

    @extend_schema_field(PdfSerializer(many=True))
    def get_pdfs(self, upload: Upload) -> Any:
        return PdfSerializer(pdfs_of(upload), many=True).data if self.context["caller"].is_staff else []


class ReceiptSerializer(UploadSerializer):
    summary = serializers.SerializerMethodField(help_text="What was stored. Empty if it awaits review.")
    warnings = serializers.SerializerMethodField()
    next_step = serializers.SerializerMethodField(help_text="What will happen to its PDFs, if it has any.")

    class Meta(UploadSerializer.Meta):
        fields = (*UploadSerializer.Meta.fields, "summary", "warnings", "next_step")

    def get_next_step(self, upload: Upload) -> str:
        if not (count := self.context["receipt"].pdfs):
            return ""
        when = " once staff have accepted the upload" if upload.is_waiting else ""
        return f"{counted(count, 'PDF')} will be read{when}. No score moves until staff confirm the figures."

    def get_summary(self, upload: Upload) -> list[str]:
        return list(self.context["receipt"].summary)

    @extend_schema_field(ProblemSerializer(many=True))
    def get_warnings(self, upload: Upload) -> Any:
        return ProblemSerializer(self.context["receipt"].warnings, many=True).data


class ReviewQueueThrottle(UserRateThrottle):
    """Each of these uploads takes disk space and a person's time."""

    scope = "uploads"


class Uploads(Route):
    """Staff's files are stored at once (201). Anyone else's are checked, and then await review (202)."""

    parser_classes = (MultiPartParser,)

    def get_throttles(self) -> list[BaseThrottle]:
        return [*super().get_throttles(), *([] if self.caller.is_staff else [ReviewQueueThrottle()])]

    @extend_schema(request=FilesSerializer, responses={201: ReceiptSerializer, 202: ReceiptSerializer})
    def post(self, request: Request) -> Response:
        sent = FilesSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        receipt = submit(self.caller, sent.validated_data["file"], sent.validated_data["reference"])
        return Response(
            ReceiptSerializer(receipt.upload, context={"receipt": receipt, "caller": self.caller}).data,
            202 if receipt.upload.is_waiting else 201,
            headers={"Location": reverse("api:upload", args=[receipt.upload.pk])},
        )


class UploadDetail(Route):
    """What became of an upload. For its sender and for staff."""

    serializer_class = UploadSerializer

    def get(self, request: Request, id: int) -> Response:
        upload = get_object_or_404(uploads_for(self.caller), pk=id)
        return Response(UploadSerializer(upload, context={"caller": self.caller}).data)
