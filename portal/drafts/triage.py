"""Puts the drafts in order: first those that bring bad news, and last those that bring none."""

import logging
from collections import defaultdict
from collections.abc import Iterator

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce

from portal.drafts.models import Rank, Triage
from portal.drafts.outlook import Outlook, Side, outlook_of
from portal.monitoring.models import Level, Trigger
from portal.monitoring.positions import Position, position_of
from portal.monitoring.trigger_levels import readings
from portal.ui.waiting_accounts import later_accounts
from schemes.db.lookups import Among
from schemes.models import Change, Draft, Employer, Entity, Guarantee, PdfJob
from schemes.month_ends import uk_today
from schemes.selectors import latest_change_set
from scoring.rules.levy_years import band_of
from scoring.wording import listed

logger = logging.getLogger(__name__)

#: Then other tasks get their turn.
AT_ONCE = 50
_MOST_REASONS = 6


def in_order() -> QuerySet[Draft]:
    """The waiting drafts, each with its `rank`, and whether it `is_being_read`."""
    reading = PdfJob.objects.filter(draft=OuterRef("pk"), status=PdfJob.Status.WAITING)
    ranked = Draft.objects.waiting().annotate(
        rank=Coalesce("triage__rank", Value(int(Rank.ORDINARY)), output_field=Triage._meta.get_field("rank")),
        is_being_read=Exists(reading),
    )
    return ranked.select_related("entity", "triage").order_by("rank", "-period_end", "pk")


def unweighed() -> QuerySet[Draft]:
    """Those that are new, or whose group has changed. A new day takes in new triggers and rules."""
    changes = Change.objects.filter(
        change_set__gt=OuterRef("triage__latest_change_set"),
        entity__group_head=OuterRef("entity__group_head"),
    )
    return Draft.objects.waiting().filter(
        Q(triage__made_on=None) | Q(triage__made_on__lt=uk_today()) | Exists(changes)
    )


def weigh_some() -> bool:
    """Says whether there may be more."""
    as_of = latest_change_set()
    due = unweighed().annotate(is_old=later_accounts()).select_related("entity")
    drafts = list(due.order_by("-period_end", "pk")[:AT_ONCE])
    for draft in drafts:
        try:
            rank, reasons = _weigh(draft, is_old=draft.is_old)
        except Exception:
            logger.exception("Draft %s could not be weighed.", draft.pk)
            rank, reasons = Rank.URGENT, ["Its effect on scores could not be worked out."]
        with transaction.atomic():
            if rank == Rank.URGENT:  # That is news, even to someone who knew that it waited.
                Triage.objects.filter(draft=draft).exclude(rank=rank).update(told_at=None)
            found = {"rank": rank, "reasons": reasons, "latest_change_set": as_of, "made_on": uk_today()}
            Triage.objects.update_or_create(draft=draft, defaults=found)
    return len(drafts) == AT_ONCE


def _weigh(draft: Draft, *, is_old: bool) -> tuple[Rank, list[str]]:
    doubted = ["The accounts state a going-concern doubt."] if draft.values.get("going_concern_doubt") else []
    outlook = outlook_of(draft)
    harms = [*_weakenings(outlook, draft.entity_id), *_breaches(outlook)] if outlook else []
    if is_old and not harms and not (outlook and _moves(outlook)):
        return Rank.OLD, doubted
    reasons = [*doubted, *harms]
    if (more := len(reasons) - _MOST_REASONS) > 1:
        reasons[_MOST_REASONS:] = [f"There are {more:,} more effects like these."]
    return Rank.URGENT if reasons else Rank.ORDINARY, reasons


def _moves(outlook: Outlook) -> bool:
    after = outlook.after.scores
    return any(each.probability != after[name].probability for name, each in outlook.before.scores.items())


def _weakenings(outlook: Outlook, own: str) -> Iterator[str]:
    for reference in sorted(outlook.before.scores, key=lambda each: (each != own, each)):
        was, now = (band_of(side.scores[reference].probability) for side in (outlook.before, outlook.after))
        name = outlook.before.population[reference].name or reference
        if was and now is None:
            yield f"{name} would lose its score."
        elif was and now and now > was:
            yield f"{name} would weaken from band {was} to band {now}."


def _breaches(outlook: Outlook) -> Iterator[str]:
    where = Q(Among("entity", outlook.before.scores))
    employers, guarantors = (
        each.filter(where).values_list("scheme", "entity") for each in (Employer.objects, Guarantee.objects)
    )
    links, plans = sorted(employers.union(guarantors)), defaultdict(list)
    for trigger in Trigger.objects.filter(scheme__in={each for each, _ in links}).select_related("scheme"):
        plans[trigger.scheme_id].append(trigger)
    for scheme, reference in links:
        was, now = (
            readings(plans[scheme], _position(side, reference)) for side in (outlook.before, outlook.after)
        )
        for level in (Level.RED, Level.AMBER):
            worse = [
                each for key, each in now.items() if each.level == level and level > (was[key].level or 0)
            ]
            if worse:
                names = listed([each.trigger.watches.noun for each in worse])
                triggers = (
                    f"{level.label.lower()} trigger{'s' * (len(worse) > 1)} of {worse[0].trigger.scheme}"
                )
                yield f"{worse[0].position.entity} would breach the {triggers} ({names})."


def _position(side: Side, reference: str) -> Position:
    facts, score = side.population[reference], side.scores[reference]
    record = Entity(pk=reference, name=facts.name)
    return position_of(
        record, score, band_of(score.probability), facts.accounts, facts.outside_scores, uk_today()
    )
