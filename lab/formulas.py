"""A quantity as arithmetic on a sheet's columns. The text is parsed into a tree, and is never run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from uncertainties import umath

from ..core import InputError, quoted, tr
from ..sheets.cells import column_index, column_letters
from ..sheets.headers import split_heading
from .questions import BLANK
from .uncertainty import Uncertain, nominal

MOST_REFERENCES = 50

_SIGNS = str.maketrans(
    {"^": "**", "×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "²": "**2", "³": "**3", "π": "pi", ";": ","}
)
_ALLOWED = re.compile(r"[a-z0-9$.,+\-*/() ]+")
_RANGE = re.compile(r"\b([a-z]{1,2})(\d*):([a-z]{1,2})\2\b")
_REFERENCE = re.compile(r"_?([a-z]{1,2})(?:(_?)([1-9]\d{0,4}))?|(?:row|wiersz)([1-9]\d{0,4})")
_OPERATORS: dict[type, Callable[..., Uncertain]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: umath.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_OF_ONE: dict[str, Callable[[Uncertain], Uncertain]] = {
    # A reading of zero has no finite slope here, and stands for no flow.
    **dict.fromkeys(("sqrt", "pierwiastek"), lambda x: umath.sqrt(x) if nominal(x) else 0.0),
    "abs": lambda x: -x if nominal(x) < 0 else x,
    "ln": umath.log,
    **dict.fromkeys(("log", "log10"), umath.log10),
    **{name: getattr(umath, name) for name in ("exp", "sin", "cos", "tan", "radians")},
}
_OF_MANY: dict[str, Callable[[list[Uncertain]], Uncertain]] = {
    **dict.fromkeys(("sum", "suma"), sum),
    **dict.fromkeys(("average", "mean", "srednia"), lambda values: sum(values) / len(values)),
}
_PREVIOUS = "prev"


class Reference(NamedTuple):
    """A column in the run's own row, a row where runs go across, or one cell. All count from 0."""

    column: int | None
    row: int | None = None
    fixed: bool = False  # written with $
    back: int = 0  # so many runs earlier


@dataclass(frozen=True)
class Formula:
    text: str
    name: str
    unit: str
    tree: ast.expr
    references: tuple[Reference, ...]

    def value(self, read: Callable[[Reference], Uncertain]) -> Uncertain:
        """Raises ArithmeticError or ValueError where the arithmetic has no answer."""
        return _value(self.tree, read, 0)


def parse_formula(text: str) -> Formula:
    """'flow [L/h] = 300*sqrt(A)'."""
    target, equals, expression = text.partition("=")
    name, unit = split_heading(target)
    try:
        if not (equals and name) or BLANK in expression:
            raise SyntaxError
        tree = ast.parse(_as_python(expression), mode="eval").body
        references = tuple(dict.fromkeys(_references(tree, 0)))
        if len(references) > MOST_REFERENCES:
            raise SyntaxError
    except SyntaxError:
        message = tr(
            "{text} is no formula that can be worked out. Write it like flow [L/h] = 300*sqrt(A), with up to "
            "{most} columns by letter, numbers, + - * / ^, pi and {functions}.",
            text=quoted(text),
            most=MOST_REFERENCES,
            functions="sqrt, abs, ln, log, exp, sin, cos, tan, radians, sum, average, prev",
        )
        raise InputError.of("bad-formula", "--formula", message) from None
    return Formula(text.strip(), name, unit, tree, references)


def _as_python(expression: str) -> str:
    text = re.sub(r"(?<![a-z\d])(\d+),(?=\d)", r"\1.", expression.strip("= ").lower().replace("ś", "s"))
    text = re.sub(r"√\s*([a-z]+\d*|[\d.]+)", r"√(\1)", text.translate(_SIGNS))
    text = re.sub(r"(?<=[\w)])\s*√", "*√", text).replace("√", "sqrt").replace("pi()", "pi")
    text = _RANGE.sub(_spelt_out, text)
    if not _ALLOWED.fullmatch(text):
        raise SyntaxError
    return text.replace("$", "_")


def _spelt_out(found: re.Match[str]) -> str:
    columns = range(column_index(found[1]), column_index(found[3]) + 1)[: MOST_REFERENCES + 1]
    return ",".join(column_letters(column).lower() + found[2] for column in columns)


def _reference(name: str, back: int) -> Reference:
    if not (found := _REFERENCE.fullmatch(name)):
        raise SyntaxError
    if found[4]:
        return Reference(None, int(found[4]) - 1, back=back)
    return Reference(column_index(found[1]), int(found[3]) - 1 if found[3] else None, bool(found[2]), back)


def _references(node: ast.expr, back: int) -> Iterator[Reference]:
    """It also refuses whatever `_value` does not know."""
    match node:
        case ast.Constant(value=int() | float()) | ast.Name(id="pi"):
            return
        case ast.Name(id=name):
            yield _reference(name, back)
            return
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            parts = [left, right]
        case ast.UnaryOp(op=unary, operand=operand) if type(unary) in _OPERATORS:
            parts = [operand]
        case ast.Call(func=ast.Name(id=name), args=[_, *rest] as parts, keywords=[]) if name in _OF_MANY or (
            not rest and name in (*_OF_ONE, _PREVIOUS)
        ):
            back += name == _PREVIOUS
        case _:
            raise SyntaxError
    for part in parts:
        yield from _references(part, back)


def _value(node: ast.expr, read: Callable[[Reference], Uncertain], back: int) -> Uncertain:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name):
            return math.pi if name == "pi" else read(_reference(name, back))
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_value(left, read, back), _value(right, read, back))
        case ast.UnaryOp(op=unary, operand=operand):
            return _OPERATORS[type(unary)](_value(operand, read, back))
    assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    name = node.func.id
    values = [_value(part, read, back + (name == _PREVIOUS)) for part in node.args]
    if name in _OF_MANY:
        return _OF_MANY[name](values)
    return values[0] if name == _PREVIOUS else _OF_ONE[name](values[0])
