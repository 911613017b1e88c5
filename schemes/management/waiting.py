"""For the commands that return only when the scores are stored."""

import time

from tqdm import tqdm

from schemes.models import PendingRescore
from schemes.rescoring import rescore_next
from schemes.schedule import open_day


def score_pending() -> None:
    """Works beside any workers until nothing is pending, with a progress bar on a terminal."""
    open_day()
    remaining = total = PendingRescore.objects.count()
    with tqdm(total=total, desc="Scoring", unit="", disable=None, leave=False) as bar:
        while remaining:
            if not rescore_next():
                time.sleep(0.2)  # Workers hold the rest.
            remaining = PendingRescore.objects.count()
            bar.update(max(total - remaining - bar.n, 0))
