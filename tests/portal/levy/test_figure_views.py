import pytest
from django.urls import reverse

from portal.levy.models import Invoice
from schemes.models import AssetBacked, Certification, ChangeSet, Funding, MemberCount
from tests.portal.levy.steps import NOW, PAST, opened, page, url
from tests.records import load

pytestmark = pytest.mark.usefixtures("funded")


def test_funding_is_kept_for_its_year_with_who_entered_it(as_, people):
    client = as_("delegate")
    saved = opened(client, url("funding", NOW) + "?year=now-2019-20")(
        underfunding="£12m", deficit_contributions="500,000"
    )
    assert saved.url == "/schemes/ALPHA/levy/?year=now-2019-20"
    assert page(client).context["levy"].underfunding == 11_500_000
    assert page(client, year=PAST).context["levy"].underfunding == 10_000_000
    assert ChangeSet.objects.latest("pk").actor == people.delegate
    assert "2027/28 levy" in as_("trustee").get(reverse("scheme_history", args=["ALPHA"])).text
    opened(client, url("funding", NOW))(deficit_contributions="")
    assert Funding.objects.get().deficit_contributions is None
    opened(client, url("funding", NOW))(remove="")
    assert not Funding.objects.exists()


@pytest.mark.parametrize("typed", ["lots", "-5", "nan", "1e999"])
def test_a_bad_figure_is_refused_at_its_box(as_, typed):
    client = as_("trustee")
    for name in ("funding", "invoice"):
        assert list(opened(client, url(name, PAST))(liabilities=typed).context["form"].errors) == [
            "liabilities"
        ]
    assert not Funding.objects.exists()
    assert not Invoice.objects.exists()


@pytest.mark.parametrize(
    ("name", "field"), [("funding", "liabilities"), ("members", "members-MILL"), ("invoice", "total")]
)
def test_a_colleagues_figure_is_not_overwritten_unseen(as_, name, field):
    for value in (1, 3):
        first, second = (opened(as_(role), url(name, PAST)) for role in ("trustee", "delegate"))
        assert first(**{field: value}).status_code == 302
        assert second(**{field: value + 1}).context["form"].errors
        assert str(as_("trustee").get(url(name, PAST)).context["form"][field].value()) == str(value)


@pytest.mark.parametrize(
    ("name", "field"), [("funding", "liabilities"), ("members", "members-MILL"), ("invoice", "total")]
)
def test_a_large_number_is_read_and_shown_with_its_commas(as_, name, field):
    client = as_("trustee")
    assert opened(client, url(name, PAST))(**{field: "1,250,000"}).status_code == 302
    assert f'type="text" name="{field}" value="1,250,000"' in client.get(url(name, PAST)).text


def test_a_blank_count_goes_back_to_the_standing_one(as_):
    client = as_("trustee")
    opened(client, url("members", NOW))(**{"members-MILL": 0, "members-YARD": 9})
    assert list(MemberCount.objects.values_list("entity", "members")) == [("MILL", 0)]
    opened(client, url("members", NOW))(**{"members-MILL": ""})
    assert page(client).context["levy"].employers[0].members == 1200


def test_a_certificate_needs_the_trustees_confirmation_and_a_past_date(as_):
    client = as_("trustee")
    send = opened(client, url("certification", NOW, "BANK"))
    assert "Tick the trustees" in send(certified_on="2026-12-01").text
    assert "in the future" in send(certified_on="2027-01-01", confirmed="on").text
    assert not Certification.objects.exists()
    send(certified_on="2026-12-01", confirmed="on", realisable_recovery="2000000")
    assert page(client).context["guarantees"][0].credit.covers == 2_000_000
    opened(client, url("certification", NOW, "BANK"))(certified_on="")
    assert "have not certified it" in page(client).text


def test_an_arrangement_is_added_changed_and_removed(as_):
    client = as_("trustee")
    values = {"present_value": "3000000", "insolvency_value": "2000000", "certified_on": "2026-12-01"}
    opened(client, url("asset_add", NOW))(arrangement="<b>The mill</b>", **values)
    assert "Only an arrangement backed by UK property" in page(client).text
    assert "<b>The mill" not in page(client).text
    address = url("asset_edit", NOW, AssetBacked.objects.get().pk)
    opened(client, address)(uk_property="on")
    assert page(client).context["levy"].underfunding == 8_000_000
    opened(client, address)(remove="")
    assert not AssetBacked.objects.exists()


def test_an_invoice_needs_a_figure_and_can_be_removed(as_):
    client = as_("trustee")
    assert "at least one" in opened(client, url("invoice", PAST))().text
    assert opened(client, url("invoice", PAST))(insolvency_risk="0,81").context["form"].errors
    opened(client, url("invoice", PAST))(insolvency_risk="0.81")
    assert Invoice.objects.get().insolvency_risk == 0.0081
    opened(client, url("invoice", PAST))(remove="")
    assert not Invoice.objects.exists()


def test_only_the_schemes_own_companies_records_and_years_can_be_reached(as_):
    load(asset_backed=[{"scheme": "BETA", "levy_year": NOW, "arrangement": "The yard"}])
    client = as_("trustee")
    for address in (
        url("certification", NOW, "YARD"),
        url("certification", NOW, "MILL"),
        url("asset_edit", NOW, AssetBacked.objects.get().pk),
        url("funding", "1999-00"),
    ):
        assert client.post(address).status_code == 404


def test_what_was_seen_of_another_scheme_cannot_change_it(as_):
    load(funding=[{"scheme": "BETA", "levy_year": NOW, "liabilities": 5}])
    seen = as_("outsider").get(reverse("levy_funding", args=["BETA", NOW])).context["form"]["seen"].value()
    as_("trustee").post(url("funding", NOW), {"seen": seen, "remove": ""})
    assert Funding.objects.get().scheme_id == "BETA"
