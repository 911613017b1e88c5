"""Checks that no title or footnote casts doubt on the units or currency in which a sheet was read."""

import re
from collections.abc import Collection

from schemes.intake.batch import Place, Problem
from schemes.intake.tables.layouts import Field, Findings
from schemes.intake.tables.sheets import quoted
from schemes.intake.tables.units import CURRENCY, currency_code, spelt_out

_MULTIPLE = r"thousand|million|billion|tsd|mio|mln|mrd"
_THOUSAND = rf"(?:(?:{CURRENCY}) ?)?1(?:[,. ]?000)+s?\b"
#: Rounded to the nearest thousand, £12,400,000 may be written either in full or as 12,400.
_UNCLEAR = re.compile(
    rf"\bnearest (?:whole )?(?:(?:{CURRENCY}) ?)?(?:one |hundred |10* ?)?(?:{_MULTIPLE}|k|m|'?000)s?\b"
    rf"|(?:\bnearest |\bin |\b(?:units|multiples) of |\bx ?|\u00d7 ?){_THOUSAND}|\b000'?s omitted"
)
#: Not as part of a sum, such as "a loan of £5 million".
_MULTIPLE_ALONE = re.compile(rf"(?<![0-9] )\b(?:{_MULTIPLE})s?\b")
_ANY_CURRENCY = (
    rf"(?<![a-z])(?:{CURRENCY}|francs?|yen|yuan|renminbi|kron(?:a|e|er|or)|rupees?|rand|zlotys?|dirhams?)"
    r"(?![a-z])"
)
#: "In euros", "in thousands of Swiss francs", "(EUR)" or "Currency: EUR".
_STATED = re.compile(rf"(?:\bin (?:\w+ of )?(?:\w+ )?|\bcurrency\b.{{0,20}}?|\(){_ANY_CURRENCY}(?! ?[1-9])")
_CONVERTED = re.compile(r"convert|translat|exchange")


def check_remarks(money: Collection[Field], currencies: Collection[str], findings: Findings) -> None:
    """`money` is the sheet's fields of money, and `currencies` those of its rows."""
    lacks_units = any(each.units.exponent is None for each in money)
    for place, text in findings.remarks if money else ():
        if lacks_units:
            _check_multiple(text, place, findings)
        if "GBP" in currencies:
            _check_currency(text, len(currencies) == 1, place, findings)


def _check_multiple(text: str, place: Place, findings: Findings) -> None:
    words = spelt_out(text)
    if _UNCLEAR.search(words):
        message = (
            f"{quoted(text)} does not say whether the amounts are written in full. "
            "Replace it with their units, such as £'000, or remove it if they are."
        )
        findings.problems.append(Problem(place, message))
    elif _MULTIPLE_ALONE.search(words):
        message = "This may give units, but amounts with none in their heading were read as written in full."
        findings.warnings.add(place, message)


def _check_currency(text: str, is_all_pounds: bool, place: Place, findings: Findings) -> None:
    words = spelt_out(text)
    named = {currency_code(each) for each in re.findall(_ANY_CURRENCY, words)}
    if named <= {"GBP"}:
        return
    advice = "Give accounts in another currency a currency and an exchange_rate, and other amounts in pounds."
    if is_all_pounds and "GBP" not in named and _STATED.search(words) and not _CONVERTED.search(words):
        message = f"{quoted(text)} gives another currency, but the rows are in pounds. {advice}"
        findings.problems.append(Problem(place, f"{message} If they are in pounds, remove this text."))
    else:
        message = (
            "This names another currency, but amounts with no currency of their own were read as pounds."
        )
        findings.warnings.add(place, f"{message} {advice}")
