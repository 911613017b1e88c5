"""What accounts say in words: their number, their ultimate parent, and any doubt about going concern."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice

from schemes.intake.printed.page import Page, bounded

LONGEST_PAGE = 400_000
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
#: How alike two readings of one name are.
ALIKE = 0.9

UNCERTAINTY = re.compile(r"material uncertaint|(?:significant|substantial) doubt")
DENIED = re.compile(r"\b(?:no|not|nor|neither|without|never)\b(?! with)|n't\b")
# Every audit report since 2016 says what the auditor would do if there were one.
SUPPOSED = re.compile(r"\b(?:if|whether|where|unless|should|any)\b")
AFFIRMED = re.compile(
    r"\b(?:indicat|represent|constitut|creat|giv(?:e|es|ing) rise|there (?:is|are|remains?)|exist|rais|cast)"
)
ABANDONED = re.compile(
    r"(?:have|has|are|is) (?:therefore )?(?:not (?:been )?prepared (?:[a-z]+ ){0,4}on (?:a|the) going concern"
    r"|(?:been )?prepared (?:[a-z]+ ){0,4}on a (?:basis other than|break.?up basis|non.going concern))"
)
ADOPTED = re.compile(r"going concern basis|(?:is|as|be) a going concern")


def company_number(pages: Sequence[Page]) -> str | None:
    """Upper case and padded to 8. None where it may be another country's, or another company's."""
    texts = list(_texts(pages))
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
            if is_at_home or prefix or re.fullmatch(r"0\d{7}", digits) or re.search(rf"(?i){UK}", near):
                number = prefix + digits.zfill(8 - len(prefix))
                found[number] += len(number) == 8
    ranked = (+found).most_common(2)
    return ranked[0][0] if ranked and (len(ranked) == 1 or ranked[0][1] > ranked[1][1]) else None


def ultimate_parent(pages: Sequence[Page]) -> str | None:
    """None where none is named, or where two are, as after a sale."""
    texts = list(_texts(pages, " ¶ "))
    names = _parents(texts, PARENT_NAMED) or _parents(texts, PARENT_IN_PASSING)
    return names[0] if len(names) == 1 else None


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


def going_concern_doubt(pages: Sequence[Page]) -> bool | None:
    """None where the accounts do not speak of it."""
    answer = None
    for text in _texts(pages):
        for sentence in re.split(r"(?<=[.;•]) ", text.lower()):
            if "going concern" not in sentence and "break" not in sentence:
                continue
            for match in ABANDONED.finditer(sentence):
                if not SUPPOSED.search(sentence[max(match.start() - 200, 0) : match.start()]):
                    return True
            if "going concern" in sentence and _states_uncertainty(sentence[:LONGEST_PAGE]):
                return True
            if "going concern" in sentence and (UNCERTAINTY.search(sentence) or ADOPTED.search(sentence)):
                answer = False
    return answer


def _states_uncertainty(sentence: str) -> bool:
    # The heading of a section that an auditor adds only where there is one.
    heading = re.search(r"material uncertainty (?:related|relating|in relation) to going concern", sentence)
    if re.search(r"emphasis of matter ?[-\u2013\u2014:] ?going concern", sentence):
        return True
    if heading and re.match(r" we draw", sentence[heading.end() :]):
        return True
    if not (match := UNCERTAINTY.search(sentence, heading.end() if heading and not heading.start() else 0)):
        return False
    before = sentence[max(match.start() - 250, 0) : match.start()]
    clause = re.split(r"\b(?:but|however|indicates?|these conditions|this)\b", before)[-1]
    if DENIED.search(before[-len(clause) - 25 :]) or SUPPOSED.search(before) or "nothing" in before:
        return False
    after = sentence[match.end() : match.end() + 250]
    if re.search(r"\b(?:no longer|(?:does|do|did) not exist|not been identified)", after):
        return False
    return bool(AFFIRMED.search(before[-60:]) or re.match(r"(?:y|ies) (?:\w+ )?exists?", after))


def _texts(pages: Sequence[Page], between_rows: str = " ") -> Iterator[str]:
    for page in bounded(pages)[0]:
        yield " ".join(between_rows.join(row.text for row in page.rows)[:LONGEST_PAGE].split())
