"""The sheet of tables that the formulas look things up in. Each is added when it is first needed."""

from collections.abc import Mapping, Sequence
from itertools import count

from scoring.rules.expressions import Expression, Input, when
from scoring.rules.levy_years import LevyYear
from scoring.rules.score_models import ParentScale
from scoring.workbook.book import PERCENT, Book
from scoring.workbook.formulas import Call


class Tables:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._sheet = book.sheet("Tables", 30, 22, 70)
        self._row = 1

    def band(self, name: str, levy_year: LevyYear) -> Expression:
        rows = list(enumerate((band.minimum_score for band in levy_year.bands), start=1))
        _, scores = self._add(f"Levy band, {levy_year.id}", "From a score of", levy_year.source, rows)
        look_up = Call(f"MATCH(ROUND({{}},6),{scores},1)", (Input(name),), levy_year.band)
        return when(Input(name) >= 0, look_up, None)

    def rank(self, name: str, scale: ParentScale) -> Expression:
        rows = list(zip(count(1), scale.minimums))
        _, scores = self._add("Parent strength", "From a score of", scale.source, rows)
        return Call(f"1+SUMPRODUCT(--({scores}>{{}}))", (Input(name),), scale.score)

    def grade(self, name: str, probabilities: Mapping[str, float], source: str) -> Expression:
        grades, scores = self._add("Rating", "Score", source, list(probabilities.items()))
        return Call(f"INDEX({scores},MATCH({{}},{grades},0))", (Input(name),), probabilities.get)

    def _add(
        self, left: str, right: str, source: str, rows: Sequence[tuple[object, float]]
    ) -> tuple[str, str]:
        """Returns the ranges of the two columns."""
        book, sheet, first = self._book, self._sheet, self._row + 1
        book.headings(sheet, self._row, "AB", left, right)
        book.put(sheet, f"C{self._row}", source, "Aside")
        for row, (key, value) in enumerate(rows, start=first):
            book.put(sheet, f"A{row}", key, "Label")
            book.put(sheet, f"B{row}", value, "Figure", PERCENT)
        last = first + len(rows) - 1
        self._row = last + 2
        return f"Tables!$A${first}:$A${last}", f"Tables!$B${first}:$B${last}"
