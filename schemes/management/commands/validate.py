import json
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from schemes.intake.batch import Problem
from schemes.intake.outcome_files import read_outcomes
from schemes.management.arguments import add_format, add_levy_year, year_with_bands
from schemes.management.reports import ReportCommand
from scoring.statistics import tables
from scoring.statistics.assessment import Assessment
from scoring.statistics.stability import Stability, stability
from scoring.statistics.verdicts import no_conclusion, on_stability, verdicts

BACKWARDS = (
    "The Gini is negative: those that failed tended to have the safer scores. "
    "Check that probability is the chance of insolvency, and that insolvent is 1 for a failure."
)


class Command(ReportCommand):
    help = "Tests scores against the insolvencies that followed. Needs no database and stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", metavar="FILE", help="CSV or XLSX: probability, insolvent, optional count"
        )
        parser.add_argument("--against", metavar="FILE", help="scores from another date, to test stability")
        add_levy_year(parser)
        add_format(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        levy_year = year_with_bands(options["levy_year"])
        warnings: list[Problem] = []
        whole = Assessment(read_outcomes(options["file"], warnings), levy_year)
        parts: dict[int | None, Assessment] = {None: whole}
        parts.update(whole.scorecards.items())
        shifts = {}
        if options["against"]:
            other = read_outcomes(options["against"], warnings, scores_only=True)
            shifts = {
                number: stability(
                    (o for o in other if number in (None, o.scorecard)), part.outcomes, levy_year
                )
                for number, part in parts.items()
            }
        for warning in warnings:
            self.warn(warning)
        if whole.gini and whole.gini.value < 0:
            self.warn(BACKWARDS)
        if options["format"] == "table":
            self._write_report(whole, shifts.get(None))
            return
        if reason := no_conclusion(whole):
            self.warn(f"{reason.label}. {reason.text}")
        if options["format"] == "json":
            cards = [{"scorecard": n, **_record(part, shifts.get(n))} for n, part in whole.scorecards.items()]
            record = _record(whole, shifts.get(None)) | {"scorecards": cards}
            self.stdout.write(json.dumps(record, allow_nan=False))
        else:
            rows = [
                {
                    "scorecard": n or "all",
                    **part.headline_figures(),
                    "psi": shifts[n].index if shifts else None,
                }
                for n, part in parts.items()
            ]
            self.write_csv(rows, list(rows[0]))

    def _write_report(self, assessment: Assessment, shift: Stability | None) -> None:
        for verdict in [*verdicts(assessment), *([on_stability(shift)] if shift else [])]:
            self.write_paragraph(f"{verdict.label}. {verdict.text}")
        sections = (tables.summary, tables.scorecards, tables.deciles, tables.bands, tables.cumulative)
        for section in (*sections, tables.variables):
            self.write_section(section(assessment))
        for variable in filter(assessment.can_judge, assessment.variables):
            self.write_section(tables.weights(variable))
        if shift:
            self.write_section(tables.shifts(shift, "Other file", "This file"))


def _record(assessment: Assessment, shift: Stability | None) -> dict[str, Any]:
    said = [*verdicts(assessment), *([on_stability(shift)] if shift else [])]
    record = {"verdicts": [f"{each.label}. {each.text}" for each in said], **assessment.as_dict()}
    return record | ({"psi": shift.index, "stability": asdict(shift)} if shift else {})
