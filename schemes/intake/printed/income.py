"""Turnover, other income and profit before tax, from a profit and loss account."""

import re
from collections.abc import Sequence
from itertools import dropwhile

from schemes.intake.printed.findings import Source
from schemes.intake.printed.labels import pattern
from schemes.intake.printed.running_totals import COST, RESULT_LINE, Account, follow, is_loss
from schemes.intake.printed.sums import Entry, Subtotals, agrees, checked, runs_from

TURNOVER = pattern(
    """^(?:total|group|net|operating)* (?:turnover|revenues?|sales|fee income)
    (?:from contracts with customers | (?:from)? continuing (?:operations|activities)
    | for the (?:year|period))? $"""
)
KIND_OF_TURNOVER = pattern(
    "^(?:turnover|revenue|sales? of|rendering of|continuing|discontinued|acquisitions)"
)
RESULT = "(?:profit|loss|surplus|deficit|earnings|result)"
PRE_TAX = pattern(
    f"""^(?:group|net|total|operating)? (?:{RESULT} (?:or|and)?){{1,4}} (?:on ordinary activities)?
    (?:for the (?:financial)? (?:year|period))? (?:from continuing operations)?
    before (?:income|corporation)? tax(?:ation|es)? (?:(?:from|on)? continuing operations)? $
    | ^pre tax (?:{RESULT} (?:or)?){{1,2}} $"""
)
FOR_MEMBERS = pattern(f"^{RESULT} .* available for (?:discretionary)? division")
BEFORE_MEMBERS = pattern(f"^{RESULT} .* before members remuneration")
MEMBERS_PAY = pattern("^members remuneration charged")
FOR_THE_YEAR = pattern(
    f"^(?:net)? (?:{RESULT} (?:or)?){{1,2}} (?:$ | for (?:the)? (?:financial)? (?:year|period) $|after tax)"
)
TAX = pattern(
    """^(?:less|total|uk|overseas|foreign|current|deferred|income|corporation|corporate
    | (?:charge|credit|provision) for)* tax"""
)
OTHER_INCOME = pattern(
    """^(?:other (?:operating)? income | (?:other|bank)? interest (?:receivable|income|received|and
    similar income) | financ(?:e|ial) (?:income|revenue) | other financ(?:e|ial) income
    | investment (?:income|revenue) | income from | dividends? (?:income|receiv)
    | (?:government)? grants? (?:income|receiv)) (?!.* (?:expense|charge|cost|payable))"""
)
NETTED = pattern(
    "^net (?:financ|interest|other) | ^(?:other|financ|interest) .* income .* (?:expense|cost|charge)"
)
NO_INCOME = pattern(
    f"""gain | profit | share of | fair value | revaluation | exceptional | reversal | change
    | exchange | {COST.pattern}"""
)
STAFF = pattern(
    "^(?:staff costs | employee (?:benefits?)? (?:costs|expenses?) | personnel (?:costs|expenses)) $"
)
ANALYSIS = pattern("^(?:analysed|of which|comprising|being|made up)")


def is_income_statement(entries: Sequence[Entry]) -> bool:
    keys = [entry.key for entry in entries if not entry.is_heading]
    return any(words.search(key) for key in keys for words in (PRE_TAX, FOR_THE_YEAR, BEFORE_MEMBERS))


def read_income(entries: Sequence[Entry], source: Source) -> None:
    lines = _without_analyses(entries)
    account = follow(lines)
    for done in account.sums:
        source.check(done)
    profit = _read_profit(lines, account, source)
    above = lines[: lines.index(profit)] if profit else lines
    turnover = _read_headed_turnover(entries, source) or _read_turnover(above, account, source)
    leaves = [entry for entry in above if entry not in account.totals]
    if len(staff := [entry for entry in leaves if STAFF.search(entry.key)]) > 1:
        source.leave_out("employee_remuneration", staff, "it is printed in parts, with no total")
    elif staff:
        source.keep_if(staff[0] in account.proved, "employee_remuneration", abs(staff[0].value), staff)
    income = [entry for entry in leaves if OTHER_INCOME.search(entry.key) and entry.cells]
    if netted := [entry for entry in leaves if NETTED.search(entry.key) and entry.value]:
        if income or not turnover:
            source.leave_out("other_income", netted, "income there is set against costs")
    elif income:
        # It is a sum of our own, so a line that was lost or not understood would silently shrink it.
        proved = profit in account.totals and all(
            entry in account.proved and not RESULT_LINE.search(entry.key) for entry in leaves
        )
        start = next((i for i, entry in enumerate(above) if COST.search(entry.key)), 0)
        credits = [
            e for e in above[start:] if e in leaves and e not in income and account.proved.get(e, 0) > 0
        ]
        if unknown := [entry for entry in credits if not NO_INCOME.search(entry.key)]:
            source.leave_out("other_income", unknown, "that line may or may not be income")
            return
        value = sum(account.proved.get(entry, entry.value) for entry in income)
        source.keep_if(proved, "other_income", value, income)


def _without_analyses(entries: Sequence[Entry]) -> list[Entry]:
    """Drops headings, and lines that only break down the one before them."""
    lines: list[Entry] = []
    skip_to = 0
    for index, entry in enumerate(entries):
        if entry.is_heading and ANALYSIS.search(entry.key) and lines:
            parts = Subtotals()
            for ahead, part in enumerate(entries[index + 1 : index + 12], index + 2):
                parts.items.append(part)
                if parts.are_summed_by(lines[-1]):
                    skip_to = ahead
                    break
        elif not entry.is_heading and index >= skip_to:
            lines.append(entry)
    return lines


def _read_headed_turnover(entries: Sequence[Entry], source: Source) -> bool:
    """Turnover as a heading over its kinds, with their total under them."""
    for index, entry in enumerate(entries[:6]):
        if entry.is_heading and TURNOVER.search(entry.key):
            for run in runs_from(entries, index)[:1]:
                is_gross = any(e.key.startswith(("cost", "less", "otheroperating")) for e in run.items)
                follows = entries[entries.index(run.total) + 1 :][:1]
                if (
                    run.total.may_be_total
                    and not is_gross
                    and not any(e.key.startswith("less") for e in follows)
                ):
                    source.check(run.as_sum("The kinds of turnover add up to their total"))
                    source.keep("turnover", run.total.value, [run.total], f"The total of '{entry.label}'")
                    return True
    return False


def _read_turnover(lines: Sequence[Entry], account: Account, source: Source) -> bool:
    named = [entry for entry in lines if TURNOVER.search(entry.key)]
    # Kinds of revenue, or revenue with joint ventures' share, lead to the total that counts.
    first_cost = next((i for i, e in enumerate(lines) if e.key.startswith(("costof", "gross"))), 0)
    totals = [entry for entry in lines[:first_cost] if entry in account.totals and not entry.label]
    if totals and all(KIND_OF_TURNOVER.search(e.key) for e in lines[: lines.index(totals[-1])] if e.label):
        named.append(totals[-1])
    summed = [entry for entry in named if entry in account.totals and entry in lines[: first_cost or 8]]
    if not named:
        if kinds := [entry for entry in lines if KIND_OF_TURNOVER.search(entry.key) and entry.value]:
            source.leave_out("turnover", kinds, "no total of it is printed")
        return False
    entry = summed[-1] if summed else named[0]
    beside = lines[lines.index(entry) + 1 : lines.index(totals[-1])] if totals else []
    if any(not OTHER_INCOME.search(line.key) and not NO_INCOME.search(line.key) for line in beside):
        source.leave_out("turnover", [entry, *beside], "the lines added to it may be turnover too")
        return True
    source.keep_if(entry in account.proved, "turnover", entry.value, [entry])
    return bool(entry.value)


def _read_profit(lines: Sequence[Entry], account: Account, source: Source) -> Entry | None:
    def first(*wanted: re.Pattern[str]) -> Entry | None:
        return next((e for words in wanted for e in lines if e.cells and words.search(e.key)), None)

    figure = "pre_tax_profit"
    named = [entry for entry in lines if entry.cells and PRE_TAX.search(entry.key)]
    # "Operating profit before tax" may still be before interest.
    before_tax = min(named, key=lambda entry: entry.key.startswith("operating"), default=None)
    pay = first(MEMBERS_PAY)
    result = before_tax or first(BEFORE_MEMBERS, FOR_THE_YEAR, FOR_MEMBERS)
    if result is None:
        return None
    above = [entry for entry in lines[: lines.index(result)] if entry.value and entry not in account.totals]
    taxes = [] if before_tax else list(dropwhile(lambda entry: not TAX.search(entry.key), above))
    if taxes and (result not in account.totals or not all(TAX.search(entry.key) for entry in taxes)):
        source.leave_out(
            figure, [result], "it is struck after tax, which cannot be added back with certainty"
        )
        return result
    if result not in account.totals:
        if before_tax and (value := _from_below(lines, before_tax, source)) is not None:
            account.proved[result] = value
        else:
            source.keep_if(False, figure, result.value, [result])
            return result
    value = account.proved[result]
    if pay and lines.index(pay) > lines.index(result):
        # An LLP's profit is what is left after the members' pay that it charges as an expense.
        how = f"'{result.label[:80]}' less members' remuneration"
        source.keep_if(pay in account.proved, figure, value + account.proved.get(pay, 0), [result, pay], how)
    elif taxes:
        how = f"'{result.label[:80]}' with its tax added back"
        before = value - sum(account.proved.get(tax, 0) for tax in taxes)
        source.keep_if(all(tax in account.proved for tax in taxes), figure, before, [result, *taxes], how)
    else:
        source.keep(figure, value, [result])
    return result


def _from_below(lines: Sequence[Entry], profit: Entry, source: Source) -> float | None:
    """Where the lines above do not add up, tax and the result after it may still prove the profit."""
    below = lines[lines.index(profit) + 1 :][:2]
    taxes = [entry for entry in below[:1] if TAX.search(entry.key)]
    after = below[len(taxes) :][:1]
    if not after or not after[0].key.startswith(("profit", "loss", "surplus", "deficit", "net", "retained")):
        return None
    # This sum holds as well for a loss printed bare as for a profit, so the label must leave no doubt.
    if profit.value > 0 and is_loss(profit):
        return None
    tax, shown = sum(entry.value for entry in taxes), [profit, *taxes, *after]
    if not any(agrees([profit.value, sign * tax], after[0].value, shown) for sign in (1, -1)):
        return None
    source.check(checked("Profit before tax, less tax, is the profit after it", True, shown))
    return profit.value
