"""Takes back the breaches that came of an error in our records, once it has been put right.

Each is checked again as at the day that it was found, on the records as they now are.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import date
from functools import partial

import scoring
from portal.alerts.recipients import BreachNotice, alert_of_withdrawal
from portal.funding.indicators import funding_of
from portal.funding.measures import MEASURES
from portal.monitoring import log
from portal.monitoring.amendments import Amendment
from portal.monitoring.indicators import EVENTS
from portal.monitoring.models import Breach, Level, Trigger
from portal.monitoring.positions import position_of
from portal.monitoring.trigger_levels import Reading, readings, scheme_readings
from schemes.db.lookups import Among
from schemes.models import Change
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.rules.levy_years import band_of
from scoring.what_if.edits import with_entity
from scoring.wording import listed

Plans = defaultdict[str, list[Trigger]]
#: Reads a breach's trigger on a day, on the figures that it was found on. None where that cannot be done.
Reread = Callable[[Breach, date], Reading | None]


def withdraw_mistaken(
    links: Collection[tuple[str, str]], amended: Mapping[str, Amendment], today: date
) -> None:
    """Those of these schemes' companies. `amended` is by reference."""
    theirs = Breach.objects.filter(Among("entity", {each for _, each in links} & amended.keys()))
    # No correction to the accounts bears on an event.
    standing = theirs.filter(withdrawn_on=None).exclude(indicator__in=(EVENTS, *MEASURES))
    suspects = {
        each: amended[each.entity_id]
        for each in standing.select_related("entity", "scheme").order_by("pk")
        if (each.scheme_id, each.entity_id) in links and _may_be_mistaken(each, amended[each.entity_id])
    }
    if suspects:
        population = load_groups({each.entity.group_head_id for each in suspects})
        plans = Trigger.objects.filter(scheme__in={each.scheme_id for each in suspects}).by_scheme()
        _withdraw(suspects, partial(_reread_company, population, plans), today)


def withdraw_mistaken_funding(amended: Mapping[str, Amendment], plans: Plans, today: date) -> None:
    """Those of each scheme as a whole. Both mappings are by scheme."""
    standing = Breach.objects.filter(scheme__in=amended, indicator__in=MEASURES, withdrawn_on=None)
    suspects = {
        each: amended[each.scheme_id]
        for each in standing.select_related("scheme").order_by("pk")
        if _may_be_mistaken(each, amended[each.scheme_id])
    }
    _withdraw(suspects, partial(_reread_funding, plans), today)


def _may_be_mistaken(breach: Breach, amendment: Amendment) -> bool:
    """One that has since been put right or overtaken is left alone, unless its own figures were corrected."""
    found_on = breach.period_end or breach.last_period_end
    is_overtaken = not breach.is_latest or found_on != breach.last_period_end
    is_corrected = found_on is not None and any(each <= found_on for each in amendment.dates)
    return is_corrected if is_overtaken else breach.last_level != Level.WITHIN


def _withdraw(suspects: Mapping[Breach, Amendment], reread: Reread, today: date) -> None:
    told: defaultdict[tuple[str, str], list[Breach]] = defaultdict(list)
    for breach, amendment in suspects.items():
        then = reread(breach, breach.opened_on)
        if then is None or then.level == breach.level:
            continue
        why = "our method has changed" if amendment.is_of_method else "our record was wrong"
        if not then.level:
            breach.withdrawn_on, breach.last_level = today, Level.WITHIN
            breach.update = f"It is withdrawn as a data error: {why}. {then.sentence}"
        elif then.level < breach.level and _has_never_been_red(breach, reread(breach, today)):
            breach.level, breach.last_level = then.level, then.level
            breach.finding, breach.action = then.finding, then.action
            breach.update = f"It is amber, and was reported as red in error: {why}. {then.finding}"
        else:
            continue
        breach.revision += 1
        breach.save()
        log.write(breach.scheme_id, breach.update, None, breach)
        told[breach.scheme_id, breach.entity_id].append(breach)
    for found in told.values():
        alert_of_withdrawal(_notice(found, suspects[found[0]]), since=min(each.opened_on for each in found))


def _has_never_been_red(breach: Breach, now: Reading | None) -> bool:
    is_on_same_accounts = breach.period_end in (None, breach.last_period_end)
    return (
        is_on_same_accounts and breach.last_level == Level.RED and now is not None and now.level != Level.RED
    )


def _as_found(entity: scoring.Entity, breach: Breach) -> scoring.Entity:
    last = breach.period_end or breach.last_period_end or date.max
    return replace(entity, accounts=tuple(each for each in entity.accounts if each.period_end <= last))


def _reread_company(population: scoring.Population, plans: Plans, breach: Breach, on: date) -> Reading | None:
    held = _as_found(population[breach.entity_id], breach)
    score = scoring.score(with_entity(population, held), held.reference, live_model(), on)
    position = position_of(
        breach.entity, score, band_of(score.probability), held.accounts, held.outside_scores, on
    )
    return readings(plans[breach.scheme_id], position).get(breach.indicator)


def _reread_funding(plans: Plans, breach: Breach, on: date) -> Reading | None:
    """Employers carry no dates, and a valuation arrives long after its own, so the audit trail is asked."""
    opened_at = breach.log.earliest("pk").created_at
    since = Change.objects.filter(scheme=breach.scheme_id, change_set__created_at__gt=opened_at)
    if any(not (each.before and each.after) for each in since.filter(table="employers")):
        return None
    revalued = list(since.filter(table="valuations"))
    # One whose date or basis is corrected is removed and added again in one change set.
    amending = {each.change_set_id for each in revalued if not each.after}
    added = (each.after for each in revalued if not (each.before or each.change_set_id in amending))
    later = {(each["valued_on"], each["basis"]) for each in added if each}
    if funding := funding_of(breach.scheme, on):
        known = [each for each in funding.valuations if (str(each.valued_on), each.basis) not in later]
        employers = (_as_found(funding.population[each], breach) for each in funding.references)
        funding = replace(funding, valuations=known).supposing(employers) if known else None
    return scheme_readings(plans[breach.scheme_id], funding).get(breach.indicator)


def _notice(breaches: list[Breach], amendment: Amendment) -> BreachNotice:
    first = breaches[0]
    nouns = listed([each.label.lower() for each in breaches])
    what = "withdrawn" if all(each.withdrawn_on for each in breaches) else "corrected"
    headline = f"breach {what} for {nouns}" if len(breaches) == 1 else f"{len(breaches)} breaches {what}"
    lines = [
        f"What we told you under the monitoring plan of {first.scheme} was wrong. {amendment.sentence}",
        *(
            f"We had reported: {each.finding}\n{each.update}" if each.withdrawn_on else each.update
            for each in breaches
        ),
    ]
    return BreachNotice(first.scheme_id, first.entity_id, headline, lines, 1, amendment.is_of_method)
