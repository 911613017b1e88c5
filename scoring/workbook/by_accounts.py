"""The plan for an entity that is scored from its accounts."""

from datetime import date

from scoring.engine import size_limits
from scoring.engine.counting_accounts import AccountsOn
from scoring.engine.mortgages import mortgage_figures
from scoring.engine.parent_strength import Parents, explain
from scoring.engine.scorecard_choice import Assignment
from scoring.engine.snapshot import Snapshot
from scoring.facts import CHANGE_FIGURES, FIGURES, Entity
from scoring.rules.expressions import Constant, Expression, Input, apply, when
from scoring.rules.prepared_figures import FIGURE_LABELS, add_up, preparation
from scoring.rules.score_models import ScoreModel
from scoring.rules.scorecards import NO_MORTGAGE
from scoring.rules.variables import PARENT_STRENGTH, VARIABLES, earlier, restated_by
from scoring.rules.working import ParentStrength
from scoring.what_if.edits import with_figures
from scoring.workbook.book import DECIMAL, PERCENT, serial
from scoring.workbook.formulas import says
from scoring.workbook.plan import NO_CHARGE, Entry, Line, Plan, entered
from scoring.workbook.scorecard_lines import scorecard_sections
from scoring.workbook.tables import Tables
from scoring.workbook.verdicts import count

ADVICE = (
    "Change the yellow cells. An empty cell means unknown, which is not the same as 0. "
    "Totals do not follow their parts: if you change cash, change current assets and any totals too. "
    "A secured lender is paid before the scheme, and the score does not measure that."
)
_PARENT = "parent."


def plan_by_accounts(
    snapshot: Snapshot, entity: Entity, assignment: Assignment, model: ScoreModel, tables: Tables
) -> tuple[Plan, Expression]:
    """With the probability, as an expression of the plan's lines."""
    rule = assignment.by_size or Constant(assignment.scorecard)
    plan = Plan(scorecards=sorted(set(size_limits.outcomes(rule))), advice=ADVICE)
    reachable = {name for number in plan.scorecards for name in model.scorecards[number].inputs}
    used = {*model.scorecards[assignment.scorecard].inputs, *rule.names()}
    accounts = snapshot.accounts(entity)
    _latest_accounts(plan, entity, snapshot.on, accounts, used)
    _earlier_accounts(plan, accounts, used)
    if "mortgage_age" in reachable:
        _charges(plan, entity, snapshot.on)
    for name in sorted(reachable & PARENT_STRENGTH):
        _parent(plan, name, snapshot, entity, model, tables)
    plan.lines["Which scorecard"] = [Line("scorecard", "Scorecard", rule, note=assignment.step.source)]
    if "turnover" in rule.names():
        plan.undecided = count(Input("turnover")).equals(0)
    sections, probability = scorecard_sections(model, rule)
    plan.lines |= sections
    return plan, probability


def _latest_accounts(plan: Plan, entity: Entity, on: date, accounts: AccountsOn, used: set[str]) -> None:
    latest = accounts.latest
    assert latest is not None
    rules = preparation(latest.derives_capital)
    feeding = {name for figure in used & rules.keys() for name in rules[figure].names()}
    unit = "£" if latest.stated.currency == "GBP" else latest.stated.currency
    plan.entries[f"Latest accounts ({unit})"] = [
        *(
            Entry(
                name,
                label,
                latest.stated.figures.get(name),
                "count" if name == "employees" else "number",
                "Can affect the score" if name in feeding else "",
            )
            for name, label in FIGURES.items()
        ),
        Entry("weeks", "Length of the period, in weeks", latest.weeks, "weeks", "Income is scaled to 52"),
    ]
    aliases = {name: entered(name) for name in FIGURES}
    prepared = {**rules, "employees": _employees(entity, on)}
    plan.lines["Figures in pounds, for a 52-week year"] = [
        Line("weeks", "Weeks", Input(entered("weeks")).otherwise(52)),
        Line(
            "exchange_rate", f"Pounds per {latest.stated.currency}", Constant(latest.exchange_rate), DECIMAL
        ),
        *(Line(name, FIGURE_LABELS[name], each, aliases=aliases) for name, each in prepared.items()),
    ]


def _employees(entity: Entity, on: date) -> Expression:
    """A certified head count can fill a gap, or displace the stated one (Appendix 3.8)."""

    def certified(stated: float | None) -> float | None:
        latest = AccountsOn(with_figures(entity, on, {"employees": stated}), on).latest
        return latest.certified_employees if latest else None

    if (displacing := certified(1)) is not None:
        return Constant(displacing)
    filling = certified(None)
    return Input("employees") if filling is None else Input("employees").otherwise(filling)


def _earlier_accounts(plan: Plan, accounts: AccountsOn, used: set[str]) -> None:
    heading = "Three years before (£, for a full year)"
    plan.entries[heading], plan.lines[heading] = [], []
    for figure in CHANGE_FIGURES:
        name, label = earlier(figure), FIGURES[figure]
        note = "Can affect the score" if name in used else ""
        plan.entries[heading].append(Entry(name, label, accounts.figures.get(name), note=note))
        plan.lines[heading].append(Line(name, label, Input(entered(name))))
        if (amount := accounts.figures.get(restated_by(figure))) is not None:
            allowance = "    Change of accounting standard"
            plan.lines[heading].append(
                Line(restated_by(figure), allowance, Constant(amount), note="Appendix 3.10")
            )


def _charges(plan: Plan, entity: Entity, on: date) -> None:
    figures, steps = mortgage_figures(entity, [entity], on)
    if entity.group_rating_test:
        plan.lines["Charges"] = [
            Line(NO_MORTGAGE, "No charge counts (1 is yes)", Constant(1), note=steps[0].text)
        ]
        return
    age = figures.get("mortgage_age")
    filed = NO_CHARGE if figures.get(NO_MORTGAGE) else None if age is None else serial(on) - round(age * 365)
    entry = Entry("charge_date", "Newest mortgage or charge", filed, "charge", f"A date, or {NO_CHARGE}")
    plan.entries.setdefault("Other facts", []).append(entry)
    has_none = says(entered(entry.name), NO_CHARGE)
    days = when(has_none, None, apply("MAX", Constant(serial(on)) - Input(entered(entry.name)), 0))
    plan.lines["Charges"] = [
        Line(NO_MORTGAGE, "No charge counts (1 is yes)", when(has_none, 1, 0)),
        Line("mortgage_age", "Years since the newest charge", days / 365, DECIMAL, "Appendix Table 1"),
    ]


def _parent(
    plan: Plan, name: str, snapshot: Snapshot, entity: Entity, model: ScoreModel, tables: Tables
) -> None:
    strength = Parents(snapshot).strength(entity)
    is_rank = name == "parent_score"
    filed = strength.rank if is_rank else strength.score.probability if strength.score else None
    note, follows = "1 is weakest, 100 strongest" if is_rank else "Its chance of insolvency", None
    if entity.reference in strength.accounts_of:
        _parent_from_own_figures(plan, strength, snapshot, entity, model, tables)
        note, follows = "Follows the figures above", _PARENT + name
    label = VARIABLES[name].label
    entry = Entry(name, label, filed, "rank" if is_rank else "probability", note, follows=follows)
    plan.entries.setdefault("Other facts", []).append(entry)
    line = Line(name, label, Input(entered(name)), "0" if is_rank else PERCENT, explain(strength).source)
    plan.lines[label] = [line]


def _parent_from_own_figures(
    plan: Plan,
    strength: ParentStrength,
    snapshot: Snapshot,
    entity: Entity,
    model: ScoreModel,
    tables: Tables,
) -> None:
    """Where the entity's accounts stand for its parent's, or are among those summed (Appendix 3.4(1))."""
    population, rule = snapshot.population, size_limits.non_subsidiary(model.scales.thresholds)
    relatives = (population[each] for each in strength.accounts_of if each != entity.reference)
    others = add_up(snapshot.accounts(each).figures for each in relatives)
    terms = [term for number in size_limits.outcomes(rule) for term in model.scorecards[number].terms]
    reading = [rule, *(each for term in terms for each in (term.raw, term.transformed))]
    names = dict.fromkeys(name for each in reading for name in each.names() if name != "raw")
    charges = mortgage_figures(population.ultimate_parent(entity), population.group(entity), snapshot.on)[0]
    lines = []
    for name in names:
        own: Expression = Input(name)
        if name in ("mortgage_age", NO_MORTGAGE):
            own = Constant(charges.get(name))
        elif name in others:
            own = own.otherwise(0) + others[name]
        lines.append(Line(_PARENT + name, FIGURE_LABELS.get(name, name.replace("_", " ").capitalize()), own))
    aliases = {name: _PARENT + name for name in names}
    sections, probability = scorecard_sections(model, rule, _PARENT)
    plan.lines["The parent's figures, which include this company's"] = [
        *lines,
        Line(f"{_PARENT}scorecard", "Scorecard", rule, aliases=aliases),
    ]
    plan.lines |= sections
    rank = tables.rank(f"{_PARENT}parent_probability", model.scales.parent_strength)
    plan.lines["The parent's result"] = [
        Line(f"{_PARENT}parent_probability", "Score", probability, PERCENT),
        Line(f"{_PARENT}parent_score", "On the scale from 1 to 100", rank),
    ]
