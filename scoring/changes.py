"""Why a score moved between two workings."""

from collections.abc import Iterator
from dataclasses import dataclass

from scoring.facts import CHANGE_FIGURES
from scoring.figures import FIGURE_LABELS
from scoring.models import SCORECARD_NAMES
from scoring.plain_words import measured
from scoring.variables import PARENT_STRENGTH, VARIABLES, earlier
from scoring.wording import day, number, pounds
from scoring.working import Contribution, Score

#: Named when the scorecard changes, since no variable can then be compared with itself.
_HEADLINE_FIGURES = ("turnover", "pre_tax_profit", "cash", "net_worth")
_LABELS = {
    **{name: label.lower() for name, label in FIGURE_LABELS.items()},
    **{earlier(name): f"{FIGURE_LABELS[name].lower()} three years before" for name in CHANGE_FIGURES},
}


@dataclass(frozen=True, slots=True)
class Share:
    """One variable's part in a move."""

    before: Contribution
    after: Contribution
    #: The change in its contribution.
    points: float
    #: Its share of the change in probability. The shares add up to the whole change.
    amount: float
    #: What happened to it, naming the figures behind it.
    text: str


@dataclass(frozen=True, slots=True)
class Explanation:
    #: What happened to the entity as a whole: new accounts, another scorecard, a rating, insolvency.
    events: tuple[str, ...]
    #: The largest first. There are none unless both scores come from one scorecard of one model.
    shares: tuple[Share, ...]
    #: Nothing happened but that its newest charge grew older.
    is_drift: bool

    def sentences(self, most_shares: int = 3) -> list[str]:
        return [*self.events, *(share.text for share in self.shares[:most_shares])]


def explain_change(before: Score, after: Score) -> Explanation:
    shares = _shares(before, after)
    only_age = [share.after.variable for share in shares] == ["mortgage_age"]
    return Explanation(
        events=tuple(_events(before, after)),
        shares=shares,
        # A charge that comes or goes shows in the steps; the passing of time does not.
        is_drift=only_age and before.steps == after.steps and before.latest == after.latest,
    )


def _is_comparable(before: Score, after: Score) -> bool:
    variables = [[term.variable for term in each.contributions] for each in (before, after)]
    same_card = (before.model, before.scorecard, variables[0]) == (after.model, after.scorecard, variables[1])
    return same_card and bool(variables[0]) and not (before.insolvent_on or after.insolvent_on)


def _shares(before: Score, after: Score) -> tuple[Share, ...]:
    if not _is_comparable(before, after) or before.probability is None or after.probability is None:
        return ()
    pairs = list(zip(before.contributions, after.contributions, strict=True))
    points = [new.contribution - old.contribution for old, new in pairs]
    if abs(sum(points)) > 1e-9:
        slope = (after.probability - before.probability) / sum(points)
    else:  # The variables cancel out, so each is valued at the curve's slope here.
        slope = after.probability * (1 - after.probability / after.multiplier)
    shares = [
        Share(old, new, moved, moved * slope, _describe(old, new, before, after))
        for (old, new), moved in zip(pairs, points, strict=True)
        if moved
    ]
    return tuple(sorted(shares, key=lambda share: -abs(share.points)))


def _describe(old: Contribution, new: Contribution, before: Score, after: Score) -> str:
    text = f"{new.label} went from {measured(old)} to {measured(new)}"
    if measured(old) == measured(new):
        text = f"{new.label} moved slightly, and is still {measured(new)}"
    inputs = VARIABLES[new.variable].inputs
    if inputs != (new.variable,) and (moves := _figure_moves(inputs, before, after)):
        text += f" ({'; '.join(moves)})"
    text += f", which {'raised' if new.contribution > old.contribution else 'lowered'} the risk."
    if new.variable in PARENT_STRENGTH and (why := _why_parent_moved(before, after)):
        text += f" At the parent: {why}"
    return text


def _why_parent_moved(before: Score, after: Score) -> str:
    old, new = before.parent, after.parent
    if not (old and new and old.score and new.score) or old.reference != new.reference:
        return ""
    if old.basis != new.basis and new.basis not in ("insolvent", "status"):
        return next(step.text for step in after.steps if step.topic == "parent")
    return " ".join(explain_change(old.score, new.score).sentences(most_shares=2))


def _figure_moves(names: tuple[str, ...], before: Score, after: Score) -> list[str]:
    def shown(name: str, score: Score) -> str:
        value = score.figures.get(name)
        return "unknown" if value is None else number(value) if name == "employees" else pounds(value)

    return [
        f"{_LABELS[name]} from {shown(name, before)} to {shown(name, after)}"
        for name in names
        if name in _LABELS and shown(name, before) != shown(name, after)
    ]


def _events(before: Score, after: Score) -> Iterator[str]:
    if after.insolvent_on and not before.insolvent_on:
        yield f"It became insolvent on {day(after.insolvent_on)}."
    elif before.insolvent_on and not after.insolvent_on:
        yield "It is no longer recorded as insolvent."
    if before.model != after.model:
        yield f"The score model changed from {before.model} to {after.model}."
    if (old := before.accounts) != (new := after.accounts) and new:
        if old and old.period_end == new.period_end:
            yield f"Its accounts to {day(new.period_end)} were revised."
        else:
            yield f"Its accounts to {day(new.period_end)} now count."
    if before.ultimate_parent != after.ultimate_parent:
        yield "Its ultimate parent changed." if after.ultimate_parent else "It no longer has a parent."
    if before.scorecard != after.scorecard and after.scorecard:
        why = " ".join(step.text for step in after.steps if step.topic == "scorecard")
        origin = f"moved from scorecard {before.scorecard} to" if before.scorecard else "is scored on"
        yield f"It {origin} scorecard {after.scorecard} ({SCORECARD_NAMES[after.scorecard]}). {why}"
        if before.accounts and (moves := _figure_moves(_HEADLINE_FIGURES, before, after)):
            yield f"Its main figures moved: {'; '.join(moves)}."
    elif before.grade != after.grade and before.grade and after.grade:
        yield f"Its rating went from {before.grade} to {after.grade}."
    if after.reason and not before.reason:
        yield after.reason
