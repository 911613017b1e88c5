"""What accounts say in words: their number, their ultimate parent, and whether they are a small company's."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import islice

from schemes.intake.printed.page import Page, texts_of
from schemes.intake.references import padded_number

MOST_MENTIONS = 12
NUMBER = re.compile(
    r"(?i:\b(?:(?:company|companies house|registered|registration|reg\.?|llp|partnership)(?: registration)?"
    r"|(?:limited|ltd|plc),"
    r"|(?:england(?: (?:and|&) wales)?|scotland|northern ireland),?(?: (?:with|under)(?: the)?)?)"
    r" ?(?:number|no)\b"
    r"(?: \((?:england|scotland)[a-z& ]{0,10}\))?[.: -]{0,4}(?:is )?)"
    r"((?:SC|NI|OC|SO|NC|R0)? ?\d{3,8})(?![\d/-]|[ .,]\d{3}|[A-Za-z])"
)
OTHER_REGISTER = re.compile(r"(?i)\b(?:charity|vat|fca|firm|regulator|housing|scheme|society)\b[^.\d]{0,25}$")
UK = r"england|wales|scotland|northern ireland|united kingdom|great britain|uk\b"
HOME = re.compile(rf"(?i)companies act 2006|companies house|(?:registered|incorporated) in (?:the )?(?:{UK})")
ABROAD = (
    r"abroad|overseas|jersey|guernsey|isle of man|(?<!northern )ireland|gibraltar|bermuda|cayman|luxembourg"
    r"|british virgin|netherlands|denmark|sweden|norway|finland|germany|france|belgium|spain|italy|cyprus"
    r"|switzerland|austria|malta|singapore|hong kong|australia|new zealand|canada|delaware|united states"
)
REGISTERED_ABROAD = re.compile(rf"(?i)(?:registered|incorporated) (?:in )?(?:the |republic of )*(?:{ABROAD})")
FOREIGN_LAW = re.compile(
    r"(?i)companies \((?:jersey|guernsey)\) law|companies act,? 2014"
    r"|isle of man companies act|\b(?:cvr|kvk)\b"
)
SOMEONE_ELSES = re.compile(r"(?i)\b(?:subsidiar|parent|auditor|acquired|controlling|registrar)")
A_RELATIVES = re.compile(r"(?i)\b(?:subsidiar|acquired|controlling|(?:its|ultimate|immediate) parent)")

SUFFIX = (
    r"(?i:limited|ltd|plc|p\.l\.c|llp|llc|l\.?p|inc|incorporated|corporation|corp|gmbh|kgaa|a\.?g|s\.?a|se"
    r"|s\.?a\.?s|s\.?p\.?a|n\.?v|b\.?v|ab|a/s|asa|as|oyj?|s\.?[aà]\.? ?r\.?l"
    r"|k\.?k|kg|company|co|trust|foundation)"
)
WORD = r"(?:\(?[A-Z0-9][\w&'\u2019./-]{0,30}\)?,?|&|and|of|de|du|van|der|et)"
NO_FULL_STOP = r"(?<![a-z]{4}\.)(?<!(?i:ltd|inc|plc|usa| uk|ted)\.)"
NAME = (
    rf"((?:The )?(?!The |In |At |On )(?=[A-Z0-9])(?:{WORD}{NO_FULL_STOP} ){{1,9}}"
    rf"(?:(?=[A-Z]){SUFFIX}|plc|limited|ltd)\b(?: \(publ\))?)"
)
ULTIMATE = r"(?i:ultimate (?:[a-z]{2,12} )?(?:parent|holding)(?: (?:company|undertaking|entity))?)"
PARENT_NAMED = (
    re.compile(
        rf"{ULTIMATE}(?:[a-z\d ,'\u2019]|(?<=\d )[A-Z]|(?<=the )[CG]){{0,150}}?"
        rf"(?: (?:is|was|to be)|:) (?:considered to be )?{NAME}"
    ),
    re.compile(
        rf"{NAME}\.?(?: ?\([^()]{{0,80}}\)|(?:,| an? )[^.]{{0,90}},)?(?:,? which)?"
        r" (?:is|as|to be) (?:regarded |considered )?"
        rf"(?:by the directors? )?(?:as |to be )?(?:being )?(?:the|its) "
        rf"(?:[a-z'\u2019]{{1,12}} ){{0,4}}{ULTIMATE}"
    ),
)
PARENT_IN_PASSING = (re.compile(rf"{ULTIMATE},? \(?{NAME}"),)
FORMER = re.compile(r"(?i)\b(?:former|previous) ultimate|\buntil\b.*\bwas\b|\bwas\b.*\buntil\b")
#: How alike two readings of one name are.
ALIKE = 0.9

MICRO = r"micro.?entit(?:y|ies)\W{0,2} ?(?:provisions|regime|accounts)|applicable to (?:the )?micro.?entit"
SMALL = (
    rf"{MICRO}|small (?:compan(?:y|ies)|llps?|limited liability partnerships?)\W{{0,2}}s? ?regime"
    r"|provisions? [^.]{0,120}?small (?:compan(?!(?:y|ies)\W{0,2}s? ?exemption)|llp|limited liab)"
    r"|section 477 of the companies act"
)
NO_CLAIM = re.compile(
    r"\b(?:not|no longer|ceased to) (?:been |be )?(?:entitled|eligible|qualif|prepared|subject|appl)"
    r"|ineligible|subsidiar|previous|prior (?:year|period)|last year"
)
#: A small company is scored without these, and need not file them.
UNFILED_IF_SMALL = ("turnover", "pre_tax_profit", "employee_remuneration", "other_income", "dividends_paid")


def company_number(pages: Sequence[Page]) -> str | None:
    """Upper case and padded to 8. None where it may be another country's, or another company's."""
    texts = list(texts_of(pages))
    if any(FOREIGN_LAW.search(text) for text in texts) and not any(
        "companies act 2006" in text.lower() for text in texts
    ):
        return None
    is_at_home = any(HOME.search(text) for text in texts)
    found: Counter[str] = Counter()
    for index, text in enumerate(texts):
        for match in islice(NUMBER.finditer(text), MOST_MENTIONS):
            before, after = text[max(match.start() - 120, 0) : match.start()], text[match.end() :][:80]
            if OTHER_REGISTER.search(before) and not match[0].lower().startswith("company"):
                continue
            # A cover names its auditor beside its own number, but a report in one long page has no cover.
            if (SOMEONE_ELSES if index else A_RELATIVES).search(before.rpartition(". ")[2]):
                continue
            near = before + match[0] + after
            if REGISTERED_ABROAD.search(near) or re.match(rf"(?i) ?\((?:{ABROAD})", after):
                if not found:
                    return None
                continue
            prefix, digits = re.findall(r"^(R0|[A-Z]*) ?(\d+)$", match[1].strip())[0]
            # Eight digits from a nought is a form that the registers of our neighbours do not use.
            is_ours = is_at_home or prefix or re.fullmatch(r"0\d{7}", digits) or re.search(rf"(?i){UK}", near)
            if is_ours and (number := padded_number(prefix, digits)):
                found[number] += 1
    ranked = found.most_common(2)
    return ranked[0][0] if ranked and (len(ranked) == 1 or ranked[0][1] > ranked[1][1]) else None


def ultimate_parent(pages: Sequence[Page]) -> str | None:
    """None where none is named, or where two are or one is a former parent, as after a sale."""
    texts = list(texts_of(pages, " ¶ "))
    names = _parents(texts, PARENT_NAMED) or _parents(texts, PARENT_IN_PASSING)
    return names[0] if len(names) == 1 and not _is_former(names[0], texts) else None


def _is_former(name: str, texts: Sequence[str]) -> bool:
    sentences = (each for text in texts for each in text.replace(" ¶ ", " ").split(". "))
    naming = [each for each in sentences if name in each and "ultimate" in each.lower()]
    return bool(naming) and all(map(FORMER.search, naming))


def _parents(texts: Sequence[str], patterns: Sequence[re.Pattern[str]]) -> list[str]:
    """No more than it takes to show that there are two."""
    names: dict[str, str] = {}
    for text in texts:
        for mention in islice(re.finditer(r"(?i)\bultimate ", text), MOST_MENTIONS):
            near = text[max(mention.start() - 250, 0) : mention.end() + 300]
            # A heading in capitals would run into the name that follows it.
            near = re.sub(
                r"(?i)(party|parties|undertakings?|company|control) ¶ (?=(?-i:[A-Z]))", r"\1; ", near
            )
            for pattern in patterns:
                for match in pattern.finditer(near.replace(" ¶ ", " ")):
                    key = re.sub(r"\W|limited|ltd", "", match[1].lower())
                    if not get_close_matches(key, names, cutoff=ALIKE) or _is_numbered(key):
                        names.setdefault(key, match[1])
        if len(names) > 1:
            break
    return list(names.values())


def _is_numbered(key: str) -> bool:
    """The companies of one group may differ by no more than a digit."""
    return any(map(str.isdigit, key))


def claims_to_be_small(text: str) -> bool:
    return _claims(SMALL, text)


def claims_to_be_micro(text: str) -> bool:
    return _claims(MICRO, text)


def _claims(regime: str, text: str) -> bool:
    """A mention is no claim where its clause denies it, or is about another company or year."""
    text = " ".join(text.lower().split())
    clauses = (text[max(each.start() - 150, 0) : each.start()] for each in re.finditer(regime, text))
    return any(not NO_CLAIM.search(re.split(r"[.;] ", clause)[-1]) for clause in clauses)
