"""A PDF's pages, each read no more closely than it needs to be."""

import re
from collections.abc import Callable, Iterable, Sequence

import pypdfium2 as pdfium
from PIL import Image

from schemes.intake.pdfs import layout, second_look, text_layer, topics
from schemes.intake.pdfs.document import drawn
from schemes.intake.pdfs.scans import Pose, Scan, Way
from schemes.intake.pdfs.tidying import tidied_lines
from schemes.intake.printed import Cell, Figure, Page, Row
from schemes.intake.printed.labels import key_of

FIRST = Way(scale=0.8, blur=0.7)
#: Where a balance sheet is filed alone, only the cover gives the length of the period.
COVER_PAGES = 2


class Leaves:
    def __init__(self, document: pdfium.PdfDocument, on_progress: Callable[[int, int], None]) -> None:
        self._document = document
        self._on_progress = on_progress
        self._texts: dict[int, str] = {}
        self._scans: dict[int, Scan] = {}
        self._lines: dict[int, list[list[Cell]]] = {}
        self._quarters: dict[int, int] = {}
        self._passages: dict[int, list[str]] = {}
        self._read_twice: set[int] = set()
        #: The page onto which a passage about going concern may run.
        self._runs_on = 0
        #: The scans that look like statements.
        self.statement_pages: list[int] = []
        self.count = len(document)

    def survey(self) -> None:
        """Reads the pages that seem to matter. Progress stops one short, as more may yet be read."""
        for number in range(1, self.count + 1):
            if (text := text_layer.text_of(self._document, number)) is None:
                self._scans[number] = Scan(self._document, number)
            else:
                self._texts[number] = text
        for number in range(1, self.count + 1):
            self._on_progress(number - 1, self.count)
            if number in self._texts:
                self._take_text(number)
            else:
                self._take_scan(number)

    def _take_text(self, number: int) -> None:
        if number <= COVER_PAGES or topics.may_have_figures(self._texts[number]):
            self._lines[number], self._quarters[number] = text_layer.layer_of(self._document, number)

    def _take_scan(self, number: int) -> None:
        scan = self._scans[number]
        statements = self.statement_pages
        if topics.is_statement(scan.glimpses, follows_one=number - 1 in statements):
            statements.append(number)
        is_past_reports = bool(statements or self._texts)
        if number == 1 or number in statements or (is_past_reports and topics.has_notes(scan.glimpses)):
            self.read([number])
            return
        reached = 0.0
        for top, bottom in topics.passages(scan.glimpses, runs_on=self._runs_on == number):
            reached = self._take_passage(scan, max(top, reached), bottom) if bottom > reached else reached

    def _take_passage(self, scan: Scan, top: float, bottom: float) -> float:
        """A doubt about going concern is stated last, so a passage is followed until its subject changes."""
        while True:
            lines = [Row(line).text for line in tidied_lines(scan.words(FIRST, top, bottom))]
            self._passages.setdefault(scan.number, []).extend(lines)
            if not topics.STILL_ON_GOING_CONCERN.search(" ".join(lines[-5:])):
                return bottom
            if bottom >= topics.FOOT:
                self._runs_on = scan.number + 1
                return bottom
            # The line that was cut through is read again, whole.
            top, bottom = bottom - 0.012, min(bottom + topics.PASSAGE, 1)

    def read(self, numbers: Iterable[int]) -> bool:
        """Whether any of these pages was a scan that had not been read whole."""
        unread = [number for number in numbers if number in self._scans and number not in self._lines]
        for number in unread:
            self._lines[number] = tidied_lines(self._scans[number].words(FIRST))
        return bool(unread)

    def read_again(self, numbers: Iterable[int]) -> bool:
        """Whether any of these pages was a scan that had been read only once."""
        once = sorted(set(numbers) & set(self._scans) & set(self._lines) - self._read_twice)
        for number in once:
            self._lines[number] = second_look.read_again(self._scans[number], self._lines[number])
            self._read_twice.add(number)
        return bool(once)

    def pages_about(self, figure: str) -> list[int]:
        """The scans that were read, and that have a line which speaks of a figure of the notes."""
        return [
            number
            for number, lines in sorted(self._lines.items())
            if number in self._scans
            and any(topics.ABOUT[figure].search(key_of(Row(line).text)) for line in lines)
        ]

    def unread_tables(self, start: int) -> list[int]:
        return [
            number
            for number, scan in self._scans.items()
            if number >= start and number not in self._lines and topics.has_table(scan.glimpses)
        ]

    def positioned(self, *, in_halves: bool = False) -> list[Page]:
        return [
            layout.page_of(number, part)
            for number, lines in sorted(self._lines.items())
            for part in (layout.halves(lines) if in_halves else [layout.without_folio(lines)])
        ]

    def glimpsed(self, words: re.Pattern[str]) -> list[int]:
        return [
            n for n, scan in self._scans.items() if any(words.search(key_of(g.text)) for g in scan.glimpses)
        ]

    def is_clear(self, figure: Figure) -> bool:
        scan = self._scans.get(figure.page)
        return scan is None or all(second_look.is_borne_out(scan, cell) for cell in figure.cells)

    def is_text(self, number: int) -> bool:
        return number in self._texts

    def prose(self) -> list[Page]:
        """Every page, as far as it was read. Text keeps the order it is stored in, which follows columns."""
        return [Page.of_prose(number, self._prose(number)) for number in range(1, self.count + 1)]

    def _prose(self, number: int) -> Sequence[str]:
        if number in self._texts:
            return self._texts[number].replace("\ufffe", "").splitlines()
        if number in self._lines:
            return [" ".join(cell.text for cell in line) for line in self._lines[number]]
        # A stop after each, as a glimpse may be part of a sentence that the next does not finish.
        glimpses = [g.text for g in self._scans[number].glimpses if not topics.WORDING.search(key_of(g.text))]
        return [*(f"{text} ;" for text in glimpses), *self._passages.get(number, [])]

    def image(self, number: int) -> Image.Image:
        if number in self._scans:
            return self._scans[number].image
        return Pose(self._quarters[number]).applied(drawn(self._document, number, 150))
