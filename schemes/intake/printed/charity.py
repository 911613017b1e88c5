"""A charity's income, and its result before investment gains, from its statement of financial activities."""

from collections.abc import Sequence

from schemes.intake.printed.findings import Source
from schemes.intake.printed.labels import pattern
from schemes.intake.printed.sums import Entry, agrees, checked, runs_from

INCOME = pattern("^total (?:income|incoming resources) (?:and endowments)? (?:for the year)? $")
SPENDING = pattern("^total (?:expenditure|resources expended|outgoing resources) (?:for the year)? $")
SPENDING_HEADING = pattern("^(?:expenditure|resources expended|outgoing resources)")
NET = pattern("^net (?:income|expenditure|incoming|outgoing|movement|surplus|deficit)")
GAINS = pattern("(?:gain|loss) .* invest | invest .* (?:gain|loss)")


def read_activities(entries: Sequence[Entry], source: Source) -> None:
    turn = next((i for i, e in enumerate(entries) if e.is_heading and SPENDING_HEADING.search(e.key)), 0)
    lines = [entry for entry in entries if not entry.is_heading]
    income = next((e for e in lines if INCOME.search(e.key)), None) or _last_total(entries[:turn])
    if income is None:
        if lines:
            source.leave_out("turnover", lines[:1], "no total of the income is printed")
            source.leave_out("pre_tax_profit", lines[:1], "no total of the income is printed")
        return
    rest = lines[lines.index(income) + 1 :]
    spending = next((e for e in rest if SPENDING.search(e.key)), None)
    if spending is None:
        spending = _last_total(rest[: next((i for i, e in enumerate(rest) if NET.search(e.key)), 0)])
    has_income = _is_total_of(lines[: lines.index(income) + 1], "income", source)
    if spending is None:
        source.keep_if(has_income, "turnover", income.value, [income])
        source.leave_out("pre_tax_profit", [income], "no total of the expenditure is printed")
        return
    has_spending = _is_total_of(rest[: rest.index(spending) + 1], "expenditure", source)
    net = income.value - abs(spending.value)
    has_net = _leads_to_net(income, spending, rest[rest.index(spending) + 1 :], source)
    source.keep_if(has_income or has_net, "turnover", income.value, [income])
    how = "Total income less total expenditure"
    source.keep_if(has_net or (has_income and has_spending), "pre_tax_profit", net, [income, spending], how)


def _last_total(entries: Sequence[Entry]) -> Entry | None:
    return next((entry for entry in reversed(entries) if entry.key in {"", "total"} and entry.cells), None)


def _is_total_of(lines: Sequence[Entry], name: str, source: Source) -> bool:
    holds = any(run.total is lines[-1] for run in runs_from(lines, 0))
    return len(lines) > 1 and source.check(
        checked(f"The lines of {name} add up to their total", holds, lines)
    )


def _leads_to_net(income: Entry, spending: Entry, below: Sequence[Entry], source: Source) -> bool:
    net = next((entry for entry in below if NET.search(entry.key)), None)
    if net is None:
        return False
    gains = [entry for entry in below[: below.index(net)] if GAINS.search(entry.key)]
    parts = [income.value, -abs(spending.value), *(entry.value for entry in gains)]
    shown = [income, spending, *gains, net]
    holds = agrees(parts, net.value, shown) or ("expenditure" in net.key and agrees(parts, -net.value, shown))
    return source.check(checked("Income less expenditure is the net income", holds, shown))
