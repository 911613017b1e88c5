from datetime import UTC, date, datetime

import pytest
from django.contrib.auth import authenticate
from django.db import connection

from portal.access.models import Membership, User
from portal.cases.models import Case
from portal.configuration import data_folder
from portal.demo import people
from portal.demo.install import install, may_hold_demo
from portal.demo.portfolio import portfolio, revised_accounts
from portal.levy.invoices import compare
from portal.levy_estimates.estimates import assess, outlook_year
from portal.monitoring.models import Breach, Level
from portal.ui.standings import standings
from schemes.models import ChangeSet, Draft, Entity, Event, PendingRescore, Scheme, Score
from scoring import load_levy_year
from tests.records import PASSWORD, current, load, person

AWKWARD_DAYS = [date(2027, 1, 1), date(2028, 2, 29), date(2029, 3, 31), date(2031, 10, 15)]


@pytest.mark.parametrize("today", AWKWARD_DAYS)
def test_every_balance_sheet_adds_up_and_was_filed_in_the_past(today):
    rows = [*portfolio(today).rows["accounts"], *revised_accounts(today).rows["accounts"]]

    assert len(rows) > 150
    for each in (row.values for row in rows):
        claims = each["current_liabilities"] + each["long_term_liabilities"] + each["shareholders_funds"]
        assert each["fixed_assets"] + each["current_assets"] == each["total_assets"] == claims
        assert each["cash"] + each["debtors"] <= each["current_assets"]
        assert each["long_term_liabilities"] >= 0
        assert (each["period_end"] - each["period_start"]).days in (364, 365)
        assert each["period_end"] < each["filed_on"] < today


def test_the_portfolio_is_the_same_each_time_and_cannot_be_mistaken_for_real_companies():
    batch = portfolio(AWKWARD_DAYS[0])

    assert batch == portfolio(AWKWARD_DAYS[0])
    assert all(row.values["reference"].startswith("DEMO-") for row in batch.rows["entities"])


@pytest.mark.parametrize("today", AWKWARD_DAYS[:2])
def test_the_stories_show_whatever_the_date(db, time_machine, today):
    time_machine.move_to(datetime(today.year, today.month, today.day, 12, tzinfo=UTC))
    install(PASSWORD)
    found = {each.entity.pk.removeprefix("DEMO-"): each for each in standings(Entity.objects.all())}
    moves = {code: each.current.band - each.baseline.band for code, each in found.items() if each.baseline}

    assert not PendingRescore.objects.exists()
    assert {each.current.scorecard for each in found.values()} == {*range(1, 10), 11, None}
    assert sum(not each.needs_attention for each in found.values()) > len(found) * 2 / 3
    assert moves["QC"] > 0 > moves["QR"]
    assert moves["OE"] > 0
    assert moves["TB"] > 2
    assert found["TB"].current.accounts_filed_on < found["TG"].current.accounts_filed_on
    assert [code for code, each in found.items() if each.is_stale] == ["GS"]
    assert [code for code, each in found.items() if each.probability is None] == ["IP"]
    assert found["KC"].is_insolvent
    assert [(each.kind, each.entity_id) for each in found["TB"].events] == [
        ("winding_up_petition", "DEMO-TG")
    ]
    assert [each.kind for code in ("QC", "GS", "QT") for each in found[code].events] == [
        "new_charge",
        "accounts_late",
    ]
    assert Event.objects.exclude(withdrawn_on=None).get().kind == "strike_off_proposed"
    assert Event.objects.get(scheme="DEMO-1").entity_id == "DEMO-QC"
    assert current("DEMO-PP").result.parent.basis == "summed_accounts"
    assert current("DEMO-VU").result.parent.score.accounts.currency == "EUR"
    assert Score.objects.live().filter(entity="DEMO-QL", is_restated=True).exists()
    assert Breach.objects.open().filter(entity="DEMO-QC", level=Level.RED).exists()
    assert Breach.objects.exclude(decided_on=None).get().entity_id == "DEMO-QL"
    assert sorted(Case.objects.values_list("status", flat=True)) == ["answered", "open"]
    assert Draft.objects.waiting().get().entity_id == "DEMO-IP"
    quillmere = Scheme.objects.get(pk="DEMO-1")
    assert assess(quillmere, outlook_year()).levy.guarantees[0].covers > 0
    checked = compare(quillmere.invoices.get(), assess(quillmere, load_levy_year("2021-22"))).working
    assert (list(checked.causes), checked.unexplained) == (["underfunding", "bands"], 0)


def test_the_2019_model_brings_in_every_scorecard(db, settings):
    settings.SCORE_MODEL = "experian-2019"
    install(PASSWORD)

    assert set(Score.objects.current().values_list("scorecard", flat=True)) == {*range(1, 12), None}


def test_each_role_can_sign_in_and_installing_again_keeps_changes(db):
    install(PASSWORD)
    assert all(authenticate(email=each.email, password=PASSWORD) for each in people.PEOPLE)
    assert set(Membership.objects.values_list("role", flat=True)) == {"trustee", "delegate", "employer"}

    load(entities=[{"reference": "DEMO-QC", "name": "Renamed"}])
    adviser = User.objects.get(email="adviser@example.com")
    adviser.set_password("another long password")
    adviser.save()
    before = ChangeSet.objects.count(), Score.objects.count(), Membership.objects.count()
    assert may_hold_demo()
    install(PASSWORD)

    assert (ChangeSet.objects.count(), Score.objects.count(), Membership.objects.count()) == before
    assert Entity.objects.get(pk="DEMO-QC").name == "Renamed"
    [changed] = [line for line in people.sign_in_advice(PASSWORD) if "different password" in line]
    assert "adviser@example.com" in changed


@pytest.mark.parametrize(
    "fill",
    [
        lambda: person("someone@example.com"),
        lambda: load(entities=[{"reference": "MILL"}]),
        lambda: load(schemes=[{"scheme": "ALPHA"}]),
        lambda: connection.cursor().execute("CREATE TABLE payroll (id integer)"),
    ],
    ids=["a user", "an entity", "a scheme", "another application"],
)
def test_a_database_that_holds_anything_else_may_not_hold_the_demo(db, fill):
    assert may_hold_demo()
    fill()
    assert not may_hold_demo()


def test_each_install_has_a_password_of_its_own(tmp_path):
    first = data_folder.demo_password(tmp_path / "one")

    assert first == data_folder.demo_password(tmp_path / "one") != data_folder.demo_password(tmp_path / "two")


def test_the_demo_folder_is_not_nested_in_itself(tmp_path, monkeypatch):
    data_folder.demo_password(tmp_path / "demo")
    for folder in (tmp_path, tmp_path / "demo"):
        monkeypatch.setenv("PORTAL_DATA_DIR", str(folder))
        assert data_folder.demo_folder() == tmp_path / "demo"
