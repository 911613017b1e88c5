"""Page one of the paper, which stands by itself however many companies there are."""

import math
from datetime import date
from typing import Any

from django.utils.text import Truncator

from portal.board_paper.chart import chart
from portal.board_paper.conclusion import decisions_needed, foremost, summary, verdict
from portal.board_paper.report import Report
from portal.board_paper.sections import NO_FUNDING, cell
from portal.monitoring.models import Level
from portal.ui.events import is_red
from schemes.events.kinds import KINDS
from scoring.wording import LIMIT, NOTICE, counted, day, listed

#: Of 450. The rest are the template's own: headings, the chart's scale and the foot of the page.
_MOST_WORDS = 410
_LONGEST_CAUTION = 20
_MOST_KINDS = 2
#: A longer one may be broken across lines, and then counts as several.
LONGEST_WORD = 24
#: Companies named in a finding, with their breaches listed, in the table, and charted. The fullest first.
_CUTS = (
    (3, 4, 8, 4),
    (2, 3, 6, 4),
    (1, 2, 5, 3),
    (1, 1, 4, 3),
    (1, 0, 3, 2),
    (0, 1, 4, 2),
    (0, 0, 2, 1),
    (0, 0, 1, 1),
)


def front_page(report: Report, today: date, issued_by: str = "") -> dict[str, Any]:
    dated = f"Issued by {_short(issued_by)} on" if issued_by else "Prepared on"
    fixed: dict[str, Any] = {
        "scheme": Truncator(Truncator(str(report.scheme)).words(14)).chars(110),
        "dates": f"{day(report.start)} to {day(report.end)}. {dated} {day(today)}.",
        "verdict": verdict(report, _short)._asdict(),
        "funding": _funding(report),
        "needed": decisions_needed(report, _short),
        "notice": f"{NOTICE} {LIMIT}",
    }
    for named, breaches, rows, charted in _CUTS:
        page = fixed | {
            "summary": [*_red_events(report), *summary(report, named, _short)],
            "breaches": _breaches(report, breaches),
            "chart": [
                each | {"name": _short(each["name"])} for each in chart(foremost(report, charted), report.end)
            ],
            "companies": [
                [
                    cell(_short(each)),
                    cell(each.role),
                    cell(each.membership),
                    cell(*each.at_end),
                    cell(each.move),
                ]
                for each in foremost(report, rows)
            ],
            "others": _others(len(report.companies) - rows),
        }
        bullets = sum(len(page[key]) for key in ("summary", "needed", "breaches"))
        if _words(page) + bullets <= _MOST_WORDS:
            return page
    return page | {"notice": NOTICE}


def _red_events(report: Report) -> list[str]:
    kinds = dict.fromkeys(
        "a private note" if event.scheme_id else KINDS[event.kind].title.lower()
        for each in report.by_weight
        for event in each.position.events
        if is_red(event)
    )
    titles = [*kinds] if len(kinds) <= _MOST_KINDS else [*[*kinds][:_MOST_KINDS], "others"]
    return [f"Red events still standing: {listed(titles)}."] if titles else []


def _funding(report: Report) -> str:
    if not (funding := report.funding):
        return NO_FUNDING
    cautions = [each for each in funding.cautions[:1] if _words(each) <= _LONGEST_CAUTION]
    if cautions != funding.cautions:
        cautions.append("See the cautions under Funding.")
    return " ".join([funding.headline, *funding.findings[:1], *cautions])


def _breaches(report: Report, most: int) -> list[str]:
    by_company = report.open_by_company
    lines = [
        f"{_short(found[0].company)}: "
        + listed([f"{each.label.lower()} ({Level(each.level).label.lower()})" for each in found])
        + "."
        for found in by_company[:most]
    ]
    return [*lines, *_others(len(by_company) - most)] if lines else []


def _others(count: int) -> list[str]:
    return [f"Later pages have {counted(count, 'more company', 'more companies')}."] if count > 0 else []


def _short(name: object) -> str:
    return Truncator(Truncator(str(name)).words(7)).chars(52)


def _words(part: object) -> int:
    if isinstance(part, dict):
        return sum(_words(value) for key, value in part.items() if key not in ("tone", "tones"))
    if isinstance(part, list):
        return sum(map(_words, part))
    words = part.split() if isinstance(part, str) else []
    return sum(math.ceil(len(each) / LONGEST_WORD) for each in words)
