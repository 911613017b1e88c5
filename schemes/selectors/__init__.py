"""Reads stored records, and turns them into the facts that `scoring` takes."""

from schemes.selectors.freshness import is_being_rescored, latest_change_set
from schemes.selectors.groups import (
    backed_by,
    behind,
    families_of,
    family_of,
    group_heads,
    links,
    owners_of,
    parents_on,
)

__all__ = [
    "backed_by",
    "behind",
    "families_of",
    "family_of",
    "group_heads",
    "is_being_rescored",
    "latest_change_set",
    "links",
    "owners_of",
    "parents_on",
]
