"""Keeps stored scores in line with the records and the calendar."""

from schemes.rescoring.worker import CHUNK, rescore_next

__all__ = ["CHUNK", "rescore_next"]
