"""Starts analyses, and takes them forward one slice at a time, the oldest first."""

import logging
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from portal.access.models import User
from portal.impact.models import ENDED, SIDES, Analysis, CompanyResult, SchemeResult, Stage
from portal.impact.slices import Slice, next_slice
from portal.impact.wording import title_of
from scoring.errors import ScoringError
from scoring.impact.sides import Side

logger = logging.getLogger(__name__)

#: A worker that has had a slice for this long is taken to have died.
SILENCE = timedelta(minutes=2)
#: A slice that kills its worker, as by using up the memory, must not do so for ever.
MOST_ATTEMPTS = 3
GAVE_UP = f"The work stopped at the same point {MOST_ATTEMPTS} times. The server's log may say why."


def create(before: Side, after: Side, *, same_months: int | None = None, by: User | None = None) -> Analysis:
    return Analysis.objects.create(
        title=title_of(before, after),
        rules=SIDES.dump_json((before, after)).decode(),
        same_months=same_months,
        started_by=by,
    )


def discard(analysis: Analysis) -> None:
    """This also stops it: a worker finds no row to store its slice against."""
    with transaction.atomic():
        # The lock comes first, so that no slice is stored between deleting the results and the row.
        for locked in Analysis.objects.select_for_update().filter(pk=analysis.pk):
            locked.delete()


def is_stalled() -> bool:
    """Whether there is work, and no sign of a worker on it."""
    lately = timezone.now() - SILENCE
    return _unfinished().exists() and not _unfinished().filter(worked_at__gt=lately).exists()


def run_next_slice() -> bool:
    """Says whether it did one."""
    analysis = _unfinished().exclude(attempts__gt=0, worked_at__gt=timezone.now() - SILENCE).first()
    if analysis is None:
        return False
    as_read = Analysis.objects.filter(pk=analysis.pk, slices=analysis.slices)
    untaken = as_read.filter(attempts=analysis.attempts)
    if not untaken.update(attempts=analysis.attempts + 1, worked_at=timezone.now()):
        return False
    try:
        found = next_slice(analysis) if analysis.attempts < MOST_ATTEMPTS else _failure(GAVE_UP)
    except ScoringError as error:
        found = _failure(str(error))
    except Exception:
        # The claim stands, so the slice is tried again as it would be after a crash.
        logger.exception("Impact analysis %s was interrupted.", analysis.pk)
        return True
    with transaction.atomic():
        if as_read.update(**found.changes, slices=analysis.slices + 1, attempts=0, worked_at=timezone.now()):
            # A company that joins a later group during the run is met twice.
            CompanyResult.objects.bulk_create(found.companies, ignore_conflicts=True)
            SchemeResult.objects.bulk_create(found.schemes)
    return True


def _unfinished() -> QuerySet[Analysis]:
    return Analysis.objects.exclude(stage__in=ENDED).order_by("pk")


def _failure(message: str) -> Slice:
    return Slice({"stage": Stage.FAILED, "error": message})
