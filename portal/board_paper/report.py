"""The meeting report: what happened to a scheme's companies between two dates."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Q

import scoring
from portal.explain_score.periods import Period, periods
from portal.monitoring.models import Breach, Level, LogEntry, Trigger
from portal.monitoring.plans import triggers_of
from portal.monitoring.positions import Position, position_of
from portal.monitoring.trigger_levels import Grid, grid, readings
from portal.ui.events import events_for
from portal.ui.standings import Direction
from portal.ui.waiting_accounts import Waiting, waiting_accounts
from schemes.companies_house.watching import lapses
from schemes.models import Event, Scheme
from schemes.selectors import behind
from schemes.selectors.stored_facts import load_groups
from scoring.engine.cautions import OWNER_INSOLVENT
from scoring.explanation.plain_words import risk_level
from scoring.explanation.why_changed import new_sales
from scoring.rules.levy_years import band_of
from scoring.wording import counted, day, listed

_MOST_NAMED = 5


@dataclass
class Company(Period):
    #: At the end of the period.
    position: Position
    warnings: list[str]
    #: Those of the period, and any earlier that still stood at its end. Newest first.
    events: list[Event]

    @property
    def has_red_event(self) -> bool:
        return any(each.severity == Event.Severity.RED for each in self.position.events)

    @property
    def is_doubtful(self) -> bool:
        """Its score is then no comfort."""
        return bool(self.after.cautions) or self.has_red_event

    def __str__(self) -> str:
        return str(self.position.entity)

    @property
    def was_sold(self) -> bool:
        return bool(new_sales(self.before, self.after))


@dataclass
class Report:
    start: date
    end: date
    #: The weakest first.
    companies: list[Company]
    triggers: list[Trigger]
    breaches: list[Breach]
    #: Those that came of errors in our records.
    withdrawn: list[Breach]
    plan_changes: list[LogEntry]
    #: Today, whatever the period.
    waiting_accounts: list[Waiting]

    @property
    def changed(self) -> list[Company]:
        return [each for each in self.companies if each.changes]

    @property
    def eventful(self) -> list[Company]:
        return sorted(
            (each for each in self.companies if each.events), key=lambda each: not each.has_red_event
        )

    @property
    def warned(self) -> list[Company]:
        return [each for each in self.companies if each.warnings]

    @property
    def grid(self) -> Grid:
        return grid(self.triggers, [each.position for each in self.companies])

    @property
    def summary(self) -> list[str]:
        if not self.companies:
            return ["The scheme has no employers or guarantors in the portal yet."]
        insolvent = [each for each in self.companies if each.after.insolvent_on]
        trading = [each for each in self.companies if not each.after.insolvent_on]
        moved = {way: [each for each in trading if each.direction == way] for way in Direction}
        high = [each for each in trading if each.position.band and risk_level(each.position.band) == "high"]
        unscored = [each for each in trading if each.after.probability is None]
        new = [each for each in trading if each.direction is None and each.after.probability is not None]
        restated = [each for each in trading if each.direction == Direction.RESTATED]
        groups = (
            (insolvent, "had become insolvent by the end of the period"),
            ([each for each in trading if _has_insolvent_owner(each.after)], "had an insolvent owner"),
            ([each for each in trading if each.has_red_event], "had a red event, whatever the score says"),
            (high, "ended the period at high risk"),
            ([each for each in self.companies if each.was_sold], "changed hands"),
            (moved[Direction.WEAKER], "weakened"),
            (
                [each for each in restated if each.is_weaker_than_shown],
                "had past scores restated, to weaker ones",
            ),
            ([each for each in restated if not each.is_weaker_than_shown], "had past scores restated"),
            ([each for each in moved[Direction.STRONGER] if not each.is_doubtful], "strengthened"),
            (
                [each for each in trading if each.after.cautions],
                "had a score that may mislead: see the cautions",
            ),
            (unscored, "could not be scored"),
            (new, "had no score at the start to compare with"),
        )
        lines = [f"{_named(companies)} {what}." for companies, what in groups if companies]
        if steady := sum(not each.is_doubtful for each in moved[Direction.STEADY]):
            lines.append(f"The score held steady for {counted(steady, 'company', 'companies')}.")
        if withdrawn := len(self.withdrawn):
            lines.append(f"{counted(withdrawn, 'breach was', 'breaches were')} withdrawn as our own error.")
        lines.append(self._breach_summary())
        return lines

    def _breach_summary(self) -> str:
        if not self.breaches:
            if not self.triggers:
                return "The scheme has no monitoring plan, so no triggers were checked."
            return f"No {'other ' if self.withdrawn else ''}breach of a trigger was recorded in the period."
        waiting = Counter(each.level for each in self.breaches if each.is_open)
        lines = []
        if total := waiting.total():
            levels = ", ".join(
                f"{waiting[each]:,} {each.label.lower()}" for each in reversed(Level) if waiting[each]
            )
            lines.append(
                f"{counted(total, 'breach still needs', 'breaches still need')} a decision ({levels})."
            )
        if decided := len(self.breaches) - total:
            lines.append(f"A decision has been recorded on {counted(decided, 'breach', 'breaches')}.")
        return " ".join(lines)


def build_report(scheme: Scheme, start: date, end: date) -> Report:
    entities = list(behind([scheme]))
    population = load_groups({each.group_head_id for each in entities})
    triggers = triggers_of(scheme)

    references = [each.pk for each in entities]
    events, unwatched = events_for(references, [scheme.pk], end, live_only=False), lapses(references)

    companies = []
    for entity, period in zip(entities, periods(population, references, start, end), strict=True):
        held, after = population[entity.pk], period.after
        position = position_of(
            entity, after, band_of(after.probability), held.accounts, held.outside_scores, end
        )
        happened = [each for each in events.get(entity.pk, ()) if each.on <= end]
        position = replace(position, events=[each for each in happened if _stood_on(end, each)])
        warnings = _warnings(after)
        if lapse := unwatched.get(entity.pk):
            since = f"since {day(lapse.since)}" if lapse.since else "at all"
            warnings.append(f"It has not been checked at {lapse.service} {since}, so events may be missing.")
        unchecked = [each for each in readings(triggers, position).values() if each.level is None]
        if unchecked:
            labels = ", ".join(each.trigger.watches.noun for each in unchecked)
            warnings.append(f"These triggers cannot be checked: {labels}.")
        companies.append(
            Company(
                period.before,
                after,
                period.restatements,
                position,
                warnings,
                [each for each in happened if each.on >= start or each in position.events],
            )
        )
    companies.sort(key=lambda each: (-(each.after.probability or 0), str(each)))

    was_live = Q(opened_on__lte=end) & (Q(decided_on=None) | Q(recorded_on__gte=start))
    breaches = scheme.breaches.filter(was_live | Q(decided_on__range=(start, end)), withdrawn_on=None)
    changes = scheme.monitoring_log.filter(breach=None, created_at__date__range=(start, end))
    return Report(
        start,
        end,
        companies,
        triggers,
        sorted(breaches, key=lambda each: (not each.is_open, -each.level, each.company, each.pk)),
        list(scheme.breaches.filter(opened_on__lte=end, withdrawn_on__gte=start).order_by("company", "pk")),
        list(changes.order_by("pk")),
        waiting_accounts(behind([scheme])),
    )


def _stood_on(on: date, event: Event) -> bool:
    return (event.withdrawn_on or date.max) > on and (event.live_until or date.max) >= on


def _has_insolvent_owner(result: scoring.Score) -> bool:
    return any(each.kind == OWNER_INSOLVENT for each in result.cautions)


def _warnings(result: scoring.Score) -> list[str]:
    found = [f"It has no score. {result.reason}"] if result.probability is None else []
    found += [each.text for each in result.cautions]
    if result.accounts and result.accounts.filed_on_assumed:
        found.append("The date on which its latest accounts were filed is assumed.")
    if unknown := [each.label.lower() for each in result.contributions if each.replaced]:
        found.append(f"Its score uses stand-in values for what is unknown: {', '.join(unknown)}.")
    return found


def _named(companies: list[Company]) -> str:
    names = [str(each) for each in companies[:_MOST_NAMED]]
    if others := len(companies) - len(names):
        names.append(counted(others, "other"))
    return listed(names)
