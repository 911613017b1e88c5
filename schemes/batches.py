from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

#: Well within what a database accepts in one `IN (...)`.
SIZE = 2000


def in_batches(items: Iterable[T], size: int = SIZE) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch
