"""Whose accounts these are, and for which period."""

import re
from collections import Counter
from datetime import date, timedelta

from schemes.intake import printed
from schemes.intake.filings.document import Document, UnreadableError
from schemes.intake.printed.dates import LONGEST_PERIOD
from schemes.intake.references import padded_number

#: Some software tags the words around the number too.
COMPANY_NUMBER = re.compile(
    r"(?:[A-Z]*(?:NUMBER|NO)[.:]*)?"
    r"(?:(?P<whole>[A-Z][A-Z0-9][0-9]{5}[A-Z0-9])|(?P<prefix>[A-Z]{2})?(?P<digits>[0-9]{1,8}))(?:\(.*\))?"
)
COMPANIES_HOUSE = re.compile(r"companies-?house|company-information\.service\.gov\.uk", re.I)
LEI = re.compile(r"iso/17442")
#: Irish accounts use the UK's taxonomies, and some put their own register's number under its tag.
IRISH = re.compile(r"\.ie(?:/|$)")
#: The address of another country's register.
ABROAD = re.compile(r"//[^/]*(?:\.(?!uk|io|co)[a-z]{2}|\.gov)(?:/|$)")
#: A year may end up to a week either side of its reference date (Companies Act 2006, section 390).
WEEK = timedelta(days=7)
_PROFIT_LINE = re.compile(
    r"^\W*(?:profit|loss)\b[^\n]{0,40}\bbefore\stax(?:ation)?\s+\W?\s*[0-9]", re.I | re.M
)


def company_number(document: Document) -> str | None:
    stated = document.stated("UKCompaniesHouseRegisteredNumber", "CompaniesHouseRegisteredNumber")
    own = [
        text.value
        for text in stated
        if text.context.members <= {"Consolidated"}
        and not IRISH.search(text.context.scheme)
        and not (ABROAD.search(text.context.scheme) and text.value == text.context.identifier)
    ]
    contexts = (fact.context for facts in (document.texts, document.numbers[:1]) for fact in facts)
    for candidate in (*own, *(each.identifier for each in contexts if COMPANIES_HOUSE.search(each.scheme))):
        match = COMPANY_NUMBER.fullmatch("".join(candidate.upper().split()))
        if match and (number := match["whole"] or padded_number(match["prefix"] or "", match["digits"])):
            return number
    return None


def foreign_number(document: Document) -> str | None:
    """The number under which a register other than Companies House, or that of LEIs, knows the company."""
    for context in (fact.context for facts in (document.numbers[:1], document.texts[:1]) for fact in facts):
        is_known = COMPANIES_HOUSE.search(context.scheme) or LEI.search(context.scheme)
        if not is_known and re.search(r"[0-9]{4}", context.identifier):
            return context.identifier[:40]
    return None


def lacks_number(foreign: str | None = None) -> UnreadableError:
    lack = (
        f"Its number, {foreign}, is from another country's register, and is not a UK company number."
        if foreign
        else "It does not give a UK company number."
    )
    return UnreadableError(f"{lack} Upload it to the company that it belongs to, or give --reference.")


def company_name(document: Document) -> str:
    names = document.stated(
        "EntityCurrentLegalOrRegisteredName",
        "EntityCurrentLegalName",
        "NameOfReportingEntityOrOtherMeansOfIdentification",
    )
    return next((name.value for name in names if name.value), "")


def period_end(document: Document) -> date:
    """The date under which the latest figures are tagged."""
    names = "BalanceSheetDate", "EndDateForPeriodCoveredByReport", "DateOfEndOfReportingPeriod2013"
    stated = _dates(document, *names) or [
        day for text in document.stated(*names) if (day := text.context.end)
    ]
    tagged = Counter(number.context.end for number in document.numbers if number.context.end)
    if stated:
        near = [day for day in tagged if abs(day - max(stated)) <= WEEK]
        return max(near, key=tagged.__getitem__, default=max(stated))
    # A few facts may be dated later, such as a dividend declared after the year end.
    busy = [day for day, count in tagged.items() if count * 4 >= max(tagged.values())]
    if not busy:
        raise UnreadableError("It has no balance sheet date, so it is not a set of accounts.")
    return max(busy)


def period_start(document: Document, end: date) -> date | None:
    def is_possible(start: date) -> bool:
        return timedelta(0) <= end - start <= LONGEST_PERIOD

    if stated := list(filter(is_possible, _dates(document, "StartDateForPeriodCoveredByReport"))):
        return max(stated)
    for facts in (document.numbers, document.texts):
        starts = (fact.context.start for fact in facts if fact.context.end == end)
        if counted := Counter(start for start in starts if start and start < end and is_possible(start)):
            return counted.most_common(1)[0][0]
    return None


def is_charity(document: Document) -> bool:
    return (
        any(
            text.concept.startswith("CharityRegistrationNumber") and re.search(r"\d", text.value)
            for text in document.texts
        )
        or any("Charit" in form for form in document.chosen("LegalFormEntity"))
        or any("CharitiesSORP" in text.context.members for text in document.texts)
        or any(number.concept in {"CharityFunds", "IncomeEndowments"} for number in document.numbers)
    )


def is_partnership(document: Document) -> bool:
    forms = document.chosen("LegalFormEntity")
    return "LimitedLiabilityPartnershipLLP" in forms or (company_number(document) or "").startswith(
        ("OC", "SO", "NC")
    )


def is_micro_entity(document: Document) -> bool:
    standards = document.chosen("AccountingStandardsApplied")
    return "Micro-entities" in standards if standards else printed.claims_to_be_micro(document.printed)


def claims_to_be_small(document: Document) -> bool:
    is_tagged = "SmallCompaniesRegimeForAccounts" in document.chosen("ApplicableLegislation")
    return is_tagged or is_micro_entity(document) or printed.claims_to_be_small(document.printed)


def prints_profit(document: Document) -> bool:
    return bool(_PROFIT_LINE.search(document.printed))


def is_dormant(document: Document) -> bool:
    flags = document.stated("EntityDormantTruefalse", "EntityDormant", "CompanyDormant")
    return any(flag.value.lower() in {"true", "1"} or "true" in flag.format for flag in flags)


def _dates(document: Document, *concepts: str) -> list[date]:
    return [day for text in document.stated(*concepts) if (day := text.as_date())]
