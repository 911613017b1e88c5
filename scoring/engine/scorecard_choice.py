"""Which scorecard an entity is scored on, and why."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from scoring.engine import size_limits
from scoring.engine.ratings import counting_rating
from scoring.engine.snapshot import Snapshot
from scoring.facts import AccountsType, Entity
from scoring.facts.rating_scale import GRADES, grade_position
from scoring.rules import unconfirmed
from scoring.rules.expressions import Expression
from scoring.rules.score_models import CREDIT_MODEL, CREDIT_RATED, SPECIAL_CATEGORY, ScoreModel, Thresholds
from scoring.rules.working import Step
from scoring.wording import millions, pounds

_BY_TITLE = "Appendix 1.2 and Part 2"


@dataclass(frozen=True, slots=True)
class Assignment:
    scorecard: int
    step: Step
    #: On the scale of Appendix Table 5, for scorecards 9 and 10.
    grade: str | None = None
    #: Where its size chose the scorecard, the rule that did so.
    by_size: Expression | None = None


def assign(snapshot: Snapshot, entity: Entity, model: ScoreModel) -> Assignment | None:
    """The first rule that fits, or nothing where a scorecard needs accounts and there are none."""
    if pinned := _pinned(snapshot, entity, model):
        return pinned
    if by_status := assign_by_status(entity, model, snapshot.on):
        return by_status
    accounts = snapshot.accounts(entity)
    if accounts.latest is None:
        return None
    if entity.not_for_profit:
        return Assignment(8, Step("scorecard", "It is a not-for-profit body.", "Appendix 1.1"))
    thresholds = model.scales.thresholds
    in_group = snapshot.is_in_group(entity)
    if accounts.latest.stated.accounts_type == AccountsType.SMALL:
        return _small(entity, in_group, accounts.figures, thresholds)
    if in_group and entity.parent:
        return _subsidiary(entity, accounts.figures, thresholds)
    position = "It heads its group" if in_group else _why_not_in_group(snapshot, entity)
    scorecard, size = non_subsidiary_scorecard(accounts.figures, thresholds)
    return _by_title(scorecard, f"{position}, and {size}.", size_limits.non_subsidiary(thresholds))


def assign_by_status(entity: Entity, model: ScoreModel, on: date) -> Assignment | None:
    """The scorecards that take no notice of accounts."""
    return next(iter(_statuses(entity, model, on).values()), None)


def non_subsidiary_scorecard(figures: Mapping[str, float], thresholds: Thresholds) -> tuple[int, str]:
    limit = thresholds.non_subsidiary_turnover
    if size_limits.choose(size_limits.non_subsidiary(thresholds), figures) == 1:
        return 1, f"{_turnover(figures)} is over {millions(limit)}"
    return 2, f"{_turnover(figures)} is not over {millions(limit)}"


def _statuses(entity: Entity, model: ScoreModel, on: date) -> dict[int, Assignment]:
    found = []
    rating = counting_rating(entity.ratings, on)
    if entity.special_category:
        reading = unconfirmed.SPECIAL_CATEGORY_FIRST if rating else None
        step = Step("scorecard", "It is a special category employer.", "Appendix 3.4(3)", reading)
        found.append(Assignment(SPECIAL_CATEGORY, step))
    if rating:
        step = Step("scorecard", rating.describe(), "Appendix 1.1, Annex I")
        found.append(Assignment(CREDIT_RATED, step, rating.grade))
    if entity.credit_model_grade and model.uses_credit_model_grades:
        text = f"It has a credit model grade of {entity.credit_model_grade.lower()}."
        step = Step("scorecard", text, "Appendix 1.1, Annex II")
        found.append(Assignment(CREDIT_MODEL, step, GRADES[grade_position(entity.credit_model_grade)]))
    return {each.scorecard: each for each in found}


def _pinned(snapshot: Snapshot, entity: Entity, model: ScoreModel) -> Assignment | None:
    if entity.scorecard is None:
        return None
    step = Step("scorecard", f"Staff have pinned it to scorecard {entity.scorecard}.", "Staff decision")
    if entity.scorecard in (CREDIT_RATED, CREDIT_MODEL):
        status = _statuses(entity, model, snapshot.on).get(entity.scorecard)
        if status is None:
            return None
        return replace(status, step=replace(step, text=f"{step.text} {status.step.text}"))
    if entity.scorecard == SPECIAL_CATEGORY or snapshot.accounts(entity).latest:
        return Assignment(entity.scorecard, step)
    return None


def _small(entity: Entity, in_group: bool, figures: Mapping[str, float], limits: Thresholds) -> Assignment:
    position = "is in a group" if in_group else "does not count as part of a group"
    if not entity.first_full_accounts_year:
        return _by_title(6 if in_group else 7, f"It files small accounts and {position}.")
    text = f"It files small accounts, but has had a first full accounts year, and {position}."
    step = Step("scorecard", text, "Appendix 1.3", unconfirmed.FIRST_FULL_ACCOUNTS)
    if not in_group:
        return Assignment(2, step)
    rule = size_limits.small_group_member(limits)
    return Assignment(size_limits.choose(rule, figures), step, by_size=rule)


def _subsidiary(entity: Entity, figures: Mapping[str, float], limits: Thresholds) -> Assignment:
    if not entity.is_uk:
        return _by_title(1, "It is a subsidiary outside the UK.")
    rule = size_limits.uk_subsidiary(limits)
    scorecard = size_limits.choose(rule, figures)
    if scorecard == 1:
        turnover, assets = limits.large_subsidiary_turnover, limits.large_subsidiary_total_assets
        size = f"turnover over {millions(turnover)} and total assets over {millions(assets)}"
        return _by_title(1, f"It is a large subsidiary, with {size}.", rule)
    upper, middle = millions(limits.upper_group_turnover), millions(limits.middle_group_turnover)
    size = {3: f"{upper} or more", 4: f"at least {middle} but under {upper}", 5: f"under {middle}"}[scorecard]
    return _by_title(scorecard, f"It is a subsidiary, and {_turnover(figures)} is {size}.", rule)


def _why_not_in_group(snapshot: Snapshot, entity: Entity) -> str:
    if len(snapshot.population.group(entity)) == 1:
        return "It has no parent or subsidiary on record"
    return (
        "It does not count as part of a group, as there are no consolidated accounts for the "
        "ultimate parent and none for another UK member"
    )


def _turnover(figures: Mapping[str, float]) -> str:
    if "turnover" in figures:
        return f"its turnover of {pounds(figures['turnover'])}"
    return "its turnover, which is unknown and so counts as nil here,"


def _by_title(scorecard: int, text: str, by_size: Expression | None = None) -> Assignment:
    return Assignment(scorecard, Step("scorecard", text, _BY_TITLE, unconfirmed.ASSIGNMENT), by_size=by_size)
