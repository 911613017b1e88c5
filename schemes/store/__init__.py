"""The one way in which records change: with their audit rows and a request to rescore, or not at all."""

from schemes.store.edits import Edit, StaleError, correct, remove, revert
from schemes.store.service import Outcome, store

__all__ = ["Edit", "Outcome", "StaleError", "correct", "remove", "revert", "store"]
