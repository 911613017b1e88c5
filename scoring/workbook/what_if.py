"""One entity's what-if workbook (2014 consultation 8.3.6)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from openpyxl.worksheet.worksheet import Worksheet

from scoring import engine
from scoring.engine.scorecard_choice import assign
from scoring.engine.snapshot import Snapshot
from scoring.facts import FIGURES, Accounts
from scoring.facts.population import Population
from scoring.rules.expressions import Constant, Expression, Input, when
from scoring.rules.levy_years import LevyYear, load_levy_year
from scoring.rules.prepared_figures import FIGURE_LABELS
from scoring.rules.score_models import ScoreModel
from scoring.rules.working import Score
from scoring.what_if.edits import Edits, with_entity
from scoring.what_if.harms import ASSETS_LESS_DEBTS, DEBTS
from scoring.wording import NOTICE, day
from scoring.workbook import report
from scoring.workbook.book import PERCENT, Book, Scope
from scoring.workbook.by_accounts import plan_by_accounts
from scoring.workbook.by_status import plan_by_status
from scoring.workbook.carrying import Carried, carry, supposing
from scoring.workbook.entries import write_entries
from scoring.workbook.formulas import says
from scoring.workbook.influences import write_influences
from scoring.workbook.plan import Entry, Line, Plan, entered
from scoring.workbook.tables import Tables
from scoring.workbook.verdicts import count

_RESULT_ROW = 4
_FROZEN_ROWS = _RESULT_ROW + report.ROWS
#: What the result shows of a company whose accounts do not give its score.
_SHOWN = ("net_worth", "cash", "total_assets", "current_liabilities", "long_term_liabilities")
_NO_COMFORT = "Take no comfort from this score. Read the warnings below."
_IN_DOUBT = "This score is in doubt. Read the cautions below."
_PARTIAL = "This result is not the whole story. Read the warnings below."


def what_if_workbook(
    population: Population,
    reference: str,
    model: ScoreModel,
    on: date,
    levy_year: LevyYear | None = None,
    *,
    changes: Mapping[str, Edits] | None = None,
    harms: Sequence[str] = (),
    red_events: Sequence[str] = (),
) -> bytes:
    """An XLSX file. `levy_year` gives the bands.

    It starts from `changes`, by reference, to the entity and its parent. `harms` are those found in them.
    With any `red_events`, it lists them and says nothing that would reassure.
    """
    score = engine.score(population, reference, model, on)
    entity, levy_year = population[reference], levy_year or load_levy_year()
    book = Book(f"What if: {entity.name or reference}")
    front = book.sheet("What if", 36, 16, 16, 23, 2, 30, 14, 14, 14, pages=1)
    working, notes = book.sheet("Working", 54, 18, 18, 70), book.sheet("Notes", 110, 44)
    plan = _plan(population, score, model, on, levy_year, Tables(book))

    def plan_with(edits: Mapping[str, Edits]) -> Plan:
        supposed = supposing(population, edits, on)
        return _plan(
            supposed, engine.score(supposed, reference, model, on), model, on, levy_year, Tables(Book(""))
        )

    carried = carry(plan, reference, changes, plan_with) if changes else Carried()
    warnings = list(carried.left_out)
    if changes:
        tried = engine.score(supposing(population, changes, on), reference, model, on)
        warnings = [*_unlike(tried, _starting_score(plan, carried), levy_year), *warnings]
        warnings += [
            f"Caution, with the page's changes: {each.text}"
            for each in tried.cautions
            if each not in score.cautions
        ]
    if harms:
        warnings.append(f"The page warned of its changes: {'. '.join(harms)}.")
    cautions = [
        *(f"Take no comfort from its score. {each}" for each in red_events),
        *warnings,
        *(f"Caution, as filed: {each.text}" for each in score.cautions),
    ]

    book.put(front, "A1:I1", entity.name or reference, "Page title")
    basis = f"Accounts to {day(score.accounts.period_end)}" if score.accounts else "No accounts"
    book.put(front, "A2:I2", f"What if · {reference} · {basis} · {model.name} model · {day(on)}", "Paragraph")
    advice_row = report.write_cautions(book, front, _FROZEN_ROWS + 1, cautions)
    book.put(front, f"A{advice_row}:I{advice_row}", plan.advice, "Paragraph")
    front.row_dimensions[1].height, front.row_dimensions[advice_row].height = 26, 28
    front.row_dimensions[_RESULT_ROW - 1].height = front.row_dimensions[_FROZEN_ROWS].height = 6
    front.freeze_panes, entry_row = f"A{_FROZEN_ROWS + 1}", advice_row + 1

    filed, edited = Scope(), Scope()
    end = write_entries(book, front, entry_row, plan, filed, edited, carried.values)
    _write_working(book, working, plan, filed, edited)
    for name in ("score", "band", "scorecard"):
        book.name(name, edited.cells[name])
    is_red = bool(red_events)
    doubt = _NO_COMFORT if is_red else _IN_DOUBT if score.cautions else _PARTIAL if warnings else ""
    report.write_result(book, front, _RESULT_ROW, working, filed, edited, doubt=doubt, is_red=is_red)
    if plan.scorecards:
        end = max(
            end, write_influences(book, front, entry_row, working, plan, model, filed, edited, is_red=is_red)
        )
    book.put(front, f"A{end + 1}:I{end + 1}", f"{NOTICE} The Notes sheet gives the sources.", "Paragraph")
    for row in (*range(_RESULT_ROW, _FROZEN_ROWS), *range(entry_row, end)):
        front.row_dimensions[row].height = 16
    front.print_area = f"A1:I{end + 1}"
    _write_notes(book, notes, score, model, levy_year)
    return book.as_bytes()


def _plan(
    population: Population, score: Score, model: ScoreModel, on: date, levy_year: LevyYear, tables: Tables
) -> Plan:
    snapshot = Snapshot(population, model, on)
    entity = snapshot.population[score.reference]
    assignment = assign(snapshot, entity, model)
    is_blank = assignment is None
    if assignment is None:
        blank = Accounts(period_start=on - timedelta(days=364), period_end=on, filed_on=on, figures={})
        entity = replace(entity, accounts=(blank,))
        snapshot = Snapshot(with_entity(snapshot.population, entity), model, on)
        assignment = assign(snapshot, entity, model)
        assert assignment is not None
    if assignment.scorecard in model.scorecards:
        plan, probability = plan_by_accounts(snapshot, entity, assignment, model, tables)
    else:
        plan, probability = plan_by_status(assignment, model, tables)
        plan.lines["Figures in pounds"] = [
            Line(name, FIGURE_LABELS[name], Constant(score.figures.get(name))) for name in _SHOWN
        ]
    if is_blank:
        plan.advice = f"It has no accounts, so no score. Type in a full set to see one. {plan.advice}"
        probability = when(count(*(Input(entered(name)) for name in FIGURES)) > 0, probability, None)
    if entity.insolvent_on and entity.is_insolvent(on):
        plan.advice = f"It became insolvent on {day(entity.insolvent_on)}, so it scores 100%. {plan.advice}"
        entry = Entry("insolvent", "Insolvent", "Yes", "choice", "Yes overrides all else", ["Yes", "No"])
        plan.entries.setdefault("Other facts", []).append(entry)
        probability = when(says(entered(entry.name), "Yes"), 1, probability)
    plan.lines["Result"] = [
        Line("score", "Chance of insolvency within a year", probability, PERCENT, unknown=report.NO_SCORE),
        Line("band", "Levy band", tables.band("score", levy_year), note=levy_year.source, unknown="-"),
        Line("in_doubt", "The scorecard is in doubt (1 is yes)", _in_doubt(plan, score)),
        Line("debts", "Debts", DEBTS),
        Line("assets_less_debts", "Total assets less debts", ASSETS_LESS_DEBTS),
    ]
    return plan


def _starting_score(plan: Plan, carried: Carried) -> float | None:
    """What the what-if column gives when the workbook is opened."""
    book, edited = Book(""), Scope()
    write_entries(book, book.sheet("Entries"), 1, plan, filed := Scope(), edited, carried.values)
    _write_working(book, book.sheet("Working"), plan, filed, edited)
    score: float | None = edited.values["score"]
    return score


def _unlike(tried: Score, shown: float | None, levy_year: LevyYear) -> list[str]:
    """A warning, where the cells cannot reach the score that the changes were given."""
    found = tried.probability
    if found is None:
        return (
            [] if shown is None else ["With all your changes, the page gave no score. This workbook differs."]
        )
    if shown is not None and math.isclose(found, shown, rel_tol=1e-9):
        return []
    return [
        f"This workbook does not give the page's result. With all your changes, the page gave {found:.4%}, "
        f"which is band {levy_year.band(found)}."
    ]


def _in_doubt(plan: Plan, score: Score) -> Expression:
    """Typing in a missing turnover settles the scorecard. No edit settles any other doubt."""
    is_for_turnover = bool(plan.undecided.evaluate(score.figures))
    doubt = Constant(1) if score.is_in_doubt and not is_for_turnover else when(plan.undecided, 1, 0)
    return when(Input("score") < 1, doubt, 0)


def _write_working(book: Book, sheet: Worksheet, plan: Plan, filed: Scope, edited: Scope) -> None:
    row = 1
    followers = {each.follows: entered(each.name) for entries in plan.entries.values() for each in entries}
    for heading, lines in plan.lines.items():
        book.headings(sheet, row, "ABCD", heading, "As filed", "What if", "")
        for line in lines:
            row += 1
            book.put(sheet, f"A{row}", line.label, "Label")
            for column, scope in (("B", filed), ("C", edited)):
                cell = book.put(sheet, f"{column}{row}", None, "Figure", line.number_format)
                scope.add(
                    line.name, cell, book.calculate(cell, line.expression, scope, line.aliases, line.unknown)
                )
            book.put(sheet, f"D{row}", line.note or None, "Aside")
            if name := followers.get(line.name):
                edited.values[name] = book.calculate(edited.cells[name], Input(line.name), edited)
        row += 2


def _write_notes(book: Book, sheet: Worksheet, score: Score, model: ScoreModel, levy_year: LevyYear) -> None:
    about = [
        (NOTICE, ""),
        (f"The model is {model.name} ({model.id}). {model.description}", ""),
        (f"Bands are those of the {levy_year.id} levy.", levy_year.source),
        ('"Appendix" is the PPF\'s Insolvency Risk Appendix for 2019/20.', ""),
        ('"D&B" is the appendices to its 2019 consultation on Dun & Bradstreet\'s scorecards.', ""),
        ("The sheets are locked against accidents, with no password: Review, Unprotect Sheet.", ""),
    ]
    sections = {
        "About this workbook": about,
        "How the score as filed was reached": [(step.text, step.source) for step in score.steps],
        "Readings that no published source confirms": [(text, "") for text in score.unconfirmed],
    }
    row = 1
    for heading, notes in sections.items():
        if notes:
            book.headings(sheet, row, "AB", heading, "", left=2)
            for row, (text, source) in enumerate(notes, start=row + 1):  # noqa: B020
                book.put(sheet, f"A{row}", text, "Paragraph")
                book.put(sheet, f"B{row}", source or None, "Aside")
                sheet.row_dimensions[row].height = 3 + 13 * (len(text) // 115 + 1)
            row += 2
