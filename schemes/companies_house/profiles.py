"""What a company's profile says about its entity."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

from schemes.companies_house.fields import Json, field, objects, text, when
from schemes.intake.tables.codes import read_country
from schemes.intake.tables.sheets import CellError
from schemes.models import Entity

_CHARITIES = {"charitable-incorporated-organisation", "scottish-charitable-incorporated-organisation"}
#: Their accounts and charges are held by another registrar.
_STUBS = _CHARITIES | {
    "industrial-and-provident-society",
    "registered-society-non-jurisdictional",
    "royal-charter",
}
_SPELLINGS = {"ltd": "limited", "co": "company", "&": "and"}
_COMMON_WORDS = {
    "the",
    "and",
    "of",
    "limited",
    "plc",
    "llp",
    "company",
    "group",
    "holdings",
    "uk",
    "services",
}


def entity_values(profile: Json, stored: Entity) -> dict[str, Any]:
    """Only the columns on which the register has something to say."""
    values: dict[str, Any] = {"reference": stored.pk}
    name = text(profile, "company_name")
    if name and _words(name) != _words(stored.name):  # The register has only capitals.
        values["name"] = name
    # A code of four digits is from the 2003 classification, where it means something else.
    codes = [code for code in map(str, field(profile, "sic_codes") or ()) if re.fullmatch(r"[0-9]{5}", code)]
    if codes and stored.sic_code not in codes:
        values["sic_code"] = codes[0]
    if text(profile, "type") in _CHARITIES:
        values["not_for_profit"] = True
    if country := home_country(profile):
        values["country"] = country
    return values


def home_country(profile: Json) -> str | None:
    """Of an overseas company."""
    return country_in(text(profile, "foreign_company_details", "originating_registry", "country"))


def country_in(words: str) -> str | None:
    """Such as "Delaware, United States"."""
    for part in filter(None, map(str.strip, (words, *reversed(words.split(","))))):
        with suppress(CellError):
            return read_country(part)
    return None


def is_overdue(profile: Json) -> bool | None:
    """None where the profile does not say whether its accounts are."""
    flags = [field(profile, "accounts", "next_accounts", "overdue"), field(profile, "accounts", "overdue")]
    return None if flags == [None, None] else any(flags)


def accounts_due_on(profile: Json) -> date | None:
    return when(profile, "accounts", "next_accounts", "due_on") or when(profile, "accounts", "next_due")


def former_names(profile: Json) -> list[list[str]]:
    """For `RegisterOwners.former_names`."""
    listed = objects(profile, "previous_company_names")
    return [[text(each, "name"), str(on)] for each in listed if (on := when(each, "ceased_on"))]


def every_name(profile: Json) -> list[str]:
    former = (text(each, "name") for each in objects(profile, "previous_company_names"))
    return [text(profile, "company_name"), *former]


def is_stub(profile: Json) -> bool:
    return text(profile, "type") in _STUBS or bool(field(profile, "partial_data_available"))


def could_be(profile: Json, name: str) -> bool:
    """Whether a name has a telling word in common with any that the company has had."""
    ours = set(_words(name)) - _COMMON_WORDS
    return not ours or any(ours & set(_words(each)) for each in every_name(profile))


def _words(name: str) -> list[str]:
    words = re.findall(r"\w+|&", re.sub(r"[.'\u2019]", "", name.casefold()))
    return [_SPELLINGS.get(word, word) for word in words]
