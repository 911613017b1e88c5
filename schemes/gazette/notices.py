"""Turns the notices about a company into events."""

from datetime import date, timedelta

from django.db.models import Max
from django.utils import timezone

from schemes.companies_house.insolvency_events import ORDERED, OUTLIVED_AFTER, STILL_ACTIVE, WORDS
from schemes.companies_house.models import IN_BUSINESS, Check
from schemes.companies_house.profiles import could_be
from schemes.companies_house.strike_off_events import DISSOLVED, GONE
from schemes.events.reports import PETITION, Report, reconcile
from schemes.gazette.client import Notice
from schemes.models import Entity, Event

#: The subject of each notice code that is followed.
CODES = {
    "2410": "insolvency_step/administration",
    "2441": "insolvency_step/liquidation",
    "2443": "insolvency_step/liquidation",
    "2450": PETITION,
    "2452": "winding_up_order",
    "2461": "petition_dismissed",
}
#: The end of a petition that was paid off is often not published.
LONGEST_PETITION = timedelta(days=2 * 366)
_WORDS = WORDS | {"petition_dismissed": "The court dismissed a petition to wind it up."}


def record_notices(entity: Entity, notices: dict[Notice, str], today: date) -> None:
    """`notices` are those about this company, each with the name that it gives."""
    reports: list[Report] = []
    for notice in sorted(notices, key=lambda each: (each.on, each.code)):
        subject, name = CODES[notice.code], notices[notice]
        words = f"{_WORDS[subject]} See notice {notice.id} in The Gazette."
        if name and not could_be({"company_name": name}, entity.name):
            words += f" It gives this company's number, but the name {name}."
        petitions = [at for at, each in enumerate(reports) if each.subject == PETITION and not each.ended_on]
        if subject == "winding_up_order":
            for at in petitions:
                reports[at] = reports[at].ended(notice.on, ORDERED)
        elif subject == "petition_dismissed":
            for at in petitions[-1:]:  # Another creditor's may still stand.
                reports[at] = reports[at].ended(notice.on, "The court dismissed the petition.")
        reports.append(Report(subject, min(notice.on, today), words))
    seen_on, reason = _last_seen(entity)
    reconcile(entity.pk, [_aged(each, seen_on, reason, today) for each in reports], Event.Source.GAZETTE)


def _last_seen(entity: Entity) -> tuple[date | None, str]:
    """The last day on which it is known to have been carrying on, and how we know."""
    check = Check.objects.filter(pk=entity.pk).first()
    if check and check.checked_at:
        if check.status in GONE:
            return None, DISSOLVED
        return (timezone.localdate(check.checked_at) if check.status in IN_BUSINESS else None), STILL_ACTIVE
    latest = entity.accounts.live().aggregate(on=Max("period_end"))["on"]
    return latest, "It has made up accounts since, long afterwards."


def _aged(report: Report, seen_on: date | None, reason: str, today: date) -> Report:
    if report.subject == "petition_dismissed":
        return report
    limit = report.on + OUTLIVED_AFTER
    if reason == DISSOLVED or (seen_on and seen_on > limit):
        return report.ended(min(limit, today), reason, is_inferred=True)
    if report.subject == PETITION and today - report.on > LONGEST_PETITION:
        return report.ended(limit, "No outcome has been published in two years.", is_inferred=True)
    return report
