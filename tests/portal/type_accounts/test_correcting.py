import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from portal.levy_estimates.estimates import assess
from schemes.models import Accounts, Scheme
from schemes.selectors.record_types import RECORD_TYPES
from scoring import load_levy_year
from tests.portal.corrections.steps import load_shared
from tests.portal.type_accounts.steps import BALANCED, filled_in, save, submit
from tests.records import accounts, current, days_ago, load
from tests.shared_cases import needs_shared_cases


@pytest.fixture
def staff(as_):
    return as_("admin")


def in_use(reference):
    latest = Accounts.objects.live().filter(entity=reference).latest("period_end")
    return Accounts.in_use(reference, latest.period_end)


def correction(staff, reference, **changes):
    url = f"/staff/accounts/{in_use(reference).pk}/correct/"
    return url, filled_in(staff.get(url)) | {"reason": "Misread"} | changes


@pytest.mark.parametrize(
    "held",
    [
        {"filed": None, "ended": 30},
        {"source": "voluntary", "accounts_type": "small", "consolidated": True},
        {"source": "correction"},
        {"backdated_for_levy": True, "period_start": days_ago(700)},
        {"currency": "EUR", "exchange_rate": 0.857142857, "debtors": 1234.56},
    ],
)
def test_only_the_figure_that_was_changed_changes(staff, held):
    load(accounts=[accounts("BANK", **held)])
    before = RECORD_TYPES["accounts"].values(in_use("BANK"))
    save(staff, *correction(staff, "BANK", employees="7", accounts_type=""))
    after = RECORD_TYPES["accounts"].values(Accounts.objects.live().get(entity="BANK"))
    assert after == before | {"employees": 7}


def test_a_later_revision_replaces_a_corrected_set(staff):
    save(staff, *correction(staff, "MILL", employees="7"))
    load(accounts=[accounts("MILL", filed=9, cash=5)])
    assert current("MILL").result.accounts.figures["cash"] == 5


def test_a_document_attached_to_a_correction_is_kept(staff):
    save(staff, *correction(staff, "MILL", cash="1", attachment=SimpleUploadedFile("a.pdf", b"%PDF")))
    held = in_use("MILL")
    assert (held.original.name, held.origins["cash"]) == ("a.pdf", "Corrected by staff")


def test_backdating_is_asked_only_of_a_revision_and_outlasts_typing_it_again(staff):
    assert "backdating" not in correction(staff, "MILL")[1]
    load(accounts=[accounts("MILL", filed=9)])
    save(staff, *correction(staff, "MILL", backdating="yes"))
    assert "Past levies now treat the revised accounts" in staff.get("/entities/MILL/timeline/").text
    again = {"period_end": days_ago(550), "filed_on": days_ago(9), "source": "companies_house", "units": 3}
    save(staff, "/staff/accounts/new/?reference=MILL", again | BALANCED)
    assert (in_use("MILL").turnover, in_use("MILL").backdated_for_levy) == (14_000_000, True)


@needs_shared_cases
def test_a_corrected_head_count_leaves_a_past_levy_alone_and_backdating_previews_its_fall(staff):
    def levy():
        return assess(Scheme.objects.get(pk="JUNE"), load_levy_year("2019-20")).levy.total

    def previewed(**changes):
        return submit(staff, *correction(staff, "JUNE", **changes))

    load_shared("levy-revision/*.csv")
    assert previewed(employees="2,000").context["preview"].effects.levies == []
    save(staff, *correction(staff, "JUNE", employees="2,000"), is_as_printed="on")
    assert (in_use("JUNE").employees, levy()) == (2000, 865_800)

    page = previewed(backdating="yes")
    assert ("JUNE", "JUNE", "2019/20", 865_800, 213_000) in page.context["preview"].effects.levies
    assert "£213,000" in page.text
    assert levy() == 865_800
    save(staff, *correction(staff, "JUNE", backdating="yes"), is_as_printed="on")
    assert levy() == 213_000


@pytest.mark.parametrize(("role", "schemes"), [("admin", 2), ("trustee", 1), ("employer", 0)])
def test_a_preview_shows_only_the_viewers_own_companies_and_schemes(as_, role, schemes):
    funding = {"structure": "single", "liabilities": 1e9, "underfunding": 1e8}
    load(
        entities=[{"reference": "YARD", "parent": "MILL"}, {"reference": "MILL", "parent": None}],
        schemes=[{"scheme": each, **funding} for each in ("ALPHA", "BETA")],
    )
    typed = {"period_end": days_ago(500), "units": 3, **BALANCED, "pre_tax_profit": "(9,000)", "cash": "1"}
    page = submit(
        as_(role), "/entities/MILL/help/figures/", typed | {"audience": "ALPHA", "turnover": "40,000"}
    )
    assert len({each.scheme for each in page.context["preview"].effects.levies}) == schemes
    assert ["Yardarm" in page.text, "Beta Scheme" in page.text] == [role == "admin"] * 2
    assert ("Alpha Scheme" in page.text) == (role != "employer")
