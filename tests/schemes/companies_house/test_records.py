from datetime import date

import pytest

from schemes.companies_house.insolvency import insolvent_on
from schemes.models import Charge
from schemes.month_ends import uk_today
from schemes.store import remove, store
from tests.records import batch_of, current, load
from tests.schemes.companies_house.steps import NUMBER, case, charge, entity, listed, run, run_when_due, state

DAY = date(2020, 5, 1)


def test_charges_loaded_without_ids_are_matched_and_keep_what_only_we_know(house):
    company = listed(house)
    ours = {"reference": NUMBER, "created_on": DAY}
    refinanced = {
        "charge_id": "#2",
        "satisfied_on": date(2021, 1, 1),
        "original_created_on": date(2010, 1, 1),
    }
    load(charges=[ours | {"disregard": "pension_scheme"}, ours | refinanced])
    company.charges = [
        charge("a", "2020-05-01", "fully-satisfied", satisfied_on="2021-01-01"),
        charge("b", "2020-05-01"),
        charge("c", "2020-05-01", "part-satisfied", satisfied_on="2021-03-03"),
    ]
    run()
    company.charges[1] |= {"status": "satisfied", "satisfied_on": "2022-02-02"}
    company.charges.reverse()
    run_when_due()
    columns = ("charge_id", "satisfied_on", "disregard", "original_created_on")
    assert set(Charge.objects.values_list(*columns)) == {
        ("", date(2022, 2, 2), "pension_scheme", None),
        ("#2", date(2021, 1, 1), "", date(2010, 1, 1)),
        ("c", None, "", None),
    }


def test_a_charge_satisfied_on_no_stated_date_stops_counting(house):
    company = listed(house)
    company.charges = [charge("a", "2020-05-01"), charge("b", "2020-05-01", "fully-satisfied")]
    run()
    company.charges[0]["status"] = "fully-satisfied"
    run_when_due()
    assert dict(Charge.objects.values_list("charge_id", "satisfied_on")) == {"a": uk_today(), "b": DAY}


@pytest.mark.parametrize(
    ("profile", "charges"),
    [({}, [charge("a", None)]), ({"type": "charitable-incorporated-organisation"}, [])],
)
def test_charges_stay_unknown_where_the_register_does_not_settle_them(house, profile, charges):
    listed(house, **profile).charges = charges
    run()
    assert not entity().charges_known
    assert len(state().notes) == 1


def test_nothing_is_blanked_or_respelt_where_the_register_adds_nothing(house):
    ours = {
        "name": "Fictional Castings Ltd.",
        "sic_code": "24510",
        "not_for_profit": True,
        "insolvent_on": DAY,
    }
    load(entities=[{"reference": NUMBER, **ours}])
    house.company(NUMBER, sic_codes=None, accounts=None)
    run()
    assert state().checked_at
    assert {name: getattr(entity(), name) for name in ours} == ours


def test_staff_corrections_outlast_every_check(house):
    company = listed(house, sic_codes=["24510"], company_status="liquidation")
    company.charges = [charge("a", "2020-05-01")]
    company.cases = [case("compulsory-liquidation", wound_up_on="2020-05-01")]
    run()
    assert current(NUMBER).probability == 1
    ours = {"name": "The Foundry", "sic_code": "25620", "insolvent_on": None}
    store(batch_of(entities=[{"reference": NUMBER, **ours}]), reason="Put right", is_correction=True)
    remove(Charge.objects.get(), reason="Registered in error")
    run_when_due()
    assert {name: getattr(entity(), name) for name in ours} == ours
    assert (Charge.objects.count(), state().error) == (0, "")


def test_an_overseas_company_gets_its_country(house):
    listed(house, foreign_company_details={"originating_registry": {"country": "NETHERLANDS"}})
    run()
    assert entity().country == "NL"


ADMINISTRATION = case(
    "in-administration", administration_ended_on="2021-04-20", administration_started_on="2020-05-01"
)
OLD_ARRANGEMENT = case(
    "corporate-voluntary-arrangement",
    voluntary_arrangement_started_on="1995-01-01",
    voluntary_arrangement_ended_on="1998-01-01",
)
RECEIVER = case("administrative-receiver", instrumented_on="1999-01-01")


@pytest.mark.parametrize(
    ("status", "cases", "since", "notes"),
    [
        ("active", [], None, 0),
        ("liquidation", [case("members-voluntary-liquidation", wound_up_on="2020-05-01")], None, 0),
        (
            "liquidation",
            [case("compulsory-liquidation", petitioned_on="2020-01-01", wound_up_on="2020-05-01")],
            DAY,
            0,
        ),
        ("active", [case("compulsory-liquidation", petitioned_on="2020-01-01")], None, 1),
        ("active", [case("in-administration", administration_started_on="2020-05-01")], DAY, 0),
        (
            "liquidation",
            [
                case("creditors-voluntary-liquidation", wound_up_on="2021-04-20"),
                OLD_ARRANGEMENT,
                ADMINISTRATION,
            ],
            DAY,
            0,
        ),
        ("receivership", [RECEIVER | {"practitioners": [{"appointed_on": "2020-05-01"}]}], DAY, 0),
        ("active", [OLD_ARRANGEMENT], None, 1),
        ("active", [case("receiver-manager"), case("something-new"), {}], None, 3),
        ("administration", [], None, 1),
    ],
)
def test_only_an_insolvency_event_counts_and_the_rest_is_left_to_a_person(status, cases, since, notes):
    written = []
    assert insolvent_on(status, cases, date(2022, 1, 1), written) == since
    assert len(written) == notes
