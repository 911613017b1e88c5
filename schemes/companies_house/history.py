"""Picks the accounts out of a filing history."""

import re
from dataclasses import dataclass
from datetime import date

from schemes.companies_house.fields import Json, link_id, text, when

#: The latest accounts, back to those of three years before, which the scorecards compare them with.
PERIODS = 4
_ACCOUNTS = re.compile(r"accounts-(amended|with)")
#: These support a dividend, and are not annual accounts.
_PART_YEAR = re.compile(r"interim|initial")


@dataclass(frozen=True, slots=True)
class Filed:
    id: str
    period_end: date
    filed_on: date
    is_amended: bool
    #: Blank where Companies House has no copy.
    document: str


def recent_accounts(history: list[Json]) -> list[Filed]:
    """Newest first. Of two filings for one period on one day, the amendment or else the later stands."""
    chosen: dict[tuple[date, date], Filed] = {}
    for filed in sorted(filter(None, map(_filed, history)), key=lambda each: not each.is_amended):
        chosen.setdefault((filed.period_end, filed.filed_on), filed)
    periods = sorted({period_end for period_end, _ in chosen})[-PERIODS:]
    return [chosen[key] for key in sorted(chosen, reverse=True) if key[0] in periods]


def _filed(item: Json) -> Filed | None:
    description, form = text(item, "description"), text(item, "type")
    # A change of year end is in the same category, and has a made-up date too.
    if not (_ACCOUNTS.match(description) or form in ("AA", "AAMD")) or _PART_YEAR.search(description):
        return None
    period_end = when(item, "description_values", "made_up_date") or when(item, "action_date")
    if not (period_end and (filed_on := when(item, "date"))):
        return None
    document = link_id(item, "document_metadata")
    return Filed(
        id=text(item, "transaction_id") or document or f"{period_end} {filed_on}",
        period_end=period_end,
        filed_on=filed_on,
        is_amended="amended" in description or form == "AAMD",
        document=document,
    )
