"""Headings that speak of a loss, where a number's sign is no longer the one that our tables use."""

import re
from collections.abc import Iterator

from schemes.intake.tables.units import plain

_GOOD = r"profits?|surplus|assets|funds|equity|earnings"
_BAD = r"(?:accumulated |retained )?(?:loss(?:es)?|deficit|liabilities)"
#: The loss in "Profit/(loss)" and "(Deficit)/surplus", under which a loss is negative as usual.
EITHER_WAY = (
    r"(?:(?<=profit)|(?<=profits)) ?(?:/|or)? ?\(?loss(?:es)?\)?|(?<=assets) ?/ ?\(?liabilities\)?"
    rf"|(?<=surplus) ?/ ?\(?deficit\)?|\({_BAD}\) ?/? ?(?={_GOOD})"
    rf"|(?:(?<=surplus)|(?<=assets)|(?<=funds)|(?<=equity)|(?<=earnings)) ?/? ?\({_BAD}\)"
)
_OPPOSITES = (
    (r"(?:accumulated|retained) (?:losses|deficit)|accumulated loss", "retained earnings"),
    (r"loss(?:es)?|deficit", "profit"),
    (r"lbt", "pbt"),
    (r"net \(?liabilities", "net assets"),
    (r"(shareholders?'?s?'?) \(?(?:deficit|deficiency)", r"\1 funds"),
)
_LOSS = re.compile(
    r"\b(?:loss(?:es)?|deficit|deficiency|lbt|negative (?:equity|net|reserves)"
    r"|net \(?(?:liabilit(?:y|ies)|expenditure)|net income\W+expenditure)\b"
)
#: These are one item among many, or a title, and never the company's result.
_OTHER_LOSS = re.compile(
    r"pension|scheme|actuarial|funding|disposal|sale of|exchange|currency|impairment|revaluation|fair value"
    r"|credit loss|investments|hedg|associate|joint venture|statement|tax losses"
)
#: These are the result, whatever they go on to include or exclude.
_RESULT = re.compile(r"before tax|pre.?tax|^net \(?liabilities|holder")
_PER = re.compile(r"per share|%|margin")
_RESERVE = re.compile(r"accumulated|retained|reserve|account|forward")
_NET_WORTH = re.compile(r"holder|equity|funds|capital|assets|worth|liabilit")


def turned_round(label: str) -> Iterator[str]:
    """What the same line might be called had it been above nil: "loss before tax" as "profit before tax"."""
    for loss, opposite in _OPPOSITES:
        turned, count = re.subn(rf"\b(?:{loss})\b", opposite, label.replace("_", " "))
        if count == 1:
            yield turned


def figure_hinted(heading: str) -> str | None:
    """The figure that a heading we cannot read may give, if it speaks of a loss."""
    words = plain(heading).replace("_", " ")
    is_other = _PER.search(words) or (_OTHER_LOSS.search(words) and not _RESULT.search(words))
    if is_other or not _LOSS.search(words):
        return None
    if "tax" in words:
        return "pre_tax_profit"
    if _NET_WORTH.search(words):
        return "shareholders_funds"
    return "retained_earnings" if _RESERVE.search(words) else "pre_tax_profit"
