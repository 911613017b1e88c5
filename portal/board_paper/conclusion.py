"""What the report comes to, and what the board is asked to do."""

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from portal.board_paper.companies import Company, share_of_members
from portal.board_paper.report import Report
from portal.monitoring.indicators import INDICATORS
from portal.monitoring.models import Breach, Level
from portal.ui.standings import Direction
from scoring.wording import counted, day, listed, roughly

_MOST_NAMED = 5
_AFFORDING = "whether the employers can afford the scheme"
_SERIOUS, _WORRYING, _OTHER = "high", "raised", ""


class Finding(NamedTuple):
    tone: str
    companies: list[Company]
    what: str


class Verdict(NamedTuple):
    tone: str
    text: str


def verdict(report: Report, name: Callable[[object], str] = str) -> Verdict:
    """It is never an all-clear, which these checks cannot give."""
    if not report.companies:
        return Verdict(_OTHER, "Nothing has been checked.")
    of_funding = [each for each in report.breaches if INDICATORS[each.indicator].is_of_scheme]
    if serious := of_serious_concern(report):
        return Verdict(_SERIOUS, f"There is cause for serious concern about {_which(report, serious, name)}.")
    if any(each.level == Level.RED for each in of_funding) or (report.funding and report.funding.is_grave):
        return Verdict(_SERIOUS, f"There is cause for serious concern about {_AFFORDING}.")
    worrying = {each.position.entity.pk for one in _findings(report) if one.tone for each in one.companies}
    worrying |= {each.entity_id for each in _of_companies(report.breaches)}
    if found := [each for each in report.companies if each.position.entity.pk in worrying]:
        return Verdict(_WORRYING, f"There is cause for concern about {_which(report, found, name)}.")
    if of_funding:
        return Verdict(_WORRYING, f"There is cause for concern about {_AFFORDING}.")
    if report.open_breaches or report.later_breaches or report.overdue_actions:
        return Verdict(_WORRYING, "There are matters for the board to settle.")
    if report.funding and (deficit := report.funding.valuation.deficit) > 0:
        relies = f"the scheme relies on them to meet a deficit of {roughly(deficit)}"
        return Verdict(_OTHER, f"These checks found no warning sign at the companies, but {relies}.")
    return Verdict(
        _OTHER, "These checks raised no concern. They do not show that the employers can support the scheme."
    )


def of_serious_concern(report: Report) -> list[Company]:
    """The insolvent first, and then by weight."""
    red = _in_red_breach(report)
    found = [each for each in report.by_weight if each.is_in_danger or each.position.entity.pk in red]
    return sorted(found, key=lambda each: not each.after.insolvent_on)


def foremost(report: Report, most: int) -> list[Company]:
    """By weight. Half the places, and one for the weakest, go to those of serious concern, if any are."""
    serious = of_serious_concern(report)
    weakest = sorted(serious, key=lambda each: -(each.after.probability or 0))[:1]
    wanted = [*serious[: math.ceil(most / 2)], *weakest, *report.by_weight]
    chosen = list(dict.fromkeys(each.position.entity.pk for each in wanted))[:most]
    return [each for each in report.by_weight if each.position.entity.pk in chosen]


def summary(report: Report, most_named: int = _MOST_NAMED, name: Callable[[object], str] = str) -> list[str]:
    """The most serious first. Naming fewer companies shortens it, and leaves out no finding."""
    if not report.companies:
        return ["The scheme has no employers or guarantors in the portal yet."]
    lines = [f"{_named(each.companies, most_named, name)} {each.what}." for each in _findings(report)]
    if steady := sum(
        each.direction == Direction.STEADY and not each.is_doubtful for each in report.companies
    ):
        lines.append(f"The score held steady for {counted(steady, 'company', 'companies')}.")
    if report.is_unfinished:
        lines.append("Staff are still adding companies, so some may be missing.")
    if unwatched := report.gaps.unwatched:
        whom = (
            "" if report.gaps.is_all_unwatched else f" for {counted(len(unwatched), 'company', 'companies')}"
        )
        lines.append(f"The public registers are not watched{whom}, so bad news may be missing.")
    if withdrawn := len(report.withdrawn):
        lines.append(f"{counted(withdrawn, 'breach was', 'breaches were')} withdrawn as our own error.")
    if closed := len(report.closed_breaches):
        lines.append(
            f"{counted(closed, 'breach', 'breaches')} closed undecided, as a company left the scheme."
        )
    if decided := sum(map(len, report.decisions)):
        lines.append(f"A decision has been recorded on {counted(decided, 'breach', 'breaches')}.")
    if not report.breaches and report.triggers:
        other = "other " if report.withdrawn else ""
        lines.append(f"No {other}breach of a trigger was recorded in the period.")
    elif not report.breaches:
        lines.append("The scheme has no monitoring plan, so no triggers were checked.")
    return lines


def decisions_needed(report: Report, name: Callable[[object], str] = str) -> list[str]:
    lines = []
    waiting = Counter(each.level for each in report.open_breaches)
    if total := waiting.total():
        levels = ", ".join(
            f"{waiting[each]:,} {each.label.lower()}" for each in reversed(Level) if waiting[each]
        )
        lines.append(f"{counted(total, 'breach still needs', 'breaches still need')} a decision ({levels}).")
    if later := report.later_breaches:
        found = f"{counted(later, 'breach', 'breaches')} found after {day(report.end)}"
        lines.append(f"Decide on {found}, which this report leaves out.")
    if unanswered := _unanswered(report):
        lines.append(f"Decide what to do about {_named(unanswered, 1, name)}.")
    if overdue := len(report.overdue_actions):
        lines.append(f"{counted(overdue, 'action is', 'actions are')} overdue.")
    if report.is_plan_unagreed:
        lines.append("The board has not yet agreed the monitoring plan.")
    elif not report.triggers:
        lines.append("Agree a monitoring plan.")
    return lines or ["No breach is waiting for a decision, and no action is overdue."]


def _of_companies(breaches: list[Breach]) -> list[Breach]:
    return [each for each in breaches if not INDICATORS[each.indicator].is_of_scheme]


def _in_red_breach(report: Report) -> set[str]:
    return {each.entity_id for each in _of_companies(report.breaches) if each.level == Level.RED}


def _unanswered(report: Report) -> list[Company]:
    """Those in danger that no red breach has put before the board. Insolvency always counts."""
    red = _in_red_breach(report)
    return [
        each
        for each in of_serious_concern(report)
        if each.after.insolvent_on or each.position.entity.pk not in red
    ]


def _findings(report: Report) -> list[Finding]:
    waiting = {each.entity.pk for each in report.waiting_accounts if each.is_new}
    below = {one.pk for each in report.waiting_accounts for one in each.subsidiaries}
    grave = {
        one.pk
        for each in report.waiting_accounts
        if each.is_grave
        for one in (each.entity, *each.subsidiaries)
    }
    insolvent = [each for each in report.companies if each.after.insolvent_on]
    trading = [each for each in report.by_weight if not each.after.insolvent_on]
    moved = {way: [each for each in trading if each.direction == way] for way in Direction}
    restated, red = moved[Direction.RESTATED], _in_red_breach(report)

    def those(test: Callable[[Company], object]) -> list[Company]:
        return list(filter(test, trading))

    found = (
        (_SERIOUS, insolvent, "had become insolvent by the end of the period"),
        (_SERIOUS, those(lambda each: each.has_insolvent_owner), "had an insolvent owner"),
        (_SERIOUS, those(lambda each: each.has_red_event), "had a red event, whatever the score says"),
        (_SERIOUS, those(lambda each: each.risk == "high"), "ended the period at high risk"),
        (_SERIOUS, those(lambda each: each.position.entity.pk in red), "reached a red trigger"),
        (
            _WORRYING,
            those(lambda each: each.position.entity.pk in grave),
            "may be touched by a going-concern doubt, in accounts not yet checked",
        ),
        (_WORRYING, those(lambda each: each.risk == "raised"), "ended the period at raised risk"),
        (_WORRYING, those(lambda each: each.has_amber_event), "had an amber event"),
        (_WORRYING, [each for each in report.companies if each.was_sold], "changed hands"),
        (_WORRYING, moved[Direction.WEAKER], "weakened"),
        (
            _WORRYING,
            [each for each in restated if each.is_weaker_than_shown],
            "had past scores restated, to weaker ones",
        ),
        (
            _WORRYING,
            those(lambda each: each.after.cautions),
            "had a score that may mislead: see the cautions",
        ),
        (_WORRYING, those(lambda each: each.after.probability is None), "could not be scored"),
        (_OTHER, those(lambda each: each.position.entity.pk in waiting), "filed accounts not yet scored"),
        (_OTHER, those(lambda each: each.position.entity.pk in below), "had an owner with unscored accounts"),
        (_OTHER, those(lambda each: each.is_unwatched), "may have events that we have missed"),
        (_OTHER, [each for each in restated if not each.is_weaker_than_shown], "had past scores restated"),
        (_OTHER, [each for each in moved[Direction.STRONGER] if not each.is_doubtful], "strengthened"),
        (
            _OTHER,
            those(lambda each: each.direction is None and each.after.probability is not None),
            "had no score at the start to compare with",
        ),
    )
    return [Finding(*each) for each in found if each[1]]


def _which(report: Report, companies: list[Company], name: Callable[[object], str]) -> str:
    many = f"{len(companies):,} of {len(report.companies):,} companies"
    words, share = name(companies[0]) if len(companies) == 1 else many, share_of_members(companies)
    return f"{words}, with {share} of the scheme's members" if share else words


def _named(companies: list[Company], most: int, name: Callable[[object], str]) -> str:
    if not most:
        return counted(len(companies), "company", "companies")
    names = [name(each) for each in companies[:most]]
    if others := len(companies) - len(names):
        names.append(counted(others, "other"))
    return listed(names)
