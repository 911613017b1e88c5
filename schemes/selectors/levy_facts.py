"""From rows or stored records to what the levy needs to know of each scheme."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import QuerySet

from schemes.intake.batch import Batch
from schemes.intake.tables.scheme_tables import SCHEME_TABLES
from schemes.selectors.record_types import RECORD_TYPES, Values
from scoring.levy import AssetBacked, Guarantee, Levy, Scheme
from scoring.levy.facts import Structure

_FUNDING = ("structure", "liabilities", "underfunding", "deficit_contributions")


def schemes_in(batch: Batch, label: str) -> list[Scheme]:
    return _schemes(
        {each.name: (row.values for row in batch.rows.get(each.name, ())) for each in SCHEME_TABLES}, label
    )


def stored_schemes(schemes: "QuerySet[Any] | list[str]", label: str) -> list[Scheme]:
    """In one query a table, however many schemes."""
    kinds = (RECORD_TYPES[each.name] for each in SCHEME_TABLES)
    tables = {
        kind.name: map(kind.values, kind.live().filter(scheme__in=schemes).order_by("pk")) for kind in kinds
    }
    return _schemes(tables, label)


def _schemes(tables: Mapping[str, Iterable[Values]], label: str) -> list[Scheme]:
    held: defaultdict[str, defaultdict[str, list[Values]]] = defaultdict(lambda: defaultdict(list))
    for table, rows in tables.items():
        for row in rows:
            own = held[row["scheme"]]
            if row.get("levy_year", label) == label:
                own[table].append(row)
    return [_scheme(scheme, own) for scheme, own in held.items()]


def _scheme(scheme: str, own: Mapping[str, list[Values]]) -> Scheme:
    """A figure that the year does not give is the standing one."""
    funding = {
        name: row[name]
        for row in (*own["schemes"], *own["funding"])
        for name in _FUNDING
        if row.get(name) is not None
    }
    if "structure" in funding:
        funding["structure"] = Structure(funding["structure"])
    standing = {row["reference"]: row.get("realisable_recovery") for row in own["guarantees"]}
    guarantees = {
        each: Guarantee(reference=each, realisable_recovery=amount, is_standing=True)
        for each, amount in standing.items()
    }
    for row in own["certifications"]:
        reference, amount = row["reference"], row.get("realisable_recovery")
        guarantees[reference] = Guarantee(
            reference=reference,
            realisable_recovery=standing.get(reference) if amount is None else amount,
            certified_on=row.get("certified_on"),
        )
    return Scheme(
        scheme=scheme,
        employers={
            row["reference"]: row.get("members") for row in (*own["employers"], *own["member_counts"])
        },
        guarantees=tuple(guarantees.values()),
        asset_backed=tuple(
            AssetBacked(
                name=row["arrangement"],
                uk_property=bool(row.get("uk_property")),
                **{
                    name: row.get(name)
                    for name in ("present_value", "insolvency_value", "payments_made", "certified_on")
                },
            )
            for row in own["asset_backed"]
        ),
        **funding,
    )


def as_record(levy: Levy) -> dict[str, Any]:
    """What the `levy` command and the API give."""
    employer = ("reference", "members", "mean_score", "band", "levy_rate", "basis")
    guarantee = ("amount", "mean_score", "gearing_rise", "band", "levy_rate", "covers", "reason")
    return {
        "scheme": levy.scheme.scheme,
        "levy_year": levy.year.id,
        "insolvency_risk": levy.insolvency_risk,
        "structure_factor": levy.risk and levy.risk.structure_factor,
        "liabilities": levy.scheme.liabilities,
        "underfunding": levy.underfunding,
        "risk_based_levy": levy.risk_based_levy,
        "scheme_based_levy": levy.scheme_based_levy,
        "total": levy.total,
        "is_capped": levy.is_capped,
        "employers": [
            {
                **{name: getattr(each, name) for name in employer},
                "median_of": each.sample and each.sample.employers,
                "median_insolvent": each.sample and each.sample.insolvent,
            }
            for each in levy.employers
        ],
        "guarantees": [
            {"reference": each.guarantee.reference, **{name: getattr(each, name) for name in guarantee}}
            for each in levy.guarantees
        ],
        "needs": list(levy.needs),
        "warnings": levy.warnings,
        "notes": levy.notes,
        "unconfirmed": levy.unconfirmed,
    }
