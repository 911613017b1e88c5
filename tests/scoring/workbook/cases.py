"""Workbooks with random edits, and what the engine makes of the same edits."""

import io
from dataclasses import dataclass, replace
from datetime import timedelta

from openpyxl import load_workbook

from scoring import HeadCount, Population, StandardChange, load_model, score
from scoring.facts import CHANGE_FIGURES, FIGURES, HeadCountBasis
from scoring.facts.rating_scale import GRADES
from scoring.rules.variables import POUNDS_PER_UNIT
from scoring.workbook import what_if_workbook
from tests.records import HEALTHY
from tests.scoring.builders import (
    EMPLOYER,
    ON,
    PARENT,
    accounts,
    charge,
    employer,
    entity,
    rating,
    small_accounts,
    subsidiary,
)


def _sets(make=accounts, **facts):
    return make(**HEALTHY | facts), make(
        2015, **HEALTHY | facts | {"turnover": 15_000_000, "fixed_assets": 9e6}
    )


#: Each under the scorecard that it starts on. The employer comes first.
GROUPS = {
    "1": [employer(*_sets(turnover=80_000_000), charges_known=True)],
    "2": [employer(*_sets())],
    "3": subsidiary(*_sets(turnover=70_000_000), charges=(charge(400),)),
    "4": subsidiary(*_sets(), charges_known=True),
    "5": subsidiary(*_sets(turnover=4_000_000)),
    "6": subsidiary(*_sets(small_accounts), charges=(charge(2000),)),
    "7": [employer(*_sets(small_accounts), charges=(charge(30),))],
    "8": [employer(*_sets(), not_for_profit=True)],
    "9": [employer(ratings=(rating("BB+"),))],
    "10 or 2": [employer(*_sets(), credit_model_grade="bbb")],
    "11": [employer(special_category=True)],
    "4, summed with its group": [employer(*_sets(), parent=PARENT), entity(PARENT, accounts(**HEALTHY))],
    "6, standing for its parent": [
        employer(*_sets(small_accounts, consolidated=True), parent=PARENT),
        entity(PARENT, country="US"),
        entity("SISTER", accounts(**HEALTHY), parent=EMPLOYER),
    ],
    "4, in euros, with certificates": subsidiary(
        *_sets(currency="EUR", exchange_rate=0.85),
        head_counts=(
            HeadCount(period_end=accounts().period_end, employees=70, basis=HeadCountBasis.AUDITOR),
        ),
        standard_changes=(
            StandardChange(
                period_end=accounts().period_end, figure="fixed_assets", as_first_stated=9e6, as_restated=8e6
            ),
        ),
    ),
}


def workbook_of(group, model="dnb-consultation", **options):
    content = what_if_workbook(Population(group), group[0].reference, load_model(model), ON)
    return load_workbook(io.BytesIO(content), **options)


def named(workbook, name):
    [(sheet, at)] = workbook.defined_names[name].destinations
    return workbook[sheet][at.replace("$", "")]


@dataclass
class Trial:
    """An edit, as cells by name, and the engine's score for the same facts."""

    cells: dict
    expected: object


def trial(group, model_id, names, random):
    """`names` are the workbook's defined names."""
    subject, model = group[0], load_model(model_id)
    if "rating" in names:
        grade = random.choice(GRADES)
        cells, changed = {"rating": grade}, employer(ratings=(rating(grade),))
        return Trial(cells, score(Population([changed]), EMPLOYER, model, ON))
    latest, before = subject.accounts
    figures = {name: _value(latest.figures.get(name), random) for name in FIGURES}
    figures["employees"] = figures["employees"] and abs(figures["employees"])
    weeks = random.choice([52, 52, 52, 53, 39, 78])
    if weeks == 52:
        figures |= _on_an_edge(
            model.scorecards[score(Population(group), EMPLOYER, model, ON).scorecard], random
        )
    earlier = {name: _value(20_000_000, random) for name in CHANGE_FIGURES}
    rate = latest.exchange_rate or 1
    cells = (
        figures | {f"{name}_n3": value and value * rate for name, value in earlier.items()} | {"weeks": weeks}
    )
    start = latest.period_end - timedelta(weeks=weeks, days=-1)
    sets = replace(latest, figures=figures, period_start=start), replace(before, figures=earlier)
    changed, rest = replace(subject, accounts=sets), list(group[1:])
    if "charge_date" in names:
        age = random.choice([None, "None", 0, 365 * 7, 365 * 10, 365 * 10 + 1, random.randrange(6000)])
        charges = (charge(age),) if isinstance(age, int) else ()
        cells["charge_date"] = charges[0].created_on if charges else age
        changed = replace(changed, charges=charges, charges_known=age is not None)
    if rest and rest[0].ratings:
        rest[0] = replace(rest[0], ratings=(rating(random.choice(GRADES)),))
        parent = score(Population(rest), PARENT, model, ON).probability
        strength = {"parent_score": model.scales.parent_strength.score(parent), "parent_probability": parent}
        cells |= {name: value for name, value in strength.items() if name in names}
    return Trial(cells, score(Population([changed, *rest]), EMPLOYER, model, ON))


def _value(filed, random):
    size = round(10 ** random.uniform(0, 9.3))
    return random.choice([filed, filed, filed, None, 0, -size, size, size, 10_000, 9_999])


def _on_an_edge(scorecard, random):
    """Figures that put one banded variable exactly on an edge, or turnover on a scorecard's."""
    term = random.choice(scorecard.terms)
    if not term.bands:
        return {"turnover": random.choice([10_000_000, 30_000_000, 30_000_001, 50_000_000])}
    edge = random.choice(term.spans[1:]).low * POUNDS_PER_UNIT.get(term.unit, 1)
    top, *others = term.definition.inputs
    if top not in FIGURES or any(name not in FIGURES for name in others):
        return {}
    figures = dict.fromkeys(others, 7_300_000)
    return figures | {top: round(edge / term.raw.evaluate(figures | {top: 1}), 2)}
