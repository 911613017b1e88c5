from datetime import date

import pytest

from scoring import DEFAULT_MODEL, Accounts, Entity, Ownership, Population, load_model
from scoring.engine.scores import score_many


def is_cautioned(named, *others, **facts):
    accounts = Accounts(
        period_start=date(2024, 1, 1),
        period_end=date(2024, 12, 31),
        filed_on=date(2025, 3, 1),
        figures={"turnover": 2e7, "pre_tax_profit": 1e6},
        ultimate_parent_named=named,
    )
    company = Entity(reference="A", name="Mill Limited", accounts=(accounts,), **facts)
    [score] = score_many(Population([company, *others]), ["A"], load_model(DEFAULT_MODEL), date(2025, 9, 1))
    return any(each.kind == "parent_not_held" for each in score.cautions)


@pytest.mark.parametrize(
    ("named", "expected"),
    [
        ("The Smith & Co. (U.K.) Ltd", False),
        ("Smith and Company UK", False),
        ("MILL LTD.", False),
        (None, False),
        ("Mill plc", True),
        ("Smith and Company (UK) Holdings Limited", True),
    ],
)
def test_a_named_parent_must_be_among_its_owners_however_it_is_spelt(named, expected):
    owners = Entity(reference="B", parent="C"), Entity(reference="C", name="SMITH AND COMPANY (UK) LIMITED")
    assert is_cautioned(named, *owners, parent="B") == expected


def test_a_company_scored_as_independent_is_cautioned_if_it_names_a_parent():
    assert is_cautioned("Topmost plc")


@pytest.mark.parametrize(("sold_on", "expected"), [(date(2025, 6, 1), False), (date(2024, 6, 1), True)])
def test_only_a_sale_after_the_accounts_explains_another_parent(sold_on, expected):
    assert is_cautioned("Topmost plc", ownership=(Ownership(owned_from=sold_on, owner="B"),)) == expected
