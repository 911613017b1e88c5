import pytest

from scoring.what_if.edits import Charges, Edits
from scoring.what_if.harms import footing, harms
from tests.records import HEALTHY
from tests.scoring.builders import ON, accounts, employer


def found(edits, **filed):
    subject = employer(accounts(**HEALTHY | filed))
    return [each.text for each in harms(footing(subject, Edits(), ON), footing(subject, edits, ON))]


@pytest.mark.parametrize(
    ("figures", "said"),
    [
        ({"shareholders_funds": -1}, "Its net worth would fall from £9m to £1 below zero"),
        ({"intangible_assets": 4_500_000}, "Its net worth would fall 50%, from £9,000,000 to £4,500,000"),
        ({"cash": 1}, "Its cash would fall over 99%, from £2,000,000 to £1"),
        ({"turnover": 9_000_000}, "Its turnover would fall 55%, from £20,000,000 to £9,000,000"),
        ({"pre_tax_profit": 0}, "Its profit before tax would fall 100%, from £1,500,000 to £0"),
        ({"long_term_liabilities": 6_000_000}, "Its debts would rise 100%, from £5,000,000 to £10,000,000"),
        ({"fixed_assets": 3_500_000}, "Its assets less debts would fall 50%, from £9,000,000 to £4,500,000"),
        ({"pre_tax_profit": None}, "Its profit before tax would be unknown, which can hide bad news"),
    ],
)
def test_each_way_of_weakening_a_company_is_named(figures, said):
    assert said in found(Edits(figures=figures))


def test_an_improvement_does_no_harm():
    assert found(Edits(figures={"cash": 3e6, "long_term_liabilities": 0}, charges=Charges.CLEARED)) == []


def test_a_deficit_is_a_harm_though_the_figure_was_unknown():
    edits = Edits(figures={"shareholders_funds": -5})
    assert found(edits, shareholders_funds=None) == ["Its net worth would be below nil, at -£5"]


def test_a_foreign_loan_is_given_in_pounds():
    edits = Edits(charges=Charges.NEW, secured=1000)
    assert found(edits, currency="EUR", exchange_rate=0.8) == [
        "A lender would rank ahead of the scheme for £800"
    ]
