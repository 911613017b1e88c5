"""Amounts that are printed beside a caption. They are only candidates, until a tagged total proves them."""

import re

#: Whatever follows a caption: a note number, this year's amount, and last year's.
_AMOUNT = r"\n[(£$€\n]*(\d[\d,]{2,15}|[-\N{EN DASH}\N{EM DASH}](?=\n))(?:\n?\))?"
_COLUMNS = rf"(?:\n\d{{1,2}}(?=\n))?{_AMOUNT}(?:{_AMOUNT})?"
#: The more sums are tried, the likelier that one fits by chance.
MOST = 12


def caption(words: str) -> re.Pattern[str]:
    return re.compile(words + _COLUMNS, re.I | re.M)


class Captions:
    def __init__(self, printed: str, unit: float, *, is_last_year: bool = False) -> None:
        self._printed = printed
        self._unit = unit
        self._column = int(is_last_year)

    def sizes(self, line: re.Pattern[str]) -> list[float]:
        """The different amounts, other than nil, beside a pattern made by `caption`."""
        texts = (columns[self._column].replace(",", "") for columns in line.findall(self._printed))
        sizes = (float(text) * self._unit for text in texts if text.isdigit())
        return list(dict.fromkeys(filter(None, sizes)))[:MOST]
