"""The statistics as tables of text, which the page and the commands share."""

from collections.abc import Sequence
from dataclasses import dataclass

from scoring.explanation.plain_words import percent
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.rules.variables import VARIABLES
from scoring.statistics.assessment import Assessment
from scoring.statistics.evidence import VariableEvidence
from scoring.statistics.ranking import Estimate
from scoring.statistics.stability import Stability
from scoring.statistics.verdicts import verdicts

UNDEFINED = "n/a"


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    #: The positions of the columns that hold words. The rest hold numbers.
    words: Sequence[int] = (0,)


def shown(value: float | None, form: str) -> str:
    return UNDEFINED if value is None else format(value or 0.0, form)  # Never -0.0.


def with_interval(estimate: Estimate | None, form: str = ".2f") -> str:
    if estimate is None:
        return UNDEFINED
    ends = " to ".join(shown(end, form) for end in estimate.interval or ())
    return shown(estimate.value, form) + (f" ({ends})" if ends else "")


def summary(assessment: Assessment) -> Table:
    sample = assessment.sample
    rows = [
        ("Entities", f"{sample.count:,}"),
        ("Insolvencies", f"{sample.insolvent:,}"),
        ("Insolvencies predicted", f"{sample.predicted:,.1f}"),
        ("Gini (95% interval, DeLong)", with_interval(assessment.gini, ".4f")),
        ("Gini by the PPF's 2014 method", shown(assessment.gini_by_area, ".4f")),
        ("Kolmogorov-Smirnov", shown(assessment.ks, ".4f")),
    ]
    return Table("Summary", ("Measure", "Value"), rows)


def scorecards(assessment: Assessment) -> Table:
    rows = [
        (
            f"{number}. {SCORECARD_NAMES[number]}",
            f"{each.sample.count:,}",
            f"{each.sample.insolvent:,}",
            f"{each.sample.predicted:,.1f}",
            with_interval(each.gini if each.is_conclusive else None),
            shown(each.ks if each.is_conclusive else None, ".2f"),
            ". ".join(verdict.label for verdict in verdicts(each)),
        )
        for number, each in assessment.scorecards.items()
    ]
    headings = ("Scorecard", "Entities", "Insolvent", "Predicted", "Gini", "KS", "Verdict")
    return Table("By scorecard", headings, rows, words=(0, 6))


def deciles(assessment: Assessment) -> Table:
    rows = [
        (
            str(each.number),
            percent(each.lowest),
            percent(each.highest),
            f"{each.part.count:,}",
            f"{each.part.insolvent:,}",
            percent(each.observed_rate),
            shown(each.lift, ".2f"),
        )
        for each in assessment.deciles
    ]
    headings = ("Decile", "Scores from", "To", "Entities", "Insolvent", "Rate", "Lift")
    return Table("Lift by decile, riskiest first", headings, rows)


def bands(assessment: Assessment) -> Table:
    findings = {"more": "More than predicted", "fewer": "Fewer than predicted", "as predicted": "In line"}
    rows = [
        (
            str(each.number),
            f"{each.part.count:,}",
            f"{each.part.predicted:,.1f}",
            f"{each.part.insolvent:,}",
            percent(each.predicted_rate),
            percent(each.observed_rate),
            findings.get(assessment.finding(each.part) or "", "No conclusion"),
        )
        for each in assessment.bands
    ]
    headings = ("Band", "Entities", "Predicted", "Observed", "Predicted rate", "Observed rate", "Finding")
    return Table("Predicted against observed, by levy band", headings, rows, words=(0, 6))


def cumulative(assessment: Assessment) -> Table:
    rows = [
        (
            percent(each.highest),
            f"{each.share_accepted:.1%}",
            percent(each.failure_rate),
            shown(each.failures_eliminated, ".1%"),
            shown(each.good_bad_ratio, ",.0f"),
        )
        for each in assessment.cut_offs
    ]
    headings = ("Scores up to", "Entities", "Failure rate", "Failures eliminated", "Survivors per failure")
    return Table("Cumulative performance, safest first", headings, rows)


def variables(assessment: Assessment) -> Table:
    rows = [
        (
            VARIABLES[each.variable].label,
            f"{each.count:,}",
            f"{each.fill_rate:.1%}",
            f"{each.insolvent:,}",
            shown(each.information_value if assessment.can_judge(each) else None, ".2f"),
        )
        for each in assessment.variables
    ]
    return Table("Variables", ("Variable", "Entities", "Fill rate", "Insolvent", "Information value"), rows)


def weights(variable: VariableEvidence) -> Table:
    rows = [(b.band, f"{b.count:,}", f"{b.insolvent:,}", shown(b.weight, "+.2f")) for b in variable.bands]
    headings = ("Values", "Entities", "Insolvent", "Weight of evidence")
    return Table(VARIABLES[variable.variable].label, headings, rows)


def shifts(result: Stability, before: str, after: str) -> Table:
    rows = [
        (str(each.band), f"{each.share_before:.1%}", f"{each.share_after:.1%}", f"{each.contribution:.3f}")
        for each in result.bands
    ]
    return Table("Share of entities in each levy band", ("Band", before, after, "Adds to the index"), rows)
