"""Turns an expression into a Python function, for the few that are evaluated for every score.

Walking the tree was a quarter of the cost of scoring. The source is built only from quoted names, numbers
and the fixed table of operations, so nothing in a rule file can become code.
"""

from collections.abc import Callable, Iterator
from itertools import count

from scoring.expressions import OPERATIONS, Constant, Expression, Input, Operation, Otherwise, Values, When

Function = Callable[[Values], float | None]

_INFIX = {"+": "+", "-": "-", "*": "*", "=": "==", "<": "<", ">": ">", ">=": ">="}
_CALLS = {symbol: f"operation_{number}" for number, symbol in enumerate(OPERATIONS)}
_SCOPE = {name: OPERATIONS[symbol] for symbol, name in _CALLS.items()}


def compiled(expression: Expression) -> Function:
    """It gives exactly what `expression.evaluate` does."""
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
