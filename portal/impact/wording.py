"""What the page and the workbook both say."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils import timezone

from portal.impact.models import Analysis
from schemes.selectors import latest_change_set
from scoring.impact.bills import SIZES
from scoring.impact.sides import Side
from scoring.impact.summary import NO_SCORECARD, Part, Summary
from scoring.rules.levy_years import LevyYear
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.wording import day

ATTRIBUTION = (
    "A company is counted under its scorecard at 31 March on the After side, or on the Before side if it has "
    "none. A scheme's pounds are never split: they all go to the scorecard that covers most of its members."
)
SIZE_NAMES = [
    *(f"£{low:,} to under £{high:,}" if low else f"Under £{high:,}" for low, high in pairwise(SIZES)),
    f"£{SIZES[-1]:,} or more",
]


def scores_of(side: Side) -> str:
    return side.model.name if side.year.basis == "probability" else "D&B Failure Scores"


def terms_of(side: Side) -> str:
    options = {
        "the rating override": side.options.rating_override,
        "transitional protection": side.options.transitional_protection,
    }
    chosen = " and ".join(name for name, is_on in options.items() if is_on)
    return f"{side.year.name} with {chosen}" if chosen else side.year.name


def months_of(year: LevyYear) -> str:
    return f"{year.month_ends[0]:%B %Y} to {year.month_ends[-1]:%B %Y}"


def title_of(before: Side, after: Side) -> str:
    """It leaves out of its second half whatever is the same."""
    if terms_of(before) == terms_of(after):
        return f"From {scores_of(before)} to {scores_of(after)}, on the terms of {terms_of(after)}"
    if scores_of(before) == scores_of(after):
        return f"From {terms_of(before)} to {terms_of(after)}, on {scores_of(after)}"
    return f"From {scores_of(before)}, {terms_of(before)}, to {scores_of(after)}, {terms_of(after)}"


def settings_of(analysis: Analysis) -> list[tuple[str, str, str]]:
    """Each with its value before and after."""
    before, after = (
        {
            "Scores": scores_of(side),
            "Terms": terms_of(side),
            "Months": months_of(side.year),
            "Scheme figures": f"For {side.year.label}, or else the standing ones",
            "Scaling factor": f"{side.year.scaling_factor.value:g}",
        }
        for side in analysis.sides
    )
    return [(name, before[name], after[name]) for name in before]


def scorecard_name(scorecard: int | None) -> str:
    return f"{scorecard}. {SCORECARD_NAMES[scorecard]}" if scorecard else "No scorecard"


def scorecards_of(summary: Summary) -> list[tuple[int, str, Part]]:
    order = sorted(summary.by_scorecard, key=lambda each: (each == NO_SCORECARD, each))
    return [(each, scorecard_name(each), summary.by_scorecard[each]) for each in order]


def cautions(analysis: Analysis) -> Iterator[str]:
    if analysis.saw_changes:
        yield (
            "The records changed while this ran, so some results are from before the change and some from "
            "after it. Run it again before you rely on it."
        )
    elif analysis.last_change != latest_change_set():
        yield "The records have changed since this ran. Run it again to take that in."
    before, after = (side.year for side in analysis.sides)
    if (last := max(before.measured_on, after.measured_on)) >= timezone.localdate(analysis.created_at):
        yield f"The scores run to {day(last)}, so this is a projection from the facts held when it ran."
    if [x.minimum_score for x in before.bands] != [x.minimum_score for x in after.bands]:
        yield "The two sides draw their bands differently, so the same band need not mean the same risk."
    migration = analysis.summary.whole.migration
    if migration.unscored > migration.scored:
        yield (
            f"Only {migration.scored:,} of the {migration.total:,} companies have a score on both sides in "
            "these months. An employer without one is charged at an average rate."
        )
