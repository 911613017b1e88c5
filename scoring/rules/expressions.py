"""A small arithmetic in which a value can be unknown, evaluated as a tree or compiled to a function.

Variables are defined once, as expressions, so that everything which shows a calculation shows the one
that made the score. `None` is unknown, and whatever is worked out from an unknown is unknown.
"""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count

Values = Mapping[str, float | None]
Function = Callable[[Values], float | None]

OPERATIONS: Mapping[str, Callable[..., float | None]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda top, bottom: top / bottom if bottom else None,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    ">=": operator.ge,
    "ABS": abs,
    "EXP": math.exp,
    "LOG10": lambda value: math.log10(value) if value > 0 else None,
    "MAX": max,
    "MIN": min,
    "ROUND": lambda value, places: round(value, int(places)),
    "SIGN": lambda value: (value > 0) - (value < 0),
}
_INFIX = {"+": "+", "-": "-", "*": "*", "=": "==", "<": "<", ">": ">", ">=": ">="}
_CALLS = {symbol: f"operation_{number}" for number, symbol in enumerate(OPERATIONS)}
_SCOPE = {name: OPERATIONS[symbol] for symbol, name in _CALLS.items()}


class Expression(ABC):
    __slots__ = ()

    @abstractmethod
    def evaluate(self, values: Values) -> float | None: ...

    def parts(self) -> tuple[Expression, ...]:
        return ()

    def names(self) -> Iterator[str]:
        """The inputs that this reads, with repeats."""
        for part in self.parts():
            yield from part.names()

    def __add__(self, other: Operand) -> Expression:
        return apply("+", self, other)

    def __sub__(self, other: Operand) -> Expression:
        return apply("-", self, other)

    def __mul__(self, other: Operand) -> Expression:
        return apply("*", self, other)

    def __truediv__(self, other: Operand) -> Expression:
        return apply("/", self, other)

    def __abs__(self) -> Expression:
        return apply("ABS", self)

    def __lt__(self, other: Operand) -> Expression:
        return apply("<", self, other)

    def __gt__(self, other: Operand) -> Expression:
        return apply(">", self, other)

    def __ge__(self, other: Operand) -> Expression:
        return apply(">=", self, other)

    def equals(self, other: Operand) -> Expression:
        return apply("=", self, other)

    def otherwise(self, other: Operand) -> Expression:
        """This where it is known, else `other`."""
        return Otherwise(self, _expression(other))


Operand = Expression | float | None


@dataclass(frozen=True, slots=True)
class Input(Expression):
    name: str

    def evaluate(self, values: Values) -> float | None:
        return values.get(self.name)

    def names(self) -> Iterator[str]:
        yield self.name


@dataclass(frozen=True, slots=True)
class Constant(Expression):
    value: float | None

    def evaluate(self, values: Values) -> float | None:
        return self.value


@dataclass(frozen=True, slots=True)
class Operation(Expression):
    symbol: str
    operands: tuple[Expression, ...]

    def evaluate(self, values: Values) -> float | None:
        operands = [operand.evaluate(values) for operand in self.operands]
        return None if None in operands else OPERATIONS[self.symbol](*operands)

    def parts(self) -> tuple[Expression, ...]:
        return self.operands


@dataclass(frozen=True, slots=True)
class Otherwise(Expression):
    first: Expression
    second: Expression

    def evaluate(self, values: Values) -> float | None:
        value = self.first.evaluate(values)
        return self.second.evaluate(values) if value is None else value

    def parts(self) -> tuple[Expression, ...]:
        return self.first, self.second


@dataclass(frozen=True, slots=True)
class When(Expression):
    """A choice. A condition that is unknown does not hold."""

    condition: Expression
    then: Expression
    rest: Expression

    def evaluate(self, values: Values) -> float | None:
        return (self.then if self.condition.evaluate(values) else self.rest).evaluate(values)

    def parts(self) -> tuple[Expression, ...]:
        return self.condition, self.then, self.rest


def apply(symbol: str, *operands: Operand) -> Expression:
    return Operation(symbol, tuple(map(_expression, operands)))


def when(condition: Expression, then: Operand, rest: Operand) -> Expression:
    return When(condition, _expression(then), _expression(rest))


def _expression(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(operand)


def compiled(expression: Expression) -> Function:
    """It gives exactly what `expression.evaluate` does, for the few that are evaluated for every score.

    Walking the tree was a quarter of the cost of scoring. The source is built only from quoted names, numbers
    and the fixed table of operations, so nothing in a rule file can become code.
    """
    function: Function = eval(f"lambda values: {_source(expression, count())}", dict(_SCOPE))
    return function


def _source(expression: Expression, numbers: Iterator[int]) -> str:
    match expression:
        case Input(name):
            return f"values.get({name!r})"
        case Constant(value):
            return f"({value!r})"
        case Otherwise(first, second):
            held = f"x{next(numbers)}"
            return (
                f"({_source(second, numbers)} if ({held} := {_source(first, numbers)}) is None else {held})"
            )
        case When(condition, then, rest):
            return (
                f"({_source(then, numbers)} if {_source(condition, numbers)} else {_source(rest, numbers)})"
            )
        case Operation(symbol, operands):
            names = [f"x{next(numbers)}" for _ in operands]
            tests = (
                f"({name} := {_source(each, numbers)}) is None"
                for name, each in zip(names, operands, strict=True)
            )
            result = (
                f" {_INFIX[symbol]} ".join(names)
                if symbol in _INFIX
                else f"{_CALLS[symbol]}({', '.join(names)})"
            )
            return f"(None if {' or '.join(tests)} else {result})"
    raise TypeError(f"{expression!r} cannot be compiled")
