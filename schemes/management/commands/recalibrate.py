from argparse import ArgumentParser
from datetime import date
from importlib.util import find_spec
from typing import Any

from django.core.management import CommandError

from schemes.management.arguments import add_model, date_argument
from schemes.management.candidate_models import check_id, save_candidate
from schemes.management.database import DatabaseCommand
from schemes.management.reports import ReportCommand
from schemes.month_ends import last_month_ends, uk_today
from schemes.selectors.cohorts import stored_book
from scoring import load_model
from scoring.recalibration.observations import Observation, observe
from scoring.rules.score_models import SCORECARD_NAMES, ScoreModel
from scoring.statistics.outcomes import is_complete, years_after
from scoring.wording import day

MOST_YEARS = 30


class Command(DatabaseCommand, ReportCommand):
    help = "Refits one scorecard on your own insolvencies, and writes a candidate model. It never goes live."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="*", metavar="FILE", help="as for score; default: the stored book")
        parser.add_argument("--scorecard", type=int, choices=range(1, 9), required=True)
        add_model(parser)
        parser.add_argument(
            "--on",
            type=date_argument,
            metavar="DATE",
            help="the latest cohort; default: the last complete month end",
        )
        parser.add_argument("--years", type=int, default=3, metavar="N", help="yearly cohorts; default: 3")
        parser.add_argument("--keep-terms", action="store_true", help="refit only the present coefficients")
        parser.add_argument("--id", help="the candidate's; default: candidate-SCORECARD-TODAY")
        parser.add_argument("--dry-run", action="store_true", help="print the report, and write no file")

    def execute(self, *args: Any, **options: Any) -> str | None:
        if find_spec("statsmodels") is None:
            raise CommandError("This needs statsmodels: pip install statsmodels.")
        base = ReportCommand if options["files"] else DatabaseCommand
        return base.execute(self, *args, **options)

    def handle(self, *args: Any, scorecard: int, **options: Any) -> None:
        # Imported late, as they bring in NumPy and the optional statsmodels.
        from scoring.recalibration import report
        from scoring.recalibration.refit import refit

        model, today = load_model(options["model"]), uk_today()
        candidate_id = options["id"] or f"candidate-{scorecard}-{today}"
        if not options["dry_run"]:
            check_id(candidate_id)
        dates = _cohort_dates(options["on"], options["years"], today)
        observations = self._observations(options["files"], model, scorecard, dates)
        source = f"Refitted on {day(today)} to the operator's own outcomes"
        result = refit(model.scorecards[scorecard], observations, source, keep_terms=options["keep_terms"])
        findings = report.findings(result)

        self.write_paragraph(f"Scorecard {scorecard} ({SCORECARD_NAMES[scorecard]}) of {model.id}, refitted.")
        for table in report.tables(result):
            self.write_section(table)
        for finding in findings:
            self.write_paragraph(finding)
        if scorecard in (1, 2):
            self.write_paragraph(
                "This scorecard also scores parents, so their subsidiaries' scores move too."
            )
        if options["dry_run"]:
            self.stdout.write("This was a dry run, so no file was written.")
            return
        about = f"Not a PPF model: {model.id}, with scorecard {scorecard} refitted on {day(today)}."
        changes = {
            "id": candidate_id,
            "name": f"Candidate {candidate_id.removeprefix('candidate-')}",
            "description": " ".join([about, *findings]),
            "scorecards": model.scorecards | {scorecard: result.candidate},
        }
        path = save_candidate(ScoreModel.model_validate(dict(model) | changes))
        self.stdout.write(f"Wrote {path}")
        self.stdout.write(f"It is not live. Try it in impact analysis, or with score --model {candidate_id}")

    def _observations(
        self, files: list[str], model: ScoreModel, scorecard: int, dates: list[date]
    ) -> list[Observation]:
        populations = [self.population(self.read(files))] if files else stored_book()
        found = [each for population in populations for each in observe(population, model, scorecard, dates)]
        if not found:
            when = ", ".join(map(day, dates))
            raise CommandError(f"No solvent entity was on scorecard {scorecard} on any of: {when}.")
        return found


def _cohort_dates(latest: date | None, years: int, today: date) -> list[date]:
    """A year apart, so that no insolvency is counted twice."""
    if not 1 <= years <= MOST_YEARS:
        raise CommandError(f"--years must be from 1 to {MOST_YEARS}.")
    latest = latest or years_after(last_month_ends(1, today)[0], -1)
    if not is_complete(latest, today):
        raise CommandError(f"The 12 months after {day(latest)} are not over. Give an earlier date for --on.")
    return [years_after(latest, back) for back in range(1 - years, 1)]
