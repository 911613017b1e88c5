"""Whether the workers, the scheduler and the queue between them are running."""

from django.utils import timezone

from portal.status.findings import Finding, Level, age
from portal.status.heartbeats import SILENCE
from portal.status.models import Heartbeat, Role
from scoring.wording import counted

_START = (
    "Restart the portal, or start one with “celery -A portal {}”. Nothing is lost: it catches up by itself."
)


def findings() -> list[Finding]:
    beats = list(Heartbeat.objects.order_by("-last_at"))
    workers, schedulers, queue = ([each for each in beats if each.role == role] for role in Role)
    return [
        _processes("Workers", workers, "worker", "scores are not updated and no email is sent"),
        _processes("Scheduler", schedulers, "beat", "month ends, digests and daily checks have to wait"),
        _queue(queue, workers, schedulers),
    ]


def _is_alive(beat: Heartbeat) -> bool:
    return beat.last_at > timezone.now() - SILENCE


def _processes(subject: str, beats: list[Heartbeat], command: str, consequence: str) -> Finding:
    alive = [each for each in beats if _is_alive(each)]
    lost = [each for each in beats if not _is_alive(each) and not _was_replaced(each, beats)]
    details = tuple(
        f"{each}: {'' if each in alive else 'silent, '}last heard {age(each.last_at)} ago"
        for each in (*alive, *lost)
    )
    if not alive:
        words = f"No {subject.lower().removesuffix('s')} is running, so {consequence}."
        return Finding(subject, Level.FAULT, words, _START.format(command), details=details)
    if lost:
        words = f"{len(alive)} running, and {counted(len(lost), 'other')} stopped without warning."
        advice = "The work carries on. Look in the log for the cause. It leaves this list after a day."
        return Finding(subject, Level.ATTENTION, words, advice, details=details)
    return Finding(subject, Level.FINE, f"{len(alive)} running.", details=details)


def _was_replaced(beat: Heartbeat, beats: list[Heartbeat]) -> bool:
    return any(each.name == beat.name and each.first_at > beat.last_at for each in beats)


def _queue(queue: list[Heartbeat], *ends: list[Heartbeat]) -> Finding:
    details = tuple(f"A test message last reached a worker {age(each.last_at)} ago" for each in queue)
    starts = [min((each.first_at for each in end if _is_alive(each)), default=None) for end in ends]
    if None in starts:
        return Finding("Queue", Level.UNKNOWN, "It can be tested only while a worker and the scheduler run.")
    if any(map(_is_alive, queue)):
        return Finding("Queue", Level.FINE, "Work is reaching the workers.", details=details)
    if max(filter(None, starts)) > timezone.now() - SILENCE:
        return Finding("Queue", Level.UNKNOWN, "The first test message is on its way.")
    advice = (
        "Check that Redis is running, if you use it. If a large upload is keeping the workers busy, wait."
    )
    return Finding("Queue", Level.FAULT, "Work is not reaching the workers.", advice, details=details)
