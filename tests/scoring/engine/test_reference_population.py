import pytest

from scoring import ParentCycleError, Population, ScoringError, load_model, score_many
from tests.scoring.builders import EXPERIAN, ON, PARENT, accounts, employer, entity

DEEPER_THAN_RECURSION_ALLOWS = 2_000


@pytest.mark.parametrize(
    ("parents", "loop"),
    [
        ({"A": "A"}, "A is owned by A"),
        ({"A": "B", "B": "A"}, "A is owned by B is owned by A"),
        ({"OUTSIDE": "A", "A": "B", "B": "C", "C": "A"}, "A is owned by B is owned by C is owned by A"),
    ],
)
def test_a_loop_of_parents_is_refused_by_name(parents, loop):
    with pytest.raises(ParentCycleError, match=f"form a loop: {loop}.$"):
        Population(entity(reference, parent=parent) for reference, parent in parents.items())


def test_a_very_long_loop_is_refused():
    size = DEEPER_THAN_RECURSION_ALLOWS
    with pytest.raises(ParentCycleError) as refusal:
        Population(entity(str(n), parent=str((n + 1) % size)) for n in range(size))

    assert len(refusal.value.references) == size


def test_every_member_of_a_very_deep_chain_is_scored():
    size, own = DEEPER_THAN_RECURSION_ALLOWS, accounts(turnover=1000)
    population = Population(entity(str(n), own, parent=str(n + 1)) for n in range(size))
    results = list(score_many(population, map(str, range(size)), load_model(EXPERIAN), ON))

    assert {(each.ultimate_parent, each.parent.score.figures["turnover"]) for each in results} == {
        (str(size), 1000 * size)
    }


def test_a_parent_that_nobody_described_is_an_entity_with_no_accounts():
    assert Population([employer(parent=PARENT)])[PARENT] == entity(PARENT)


def test_two_entities_cannot_share_a_reference():
    with pytest.raises(ScoringError, match="Two entities have the reference 'EMPLOYER'"):
        Population([employer(accounts(2017)), employer(accounts(2018))])
