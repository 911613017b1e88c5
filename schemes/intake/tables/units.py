"""The multiples and currencies that headings, titles and cells give their amounts in."""

import re
from dataclasses import dataclass

CURRENCY = (
    r"us ?\$|us dollars?|[£$€¥]|pounds?(?: sterling)?|sterling|euros?|dollars?"
    r"|gbp|usd|eur|aed|aud|cad|chf|cny|czk|dkk|hkd|inr|jpy|nok|nzd|pln|sek|sgd|zar"
)
SCALE = r"'?000s?|'?000's|thousands?|k|tsd\.?|millions?|mio\.?|mln|mn|mm|m|billions?|bn"
#: The exponent of a percentage.
PER_CENT = -2

_UNITS = re.compile(
    rf"(?:in )?(?P<before>{CURRENCY})?[ _,]*(?:in )?'?(?P<scale>{SCALE})?[ _]*(?:of )?(?P<after>{CURRENCY})?"
)
_IN_TITLE = re.compile(
    rf"(?:{CURRENCY}) ?'?(?:{SCALE})(?![\w,.]\w|\w)"
    r"|(?:\bin (?:'?000s?|thousand|million|billion)|(?<![0-9])'000s?|\b(?:thousands|millions|billions))\b"
    rf"(?: (?:of )?(?:{CURRENCY})(?!\w))?|(?<=\()(?:{SCALE})(?=\))"
    rf"|\b(?:tsd|mio|mln)\.? ?(?:{CURRENCY})(?!\w)"
    rf"|(?:(?<=\bunits: )|(?<=\bunit: )|(?<=\bscale: ))(?:{SCALE})$"
    rf"|(?:(?<=\bin )|(?<=\()|(?<=\bcurrency: ))(?:{CURRENCY})(?!\w)"
)
#: TEUR, kEUR and MEUR. Only some currencies are written so, and others would make words such as "tzar".
_PREFIXED = re.compile(r"(?<![\w'])([tkm])(eur|gbp|usd|chf|czk|dkk|nok|pln|sek|[£$€])(?!\w)")
_CODES = {
    "£": "GBP",
    "pou": "GBP",
    "ste": "GBP",
    "€": "EUR",
    "¥": "JPY",
    "us$": "USD",
    "us ": "USD",
    "dol": "$",
}


@dataclass(frozen=True, slots=True)
class Units:
    #: The power of ten that amounts are multiplied by. None where nothing was said.
    exponent: int | None = None
    #: A currency's code, or "$" for any dollar.
    currency: str = ""


def plain(text: str) -> str:
    """Lower case with single spaces, straight apostrophes and hyphens for dashes."""
    text = re.sub(r"[\u2018\u2019\u2032`\xb4]", "'", text.casefold())
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", text)
    return " ".join(re.sub(r"[\u200b-\u200f\ufeff]", "", text).split())


def spelt_out(text: str) -> str:
    """Plain, and with the likes of TEUR as "eur k"."""
    return _PREFIXED.sub(lambda found: f"{found[2]} {found[1].replace('t', 'k')}", plain(text))


def currency_code(word: str) -> str:
    return _CODES.get(word[:3], word[:3].upper())


def exponent_of(word: str) -> int:
    return {"m": 6, "b": 9}.get(word[0], 3)


def read_units(text: str) -> Units | None:
    """The units that the whole of a text names, such as £'000."""
    match = _UNITS.fullmatch(spelt_out(text).strip("()[] "))
    if not match or not any(match.groups()):
        return None
    exponent = exponent_of(match["scale"]) if match["scale"] else 0
    return Units(exponent, currency_code(match["before"] or match["after"] or ""))


def units_in_title(text: str) -> set[Units]:
    """The units mentioned in a line such as "All figures in £'000"."""
    mentions = [text if len(text) > 1 else "", *_IN_TITLE.findall(spelt_out(text))]
    return {units for mention in mentions if (units := read_units(mention))}
