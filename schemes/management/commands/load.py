import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from tqdm import tqdm

from schemes import progress
from schemes.intake.batch import IntakeError
from schemes.intake.files import read_paths
from schemes.management.arguments import add_reference
from schemes.management.database import DatabaseCommand, check_the_model, score_pending
from schemes.month_ends import uk_today
from schemes.store import store


class Command(DatabaseCommand):
    help = "Stores tables and filings, all or nothing, and queues rescoring."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="CSV, XLSX, iXBRL, XBRL, PDF or ZIP")
        add_reference(parser)
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and store nothing")
        parser.add_argument("--wait", action="store_true", help="score what changed, and return when done")

    def handle(self, *args: Any, files: list[str], dry_run: bool, wait: bool, **options: Any) -> None:
        check_the_model()
        has_changed = self._store(files, dry_run, options["reference"])
        if dry_run:
            self.stdout.write("This was a dry run: nothing was stored.")
            return
        if wait:
            score_pending()
        if not has_changed:
            self.stdout.write("Nothing changed.")
        elif wait:
            self.stdout.write("Stored and scored.")
        else:
            self.stdout.write("Stored. A worker will rescore what changed; without one, run `rescore`.")

    def _store(self, files: list[str], dry_run: bool, reference: str | None) -> bool:
        reason = f"Loaded {', '.join(Path(file).name for file in files)}"
        try:
            with _showing_progress():
                progress.begin("Reading")
                batch = read_paths(files, uk_today(), reference)
                progress.begin("Checking" if dry_run else "Storing", sum(map(len, batch.rows.values())))
                outcome = store(batch, reason=reason, dry_run=dry_run)
        except IntakeError as error:
            raise CommandError(f"Nothing was stored.\n{error}") from error
        for warning in batch.warnings:
            self.stderr.write(f"Warning: {warning}", self.style.WARNING)
        for line in outcome.summary():
            self.stdout.write(line)
        if batch.drafts:
            self.stdout.write(
                "Accounts in doubt, or read from a PDF, change no score until staff confirm them."
            )
        return outcome.change_set is not None


@contextmanager
def _showing_progress() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    with tqdm(unit=" rows", leave=False) as bar:

        def show(now: progress.Progress) -> None:
            if bar.desc != now.stage:
                bar.desc, bar.total = now.stage, now.total
                bar.reset()
            bar.n = min(now.done, now.total or now.done)
            bar.refresh()

        with progress.watching(show):
            yield
