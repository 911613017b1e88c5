"""Matches labels in spite of case, punctuation, lost spaces and one misread letter in a word."""

import re
from functools import lru_cache

LONGEST_LABEL = 240
WORDS = frozenset(
    """accruals activities administrative after amounts assets attributable average balance before benefit
    borrowings capital changes charge comprehensive consolidated controlling costs creditors current
    debtors deferred deficit dividends earnings employees equity equivalents expenditure expenses
    falling finance financial fixed funds goodwill gross group income intangible interest interests
    inventories investments liabilities liability minority number operating ordinary other payable
    payables pension position profit provisions receivable receivables reserves retained retirement
    revenue salaries security shareholders sheet social staff statement stocks surplus tangible taxation
    total trade turnover wages within""".split()  # noqa: SIM905
)
#: Real words that are one letter from those above.
NEAR_MISSES = frozenset(
    {
        "grass",
        "cross",
        "filed",
        "mixed",
        "taxed",
        "finds",
        "grade",
        "pages",
        "charged",
        "charges",
        "changed",
        "change",
    }
)
#: What recognition makes of words too short to be mended by their likeness to another.
SLIPS = {"duc": "due", "onc": "one", "nct": "net", "foi": "for", "thc": "the", "ycar": "year", "icss": "less"}
SLIPS |= {"yea": "year", "yeai": "year", "yeat": "year", "lax": "tax", "moie": "more"}
#: Shapes that recognition takes for one another.
LOOKALIKES = (("rn", "m"), ("m", "rn"), ("h", "li"), ("m", "in"), ("u", "li"), ("n", "ri"), ("tt", "it"))
REFERENCE = re.compile(
    r"\((?:see )?notes? [^)]{0,12}\)|\(\d\)|^\W*\d{1,2}(?:\.\d\d?)?[a-z]?[.)]? ?(?=[a-z]{3})"
)


@lru_cache(maxsize=8192)
def key_of(label: str) -> str:
    """Letters and digits alone, in lower case."""
    text = REFERENCE.sub(" ", label[:LONGEST_LABEL].lower().replace("&", " and "))
    return "".join(map(_mended, re.findall(r"[a-z\d]+", text)))


def pattern(words: str) -> re.Pattern[str]:
    """For matching keys. It is written with spaces only to be read."""
    return re.compile("".join(words.split()))


@lru_cache(maxsize=8192)
def _mended(word: str) -> str:
    if not 5 <= len(word) <= 16 or word in WORDS or word in NEAR_MISSES:
        return SLIPS.get(word, word)
    forms = {word, *(word.replace(seen, meant, count) for seen, meant in LOOKALIKES for count in (1, -1))}
    near = {
        known
        for known in WORDS
        for form in forms
        if len(form) == len(known) and sum(a != b for a, b in zip(form, known, strict=True)) <= (form == word)
    }
    return near.pop() if len(near) == 1 else word
