from datetime import date

import pytest

from scoring import Ownership, ParentCycleError, Population, load_levy_year, load_model
from scoring.engine.history import score_history
from scoring.explanation.why_changed import explain_change
from scoring.levy.means import mean_scores
from tests.records import HEALTHY, STRUGGLING
from tests.scoring.builders import CONSULTATION, EMPLOYER, accounts, employer, entity, scored

SALE, EVE = date(2019, 11, 15), date(2019, 11, 14)
STRONG, WEAK = (
    entity(
        name,
        *(accounts(year, consolidated=True, **figures) for year in (2016, 2017, 2018)),
        name=name.title(),
    )
    for name, figures in (("STRONG", HEALTHY), ("WEAK", STRUGGLING))
)


def company(parent, *sales):
    ownership = tuple(Ownership(owned_from=on, owner=owner) for on, owner in sales)
    return employer(
        *(accounts(year, **HEALTHY) for year in (2016, 2017, 2018)), parent=parent, ownership=ownership
    )


def on(day, held):
    return scored(held, STRONG, WEAK, model=CONSULTATION, on=day)


@pytest.mark.parametrize(("seller", "buyer"), [("STRONG", "WEAK"), (None, "WEAK"), ("WEAK", None)])
def test_a_sale_moves_the_score_from_its_day_and_not_before(seller, buyer):
    sold = company(seller, (SALE, buyer))

    assert on(EVE, sold) == on(EVE, company(seller))
    assert on(SALE, sold).probability == on(SALE, company(buyer)).probability != on(EVE, sold).probability


def test_a_sale_is_named_and_a_row_that_repeats_the_owner_is_not_one():
    sold = company("STRONG", (date(2016, 4, 6), "STRONG"), (SALE, "WEAK"))

    assert on(EVE, sold).sales == ()
    assert explain_change(on(EVE, sold), on(SALE, sold)).events == (
        "It was sold to Weak on 15 November 2019.",
    )


def test_a_history_sees_a_sale_and_an_earlier_levy_does_not():
    model, year = load_model(), load_levy_year("2019-20")
    sold, kept = (
        Population([each, STRONG, WEAK]) for each in (company("STRONG", (SALE, "WEAK")), company("STRONG"))
    )

    history = score_history(sold, [EMPLOYER], model, [EVE, SALE])
    assert [score.ultimate_parent for _, score in history] == ["STRONG", "WEAK"]
    assert mean_scores(sold, [EMPLOYER], model, year) == mean_scores(kept, [EMPLOYER], model, year)


def test_a_company_may_buy_its_former_parent_but_not_its_present_one():
    bought = entity("TOP", ownership=(Ownership(owned_from=SALE, owner=EMPLOYER),))

    assert Population([company("TOP", (SALE, None)), bought]).on(SALE)["TOP"].parent == EMPLOYER
    with pytest.raises(ParentCycleError):
        Population([company("TOP", (date(2019, 11, 16), None)), bought])
