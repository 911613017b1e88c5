import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from portal.access.models import Membership
from portal.setting_up.models import Candidate
from schemes.models import Accounts, Draft, Entity, PdfJob, Scheme, Score, Upload
from tests.companies_house_server import IXBRL
from tests.portal.drafts.steps import LOSING, PDF, draft_of, page_of
from tests.portal.setting_up.conftest import CASTINGS, HOLDINGS
from tests.portal.type_accounts.steps import filled_in, submit
from tests.records import accounts, current, days_ago, load
from tests.schemes.companies_house.owning import NAMES, NUMBER, PARENT, body
from tests.schemes.intake.filings.builder import filing

NEW, SCHEME = "/staff/new-scheme/", "harbour-scheme"
ADD, CONFIRM, INVITE = (f"/staff/schemes/{SCHEME}/{step}/" for step in ("companies", "confirm", "trustees"))


@pytest.fixture
def admin(as_):
    return as_("admin")


def pdfs(*names):
    return [SimpleUploadedFile(f"{name}.pdf", PDF + name.encode()) for name in names]


def start(admin, *names, **typed):
    return submit(admin, NEW, {"name": "Harbour Scheme", "file": pdfs(*names)} | typed)


def confirm(admin, url=CONFIRM, **changed):
    return submit(admin, url, filled_in(admin.get(url)) | changed)


def links(scheme=SCHEME):
    found = Scheme.objects.get(pk=scheme)
    return [sorted(each.values_list("entity", flat=True)) for each in (found.employers, found.guarantees)]


def test_a_pile_of_pdfs_and_filings_becomes_a_scored_scheme_with_trustees(admin):
    tagged = filing(number="00000042", name="Tagged Limited", start=days_ago(564), end=days_ago(200))
    files = [*pdfs("castings", "earlier", "holdings"), SimpleUploadedFile("tagged.html", tagged)]
    assert start(admin, file=files).url == CONFIRM
    assert links() == [[], []]
    assert not Accounts.objects.filter(entity=CASTINGS).exists()

    assert confirm(admin, **{f"part_{HOLDINGS}": "guarantees"}).url == INVITE
    assert links() == [["00000042", CASTINGS], [HOLDINGS]]
    assert Entity.objects.get(pk=CASTINGS).parent_id == HOLDINGS
    assert current(CASTINGS).result.accounts.figures["cash"] == 2_001_000
    assert current(HOLDINGS).probability
    assert not Draft.objects.waiting().exists()

    page = admin.post(INVITE, {"emails": "one@example.com two@example.com"}, follow=True)
    assert page.redirect_chain == [(f"/schemes/{SCHEME}/", 302)]
    assert Membership.objects.filter(scheme=SCHEME, role="trustee").count() == 2
    assert "Finish setting up" not in page.text


@pytest.mark.parametrize("is_watched", [False, True])
def test_scores_from_before_the_parent_was_known_are_history_only_if_a_scheme_watched_them(admin, is_watched):
    earlier = [accounts(CASTINGS), accounts(HOLDINGS, consolidated=True, turnover=90_000_000)]
    load(entities=[{"reference": HOLDINGS, "name": "Harbour Holdings plc"}])
    load(accounts=earlier, employers=[{"scheme": "BETA", "reference": CASTINGS}] * is_watched)
    start(admin, "castings", "holdings")
    page = confirm(admin, **{f"part_{HOLDINGS}": "none"})
    if is_watched:
        submit(admin, CONFIRM, filled_in(page) | {"confirmed": page.context["form"].effects.fingerprint})
    months = Score.objects.month_ends().filter(entity=CASTINGS)
    assert (months.count(), months.filter(is_restated=True).exists()) == (12, is_watched)


def test_a_parent_is_never_assumed_to_be_an_employer(admin):
    start(admin, "castings", "holdings")
    assert "Choose one for HARBOUR HOLDINGS PLC." in confirm(admin).text
    assert links() == [[], []]
    assert Draft.objects.waiting().count() == 2


def test_silence_on_going_concern_is_not_confirmed_as_assurance(admin):
    start(admin, "castings")
    assert "No statement on going concern was found. That is no assurance." in admin.get(CONFIRM).text


def test_figures_that_are_unticked_stay_a_draft(admin):
    start(admin, "castings")
    confirm(admin, **{f"draft_{Draft.objects.get().pk}": ""})
    assert links() == [[CASTINGS], []]
    assert current(CASTINGS).probability is None
    assert Draft.objects.waiting().count() == 1


def test_a_draft_with_a_doubt_is_confirmed_only_on_its_own_page_which_leads_back(admin):
    start(admin, "smudged")
    draft, page = Draft.objects.get(), admin.get(CONFIRM)
    assert "The line for cash is smudged." in page.text
    assert f"draft_{draft.pk}" not in page.context["form"].fields

    opened = admin.get(page_of(draft), headers={"Referer": f"http://testserver{CONFIRM}"})
    assert f'name="next" value="{CONFIRM}"' in opened.text
    previewed = admin.post(page_of(draft), filled_in(opened) | {"cash": "2,001", "next": CONFIRM})
    assert submit(admin, page_of(draft), filled_in(previewed) | {"save": 1, "next": CONFIRM}).url == CONFIRM


def test_figures_that_fail_the_forms_own_checks_are_not_offered_for_one_click(admin):
    draft = draft_of(LOSING | {"cash": 9_000_000})
    start(admin, numbers="MILL")
    page = admin.get(CONFIRM)
    assert "They did not pass every check." in page.text
    confirm(admin, **{f"draft_{draft.pk}": "on"})
    assert Draft.objects.waiting().get() == draft


def test_the_page_waits_for_the_reading_and_trustees_know_that_companies_are_missing(admin, as_):
    url = admin.post("/staff/schemes/ALPHA/companies/", {"file": pdfs("castings")}).url
    assert "Waiting its turn" in admin.get(url).text
    assert "Not everything has been read" in admin.get(f"{url}?now").text
    assert admin.post(url).url == "/schemes/ALPHA/"
    assert "Confirm the companies that were found" in admin.get("/schemes/ALPHA/").text
    assert "Staff are still adding companies" in as_("trustee").get("/schemes/ALPHA/").text
    summary = as_("trustee").get("/schemes/ALPHA/report/").context["summary"]
    assert "Staff are still adding companies, so some may be missing." in summary


def test_a_pdf_read_after_the_page_was_shown_is_not_confirmed_unseen(admin):
    start(admin, "castings")
    shown = filled_in(admin.get(CONFIRM))
    submit(admin, ADD, {"file": pdfs("holdings")})
    assert "Choose one for HARBOUR HOLDINGS PLC." in submit(admin, CONFIRM, shown).text


def test_a_refused_pdf_is_read_again_for_a_new_company_which_then_joins_the_list(admin):
    start(admin, "nameless")
    assert "It gives no company number." in admin.get(CONFIRM).text
    url, typed = f"/staff/pdfs/{PdfJob.objects.get().pk}/", {"choice": "read", "reference": "CHARITY"}
    assert "To add it, enter its name." in admin.post(url, typed).text
    submit(admin, url, typed | {"name": "Harbour Mission"})
    confirm(admin)
    assert links() == [["CHARITY"], []]
    assert not Candidate.objects.exists()


def test_a_parents_accounts_that_come_later_are_matched_and_the_move_is_previewed(admin):
    start(admin, "castings")
    assert "Without that company" in admin.get(CONFIRM).text
    confirm(admin)
    submit(admin, ADD, {"file": pdfs("holdings")})
    previewed = confirm(admin, **{f"part_{HOLDINGS}": "none"})
    assert "Preview: nothing is saved yet" in previewed.text
    assert Entity.objects.get(pk=CASTINGS).parent is None

    submit(
        admin, CONFIRM, filled_in(previewed) | {"confirmed": previewed.context["form"].effects.fingerprint}
    )
    assert Entity.objects.get(pk=CASTINGS).parent_id == HOLDINGS
    assert links() == [[CASTINGS], []]


def test_a_held_company_keeps_its_parent_which_joins_no_scheme(admin):
    start(admin, numbers="Millrace Paper Ltd\n00000043 Typed Limited")
    assert "parent_MILL" not in admin.get(CONFIRM).context["form"].fields
    confirm(admin, part_MILL="employers guarantees")
    assert links() == [["00000043", "MILL"], ["MILL"]]
    assert Entity.objects.get(pk="00000043").name == "Typed Limited"


def test_numbers_bring_accounts_and_owners_from_the_register(admin, house):
    for number in (NUMBER, PARENT):
        house.company(number, NAMES[number])
        content = filing(number=number, name=NAMES[number], start=days_ago(564), end=days_ago(200))
        house.file(number, days_ago(200), days_ago(100), {IXBRL: content})
    house.companies[NUMBER].controllers.append(body(PARENT))
    start(admin, numbers=NUMBER.lstrip("0"))
    assert f"</b> is {NAMES[PARENT]}." in admin.get(CONFIRM).text
    confirm(admin)
    assert links() == [[NUMBER], []]
    assert current(NUMBER).probability


def test_the_page_waits_for_the_register(admin, house):
    house.company(NUMBER)
    admin.post(NEW, {"name": "Harbour Scheme", "numbers": NUMBER})
    assert "Waiting for Companies House" in admin.get(CONFIRM).text


def test_each_number_that_the_register_denies_is_named_and_nothing_is_stored(admin, house):
    house.company(NUMBER, NAMES[NUMBER])
    page = start(admin, numbers=f"{NUMBER}\n\n99\n{NUMBER} Another Limited").text
    assert "Line 3: Companies House has no company with the number 00000099." in page
    assert f"Line 4: {NUMBER} is {NAMES[NUMBER]}." in page
    assert not Entity.objects.filter(pk=NUMBER).exists()


@pytest.mark.parametrize(
    ("typed", "file", "error"),
    [
        ({"numbers": "1234567"}, None, "Line 1: Put the name of company 01234567 after its number."),
        ({"numbers": "<b>Unknown</b>"}, None, "Line 1: Give one company number with “&lt;b&gt;Unknown"),
        ({"numbers": "1234567 " + "x" * 300}, None, "255 characters"),
        ({"name": "alpha scheme"}, None, "The portal already holds Alpha Scheme (ALPHA)."),
        ({"scheme_id": "ALPHA"}, None, "The portal already holds Alpha Scheme (ALPHA)."),
        ({"scheme_id": "a/b"}, None, "has a slash"),
        ({}, ("names.csv", b"reference,name\nMILL,Renamed\n"), "names.csv: This is a spreadsheet."),
        ({"numbers": "1234567 Acme"}, ("empty.html", b""), "empty.html: "),
    ],
)
def test_bad_input_is_explained_and_nothing_is_kept(admin, typed, file, error):
    files = [*pdfs("castings"), *([SimpleUploadedFile(*file)] if file else [])]
    page = start(admin, file=files, **typed).text
    assert error in page
    assert "choose the files again" in page
    assert (Scheme.objects.count(), Entity.objects.count(), Upload.objects.count()) == (2, 4, 0)


def test_schemes_whose_names_make_one_id_get_different_ones(admin):
    urls = [start(admin, name=name).url for name in ("Harbour Scheme", "Harbour: Scheme", "年金")]
    assert [each.split("/")[3] for each in urls] == [SCHEME, f"{SCHEME}-2", "scheme"]
