import pytest

from portal.funding.indicators import funding_of
from schemes.models import Scheme
from tests.portal.funding.steps import employ, funding, rows, said, value
from tests.portal.monitoring.steps import file_accounts
from tests.records import HEALTHY, accounts, days_ago, load

pytestmark = pytest.mark.usefixtures("book")


def test_there_is_none_before_the_first_valuation():
    value(ago=100)
    assert funding_of(Scheme.objects.get(pk="ALPHA"), days_ago(101)) is None


def test_the_deficit_and_contributions_are_set_against_the_employer():
    value()
    file_accounts(dividends_paid=900_000)
    assert list(rows().values())[-5:] == [
        "4 years of their profit of £1.5m a year",
        "67% of their net worth of £9m",
        "20% of their profit of £1.5m",
        "15% of their cash of £2m",
        "Shareholders got £900,000: £3.00 for each £1 paid towards the deficit",
    ]
    assert not funding().cautions


def test_an_employer_within_anothers_group_accounts_is_counted_once():
    value()
    employ("YARD")
    assert funding().employers.total("cash") == 4_000_000
    employ("TOP")
    assert funding().employers.total("cash") == 2_000_000
    assert "companies that owe the scheme nothing" in said()


def test_one_bought_since_the_groups_year_end_is_not_within_its_accounts():
    value()
    load(
        accounts=[accounts("NEW")],
        ownership=[{"reference": "NEW", "owner": "TOP", "owned_from": days_ago(9)}],
    )
    employ("TOP", "NEW")
    assert {each.reference for each in funding().employers.counted} == {"TOP", "NEW"}


def test_an_owner_without_group_accounts_may_overlap():
    value()
    load(entities=[{"reference": "YARD", "parent": "MILL"}])
    employ("YARD")
    assert "may be counted twice" in said()


def test_a_loss_and_negative_net_worth_are_the_worst_case():
    value()
    file_accounts(pre_tax_profit=-3_000_000, shareholders_funds=-1_000_000)
    assert "a loss of £3m" in said()
    assert "owe £1m more than they own" in said()
    worst = {key for key, each in funding().comparisons.items() if each.is_worst}
    assert worst == {"deficit_to_profit", "deficit_to_net_worth", "contributions_to_profit"}


def test_a_blank_is_unknown_and_is_named():
    value(paid=None)
    load(accounts=[accounts("YARD", HEALTHY | {"pre_tax_profit": None}, ended=200, filed=100)])
    employ("YARD", "BANK")
    assert "no usable accounts for Riverbank Finance" in said()
    assert "do not know the profit of Yardarm Boats" in said()
    assert "leaves out Yardarm Boats and Riverbank Finance" in rows()["Deficit against profit"]
    assert rows()["Contributions against cash"].startswith("Not known")
    assert rows()["Dividends against contributions"].startswith("Not known")


def test_old_figures_are_named():
    value(ago=900)
    load(entities=[{"reference": "OLD", "name": "Oldco"}], accounts=[accounts("OLD", ended=900, filed=800)])
    employ("OLD")
    assert "accounts of Oldco are out of date" in said()
    assert "valuation is over two years old" in said()


def test_an_insolvent_employer_supports_nothing():
    value()
    load(entities=[{"reference": "MILL", "insolvent_on": days_ago(5)}])
    assert "Every employer is insolvent" in said()
    assert funding().comparisons["deficit_to_profit"].is_worst


def test_a_surplus_is_said_with_any_deficit_on_another_basis():
    value(deficit=-2_000_000)
    value(deficit=9_000_000, basis="buy-out", ago=300)
    assert "a surplus of £2m" in funding().headline
    assert "also had a deficit of £9m" in said()
    assert rows()["Deficit against profit"] == "No deficit: the scheme is in surplus"


def test_a_later_surplus_on_a_kinder_basis_does_not_hide_the_deficit():
    value()
    value(deficit=-2_000_000, basis="accounting", ago=10)
    assert "a deficit of £6m" in funding().headline


def test_figures_for_part_of_a_year_are_said_to_be_scaled(as_):
    value()
    file_accounts(columns={"period_start": days_ago(381)}, dividends_paid=900_000)
    assert ["(scaled to a year)" in each for each in list(rows().values())[-5:]] == [1, 0, 1, 0, 1]
    assert "£1.8m in dividends (scaled to a year)." in said()
    assert "£3m (scaled to a year)</td>" in as_("trustee").get("/schemes/ALPHA/funding/").text
    file_accounts(ended=100, columns={"period_start": days_ago(281)}, pre_tax_profit=-2_000_000)
    employ("YARD")
    assert "a loss of £2.5m (partly scaled to a year)," in said()


def test_a_loaded_valuation_that_is_hard_to_believe_says_so_and_clears_nothing(as_):
    value(deficit=-325_000_000)
    doubt = "Assets of 750% of the liabilities are very unusual."
    assert funding().cautions[0].startswith(doubt)
    assert funding().comparisons["deficit_to_profit"].doubt
    value(ago=50)
    assert not funding().comparisons["deficit_to_profit"].doubt
    assert doubt in as_("trustee").get("/schemes/ALPHA/funding/").text
