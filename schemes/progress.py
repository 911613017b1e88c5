"""Lets long work say how far it has got, without knowing whether anyone is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from threading import Event, Thread

_SAMPLE_SECONDS = 0.5


@dataclass(slots=True)
class Progress:
    stage: str = ""
    done: int = 0
    #: None where it is not known in advance.
    total: int | None = None


@dataclass(slots=True)
class _Watched:
    progress: Progress


_watched: ContextVar[_Watched | None] = ContextVar("watched", default=None)


def begin(stage: str, total: int | None = None) -> None:
    if watched := _watched.get():
        watched.progress = Progress(stage, 0, total)


def advance(count: int = 1) -> None:
    if watched := _watched.get():
        watched.progress.done += count


@contextmanager
def watching(show: Callable[[Progress], None]) -> Iterator[None]:
    """Calls `show` twice a second from a thread of its own, so it also tells that the work is alive."""
    watched, finished = _Watched(Progress()), Event()

    def sample() -> None:
        while not finished.wait(_SAMPLE_SECONDS):
            show(watched.progress)

    token, sampler = _watched.set(watched), Thread(target=sample, daemon=True)
    sampler.start()
    try:
        yield
    finally:
        finished.set()
        sampler.join()
        _watched.reset(token)
        show(watched.progress)
