from schemes.intake.facts import entities_from
from scoring import Entity
from tests.schemes.intake.reading import read


def test_rows_gather_under_their_entities_in_the_order_first_seen():
    first, second = entities_from(
        read(
            "reference,period_end,cash\nB,2020-12-31,1\nA,2020-12-31,2\nB,2021-12-31,3",
            "reference,agency,rating\nA,sp,BBB",
            "reference,period_end,employees,basis\nA,2020-12-31,9,fte",
            "reference,period_end,figure,as_first_stated,as_restated\nA,2020-12-31,Revenue,5,6",
        )
    )
    assert [accounts.figures["cash"] for accounts in first.accounts] == [1, 3]
    assert (second.ratings[0].rating, second.head_counts[0].employees) == ("BBB", 9)
    assert (second.standard_changes[0].figure, second.standard_changes[0].other_change) == ("turnover", 0)


def test_a_charge_makes_the_register_known():
    (entity,) = entities_from(read("reference,charges_known\nA,no", "reference,created_on\nA,2020-01-31"))
    assert entity.charges_known


def test_an_entity_that_is_only_mentioned_has_the_defaults():
    entities = entities_from(read("reference,parent\nA,P", "scheme,reference,members\nS,E,5"))
    assert entities == [Entity(reference="A", parent="P"), Entity(reference="E"), Entity(reference="P")]


def test_a_stated_name_beats_one_found_beside_accounts():
    batch = read(
        "reference,name\nA,New Ltd", "reference,name,period_end\nA,Old Ltd,2020-12-31\nB,B Ltd,31/12/20"
    )
    assert [entity.name for entity in entities_from(batch)] == ["New Ltd", "B Ltd"]
