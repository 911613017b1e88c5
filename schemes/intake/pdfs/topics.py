"""Which pages are worth reading closely, by the words that were glimpsed on them."""

import re
from collections.abc import Iterator, Sequence

from schemes.intake.pdfs.skim import Glimpse
from schemes.intake.printed import statements
from schemes.intake.printed.dividends import CHANGES
from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.lines import whole_titles

TITLE = pattern(f"{statements.SHEET.pattern} | {statements.INCOME.pattern} | {statements.ACTIVITIES.pattern}")
OTHER_TITLE = pattern("notes to | report (?!and) | cash flow | contents | detailed")
STATEMENT_LINE = pattern(
    """^net current (?:assets|liab) | ^total assets less | ^(?:total)? current (?:assets|liabilities) $
    | ^capital and reserves | ^cost of sales | ^gross (?:profit|loss) | ^administrat.{2,3} expenses
    | ^total (?:incom|expenditure|resources) | ^(?:turnover|revenue) $ | ^called up share | ^total equity
    | ^net assets | before tax | ^fixed assets $"""
)
NOTE_LINES = pattern(
    """^trade (?:creditors|payables|accounts payable) | ^trade and other (?:payables|creditors)
    | ^creditors .* (?:within|falling) | ^(?:gross|staff)? (?:wages|salaries) | ^social security costs
    | ^(?:staff|employee) (?:costs|numbers) | ^closing .{0,10} shareholders
    | ^(?:equity|ordinary)? dividends? (?:paid|$) | ^(?:fair|market) value of (?:plan|scheme) assets $"""
)
HEAD_COUNT = pattern("average .{0,20} (?:num|no of|employ|head)| number of (?:employees|staff|persons)")
ABOUT = {
    "employees": HEAD_COUNT,
    "employee_remuneration": pattern("^(?:gross|staff)? (?:wages|salaries) | ^social security"),
    "trade_creditors": pattern("^trade (?:creditors|payables)"),
    "dividends_paid": pattern(f"{CHANGES.pattern} | ^closing .{{0,10}} shareholders"),
}
WORDING = pattern(
    """going concern | material uncertaint | emphasis of matter | basis of prepar | ultimate
    | controlling part | ^(?:immediate)? parent (?:undertaking|company) | ^control $"""
)
#: All that the statements and their notes can be found by, in a page that is text.
IN_TEXT = re.compile(
    r"balance\s*sheet|financial\s+(?:position|activit)|profit\s+(?:and|&|or)\s+loss|income|changes\s+in"
    r"|creditors|payables|wages|salaries|average|employees|dividend|debtors|receivables|cash\s+a"
    r"|turnover|revenue|(?:fixed|current|plan|scheme)\s+assets|current\s+liab|equity|reserves|funds"
    r"|before\s+tax"
)
TITLE_LINES = 7
#: As a share of the page's height: what follows a heading and may answer it.
PASSAGE = 0.2
FOOT = 0.93
STILL_ON_GOING_CONCERN = re.compile(
    r"(?i)going concern|uncertain|doubt|forecast|facilit|covenant|funding|financial support"
    r"|foreseeable|fall due"
)


def is_statement(glimpses: Sequence[Glimpse], *, follows_one: bool) -> bool:
    """A page with a statement's title, or with its lines where the title was missed."""
    keys = [key_of(each.text) for each in glimpses]
    top = [key_of(text) for text in whole_titles([each.text for each in glimpses[:TITLE_LINES]])]
    is_titled = any(TITLE.search(key) and not statements.NO_TITLE.search(key) for key in top)
    is_other = any(OTHER_TITLE.search(key) for key in top)
    lines = sum(bool(STATEMENT_LINE.search(key)) for key in keys)
    if sum(each.is_tabular for each in glimpses) < 2:
        return False
    return is_titled and lines > 0 if is_other else is_titled or lines >= (1 if follows_one else 4)


def may_have_figures(text: str) -> bool:
    """For a page of text, whose words are slow to place."""
    text = text.lower()
    has_lines = len(re.findall(r"(?m)[\d)\u2013-] *\r?$", text)) > 2
    return bool((has_lines and IN_TEXT.search(text)) or re.search(r"average\s+(?:\w+\s+)?number", text))


def has_table(glimpses: Sequence[Glimpse]) -> bool:
    return sum(each.is_tabular for each in glimpses) > 3


def has_notes(glimpses: Sequence[Glimpse]) -> bool:
    keys = [key_of(each.text) for each in glimpses]
    has_figures = sum(each.is_tabular for each in glimpses) > 1
    return any(CHANGES.search(key) for key in keys[:TITLE_LINES] if has_figures) or any(
        HEAD_COUNT.search(key) or (each.is_tabular and NOTE_LINES.search(key))
        for key, each in zip(keys, glimpses, strict=True)
    )


def passages(glimpses: Sequence[Glimpse], *, runs_on: bool = False) -> Iterator[tuple[float, float]]:
    """The top and bottom of each stretch of a page that speaks of going concern or of a parent."""
    start, end = (0.0, PASSAGE + 0.1) if runs_on else (None, None)
    for each in glimpses:
        if WORDING.search(key_of(each.text)):
            if start is not None and end is not None and each.top > end:
                yield start, end
                start = None
            start = max(each.top - 0.006, 0) if start is None else start
            end = min(each.top + PASSAGE, 1)
    if start is not None and end is not None:
        yield start, end
