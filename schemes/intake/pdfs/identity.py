"""What a PDF says of its company in words: its name, its year end, and whether it claims to be small."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date

from schemes.intake import printed
from schemes.intake.printed.dates import dates_in
from schemes.intake.printed.labels import key_of
from schemes.intake.printed.page import Page, texts_of

NAME = re.compile(
    r"^(?:(?:company|registered) name:? )?"
    r"([\w(][\w&'\u2019().,!+/ -]{1,90}? (?:limited|ltd|plc|p\.l\.c|llp|cic))\b",
    re.I,
)
NO_NAME = re.compile(
    r"(?i)\b(?:members|report|statements?|accounts|auditors?|notes|registered|company number|contents"
    r"|year ended|page|directors|company limited by|a company|a charit|envelope)\b|^(?:for|by|of|to|and) "
)
AUDITED = re.compile(
    r"(?:[Mm]embers|[Ss]hareholders|[Ss]tatements) of ([A-Z][\w&'(). -]{1,80}? (?i:limited|ltd|plc|llp))\b"
)
ENDED = re.compile(r"(?i)\b(?:year|period|weeks|months) end(?:ed|ing) \d")
TOP_ROWS = 3
COVER_ROWS = 14


def company_name(pages: Sequence[Page]) -> str:
    """The name that heads the most pages, or else the one on the cover. Empty where there is none."""
    named: Counter[str] = Counter()
    plain: Counter[str] = Counter()
    for page in pages:
        texts = [row.text.strip(" ;.|'\u2018") for row in page.rows]
        for text in texts[: COVER_ROWS if page.number == 1 else TOP_ROWS]:
            text = re.sub(r"^\d{1,3} (?=[A-Z])(?!\w+ (?:LIMITED|Limited))", "", text)
            if (match := NAME.match(text)) and not NO_NAME.search(match[1]):
                named[match[1]] += 2 if page.number == 1 else 1
            elif 5 < len(text) < 80 and text[0].isupper() and not NO_NAME.search(text):
                plain[text] += 1
        named.update(match[1] for text in texts if (match := AUDITED.search(text)))
    cover = [row.text for page in pages[:2] for row in page.rows]
    on_cover = key_of(" ".join(cover[:COVER_ROWS]))
    best, count = next(((n, c) for n, c in named.most_common() if c >= 2 or key_of(n) in on_cover), ("", 0))
    # A charity may leave "Limited" out of its name, and then its auditor's may be the only one found.
    other, often = next(iter(plain.most_common(1)), ("", 0))
    if often >= 3 and often > 4 * count and key_of(other) in on_cover:
        return other
    return (
        best
        or next(
            (
                text
                for text in map(str.strip, cover)
                if re.fullmatch(r"[A-Z][A-Za-z'&(). -]{3,}", text) and not NO_NAME.search(text)
            ),
            "",
        )[:100]
    )


def period_end(pages: Sequence[Page]) -> date | None:
    """The day that the pages' headings agree on."""
    texts = (row.text for page in pages for row in page.rows[: 2 * TOP_ROWS])
    days = Counter(
        day for text in texts if len(text) < 100 and ENDED.search(text) for day in dates_in(text)[-1:]
    )
    day, count = next(iter(days.most_common(1)), (None, 0))
    return day if count >= 2 and 3 * count > 2 * days.total() else None


def claims_to_be_small(pages: Sequence[Page]) -> bool:
    return any(map(printed.claims_to_be_small, texts_of(pages)))
