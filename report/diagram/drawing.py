"""From an installation to its schematic."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...core import Problem, TooLargeError, later, tr
from ...design import circuit
from ...network import Result
from ...network.assembly.prepared import refuse
from ...network.model.installation import Installation
from ...network.model.layout import Layout, lay_out, layout_faults
from ...network.seam.kind import Symbol
from ..style import MUTED, one_line
from . import symbols
from .canvas import BAR_WIDTH, Canvas, Pen, Thing, bar, text_width
from .inks import ColourBy, Colouring
from .layered import draw_layered
from .markers import mark
from .paired.folding import fold
from .paired.layout import draw_paired
from .paired.pair import Sheet
from .pipes import DrawnPipe, pipes_of
from .storeys import Storeys, storeys_of
from .svg import svg
from .things import Junctions, junctions_of, walk

MOST_PIPES = 600

_NARROWEST_LEGEND = 460
_JUNCTION = Symbol(90, later("Junction"), 3, 3, f'<circle r="3.2" fill="{MUTED}" stroke="none"/>')
_MANIFOLD = Symbol(91, later("Manifold"), 12, BAR_WIDTH / 2, bar(12, BAR_WIDTH / 2, MUTED))


class _Entry(NamedTuple):
    sample: Pen | Symbol
    text: str


def schematic(
    installation: Installation,
    result: Result | None = None,
    *,
    colour: ColourBy = "side",
    index_circuit: str | None = None,
    pickable: bool = False,
    warnings: Sequence[Problem] = (),
) -> str:
    """The installation as SVG. A result adds flows, colouring by a figure, and the index circuit's mark.

    With `pickable`, each section, junction and the plant is a button of class `zf-pick`.
    Each of `warnings` but the notes marks its places with its position in that list, counted from 1.
    Raises TooLargeError past `MOST_PIPES`; a two-pipe section counts twice, or thrice with its radiator.
    """
    canvas, things = draw(installation, result, colour, index_circuit)
    mark(canvas, installation, things, warnings)
    return svg(canvas, one_line(installation.name) or tr("Schematic"), things if pickable else {})


def draw(
    installation: Installation, result: Result | None, colour: ColourBy, index_circuit: str | None
) -> tuple[Canvas, dict[Thing, str]]:
    """The drawing, and what it shows in the order of a walk from the source."""
    layout = _layout(installation)
    colouring = Colouring(colour if result else "side")
    marked = circuit(result, index_circuit) if result and index_circuit else []
    pipes = pipes_of(installation, layout, result, colouring, {section.id for section in marked})
    junctions, storeys = junctions_of(installation), storeys_of(installation)
    # The paired drawing has no place for a draw, which breaks the balance of supply and return.
    folded = None if any(node.draw_l_h for node in layout.nodes.values()) else fold(pipes)
    if folded:
        canvas = draw_paired(*folded, Sheet.of(pipes, colouring, junctions), storeys)
    else:
        canvas = draw_layered([_with_storey(pipe, storeys) for pipe in pipes], junctions, colouring)
    index = (
        installation.section_names().get(index_circuit, index_circuit) if marked and index_circuit else None
    )
    entries = [*_pipe_entries(canvas, colouring, index), *_symbol_entries(pipes, junctions)]
    _draw_legend(canvas, entries)
    return canvas, walk(pipes, junctions)


def _layout(installation: Installation) -> Layout:
    if len(installation.sections) <= MOST_PIPES:
        if faults := list(layout_faults(installation)):
            raise refuse(installation, faults)
        if len((layout := lay_out(installation)).links) <= MOST_PIPES:
            return layout
    message = tr(
        "The schematic is drawn for up to {limit} pipes, and this installation has more.", limit=MOST_PIPES
    )
    raise TooLargeError.of("too-large-to-draw", "", message)


def _with_storey(pipe: DrawnPipe, storeys: Storeys) -> DrawnPipe:
    """The layered drawing has no bands, so each load names its storey."""
    storey = storeys.of_section.get(pipe.owner.id) if pipe.heats else None
    return pipe if storey is None else pipe._replace(label=(*pipe.label, storeys.names[storey]))


def _pipe_entries(canvas: Canvas, colouring: Colouring, index: str | None) -> Iterator[_Entry]:
    yield from map(_Entry._make, colouring.key({segment.pen.colour for segment in canvas.segments}))
    if index:
        yield _Entry(Pen(MUTED, marked=True), tr("Index circuit: {name}", name=one_line(index, 30)))


def _symbol_entries(pipes: list[DrawnPipe], junctions: Junctions) -> Iterator[_Entry]:
    drawn = {symbol for pipe in pipes for symbol in pipe.symbols}
    drawn |= {_MANIFOLD if junction.is_manifold else _JUNCTION for junction in junctions.values()}
    used = {symbol.meaning: symbol for symbol in sorted(drawn)}
    yield from (_Entry(symbol, tr(symbol.meaning)) for symbol in used.values())


def _draw_legend(canvas: Canvas, entries: list[_Entry]) -> None:
    left, right = canvas.box.left, max(canvas.box.right, canvas.box.left + _NARROWEST_LEGEND)
    x, y = left, canvas.box.bottom + 26
    for sample, text in entries:
        width = 27 + text_width(text)
        if x > left and x + width > right:
            x, y = left, y + 21
        if isinstance(sample, Pen):
            canvas.pipe(sample, (x + 3, y), (x + 20, y))
        else:
            shrunk = min(0.85, 10 / sample.half_height, 11 / sample.half_width)
            canvas.shape(
                x + 11, y, f'<g transform="scale({shrunk:.2f})">{symbols.inked(sample)}</g>', (11, 10), None
            )
        canvas.text(x + 27, y + 4, text)
        x += width + 10
