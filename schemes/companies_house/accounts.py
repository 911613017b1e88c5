"""Fetches filed accounts into a batch: as figures where they can be trusted, or else as a task."""

from datetime import date, timedelta

from schemes.companies_house.client import LARGEST_DOCUMENT
from schemes.companies_house.errors import TooLargeError, UnavailableError
from schemes.companies_house.history import Filed
from schemes.companies_house.register import Register
from schemes.intake.batch import Batch, IntakeError, Place, Row
from schemes.intake.documents import add_filing
from schemes.intake.filings.identity import WEEK
from schemes.models import Accounts, Draft
from scoring.facts import Source
from scoring.wording import day

PDF = "application/pdf"
#: The formats that hold tagged figures, best first.
TAGGED = {"application/xhtml+xml": "html", "application/zip": "zip", "application/xml": "xml"}
#: Goes up when more filings can be read, so that those which an earlier release passed over are tried again.
READER = 2
#: A filing is listed some days before its document is ready.
PROCESSING = timedelta(days=14)


class AccountsFetch:
    def __init__(self, register: Register, number: str, today: date) -> None:
        self._register, self._number, self._today = register, number, today
        self.batch = Batch()
        self.done: list[str] = []
        self.notes: list[str] = []
        self.is_charity = False
        #: Why a filing was left for another time.
        self.failure: UnavailableError | None = None

    def fetch(self, filings: list[Filed], *, may_leave_some: bool) -> None:
        """Takes the filings newest first."""
        for filed in filings:
            try:
                is_done = self._fetch(filed)
            except UnavailableError as error:
                if not may_leave_some:
                    raise
                if self.failure:  # The fault is the host's, and not one document's.
                    return
                self.failure = UnavailableError(
                    f"The accounts to {day(filed.period_end)} could not be fetched. {error}"
                )
                continue
            if is_done:
                self.done.append(filed.id)
            else:
                self.notes.append(f"Accounts to {day(filed.period_end)} are filed, but not yet available.")

    def was_passed_over(self, filed: Filed) -> bool:
        """Whether a filing that has been seen gave no accounts, though staff have not set it aside."""
        near = (filed.period_end - WEEK, filed.period_end + WEEK)
        set_aside = Draft.objects.filter(entity=self._number, period_end__range=near).exclude(
            dismissed_by=None
        )
        return not (self._is_held(filed) or set_aside.exists())

    def _fetch(self, filed: Filed) -> bool:
        sizes = self._register.formats(filed.document) if filed.document else {}
        doubt, original = "Companies House has these accounts only as a PDF.", None
        try:
            tagged = next((each for each in TAGGED if each in sizes), None)
            if tagged and (content := self._download(filed, tagged, sizes)):
                name = self._name(filed, TAGGED[tagged])
                if not (doubt := self._read(filed, name, content)):
                    return True
                original = name, content
            elif tagged:
                raise UnavailableError("Companies House lists a document that it cannot find.")
            if self._is_held(filed):
                return True
            if PDF in sizes and (content := self._download(filed, PDF, sizes)):
                original = self._name(filed, "pdf"), content
        except TooLargeError:
            if self._is_held(filed):
                return True
            doubt = "The file is too large to fetch. Type the accounts in from the Companies House website."
        else:
            if original is None:
                if self._today - filed.filed_on <= PROCESSING:
                    return False
                doubt = "Companies House has no copy that can be read. Ask the company for these accounts."
        self._add_task(filed, doubt, original)
        return True

    def _download(self, filed: Filed, media_type: str, sizes: dict[str, int]) -> bytes | None:
        if sizes[media_type] > LARGEST_DOCUMENT:
            raise TooLargeError(LARGEST_DOCUMENT)
        return self._register.content(filed.document, media_type)

    def _read(self, filed: Filed, name: str, content: bytes) -> str:
        """Adds the filing to the batch, or says why none of its figures can be used."""
        read = Batch()
        try:
            add_filing(read, name, content, self._today, filed_on=filed.filed_on, reference=self._number)
        except IntakeError as error:
            return f"The filing could not be read. {error.problems[0].message}"
        row = next(iter(read.drafts or read.rows["accounts"]))
        if (number := row.values["reference"]) != self._number:
            return f"The filing gives the company number {number}, so it may be another company's."
        if abs((end := row.values["period_end"]) - filed.period_end) > WEEK:
            return f"The filing's figures are dated {day(end)}, which is not the date on the register."
        self.batch.rows["accounts"] += read.rows["accounts"]
        self.batch.drafts += read.drafts
        self.batch.files |= read.files
        if not read.drafts:  # A doubtful filing must move no score.
            self.is_charity |= any(each.values.get("not_for_profit") for each in read.rows["entities"])
        return ""

    def _is_held(self, filed: Filed) -> bool:
        """Nobody should be asked to type in accounts that we have, or a later version of them."""
        near = (filed.period_end - WEEK, filed.period_end + WEEK)
        fetched = (
            row.values for row in self.batch.rows["accounts"] if row.values["source"] != Source.COMPARATIVE
        )
        if any(near[0] <= each["period_end"] <= near[1] for each in fetched):
            return True
        held = Accounts.objects.live().filter(entity=self._number, period_end__range=near)
        held = held.exclude(source=Source.COMPARATIVE)
        if filed.is_amended:
            held = held.filter(filed_on__gte=filed.filed_on, filed_on_assumed=False)
        return held.exists()

    def _add_task(self, filed: Filed, doubt: str, original: tuple[str, bytes] | None) -> None:
        doubts = [doubt, "They amend accounts that were filed earlier."] if filed.is_amended else [doubt]
        values = {"reference": self._number, "period_end": filed.period_end, "filed_on": filed.filed_on}
        self.batch.drafts.append(Row(Place(original[0] if original else ""), {**values, "doubts": doubts}))
        self.batch.files.update([original] if original else [])

    def _name(self, filed: Filed, suffix: str) -> str:
        return f"{self._number} accounts to {filed.period_end} filed {filed.filed_on}.{suffix}"
