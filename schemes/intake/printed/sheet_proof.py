"""Checks the sums that span a balance sheet's parts, and so settles their signs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, product

from schemes.intake.printed import sheet_labels as labels
from schemes.intake.printed.results import Sum
from schemes.intake.printed.sheet_labels import Milestone, Part
from schemes.intake.printed.sheet_parts import LIABILITIES, Mark, Term, divide
from schemes.intake.printed.sums import Entry, agrees, checked

MOST_SIGNS_TRIED = 64
ASSETS = {Part.FIXED, Part.CURRENT}


@dataclass
class Sheet:
    terms: list[Term]
    marks: list[Mark]
    sums: list[Sum] = field(default_factory=list)
    #: The totals that a sum has proved, with their signs settled.
    proved: dict[Milestone, tuple[float, Entry]] = field(default_factory=dict)
    #: Whether all the assets, less all the liabilities, come to the capital and reserves.
    is_complete: bool = False

    #: The terms that "net current assets" is proved to take in.
    current: list[Term] = field(default_factory=list)

    def of(self, part: Part) -> list[Term]:
        return [term for term in self.terms if term.part is part]

    @property
    def adds_up(self) -> bool | None:
        if not all(done.holds for done in self.sums):
            return False
        return True if self.is_complete else None


def prove(entries: Sequence[Entry]) -> Sheet:
    steps = divide(entries)
    sheet = Sheet([s for s in steps if isinstance(s, Term)], [s for s in steps if isinstance(s, Mark)])
    for term in sheet.terms:
        if term.total and term.items:
            name = f"The lines of {term.part.value} add up to their total"
            sheet.sums.append(checked(name, term.adds_up, [*term.items, term.total]))
    spans: list[tuple[Mark, list[Term]]] = []
    for index, step in enumerate(steps):
        if isinstance(step, Mark) and step.milestone is not Milestone.BOTH:
            covered = _covered(step.milestone, steps[:index])
            if covered:
                _check_mark(sheet, step, covered, spans)
                spans.append((step, covered))
    _check_both_sides(sheet, spans)
    return sheet


def _covered(milestone: Milestone, before: Sequence[Term | Mark]) -> list[Term]:
    terms = [step for step in before if isinstance(step, Term) and step.part is not Part.EQUITY]
    if milestone is Milestone.NET_CURRENT:
        first = next((i for i, term in enumerate(terms) if term.part in {Part.CURRENT, Part.DUE_SOON}), 0)
        inside = {Part.CURRENT, Part.DUE_SOON, Part.PROVISIONS, Part.LOOSE}
        return [term for term in terms[first:] if term.part in inside]
    if milestone is Milestone.ASSETS:
        return [term for term in terms if term.part not in LIABILITIES]
    if milestone is Milestone.LIABILITIES:
        first = next((i for i, term in enumerate(terms) if term.part in LIABILITIES), len(terms))
        return [term for term in terms[first:] if term.part not in ASSETS]
    return terms


def _ways(term: Term) -> list[float]:
    """What a term may add to net assets, likeliest first. Brackets are only presentation."""
    value = term.value
    if term.settled is not None:
        return [term.settled]
    if term.part in ASSETS or not value:
        return [value]
    if term.part in {Part.DUE_SOON, Part.DUE_LATER}:
        return [-abs(value)]
    key = term.shown[0].key
    if term.part is Part.LOOSE and bool(labels.ASSET.search(key)) != bool(labels.LIABILITY.search(key)):
        return [-abs(value)] if labels.LIABILITY.search(key) else [value]
    return [-abs(value), abs(value)]


def _signs(entry: Entry) -> list[float]:
    """A total under a word such as "liabilities" may be negative without brackets."""
    if entry.value > 0 and labels.LOSS.search(entry.key) and not labels.GAIN.search(entry.key):
        return [-entry.value, entry.value]
    return [entry.value]


def _settle(
    terms: Sequence[Term], given: float, totals: Sequence[float], entries: list[Entry]
) -> float | None:
    """Which of `totals` the terms come to, with `given`. Fixes their signs if there is one."""
    entries = [*entries, *(entry for term in terms for entry in term.shown)]
    for values in islice(product(*map(_ways, terms)), MOST_SIGNS_TRIED):
        for total in totals:
            if agrees([*values, given] if given else values, total, entries):
                for term, value in zip(terms, values, strict=True):
                    term.settled = value
                return total
    return None


def _reach(
    sheet: Sheet,
    covered: list[Term],
    totals: list[float],
    shown: list[Entry],
    spans: list[tuple[Mark, list[Term]]],
) -> float | None:
    if (total := _settle(covered, 0, totals, shown)) is not None:
        return total
    # Starting from an earlier total keeps one bad line from spoiling every sum after it.
    for mark, inside in reversed(spans[-4:]):
        if mark.milestone is not Milestone.LIABILITIES and all(term in covered for term in inside):
            rest = [term for term in covered if term not in inside]
            known = sheet.proved.get(mark.milestone)
            for given in [known[0]] if known else _signs(mark.entry):
                if (total := _settle(rest, given, totals, [*shown, mark.entry])) is not None:
                    sheet.proved[mark.milestone] = given, mark.entry
                    return total
    return None


def _check_mark(sheet: Sheet, mark: Mark, covered: list[Term], spans: list[tuple[Mark, list[Term]]]) -> None:
    entry = mark.entry
    totals = [-abs(entry.value)] if mark.milestone is Milestone.LIABILITIES else _signs(entry)
    total = _reach(sheet, covered, totals, [entry], spans)
    if total is not None:
        sheet.proved[mark.milestone] = total, entry
        if mark.milestone is Milestone.NET_CURRENT:
            sheet.current = covered
    parts = [shown for term in covered for shown in term.shown]
    name = f"'{entry.label[:80]}' follows from the lines above it"
    sheet.sums.append(checked(name, total is not None, [*parts, entry]))


def _check_both_sides(sheet: Sheet, spans: list[tuple[Mark, list[Term]]]) -> None:
    equity = sheet.of(Part.EQUITY)
    others = [term for term in sheet.terms if term.part is not Part.EQUITY]
    if len(equity) != 1 or not others:
        return
    term = equity[0]
    minority = [entry for entry in term.after if labels.MINORITY.search(entry.key)]
    totals = _signs(term.shown[0]) if len(term.shown) == 1 else [term.value]
    with_minority = [term.value + sum(entry.value for entry in minority)] if minority else []
    total = _reach(sheet, others, totals + with_minority, term.shown, spans)
    term.settled = total
    if total is not None:
        # Reaching it from a printed total proves nothing of a line that was lost above that total.
        unbroken = (
            all(done.holds for done in sheet.sums) or _settle(others, 0, [total], term.shown) is not None
        )
        sheet.is_complete = unbroken and all(other.settled is not None for other in others)
    entries = [*(entry for other in others for entry in other.shown), *term.shown]
    sheet.sums.append(
        checked("Assets less liabilities equal capital and reserves", total is not None, entries)
    )
    sides = {mark.milestone: mark.entry for mark in sheet.marks}
    if (assets := sides.get(Milestone.ASSETS)) and (both := sides.get(Milestone.BOTH)):
        holds = agrees([abs(both.value)], assets.value, [assets, both])
        sheet.sums.append(checked("Total assets equal total equity and liabilities", holds, [assets, both]))
        if holds:
            sheet.proved[Milestone.ASSETS] = assets.value, assets
