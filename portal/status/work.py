"""How the work that the portal does by itself is going."""

from datetime import datetime, time, timedelta

from django.conf import settings
from django.db.models import Count, Max, Min, Q
from django.utils import timezone

from portal.impact.models import ENDED, Analysis
from portal.mail import holds, outbox
from portal.mail.models import FAILING, Message
from portal.status.findings import Finding, Level, age
from portal.status.models import Sighting
from schemes.apps import check_rule_files, check_score_model
from schemes.companies_house.client import is_configured
from schemes.companies_house.models import Allowance, Check, GazettePause, GazetteSearch, Host
from schemes.companies_house.watching import LONGEST_GAP
from schemes.models import Entity, MonthEnd, PdfJob, PendingRescore
from schemes.models.uploads import UploadJob
from schemes.month_ends import last_month_ends, uk_today
from scoring.wording import counted, day

#: Work that has waited this long is late.
PATIENCE = timedelta(minutes=15)
_LOOK = "If the workers, scheduler and queue are fine, look in the workers' log for an error."


def findings() -> list[Finding]:
    return [
        _rescoring(),
        _month_end(),
        _uploads(),
        _pdfs(),
        _analyses(),
        _mail(),
        _companies_house(),
        _gazette(),
        _rule_files(),
    ]


def _is_late(since: datetime | None) -> bool:
    return since is not None and since < timezone.now() - PATIENCE


def _in_progress(subject: str, words: str, since: datetime | None, route: str) -> Finding:
    if since:
        words += f" The oldest has waited {age(since)}."
    return Finding(subject, Level.ATTENTION if _is_late(since) else Level.FINE, words, _LOOK, route)


def _rescoring() -> Finding:
    pending = PendingRescore.objects.aggregate(
        groups=Count("entity__group_head", distinct=True), first=Min("pk"), at=Min("change_set__created_at")
    )
    if not pending["groups"]:
        return Finding("Scores", Level.FINE, "Nothing is waiting to be scored.")
    seen = Sighting.objects.filter(pk=pending["first"]).values_list("at", flat=True).first()
    since = min(filter(None, (pending["at"], seen)), default=None)
    words = f"{counted(pending['groups'], 'group')} of companies waiting to be scored."
    if since and _is_late(since):
        words += f" The oldest has waited {age(since)}, so some scores are out of date."
        return Finding("Scores", Level.FAULT, words, _LOOK)
    return _in_progress("Scores", words, since, "")


def _month_end() -> Finding:
    taken = MonthEnd.objects.aggregate(on=Max("on"))["on"]
    [due] = last_month_ends(1, uk_today())
    words = f"The last one taken was {day(taken)}." if taken else "None has been taken yet."
    due_at = timezone.make_aware(datetime.combine(due + timedelta(days=1), time()))
    if (taken is None or taken < due) and _is_late(due_at) and Entity.objects.exists():
        return Finding("Month end", Level.FAULT, f"The month end of {day(due)} is overdue. {words}", _LOOK)
    return Finding("Month end", Level.FINE, words)


def _uploads() -> Finding:
    # An upload can wait days for a decision, so its own age says nothing of the job's.
    jobs = UploadJob.objects.aggregate(count=Count("pk"), since=Min("started_at"))
    words = (
        f"{counted(jobs['count'], 'upload')} being checked or stored."
        if jobs["count"]
        else "None in progress."
    )
    return _in_progress("Uploads", words, jobs["since"], "upload")


def _pdfs() -> Finding:
    """A long queue is no fault while it moves. Reading renews a job's claim, and finishing dates it."""
    waiting = Q(status=PdfJob.Status.WAITING)
    jobs = PdfJob.objects.aggregate(
        count=Count("pk", filter=waiting),
        since=Min("created_at", filter=waiting),
        worked_at=Max("claimed_until", filter=Q(attempts__gt=0)),
    )
    if not jobs["count"]:
        return Finding("PDFs", Level.FINE, "None is waiting to be read.")
    words = f"{counted(jobs['count'], 'PDF')} waiting to be read."
    moved = max(filter(None, (jobs["since"], jobs["worked_at"])))
    if _is_late(moved):
        words += f" Reading is stuck: nothing has moved for {age(moved)}."
    return Finding("PDFs", Level.FAULT if _is_late(moved) else Level.FINE, words, _LOOK, "drafts")


def _analyses() -> Finding:
    running = Analysis.objects.exclude(stage__in=ENDED).aggregate(
        count=Count("pk"), since=Min("created_at"), worked_at=Max("worked_at")
    )
    if not running["count"]:
        return Finding("Impact analyses", Level.FINE, "None in progress.", route="impact")
    moved = running["worked_at"] or running["since"]
    words = f"{counted(running['count'], 'analysis', 'analyses')} in progress, last moving {age(moved)} ago."
    return Finding(
        "Impact analyses", Level.ATTENTION if _is_late(moved) else Level.FINE, words, _LOOK, "impact"
    )


def _mail() -> Finding:
    waiting, refused = Q(status=Message.Status.WAITING), Q(status=Message.Status.REFUSED)
    mail = Message.objects.filter(waiting | refused).aggregate(
        waiting=Count("pk", filter=waiting),
        failed=Count("pk", filter=FAILING),
        since=Min("created_at", filter=waiting),
    )
    words = "Nothing is waiting to be sent."
    if not outbox.has_server():
        words = "Not in use: no mail server is set, so nobody is emailed."
    if mail["waiting"]:
        words = f"{counted(mail['waiting'], 'email')} waiting, the oldest for {age(mail['since'])}."
    if hold := holds.current():
        words = f"All mail has been held for {age(hold.since)}. {words}"
        return Finding("Mail", Level.FAULT, words, hold.advice, "outbox", (hold.answer,))
    level, advice = Level.FINE, _LOOK
    if mail["failed"]:
        failures = f"{counted(mail['failed'], 'email')} could not be sent."
        words = f"{failures} {words}" if mail["waiting"] else failures
        level, advice = Level.ATTENTION, "See the error under Mail, put it right, and try them again."
    details = () if outbox.has_server() else ("Each message is written to the data folder",)
    return Finding(
        "Mail", Level.FAULT if _is_late(mail["since"]) else level, words, advice, "outbox", details
    )


def _companies_house() -> Finding:
    level, words, advice = Level.FINE, "No check has failed.", ""
    if not is_configured():
        words = "Not in use: there is no API key."
    elif Allowance.objects.filter(host=Host.API, key_refused=True).exists():
        level, words = Level.FAULT, "Companies House refuses the API key, so no new filings arrive."
        advice = "Correct COMPANIES_HOUSE_API_KEY, and restart the portal."
    elif failed := Check.objects.exclude(error="").count():
        level, words = Level.ATTENTION, f"{counted(failed, 'check')} could not be finished."
        advice = "Each is tried again by itself. See the reasons under Companies House."
    elif stale := Check.objects.filter(checked_at__lt=timezone.now() - LONGEST_GAP).count():
        level, words, advice = Level.ATTENTION, _unwatched(stale), _LOOK
    return Finding("Companies House", level, words, advice, "registry")


def _gazette() -> Finding:
    if not settings.GAZETTE:
        return Finding("The Gazette", Level.FINE, "Not in use, so winding-up petitions are not looked for.")
    searches, advice = GazetteSearch.objects.order_by("pk"), "Run `check_services` if this lasts."
    failed = searches.exclude(error="")
    details = tuple(f"{number}: {error}" for number, error in failed.values_list("pk", "error")[:10])
    if stale := searches.filter(checked_at__lt=timezone.now() - LONGEST_GAP).count():
        words = _unwatched(stale)
    elif details:
        words = f"{counted(failed.count(), 'search', 'searches')} could not be finished."
    elif GazettePause.objects.filter(refusals__gt=1).exists():
        words = "It keeps asking us to slow down, so searches are waiting."
    else:
        return Finding("The Gazette", Level.FINE, "No search has failed.")
    return Finding("The Gazette", Level.ATTENTION, words, advice, details=details)


def _unwatched(count: int) -> str:
    return f"{counted(count, 'company', 'companies')} not checked for over two days."


def _rule_files() -> Finding:
    in_use = check_score_model()
    causes = tuple(dict.fromkeys(each.msg for each in (*in_use, *check_rule_files())))
    if not causes:
        return Finding("Rule files", Level.FINE, "Every model and levy year can be read.")
    words = (
        "The model in use cannot be read."
        if in_use
        else f"{counted(len(causes), 'rule file')} cannot be used."
    )
    advice = "Correct or remove each one in the data folder, and restart the portal."
    return Finding("Rule files", Level.FAULT if in_use else Level.ATTENTION, words, advice, details=causes)
