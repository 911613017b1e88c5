"""Reads the codes for countries, currencies, industries, credit grades and levy years."""

import re
from functools import cache
from importlib.resources import files

from schemes.intake.tables.columns import squash
from schemes.intake.tables.sheets import CellError, quoted
from schemes.intake.tables.units import CURRENCY, currency_code, plain

_OTHER_COUNTRY_NAMES = {
    "GB": "UK, GBR, United Kingdom, Great Britain, Britain, England, Wales, England and Wales, Scotland, "
    "Northern Ireland",
    "US": "USA, United States of America",
    "IE": "IRL, Republic of Ireland, Eire",
    "NL": "NLD, The Netherlands, Holland",
    "DE": "DEU",
    "FR": "FRA",
    "JP": "JPN",
    "KR": "South Korea",
    "VG": "British Virgin Islands, BVI",
}
#: The shape of the SIC 2007 codes for farming and mining once a spreadsheet has dropped their first zero.
_LOST_ITS_ZERO = re.compile(r"[1-35-9][0-9]{2}0|1621|1629|510[12]")


@cache
def _countries() -> dict[str, str]:
    listing = files("tzdata").joinpath("zoneinfo/iso3166.tab").read_text(encoding="utf-8")
    names = [line.split("\t") for line in listing.splitlines() if line and not line.startswith("#")]
    names += [[code, name] for code, others in _OTHER_COUNTRY_NAMES.items() for name in others.split(", ")]
    return {squash(spelling): code for code, name in names for spelling in (code, name)}


def read_country(text: str) -> str:
    if code := _countries().get(squash(text)):
        return code
    raise CellError(
        f"{quoted(text)} is not a country that we know. Use its two-letter code, such as GB or US."
    )


def read_currency(text: str) -> str:
    word = plain(text)
    code = currency_code(word) if re.fullmatch(CURRENCY, word) else word.upper()
    if not re.fullmatch(r"[A-Z]{3}", code):
        raise CellError(f"{quoted(text)} does not name one currency. Use a code such as GBP, EUR or USD.")
    return code


def read_sic_code(text: str) -> str:
    match = re.match(r"([0-9]{2}\.[0-9]{1,2}(?:[./]?[0-9])?|[0-9]{2,5})(?![0-9])", text.lstrip("'"))
    if not match:
        raise CellError(f"{quoted(text)} is not a SIC code, such as 49410.")
    return f"0{match[1]}" if _LOST_ITS_ZERO.fullmatch(match[1]) else re.sub(r"\D", "", match[1])


def read_grade(text: str) -> str:
    """A rating without its outlook. Which grades exist is for the scoring library to say."""
    outlook = r"[ /(,]+(?:outlook )?(?:stable|positive|negative|developing)(?: outlook)?\)?$"
    grade = re.sub(outlook, "", plain(text)).replace(" ", "")
    return {"withdrawn": "wr", "notrated": "nr"}.get(grade, grade)


def read_levy_year(text: str) -> str:
    match = re.match(r"(?:20)?([0-9]{2}) ?(?:[-/]|to) ?(?:20)?([0-9]{2})(?:-[a-z-]+)?$", plain(text))
    if not match or (int(match[1]) + 1) % 100 != int(match[2]):
        raise CellError(f"{quoted(text)} is not a levy year, such as 2019-20.")
    return f"20{match[1]}-{match[2]}"
