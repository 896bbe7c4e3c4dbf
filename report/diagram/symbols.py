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
    '<path d="M-8 12q-5-6 0-12t0-12M0 12q-5-6 0-12t0-12M8 12q-5-6 0-12t0-12" '
    'fill="none" stroke="#d55e00" stroke-width="2" stroke-linecap="round"/>',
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
