"""Reads stored records, and turns them into the facts that `scoring` takes."""

from schemes.selectors.groups import backed_by, behind, family_of, group_heads, is_being_rescored, parents_on

__all__ = ["backed_by", "behind", "family_of", "group_heads", "is_being_rescored", "parents_on"]
