"""Takes back the breaches that came of an error in our records, once it has been put right."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

import scoring
from portal.alerts.fixes import CORRECTION, fixes_among
from portal.alerts.recipients import BreachNotice, alert_of_withdrawal
from portal.monitoring.indicators import EVENTS, INDICATORS
from portal.monitoring.models import Breach, Level, LogEntry, Trigger
from portal.monitoring.positions import position_of
from portal.monitoring.trigger_levels import Reading, readings
from schemes.db.lookups import Among
from schemes.models import Entity
from schemes.rescoring.signals import Rescored
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.rules.levy_years import band_of
from scoring.what_if.edits import with_entity
from scoring.wording import listed

METHOD = "This follows a change of method in the portal, and is not news from the company."


@dataclass(slots=True)
class Amendment:
    """What has just been put right in a company's family."""

    is_of_method: bool = False
    #: Of the company's own accounts that were corrected.
    period_ends: list[date] = field(default_factory=list)

    @property
    def sentence(self) -> str:
        return METHOD if self.is_of_method else CORRECTION


def amendments(results: list[Rescored]) -> dict[str, Amendment]:
    """By reference, for those whose rescoring follows a correction, a revert or an upgrade."""
    found = {each.reference: Amendment(is_of_method=True) for each in results if each.is_change_of_method}
    if fixes := fixes_among([change for each in results for change in each.changes]):
        heads = Entity.objects.filter(Among("pk", (each.entity_id or "" for each in fixes))).values(
            "group_head"
        )
        family = set(Entity.objects.filter(group_head__in=heads).values_list("pk", flat=True))
        found |= {each.reference: Amendment() for each in results if each.reference in family}
    for fix in fixes:
        if fix.table == "accounts" and fix.entity_id:
            found[fix.entity_id].period_ends.append(
                date.fromisoformat((fix.before or fix.after or {})["period_end"])
            )
    return found


def withdraw_mistaken(
    links: Collection[tuple[str, str]], amended: Mapping[str, Amendment], today: date
) -> None:
    """Checks each breach again as at the day that it was found, on the records as they now are."""
    standing = Breach.objects.filter(
        Among("entity", {each for _, each in links} & amended.keys()), withdrawn_on=None
    )
    breaches = [
        each
        for each in standing.select_related("entity", "scheme").order_by("pk")
        if (each.scheme_id, each.entity_id) in links and _may_be_mistaken(each, amended[each.entity_id])
    ]
    if not breaches:
        return
    population = load_groups({each.entity.group_head_id for each in breaches})
    triggers = list(Trigger.objects.filter(scheme__in={each.scheme_id for each in breaches}))
    told: defaultdict[tuple[str, str], list[Breach]] = defaultdict(list)
    for breach in breaches:
        then = _reading(breach, population, triggers, breach.opened_on)
        if then is None or then.level == breach.level:
            continue
        why = "our method has changed" if amended[breach.entity_id].is_of_method else "our record was wrong"
        if not then.level:
            breach.withdrawn_on, breach.last_level = today, Level.WITHIN
            breach.update = f"It is withdrawn as a data error: {why}. {then.sentence}"
        elif then.level < breach.level and _has_never_been_red(breach, population, triggers, today):
            breach.level, breach.last_level = then.level, then.level
            breach.finding, breach.action = then.finding, then.action
            breach.update = f"It is amber, and was reported as red in error: {why}. {then.finding}"
        else:
            continue
        breach.revision += 1
        breach.save()
        LogEntry.objects.create(scheme_id=breach.scheme_id, breach=breach, text=breach.update)
        told[breach.scheme_id, breach.entity_id].append(breach)
    for (_, reference), found in told.items():
        alert_of_withdrawal(_notice(found, amended[reference]), since=min(each.opened_on for each in found))


def _may_be_mistaken(breach: Breach, amendment: Amendment) -> bool:
    """One that the company has since put right is left alone, unless its own accounts were corrected."""
    if breach.indicator == EVENTS:  # No correction to the accounts bears on it.
        return False
    if INDICATORS[breach.indicator].is_of_scheme:  # It rests on more than one company's records.
        return False
    found_on = breach.period_end or breach.last_period_end
    is_overtaken = not breach.is_latest or found_on != breach.last_period_end
    is_corrected = found_on is not None and any(each <= found_on for each in amendment.period_ends)
    return is_corrected if is_overtaken else breach.last_level != Level.WITHIN


def _reading(
    breach: Breach, population: scoring.Population, triggers: list[Trigger], on: date
) -> Reading | None:
    """On the accounts that the breach was found on. None where its trigger has gone."""
    held, last = population[breach.entity_id], breach.period_end or breach.last_period_end or date.max
    held = replace(held, accounts=tuple(each for each in held.accounts if each.period_end <= last))
    score = scoring.score(with_entity(population, held), held.reference, live_model(), on)
    position = position_of(
        breach.entity, score, band_of(score.probability), held.accounts, held.outside_scores, on
    )
    return readings((each for each in triggers if each.scheme_id == breach.scheme_id), position).get(
        breach.indicator
    )


def _has_never_been_red(
    breach: Breach, population: scoring.Population, triggers: list[Trigger], today: date
) -> bool:
    now = _reading(breach, population, triggers, today)
    is_on_same_accounts = breach.period_end in (None, breach.last_period_end)
    return (
        is_on_same_accounts and breach.last_level == Level.RED and now is not None and now.level != Level.RED
    )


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
