"""A company's outside scores, provider by provider."""

from dataclasses import dataclass
from datetime import date

from dateutil.relativedelta import relativedelta

from portal.outside_scores.gaps import gaps_from, official_scores
from schemes.models import Entity, OutsideScore
from scoring.bureaus.agreement import Gap
from scoring.bureaus.dnb import dnb_scale
from scoring.bureaus.meanings import NAMES, Meaning, meaning_of
from scoring.bureaus.moves import Move
from scoring.facts import Provider

#: Each provider's score looks a year ahead.
OLD_AFTER = relativedelta(years=1)


@dataclass(frozen=True, slots=True)
class Entry:
    record: OutsideScore
    meaning: Meaning
    #: From the one before.
    move: Move | None
    gap: Gap | None
    is_future: bool

    @property
    def raw_score(self) -> str:
        """For D&B only."""
        if self.meaning.raw or self.meaning.level is None:
            return str(self.meaning.raw)
        low, high = dnb_scale().raw_scores(int(self.meaning.level))
        return f"About {low}" if low == high else f"About {low} to {high}"


@dataclass(frozen=True, slots=True)
class History:
    provider: Provider
    #: The newest first.
    entries: list[Entry]
    today: date

    @property
    def name(self) -> str:
        return NAMES[self.provider]

    @property
    def latest(self) -> Entry | None:
        return next((each for each in self.entries if not each.is_future), None)

    @property
    def is_old(self) -> bool:
        return self.latest is not None and self.latest.record.scored_on + OLD_AFTER < self.today


def histories(entity: Entity, today: date) -> list[History]:
    """For the providers that have scored it."""
    gaps = {each.on: each for each in gaps_from(official_scores().filter(entity=entity))}
    found: dict[Provider, list[Entry]] = {provider: [] for provider in Provider}
    for record in entity.outside_scores.order_by("scored_on"):
        score = record.as_fact()
        entries = found[score.provider]
        move = Move(entries[-1].record.as_fact(), score) if entries else None
        gap = gaps.get(score.scored_on) if score.provider == Provider.PPF else None
        entries.append(Entry(record, meaning_of(score), move, gap, score.scored_on > today))
    return [History(provider, entries[::-1], today) for provider, entries in found.items() if entries]
