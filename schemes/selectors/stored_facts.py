"""What the scoring library takes: the facts, read from stored records, and the model in use."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

from django.conf import settings
from django.db.models import Exists, F, OuterRef, QuerySet

import scoring
from schemes.db.lookups import Among
from schemes.intake.facts import fact_from
from schemes.models import (
    Accounts,
    Charge,
    Entity,
    HeadCount,
    OutsideScore,
    OwnerQuestion,
    Ownership,
    Rating,
    StandardChange,
)
from scoring.facts import FIGURES, AccountsType, Disregard, HeadCountBasis, Provider, RatingKind, Source
from scoring.facts.rating_scale import Agency
from scoring.rules.score_models import ScoreModel, load_model

_ENUMS = {
    "accounts_type": AccountsType,
    "source": Source,
    "disregard": Disregard,
    "agency": Agency,
    "kind": RatingKind,
    "basis": HeadCountBasis,
    "provider": Provider,
}
_ACCOUNTS_TYPES = {each.value: each for each in AccountsType}
_SOURCES = {each.value: each for each in Source}
_PARTICULARS = (
    *("period_start", "period_end", "filed_on", "filed_on_assumed"),
    *("accounts_type", "consolidated", "currency", "exchange_rate", "source", "backdated_for_levy"),
    *("reference_rate", "ultimate_parent_named", "going_concern_doubt"),
)


def live_model() -> ScoreModel:
    """The model that this portal scores with."""
    return load_model(settings.SCORE_MODEL)


def load_groups(heads: Collection[str]) -> scoring.Population:
    """Every member of the families with these heads, in eight queries."""
    tables: dict[str, QuerySet[Any]] = {
        "ownership": Ownership.objects.all(),
        "charges": Charge.objects.all(),
        "ratings": Rating.objects.all(),
        "head_counts": HeadCount.objects.all(),
        "standard_changes": StandardChange.objects.all(),
        "outside_scores": OutsideScore.objects.all(),
    }
    asked = Exists(OwnerQuestion.objects.open().filter(entity=OuterRef("pk")))
    members = Entity.objects.filter(Among("group_head", heads))
    entities = list(_rows(members.annotate(owner_in_doubt=asked, renamed=F("register_owners__former_names"))))
    theirs = Among("entity", (values["reference"] for values in entities))
    held: defaultdict[str, dict[str, tuple[Any, ...]]] = defaultdict(dict)
    for values in entities:
        if values["renamed"]:
            values["former_names"] = tuple((name, date.fromisoformat(on)) for name, on in values["renamed"])
    for reference, sets in live_accounts(theirs).items():
        held[reference]["accounts"] = tuple(sets)
    for table, records in tables.items():
        for values in _rows(records.filter(theirs)):
            facts = held[values["entity_id"]]
            facts[table] = (
                *facts.get(table, ()),
                fact_from(table, values | {"owner": values.get("owner_id")}),
            )
    return scoring.Population(
        fact_from("entities", values | held[values["reference"]] | {"parent": values["parent_id"]})
        for values in entities
    )


def live_accounts(theirs: Among) -> defaultdict[str, list[scoring.Accounts]]:
    """By reference. Read more directly than the other tables, as they are most of what there is to read."""
    records = Accounts.objects.live().filter(theirs).order_by("pk")
    sets = defaultdict(list)
    for (
        reference,
        start,
        end,
        filed_on,
        is_assumed,
        kind,
        consolidated,
        currency,
        rate,
        source,
        is_backdated,
        reference_rate,
        parent_named,
        going_concern_doubt,
        *figures,
    ) in records.values_list("entity", *_PARTICULARS, *FIGURES):
        sets[reference].append(
            scoring.Accounts(
                period_start=start,
                period_end=end,
                filed_on=filed_on,
                filed_on_assumed=is_assumed,
                accounts_type=_ACCOUNTS_TYPES[kind],
                consolidated=consolidated,
                currency=currency,
                exchange_rate=rate,
                lacks_rate=rate is None and currency != "GBP",
                source=_SOURCES[source],
                backdated_for_levy=is_backdated,
                reference_rate=reference_rate,
                ultimate_parent_named=parent_named or None,
                going_concern_doubt=going_concern_doubt,
                figures=dict(zip(FIGURES, figures, strict=True)),
            )
        )
    return sets


def stated_accounts(record: Accounts) -> scoring.Accounts:
    accounts: scoring.Accounts = fact_from("accounts", _typed(vars(record)))
    return accounts


def _rows(records: QuerySet[Any]) -> Iterator[dict[str, Any]]:
    return map(_typed, records.order_by("pk").values())


def _typed(stored: dict[str, Any]) -> dict[str, Any]:
    values = {name: value for name, value in stored.items() if value != ""}
    return values | {name: enum(values[name]) for name, enum in _ENUMS.items() if name in values}
