"""From rows to the facts that the scoring library takes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from schemes.intake.batch import Batch, IntakeError, refusal
from scoring.errors import ParentCycleError
from scoring.facts import (
    FIGURES,
    Accounts,
    Charge,
    Entity,
    HeadCount,
    OutsideScore,
    Ownership,
    Rating,
    StandardChange,
)

#: The tables that hold scoring facts. All but the first are named as Entity names them.
FACTS: Mapping[str, type[Any]] = {
    "entities": Entity,
    "ownership": Ownership,
    "accounts": Accounts,
    "charges": Charge,
    "ratings": Rating,
    "head_counts": HeadCount,
    "standard_changes": StandardChange,
    "outside_scores": OutsideScore,
}
_FIELDS = {name: tuple(field.name for field in fields(fact)) for name, fact in FACTS.items()}


def fact_from(table_name: str, values: Mapping[str, Any]) -> Any:
    """The fact for one row. Other keys are ignored, and None takes the fact's default. Raises FactError."""
    stated = {name: values[name] for name in _FIELDS[table_name] if values.get(name) is not None}
    if table_name == "accounts":
        stated["figures"] = {name: values.get(name) for name in FIGURES}
        stated["lacks_rate"] = stated.get("currency", "GBP") != "GBP" and "exchange_rate" not in stated
    return FACTS[table_name](**stated)


def entities_from(batch: Batch) -> list[Entity]:
    """Every entity that the batch mentions, in the order first seen."""
    fallback: defaultdict[str, dict[str, Any]] = defaultdict(dict)
    stated: dict[str, dict[str, Any]] = {}
    for table_name, rows in batch.rows.items():
        for row in rows:
            if "reference" not in row.values:
                continue
            reference = row.values["reference"]
            known = stated.setdefault(reference, {"reference": reference})
            if table_name == "entities":
                (fallback[reference] if row.is_fallback else known).update(row.values)
            elif table_name in FACTS:
                known.setdefault(table_name, []).append(fact_from(table_name, row.values))
    owners = [row.values["owner"] for row in batch.rows.get("ownership", ())]
    for owner in filter(None, [*(known.get("parent") for known in stated.values()), *owners]):
        stated.setdefault(owner, {"reference": owner})
    return [_entity(fallback[reference] | known) for reference, known in stated.items()]


def loop_refusal(batch: Batch, error: ParentCycleError) -> IntakeError:
    """At the first row that has a part in the loop."""
    rows = [
        (row, column)
        for table, column in (("ownership", "owner"), ("entities", "parent"))
        for row in batch.rows.get(table, ())
        if row.values["reference"] in error.references
    ]
    row, column = max(rows, key=lambda each: each[0].values.get(each[1]) in error.references)
    return refusal(replace(row.place, column=column), str(error))


def _entity(values: dict[str, Any]) -> Any:
    facts = {name: tuple(values[name]) for name in FACTS if name in values}
    charges_known = values.get("charges_known") or "charges" in facts
    return fact_from("entities", values | facts | {"charges_known": charges_known})
