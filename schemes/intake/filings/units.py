"""Checks the tagged currency and scale against what is printed. A sheet adds up in any units."""

import re
from collections import Counter
from collections.abc import Sequence

from schemes.intake.filings.document import Document, Number

SYMBOLS = {"GBP": "£", "USD": "$", "EUR": "€", "JPY": "¥"}
DECLARED = {"USDollar": "USD", "Euro": "EUR"}
THOUSANDS_OR_MILLIONS = re.compile(
    r"[£$€]\s?['\u2018\u2019]?\s?(?:000s?|k|thousands?|mn?|millions?|bn)\b",
    re.I,
)
#: A symbol that ends a column's heading.
WHOLE_UNITS = re.compile(r"[£$€](?=$| [£$€])", re.M)


def main_currency(numbers: Sequence[Number]) -> str:
    counted = Counter(number.currency for number in numbers if number.currency)
    return counted.most_common(1)[0][0] if counted else "GBP"


def doubt_about_units(document: Document, currency: str) -> str | None:
    printed = Counter({symbol: document.printed.count(symbol) for symbol in SYMBOLS.values()})
    symbol, count = printed.most_common(1)[0]
    # One stray symbol is no evidence, unless it heads the columns.
    least = 0 if re.search(rf"^(?:US)?[{symbol}] ?\W?(?:000|m|million)?$", document.printed, re.M) else 1
    if currency in SYMBOLS and count > max(
        least, printed[SYMBOLS[currency]] + document.printed.count(currency)
    ):
        return (
            f"The amounts are tagged as {currency} but printed in {symbol}, so their currency is uncertain."
        )
    for member in document.chosen("PrincipalCurrencyUsedInBusinessReport"):
        if DECLARED.get(member, currency) != currency and not printed[SYMBOLS.get(currency, "")]:
            return (
                f"The amounts are tagged as {currency} but the accounts say that they are in "
                f"{DECLARED[member]}, so their currency is uncertain."
            )
    scaled = Counter(number.scale > 0 for number in document.numbers if number.currency and number.value)
    whole_headings = len(WHOLE_UNITS.findall(THOUSANDS_OR_MILLIONS.sub("", document.printed)))
    if scaled[False] > scaled[True] and len(THOUSANDS_OR_MILLIONS.findall(document.printed)) > whole_headings:
        return (
            "The amounts are printed in thousands or millions but tagged as whole units, "
            "so their size is uncertain."
        )
    return None
