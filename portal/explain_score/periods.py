"""What happened to a company's score between two dates. Every page about a period tells it from here."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from django.utils import timezone

import scoring
from portal.ui.standings import Direction, direction_of, is_notable
from schemes.db.lookups import Among
from schemes.models import Accounts, Score
from schemes.month_ends import last_month_ends
from schemes.selectors.stored_facts import live_model
from scoring.engine.history import before_revisions, rests_on_revision
from scoring.explanation.plain_words import score_move, score_shown
from scoring.explanation.why_changed import (
    Explanation,
    amendments,
    causes,
    correction_sentence,
    explain_change,
)
from scoring.rules.levy_years import band_of
from scoring.wording import day


class Restatement(NamedTuple):
    """One day's score as it was shown, and as today's records have it."""

    on: date
    was: scoring.Score
    now: scoring.Score
    made_on: date | None
    #: What was shown in the meantime, in order.
    between: Sequence[scoring.Score] = ()

    @property
    def causes(self) -> list[str]:
        """The two ends alone would not show that accounts arrived and were then corrected."""
        steps = pairwise([self.was, *self.between, self.now]) if self.between else ()
        return [*causes(self.was, self.now), *(text for step in steps for text in amendments(*step))]

    @property
    def sentence(self) -> str:
        when = f" on {day(self.made_on)}" if self.made_on else ""
        return (
            f"Its past scores were restated{when}: the score for {day(self.on)} "
            f"was {_shown(self.was)}, and is now {_shown(self.now)}."
        )


@dataclass
class Period:
    #: Both on today's records.
    before: scoring.Score
    after: scoring.Score
    #: Since the period began, the earliest day first.
    restatements: list[Restatement]
    #: Staff have corrected the accounts that came to count in it.
    is_corrected: bool = field(default=False, kw_only=True)

    @cached_property
    def first_shown(self) -> scoring.Score | None:
        """The score at the start, before it was restated."""
        for _, was, now, *_ in self.restatements[:1]:
            if is_notable(was.probability, now.probability) and self._is_the_start(now):
                return was
        return None

    def _is_the_start(self, score: scoring.Score) -> bool:
        return self.before.probability is not None and not is_notable(
            score.probability, self.before.probability
        )

    @property
    def band_before(self) -> int | None:
        return band_of(self.before.probability)

    @property
    def band_first_shown(self) -> int | None:
        return band_of(self.first_shown.probability) if self.first_shown else None

    @cached_property
    def direction(self) -> Direction | None:
        first = self.first_shown.probability if self.first_shown else None
        found = direction_of(self.before.probability, self.after.probability, first)
        is_rebanded = any(
            band_of(each.was.probability) != band_of(each.now.probability) for each in self.restatements
        )
        return Direction.RESTATED if found == Direction.STEADY and is_rebanded else found

    @property
    def is_weaker_than_shown(self) -> bool:
        return (self.after.probability or 0) > ((self.first_shown or self.after).probability or 0)

    @cached_property
    def explanation(self) -> Explanation:
        return explain_change(self.before, self.after)

    @cached_property
    def restated(self) -> list[str]:
        """What was restated, and why. A cause that the period itself shows is left to that."""
        if not self.restatements:
            return []
        first = self.restatements[0]
        found = [text for each in self.restatements for text in each.causes]
        # A corrected charge, rating or grouping shows only in what it did to the score.
        why = dict.fromkeys(found or explain_change(first.was, first.now).sentences(most_shares=1))
        return [first.sentence, *(text for text in why if text not in self.explanation.events)]

    @cached_property
    def reasons(self) -> list[str]:
        found, events = self.explanation.sentences(), self.explanation.events
        if self.is_corrected and self.after.accounts:
            corrected = correction_sentence(self.after.accounts)
            if corrected not in (*events, *self.restated):
                found.insert(len(events), corrected)
        return found

    @cached_property
    def summary(self) -> str:
        sentence = score_move(self.before, self.after)
        return f"On today's records, {sentence[0].lower()}{sentence[1:]}" if self.restatements else sentence

    @cached_property
    def changes(self) -> list[str]:
        """What moved and why. A charge growing older is left out, while the score is steady."""
        why, is_same = self.explanation, self.before.probability == self.after.probability
        if (is_same and not why.events) or (why.is_drift and self.direction == Direction.STEADY):
            return self.restated
        return [self.summary, *self.reasons, *self.restated]


def periods(
    population: scoring.Population, references: Sequence[str], start: date, end: date
) -> list[Period]:
    """Worked out afresh, since only month ends are stored. What happened on the first day belongs to it."""
    model, eve = live_model(), start - timedelta(days=1)
    stored, corrected = _restated_months(references, start, end), _corrected_sets(references)
    found = []
    scores = (scoring.score_many(population, references, model, on) for on in (eve, end))
    for before, after in zip(*scores, strict=True):
        restatements = stored[before.reference]
        # A revised set counts from the first filing (Appendix 5.5), so comparing two dates cannot show it.
        if rests_on_revision(before, eve):
            was = before_revisions(population, before.reference, model, eve)
            is_told = any(each.was.probability == was.probability for each in restatements[:1])
            if not is_told and was.probability not in (None, before.probability):
                restatements = [Restatement(eve, was, before, None), *restatements]
        old, new = before.accounts, after.accounts
        is_corrected = (
            new is not None
            and (old is None or old.period_end < new.period_end)
            and (after.reference, new.period_end, new.source, new.filed_on) in corrected
        )
        found.append(Period(before, after, restatements, is_corrected=is_corrected))
    return found


def _corrected_sets(references: Sequence[str]) -> set[tuple[str, date, str, date]]:
    """A working does not say whether its accounts are as they were supplied."""
    sets = Accounts.objects.live().filter(Among("entity", references)).exclude(corrected={})
    rows = sets.values_list("entity", "period_end", "source", "filed_on", "corrected")
    return {row[:4] for row in rows if row[4].keys() - {"backdated_for_levy"}}


def _restated_months(
    references: Sequence[str], start: date, end: date
) -> defaultdict[str, list[Restatement]]:
    months = Score.objects.filter(
        Among("entity", references), is_month_end=True, on__range=(last_month_ends(1, start)[0], end)
    )
    restated = months.filter(is_restated=True, superseded_at=None).values("entity")
    scored = months.filter(entity__in=restated).exclude(probability=None)
    versions = defaultdict(list)
    for score in scored.select_related("working").order_by("on", "pk"):
        versions[score.entity_id, score.on].append(score)
    histories: dict[tuple[str, ...], list[Score]] = {}
    for first, *later in versions.values():
        was = [first, *(each for each in later if timezone.localdate(each.created_at) < start)][-1]
        if later and (now := later[-1]).superseded_at is None and now.probability != was.probability:
            shown = [was, *(each for each in later if each.pk > was.pk)]
            histories.setdefault(tuple(each.working_id for each in shown), shown)
    found = defaultdict(list)
    for was, *between, now in histories.values():
        made_on = timezone.localdate(now.created_at)
        found[now.entity_id].append(
            Restatement(now.on, was.result, now.result, made_on, [each.result for each in between])
        )
    return found


def _shown(score: scoring.Score) -> str:
    return f"{score_shown(score)} (band {band_of(score.probability)})"
