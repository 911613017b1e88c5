"""Dividends paid to the owners, from the statement of changes in equity or a table that names them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from schemes.intake.printed.dates import LONGEST_PERIOD, dates_in
from schemes.intake.printed.findings import Findings, Source
from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.notes import Note, find
from schemes.intake.printed.page import Page
from schemes.intake.printed.phrases import Phrase, phrases_of
from schemes.intake.printed.reconciliations import reconciliations, without_subtotals
from schemes.intake.printed.sums import Entry, Run, runs_from, runs_through
from schemes.intake.printed.units import Unit

CHANGES = pattern(
    "statements? of changes? in (?:(?:shareholders)? e.u.{1,2}y | (?:shareholders funds|reserves))"
)
BALANCE = pattern("^(?:balance|(?:as)? at | total equity at | (?:opening|closing))")
NOT_OURS = """(?!.* (?:receiv | income | noncontrolling | minorit | propos | per share | payable | unclaimed
    | from | preference | hybrid | scrip))"""
DIVIDEND = pattern(f"^{NOT_OURS} .{{0,24}} dividend")
PAID = pattern(
    f"""^{NOT_OURS} (?:equity|ordinary)? dividends? (?:on .* shares)? paid
    | ^{NOT_OURS} (?:equity|ordinary) dividends $"""
)
#: Movements that are surely no payment to the owners.
NO_PAYMENT = pattern(
    """profit | loss | comprehensive | issue | shared? based | capital contribution | option
    | actuarial | remeasure | revaluation | exchange | translation | tax | transfer | hedg | deficit
    | surplus | warrant | prior (?:year|period) adjustment"""
)
MINORITY = pattern("controlling | minority")
MOST_PAGES = 8
MOST_ROWS = 150


class Movements(NamedTuple):
    run: Run
    #: The owners' share of each line, where it can be told from that of minority interests.
    owners: Mapping[Entry, Entry | None]


def movements_in_equity(pages: Sequence[Page], has_minority: bool) -> list[Movements]:
    """Each opening balance and movements that come to a closing one."""
    titled = [page for page in pages if any(CHANGES.search(key_of(row.text)) for row in page.rows[:8])]
    found = []
    for page in titled[:MOST_PAGES]:
        is_shared = has_minority or any(MINORITY.search(key_of(row.text)) for row in page.rows[:MOST_ROWS])
        owners = dict(_last_column(page, is_shared))
        entries = list(owners)
        if entries and not BALANCE.search(entries[0].key):
            entries.insert(0, Entry("At incorporation", 0.0, page.number))
        balances = [index for index, entry in enumerate(entries) if BALANCE.search(entry.key)]
        for start, end in pairwise(balances):
            days = dates_in(entries[start].label)[:1] + dates_in(entries[end].label)[:1]
            if len(days) == 2 and days[1] - days[0] > LONGEST_PERIOD:
                continue  # The balance between two years was lost.
            runs = runs_from(entries[start : end + 1], 0)
            between = without_subtotals(entries[start:end])
            # A year with one movement, or none, is too short to be taken for a sum elsewhere.
            if (
                end > start + 1 or (len(days) == 2 and (days[1] - days[0]).days > 1)
            ) and between.are_summed_by(entries[end]):
                runs.append(Run(between.items, entries[end]))
            found += [Movements(run, owners) for run in runs if run.total is entries[end]]
    return found


def _last_column(page: Page, has_minority: bool) -> Iterator[tuple[Entry, Entry | None]]:
    above = ""
    for row in page.rows[:MOST_ROWS]:
        phrases = phrases_of(row)
        if all(not phrase.text.strip("-") for phrase in phrases):
            continue  # Dashes set a little above or below their line.
        label = " ".join(phrase.text for phrase in phrases if phrase.value is None)
        if phrases and (value := phrases[-1].value) is not None and len(phrases) > 1:
            is_wrapped = not label[:1].isupper()
            label = f"{above} {label}".strip() if is_wrapped else label
            total = Entry(label, value, page.number, phrases[-1].cells)
            yield total, _owners_share(total, phrases) if has_minority else total
            label = ""
        above = label


def _owners_share(total: Entry, phrases: Sequence[Phrase]) -> Entry | None:
    """The last three columns are the owners', the minorities' and the total."""
    values = [phrase.value for phrase in phrases[-3:] if phrase.value is not None]
    if len(values) == 3 and abs(values[0] + values[1] - values[2]) < 1e-4:
        return Entry(total.label, values[0], total.page, phrases[-3].cells)
    return total if values == [total.value] * 3 else None


def read_dividends(
    notes: Sequence[Note],
    movements: Sequence[Movements],
    equity: float | None,
    findings: Findings,
    face: Unit,
) -> None:
    """`equity` is the balance sheet's total as printed, which shows whose movements they are, and when."""
    figure = "dividends_paid"
    source = Source(findings, "the statement of changes in equity", face.scale)
    ours = [each for each in movements if each.run.total.value == equity]
    if not ours:
        ours = _reconciled(notes, equity, findings, face)
        source = Source(findings, "the movements in reserves", face.scale)
    for run, owners in ours[:1] if len({each.run.items[0].value for each in ours}) == 1 else []:
        paid = [item for item in run.items if DIVIDEND.search(item.key)]
        source.check(run.as_sum("The movements in equity lead to the balance sheet's total"))
        shares = [share for item in paid if (share := owners[item])]
        if paid and len(shares) == len(paid):
            source.keep(figure, -sum(share.value for share in shares), shares)
            return
        if paid:
            source.leave_out(figure, paid, "it may include what was paid to minority interests")
        elif all(
            NO_PAYMENT.search(item.key) and "divid" not in item.key for item in run.items[1:] if item.value
        ):
            source.nil(figure, run.total.page)
            return
    for note, index in find(notes, PAID):
        entry = note.entries[index]
        source = Source(findings, "a table of the accounts", note.scale(face))
        if runs := runs_through(note.entries, index):
            paid = [item for item in runs[0].items if PAID.search(item.key)]
            source.check(runs[0].as_sum("The lines that include dividends add up to their total"))
            source.keep(figure, abs(sum(item.value for item in paid)), paid)
            return
        if entry.value:
            source.keep_if(False, figure, entry.value, [entry])
    for note, index in find(notes, DIVIDEND):
        if note.entries[index].value:
            Source(findings, "the accounts", face.scale).keep_if(False, figure, 0, [note.entries[index]])


def _reconciled(
    notes: Sequence[Note], equity: float | None, findings: Findings, face: Unit
) -> list[Movements]:
    """Those that close on the balance sheet's own figure."""
    known = [findings.figures.get(name) for name in ("shareholders_funds", "retained_earnings")]
    closings = {equity, *(round(each.value / face.scale, 3) for each in known if each and face.scale)}
    runs = [run for run in reconciliations(notes) if run.total.value in closings]
    return [Movements(run, {item: item for item in run.items}) for run in runs[:1]]
