"""The one set of a parent's accounts that a subsidiary's score rests on, and that its viewers may see."""

from typing import NamedTuple

from scoring.rules.working import CountingSet, Score


class ParentsSet(NamedTuple):
    owner: str
    counting: CountingSet

    @property
    def key(self) -> tuple[str, str]:
        """As an address or an audit row gives it."""
        return self.owner, str(self.counting.stated.period_end)


def parents_set(score: Score | None) -> ParentsSet | None:
    """None where there is no such set, as when the parent's strength comes from a sum of several."""
    parent = score.parent if score else None
    if parent and parent.basis != "summed_accounts" and parent.score and parent.score.latest:
        return ParentsSet(parent.accounts_of[0], parent.score.latest)
    return None
