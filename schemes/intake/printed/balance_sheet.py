"""The assets and liabilities that are scored, from a balance sheet whose sums have been checked."""

import re
from collections.abc import Sequence

from schemes.intake.printed import sheet_labels as labels
from schemes.intake.printed.equity import owed_to_members, read_equity
from schemes.intake.printed.findings import Source
from schemes.intake.printed.sheet_labels import Milestone, Part
from schemes.intake.printed.sheet_parts import LIABILITIES, Term, part_of
from schemes.intake.printed.sheet_proof import Sheet
from schemes.intake.printed.sums import Entry

#: Lines that stand outside the parts and are no debt, so that they leave long-term liabilities as printed.
KNOWN_LOOSE = (
    labels.PENSION,
    labels.NOT_DEBT,
    labels.HELD_FOR_SALE,
    labels.ACCRUALS,
    labels.PREPAYMENTS,
    labels.MINORITY,
)


def read_balance_sheet(sheet: Sheet, source: Source, is_charity: bool) -> None:
    for done in sheet.sums:
        source.check(done)
    _name_fixed_assets(sheet)
    page = sheet.terms[0].shown[0].page
    strange = [
        term
        for term in sheet.of(Part.LOOSE)
        if term.value and not any(words.search(term.items[0].key) for words in KNOWN_LOOSE)
    ]
    strange_assets = [term for term in strange if term.settled is None or term.settled > 0]
    if not sheet.of(Part.CURRENT):
        # With their heading lost, current assets run on from the fixed ones.
        strange_assets += [
            term
            for term in sheet.of(Part.FIXED)
            if any(labels.CASH.search(item.key) or labels.DEBTORS.search(item.key) for item in term.items)
        ]
    for figure, part in (("fixed_assets", Part.FIXED), ("current_assets", Part.CURRENT)):
        terms = sheet.of(part)
        if terms and not any(_may_be_in(part, term, sheet) for term in strange_assets):
            proved = all(term.is_proved for term in terms)
            source.keep_if(proved, figure, sum(term.value for term in terms), _shown(terms))
        elif strange_assets:
            source.leave_out(
                figure, _shown(strange_assets), "the sheet does not say what kind of asset it is"
            )
        elif sheet.is_complete:
            source.nil(figure, page)
    _read_assets(sheet, source, page, may_be_nil=not strange_assets)
    _read_liabilities(sheet, source, page, [term for term in strange if (term.settled or -1) < 0])
    _read_pensions(sheet, source)
    read_equity(sheet, source, is_charity)
    for figure, milestone in (
        ("total_assets", Milestone.ASSETS),
        ("capital_employed", Milestone.LESS_CURRENT),
    ):
        printed = [mark.entry for mark in sheet.marks if mark.milestone is milestone]
        if printed and not (figure == "capital_employed" and owed_to_members(sheet)[1]):
            value, entry = sheet.proved.get(milestone, (0.0, printed[0]))
            source.keep_if(milestone in sheet.proved, figure, value, [entry])


def _shown(terms: Sequence[Term]) -> list[Entry]:
    return [entry for term in terms for entry in term.shown]


def _may_be_in(part: Part, loose: Term, sheet: Sheet) -> bool:
    """Whether a line that is not understood stands where it could belong to a part."""
    parts = [term.part for term in sheet.terms[: sheet.terms.index(loose)]]
    if part is Part.FIXED:
        return loose.part is part or (Part.CURRENT not in parts and bool(sheet.of(Part.CURRENT)))
    has_total = all(term.total and term.total.label for term in sheet.of(part))
    return not has_total and not LIABILITIES & set(parts) and Part.FIXED in parts


def _name_fixed_assets(sheet: Sheet) -> None:
    """A short sheet may list its fixed assets first, under no heading."""
    if not sheet.of(Part.FIXED):
        for term in sheet.terms:
            key = term.shown[0].key
            if term.part is not Part.LOOSE:
                break
            if labels.OTHER_FIXED.search(key) or labels.INTANGIBLE.search(key):
                term.part = Part.FIXED


def _keep_lines(source: Source, figure: str, terms: Sequence[Term], words: re.Pattern[str]) -> bool:
    found = [(term, item) for term in terms for item in term.items if words.search(item.key)]
    if found:
        sign = -1 if found[0][0].part in LIABILITIES and sum(i.value for i in found[0][0].items) < 0 else 1
        proved = all(term.items_are_proved for term, _ in found)
        source.keep_if(
            proved, figure, sign * sum(item.value for _, item in found), [item for _, item in found]
        )
    return bool(found)


def _holds_only(sheet: Sheet, part: Part, *known: re.Pattern[str]) -> bool:
    """Whether every line of a part is proved, and is known to be something else."""
    terms = sheet.of(part)
    items = [item for term in terms for item in term.items if item.value]
    is_proved = all(term.items_are_proved for term in terms) if terms else sheet.is_complete
    return is_proved and all(any(words.search(item.key) for words in known) for item in items)


def _read_assets(sheet: Sheet, source: Source, page: int, may_be_nil: bool) -> None:
    current = sheet.of(Part.CURRENT)
    debts = (labels.DEBTORS, labels.PART_OF_DEBTORS)
    keys = [item.key for term in current for item in term.items]
    has_headline = any(labels.DEBTORS.search(key) for key in keys)
    debtors = labels.DEBTORS_BY_DATE if has_headline else labels.PART_OF_DEBTORS
    for figure, part, words, others in (
        ("cash", Part.CURRENT, labels.CASH, (*debts, labels.OTHER_CURRENT)),
        ("debtors", Part.CURRENT, debtors, (labels.CASH, labels.OTHER_CURRENT)),
        ("intangible_assets", Part.FIXED, labels.INTANGIBLE, (labels.OTHER_FIXED,)),
    ):
        if _keep_lines(source, figure, sheet.of(part), words):
            continue
        if stray := [term.items[0] for term in sheet.of(Part.LOOSE) if words.search(term.items[0].key)]:
            source.leave_out(figure, stray, f"it is not shown to be among the {part.value}")
        elif may_be_nil and _holds_only(sheet, part, *others):
            source.nil(figure, page)


def _read_liabilities(sheet: Sheet, source: Source, page: int, strange: Sequence[Term]) -> None:
    is_soon, members = owed_to_members(sheet)
    # Whatever it is called, a debt that is deducted to reach net current assets is a current one.
    beside = [term for term in strange if term in sheet.current and sheet.of(Part.DUE_SOON)]
    strange = [term for term in strange if term not in beside]
    members_proved = all(term.is_proved for term in sheet.of(Part.EQUITY))
    for figure, part in (("current_liabilities", Part.DUE_SOON), ("long_term_liabilities", Part.DUE_LATER)):
        is_later = part is Part.DUE_LATER
        terms = sheet.of(part) + ([] if is_later else beside)
        if strange and (not terms or (is_later and sheet.is_complete)):
            source.leave_out(figure, _shown(strange), "the sheet does not say what kind of liability it is")
            continue
        value, entries, proved = 0.0, list[Entry](), True
        for term in terms:
            debts = [item for item in term.items if not (is_later and _is_no_debt(item))]
            if len(debts) < len(term.items) or (is_later and not term.items_are_proved and len(debts) > 1):
                sign = -1 if sum(item.value for item in term.items) < 0 else 1
                value += sign * sum(item.value for item in debts)
                entries += debts
                proved &= term.items_are_proved
            elif is_later and term.total is None and labels.ALL_NON_CURRENT.search(term.items[0].key):
                source.leave_out(figure, term.items, "it may include provisions, deferred tax or pensions")
                break
            else:
                value += abs(term.value)
                entries += term.shown
                proved &= term.is_proved
        else:
            if members and is_soon != is_later:
                value += sum(entry.value for entry in members)
                entries, proved = [*entries, *members], proved and members_proved
            if entries:
                source.keep_if(proved and (bool(terms) or sheet.is_complete), figure, value, entries)
            elif sheet.is_complete:
                source.nil(figure, page)
    _keep_lines(source, "trade_creditors", sheet.of(Part.DUE_SOON), labels.TRADE_CREDITORS)


def _is_no_debt(item: Entry) -> bool:
    words = (labels.PENSION, labels.NOT_DEBT, labels.HELD_FOR_SALE)
    return part_of(item) is not Part.DUE_LATER and any(each.search(item.key) for each in words)


def _read_pensions(sheet: Sheet, source: Source) -> None:
    deficit, entries, proved = 0.0, [], True
    for term in sheet.terms:
        for item in term.items:
            if (
                term.part is Part.EQUITY
                or not labels.PENSION.search(item.key)
                or "deferredtax" in item.key[:12]
            ):
                continue
            if item.key.startswith("employeebenefit") and term.part in {Part.DUE_SOON, Part.CURRENT}:
                continue  # Holiday pay and bonuses.
            listed = sum(each.value for each in term.items)
            adds = (
                term.settled
                if term.settled is not None
                else -abs(listed)
                if term.part in LIABILITIES
                else listed
            )
            deficit -= item.value if (adds < 0) == (listed < 0) else -item.value
            entries.append(item)
            proved &= term.items_are_proved
    if entries:
        source.keep_if(proved, "pension_deficit", deficit, entries)
