import math
from datetime import timedelta

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from scoring import FactError, Population, Score, ScoringError, load_model, score
from scoring.facts import FIGURES, LARGEST, SMALLEST
from tests.scoring.builders import (
    MODELS,
    ON,
    PARENT,
    accounts,
    employer,
    entity,
    rating,
    said,
    scored,
    small_accounts,
)


@pytest.mark.parametrize(
    ("company", "reason"),
    [
        (employer(), "It has no accounts"),
        (employer(not_for_profit=True), "It has no accounts"),
        (employer(scorecard=2), "It has no accounts"),
        (employer(accounts(2019)), "None of its accounts had been filed by this date"),
    ],
)
def test_an_entity_with_no_score_has_a_reason(company, reason):
    result = scored(company)

    assert (result.scorecard, result.probability) == (None, None)
    assert result.reason.startswith(reason)


@pytest.mark.parametrize(
    ("sets", "facts", "scorecard"),
    [
        ([small_accounts()], {}, 7),
        ([], {"ratings": (rating("AAA"),)}, 9),
        ([], {"special_category": True}, 11),
        ([], {}, None),
    ],
)
def test_from_the_day_of_insolvency_the_score_is_one_on_the_same_scorecard(sets, facts, scorecard):
    company = employer(*sets, insolvent_on=ON, **facts)
    result, day_before = scored(company), ON - timedelta(days=1)

    assert (result.probability, result.scorecard, result.reason) == (1, scorecard, None)
    assert "31 December 2019" in said(result, "5.1")
    assert scored(company, on=day_before) == scored(employer(*sets, **facts), on=day_before)


def test_a_reference_that_is_not_in_the_population_is_refused():
    with pytest.raises(ScoringError, match="no entity with the reference 'NOBODY'"):
        score(Population([]), "NOBODY", load_model(), ON)


_limits = st.sampled_from([0, LARGEST, -LARGEST, SMALLEST, -SMALLEST])
_believable = _limits | st.floats(SMALLEST, LARGEST) | st.floats(-LARGEST, -SMALLEST)
_figures = st.fixed_dictionaries(dict.fromkeys(FIGURES, st.none() | _believable))


@settings(max_examples=40, derandomize=True, database=None, deadline=None)
@given(
    latest=_figures,
    earlier=_figures,
    wild=st.dictionaries(st.sampled_from(list(FIGURES)), st.floats(), max_size=1),
    rate=st.sampled_from([SMALLEST, 1, LARGEST]),
    days=st.sampled_from([1, 365, 70_000]),
)
@example(dict.fromkeys(FIGURES, LARGEST), dict.fromkeys(FIGURES, SMALLEST), {}, LARGEST, 1)
@example(dict.fromkeys(FIGURES, -LARGEST), dict.fromkeys(FIGURES, SMALLEST), {}, LARGEST, 1)
@example({}, {}, {"cash": math.nan}, 1, 365)
def test_extreme_figures_give_a_clear_error_or_a_valid_score(latest, earlier, wild, rate, days):
    facts = {"currency": "XXX", "exchange_rate": rate}
    start = accounts().period_end - timedelta(days=days - 1)
    if not all(value == 0 or SMALLEST <= abs(value) <= LARGEST for value in wild.values()):
        with pytest.raises(FactError, match="not a believable value"):
            accounts(**wild)
        wild = {}
    sets = accounts(period_start=start, **facts, **latest | wild), accounts(2015, **facts, **earlier)

    for model in MODELS:
        for scorecard in range(1, 9):
            company = employer(*sets, parent=PARENT, scorecard=scorecard)
            result = scored(company, entity(PARENT, *sets), model=model)
            assert 0 <= result.probability <= 1
            assert math.isfinite(result.total)
            # JSON has no NaN or infinity, so this finds one anywhere in the working.
            assert Score.from_json(result.as_json()) == result
