from datetime import date

import pytest

from schemes.models import Accounts, Draft
from tests.portal.type_accounts.steps import BALANCED, filled_in, save, submit
from tests.records import load

URL = "/staff/accounts/new/?reference=NEW"
THIS_YEAR = BALANCED | {"units": 3, "period_end": "2024-12-31", "source": "companies_house"}
BOTH = THIS_YEAR | {f"last_{name}": amount for name, amount in BALANCED.items()} | {"last_turnover": "12,000"}


@pytest.fixture
def staff(as_):
    load(entities=[{"reference": "NEW", "name": "New Ltd"}])
    return as_("admin")


def held():
    return list(Accounts.objects.live().filter(entity="NEW").order_by("-period_end", "pk"))


def preview(staff, typed):
    return submit(staff, URL, typed).context["preview"]


@pytest.mark.parametrize("filed_on", ["2025-05-01", ""])
def test_last_years_column_is_kept_as_a_comparative_filed_with_this_years(staff, filed_on):
    save(staff, URL, BOTH | {"filed_on": filed_on, "consolidated": "on"})
    this, last = held()
    assert (last.period_end, last.source, last.turnover) == (date(2023, 12, 31), "comparative", 12_000_000)
    assert (last.filed_on, last.consolidated) == (this.filed_on, True)


def test_an_empty_column_is_no_set(staff):
    save(staff, URL, THIS_YEAR)
    assert len(held()) == 1


def test_last_years_column_must_add_up_too(staff):
    typed = BOTH | {"last_shareholders_funds": "7,000"}
    (fault,) = preview(staff, typed).faults
    assert fault.startswith("Last year: Assets less liabilities come to 9,000,000")
    save(staff, URL, typed)
    assert not held()


def test_a_change_to_last_years_column_needs_a_new_preview(staff):
    submit(staff, URL, filled_in(submit(staff, URL, BOTH)) | {"last_turnover": "11,000", "save": 1})
    assert not held()


def test_last_years_end_gives_the_start_of_a_long_period(staff):
    save(staff, URL, BOTH | {"last_period_end": "2023-09-30"})
    assert held()[0].period_start == date(2023, 10, 1)


@pytest.mark.parametrize(
    ("box", "typed"),
    [
        ("last_period_end", "2024-12-31"),
        ("last_period_end", "2022-12-31"),
        ("last_period_start", "2024-06-30"),
        ("last_cash", "some"),
    ],
)
def test_a_slip_in_last_years_column_is_shown_at_its_box(staff, box, typed):
    assert list(submit(staff, URL, BOTH | {box: typed}).context["form"].errors) == [box]


def test_the_preview_says_when_last_year_has_accounts_of_its_own(staff):
    save(staff, URL, THIS_YEAR | {"period_end": "2023-12-31"})
    assert "accounts of its own" in submit(staff, URL, BOTH).text


def test_a_drafts_comparatives_fill_the_column_and_keep_their_origin(staff):
    last = {"period_end": "2023-12-31", "turnover": 900.0, "origins": {"turnover": "Tagged"}}
    values = {"turnover": 1000.0, "source": "companies_house", "comparatives": last}
    draft = Draft.objects.create(entity_id="NEW", period_end=date(2024, 12, 31), values=values, doubts=["?"])
    url = f"/staff/accounts/drafts/{draft.pk}/"
    save(staff, url, filled_in(staff.get(url)) | {"last_cash": "5"})
    assert held()[1].origins == {"turnover": "Tagged", "cash": "Typed in by staff"}


@pytest.mark.parametrize(("deficit", "funds"), [("2,000", "7,000"), ("(500)", "9,500"), ("(500)", "9,000")])
def test_a_sheet_with_a_pension_deficit_or_surplus_adds_up(staff, deficit, funds):
    assert preview(staff, THIS_YEAR | {"pension_deficit": deficit, "shareholders_funds": funds}).adds_up


def test_a_pension_surplus_and_dividends_are_kept(staff):
    save(staff, URL, THIS_YEAR | {"pension_deficit": "(500)", "dividends_paid": "40"})
    assert (held()[0].pension_deficit, held()[0].dividends_paid) == (-500_000, 40_000)


def test_a_blank_rate_is_the_central_banks_and_follows_a_corrected_currency(staff):
    save(staff, URL, BOTH | {"currency": "EUR"})
    assert held()[0].exchange_rate == pytest.approx(0.82918)
    url = f"/staff/accounts/{held()[0].pk}/correct/"
    save(staff, url, filled_in(staff.get(url)) | {"currency": "USD", "reason": "They are in dollars"})
    assert held()[0].exchange_rate == pytest.approx(0.798, abs=0.001)


def test_a_rate_far_from_the_central_banks_is_questioned(staff):
    (fault,) = preview(staff, THIS_YEAR | {"currency": "EUR", "exchange_rate": "1.21"}).faults
    assert "exchange rate" in fault
