"""How one provider's score of a company has moved."""

from dataclasses import dataclass
from functools import cached_property

from scoring.bureaus.dnb import dnb_scale
from scoring.bureaus.meanings import NAMES, Meaning, meaning_of
from scoring.facts import OutsideScore, Provider
from scoring.wording import day


@dataclass(frozen=True)
class Move:
    before: OutsideScore
    after: OutsideScore

    @cached_property
    def was(self) -> Meaning:
        return meaning_of(self.before)

    @cached_property
    def now(self) -> Meaning:
        return meaning_of(self.after)

    @property
    def direction(self) -> str:
        """Blank where either is not a score."""
        old, new = self.was.level, self.now.level
        if old is None or new is None:
            return ""
        if self.was.raw and self.now.raw:
            old, new = self.was.raw, self.now.raw
        if old == new:
            return "steady"
        return "weaker" if (new > old) == (self.after.provider == Provider.PPF) else "stronger"

    @property
    def is_change(self) -> bool:
        return self.direction != "steady" and self.before.value != self.after.value

    @property
    def headline(self) -> str:
        name = NAMES[self.after.provider]
        return f"{name} {f'{self.direction}, at' if self.direction else 'now'} {self.now}"

    @property
    def sentences(self) -> list[str]:
        subject, on = f"Its {NAMES[self.after.provider]}", day(self.after.scored_on)
        if self.before.scored_on == self.after.scored_on:
            first = f"{subject} for {on} was corrected from {self.was} to {self.now}."
        elif self.before.scored_on > self.after.scored_on:
            first = f"{subject} for {day(self.before.scored_on)} was removed. On {on} it was {self.now}."
        else:
            first = f"{subject} was {self.was} on {day(self.before.scored_on)}, and {self.now} on {on}."
        return [first, self.odds] if self.odds else [first]

    @property
    def odds(self) -> str:
        """D&B's rule holds only for raw scores that no override may have set."""
        scale, old, new = dnb_scale(), self.was.raw, self.now.raw
        if not old or not new or old == new or scale.override_at(old) or scale.override_at(new):
            return ""
        multiple = scale.odds_multiple(old, new)
        size = f"{multiple:,.2f} times" if multiple > 1 else f"{multiple:.0%} of" if multiple >= 0.01 else ""
        return (
            f"The raw score went from {old} to {new}, so by D&B's rule its odds of failure are "
            f"{size or 'under 1% of'} what they were."
        )
