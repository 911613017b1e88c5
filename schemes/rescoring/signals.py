"""How the rest of the product hears of new scores, without `schemes` knowing of it."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.dispatch import Signal

import scoring
from schemes.models import Change, Score


@dataclass(frozen=True, slots=True)
class Rescored:
    reference: str
    #: Its current score. They are the same object where nothing moved, and there is no `before` at first.
    before: Score | None
    after: Score
    #: When `before` was last checked.
    last_scored_on: date
    #: The changes to its own records that called for this.
    changes: list[Change]
    #: The month ends whose score has just been replaced by a different one.
    restated: list[date]

    @property
    def is_change_of_method(self) -> bool:
        """Whether `before` was worked out by an earlier release, which read the same records differently."""
        before, after = self.before, self.after
        return before is not None and before is not after and before.result.method != after.result.method


class Fresh(NamedTuple):
    """An entity's facts and current score as the worker holds them, so that nobody need read them back."""

    facts: scoring.Entity
    result: scoring.Score


#: Sent with `results`, a list of `Rescored`; `fresh`, a `Fresh` for each reference; and `today`, inside the
#: transaction that stores the scores. So what a receiver writes happens exactly once for each change.
rescored = Signal()

#: Sent with `schemes`, the ids of those that are new, inside the transaction that stores them, and before
#: `links_changed` tells of their companies.
schemes_added = Signal()

#: Sent with `links`, a set of (scheme id, reference), when employers or guarantors join or leave schemes. It
#: is sent inside the transaction that stores the change, once any rescoring has been queued.
links_changed = Signal()

#: Sent with `schemes`, a set of ids, inside the transaction that changes their valuations.
valuations_changed = Signal()

#: Sent with `drafts`, the ids of those that are new or newly read, inside the transaction that stores them.
#: The list is empty where PDFs have only been queued.
drafts_stored = Signal()
