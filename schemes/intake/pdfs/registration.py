"""The company's number. One misread digit would give the accounts to another, and no sum checks it."""

import re

from schemes.intake import printed
from schemes.intake.pdfs.leaves import Leaves
from schemes.intake.printed.labels import pattern
from schemes.intake.printed.sums import SURE

LABEL = pattern("(?:company|registered|registration) (?:number|no) | registered in england")
#: Pages that show a short number to be of the UK's register.
OUR_LAW = pattern("companies act | ^independent auditor | accounting policies $")


def company_number(leaves: Leaves) -> tuple[str | None, bool]:
    """The number, and whether it is text or was read twice alike."""
    number = printed.company_number(leaves.prose())
    if number and _is_sure(number, leaves):
        return number, True
    for page in dict.fromkeys([1, *leaves.glimpsed(LABEL)[:2], *leaves.glimpsed(OUR_LAW)[:3], 2, 3]):
        leaves.read([page])
        if number := printed.company_number(leaves.prose()):
            leaves.read_again(_pages_with(number, leaves)[:1])
        if (number := printed.company_number(leaves.prose())) and _is_sure(number, leaves):
            return number, True
    return number, False


def _digits(number: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\d)0*{re.sub(r'^[A-Z]*0*', '', number)}(?!\d)")


def _pages_with(number: str, leaves: Leaves) -> list[int]:
    digits = _digits(number)
    return [page.number for page in leaves.prose() if any(digits.search(row.text) for row in page.rows)]


def _is_sure(number: str, leaves: Leaves) -> bool:
    pages, digits = _pages_with(number, leaves), _digits(number)
    if len(pages) > 1 or any(map(leaves.is_text, pages)):
        return True
    cells = (cell for page in leaves.positioned() for row in page.rows for cell in row.cells)
    return any((cell.confidence or 0) >= SURE and digits.search(cell.text) for cell in cells)
