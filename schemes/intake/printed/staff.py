"""The cost and the average number of employees."""

import re
from collections.abc import Sequence

from schemes.intake.printed.findings import Findings, Source
from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.notes import Note, find
from schemes.intake.printed.page import Page
from schemes.intake.printed.sums import Entry, Run, runs_from
from schemes.intake.printed.units import Unit

WAGES = pattern(
    "^(?:gross|staff|total)? (?:wages|salaries) | ^(?:(?:staff|employee) costs)? wages and salaries"
)
STAFF = pattern("staff | employ | payroll | personnel | people")
DIRECTORS = pattern("director | key management | trustee")
WITH_DIRECTORS = pattern("(?:including|excluding|and) .{0,12} director | directors? .{0,14} and")
#: What is done with the cost once it is totalled, and people who are not employees.
BEYOND_PAYROLL = pattern(
    "^less | capitalis | recharg | agency | contractor | temporary | charged to | included (?:in|with)"
)
PAYROLL = pattern(
    """wages | salar | social | national insurance | ni$ | nic | pension | retirement | share
    | bonus | benefit | redundan | severance | terminat | staff | employ | defined | other
    | apprentice | holiday | director | payroll | restructur"""
)
AVERAGE = pattern(
    """average .{0,30} (?:numbers?|headcount|no) .{0,40} (?:employ|staff|persons|people|colleagues)
    | average .{0,20} (?:employees|headcount|staff numbers?|employee numbers?) | ^(?:staff|employee) numbers $
    | ^number of (?:employees|staff) $
    | average (?:monthly|weekly) number (?!.* shares | of (?:members|partners|directors))
    | number of (?:persons|people|staff|employees) .{0,30} average | employed on average
    | ^number of (?:persons|people) employed"""
)
#: Counts of only some of the staff.
SOME = pattern(
    "earning | earned | emoluments | (?:pension|benefit|contribution) (?:scheme|plan) | higher paid"
)
COUNT = r"(\d{1,3}(?:,\d{3})+|\d{1,6}|nil|none)"
IN_A_SENTENCE = re.compile(
    rf"average (?:\w+ )?number of (?:employees|persons|staff|people)((?:(?!\. )[^:]){{0,160}}?)"
    rf"\b(?:was|were|amounted to)(?: as follows)?:? {COUNT}(?!\d|[,.]\d| ?%)"
    rf"(?: ?\.? ?\((?:[a-z ]{{0,20}})(\d{{4}}) ?[-\u2013:,]? ?{COUNT} ?\))?"
)


def read_staff_costs(notes: Sequence[Note], findings: Findings, face: Unit) -> None:
    figure = "employee_remuneration"
    found = [(note, index) for note, index in find(notes, WAGES) if _is_payroll(note, index)]
    for note, index in sorted(found, key=lambda each: each[0].owner != "group")[:1]:
        source = Source(findings, "the staff costs note", note.scale(face))
        start = index
        while start and not note.entries[start - 1].is_heading and _is_pay(note.entries[start - 1]):
            start -= 1
        runs = [run for run in runs_from(note.entries, start) if _is_all_payroll(run, note)]
        following = [entry for entry in note.entries[index + 1 : index + 2] if not entry.is_heading]
        if runs and not _goes_on(runs[-1], note):
            source.check(runs[-1].as_sum("The staff costs add up to their total"))
            source.keep(
                figure, abs(runs[-1].total.value), [runs[-1].total], "The total of wages and other costs"
            )
        elif start == index and not following and note.entries[index].is_exact:
            source.keep(figure, abs(note.entries[index].value), [note.entries[index]])
        else:
            source.leave_out(figure, [note.entries[index]], "the costs do not add up to a printed total")


def _goes_on(run: Run, note: Note) -> bool:
    """Whether more pay follows a total, so that it is only a subtotal."""
    rest = note.entries[note.entries.index(run.total) + 1 :]
    return any(not e.is_heading and _is_pay(e) and not BEYOND_PAYROLL.search(e.key) for e in rest[:1])


def _is_pay(entry: Entry) -> bool:
    return bool(PAYROLL.search(entry.key)) and not entry.may_be_total and not AVERAGE.search(entry.key)


def _is_payroll(note: Note, index: int) -> bool:
    """Rather than directors' pay, or wages among other costs."""
    near = note.context(index, 2)
    if (
        DIRECTORS.search(near)
        and not WITH_DIRECTORS.search(near)
        and not re.search("staff|employee|payroll", near)
    ):
        return False
    if "keymanagement" in near or "detailed" in note.context(index, 20):
        return False
    beside = [entry.key for entry in note.entries[index + 1 : index + 3] if not entry.is_heading]
    return bool(STAFF.search(note.context(index, 6))) or any(
        key.startswith("socialsecurity") for key in beside
    )


def _is_all_payroll(run: Run, note: Note) -> bool:
    """Lines after a first total extend it only if they too are pay."""
    lines = note.entries[note.entries.index(run.items[0]) : note.entries.index(run.total)]
    first = next((i for i, entry in enumerate(lines) if entry.may_be_total), len(lines))
    later = [entry for entry in lines[first:] if entry in run.items]
    return all(PAYROLL.search(entry.key) and not BEYOND_PAYROLL.search(entry.key) for entry in later)


def read_employees(notes: Sequence[Note], findings: Findings) -> None:
    source = Source(findings, "the employees note", 1)
    found = [
        (note, index)
        for note, index in find(notes, AVERAGE, headings=True)
        if _lines(note, index) and not SOME.search(note.entries[index].key)
    ]
    # Head counts come before full-time equivalents, where both are given.
    found.sort(key=lambda each: (each[0].owner != "group", _is_equivalents(*each)))
    for note, index in found[:1]:
        lines = _lines(note, index)
        runs = runs_from(lines, 0)
        how = "Printed as the average number"
        # A second analysis may follow, but any other total means that the first was a subtotal.
        later = [e for e in lines[lines.index(runs[-1].total) :] if e.may_be_total] if runs else []
        if runs and all(entry.value == runs[-1].total.value for entry in later[:2]):
            source.check(runs[-1].as_sum("The numbers of employees add up to their total"))
            source.keep("employees", runs[-1].total.value, [runs[-1].total], how)
        elif (len(lines) == 1 or lines[0] is note.entries[index]) and lines[0].is_sure:
            source.keep("employees", lines[0].value, lines[:1], how)
        else:
            source.leave_out("employees", lines[:1], "the numbers do not add up to a printed total")


def _is_equivalents(note: Note, index: int) -> bool:
    return "fulltimeequivalent" in note.entries[index].key or bool(
        re.search(r"(?i)fte|equiv", note.column.heading)
    )


def _lines(note: Note, index: int) -> list[Entry]:
    """The counts that follow the words about the average number."""
    first = note.entries[index]
    if re.search(r"(?i)\b(?:was|were):? (?:\d|nil)", first.label) and first.is_heading:
        return []
    # Only a line that itself names the average can be a count in a column of money.
    if note.column.unit.currency and (first.is_heading or note.column.unit.scale != 1):
        return []
    lines: list[Entry] = []
    gap = 0
    for entry in note.entries[index : index + 40]:
        gap = gap + 1 if entry.is_heading else 0
        if gap > 4 or WAGES.search(entry.key) or (lines and entry.is_heading and len(entry.label) > 45):
            break
        if entry.is_heading and lines and (lines[-1].may_be_total and AVERAGE.search(entry.key)):
            break
        if not entry.is_heading and (entry.label or entry.cells):
            lines.append(entry)
    return lines


def read_employees_in_words(
    pages: Sequence[Page], findings: Findings, year: int | None, rank: int, is_group: bool
) -> None:
    if "employees" in findings.figures:
        return
    source = Source(findings, "a sentence of the notes", 1)
    for page in pages:
        for index, row in enumerate(page.rows):
            if "average" not in row.text.lower():
                continue
            rows = page.rows[index : index + 5]
            match = IN_A_SENTENCE.search(" ".join(" ".join(each.text for each in rows).lower().split()))
            if not match or SOME.search(key_of(match[1])):
                continue
            if is_group and "company" in match[1] and "group" not in match[1]:
                continue
            count = match[2] if rank == 0 else match[4] if match[3] == str(year) else None
            if count is None or (re.fullmatch(r"20\d\d", match[2]) and not match[3]):
                continue
            word = re.compile(rf"(?i)(?<![\d,]){count}(?!\d)")
            cells = tuple(cell for each in rows for cell in each.cells if word.search(cell.text))
            value = 0.0 if count.isalpha() else float(count.replace(",", ""))
            entry = Entry("average number of employees", value, page.number, cells)
            if entry.is_sure:
                source.keep("employees", value, [entry], "Given as the average number")
            else:
                source.leave_out("employees", [entry], "it is not clearly printed, and no sum checks it")
            return
