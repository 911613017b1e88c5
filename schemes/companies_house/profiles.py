"""What a company's profile says about its entity."""

import re
from contextlib import suppress
from typing import Any

from schemes.companies_house.fields import Json, field, objects, text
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
    if country := text(profile, "foreign_company_details", "originating_registry", "country"):
        with suppress(CellError):
            values["country"] = read_country(country)
    return values


def is_stub(profile: Json) -> bool:
    return text(profile, "type") in _STUBS or bool(field(profile, "partial_data_available"))


def could_be(profile: Json, name: str) -> bool:
    """Whether a name has a telling word in common with any that the company has had."""
    ours = set(_words(name)) - _COMMON_WORDS
    theirs = [text(each, "name") for each in objects(profile, "previous_company_names")]
    return not ours or any(ours & set(_words(each)) for each in (text(profile, "company_name"), *theirs))


def _words(name: str) -> list[str]:
    words = re.findall(r"\w+|&", re.sub(r"[.'\u2019]", "", name.casefold()))
    return [_SPELLINGS.get(word, word) for word in words]
