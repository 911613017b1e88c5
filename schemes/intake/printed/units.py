"""The currency and the scale that a heading states."""

import re
from collections.abc import Iterable
from typing import NamedTuple

SIGNS = {"£": "GBP", "$": "USD", "us$": "USD", "€": "EUR", "a$": "AUD", "c$": "CAD", "hk$": "HKD"}
SIGNS |= {"s$": "SGD", "nz$": "NZD", "au$": "AUD", "ca$": "CAD", "¥": "JPY"}
CODES = "gbp|usd|eur|chf|jpy|sek|nok|dkk|aud|cad|nzd|hkd|sgd|zar|inr|cny|pln"
CURRENCY = rf"(?:(?:us|au?|ca?|hk|s|nz) ?)?\$|[£€¥]|\b(?:{CODES})(?=m?\b|000)"
# Recognition turns the apostrophe of £'000 into a 7 or a degree sign, and noughts into letters.
THOUSANDS = r"(?:[^\w\s]|7)? ?[0o]{3}'?s?|'?k|thousands?"
MILLIONS = r"'? ?(?:m|mn|mill?|millions?)"
UNIT = re.compile(
    rf"(?<![\w.,])(?:(?P<currency>{CURRENCY}) ?(?:(?P<k>{THOUSANDS})|(?P<m>{MILLIONS})|(?P<b>bn|billions?))?"
    r"|(?P<bare>'?000'?s?))(?![\w,'\u2018°]| ?\d)"
)
IN_WORDS = re.compile(
    r"\b(?:in|nearest) (thousand|million)s?\b(?: of)? ?(pounds|sterling|us dollars|u\.s\. dollars|euros?)?"
)
NAMES = {"pounds": "GBP", "sterling": "GBP", "us dollars": "USD", "u.s. dollars": "USD", "euro": "EUR"}


class Unit(NamedTuple):
    currency: str | None = None
    scale: int | None = None


def units_in(text: str) -> list[Unit]:
    return [_unit(match) for match in UNIT.finditer(text.lower())]


def without_units(text: str) -> str:
    return UNIT.sub(" ", text.lower())


def unit_in_words(text: str) -> Unit:
    """From a line over a statement, such as "(in thousands of euros)" or "All amounts in £000"."""
    text = text.lower()
    signs = agreed(units_in(text))
    if match := IN_WORDS.search(text):
        currency = NAMES.get((match[2] or "").replace("euros", "euro"), signs.currency)
        return Unit(currency, 1_000 if match[1] == "thousand" else 1_000_000)
    return signs if re.search(r"\bin\b", text) or not without_units(text).strip("() ") else Unit()


def agreed(units: Iterable[Unit]) -> Unit:
    """Whatever two of them disagree on is unknown."""
    units = list(units)
    currencies = {unit.currency for unit in units} - {None}
    scales = {unit.scale for unit in units} - {None}
    return Unit(
        currencies.pop() if len(currencies) == 1 else None, scales.pop() if len(scales) == 1 else None
    )


def _unit(match: re.Match[str]) -> Unit:
    if match["bare"]:
        return Unit(None, 1_000)
    sign = match["currency"].replace(" ", "")
    scale = 1_000 if match["k"] else 10**6 if match["m"] else 10**9 if match["b"] else 1
    return Unit(SIGNS.get(sign, sign.upper()), scale)
