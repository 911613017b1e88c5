"""What the statistics show, in plain words."""

from dataclasses import dataclass
from typing import Literal

from scoring.statistics.assessment import Assessment
from scoring.statistics.outcomes import FEWEST
from scoring.statistics.stability import FEWEST_ENTITIES, Stability

#: What banks are advised to aim for (2014 consultation, footnote 14).
BENCHMARK = 0.55
#: The customary thresholds of the population stability index.
SOME_SHIFT, LARGE_SHIFT = 0.1, 0.25


@dataclass(frozen=True, slots=True)
class Verdict:
    tone: Literal["good", "neutral", "warning", "bad"]
    label: str
    text: str


def verdicts(assessment: Assessment) -> list[Verdict]:
    if reason := no_conclusion(assessment):
        return [reason]
    return [on_ranking(assessment), on_calibration(assessment)]


def no_conclusion(assessment: Assessment) -> Verdict | None:
    sample = assessment.sample
    if not assessment.is_complete:
        text = f"The 12 months are not over, so no conclusion is drawn. So far {sample.insolvent:,} failed."
        return Verdict("neutral", "Incomplete", text)
    if sample.is_enough:
        return None
    lacking = "insolvencies" if sample.insolvent < min(FEWEST, sample.survivors + 1) else "survivors"
    text = (
        f"{sample.insolvent:,} became insolvent and {sample.survivors:,} survived. "
        f"It takes at least {FEWEST} of each to judge the scores, so no conclusion is drawn."
    )
    return Verdict("neutral", f"Too few {lacking}", text)


def on_ranking(assessment: Assessment) -> Verdict:
    """It goes by the interval, so that luck does not pass for skill."""
    assert assessment.gini is not None
    assert assessment.gini.interval is not None
    low, high = assessment.gini.interval
    gini = f"The Gini is {assessment.gini.value:.2f}, and probably between {low:.2f} and {high:.2f}."
    if high < 0:
        return Verdict("bad", "Ranks backwards", f"Those that failed had the safer scores. {gini}")
    if low <= 0:
        return Verdict(
            "bad", "Not clearly better than chance", f"The order of the scores could be luck. {gini}"
        )
    if high < BENCHMARK:
        return Verdict("warning", "Ranks weakly", f"{gini} That is below the benchmark of {BENCHMARK}.")
    if low < BENCHMARK:
        text = f"{gini} That could be either side of the benchmark of {BENCHMARK}."
        return Verdict("neutral", "Better than chance", text)
    return Verdict("good", "Ranks well", f"{gini} That is above the benchmark of {BENCHMARK}.")


def on_calibration(assessment: Assessment) -> Verdict:
    sample = assessment.sample
    counts = (
        f"The scores predicted {sample.predicted:,.1f} insolvencies, and there were {sample.insolvent:,}."
    )
    match assessment.finding(sample):
        case "more":
            return Verdict("bad", "Understates the risk", f"{counts} The gap is too wide to be chance.")
        case "fewer":
            text = f"{counts} The gap is too wide to be chance. Check that every insolvency is recorded."
            return Verdict("warning", "Overstates the risk", text)
    astray = [
        str(each.number) for each in assessment.bands if assessment.finding(each.part) != "as predicted"
    ]
    if astray:
        which = f"band{'s' if astray[1:] else ''} {', '.join(astray)}"
        text = f"{counts} The total is close enough, but the gap in {which} is too wide to be chance."
        return Verdict("warning", "Out in some bands", text)
    return Verdict("good", "In line with what happened", f"{counts} Chance can explain the gap.")


def on_stability(result: Stability) -> Verdict:
    if result.index is None or not result.is_enough:
        text = (
            f"There are {result.count_before:,} scores to compare with {result.count_after:,}. "
            f"It takes at least {FEWEST_ENTITIES} of each, so no conclusion is drawn."
        )
        return Verdict("neutral", "Too few scores", text)
    index = f"The population stability index is {result.index:.3f}."
    if result.index < SOME_SHIFT:
        return Verdict(
            "good", "Stable", f"{index} Under {SOME_SHIFT}, the spread of scores is much the same."
        )
    if result.index < LARGE_SHIFT:
        return Verdict("warning", "Some shift", f"{index} From {SOME_SHIFT}, it is worth finding out why.")
    text = f"{index} From {LARGE_SHIFT}, evidence from one date may not hold for the other."
    return Verdict("bad", "Large shift", text)
