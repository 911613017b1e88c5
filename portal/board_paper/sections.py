"""The paper after its first page, as blocks that `paper.typ` knows how to set."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils import timezone
from django.utils.text import capfirst

from portal.board_paper.report import Report
from portal.monitoring.models import Action, Breach, Level
from portal.monitoring.trigger_levels import WHOLE_SCHEME, Reading
from scoring.wording import counted, day, some_of

Block = dict[str, Any]

NO_FUNDING = (
    "No funding figures are recorded, so this report cannot say what a failure would cost the scheme."
)
#: What the page and the paper both say under their headings.
NOTES = {
    "scores": "The chance of insolvency within a year. Band 1 is the strongest and band 10 the weakest.",
    "unchanged": "No new data changed a score between these dates.",
    "events": "In the period, or still standing at its end. They never change a score.",
    "funding": "These are indicators, not a covenant assessment.",
    "no_funding": NO_FUNDING,
    "triggers": "Each company at the end of the period, against the plan as it stands today. "
    "A fall is measured from the previous accounts. “Cannot be checked” is not an all-clear.",
    "unagreed": "The board has not yet agreed this plan.",
    "withdrawn": "These came of errors in our records, and not of anything that the companies did. "
    "They need no decision.",
    "actions": "Those still to do, and those done in the period.",
}
_TONES = {Level.RED: "high", Level.AMBER: "raised", Level.WITHIN: "", None: "doubtful"}
_MOST_COLUMNS = 7
#: A longer table of triggers leaves out the companies that are within all of theirs.
_MOST_ROWS = 30


def cell(text: object, tone: str = "", notes: Iterable[str] = ()) -> Block:
    return {"text": str(text), "tone": tone, "notes": [each for each in notes if each]}


def sections(report: Report) -> list[Block]:
    parts = (_changes, _events, _funding, _triggers, _decisions, _cautions) if report.companies else ()
    return [block for part in parts or (_funding, _decisions) for block in part(report)]


def _text(kind: str, text: str) -> Block:
    return {"kind": kind, "text": text}


def _table(headings: Sequence[str], widths: Sequence[float], rows: Iterable[Sequence[Block]]) -> Block:
    return {"kind": "table", "headings": headings, "widths": widths, "rows": list(rows)}


def _entry(name: object, lines: Iterable[str | Block]) -> Block:
    items = [{"tag": "", "tone": "", "text": each} if isinstance(each, str) else each for each in lines]
    return {"kind": "entry", "name": str(name), "lines": items}


def _changes(report: Report) -> Iterator[Block]:
    yield _text("heading", "What changed, and why")
    yield from (_entry(each, each.story) for each in report.changed)
    if not report.changed:
        yield _text("text", NOTES["unchanged"])
    yield _text("subheading", "Scores")
    yield _text("note", NOTES["scores"])
    yield _table(
        ["Company", "Members", "At the start", "At the end", "Direction"],
        [3.2, 1.5, 2.3, 2.3, 1.6],
        (
            [
                cell(each, notes=[each.role]),
                cell(each.membership),
                cell(*each.at_start),
                cell(*each.at_end),
                cell(each.move),
            ]
            for each in report.by_weight
        ),
    )


def _events(report: Report) -> Iterator[Block]:
    yield _text("heading", "Events")
    yield _text("note", NOTES["events"])
    if names := report.gaps.unwatched:
        whom = "this scheme's companies" if report.gaps.is_all_unwatched else some_of(names)
        yield _text("warning", f"The public registers are not being watched for {whom}.")
    yield from (_entry(each, (one._asdict() for one in each.told_events)) for each in report.eventful)
    if not report.eventful:
        yield _text("text", "None was recorded. Not everything that befalls a company is made public.")


def _funding(report: Report) -> Iterator[Block]:
    yield _text("heading", "Funding")
    if not report.funding:
        yield _text("text", NO_FUNDING)
        return
    yield _text("note", NOTES["funding"])
    yield _text("text", " ".join(report.funding.sentences))
    yield _table(
        ["Measure", "Figure"], [1, 1.6], ([cell(label), cell(value)] for label, value in report.funding.rows)
    )


def _triggers(report: Report) -> Iterator[Block]:
    yield _text("heading", "Triggers")
    if report.is_plan_unagreed:
        yield _text("warning", NOTES["unagreed"])
    if report.triggers:
        yield _text("note", NOTES["triggers"])
        yield from _grid(report)
        yield _text("subheading", "The monitoring plan")
        yield _table(
            ["Indicator", "Amber, and its action", "Red, and its action"],
            [1, 1.2, 1.2],
            (
                [
                    cell(
                        each.watches.label,
                        notes=[f"For {each.entity} only." if each.entity else each.watches.meaning],
                    ),
                    cell(capfirst(each.amber_rule), notes=[each.amber_action]),
                    cell(capfirst(each.red_rule), notes=[each.red_action]),
                ]
                for each in report.triggers
            ),
        )
    else:
        yield _text("text", "The scheme has no monitoring plan, so no triggers were checked.")
    if report.plan_changes:
        yield _text("subheading", "Changes to the plan in the period")
        for each in report.plan_changes:
            who = ", ".join(filter(None, [day(timezone.localdate(each.created_at)), each.actor]))
            yield _text("small", f"{each.headline} ({who})")


def _grid(report: Report) -> Iterator[Block]:
    grid = report.grid
    rows = [(at, cells) for at, cells in grid.rows if at.entity.pk]
    if len(rows) > _MOST_ROWS:
        rows = [row for row in rows if any(each and each.level != Level.WITHIN for each in row[1])]
        if within := len(report.companies) - len(rows):
            companies = counted(within, "company", "companies")
            yield _text("text", f"Not listed: {companies} that reached no trigger.")
    places = [place for place, each in enumerate(grid.columns) if not each.is_of_scheme]
    for first in range(0, len(places) if rows else 0, _MOST_COLUMNS):
        part = places[first : first + _MOST_COLUMNS]
        yield _table(
            ["Company", *(grid.columns[place].label for place in part)],
            [1.4] + [1] * len(part),
            (
                [
                    cell(at.entity, notes=[f"Accounts to {day(at.period_end)}" if at.period_end else ""]),
                    *(_reading(cells[place]) for place in part),
                ]
                for at, cells in rows
            ),
        )
    if whole := [each for at, cells in grid.rows if not at.entity.pk for each in cells if each]:
        lines = ([cell(each.trigger.watches.label), _reading(each)] for each in whole)
        yield _table([WHOLE_SCHEME, "Against its trigger"], [1, 1.6], lines)


def _reading(reading: Reading | None) -> Block:
    if reading is None:
        return cell("No trigger")
    label = "Cannot be checked" if reading.level is None else reading.level.label
    notes = [reading.value, reading.note, "Its own trigger" if reading.trigger.entity_id else ""]
    return cell(label, _TONES[reading.level], (each[:1].upper() + each[1:] for each in notes))


def _decisions(report: Report) -> Iterator[Block]:
    yield _text("heading", "Decisions and actions")
    if not (report.breaches or report.actions or report.withdrawn):
        yield _text("text", "None was recorded in the period.")
    if report.open_breaches:
        yield _text("subheading", "Breaches that need a decision")
    for breaches in report.open_by_company:
        yield _entry(breaches[0].company, (_breach(each) for each in breaches))
    if report.decisions:
        yield _text("subheading", "Decisions made")
    for breaches in report.decisions:
        first = breaches[0]
        assert first.decided_on
        recorded = f" on {day(first.recorded_on)}" if first.recorded_on else ""
        yield _entry(
            f"Decided by {first.decided_by} on {day(first.decided_on)}",
            [
                f"Decision: {first.decision}",
                *(_breach(each, f"{each.company}. ") for each in breaches),
                f"Recorded by {first.recorded_by}{recorded}.",
            ],
        )
    if report.closed_breaches:
        yield _text("subheading", "Breaches closed without a decision")
    yield from (_entry(each.company, [_breach(each), each.decision]) for each in report.closed_breaches)
    if report.actions:
        yield _text("subheading", "Actions")
        yield _text("note", NOTES["actions"])
        yield _table(["Action", "Who", "Due", "Progress"], [3, 1.4, 1.3, 1.7], map(_action, report.actions))
    if report.withdrawn:
        yield _text("subheading", "Breaches withdrawn")
        yield _text("note", NOTES["withdrawn"])
    for each in report.withdrawn:
        assert each.withdrawn_on
        yield _text(
            "text", f"{each}, found on {day(each.opened_on)} and withdrawn on {day(each.withdrawn_on)}."
        )


def _breach(breach: Breach, before: str = "") -> Block:
    level = Level(breach.level)
    since = f" Since then: {breach.update}" if breach.update and breach.is_open else ""
    text = (
        f"{before}{breach.finding} Found on {day(breach.opened_on)}.{since}\nAgreed action: {breach.action}"
    )
    return {"tag": level.label, "tone": _TONES[level], "text": text}


def _action(action: Action) -> list[Block]:
    if action.done_on:
        progress = cell(f"Done on {day(action.done_on)}")
    else:
        progress = cell("Overdue", "high") if action.is_overdue else cell("To do")
    return [cell(action.text), cell(action.owner), cell(day(action.due_on)), progress]


def _cautions(report: Report) -> Iterator[Block]:
    yield _text("heading", "Cautions and warnings about the data")
    for waiting in report.waiting_accounts:
        which = "New accounts" if waiting.is_new else "Earlier accounts"
        which += f" to {day(waiting.period_end)}" if waiting.period_end else ""
        why = "No score or trigger here uses them yet, so it may be weaker or stronger than shown."
        yield _entry(waiting.name, [f"{which} are being checked. {why} {waiting.warning}".strip()])
    yield from (_entry(each, each.warnings) for each in report.warned)
    if not (report.warned or report.waiting_accounts):
        yield _text("text", "There are none.")
