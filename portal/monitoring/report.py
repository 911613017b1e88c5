"""The meeting report: what happened to a scheme's companies between two dates."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q

import scoring
from portal.monitoring.models import Breach, Level, LogEntry, Trigger
from portal.monitoring.plans import triggers_of
from portal.monitoring.positions import Position, position_of
from portal.monitoring.readings import Grid, grid, readings
from portal.pages.breakdown import band_of
from portal.pages.standings import NOTABLE_MOVE, Direction
from schemes.live_model import live_model
from schemes.models import Scheme, Score
from schemes.selectors import behind
from schemes.stored_facts import load_groups
from scoring.changes import explain_change
from scoring.counting import fresh_until
from scoring.overlay import with_entity
from scoring.plain_words import move, risk_level
from scoring.wording import day

_MOST_NAMED = 5


@dataclass
class Company:
    before: scoring.Score
    after: scoring.Score
    #: At the end of the period.
    position: Position
    warnings: list[str]
    #: The score at the start as it then stood, where accounts revised in the period have restated it.
    unrevised: scoring.Score | None

    def __str__(self) -> str:
        return str(self.position.entity)

    @property
    def at_start(self) -> scoring.Score:
        return self.unrevised or self.before

    @property
    def band_before(self) -> int | None:
        return band_of(self.at_start)

    @property
    def direction(self) -> Direction | None:
        then, now = self.at_start.probability, self.after.probability
        if then is None or now is None:
            return None
        if self.band_before == self.position.band and abs(now - then) <= NOTABLE_MOVE * then:
            return Direction.STEADY
        return Direction.WEAKER if now > then else Direction.STRONGER

    @property
    def revisions(self) -> list[str]:
        if not (self.unrevised and (accounts := self.before.accounts)):
            return []
        return [
            f"Revised accounts to {day(accounts.period_end)} were supplied on {day(accounts.filed_on)}. "
            f"{move(self.unrevised.probability, self.before.probability)} "
            "The score shown for the start of the period is the one before the revision."
        ]

    @cached_property
    def changes(self) -> list[str]:
        """What moved and why. A charge growing older is left out, while the score is steady."""
        why = explain_change(self.before, self.after)
        is_same = self.before.probability == self.after.probability
        if (is_same and not why.events) or (why.is_drift and self.direction == Direction.STEADY):
            return self.revisions
        return [*self.revisions, move(self.before.probability, self.after.probability), *why.sentences()]


@dataclass
class Report:
    start: date
    end: date
    #: The weakest first.
    companies: list[Company]
    triggers: list[Trigger]
    breaches: list[Breach]
    plan_changes: list[LogEntry]

    @property
    def changed(self) -> list[Company]:
        return [each for each in self.companies if each.changes]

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
        groups = (
            (insolvent, "had become insolvent by the end of the period"),
            (high, "ended the period at high risk"),
            (moved[Direction.WEAKER], "weakened"),
            (moved[Direction.STRONGER], "strengthened"),
            (unscored, "could not be scored"),
            (new, "had no score at the start to compare with"),
        )
        lines = [f"{_named(companies)} {what}." for companies, what in groups if companies]
        if steady := len(moved[Direction.STEADY]):
            lines.append(f"The score held steady for {_count(steady, 'company', 'companies')}.")
        lines.append(self._breach_summary())
        if warned := len(self.warned):
            lines.append(f"There are warnings about the data for {_count(warned, 'company', 'companies')}.")
        return lines

    def _breach_summary(self) -> str:
        if not self.breaches:
            if not self.triggers:
                return "The scheme has no monitoring plan, so no triggers were checked."
            return "No breach of a trigger was recorded in the period."
        waiting = Counter(each.level for each in self.breaches if each.is_open)
        lines = []
        if total := waiting.total():
            levels = ", ".join(
                f"{waiting[each]:,} {each.label.lower()}" for each in reversed(Level) if waiting[each]
            )
            lines.append(
                f"{_count(total, 'breach still needs', 'breaches still need')} a decision ({levels})."
            )
        if decided := len(self.breaches) - total:
            lines.append(f"A decision has been recorded on {_count(decided, 'breach', 'breaches')}.")
        return " ".join(lines)


def build_report(scheme: Scheme, start: date, end: date) -> Report:
    """Scores are worked out afresh, because only those for month ends are stored."""
    entities = list(behind([scheme]))
    references = [each.pk for each in entities]
    population = load_groups({each.group_head_id for each in entities})
    model = live_model()
    eve = start - timedelta(days=1)  # What happened on the first day belongs to the period.
    befores, afters = (scoring.score_many(population, references, model, on) for on in (eve, end))
    month_ends = Score.objects.month_ends().filter(entity__in=behind([scheme]), on__range=(start, end))
    restated = set(month_ends.filter(is_restated=True).values_list("entity", flat=True))
    triggers = triggers_of(scheme)

    companies = []
    for entity, before, after in zip(entities, befores, afters, strict=True):
        held = population[entity.pk]
        position = position_of(entity, after, band_of(after), held.accounts, held.outside_scores, end)
        warnings = _warnings(after, end, is_restated=entity.pk in restated)
        unchecked = [each for each in readings(triggers, position).values() if each.level is None]
        if unchecked:
            labels = ", ".join(each.trigger.watches.noun for each in unchecked)
            warnings.append(f"These triggers cannot be checked: {labels}.")
        unrevised = None
        # A revised set counts from the first filing (Appendix 5.5), so comparing two dates cannot show it.
        if before.accounts and start <= before.accounts.filed_on <= end:
            as_held = replace(held, accounts=tuple(each for each in held.accounts if each.filed_on < start))
            unrevised = scoring.score(with_entity(population, as_held), entity.pk, model, eve)
        companies.append(Company(before, after, position, warnings, unrevised))
    companies.sort(key=lambda each: (-(each.after.probability or 0), str(each)))

    was_live = Q(opened_on__lte=end) & (Q(decided_on=None) | Q(recorded_on__gte=start))
    breaches = scheme.breaches.filter(was_live | Q(decided_on__range=(start, end)))
    changes = scheme.monitoring_log.filter(breach=None, created_at__date__range=(start, end))
    return Report(
        start,
        end,
        companies,
        triggers,
        sorted(breaches, key=lambda each: (not each.is_open, -each.level, each.company, each.pk)),
        list(changes.order_by("pk")),
    )


def _warnings(result: scoring.Score, on: date, *, is_restated: bool) -> list[str]:
    found = [f"It has no score. {result.reason}"] if result.probability is None else []
    if accounts := result.accounts:
        if fresh_until(accounts.period_end) < on:
            found.append(f"Its accounts are old: they run to {day(accounts.period_end)}.")
        if accounts.filed_on_assumed:
            found.append("The date on which its latest accounts were filed is assumed.")
    if unknown := [each.label.lower() for each in result.contributions if each.replaced]:
        found.append(f"Its score uses stand-in values for what is unknown: {', '.join(unknown)}.")
    if is_restated:
        found.append("Its past scores were restated when its data changed, so earlier papers may differ.")
    return found


def _count(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"


def _named(companies: list[Company]) -> str:
    names = [str(each) for each in companies[:_MOST_NAMED]]
    if others := len(companies) - len(names):
        names.append(_count(others, "other", "others"))
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
