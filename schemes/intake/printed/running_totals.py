"""Follows a profit and loss account down the page, settling each line's sign by the total it leads to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from schemes.intake.printed.labels import pattern
from schemes.intake.printed.results import Sum
from schemes.intake.printed.sums import LONGEST_SUM, Entry, agrees, checked

RESULT_LINE = pattern(
    """^(?:group|total|net|adjusted|underlying|trading|pre tax)? (?:gross|operating)?
    (?:profit|loss|surplus|deficit|results?) (?!.*
    (?:disposal|sale|transfer|revaluation|exchange|fair value))"""
)
SUBTOTAL = pattern(
    "^$ | ^total | ^(?:group|net) | ^ebit | ^gross margin | ^contribution $"
    "| ^earnings before | ^(?:turnover|revenue) $ | before"
)
COST = pattern(
    "cost | expen | charge | payable | depreciation | amortisation | impairment | written off | ^less"
    "| ^loss on | ^(?:income|corporation)? tax | raw materials | purchases | wages | overheads"
)
INCOME = pattern("turnover | revenue | ^sales | income | receiv | ^gain | ^profit on | grant")
GAIN = pattern("profit | surplus | earnings | income")
LOSS = pattern("loss | deficit")

Nature = Literal["cost", "income", "unknown", "settled"]


@dataclass
class Account:
    #: What each line adds to profit, for those in a sum that holds.
    proved: dict[Entry, float] = field(default_factory=dict)
    totals: set[Entry] = field(default_factory=set)
    sums: list[Sum] = field(default_factory=list)


@dataclass(frozen=True)
class _Open:
    """A line that no total has yet taken in."""

    entry: Entry
    value: float
    nature: Nature
    #: The lines that it totals, whose signs turn with its own.
    inside: tuple[Entry, ...] = ()


def is_loss(entry: Entry) -> bool:
    return bool(LOSS.search(entry.key)) and not GAIN.search(entry.key)


def follow(lines: Sequence[Entry]) -> Account:
    account = Account()
    pending: list[_Open] = []
    for entry in lines:
        is_result = bool(RESULT_LINE.search(entry.key))
        may_be_total = is_result or SUBTOTAL.search(entry.key) or _repeats(entry, pending)
        if may_be_total and entry.cells and _total(entry, pending, account):
            continue
        if is_result and entry.cells:
            if (
                pending
                and not any("beforetax" in line.entry.key for line in pending)
                and "beforetax" in entry.key
            ):
                shown = [*(line.entry for line in pending[-LONGEST_SUM:]), entry]
                account.sums.append(checked(_description(entry), False, shown))
            # Carrying on from the printed result keeps one bad line from spoiling the sums after it.
            value = -abs(entry.value) if is_loss(entry) else entry.value
            pending.append(_Open(entry, value, "settled"))
        else:
            pending.append(_Open(entry, entry.value, _nature(entry)))
    return account


def _repeats(entry: Entry, pending: Sequence[_Open]) -> bool:
    """A subtotal may have a name like any other line's. Round figures add up so by chance."""
    last = [line.entry.value for line in pending[-4:]]
    sums = (sum(last[start:]) for start in range(len(last) - 1) if all(last[start:]))
    return abs(entry.value) > 100 and bool(entry.value % 10) and entry.value in sums


def _description(total: Entry) -> str:
    return f"'{total.label[:80] or 'A subtotal'}' follows from the lines above it"


def _nature(entry: Entry) -> Nature:
    cost, income = COST.search(entry.key), INCOME.search(entry.key)
    if cost and (not income or cost.start() <= income.start()):
        return "cost"
    return "income" if income and not cost else "unknown"


def _readings(parts: Sequence[_Open]) -> Iterator[list[float]]:
    """The few ways in which accounts show costs. Trying every mix of signs would find sums by chance."""
    kinds = ({"cost"}, {"cost", "unknown"})
    for costs in kinds:
        yield [-abs(part.value) if part.nature in costs else part.value for part in parts]
    yield [part.value for part in parts]
    for costs in kinds:
        yield [-part.value if part.nature in costs else part.value for part in parts]


def _total(entry: Entry, pending: list[_Open], account: Account) -> bool:
    is_result = bool(RESULT_LINE.search(entry.key))
    longest = min(len(pending), LONGEST_SUM)
    for count in range(longest, 0, -1):
        parts = pending[-count:]
        shown = [*(part.entry for part in parts), entry]
        if count == 1 and not (is_result or entry.may_be_total):
            continue
        # A result takes in all that has happened since the one before it.
        if is_result and count < longest and parts[0].nature != "settled":
            continue
        is_costs = not is_result and all(part.nature in {"cost", "unknown"} for part in parts)
        may_be_bare = is_costs or is_loss(entry) or (not entry.label and parts[0].value < 0)
        for values in _readings(parts):
            for total in (entry.value, -entry.value) if may_be_bare else (entry.value,):
                if agrees(values, total, shown) and (count == 1 or any(values)):
                    _take_in(parts, values, account)
                    account.proved[entry] = total
                    account.totals.add(entry)
                    account.sums.append(checked(_description(entry), True, shown))
                    inside = tuple(line for part in parts for line in (part.entry, *part.inside))
                    is_open = is_costs and all(part.nature == "unknown" for part in parts)
                    pending[-count:] = [
                        _Open(entry, entry.value, "unknown", inside)
                        if is_open
                        else _Open(entry, total, "settled")
                    ]
                    return True
    return False


def _take_in(parts: Sequence[_Open], values: Sequence[float], account: Account) -> None:
    for part, value in zip(parts, values, strict=True):
        if account.proved.get(part.entry, value) * value < 0:
            account.proved |= {line: -account.proved[line] for line in part.inside}
        account.proved[part.entry] = value
