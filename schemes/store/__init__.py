"""The one way in which records change: with their audit rows and a request to rescore, or not at all."""

from schemes.store.service import Outcome, remove, store

__all__ = ["Outcome", "remove", "store"]
