"""Whether a result is a profit or a loss, where the print and the tag disagree."""

import re
from collections.abc import Iterable
from dataclasses import replace

from schemes.intake.filings import concepts
from schemes.intake.filings.document import Number

RESULTS = frozenset(
    tag.concept
    for tag in concepts.PRE_TAX_PROFIT
    + concepts.PROFIT
    + concepts.OPERATING_PROFIT
    + concepts.PARTNERSHIP_PROFIT
)
LOSS = re.compile(r"\b(?:loss|deficit)\b", re.I)
PROFIT = re.compile(r"\b(?:profit|surplus|income|earnings|result)\b", re.I)


def with_printed_losses(numbers: Iterable[Number]) -> list[Number]:
    """A result that is both called a loss and printed in brackets is one, whatever its tag's sign."""
    return [
        replace(n, value=-n.value)
        if n.concept in RESULTS and n.value and n.value > 0 and n.is_shown_negative and LOSS.search(n.label)
        else n
        for n in numbers
    ]


def is_contradicted(number: Number) -> bool:
    """Whether the print gives a result the other sign than it has."""
    says_loss, says_profit = bool(LOSS.search(number.label)), bool(PROFIT.search(number.label))
    if not number.value:
        return False
    if number.value > 0:
        return number.is_shown_negative or (says_loss and not says_profit)
    return says_profit and not says_loss and not number.is_shown_negative
