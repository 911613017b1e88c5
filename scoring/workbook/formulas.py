"""Prints an expression as a spreadsheet formula.

Inside a formula an unknown is an error value, which spreads as `None` does in the engine. A finished cell
turns it into a word, and any cell that does not hold a number is read as unknown.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from scoring.rules.expressions import Constant, Expression, Input, Operation, Otherwise, Values, When

UNKNOWN = "unknown"
_PRECEDENCE = {"=": 1, "<": 1, ">": 1, ">=": 1, "+": 2, "-": 2, "*": 3, "/": 3}
#: Gives a name's cell, or None where nothing has that name.
Locate = Callable[[str], str | None]


@dataclass(frozen=True, slots=True)
class Call(Expression):
    """What only a spreadsheet needs, such as a look-up or text: its formula, and the same thing in Python.

    An `Input` among the operands is passed as it stands, whether or not it is a number.
    """

    template: str
    operands: tuple[Expression, ...]
    function: Callable[..., Any]

    def evaluate(self, values: Values) -> Any:
        return self.function(*(operand.evaluate(values) for operand in self.operands))

    def parts(self) -> tuple[Expression, ...]:
        return self.operands


def words(text: str) -> Expression:
    quoted = text.replace('"', '""').replace("{", "{{").replace("}", "}}")
    return Call(f'"{quoted}"', (), lambda: text)


def says(name: str, text: str) -> Expression:
    """Whether a cell holds this text."""
    return Call("({}={})", (Input(name), words(text)), lambda held, wanted: held == wanted)


def formula(expression: Expression, locate: Locate, unknown: str = UNKNOWN) -> str:
    needed = [cell for name in _needs(expression) or () if (cell := locate(name))]
    printer = _Printer(locate, frozenset(needed))
    text = printer.text(expression)
    if printer.can_fail(expression):
        text = f'IFERROR({text},"{unknown}")'
    if len(needed) == 1:
        return f'=IF(ISNUMBER({needed[0]}),{text},"{unknown}")'
    if needed:
        return f'=IF(COUNT({",".join(needed)})={len(needed)},{text},"{unknown}")'
    return f"={text}"


def _needs(expression: Expression) -> list[str] | None:
    """The inputs without which it is unknown. None where it always is."""
    match expression:
        case Input(name):
            return [name]
        case Constant(None):
            return None
        case Operation(_, operands):
            return list(dict.fromkeys(name for each in operands for name in _needs(each) or ()))
        case Otherwise(first, second) | When(_, first, second):
            one, other = _needs(first), _needs(second)
            if one is None or other is None:
                return other if one is None else one
            return [name for name in one if name in other]
    return []


@dataclass(frozen=True, slots=True)
class _Printer:
    locate: Locate
    #: The cells that are already known to hold numbers.
    numbers: frozenset[str]

    def text(self, expression: Expression, binds: int = 0) -> str:
        match expression:
            case Input(name) if cell := self.locate(name):
                return cell if cell in self.numbers else f"IF(ISNUMBER({cell}),{cell},NA())"
            case Constant(value) if value is not None:
                number = repr(value).removesuffix(".0").upper()
                return f"({number})" if value < 0 and binds > 1 else number
            case Operation(symbol, (left, right)) if symbol in _PRECEDENCE:
                own = _PRECEDENCE[symbol]
                text = f"{self.text(left, own)}{symbol}{self.text(right, own + 1)}"
                return f"({text})" if own < binds else text
            case Operation(symbol, operands):
                return f"{symbol}({','.join(map(self.text, operands))})"
            case Otherwise(first, second):
                return self._otherwise(first, second, binds)
            case When(condition, then, rest):
                test = self.text(condition)
                if self.can_fail(condition):
                    test = f"IFERROR({test},FALSE)"
                return f"IF({test},{self.text(then)},{self.text(rest)})"
            case Call(template, operands, _):
                return template.format(*map(self._as_it_stands, operands))
        return "NA()"

    def can_fail(self, expression: Expression) -> bool:
        match expression:
            case Input(name):
                return self.locate(name) not in self.numbers
            case Constant(value):
                return value is None
            case Operation("/", (top, Constant(value))) if value:
                return self.can_fail(top)
            case Operation("/" | "LOG10", _):
                return True
            case Otherwise(_, second):
                return self.can_fail(second)
            case When(_, then, rest):
                return self.can_fail(then) or self.can_fail(rest)
            case Call(_, operands, _):
                return bool(operands)
        return any(map(self.can_fail, expression.parts()))

    def _otherwise(self, first: Expression, second: Expression, binds: int) -> str:
        if not isinstance(first, Input):
            return f"IFERROR({self.text(first)},{self.text(second)})"
        if cell := self.locate(first.name):
            return f"IF(ISNUMBER({cell}),{cell},{self.text(second)})"
        return self.text(second, binds)

    def _as_it_stands(self, operand: Expression) -> str:
        return (self.locate(operand.name) if isinstance(operand, Input) else None) or self.text(operand)
