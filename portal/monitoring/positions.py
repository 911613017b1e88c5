"""What is known of a company on a date, as far as triggers need it."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import scoring
from portal.funding.indicators import Funding
from portal.ui.events import events_for
from schemes.db.lookups import Among
from schemes.models import Entity, Event, OutsideScore, Score
from schemes.month_ends import uk_today
from schemes.rescoring.signals import Fresh
from schemes.selectors.stored_facts import live_accounts
from scoring import facts
from scoring.bureaus.meanings import latest_scores
from scoring.engine.counting_accounts import AccountsOn, prepared_figures
from scoring.rules.levy_years import band_of


@dataclass(frozen=True, slots=True)
class Position:
    entity: Entity
    probability: float | None = None
    band: int | None = None
    period_end: date | None = None
    #: Whether its score carries a caution.
    is_cautioned: bool = False
    is_in_doubt: bool = False
    #: In pounds and annualised, as the score has them. A figure that is absent is unknown.
    figures: Mapping[str, float] = field(default_factory=dict)
    #: How many the accounts cover.
    weeks: int = 52
    #: The same for the set before, where there is one that can be compared.
    previous_period_end: date | None = None
    previous_figures: Mapping[str, float] = field(default_factory=dict)
    previous_weeks: int = 52
    #: Each provider's latest.
    outside: Mapping[facts.Provider, facts.OutsideScore] = field(default_factory=dict)
    #: Those that are live, its owners' red ones included. Each scheme heeds only its own notes among them.
    events: Sequence[Event] = ()
    #: The day that it is for, where the company has a score.
    on: date | None = None
    #: Set only where this stands for a scheme as a whole.
    funding: Funding | None = None

    @property
    def has_red_event(self) -> bool:
        return any(each.severity == Event.Severity.RED for each in self.events)


def scheme_position(funding: Funding | None) -> Position:
    """A breach needs a company, so a whole scheme's is filed under the employer with the most members."""
    if funding is None or not funding.references:
        return Position(Entity(), funding=funding)
    lead = funding.population[funding.references[0]]
    return Position(
        Entity(pk=lead.reference, name=lead.name), period_end=funding.latest_date, funding=funding
    )


def current_positions(
    entities: Collection[Entity], schemes: Collection[str] = (), fresh: Mapping[str, Fresh] = {}
) -> dict[str, Position]:
    """By reference, with these schemes' notes. A fixed number of queries."""
    theirs = Among("entity", (each.pk for each in entities if each.pk not in fresh))
    held = live_accounts(theirs)
    outside = defaultdict(list)
    for recorded in OutsideScore.objects.filter(theirs):
        outside[recorded.entity_id].append(recorded.as_fact())
    scores = Score.objects.current().filter(theirs).select_related("working")
    by_reference, today = {each.entity_id: each for each in scores}, uk_today()
    events = events_for([each.pk for each in entities], schemes, today, live_only=True)

    def position(entity: Entity) -> Position:
        if entity.pk in fresh:
            known, result = fresh[entity.pk]
            return position_of(
                entity, result, band_of(result.probability), known.accounts, known.outside_scores, today
            )
        if score := by_reference.get(entity.pk):
            return position_of(entity, score.result, score.band, held[entity.pk], outside[entity.pk], today)
        return Position(entity, outside=latest_scores(outside[entity.pk], today))

    return {each.pk: replace(position(each), events=events.get(each.pk, ())) for each in entities}


def position_of(
    entity: Entity,
    result: scoring.Score,
    band: int | None,
    held: Collection[scoring.Accounts],
    outside: Collection[facts.OutsideScore],
    on: date,
) -> Position:
    position = Position(
        entity,
        result.probability,
        band,
        is_cautioned=bool(result.cautions),
        is_in_doubt=result.is_in_doubt,
        outside=latest_scores(outside, on),
        on=on,
    )
    if result.latest is None:
        return position
    latest = result.latest.stated
    position = replace(
        position, period_end=latest.period_end, figures=result.figures, weeks=result.latest.weeks
    )
    # One rate for both years, so that a move in the pound is not taken for a fall.
    older = tuple(
        replace(each, exchange_rate=latest.exchange_rate, lacks_rate=False)
        if each.currency == latest.currency != "GBP"
        else each
        for each in held
        if each.period_end < latest.period_end
    )
    previous = AccountsOn(scoring.Entity(reference=entity.pk, accounts=older), on).latest
    # A group's figures and one company's are not the same thing.
    if previous is None or previous.stated.consolidated != latest.consolidated:
        return position
    return replace(
        position,
        previous_period_end=previous.stated.period_end,
        previous_figures=prepared_figures(previous),
        previous_weeks=previous.weeks,
    )
