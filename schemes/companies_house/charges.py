"""Joins the register's charges to those that are stored, keeping what only we know about them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from schemes.companies_house.fields import Json, link_id, objects, text, when
from schemes.intake.batch import IntakeError, Place, Row
from schemes.intake.tables import make_row
from schemes.models import Charge, Entity

Key = tuple[date, str]


@dataclass(frozen=True, slots=True)
class Listed:
    id: str
    #: What someone who loaded it from a spreadsheet may have used as its id.
    codes: tuple[str, ...]
    created_on: date | None
    is_satisfied: bool
    satisfied_on: date | None


@dataclass(slots=True)
class Charges:
    rows: list[Row] = field(default_factory=list)
    #: For `Check.charge_keys`.
    keys: dict[str, list[str]] = field(default_factory=dict)
    #: How many outstanding charges have no usable date.
    unread: int = 0


def read_charges(
    entity: Entity, items: list[Json], known: dict[str, list[str]], place: Place, today: date
) -> Charges:
    listed = list({each.id: each for each in listed_charges(items)}.values())
    stored = {(each.created_on, each.charge_id): each for each in entity.charges.order_by("pk")}
    keys = {id_: (date.fromisoformat(on), charge_id) for id_, (on, charge_id) in known.items()}
    _match(listed, stored, keys)
    found = Charges()
    for each in listed:
        if each.id not in keys and each.created_on:
            keys[each.id] = (each.created_on, each.id)
        key = keys.get(each.id)
        values = _values(each, key, stored.get(key), today) if key else {}
        try:
            found.rows.append(make_row("charges", {"reference": entity.pk, **values}, place, today))
        except IntakeError:
            found.unread += not each.is_satisfied
            keys.pop(each.id, None)
    found.keys = {id_: [on.isoformat(), charge_id] for id_, (on, charge_id) in keys.items()}
    return found


def listed_charges(items: list[Json]) -> list[Listed]:
    return list(map(_listed, items, range(len(items), 0, -1)))


def _listed(item: Json, position: int) -> Listed:
    codes = tuple(
        filter(None, (link_id(item, "self"), text(item, "charge_code"), text(item, "charge_number")))
    )
    status = text(item, "status")
    satisfied_on = when(item, "satisfied_on")
    is_satisfied = status in ("satisfied", "fully-satisfied") or (
        bool(satisfied_on) and status not in ("outstanding", "part-satisfied")
    )
    return Listed(
        id=codes[0] if codes else f"number {position}",
        codes=codes,
        created_on=when(item, "created_on") or when(item, "acquired_on") or when(item, "delivered_on"),
        is_satisfied=is_satisfied,
        satisfied_on=(satisfied_on or _notified_on(objects(item, "transactions"))) if is_satisfied else None,
    )


def _notified_on(transactions: Iterable[Json]) -> date | None:
    dates = (when(each, "delivered_on") for each in transactions if "satisf" in text(each, "filing_type"))
    return max(filter(None, dates), default=None)


def _match(listed: list[Listed], stored: dict[Key, Charge], keys: dict[str, Key]) -> None:
    """Pairs each new charge with a stored one of the same day, making the surest pairs first."""
    taken = set(keys.values())
    free: dict[date | None, list[Charge]] = {}
    for key, charge in stored.items():
        if key not in taken:
            free.setdefault(charge.created_on, []).append(charge)
    for sureness in (2, 1, 0):
        for each in listed:
            rivals = [] if each.id in keys else free.get(each.created_on, [])
            if twin := next((charge for charge in rivals if _likeness(each, charge) >= sureness), None):
                rivals.remove(twin)
                keys[each.id] = (twin.created_on, twin.charge_id)


def _likeness(listed: Listed, stored: Charge) -> int:
    return 2 if stored.charge_id in listed.codes else int(stored.satisfied_on == listed.satisfied_on)


def _values(listed: Listed, key: Key, stored: Charge | None, today: date) -> dict[str, Any]:
    created_on, charge_id = key
    # Companies need not report a repayment, so "outstanding" does not undo one that we were told of.
    satisfied_on = listed.satisfied_on or (stored.satisfied_on if stored else None)
    if listed.is_satisfied and satisfied_on is None:
        satisfied_on = today if stored else created_on
    values = {"created_on": created_on, "charge_id": charge_id, "satisfied_on": satisfied_on}
    if stored:
        values |= {"disregard": stored.disregard or None, "original_created_on": stored.original_created_on}
    return values
