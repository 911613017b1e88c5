import json

import pytest
from django.core.management import CommandError, call_command

from schemes.intake.files import read_files
from schemes.models import Accounts, Draft, Score
from schemes.month_ends import uk_today
from schemes.store import store
from tests.portal.type_accounts.steps import filled_in, save
from tests.records import HEALTHY, accounts, current, load, workers
from tests.schemes.intake.filings.builder import INCOME, filing
from tests.shared_cases import CASES, needs_shared_cases

REFERENCE = "01234567"
NO_BALANCE_SHEET = filing(INCOME)


def upload(content, name="filing.html"):
    with workers():
        return store(read_files([(name, content)], uk_today()), reason="Test")


@pytest.fixture
def draft(book):
    old = accounts(REFERENCE, ended=3000, filed=2900)
    load(accounts=[old], employers=[{"scheme": "ALPHA", "reference": REFERENCE}])
    scores = list(Score.objects.values())
    upload(NO_BALANCE_SHEET)
    assert list(Score.objects.values()) == scores
    return Draft.objects.waiting().get()


def test_a_doubtful_filing_waits_once_and_trustees_are_told(draft, as_):
    assert upload(NO_BALANCE_SHEET).change_set is None
    assert "waiting to be checked" in as_("trustee").get(f"/entities/{REFERENCE}/").text


def test_completing_it_scores_it_and_keeps_each_figures_origin(draft, as_):
    url = f"/staff/accounts/drafts/{draft.pk}/"
    sheet = {name: HEALTHY[name] for name in HEALTHY if draft.values[name] is None}
    save(as_("admin"), url, filled_in(as_("admin").get(url)) | sheet)

    stored = Accounts.objects.latest("pk")
    assert current(REFERENCE).accounts_period_end == draft.period_end
    assert "Turnover" in stored.origins["turnover"]
    assert (stored.origins["cash"], stored.original) == ("Typed in by staff", draft.original)
    upload(NO_BALANCE_SHEET)
    assert not Draft.objects.waiting().exists()


def test_one_that_is_set_aside_is_not_raised_again(draft, as_):
    as_("admin").post(f"/staff/accounts/drafts/{draft.pk}/dismiss/", {"reason": "The wrong company"})
    upload(NO_BALANCE_SHEET)
    assert not Draft.objects.waiting().exists()


def test_a_spreadsheet_is_withheld_from_someone_who_may_not_see_all_of_it(as_):
    upload(b"reference,period_end,cash\nMILL,2025-12-31,1\nYARD,2025-12-31,2\n", "/home/a/both.csv")
    url = f"/entities/MILL/accounts/{Accounts.objects.filter(entity='MILL').latest('pk').pk}/"
    assert ">both.csv, row 2" in as_("admin").get(url).text
    assert "both.csv" not in as_("trustee").get(url).text
    assert [as_(role).get(f"{url}original/").status_code for role in ("trustee", "admin")] == [404, 200]


@pytest.mark.parametrize(("heading", "status"), [("debtors", 200), ("Notes on Beta Scheme", 404)])
def test_a_spreadsheet_is_withheld_if_part_of_it_was_not_read(as_, heading, status):
    upload(f"reference,period_end,cash,{heading}\nMILL,2025-12-31,1,2\n".encode(), "mill.csv")
    url = f"/entities/MILL/accounts/{Accounts.objects.latest('pk').pk}/original/"
    assert [as_(role).get(url).status_code for role in ("employer", "admin")] == [status, 200]


def test_a_correction_does_not_give_away_a_withheld_files_name(as_):
    upload(b"reference,period_end,cash,debtors\nMILL,2025-12-31,1,5\nYARD,2025-12-31,2,5\n", "both.csv")
    url = f"/staff/accounts/{Accounts.objects.filter(entity='MILL').latest('pk').pk}/correct/"
    save(as_("admin"), url, filled_in(as_("admin").get(url)) | {"cash": 3, "reason": "Misread"})
    url = f"/entities/MILL/accounts/{Accounts.objects.live().get(cash=3).pk}/"
    assert ["both.csv" in as_(role).get(url).text for role in ("employer", "admin")] == [False, True]


def test_correcting_the_set_already_held_leaves_a_draft_waiting(draft):
    load(accounts=[accounts(REFERENCE, period_end=draft.period_end, filed=0, source="correction")])
    assert Draft.objects.waiting().get() == draft


def scores_of(capsys, *paths):
    call_command("score", *paths, format="json")
    return {each["reference"]: each for each in json.loads(capsys.readouterr().out)}


@pytest.fixture
def doubtful(tmp_path):
    (tmp_path / "doubtful.html").write_bytes(NO_BALANCE_SHEET)
    return tmp_path / "doubtful.html"


def test_score_gives_its_figures_and_doubts_but_no_probability_that_rests_on_it(doubtful, tmp_path, capsys):
    table = tmp_path / "sub.csv"
    table.write_text(
        f"reference,parent,period_end,turnover,pre_tax_profit\nSUB,{REFERENCE},2024-12-31,5000,1\n"
    )
    own, subsidiary = (scores_of(capsys, doubtful, table)[each] for each in (REFERENCE, "SUB"))
    assert (own["probability"], own["band"], subsidiary["probability"]) == (None, None, None)
    assert own["accounts"]["turnover"] == 12_000_000
    assert own["doubts"] == subsidiary["doubts"] != []


def test_a_table_for_the_same_period_completes_it(doubtful, tmp_path, capsys):
    period_end = scores_of(capsys, doubtful)[REFERENCE]["period_end"]
    (tmp_path / "own.csv").write_text(f"reference,period_end,cash\n{REFERENCE},{period_end},5\n")
    assert scores_of(capsys, doubtful, tmp_path / "own.csv")[REFERENCE]["probability"] > 0


def test_what_if_refuses_it(doubtful, tmp_path):
    with pytest.raises(CommandError, match="balance sheet could not be read"):
        call_command("what_if", doubtful, reference=REFERENCE, out=tmp_path / "out.xlsx")


@needs_shared_cases
def test_all_the_real_filings_load_together(db):
    call_command("load", *CASES.glob("filings/*.*ml"))
    filed = Accounts.objects.exclude(source="comparative")
    assert (filed.count(), Draft.objects.waiting().count()) == (30, 1)
