"""A scorecard as lines of the working."""

from collections.abc import Callable, Mapping
from functools import reduce
from operator import add

from scoring.engine import size_limits
from scoring.rules.expressions import Expression, Input, when
from scoring.rules.score_models import SCORECARD_NAMES, ScoreModel
from scoring.rules.scorecards import NO_MORTGAGE, Scorecard
from scoring.rules.variables import Unit
from scoring.workbook.book import DECIMAL, PERCENT, WHOLE
from scoring.workbook.plan import Line

_FORMATS = {Unit.POUNDS: WHOLE, Unit.SCORE: WHOLE, Unit.PROBABILITY: PERCENT}


def points(number: int, variable: str) -> str:
    """The name of the line that holds a variable's contribution."""
    return f"{number}.{variable}.points"


def pick(selector: str, options: Mapping[int, Expression]) -> Expression:
    """The option for the scorecard whose number `selector` holds."""
    *others, (_, last) = options.items()
    return reduce(lambda rest, each: when(Input(selector).equals(each[0]), each[1], rest), others, last)


def scorecard_sections(
    model: ScoreModel, rule: Expression, prefix: str = ""
) -> tuple[dict[str, list[Line]], Expression]:
    """A section for each scorecard that `rule` can choose, and the probability on the chosen one.

    The figures, and the line `scorecard`, are read under `prefix`.
    """
    numbers = sorted(set(size_limits.outcomes(rule)))
    sections = {
        f"{'Parent on scorecard' if prefix else 'Scorecard'} {number}: {SCORECARD_NAMES[number]}": _lines(
            model.scorecards[number], number, lambda name: prefix + name
        )
        for number in numbers
    }
    return sections, pick(f"{prefix}scorecard", {each: Input(f"{prefix}{each}.score") for each in numbers})


def _lines(scorecard: Scorecard, number: int, named: Callable[[str], str]) -> list[Line]:
    lines: list[Line] = []
    total: list[Expression] = []
    for term in scorecard.terms:
        raw, used = (named(f"{number}.{term.variable}.{part}") for part in ("raw", "used"))
        aliases = {name: named(name) for name in (*term.raw.names(), NO_MORTGAGE)} | {"raw": raw}
        variable, counted = term.definition, named(points(number, term.variable))
        how = "By its band" if term.bands else "Logged" if term.transform else "As it stands"
        lines += [
            Line(
                raw,
                f"{variable.label} ({variable.unit})",
                term.raw,
                _FORMATS.get(variable.unit, DECIMAL),
                variable.meaning,
                aliases,
            ),
            Line(
                used,
                "    Value used",
                term.transformed.otherwise(term.when_unknown),
                DECIMAL,
                f"{how}; {term.when_unknown:,.10g} if unknown",
                aliases,
            ),
            Line(counted, "    Points", Input(used) * term.coefficient, DECIMAL, term.source),
        ]
        total.append(Input(counted))
    added = reduce(add, total) + scorecard.intercept
    start = f"With a starting value of {scorecard.intercept:.10g}"
    return [
        *lines,
        Line(named(f"{number}.total"), "Total points", added, DECIMAL, start),
        Line(
            named(f"{number}.score"),
            "Score on this scorecard",
            scorecard.curve,
            PERCENT,
            scorecard.source,
            {"total": named(f"{number}.total")},
        ),
    ]
