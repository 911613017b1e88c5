"""A scorecard: terms that are added up and turned into a probability (Appendix Part 4)."""

import math
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from scoring.rules.bands import Span, parse_spans
from scoring.rules.expressions import Constant, Expression, Function, Input, Values, apply, compiled, when
from scoring.rules.rule_files import Rules
from scoring.rules.variables import POUNDS_PER_UNIT, TRANSFORMS, VARIABLES, Unit, Variable
from scoring.rules.working import Contribution

#: 1 where the register of charges is known and holds none that counts.
NO_MORTGAGE = "no_mortgage"


class Band(Rules):
    band: str
    #: A weight of evidence is a constant with no gradient.
    constant: float
    gradient: float = 0


class Caveat(Rules):
    """An unconfirmed reading that a term rests on."""

    reading: str
    applies: Literal["always", "when_known", "when_unknown"] = "always"


class Term(Rules):
    variable: str
    unit: Unit
    source: str
    coefficient: float = 1
    zero_is_unknown: bool = False
    held_within: tuple[float, float] | None = None
    transform: str | None = None
    bands: tuple[Band, ...] = ()
    #: What stands in for the transformed value where the variable is unknown...
    replacement: float | None = None
    #: ...or what stands in for the variable, before the transformation.
    replacement_before_transform: float | None = None
    no_mortgage: float | None = None
    unconfirmed: Caveat | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.variable not in VARIABLES:
            raise ValueError(f"{self.variable!r} is not a variable")
        if self.unit != self.definition.unit and not {self.unit, self.definition.unit} <= {*POUNDS_PER_UNIT}:
            raise ValueError(f"{self.variable} is measured in {self.definition.unit}, not {self.unit}")
        if self.transform is not None and self.transform not in TRANSFORMS:
            raise ValueError(f"the transform must be one of {', '.join(TRANSFORMS)}")
        if self.bands and (self.transform or self.held_within):
            raise ValueError("a term with bands takes no transform or held_within")
        if self.held_within and self.held_within[0] >= self.held_within[1]:
            raise ValueError("held_within must give the lower limit first")
        if (self.replacement is None) == (self.replacement_before_transform is None):
            raise ValueError("a term needs either replacement or replacement_before_transform")
        if (self.no_mortgage is None) == (self.variable == "mortgage_age"):
            raise ValueError("mortgage_age, and nothing else, needs no_mortgage")
        if self.when_unknown is None:
            raise ValueError("replacement_before_transform cannot be transformed")
        _ = self.spans
        return self

    @property
    def definition(self) -> Variable:
        return VARIABLES[self.variable]

    @cached_property
    def spans(self) -> list[Span]:
        return parse_spans([band.band for band in self.bands])

    @cached_property
    def raw(self) -> Expression:
        """The variable in its own unit, from the prepared figures."""
        return self.definition.expression

    @cached_property
    def transformed(self) -> Expression:
        """The value that the coefficient multiplies, from `raw` and the figures; unknown if replaced."""
        value = self._transform(self._in_unit)
        if self.zero_is_unknown:
            for name in self.definition.inputs:
                value = when(Input(name).equals(0), None, value)
        if self.no_mortgage is not None:
            value = when(Input(NO_MORTGAGE), self.no_mortgage, value)
        return value

    @cached_property
    def when_unknown(self) -> float | None:
        if self.replacement is not None:
            return self.replacement
        return self._transform(Constant(self.replacement_before_transform)).evaluate({})

    @cached_property
    def _in_unit(self) -> Expression:
        divisor = POUNDS_PER_UNIT.get(self.unit, 1)
        return Input("raw") if divisor == 1 else Input("raw") / divisor

    @cached_property
    def _band_index(self) -> Expression:
        index: Expression = Constant(0)
        for position, span in enumerate(self.spans[1:], start=1):
            index = when(span.is_reached_by(self._in_unit), position, index)
        return index

    def _transform(self, value: Expression) -> Expression:
        if self.held_within:
            value = apply("MIN", apply("MAX", value, self.held_within[0]), self.held_within[1])
        if self.transform:
            return TRANSFORMS[self.transform](value)
        result = value
        for position, (band, span) in enumerate(zip(self.bands, self.spans, strict=True)):
            line = value * band.gradient + band.constant
            result = when(span.is_reached_by(value), line, result) if position else line
        return result

    @cached_property
    def _functions(self) -> tuple[Function, ...]:
        return tuple(map(compiled, (self.raw, self.transformed, self._band_index)))

    def work_out(self, figures: Values) -> Contribution:
        raw_from, transformed_from, band_index_from = self._functions
        raw = raw_from(figures)
        values = {**figures, "raw": raw}
        known = transformed_from(values)
        value = self.when_unknown if known is None else known
        assert value is not None  # checked when the rules were loaded
        band = None
        if self.no_mortgage is not None and figures.get(NO_MORTGAGE):
            band = "None"
        elif self.bands and known is not None:
            band = self.bands[int(band_index_from(values) or 0)].band
        caveat = self.unconfirmed
        applies = ("always", "when_unknown" if known is None else "when_known")
        return Contribution(
            variable=self.variable,
            raw=raw,
            transformed=value,
            coefficient=self.coefficient,
            contribution=self.coefficient * value or 0.0,  # never -0.0, which prints with its sign
            replaced=known is None,
            band=band,
            unit=self.unit,
            transform=self.transform,
            source=self.source,
            unconfirmed=caveat.reading if caveat and caveat.applies in applies else None,
        )


class Multiplier(Rules):
    value: float = Field(gt=0)
    source: str


class Scorecard(Rules):
    source: str
    intercept: float
    multipliers: tuple[Multiplier, ...] = ()
    terms: tuple[Term, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len({term.variable for term in self.terms}) < len(self.terms):
            raise ValueError("a variable can have only one term")
        return self

    @cached_property
    def inputs(self) -> frozenset[str]:
        return frozenset(name for term in self.terms for name in term.definition.inputs)

    @cached_property
    def multiplier(self) -> float:
        return math.prod((multiplier.value for multiplier in self.multipliers), start=1.0)

    @cached_property
    def curve(self) -> Expression:
        """The probability, from `total`."""
        # Written both ways round so that the exponential cannot overflow.
        odds = apply("EXP", abs(Input("total")) * -1)
        logistic = when(Input("total") >= 0, 1, odds) / (odds + 1)
        return apply("MIN", logistic * self.multiplier, 1.0)

    @cached_property
    def _curve(self) -> Function:
        return compiled(self.curve)

    def probability(self, total: float) -> float:
        return self._curve({"total": total}) or 0.0

    def apply(self, figures: Values) -> float:
        """The probability, without its working."""
        return self.probability(
            self.intercept + sum(term.work_out(figures).contribution for term in self.terms)
        )
