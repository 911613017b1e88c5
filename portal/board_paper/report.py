"""What a board paper reports: what happened to a scheme's companies between two dates."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from django.db.models import Q

import scoring
from portal.board_paper.companies import Company
from portal.explain_score.periods import periods
from portal.funding.indicators import Funding, funding_of
from portal.monitoring.models import Action, Breach, Level, LogEntry, Trigger
from portal.monitoring.plans import triggers_of, unagreed
from portal.monitoring.positions import position_of
from portal.monitoring.trigger_levels import Grid, grid, readings
from portal.ui.events import events_for
from portal.ui.waiting_accounts import Waiting, waiting_accounts
from portal.ui.watching import Gaps, gaps_in_watching
from schemes.models import Event, Scheme
from schemes.selectors import behind
from schemes.selectors.stored_facts import load_groups
from scoring.rules.levy_years import band_of


@dataclass
class Report:
    scheme: Scheme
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
    #: Those open today, and then those done in the period.
    actions: list[Action]
    #: How many that were found after the period are open.
    later_breaches: int
    is_plan_unagreed: bool
    #: At the end of the period.
    funding: Funding | None
    #: Today, whatever the period.
    gaps: Gaps
    #: Staff have been given companies for it that they have yet to confirm.
    is_unfinished: bool

    @cached_property
    def changed(self) -> list[Company]:
        return [each for each in self.companies if each.changes]

    @cached_property
    def eventful(self) -> list[Company]:
        return sorted(
            (each for each in self.companies if each.events), key=lambda each: not each.has_red_event
        )

    @cached_property
    def warned(self) -> list[Company]:
        """Those with a caution first."""
        warned = (each for each in self.companies if each.warnings)
        return sorted(warned, key=lambda each: not each.after.cautions)

    @property
    def grid(self) -> Grid:
        return grid(self.triggers, [each.position for each in self.companies])

    def grid_of_worst(self, most: int) -> Grid:
        """Those with the most red triggers, then amber ones, and then those that cannot be checked."""
        levels = (Level.RED, Level.AMBER, None)
        worst = sorted(self.companies, key=lambda each: [-each.levels.count(level) for level in levels])
        return grid(self.triggers, [each.position for each in worst[:most]]) if worst[most:] else self.grid

    @cached_property
    def by_weight(self) -> list[Company]:
        """Employers, those with most members first, and then guarantors, the largest first."""

        def weight(each: Company) -> tuple[bool, int, float]:
            guaranteed = each.guarantee.realisable_recovery if each.guarantee else None
            return (each.employment is None, -(each.members or 0), -(guaranteed or 0))

        return sorted(self.companies, key=weight)

    @cached_property
    def open_breaches(self) -> list[Breach]:
        return [each for each in self.breaches if each.is_open]

    @cached_property
    def closed_breaches(self) -> list[Breach]:
        """Their companies left the scheme before the board decided."""
        return [each for each in self.breaches if each.is_closed_unasked]

    @property
    def open_by_company(self) -> list[list[Breach]]:
        found = defaultdict(list)
        for each in self.open_breaches:
            found[each.entity_id, each.company].append(each)
        return list(found.values())

    @cached_property
    def decisions(self) -> list[list[Breach]]:
        """The breaches that each decision covered, the earliest decision first."""
        found = defaultdict(list)
        for each in self.breaches:
            if each.decided_on and not each.is_closed_unasked:
                key = (each.decided_on, each.decision, each.decided_by, each.recorded_by, each.recorded_on)
                found[key].append(each)
        return [found[key] for key in sorted(found, key=lambda key: key[0])]

    @property
    def overdue_actions(self) -> list[Action]:
        return [each for each in self.actions if each.is_overdue]


def build_report(scheme: Scheme, start: date, end: date) -> Report:
    entities = list(behind([scheme]))
    population = load_groups({each.group_head_id for each in entities})
    triggers = triggers_of(scheme)

    references = [each.pk for each in entities]
    events = events_for(references, [scheme.pk], end, live_only=False)
    gaps = gaps_in_watching(behind([scheme]))

    employments = {each.entity_id: each for each in scheme.employers.all()}
    counts = [each.members for each in employments.values()]
    all_members = None if None in counts else sum(filter(None, counts))
    guarantees = {each.entity_id: each for each in scheme.guarantees.all()}

    companies = []
    for entity, period in zip(entities, periods(population, references, start, end), strict=True):
        held, after = population[entity.pk], period.after
        position = position_of(
            entity, after, band_of(after.probability), held.accounts, held.outside_scores, end
        )
        happened = events[entity.pk]
        position = replace(position, events=[each for each in happened if _stood_on(end, each)])
        if position.has_red_event:
            position = replace(position, is_cautioned=True)
        warnings = _warnings(after)
        if lapse := gaps.warnings.get(entity.pk):
            warnings.append(lapse)
        checks = readings(triggers, position).values()
        if unchecked := [each for each in checks if each.level is None]:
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
                employments.get(entity.pk),
                guarantees.get(entity.pk),
                all_members,
                bool(lapse),
                [each.level for each in checks],
                is_corrected=period.is_corrected,
            )
        )
    companies.sort(key=lambda each: (-(each.after.probability or 0), str(each)))

    was_live = Q(opened_on__lte=end) & (Q(decided_on=None) | Q(recorded_on__gte=start))
    breaches = scheme.breaches.filter(was_live | Q(decided_on__range=(start, end)), withdrawn_on=None)
    changes = scheme.monitoring_log.filter(breach=None, created_at__date__range=(start, end))
    actions = Action.objects.filter(scheme=scheme).select_related("owner")
    return Report(
        scheme,
        start,
        end,
        companies,
        triggers,
        sorted(breaches, key=lambda each: (not each.is_open, -each.level, each.company, each.pk)),
        list(scheme.breaches.filter(opened_on__lte=end, withdrawn_on__gte=start).order_by("company", "pk")),
        list(changes.order_by("pk")),
        waiting_accounts(behind([scheme])),
        [*actions.open(), *actions.filter(done_on__range=(start, end)).order_by("done_on", "pk")],
        scheme.breaches.open().filter(opened_on__gt=end).count(),
        bool(unagreed([scheme])),
        funding_of(scheme, end, population),
        gaps,
        scheme.candidates.exists(),
    )


def _stood_on(on: date, event: Event) -> bool:
    return (event.withdrawn_on or date.max) > on and (event.live_until or date.max) >= on


def _warnings(result: scoring.Score) -> list[str]:
    found = [f"It has no score. {result.reason}"] if result.probability is None else []
    found += [each.text for each in result.cautions]
    if result.accounts and result.accounts.filed_on_assumed:
        found.append("The date on which its latest accounts were filed is assumed.")
    if unknown := [each.label.lower() for each in result.contributions if each.replaced]:
        found.append(f"Its score uses stand-in values for what is unknown: {', '.join(unknown)}.")
    return found
