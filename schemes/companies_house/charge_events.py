"""New charges, and who holds them."""

import re
from collections.abc import Iterator
from datetime import date

from schemes.companies_house.charges import listed_charges
from schemes.companies_house.fields import Json, objects, text
from schemes.events.recording import Happening
from scoring.wording import listed

#: The register does not say which lenders are people, so a name is kept only if it is plainly a body's.
_BODY = re.compile(
    r"\b(limited|ltd|p\.?l\.?c|llp|l\.?p|llc|inc|ag|gmbh|n\.v|b\.v|s\.a|n\.a|dac|company|corporation|council"
    r"|building society|branch|pension protection fund)\.?$|^(the )?(bank of|secretary of state)\b",
    re.IGNORECASE,
)
_PERSON = re.compile(r"\b(mr|mrs|ms|miss|dr|sir|dame|lord|lady)\b|\w,? \(?(a )?(director|trustee)s? of", re.I)
_CAPACITY = re.compile(r",? \(?(acting )?(as|in its|for itself)\b.*| \([^()]*\)$", re.IGNORECASE)


def new_charges(number: str, items: list[Json], since: date, today: date) -> Iterator[Happening]:
    for item, charge in zip(items, listed_charges(items), strict=True):
        if charge.created_on and charge.created_on >= since:
            yield Happening(
                reference=number,
                kind="new_charge",
                key=charge.id,
                on=min(charge.created_on, today),
                text=f"It gave security to {_lenders(item)}.",
                withdrawn_on=(charge.satisfied_on or today) if charge.is_satisfied else None,
                withdrawal="The charge has been satisfied." if charge.is_satisfied else "",
            )


def _lenders(item: Json) -> str:
    names = (_CAPACITY.sub("", text(each, "name")[:300]) for each in objects(item, "persons_entitled"))
    shown = (
        name.rstrip(".")
        if _BODY.search(name) and not _PERSON.search(name)
        else "a lender named on the register"
        for name in names
    )
    return listed(list(dict.fromkeys(shown))) or "a lender"
