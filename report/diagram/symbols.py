"""A section's symbols in a row. Each kind of component brings its own."""

from collections.abc import Sequence

from ...core import later
from ...network.components.emitter import RADIATOR
from ...network.seam.kind import Symbol
from ..style import INK
from .canvas import Canvas, Thing

_SPACE = 7

PLANT = Symbol(
    0,
    later("Heat source"),
    16,
    22,
    '<rect x="-16" y="-22" width="32" height="44" rx="3" fill="#f3f5f7"/>'
    '<path d="M0-12C2-6 8-3 8 4a8 8 0 0 1-16 0c0-3 2-5 3-7 1 2 2 3 3 3C-3-4-2-8 0-12z" '
    'fill="#f0b060" stroke-width="1"/>',
)


def inked(symbol: Symbol) -> str:
    return symbol.markup.format(ink=INK)


def row_width(symbols: Sequence[Symbol]) -> float:
    return sum(2 * symbol.half_width + _SPACE for symbol in symbols)


def row_height(symbols: Sequence[Symbol]) -> float:
    return max([4, *(symbol.half_height for symbol in symbols)])


def draw_row(
    canvas: Canvas, x: float, y: float, symbols: Sequence[Symbol], owner: Thing, *, leftwards: bool
) -> None:
    """From `x` to the right; `leftwards` is the way that the section itself runs."""
    for symbol in reversed(symbols) if leftwards else symbols:
        markup = inked(symbol)
        if leftwards and symbol.points:
            markup = f'<g transform="scale(-1 1)">{markup}</g>'
        canvas.shape(x + symbol.half_width, y, markup, (symbol.half_width, symbol.half_height), owner)
        x += row_width([symbol])


def radiator_middle(symbols: Sequence[Symbol], *, leftwards: bool) -> float:
    """How far along the row supply turns into return: at the radiator, or else half way."""
    load = next((symbol for symbol in symbols if symbol.place == RADIATOR.place), None)
    if load is None:
        return max(row_width(symbols) - _SPACE, 0) / 2
    ordered = list(reversed(symbols) if leftwards else symbols)
    return row_width(ordered[: ordered.index(load)]) + load.half_width
