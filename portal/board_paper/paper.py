"""The board paper as a PDF: all that it says, its typesetting, and keeping it as issued."""

import hashlib
import json
import re
from datetime import date
from pathlib import Path
from typing import Any

import typst
from django.http import HttpResponse
from django.utils.text import slugify

from portal.access.models import User
from portal.board_paper import fonts
from portal.board_paper.front_page import LONGEST_WORD, front_page
from portal.board_paper.models import IssuedPaper
from portal.board_paper.report import Report
from portal.board_paper.sections import sections
from portal.ui.downloads import attachment
from portal.ui.templatetags.scores import keep_signs
from schemes.month_ends import uk_today
from scoring.wording import LIMIT, day

PDF = "application/pdf"
_TEMPLATE = Path(__file__).with_name("paper.typ")
_LONG_WORD = re.compile(rf"\S{{{LONGEST_WORD}}}(?=\S)")


def basis(today: date) -> str:
    return (
        f"Prepared on {day(today)}, from the records held and the scheme's companies on that day. "
        "The scores reproduce methods published by the Pension Protection Fund (PPF). "
        f"They are not official PPF scores, a credit rating or advice. {LIMIT}"
    )


def content(report: Report, comment: str = "", issued_by: str = "") -> dict[str, Any]:
    today = uk_today()
    return {
        "front": front_page(report, today, issued_by),
        "blocks": sections(report),
        "comment": comment,
        "basis": basis(today),
    }


def typeset(paper: dict[str, Any]) -> bytes:
    """The words reach Typst as data, so nothing that anybody has typed is read as markup."""
    data = json.dumps(_breakable(paper), ensure_ascii=False)
    inputs = {"paper": data, "missing": "" if fonts.can_print(data) else fonts.MISSING}
    return typst.compile(str(_TEMPLATE), sys_inputs=inputs)


def issue(report: Report, comment: str, by: User) -> IssuedPaper:
    paper = content(report, comment, str(by))
    digest = hashlib.sha256(json.dumps(paper).encode()).hexdigest()
    details = {"start": report.start, "end": report.end, "issued_by": str(by), "pdf": typeset(paper)}
    return IssuedPaper.objects.get_or_create(details, scheme=report.scheme, digest=digest)[0]


def download(report: Report, comment: str = "") -> HttpResponse:
    return attachment(typeset(content(report, comment)), f"{_name(report.scheme.pk, report.end)}.pdf", PDF)


def download_issued(paper: IssuedPaper) -> HttpResponse:
    return attachment(bytes(paper.pdf), f"{_name(paper.scheme_id, paper.end)}-as-issued.pdf", PDF)


def _name(scheme: str, end: date) -> str:
    return slugify(f"{scheme} board paper {end}")


def _breakable(part: Any) -> Any:
    """A line may break inside a word that would run off the page, but never after a minus sign."""
    if isinstance(part, str):
        return keep_signs(_LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", part))
    if isinstance(part, dict):
        return {key: _breakable(value) for key, value in part.items()}
    return list(map(_breakable, part)) if isinstance(part, list) else part
