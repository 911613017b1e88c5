"""Where companies would stand against the monitoring plans of the schemes that the viewer may see."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import scoring
from portal.access.models import User
from portal.access.visibility import schemes_for
from portal.funding.indicators import Funding, funding_by_scheme
from portal.monitoring.indicators import EVENTS
from portal.monitoring.models import Level, Trigger
from portal.monitoring.positions import Position, position_of
from portal.monitoring.trigger_levels import Reading, readings
from portal.what_if.subjects import Baseline
from schemes.models import Employer, Entity, Guarantee, Scheme
from schemes.month_ends import uk_today
from scoring.rules.levy_years import band_of
from scoring.what_if.harms import Harm
from scoring.wording import listed

_GRAVITY = {Level.RED: 0.45, Level.AMBER: 0.2}


@dataclass(frozen=True, slots=True)
class Plans:
    #: For each company, the triggers of each scheme that it backs. A scheme with no plan is left out.
    of_companies: dict[str, list[list[Trigger]]]
    #: Each of their schemes that has a valuation, with its triggers.
    of_schemes: list[tuple[Funding, list[Trigger]]]


@dataclass(frozen=True, slots=True)
class TriggerEffect:
    before: Reading
    after: Reading

    @property
    def is_worse(self) -> bool:
        """Not knowing is worse than knowing, and never a recovery."""
        was, now = self.before.level, self.after.level
        return was is not None if now is None else now > (was or 0)

    @property
    def is_cleared(self) -> bool:
        return self.after.level == Level.WITHIN != self.before.level

    @property
    def sides(self) -> tuple[Reading, Reading]:
        return self.before, self.after


@dataclass(frozen=True, slots=True)
class PlanEffect:
    """One company against one scheme's triggers."""

    scheme: Scheme
    company: str
    is_own: bool
    triggers: list[TriggerEffect]

    @property
    def harms(self) -> Iterator[Harm]:
        subject = "It" if self.is_own else self.company
        for level in (Level.RED, Level.AMBER, None):
            worse = [each.after for each in self.triggers if each.is_worse and each.after.level == level]
            if not worse:
                continue
            names = listed([each.trigger.watches.noun for each in worse])
            triggers = f"trigger{'s' if len(worse) > 1 else ''} of {self.scheme} ({names})"
            if level is None:
                yield Harm(f"{subject} could no longer be checked against the {triggers}", 0.1)
            else:
                yield Harm(f"{subject} would breach the {level.label.lower()} {triggers}", _GRAVITY[level])


def plans_for(viewer: User, heads: Collection[str]) -> Plans:
    """For the members of these groups. A fixed number of queries."""
    where = {"scheme__in": schemes_for(viewer), "entity__group_head__in": heads}
    employers, guarantors = Employer.objects.filter(**where), Guarantee.objects.filter(**where)
    links = employers.values_list("scheme", "entity").union(guarantors.values_list("scheme", "entity"))
    theirs = Trigger.objects.filter(scheme__in=employers.values("scheme").union(guarantors.values("scheme")))
    by_scheme = theirs.by_scheme()
    plans: dict[str, list[list[Trigger]]] = {}
    for scheme, reference in sorted(links):
        if scheme in by_scheme:
            plans.setdefault(reference, []).append(by_scheme[scheme])
    funded = funding_by_scheme({scheme for scheme, _ in links}, uk_today())
    return Plans(plans, [(funded[scheme], by_scheme[scheme]) for scheme in sorted(funded)])


def plan_effects(plans: Plans, baseline: Baseline, scores: dict[str, scoring.Score]) -> list[PlanEffect]:
    """All the company's own triggers, then those of its relatives that would change colour."""
    found = []
    for reference, score in scores.items():
        is_own = reference == baseline.reference
        if reference not in plans.of_companies or not (is_own or score != baseline.scores[reference]):
            continue
        for plan in plans.of_companies[reference]:
            effects = [
                each
                for each in _effects(plan, baseline, score)
                if is_own or each.before.level != each.after.level
            ]
            if effects:
                found.append(PlanEffect(plan[0].scheme, baseline.name(reference), is_own, effects))
    return sorted(found, key=lambda each: (not each.is_own, not any(each.harms), each.company))


def _effects(plan: list[Trigger], baseline: Baseline, score: scoring.Score) -> Iterator[TriggerEffect]:
    plan = [each for each in plan if each.indicator != EVENTS]  # No change of figures bears on those.
    today = baseline.scores[score.reference]
    before, after = _position(baseline, today), _position(baseline, score)
    # The changes could be next year's accounts, and last year's growth would then hide none of a fall.
    as_next = replace(after, previous_period_end=before.period_end, previous_figures=before.figures)
    for now, revised, following in zip(
        *(readings(plan, each).values() for each in (before, after, as_next)), strict=True
    ):
        worse = following if (following.level or 0) > (revised.level or 0) else revised
        yield TriggerEffect(now, worse)


def _position(baseline: Baseline, score: scoring.Score) -> Position:
    facts = baseline.population[score.reference]
    record = Entity(pk=facts.reference, name=facts.name)
    return position_of(
        record, score, band_of(score.probability), facts.accounts, facts.outside_scores, baseline.on
    )
