"""What a report says in words, which is seldom tagged."""

from collections.abc import Sequence
from functools import cached_property

from schemes.intake import printed
from schemes.intake.filings.document import Document

ROWS_TO_A_PAGE = 200


class Narrative:
    def __init__(self, document: Document) -> None:
        self._document = document
        # Plain XBRL has no print, and its notes are facts.
        self._text = document.paragraphs or "\n".join(text.value for text in document.texts)
        self._words = self._text.lower()

    @cached_property
    def pages(self) -> Sequence[printed.Page]:
        """With their columns, which is slow to work out."""
        pages = (page for root in self._document.pages for page in printed.pages_from_html(root))
        return [printed.Page(number, page.rows) for number, page in enumerate(pages, 1)]

    def company_number(self) -> str | None:
        return printed.company_number(self.pages)

    def ultimate_parent(self) -> str | None:
        return printed.ultimate_parent(self._prose) if "ultimate" in self._words else None

    def going_concern_doubt(self) -> bool | None:
        may_say = any(word in self._words for word in ("concern", "break", "uncertaint"))
        return printed.going_concern_doubt(self._prose) if may_say else None

    @cached_property
    def _prose(self) -> Sequence[printed.Page]:
        lines = self._text.splitlines()
        starts = range(0, len(lines), ROWS_TO_A_PAGE)
        return [printed.Page.of_prose(n, lines[at : at + ROWS_TO_A_PAGE]) for n, at in enumerate(starts, 1)]
