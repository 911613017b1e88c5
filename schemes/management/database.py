"""For the commands that use the database: checking it and the model first, and waiting for the scores."""

import os
import time
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from tqdm import tqdm

from schemes.models import PendingRescore, Score
from schemes.rescoring.schedule import open_day
from schemes.rescoring.worker import rescore_next
from scoring import DEFAULT_MODEL


class DatabaseCommand(BaseCommand):
    """A command that needs the database. It sets up an empty one, but leaves upgrades to the operator."""

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            executor = MigrationExecutor(connection)
        except OperationalError as error:
            raise CommandError(f"The database cannot be opened: {error}") from error
        if not executor.loader.applied_migrations:
            call_command("migrate", verbosity=0)
        elif executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is from an earlier version. Back it up, then run `migrate`.")
        return super().execute(*args, **options)


def check_the_model() -> None:
    """A forgotten variable would restate every score, and alert every trustee."""
    if settings.SCORE_MODEL != DEFAULT_MODEL or os.environ.get("PORTAL_SCORE_MODEL", "").strip():
        return
    stored = Score.objects.current().values_list("model", flat=True).last()
    if stored not in (None, DEFAULT_MODEL):
        raise CommandError(
            f"This portal scores with {stored}, but PORTAL_SCORE_MODEL is not set. "
            "Set it to that model, or to the one that you want to change to."
        )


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
