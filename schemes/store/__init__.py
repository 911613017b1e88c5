"""The one way in which records change: with their audit rows and a request to rescore, or not at all."""

from schemes.store.corrections import Edit, StaleError, answer, correct, proposal, remove, revert
from schemes.store.imports import Outcome, store

__all__ = ["Edit", "Outcome", "StaleError", "answer", "correct", "proposal", "remove", "revert", "store"]
