from datetime import date, timedelta

import pytest

from scoring import Population, load_model, score
from scoring.engine.history import score_history
from tests.records import HEALTHY, STRUGGLING
from tests.scoring.builders import MODELS, accounts, charge, entity, rating, small_accounts


@pytest.mark.parametrize("model", [load_model(each) for each in MODELS], ids=MODELS)
def test_skipping_quiet_months_gives_the_same_scores(model):
    population = Population(
        [
            entity("TOP", accounts(2017, **HEALTHY), ratings=(rating("B", rated_on=date(2019, 8, 31)),)),
            entity(
                "A",
                accounts(2017, **HEALTHY),
                accounts(2018, **STRUGGLING),
                parent="TOP",
                charges=(charge(400),),
            ),
            entity("B", small_accounts(2017, **HEALTHY), parent="A", insolvent_on=date(2019, 10, 1)),
            entity(
                "C",
                accounts(2016, **HEALTHY),
                parent="A",
                charges=(charge(900, satisfied_on=date(2019, 2, 3)),),
            ),
            entity("ALONE", accounts(2018, **HEALTHY)),
        ]
    )
    dates = [date(2018, 1, 31) + timedelta(days=30 * step) for step in range(26)]
    history = list(score_history(population, list(population), model, dates))
    assert len(history) == 5 * 26
    assert all(found == score(population, found.reference, model, on) for on, found in history)
