from typing import Self, TypeVar

from django.db import models

M = TypeVar("M", bound=models.Model)


class SupersededQuerySet(models.QuerySet[M]):
    """For rows that are never overwritten: a newer row takes their place, and they are kept."""

    def live(self) -> Self:
        return self.filter(superseded_at=None)
