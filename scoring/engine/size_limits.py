"""How size chooses between scorecards. Each rule gives a scorecard's number from the prepared figures."""

from collections.abc import Iterator
from functools import cache

from scoring.rules.expressions import Constant, Expression, Input, Values, When, apply, when
from scoring.rules.score_models import Thresholds

# To the penny, so that binary arithmetic cannot tip a converted or annualised figure over a limit.
_turnover = apply("ROUND", Input("turnover").otherwise(0), 2)
_total_assets = apply("ROUND", Input("total_assets").otherwise(0), 2)


@cache
def non_subsidiary(limits: Thresholds) -> Expression:
    return when(_turnover > limits.non_subsidiary_turnover, 1, 2)


@cache
def small_group_member(limits: Thresholds) -> Expression:
    return when(_turnover >= limits.middle_group_turnover, 4, 5)


@cache
def uk_subsidiary(limits: Thresholds) -> Expression:
    has_large_assets = _total_assets > limits.large_subsidiary_total_assets
    is_large = when(_turnover > limits.large_subsidiary_turnover, has_large_assets, 0)
    return when(is_large, 1, when(_turnover >= limits.upper_group_turnover, 3, small_group_member(limits)))


def choose(rule: Expression, figures: Values) -> int:
    return int(rule.evaluate(figures) or 0)


def outcomes(rule: Expression) -> Iterator[int]:
    """Every scorecard that a rule can choose."""
    if isinstance(rule, When):
        yield from outcomes(rule.then)
        yield from outcomes(rule.rest)
    elif isinstance(rule, Constant) and rule.value:
        yield int(rule.value)
