"""What the status page says about one thing."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum

from django.utils import timezone
from django.utils.timesince import timesince

from scoring.wording import counted


class Level(IntEnum):
    FINE = 0
    #: It cannot be judged until something else is put right.
    UNKNOWN = 1
    ATTENTION = 2
    FAULT = 3


@dataclass(frozen=True, slots=True)
class Finding:
    subject: str
    level: Level
    words: str
    #: What to do, shown unless it is fine.
    advice: str = ""
    #: The name of the page on which to do it.
    route: str = ""
    details: tuple[str, ...] = ()


def age(since: datetime) -> str:
    seconds = max(int((timezone.now() - since).total_seconds()), 0)
    return counted(seconds, "second") if seconds < 60 else timesince(since, timezone.now())
