"""The events that our own records show, found whenever a company is scored."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from schemes.db.lookups import Among
from schemes.events.recording import Happening, record, withdrawn
from schemes.models import Accounts, Event, Ownership
from schemes.rescoring.signals import Rescored
from scoring.engine.counting_accounts import precedence
from scoring.facts import Source
from scoring.rules.working import Sale
from scoring.wording import day

DOUBT, SALE = "going_concern_doubt", "owner_changed"
MAY_BE_LATE = (
    "The register shows no company as the owner before, so this may be a late notice and not a sale: ask."
)
_RETRACTED = "The record that showed this has been corrected, replaced or removed."
#: Bare figures cannot clear a doubt, but this many later years of them show that the company outlived it.
YEARS_TO_OUTLIVE = 2


def find_events(results: list[Rescored], today: date, **kwargs: Any) -> None:
    """A receiver of `rescored`."""
    references = {each.reference for each in results}
    ours = Event.objects.filter(Among("entity", references), source=Event.Source.RECORDS)
    held = {(each.entity_id, each.key): each for each in ours.filter(kind__in=(DOUBT, SALE))}
    told = [*_doubts(references, held, today), *_sales(references, today)]
    keys = {(each.reference, f"{each.kind}:{each.key}") for each in told}
    told += [withdrawn(event, today, _RETRACTED) for key, event in held.items() if key not in keys]
    if told:  # Or an empty savepoint would be taken for every chunk that is scored.
        record(told, Event.Source.RECORDS)


def _doubts(references: set[str], held: Collection[tuple[str, str]], today: date) -> Iterator[Happening]:
    filed = Accounts.objects.live().filter(filed_on__lte=today).exclude(source=Source.COMPARATIVE)
    doubted = filed.filter(Among("entity", references), going_concern_doubt=True).values("entity")
    periods: defaultdict[str, defaultdict[date, list[Accounts]]] = defaultdict(lambda: defaultdict(list))
    for each in filed.filter(entity__in=doubted).defer("origins", "spots").order_by("period_end", "-pk"):
        periods[each.entity_id][each.period_end].append(each)
    for reference, theirs in periods.items():
        years = [_speaker(rivals) for rivals in theirs.values()]
        for position, accounts in enumerate(years):
            later, key = years[position + 1 :], str(accounts.period_end)
            is_repeated = any(each.going_concern_doubt for each in later)
            if accounts.going_concern_doubt and (not is_repeated or (reference, f"{DOUBT}:{key}") in held):
                text = f"Its accounts to {day(accounts.period_end)} state a doubt that it is a going concern."
                doubt = Happening(reference=reference, kind=DOUBT, key=key, on=accounts.filed_on, text=text)
                yield _settled(doubt, later)


def _speaker(rivals: list[Accounts]) -> Accounts:
    """The set that counts, of those for one period that say anything on the matter."""
    return max([each for each in rivals if each.going_concern_doubt is not None] or rivals, key=precedence)


def _settled(doubt: Happening, later: list[Accounts]) -> Happening:
    silent = 0
    for accounts in later:
        silent = 0 if accounts.going_concern_doubt else silent + 1
        if accounts.going_concern_doubt is False:
            reason = f"Its accounts to {day(accounts.period_end)} state no such doubt."
        elif silent >= YEARS_TO_OUTLIVE:
            reason = "It has filed two more years' accounts, though we do not know what they say of this."
        else:
            continue
        return replace(doubt, withdrawn_on=max(accounts.filed_on, doubt.on), withdrawal=reason)
    return doubt


def _sales(references: set[str], today: date) -> Iterator[Happening]:
    rows = Ownership.objects.filter(Among("entity", references), owned_from__lte=today).order_by("owned_from")
    owners: dict[str, str | None] = {}
    for reference, first_owner, owner, name, on in rows.values_list(
        "entity", "entity__parent", "owner", "owner__name", "owned_from"
    ):
        if owner != owners.get(reference, first_owner):
            text = f"{name or owner} became its owner." if owner else "It ceased to have a parent company."
            yield Happening(reference=reference, kind=SALE, key=f"{on}:{owner or ''}", on=on, text=text)
        owners[reference] = owner


def record_unsure_sale(reference: str, on: date) -> None:
    """For a sale that is stored but not yet scored. Its event then keeps these words."""
    sales = (each for each in _sales({reference}, on) if each.on == on)
    record((replace(each, text=f"{each.text} {MAY_BE_LATE}") for each in sales), Event.Source.RECORDS)


def is_unsure(sale: Sale) -> bool:
    events = Event.objects.filter(entity=sale.reference, kind=SALE, on=sale.on)
    return events.filter(text__endswith=MAY_BE_LATE).exists()
