from random import Random

import pytest

from scoring import load_model
from scoring.rules.expressions import compiled
from scoring.rules.prepared_figures import preparation
from tests.scoring.builders import MODELS


@pytest.mark.parametrize("model", MODELS)
def test_a_compiled_expression_gives_what_the_expression_does(model):
    random = Random(1)
    terms = [term for scorecard in load_model(model).scorecards.values() for term in scorecard.terms]
    for expression in (
        *preparation(False).values(),
        *preparation(True).values(),
        *(each for term in terms for each in (term.raw, term.transformed)),
    ):
        function = compiled(expression)
        for _ in range(30):
            values = {
                name: random.choice([None, 0, 1, 52, -3.5, 10 ** random.uniform(-2, 8)])
                for name in expression.names()
            }
            assert function(values) == expression.evaluate(values)
