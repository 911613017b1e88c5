"""Tells an owner that was notified late from a buyer, by the ultimate parent that the accounts name."""

from dataclasses import replace

from schemes.companies_house.owner_reading import Reading
from schemes.models import Accounts
from schemes.store.owner_questions import Owner
from scoring.facts.names import is_same_name


def without_late_notices(reading: Reading, number: str) -> Reading:
    """Each such owner is dated from when the register began to show no company as the owner."""
    if not reading.sellerless:
        return reading
    naming = Accounts.objects.live().filter(entity=number).exclude(ultimate_parent_named="")
    sets = list(naming.order_by("period_end", "filed_on").defer("origins", "spots"))

    def dated(owner: Owner) -> Owner:
        is_late = owner.owned_from in reading.sellerless and _was_already_owner(owner, sets)
        return replace(owner, owned_from=reading.sellerless[owner.owned_from]) if is_late else owner

    if reading.doubt and reading.doubt.proposed:
        return replace(reading, doubt=replace(reading.doubt, proposed=dated(reading.doubt.proposed)))
    # One that is backdated takes the place of the vacancy before it.
    by_day = {each.owned_from: each for each in map(dated, reading.owners)}
    return replace(reading, owners=list(by_day.values()))


def _was_already_owner(owner: Owner, sets: list[Accounts]) -> bool:
    """Accounts filed before the notice name it, or the same ultimate parent as the first ones made up after.

    Those filed in between prove nothing, as they may tell of a sale since their year end.
    """
    assert owner.owned_from
    before = [each.ultimate_parent_named for each in sets if each.filed_on < owner.owned_from]
    after = [each.ultimate_parent_named for each in sets if each.period_end >= owner.owned_from]
    return bool(before) and any(is_same_name(before[-1], each) for each in (owner.name, *after[:1]))
