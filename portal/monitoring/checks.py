"""Checks companies against their schemes' plans. Checking twice changes nothing."""

from collections.abc import Collection, Mapping
from typing import Any

from django.db.models import Q
from django.dispatch import receiver

from portal.funding.indicators import funding_by_scheme
from portal.funding.measures import MEASURES
from portal.monitoring.amendments import Amendment, of_companies, of_schemes, of_valuations
from portal.monitoring.breaches import Tracker
from portal.monitoring.departures import record_departures
from portal.monitoring.indicators import EVENTS, INDICATORS
from portal.monitoring.models import Breach, Trigger
from portal.monitoring.positions import current_positions
from portal.monitoring.trigger_levels import readings, scheme_readings
from portal.monitoring.withdrawals import withdraw_mistaken, withdraw_mistaken_funding
from portal.ui.events import reached_by
from schemes.db.bulk import in_batches
from schemes.db.lookups import Among
from schemes.events.recording import events_recorded
from schemes.models import Employer, Entity, Event, Guarantee, PendingRescore, Scheme
from schemes.month_ends import uk_today
from schemes.rescoring.signals import Fresh, Rescored, links_changed, rescored, valuations_changed
from schemes.selectors import behind

#: A scheme's id and a company's reference.
Link = tuple[str, str]


@receiver(rescored)
def check_rescored(results: list[Rescored], fresh: Mapping[str, Fresh], **kwargs: Any) -> None:
    theirs = Among("entity", (each.reference for each in results))
    if links := _links(Q(theirs, scheme__in=Trigger.objects.values("scheme"))):
        amended = of_companies(results)
        withdraw_mistaken(links, amended, uk_today())
        _check(links, amended, fresh)
        _check_funding({scheme for scheme, _ in links}, of_schemes(links, amended))


@receiver(links_changed)
def check_links(links: set[Link], **kwargs: Any) -> None:
    record_departures()
    planned = set(Trigger.objects.values_list("scheme", flat=True).distinct())
    _check_unless_pending([link for link in sorted(links) if link[0] in planned])
    _check_funding({scheme for scheme, _ in links} & planned, {})


@receiver(valuations_changed)
def check_valuations(schemes: set[str], **kwargs: Any) -> None:
    _check_funding(schemes, of_valuations(schemes))


@receiver(events_recorded)
def check_events(raised: list[Event], withdrawn: list[Event], **kwargs: Any) -> None:
    watching = Trigger.objects.filter(indicator=EVENTS).values("scheme")
    if watching.exists():
        theirs = Among("entity", set().union(*reached_by([*raised, *withdrawn]).values()))
        _check_unless_pending(sorted(_links(Q(theirs, scheme__in=watching))))


def check_scheme(scheme: Scheme) -> None:
    """The caller holds `lock_records_for_change`."""
    _check_unless_pending([(scheme.pk, each) for each in behind([scheme]).values_list("pk", flat=True)])
    _check_funding({scheme.pk}, {})


def _check_unless_pending(links: list[Link]) -> None:
    """A score that new data is about to replace could raise a false alarm. Rescoring checks those."""
    for batch in in_batches(links):
        heads = PendingRescore.objects.exclude(change_set=None).values("entity__group_head")
        waiting = Entity.objects.filter(pk__in=[reference for _, reference in batch], group_head__in=heads)
        # A link that has gone is not checked again, so it cannot wait.
        deferred = _links(Q(entity__in=waiting))
        _check(set(batch) - deferred, {}, {})


def _links(where: Q) -> set[Link]:
    employers = Employer.objects.filter(where).values_list("scheme", "entity")
    return set(employers.union(Guarantee.objects.filter(where).values_list("scheme", "entity")))


def _check(links: Collection[Link], amended: Mapping[str, Amendment], fresh: Mapping[str, Fresh]) -> None:
    if not links:
        return
    schemes, references = {scheme for scheme, _ in links}, {reference for _, reference in links}
    within = Q(scheme__in=schemes, entity__in=references)
    standing = _links(within)
    plans = Trigger.objects.filter(scheme__in=schemes).by_scheme()
    positions = current_positions(list(Entity.objects.filter(pk__in=references)), schemes, fresh)
    latest = {
        (each.scheme_id, each.entity_id, each.indicator): each
        for each in Breach.objects.filter(within, is_latest=True)
    }
    tracker = Tracker(uk_today(), {link: amended[link[1]] for link in links if link[1] in amended})
    for scheme, reference in sorted(links):
        found = readings(plans[scheme], positions[reference]) if (scheme, reference) in standing else {}
        for key in (key for key in INDICATORS if key not in MEASURES):
            tracker.observe(latest.get((scheme, reference, key)), found.get(key))
    tracker.save()


def _check_funding(schemes: Collection[str], amended: Mapping[str, Amendment]) -> None:
    """Each scheme as a whole, and `amended` is by scheme. It reads no score, so need not wait for one."""
    triggers = Trigger.objects.filter(indicator__in=MEASURES)
    breaches = Breach.objects.filter(indicator__in=MEASURES, is_latest=True)
    is_watched = Q(pk__in=triggers.values("scheme")) | Q(pk__in=breaches.values("scheme"))
    # Workers with different groups can reach one scheme at once.
    locked = Scheme.objects.filter(Among("pk", schemes), is_watched).select_for_update(no_key=True)
    if not (watched := list(locked.order_by("pk").values_list("pk", flat=True))):
        return
    plans = triggers.filter(scheme__in=watched).by_scheme()
    withdraw_mistaken_funding({each: amended[each] for each in watched if each in amended}, plans, uk_today())
    latest = {(each.scheme_id, each.indicator): each for each in breaches.filter(scheme__in=watched)}
    funding = funding_by_scheme(watched, uk_today())
    employers = ((scheme, each) for scheme in funding.keys() & amended for each in funding[scheme].references)
    tracker = Tracker(uk_today(), {link: amended[link[0]] for link in employers})
    for scheme in watched:
        found = scheme_readings(plans[scheme], funding.get(scheme))
        for key in MEASURES:
            tracker.observe(latest.get((scheme, key)), found.get(key))
    tracker.save()
