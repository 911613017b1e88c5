"""Petitions and insolvency procedures: from the cases, then any filing or status that no case explains."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from schemes.companies_house.fields import Json, objects, text, when
from schemes.companies_house.filing_signs import Sign
from schemes.companies_house.insolvency import ENDS, LONGEST_CASE, dates_of, start_of
from schemes.companies_house.models import IN_BUSINESS
from schemes.companies_house.strike_off_events import DISSOLVED
from schemes.events.reports import PETITION, VAGUE, WINDINGS_UP, Report

WORDS = {
    PETITION: "A court has been asked to wind it up.",
    "winding_up_order": "A court ordered it to be wound up.",
    "solvent_liquidation": "Its owners began to wind it up, declaring it solvent.",
    "moratorium": "It obtained a moratorium against its creditors.",
    "insolvency_step/administration": "It went into administration.",
    "insolvency_step/liquidation": "It went into creditors' voluntary liquidation.",
    "insolvency_step/arrangement": "It entered a voluntary arrangement with its creditors.",
    "insolvency_step/receiver": "A receiver was appointed over some or all of its property.",
    "insolvency_step/provisional": "A court appointed a provisional liquidator.",
    "insolvency_step/plan": "A court approved a plan to restructure its debts.",
    "insolvency_step/other": "The register lists insolvency proceedings against it.",
    "insolvency_step/winding-up": "It is being wound up. The register does not yet say if it is solvent.",
    "insolvency_step/proceedings": "The register shows insolvency proceedings, with no details yet.",
}
ORDERED = "The court has since ordered it to be wound up."
STILL_ACTIVE = "The register shows the company as active, long afterwards."
#: An active company has outlived a procedure that began this long ago.
OUTLIVED_AFTER = timedelta(days=366)
#: The subject for each status that shows a procedure.
STATUSES = {
    "administration": "insolvency_step/administration",
    "insolvency-proceedings": "insolvency_step/proceedings",
    "liquidation": "insolvency_step/winding-up",
    "receivership": "insolvency_step/receiver",
    "voluntary-arrangement": "insolvency_step/arrangement",
}
_CASES = {
    "administration-order": "insolvency_step/administration",
    "in-administration": "insolvency_step/administration",
    "administrative-receiver": "insolvency_step/receiver",
    "scottish-administrative-receiver": "insolvency_step/receiver",
    "receiver-manager": "insolvency_step/receiver",
    "compulsory-liquidation": "winding_up_order",
    "corporate-voluntary-arrangement": "insolvency_step/arrangement",
    "corporate-voluntary-arrangement-moratorium": "moratorium",
    "moratorium": "moratorium",
    "creditors-voluntary-liquidation": "insolvency_step/liquidation",
    "members-voluntary-liquidation": "solvent_liquidation",
}
#: These can run for years at a company that is shown as active.
_SLOW = {"insolvency_step/arrangement", "insolvency_step/receiver"}
_ENDED = "The register shows that this has ended, which need not mean that its debts were paid."
#: How far a filing's date may be from its case's.
_SLACK = timedelta(days=31)


def procedures(
    profile: Json, cases: list[Json], signs: list[Sign], dissolved: Report | None, today: date
) -> list[Report]:
    status = text(profile, "company_status")
    reports = [report for case in cases for report in _from_case(case, signs, today)]
    reports = [_aged(each, status, today) for each in reports]
    for sign in sorted(signs, key=lambda each: each.name in VAGUE):
        if sign.name in WORDS and not any(_explains(each, sign) for each in reports):
            report = _closed(Report(sign.name, sign.on, WORDS[sign.name]), signs)
            reports.append(_aged(report, status, today))
    if dissolved:
        return [each.ended(dissolved.on, DISSOLVED) for each in reports]
    if subject := STATUSES.get(status):
        shown = [each for each in reports if each.subject in _family(subject)]
        if not shown:
            reports.append(Report(subject, today, WORDS[subject]))
        elif all(each.ended_on for each in shown):
            # While the status stands, the end of a case is no recovery.
            latest = max(shown, key=lambda each: each.on)
            reports[reports.index(latest)] = replace(latest, ended_on=None, ending="")
    return reports


def _from_case(case: Json, signs: list[Sign], today: date) -> Iterator[Report]:
    subject = _CASES.get(text(case, "type"), "insolvency_step/other")
    start = min(dates_of(case, {"moratorium-started-on"}), default=None) or start_of(case)
    if petitioned := min(dates_of(case, {"petitioned-on"}), default=None):
        petition = Report(PETITION, petitioned, WORDS[PETITION])
        if subject == "winding_up_order":
            yield petition.ended(start, ORDERED) if start else petition
            if not start:
                return
    end = max(dates_of(case, ENDS | {"moratorium-ended-on"}), default=None)
    ceased = [when(each, "ceased_to_act_on") for each in objects(case, "practitioners")]
    if not end and subject == "insolvency_step/receiver" and all(ceased):
        end = max(filter(None, ceased), default=None)
    start = start or min(dates_of(case, {"declaration-solvent-on", "instrumented-on"}), default=None) or end
    if start is None:
        return  # Many old cases have no dates. One that is live shows in the status or the filings.
    report = Report(subject, min(start, today), WORDS[subject])
    if end and end <= today and subject not in WINDINGS_UP:  # A finished winding-up leaves nothing.
        report = report.ended(end, _ENDED)
    # There can be several receivers, and a filing does not say which has gone.
    yield report if subject == "insolvency_step/receiver" else _closed(report, signs)


def _closed(report: Report, signs: list[Sign]) -> Report:
    ends = (each.on for each in signs if each.name == f"end of {report.subject}" and each.on >= report.on)
    return report.ended(on, _ENDED) if (on := min(ends, default=None)) else report


def _aged(report: Report, status: str, today: date) -> Report:
    limit = report.on + (LONGEST_CASE if report.subject in _SLOW else OUTLIVED_AFTER)
    is_outlived = status in IN_BUSINESS and limit < today
    return report.ended(limit, STILL_ACTIVE, is_inferred=True) if is_outlived else report


def _explains(report: Report, sign: Sign) -> bool:
    is_during = report.on - _SLACK <= sign.on <= max(report.ended_on or date.max, report.on + _SLACK)
    return is_during and report.subject in _family(sign.name)


def _family(subject: str) -> set[str]:
    return {subject, *VAGUE[subject], "insolvency_step/winding-up"} if subject in VAGUE else {subject}
