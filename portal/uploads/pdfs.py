"""The PDFs of an upload, which are read after it has been stored."""

from django.db.models import Max, Q, QuerySet

from schemes.models import PdfJob, Upload


def pdfs_of(upload: Upload) -> QuerySet[PdfJob]:
    """A file that was already waiting its turn was not queued again, so its first job counts."""
    if upload.status != Upload.Status.STORED:
        return PdfJob.objects.none()
    same = PdfJob.objects.filter(original__content__in=upload.originals.values("content"))
    queued = PdfJob.objects.filter(change_set__upload=upload)
    earlier = same.filter(created_at__lte=upload.decided_at).exclude(
        original__content__in=queued.values("original__content")
    )
    latest = earlier.values("original__content").annotate(last=Max("pk")).values("last")
    return (
        PdfJob.objects.filter(Q(pk__in=queued) | Q(pk__in=latest)).select_related("original").order_by("pk")
    )
