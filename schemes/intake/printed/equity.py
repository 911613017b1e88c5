"""Shareholders' funds and retained earnings, for companies, groups, charities and LLPs."""

from schemes.intake.printed import sheet_labels as labels
from schemes.intake.printed.findings import Source
from schemes.intake.printed.sheet_labels import Milestone, Part
from schemes.intake.printed.sheet_parts import Term
from schemes.intake.printed.sheet_proof import Sheet
from schemes.intake.printed.sums import Entry, Subtotals


def owed_to_members(sheet: Sheet) -> tuple[bool, list[Entry]]:
    """Whether an LLP says that it owes its members within a year, and the lines of what it owes them."""
    owed: list[Entry] = []
    is_soon = False
    for term in sheet.of(Part.EQUITY):
        for item in term.items:
            words = term.headings.get(item, "") + item.key
            if labels.DUE_TO_MEMBERS.search(words) and not labels.MEMBERS_EQUITY.search(item.key):
                owed.append(item)
                is_soon |= bool(labels.SOON.search(words))
    return is_soon, owed


def read_equity(sheet: Sheet, source: Source, is_charity: bool) -> None:
    terms = sheet.of(Part.EQUITY)
    if len(terms) != 1:
        lines = [mark.entry for mark in sheet.marks if mark.milestone is Milestone.NET_ASSETS]
        lines = lines or sheet.terms[-1].shown
        source.leave_out("shareholders_funds", lines, "the capital and reserves cannot be made out")
        return
    term = terms[0]
    _read_funds(sheet, term, source)
    retained = [item for item in term.items if labels.RETAINED.search(item.key)]
    if is_charity and (funds := source.findings.figures.get("shareholders_funds")):
        source.findings.figures["retained_earnings"] = funds
    elif retained:
        value = sum(item.value for item in retained)
        # A lone line under a heading takes its sign from the other side of the sheet.
        is_flipped = term.settled is not None and term.settled * term.value < 0
        source.keep_if(term.items_are_proved, "retained_earnings", -value if is_flipped else value, retained)


def _read_funds(sheet: Sheet, term: Term, source: Source) -> None:
    figure = "shareholders_funds"
    # Where the other side is printed and differs, this may be only a subtotal that happens to add up.
    proved = term.settled is not None or (term.adds_up and not term.after and _is_final(term))
    total = term.value if term.settled is None else term.settled
    inside = [
        item for item in term.items if labels.MINORITY.search(item.key) or labels.HYBRID.search(item.key)
    ]
    if term.total and labels.OWNERS.search(term.total.key):
        inside = [item for item in inside if labels.MINORITY.search(item.key)]
    outside = [entry for entry in term.after if labels.MINORITY.search(entry.key)]
    owners = [
        entry for entry in term.subtotals if labels.OWNERS.search(entry.key) and entry is not term.total
    ]
    if members := owed_to_members(sheet)[1]:
        rest = total - sum(entry.value for entry in members)
        how = "Members' interests, less the loans and debts due to them,"
        source.keep_if(proved and term.items_are_proved, figure, rest, [*term.shown, *members], how)
    elif owners and not (term.total and labels.OWNERS.search(term.total.key)):
        source.keep_if(term.items_are_proved, figure, owners[-1].value, owners[-1:])
    elif inside or (outside and abs(total) == abs(term.value) and any(entry.value for entry in outside)):
        minority = inside or outside
        last = term.after.index(outside[-1]) + 1 if outside else 0
        is_shown = (
            term.items_are_proved if inside else Subtotals(term.after[:last]).are_summed_by(term.shown[-1])
        )
        value = total - sum(entry.value for entry in minority)
        how = "Total equity less what is not the shareholders'"
        source.keep_if(is_shown and (proved or term.adds_up), figure, value, [*term.shown, *minority], how)
    elif outside:
        source.keep_if(proved, figure, term.value, term.shown)
    else:
        source.keep_if(proved, figure, total, term.shown)


def _is_final(term: Term) -> bool:
    key = term.total.key if term.total else ""
    return bool(labels.OWNERS.search(key)) or key in {"totalequity", "totalfunds"}
