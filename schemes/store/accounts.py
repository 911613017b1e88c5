"""Storing accounts, which are superseded and never overwritten."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from django.utils import timezone

from schemes.db import bulk
from schemes.db.bulk import in_batches
from schemes.intake.batch import Problem, Row, Rows, Tally
from schemes.models import Accounts
from schemes.selectors.record_types import RECORD_TYPES, Values
from schemes.store.journal import Journal
from schemes.store.kept_corrections import (
    CORRECTED,
    KEPT,
    arrival,
    ask_about_corrections,
    corrected_columns,
    standing_corrections,
)
from schemes.store.oddities import oddities
from schemes.store.originals import Originals
from scoring.engine.counting_accounts import fullness
from scoring.facts import FIGURES, Source

_KIND = RECORD_TYPES["accounts"]
_COLUMNS = (
    *_KIND.attributes.values(),
    "read_from",
    "origins",
    "corrected",
    "original",
    "created_at",
    "spots",
    "ultimate_parent_named",
    "going_concern_doubt",
)
_REVISED = "These accounts replace a set that staff corrected. Staff are asked whether the correction holds."
_UNDATED = (
    "Accounts for this period are already held with their filing date, so this row was left out. "
    "To revise them, give the revision's filing date, or correct them."
)
_THINNER = (
    "Fuller accounts are already held with this period, source and filing date, so this row was left out. "
    "If those are not consolidated or not full, correct them."
)


@dataclass
class _Offered:
    """The keys of the rows being stored. Only undated sets need them, and a large load has a great many."""

    rows: Rows

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    @cached_property
    def _keys(self) -> set[tuple[Any, ...]]:
        return set(map(_KIND.key, self.rows.values()))


def store_accounts(rows: Rows, journal: Journal, originals: Originals, warnings: list[Problem]) -> None:
    offered, tally = _Offered(rows), Tally()
    for batch in in_batches(rows):
        rivals: defaultdict[tuple[Any, ...], list[Accounts]] = defaultdict(list)
        held: defaultdict[str, list[Values]] = defaultdict(list)
        amended: defaultdict[str, list[Accounts]] = defaultdict(list)
        for record in _KIND.near([row.values for row in batch]):
            rivals[record.entity_id, record.period_end, record.source].append(record)
            held[record.entity_id].append(vars(record))
            if record.corrected:
                amended[record.entity_id].append(record)
        superseded, added, now = [], [], timezone.now()
        for row in batch:
            new = _KIND.completed(row.values)
            candidates = rivals[new["reference"], new["period_end"], new["source"]]
            old = _replaced_by(new, candidates, offered) if candidates else None
            if not (old or journal.change_set.is_correction) and _is_stray(new, candidates, offered):
                if new["source"] != Source.COMPARATIVE:
                    tally.add(row.place, _UNDATED)
                continue
            if old and not journal.change_set.is_correction and _is_thinner(new, old):
                tally.add(row.place, _THINNER)
                continue
            if old and new["filed_on_assumed"]:
                # An assumed date can be today's, which must not move each time that a file is loaded.
                new |= {"filed_on": old.filed_on, "filed_on_assumed": old.filed_on_assumed}
            if old and old.currency == new["currency"] and old.reference_rate:
                new |= _rates_as_stored(new, old)
            before, corrected, arrived = _KIND.values(old) if old else None, {}, now
            if old and journal.change_set.is_correction:
                corrected, arrived = corrected_columns(old, new), arrival(old)
            elif old and (standing := standing_corrections(old, new)):
                corrected = {name: new[name] for name in standing if new[name] != standing[name]}
                for name in corrected:
                    tally.add(replace(row.place, column=name), KEPT)
                new |= standing
            if journal.note(_KIND, before, new):
                read_from, origins = str(row.place.without_folders()), dict(row.values.get("origins", {}))
                origins = origins | dict.fromkeys(corrected.keys() & FIGURES.keys(), CORRECTED)
                added.append(
                    (
                        *new.values(),
                        read_from,
                        origins,
                        corrected,
                        originals.id_for(row),
                        arrived,
                        row.values.get("spots", {}),
                        *_statements(row, old),
                    )
                )
                for message in oddities(new, before, held[new["reference"]]):
                    tally.add(row.place, message)
                is_amendment = old is not None and journal.change_set.is_correction
                if not is_amendment and ask_about_corrections(new, old, amended[new["reference"]]):
                    tally.add(row.place, _REVISED)
                held[new["reference"]].append(new)
                if old:
                    superseded.append(old.pk)
                    candidates.remove(old)
        Accounts.objects.filter(pk__in=superseded).update(superseded_at=now)
        bulk.insert(Accounts, _COLUMNS, added)
    tally.add_to(warnings)


def _rates_as_stored(new: Values, old: Accounts) -> Values:
    """So that a score never changes because the package of rates did."""
    is_looked_up = new["exchange_rate"] == new["reference_rate"]
    return {"reference_rate": old.reference_rate} | (
        {"exchange_rate": old.reference_rate} if is_looked_up else {}
    )


def _statements(row: Row, old: Accounts | None) -> tuple[str, bool | None]:
    """What the document says in words, which a table that replaces its figures does not unsay."""
    said = {**(vars(old) if old else {}), **row.values}
    return said.get("ultimate_parent_named") or "", said.get("going_concern_doubt")


def _is_thinner(new: Values, old: Accounts) -> bool:
    """Than `old` as it was supplied. Only one of the two can be kept, whichever arrives first."""
    if new["source"] in (Source.CORRECTION, Source.COMPARATIVE):
        return False
    if new["consolidated"] == old.consolidated and None not in (new["turnover"], new["pre_tax_profit"]):
        return False  # A row that leaves nothing out only relabels the set.
    supplied = SimpleNamespace(**vars(old) | old.corrected)
    return fullness(SimpleNamespace(**new)) < min(fullness(supplied), fullness(old))


def _is_stray(new: Values, rivals: list[Accounts], offered: _Offered) -> bool:
    """An undated row would be put before or after a real filing by a date that nobody gave."""
    dated = (rival for rival in rivals if not rival.filed_on_assumed)
    return new["filed_on_assumed"] and any(_KIND.key(_KIND.values(each)) not in offered for each in dated)


def _replaced_by(new: Values, rivals: list[Accounts], offered: _Offered) -> Accounts | None:
    """The stored set that `new` is another version of. A set filed on another day stands beside it."""
    stored = {_KIND.key(_KIND.values(rival)): rival for rival in rivals}
    if same_filing := stored.get(_KIND.key(new)):
        return same_filing
    if new["filed_on_assumed"]:
        undated = {"filed_on": None, "filed_on_assumed": None}
        return next((rival for rival in rivals if _KIND.values(rival) | undated == {**new, **undated}), None)
    # A real filing date takes the place of an assumed one.
    assumed = (*_KIND.key(new)[:3], None)
    return stored[assumed] if assumed in stored and assumed not in offered else None
