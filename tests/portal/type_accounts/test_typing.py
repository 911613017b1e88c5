from django.core.files.uploadedfile import SimpleUploadedFile

from schemes.models import Accounts, ChangeSet
from tests.portal.type_accounts.steps import BALANCED, filled_in, save, submit
from tests.records import accounts, current, days_ago, load

NEW = "/staff/accounts/new/?reference=MILL"
TYPED = {"period_end": days_ago(100), "units": 3, "source": "companies_house", **BALANCED}


def test_typed_thousands_are_scored_as_previewed_and_blanks_stay_unknown(as_):
    preview = submit(as_("admin"), NEW, TYPED).context["preview"]
    assert preview.adds_up
    assert Accounts.objects.filter(entity="MILL").count() == 1

    save(as_("admin"), NEW, TYPED)

    stated = current("MILL").result.accounts.figures
    assert (stated["turnover"], stated["pre_tax_profit"]) == (14_000_000, -5000)
    assert (stated["employees"], stated["cash"]) == (90, None)
    assert current("MILL").probability == preview.after.probability


def test_last_years_figures_stand_beside_the_boxes(as_):
    assert "20,000,000" in as_("admin").get(NEW).text


def test_figures_changed_since_the_preview_are_previewed_again(as_):
    shown = filled_in(submit(as_("admin"), NEW, TYPED))
    assert submit(as_("admin"), NEW, shown | {"turnover": "15,000", "save": 1}).status_code == 200
    assert Accounts.objects.filter(entity="MILL").count() == 1


def test_a_sheet_that_does_not_add_up_needs_vouching_for(as_):
    wrong = TYPED | {"shareholders_funds": "8,000"}
    assert "a difference of 1,000,000" in save(as_("admin"), NEW, wrong).text
    assert save(as_("admin"), NEW, wrong, is_as_printed="on").status_code == 302


def test_provisions_explain_a_difference(as_):
    typed = TYPED | {"shareholders_funds": "8,000", "other_claims": "1,000"}
    assert submit(as_("admin"), NEW, typed).context["preview"].adds_up


def test_thousands_typed_as_pounds_are_queried(as_):
    assert "Check the units" in submit(as_("admin"), NEW, TYPED | {"units": 0}).text


def test_bad_values_are_errors_on_their_own_boxes(as_):
    typed = TYPED | {"cash": "lots", "debtors": "$5", "attachment": SimpleUploadedFile("a.pdf", b"<html>")}
    assert submit(as_("admin"), NEW, typed).context["form"].errors.keys() == {"cash", "debtors", "attachment"}


def test_the_pdf_outlasts_the_preview_and_is_for_those_who_may_see_the_company(as_):
    save(as_("admin"), NEW, TYPED | {"attachment": SimpleUploadedFile("mill.pdf", b"%PDF-1.4 made up")})
    url = f"/entities/MILL/accounts/{Accounts.objects.latest('pk').pk}/"
    assert "Typed in by staff" in as_("trustee").get(url).text
    assert b"".join(as_("employer").get(f"{url}original/")) == b"%PDF-1.4 made up"
    assert as_("outsider").get(f"{url}original/").status_code == 404


def correction(client, **changes):
    url = f"/staff/accounts/{Accounts.objects.filter(entity='MILL').earliest('pk').pk}/correct/"
    return url, filled_in(client.get(url)) | {"reason": "Misread"} | changes


def test_a_correction_wins_over_the_same_filing_loaded_again(as_):
    save(as_("admin"), *correction(as_("admin"), cash="1,000"))
    load(accounts=[accounts("MILL")])
    assert current("MILL").result.accounts.figures["cash"] == 1000
    held = Accounts.objects.live().get(entity="MILL")
    assert (held.origins, held.read_from) == ({"cash": "Corrected by staff"}, "accounts.csv, row 3")


def test_saving_accounts_untouched_changes_nothing(as_):
    before = ChangeSet.objects.count()
    assert save(as_("admin"), *correction(as_("admin"))).status_code == 302
    assert ChangeSet.objects.count() == before


def test_the_second_of_two_people_correcting_one_set_is_stopped(as_):
    url, typed = correction(as_("admin"), debtors="5")
    shown = filled_in(submit(as_("admin"), url, typed))
    save(as_("admin"), *correction(as_("admin"), cash="1,000"))
    submit(as_("admin"), url, shown | {"save": 1})
    assert current("MILL").result.accounts.figures["cash"] == 1000
