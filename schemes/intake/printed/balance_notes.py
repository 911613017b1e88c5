"""What the notes add to the statements: trade creditors, pensions, and a second proof of a line."""

import re
from collections.abc import Sequence

from schemes.intake.printed import sheet_labels as labels
from schemes.intake.printed.findings import Findings, Source
from schemes.intake.printed.labels import pattern
from schemes.intake.printed.notes import Note, find
from schemes.intake.printed.sheet_labels import Part
from schemes.intake.printed.sheet_proof import Sheet
from schemes.intake.printed.sums import Entry, Run, agrees, runs_from, runs_through
from schemes.intake.printed.units import Unit

CREDITORS = pattern("^creditors | ^trade and other (?:payables|creditors) | ^(?:other)? payables")
SURELY_NOT_TRADE = pattern(
    """^(?:other|sundry) (?:creditors|payables|loans|tax) | accru | deferred | tax | social security
    | ^vat | ^paye | loan | overdraft | borrowing | lease | hire purchase
    | group (?:undertakings|companies) | director | pension"""
)
TOPICS = {
    "debtors": pattern("^debtors | ^trade and other receivables"),
    "cash": pattern("^cash (?:and cash equivalents|at bank)"),
    "current_liabilities": pattern(f"^creditors .* {labels.WITHIN}"),
    "long_term_liabilities": pattern(f"^creditors .* {labels.AFTER}"),
    "turnover": pattern("^(?:turnover|revenue)"),
}
PLAN_ASSETS = pattern("^(?:total)? (?:fair|market) value of (?:the)? (?:plan|schemes?)? assets $")
OBLIGATION = pattern("^present value of .* (?:obligations?|liabilities) | ^defined benefit obligations? $")


def read_trade_creditors(notes: Sequence[Note], sheet: Sheet, findings: Findings, face: Unit) -> None:
    """A note whose total is on the balance sheet is the right one: its year, its owner and its units."""
    if "trade_creditors" in findings.figures:
        return
    terms = sheet.of(Part.DUE_SOON)
    lines = [entry for term in terms for entry in term.shown]
    lines += [item for term in terms for item in term.items if CREDITORS.search(item.key)]
    on_face = {abs(entry.value) for entry in lines if entry.value}
    source = Source(findings, "the creditors note", face.scale)
    printed = list(find(notes, labels.TRADE_CREDITORS))
    for note, index in printed:
        entry = note.entries[index]
        runs = [run for run in runs_through(note.entries, index) if _is_among(run.total, on_face)]
        runs = runs or _untotalled(note, index, lines)
        if runs or abs(entry.value) in on_face:
            run = runs[0] if runs else Run([entry], lines[0])
            source.check(run.as_sum("The creditors note adds up to the balance sheet's figure"))
            items = [item for item in run.items if labels.TRADE_CREDITORS.search(item.key)]
            source.keep("trade_creditors", abs(sum(item.value for item in items)), items)
            return
    for run in _runs_under(notes, CREDITORS):
        is_all = len(terms) == 1 and abs(run.total.value) == abs(terms[0].value)
        if is_all and all(
            SURELY_NOT_TRADE.search(item.key) and "trade" not in item.key for item in run.items
        ):
            source.check(run.as_sum("The creditors note adds up to the balance sheet's figure"))
            source.nil("trade_creditors", run.total.page)
            return
    mixed = [item for term in terms for item in term.items if labels.TRADE_AND_OTHER.search(item.key)]
    mixed += [note.entries[index] for note, index in find(notes, labels.TRADE_AND_OTHER)]
    if printed:
        note, index = printed[0]
        source.leave_out(
            "trade_creditors", [note.entries[index]], "the note does not add up to the balance sheet"
        )
    elif mixed:
        reason = "it is printed only together with other creditors"
        Source(findings, "the accounts", face.scale).leave_out("trade_creditors", mixed[:1], reason)


def confirm_from_notes(notes: Sequence[Note], findings: Findings, face: Unit) -> None:
    """A line that its statement could not prove is proved by a note that adds up to it."""
    for figure, entry in findings.unproved.items():
        if figure in TOPICS and figure not in findings.figures and entry.value:
            source = Source(findings, "the statements, and in their note", face.scale)
            for run in _runs_under(notes, TOPICS[figure]):
                if abs(run.total.value) == abs(entry.value) and run.total.page != entry.page:
                    source.check(run.as_sum(f"The note adds up to '{entry.label[:80]}'"))
                    source.keep(figure, abs(entry.value) if "liabilities" in figure else entry.value, [entry])
                    break


def read_pension_note(notes: Sequence[Note], sheet: Sheet, findings: Findings, face: Unit) -> None:
    """For a deficit that the balance sheet shows only among its provisions."""
    if "pension_deficit" in findings.figures or "pension_deficit" in findings.left_out:
        return
    provided = {
        abs(item.value)
        for term in sheet.terms
        for item in term.items
        if term.items_are_proved and (term.part is Part.PROVISIONS or labels.NOT_DEBT.search(item.key))
    }
    source = Source(findings, "the pensions note", face.scale)
    for note, index in find(notes, PLAN_ASSETS):
        assets = note.entries[index]
        owed = [
            entry for entry in note.entries[max(index - 1, 0) : index + 2] if OBLIGATION.search(entry.key)
        ]
        if not owed or not (deficit := abs(owed[0].value) - abs(assets.value)):
            continue
        totals = [
            entry for entry in note.entries[index + 1 : index + 3] if abs(abs(entry.value) - deficit) < 1e-4
        ]
        # A subsidiary may describe a scheme that another company carries, so the sheet must show it too.
        if totals and abs(totals[0].value) in provided:
            source.check(
                Run([assets, *owed], totals[0]).as_sum("The scheme's liabilities less assets are its deficit")
            )
            source.keep("pension_deficit", abs(totals[0].value), totals[:1])
            return
        source.leave_out("pension_deficit", [assets, *owed], "the balance sheet shows no such line")


def _runs_under(notes: Sequence[Note], topic: re.Pattern[str]) -> list[Run]:
    runs = []
    for note, index in find(notes, topic, headings=True):
        following: Sequence[Entry] = note.entries[index + 1 : index + 6]
        if note.entries[index].is_heading and not all(entry.is_heading for entry in following):
            runs += runs_from(note.entries, index)
    return runs


def _is_among(total: Entry, on_face: set[float]) -> bool:
    """A note and the sheet may be rounded apart."""
    return any(agrees([abs(total.value), 0], figure, [total]) for figure in on_face)


def _untotalled(note: Note, index: int, on_face: Sequence[Entry]) -> list[Run]:
    """Where the note's total is missing or misread, its lines may still come to the sheet's figure."""
    start = end = index
    while start and note.entries[start - 1].label and not note.entries[start - 1].is_heading:
        start -= 1
    while end < len(note.entries) and not (note.entries[end].may_be_total or note.entries[end].is_heading):
        end += 1
    items = note.entries[start:end]
    total = abs(sum(item.value for item in items))
    return [
        Run(items, line)
        for line in on_face
        if len(items) > 1 and total and abs(total - abs(line.value)) < 1e-4
    ]
