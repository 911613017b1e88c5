from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from schemes.intake.batch import Batch, Place, Row, refusal
from schemes.intake.files import read_files
from schemes.intake.filings import Comparatives, Filing, Spot
from schemes.models import Accounts, Draft, PdfJob
from schemes.month_ends import uk_today
from schemes.pdf_jobs import jobs
from schemes.pdf_jobs.tasks import read_pdfs
from schemes.store import store
from schemes.store.drafts import cutting_path
from tests.records import HEALTHY, workers

pytestmark = pytest.mark.usefixtures("db")
NUMBER, END, PDF = "01234567", date(2024, 12, 31), b"%PDF-1.4 made up"
READ = Filing(
    file="",
    reference=NUMBER,
    name="Fictional Castings Limited",
    is_charity=False,
    period_start=None,
    period_end=END,
    consolidated=False,
    prints_profit=True,
    claims_to_be_small=False,
    currency="GBP",
    figures=HEALTHY,
    origins=dict.fromkeys(HEALTHY, "Printed"),
    doubts=(),
    balance_sheet_known=True,
    comparatives=Comparatives(None, date(2023, 12, 31), {"cash": 5}, {"cash": "Printed"}),
    spots={"cash": Spot(4, (0.1, 0.2, 0.3, 0.4), b"a picture")},
)


@pytest.fixture(autouse=True)
def reader(monkeypatch):
    """What the next PDFs are read as. An exception is raised."""
    outcomes = [READ]

    def read(name, content, reference, on_progress):
        if isinstance(outcome := outcomes[-1], Exception):
            raise outcome
        return replace(outcome, file=name)

    monkeypatch.setattr(jobs, "read_pdf_apart", read)
    return outcomes


def send(content=PDF, reference=None):
    batch = read_files([("accounts.pdf", content)], uk_today(), reference, leaves_pdfs=True)
    return store(batch, reason="Uploaded")


def left_by_the_register():
    values = {"reference": NUMBER, "period_end": END, "filed_on": date(2025, 6, 1)}
    row = Row(Place("filed.pdf"), values | {"doubts": ["Only a PDF.", "They amend earlier accounts."]})
    store(Batch(drafts=[row], files={"filed.pdf": PDF}), reason="Fetched")


def sweep():
    with workers():
        read_pdfs()


def test_even_a_clean_pdf_becomes_a_draft_and_no_accounts():
    with workers():
        send()

    job = PdfJob.objects.get()
    assert (job.status, job.draft.doubts, job.draft.values["cash"]) == ("read", [], 2_000_000)
    assert job.draft.values["comparatives"]["cash"] == 5
    assert job.draft.original.entities == [NUMBER]
    assert (
        default_storage.open(cutting_path(job.draft.values["spots"]["cash"]["cutting"])).read()
        == b"a picture"
    )
    assert not Accounts.objects.exists()


def test_the_same_file_is_queued_once_and_makes_one_draft():
    send()
    assert send().change_set is None
    sweep()
    with workers():
        send()

    assert {each.draft for each in PdfJob.objects.all()} == {Draft.objects.get()}


def test_a_draft_that_waits_with_a_pdf_is_filled_in_and_keeps_the_registers_dates(reader):
    reader.append(replace(READ, period_end=END - timedelta(days=2)))
    left_by_the_register()
    sweep()
    sweep()

    draft = Draft.objects.get()
    assert draft.is_read_from_pdf
    assert [each["filed_on"] for each in (draft.values, draft.values["comparatives"])] == ["2025-06-01"] * 2
    assert draft.doubts == ["They amend earlier accounts."]
    assert PdfJob.objects.get().attempts == 1


def test_another_companys_number_is_a_doubt_and_makes_no_company():
    with workers():
        send(reference="OTHER")

    draft = Draft.objects.get()
    assert (draft.entity_id, draft.doubts) == (
        "OTHER",
        [f"It gives the company number {NUMBER}, so it may be another company's."],
    )


@pytest.mark.parametrize(
    ("outcome", "cause"),
    [
        (refusal("filed.pdf", "It has a password."), "password"),
        (replace(READ, period_end=date(2022, 3, 31)), "31 March 2022"),
    ],
)
def test_a_refused_pdf_keeps_its_file_and_says_why(reader, outcome, cause):
    reader.append(outcome)
    left_by_the_register()
    sweep()

    job, draft = PdfJob.objects.get(), Draft.objects.waiting().get()
    assert job.status == "refused"
    assert cause in job.problem
    assert cause in draft.doubts[-1]
    assert draft.original.content.read() == PDF


def test_one_is_read_at_a_time_and_a_dead_workers_is_taken_over(time_machine):
    send(), send(PDF + b" too")
    dead = jobs.claim_next()
    assert jobs.claim_next() is None

    time_machine.move_to(timezone.now() + jobs.SILENCE + timedelta(seconds=1))
    sweep()
    assert [(each.status, each.attempts) for each in PdfJob.objects.order_by("pk")] == [
        ("read", 2),
        ("read", 1),
    ]
    jobs.read(dead)
    assert Draft.objects.count() == 2


def test_a_file_that_keeps_killing_its_worker_is_given_up(time_machine):
    send()
    for _ in range(jobs.MOST_ATTEMPTS):
        assert jobs.claim_next()
        time_machine.move_to(timezone.now() + jobs.SILENCE + timedelta(seconds=1))
    sweep()

    assert "could not finish" in PdfJob.objects.get(status="refused").problem
