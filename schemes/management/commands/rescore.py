from typing import Any

from django.core.management import CommandError, CommandParser

from schemes.management.database import DatabaseCommand, check_the_model, score_pending
from schemes.models import Entity
from schemes.month_ends import HISTORY_MONTHS
from schemes.rescoring.schedule import queue_full_rescore

MOST_MONTHS = 600


class Command(DatabaseCommand):
    help = "Scores everything now and for the last month ends, and returns when done."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--months", type=int, default=HISTORY_MONTHS, metavar="N", help="default: 12")

    def handle(self, *args: Any, months: int, **options: Any) -> None:
        if not 0 <= months <= MOST_MONTHS:
            raise CommandError(f"--months must be from 0 to {MOST_MONTHS}.")
        check_the_model()
        queue_full_rescore(months)
        score_pending()
        self.stdout.write(f"Scored {Entity.objects.count():,} entities now and for {months} month ends.")
