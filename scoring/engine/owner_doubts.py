"""Signs that a company is being scored in the wrong group."""

from collections.abc import Iterator

from scoring.engine.snapshot import Snapshot
from scoring.facts import Entity
from scoring.facts.names import is_same_name
from scoring.rules.working import Caution

OWNER_IN_DOUBT, PARENT_NOT_HELD = "owner_in_doubt", "parent_not_held"


def cautions_on_owners(entity: Entity, snapshot: Snapshot) -> Iterator[Caution]:
    chain = [entity, *snapshot.population.owners(entity)]
    if doubted := next((each for each in chain if each.owner_in_doubt), None):
        whom = "it" if doubted is entity else f"its owner, {doubted.label},"
        yield Caution(
            OWNER_IN_DOUBT,
            f"Who owns {whom} is not settled, so the score may miss a weak or failed group.",
            "Have staff answer the question about its owner.",
        )
    if named := parent_not_held(entity, snapshot):
        effect = f"we hold {chain[-1].label}" if entity.parent else "it is scored as if it had none"
        opening = "Unless that is an owner's former name, have" if entity.parent else "Have"
        yield Caution(
            PARENT_NOT_HELD,
            f"Its accounts name {named} as its ultimate parent, but {effect}.",
            f"{opening} staff record its owners, and add the group's accounts.",
        )


def parent_not_held(entity: Entity, snapshot: Snapshot) -> str | None:
    """The ultimate parent that its latest accounts name, unless that is held or has since sold it."""
    latest = snapshot.accounts(entity).latest
    if not (latest and (named := latest.stated.ultimate_parent_named)):
        return None
    if any(sale.on > latest.stated.period_end for sale in snapshot.lineage(entity).sales):
        return None
    owners, end = list(snapshot.population.owners(entity)), latest.stated.period_end
    # A name that was given up before the year end may since have gone to another company of the group.
    former = (name for each in owners for name, until in each.former_names if until >= end)
    names = (entity.label, *(each.label for each in owners), *former)
    return None if any(is_same_name(named, each) for each in names) else named
