import pytest

from schemes.companies_house.allowance import WINDOW
from schemes.companies_house.models import Allowance, Answer
from schemes.companies_house.rounds import DAY
from schemes.models import Event
from tests.records import days_ago
from tests.schemes.companies_house.steps import case, charge, file_year, listed, run_when_due, state
from tests.schemes.events.listening import live

PROPOSAL = {"company_status_detail": "active-proposal-to-strike-off"}
ADMINISTRATOR = "liquidation-in-administration-appointment-of-administrator"


def ago(days):
    return str(days_ago(days))


def file(company, description, days, **values):
    company.filings.insert(0, {"description": description, "date": ago(days), "description_values": values})


@pytest.fixture
def company(house):
    return listed(house)


@pytest.fixture
def check(news):
    """Checks twice, and gives the news, none of which may come from the second check."""

    def check():
        run_when_due()
        first, count = news(), Event.objects.count()
        run_when_due()
        assert (state().error, news(), Event.objects.count()) == ("", [], count)
        return first

    return check


@pytest.mark.parametrize(
    ("description", "kind"),
    [
        ("gazette-notice-compulsory", "strike_off_proposed"),
        ("gazette-notice-compulsary", "strike_off_proposed"),
        ("dissolution-application-strike-off-company", "strike_off_proposed"),
        ("gazette-dissolved-liquidation", "dissolved"),
        ("liquidation-moratorium-commencement-of-moratorium", "moratorium"),
        ("liquidation-voluntary-arragenment-commencement-of-moratorium", "moratorium"),
        (ADMINISTRATOR, "insolvency_step"),
        ("liquidation-appointmentt-of-administrator-northern-ireland", "insolvency_step"),
        (
            "liquidation-voluntary-arrangement-meeting-approving-companies-voluntary-arragement",
            "insolvency_step",
        ),
        ("liquidation-receiver-appointment-of-receiver", "insolvency_step"),
        ("liquidation-appointment-of-provisional-liquidator", "insolvency_step"),
        ("order-of-court-restructuring-plan", "insolvency_step"),
        ("liquidation-compulsory-winding-up-order", "winding_up_order"),
        ("liquidation-voluntary-declaration-of-solvency", "solvent_liquidation"),
        ("change-account-reference-date-company-previous-shortened", "year_end_changed"),
        ("auditors-resignation-company", "auditor_resigned"),
        ("capital-statement-capital-company-with-date-currency-figure", "capital_reduced"),
    ],
)
def test_a_filing_raises_its_event_once(company, check, description, kind):
    file(company, description, 2)
    assert check() == [f"+{kind}"]


def test_unknown_and_broken_filings_are_harmless(company, check):
    file(company, "a-form-invented-next-year", 1)
    company.filings += [{}, {"description": None, "date": 7}, {"description": "auditors-resignation-company"}]
    company.cases += [{}, {"type": "new-kind", "dates": None}]
    assert check() == []


def test_a_strike_off_is_one_event_through_profile_notice_and_suspension(company, check):
    company.profile |= PROPOSAL
    assert check() == ["+strike_off_proposed"]
    file(company, "dissolution-application-strike-off-company", 9)
    file(company, "gazette-notice-voluntary", 2)
    assert check() == []
    file(company, "dissolution-voluntary-strike-off-suspended", 1)
    assert check() == ["+strike_off_stopped"]
    assert "strike_off_proposed" in live()
    file(company, "dissolution-withdrawal-application-strike-off-company", 0)
    assert check() == ["+strike_off_stopped", "-strike_off_proposed"]


def test_a_second_strike_off_is_news(company, check):
    company.profile |= PROPOSAL
    file(company, "gazette-notice-compulsory", 200)
    check()
    file(company, "gazette-filings-brought-up-to-date", 150)
    file(company, "gazette-notice-compulsory", 1)
    assert check() == ["+strike_off_proposed", "-strike_off_proposed"]


def test_dissolution_stands_until_restoration(company, check):
    company.profile |= {"company_status": "dissolved", "date_of_cessation": ago(900)}
    file(company, "gazette-notice-compulsory", 970)
    file(company, "gazette-dissolved-compulsory", 900)
    company.cases.append(case("in-administration", administration_started_on=ago(1500)))
    assert check() == ["+dissolved"]
    company.profile["company_status"] = "active"
    file(company, "restoration-order-of-court", 1)
    assert check() == ["+restored", "-dissolved"]


def test_a_first_check_reports_only_what_is_still_live(company, check):
    for description in ("gazette-notice-compulsary", ADMINISTRATOR, "auditors-resignation-company"):
        file(company, description, 800)
    file(company, "liquidation-moratorium-commencement-of-moratorium", 700)
    company.cases += [
        case("corporate-voluntary-arrangement", voluntary_arrangement_started_on=ago(4000)),
        case("compulsory-liquidation", petitioned_on=ago(3000)),
        case("receiver-manager"),
    ]
    company.charges += [charge("old", ago(400)), charge("new", ago(20))]
    assert (check(), live()) == (["+new_charge"], ["new_charge"])


def test_status_filing_and_case_are_one_administration(company, check):
    company.profile["company_status"] = "administration"
    assert check() == ["+insolvency_step"]
    file(company, ADMINISTRATOR, 3)
    assert check() == []
    company.cases.append(case("in-administration", administration_started_on=ago(10)))
    assert check() == []
    file(company, "liquidation-in-administration-end-of-administration", 0)
    assert check() == []
    company.profile["company_status"] = "active"
    assert check() == ["-insolvency_step"]


def test_a_liquidation_that_follows_an_administration_is_news(company, check):
    company.profile["company_status"] = "administration"
    company.cases = [case("in-administration", administration_started_on=ago(300))]
    check()
    company.profile["company_status"] = "liquidation"
    company.cases = [
        case("in-administration", administration_started_on=ago(300), administration_ended_on=ago(2)),
        case("creditors-voluntary-liquidation", wound_up_on=ago(2)),
    ]
    assert (check(), live()) == (["+insolvency_step", "-insolvency_step"], ["insolvency_step"])


def test_a_winding_up_that_proves_solvent_is_not_raised_again(company, check):
    company.profile["company_status"] = "liquidation"
    file(company, "liquidation-voluntary-appointment-of-liquidator", 2)
    assert check() == ["+insolvency_step"]
    company.cases.append(case("members-voluntary-liquidation", wound_up_on=ago(8)))
    assert (check(), live()) == ([], ["solvent_liquidation"])


def test_late_accounts_are_withdrawn_once_filed_but_not_by_a_gap_in_the_reply(company, check):
    company.profile["accounts"] = {"next_accounts": {"overdue": True, "due_on": ago(9)}}
    assert check() == ["+accounts_late"]
    company.profile["accounts"] = None
    assert check() == []
    company.profile["accounts"] = {"next_accounts": {"overdue": False, "due_on": ago(-350)}}
    assert check() == ["-accounts_late"]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Made-up Bank PLC", "Made-up Bank PLC"),
        ("Made-up (UK) Limited (as Security Agent)", "Made-up (UK) Limited"),
        ("Ann Bank", "a lender named on the register"),
        ("Ann Other as trustee of Made-up Limited", "a lender named on the register"),
        ("Mrs Ann Other and Made-up Limited", "a lender named on the register"),
    ],
)
def test_a_new_charge_names_its_lender_unless_that_may_be_a_person(company, check, name, shown):
    company.charges.append(charge("a", ago(3), persons_entitled=[{"name": name}]))
    assert (check(), Event.objects.get().text) == (["+new_charge"], f"It gave security to {shown}.")
    company.charges[0]["status"] = "fully-satisfied"
    assert check() == ["-new_charge"]


def test_the_filings_of_one_capital_reduction_are_one_event(company, check):
    resolutions = [{"description": "resolution-reduction-capital"}]
    company.filings.append({"description": "resolution", "date": ago(9), "resolutions": resolutions})
    assert check() == ["+capital_reduced"]
    file(company, "capital-statement-capital-company-with-date-currency-figure", 1)
    assert check() == []


def test_three_directors_leaving_together_are_one_event_with_no_names(company, check):
    def leave(name, days):
        description = "termination-director-company-with-name-termination-date"
        file(company, description, 0, officer_name=name, termination_date=ago(days))

    for name, days in (("Ann Other", 200), ("Bo Other", 30), ("Cy Other", 20), ("Cy Other", 20)):
        leave(name, days)
    assert check() == []
    leave("Di Other", 10)
    assert check() == ["+directors_left"]
    leave("Ed Other", 1)
    assert check() == []
    assert "Other" not in str(list(Event.objects.values()))
    assert not Answer.objects.exists()


def test_a_document_that_will_not_come_holds_up_no_warning(house, company, news):
    file_year(house, 2024)
    company.profile |= PROPOSAL
    house.fail("/document", 502, times=9)
    run_when_due()
    assert news() == ["+strike_off_proposed"]


def test_a_failed_check_withdraws_nothing(house, company, check, news):
    file(company, ADMINISTRATOR, 3)
    check()
    house.fail("filing-history", 502, times=3)
    run_when_due()
    assert (bool(state().error), news(), live()) == (True, [], ["insolvency_step"])


def test_one_key_can_watch_27_000_companies_a_day(house, company):
    file_year(house, 2024)
    run_when_due()
    house.requests.clear()
    run_when_due()
    allowance = Allowance()
    assert len(house.requests) == 6
    assert (allowance.limit - allowance.reserve) * (DAY // WINDOW) // len(house.requests) == 27_360
