"""Divides a balance sheet into its parts, and tells each part's lines from its totals."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from schemes.intake.printed import sheet_labels as labels
from schemes.intake.printed.sheet_labels import Milestone, Part
from schemes.intake.printed.sums import Entry, Subtotals, agrees

LIABILITIES = {Part.DUE_SOON, Part.DUE_LATER, Part.PROVISIONS}


@dataclass(eq=False)
class Term:
    """A part of the sheet, or a line that stands outside any."""

    part: Part
    items: list[Entry] = field(default_factory=list)
    total: Entry | None = None
    #: Whether the items add up to the total.
    adds_up: bool = False
    #: Lines after the total, which belong to it only if a later total takes them in.
    after: list[Entry] = field(default_factory=list)
    subtotals: list[Entry] = field(default_factory=list)
    #: The key of the heading that each line stands under.
    headings: dict[Entry, str] = field(default_factory=dict)
    #: Its unnamed total is followed by more lines, so that only a wider sum can show it to be the whole.
    may_be_partial: bool = False
    #: What it adds to net assets, once a wider sum has proved it.
    settled: float | None = None

    @property
    def value(self) -> float:
        return self.total.value if self.total else sum(item.value for item in self.items)

    @property
    def shown(self) -> list[Entry]:
        return [self.total] if self.total else self.items

    @property
    def is_proved(self) -> bool:
        return (self.adds_up and not self.may_be_partial) or self.settled is not None

    @property
    def items_are_proved(self) -> bool:
        return self.adds_up or (self.total is None and self.settled is not None)


@dataclass(frozen=True)
class Mark:
    """A total that spans parts."""

    milestone: Milestone
    entry: Entry


def milestone_of(entry: Entry) -> Milestone | None:
    return next((name for name, words in labels.MILESTONES.items() if words.search(entry.key)), None)


def part_of(entry: Entry) -> Part | None:
    return next((name for name, words in labels.PARTS.items() if words.search(entry.key)), None)


def divide(entries: Sequence[Entry]) -> list[Term | Mark]:
    divider = _Divider()
    for entry in entries:
        divider.take(entry)
    divider.close()
    return [step for step in divider.steps if isinstance(step, Mark) or step.shown]


class _Divider:
    def __init__(self) -> None:
        self.steps: list[Term | Mark] = []
        self._open: Term | None = None
        self._under = ""

    def take(self, entry: Entry) -> None:
        milestone, part = milestone_of(entry), part_of(entry)
        if entry.is_heading:
            self._heading(entry, part)
        elif milestone and not (milestone is Milestone.NET_ASSETS and self._ends_equity(entry)):
            self.close()
            if entry.cells:
                self.steps.append(Mark(milestone, entry))
        elif part and not self._belongs_to_open_part(part, entry):
            self._named_line(part, entry)
        elif self._open and not self._starts_equity(entry):
            self._line(self._open, entry)
        else:
            self._loose_line(entry)
        if entry.is_heading or entry.may_be_total:
            self._under = entry.key if entry.is_heading else ""
        elif self._open:
            self._open.headings[entry] = self._under

    def close(self) -> None:
        term, self._open = self._open, None
        if term and term.part is not Part.EQUITY:
            self.steps += [Term(term.part if _fits(term.part, e) else Part.LOOSE, [e]) for e in term.after]
            term.may_be_partial = bool(term.after) and term.total is not None and not term.total.label
            term.after = []

    def _start(self, part: Part) -> Term:
        self.close()
        self._open = Term(part)
        self.steps.append(self._open)
        return self._open

    def _is_in(self, part: Part) -> bool:
        return self._open is not None and self._open.part is part

    def _ends_equity(self, entry: Entry) -> bool:
        term = self._open
        return bool(
            term and term.part is Part.EQUITY and Subtotals(term.items + term.after).are_summed_by(entry)
        )

    def _starts_equity(self, entry: Entry) -> bool:
        return not self._is_in(Part.EQUITY) and bool(labels.SHARE_CAPITAL.search(entry.key))

    def _heading(self, entry: Entry, part: Part | None) -> None:
        if part and not self._belongs_to_open_part(part, entry):
            self._start(part)
        elif labels.SIDE.search(entry.key):
            self.close()

    def _belongs_to_open_part(self, part: Part, entry: Entry) -> bool:
        if not (term := self._open):
            return False
        if term.part is part:
            return part is Part.EQUITY or term.total is None or not entry.is_heading
        if term.total is not None:
            return False
        if term.part is Part.CURRENT:
            return bool(labels.PART_OF_DEBTORS.search(entry.key))
        return part is Part.PROVISIONS and term.part in LIABILITIES and not entry.is_heading

    def _named_line(self, part: Part, entry: Entry) -> None:
        """A part's name with a figure: the whole part, or the total of lines that had no heading."""
        self.close()
        loose: list[Entry] = []
        for step in reversed(self.steps[-30:]):
            if isinstance(step, Mark) or step.part is not Part.LOOSE:
                break
            loose.insert(0, step.items[0])
        is_total = bool(labels.BARE_NAME.search(entry.key)) or part is Part.EQUITY
        count = Subtotals(loose).end_in(entry) if is_total and entry.value else 0
        if count:
            del self.steps[-count:]
            self.steps.append(Term(part, loose[-count:], entry, adds_up=True))
        elif part is Part.EQUITY:
            self._start(part).items.append(entry)
        else:
            self.steps.append(Term(part, [entry]))

    def _line(self, term: Term, entry: Entry) -> None:
        so_far = Subtotals(term.items + term.after)
        is_equity = term.part is Part.EQUITY
        is_named = part_of(entry) is term.part and bool(labels.BARE_NAME.search(entry.key))
        is_total = (
            is_named or entry.may_be_total or (is_equity and bool(labels.EQUITY_TOTAL.search(entry.key)))
        )
        if is_equity and labels.MINORITY.search(entry.key):
            is_total = False
        if is_total and not entry.cells:
            return
        if not so_far.items:
            term.items.append(entry)
        elif (is_total or (part_of(entry) is term.part and len(so_far.items) > 1)) and _sums(
            term, so_far, entry
        ):
            term.items, term.after, term.total, term.adds_up = so_far.items, [], entry, True
            term.subtotals.append(entry)
        elif is_total and not is_named and so_far.end_in(entry):
            term.subtotals.append(entry)
        elif is_total and term.total is None and (is_named or term.part not in LIABILITIES - {Part.DUE_SOON}):
            term.total = entry
        elif not is_equity and (
            is_named or (not entry.label and term.after and term.part not in LIABILITIES)
        ):
            term.items, term.after, term.total, term.adds_up = so_far.items, [], entry, False
        elif not entry.label and not is_equity:
            self.close()
            self._loose_line(entry)
        else:
            (term.after if term.total else term.items).append(entry)

    def _loose_line(self, entry: Entry) -> None:
        last = self.steps[-1] if self.steps else None
        follows_net_assets = isinstance(last, Mark) and last.milestone is Milestone.NET_ASSETS
        if not entry.label:
            return  # A running total, which the next named one repeats or takes in.
        if self._starts_equity(entry) or (follows_net_assets and not labels.LIABILITY.search(entry.key)):
            self._start(Part.EQUITY).items.append(entry)
        elif labels.NOT_OF_THE_SHEET.search(entry.key) and all(
            isinstance(step, Term) and step.part is Part.LOOSE for step in self.steps
        ):
            self.steps = []
        else:
            self.steps.append(Term(Part.LOOSE, [entry]))


def _fits(part: Part, entry: Entry) -> bool:
    """Whether a line after a part's total is of that part all the same, which makes the total a subtotal."""
    kinds = {
        Part.FIXED: (labels.OTHER_FIXED, labels.INTANGIBLE),
        Part.CURRENT: (labels.CASH, labels.DEBTORS, labels.OTHER_CURRENT),
    }
    return any(words.search(entry.key) for words in kinds.get(part, ()))


def _sums(term: Term, so_far: Subtotals, total: Entry) -> bool:
    if so_far.are_summed_by(total):
        return True
    # Liabilities may be listed bare, and bracketed only where their total is deducted.
    values = (item.value for item in so_far.items)
    return term.part in LIABILITIES and agrees(values, -total.value, [*so_far.items, total])
