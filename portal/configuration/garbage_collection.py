"""Python's garbage collector, which by default takes a good part of a load, a rescore or a long page."""

import gc

_NEW_OBJECTS_BETWEEN_SEARCHES = 50_000


def spare() -> None:
    """Call once a process has started: what is loaded by then lives for good, and is not searched again."""
    gc.freeze()
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_SEARCHES)
