"""A laboratory rig as a diagram: its elements in the order of the flow, with their taps and bores."""

from collections.abc import Iterator
from textwrap import wrap
from typing import NamedTuple
from xml.sax.saxutils import escape

from .. import lab
from ..core import local_decimal, tr
from ..lab.experiments.taps import positions_m
from .style import BLUE, FONT, INK, MUTED

_WIDTH = 660
_MARGIN = 45
_ROW_HEIGHT = 140
_IN_A_ROW = 5
_VALVE = '<path d="M-16-11L16 11V-11L-16 11zM0 0V-18M-7-18H7"/>'
_SHAPES = {
    "pipe": '<rect x="-36" y="-5" width="72" height="10"/>',
    "elbow": '<rect x="-15" y="-15" width="30" height="30" stroke="none"/><path d="M-15 0H-6Q6 0 6-12V-15"/>'
    '<rect x="-15" y="-15" width="30" height="30" fill="none" stroke-width="0.7"/>',
    "tee": '<path d="M-15 5V-5H-5V-18H5V-5H15V5z"/>',
    "narrowing": '<path d="M-16-12L16-5V5L-16 12z"/>',
    "widening": '<path d="M-16-5L16-12V12L-16 5z"/>',
    "flow-meter": '<path d="M-20-11L-4-4 20-11V11L-4 4-20 11z"/>',
    "pump": '<circle r="15"/><path d="M-7-13L15 0-7 13"/>',
}
_FITTING = '<rect x="-14" y="-10" width="28" height="20"/>'


class Piece(NamedTuple):
    shape: str
    name: str
    size: str
    taps: tuple[str, str]


def pieces_of(result: lab.Result) -> list[Piece]:
    """Empty for an experiment that is no run of pipe."""
    rig: lab.Rig | None = getattr(result, "rig", None)
    if rig:
        return list(_of_a_rig(rig))
    bore_mm = getattr(result, "bore_mm", None)
    size = _size(bore_mm) if bore_mm else ""
    if result.experiment == "friction":
        taps_m = getattr(result, "taps_m", None)
        places = positions_m(taps_m) if taps_m else [0.0, getattr(result, "length_m", 0.0)]
        return [
            Piece(
                "pipe",
                tr("Pipe"),
                f"{size}, {_number(places[at] - places[at - 1])} m",
                (str(at), str(at + 1)),
            )
            for at in range(1, len(places))
        ]
    single = {
        "valve": ("valve", tr("Valve")),
        "meter": ("flow-meter", tr("Flow meter")),
        "pump": ("pump", tr("Pump")),
    }
    return [Piece(*single[result.experiment], size, ("1", "2"))] if result.experiment in single else []


def _of_a_rig(rig: lab.Rig) -> Iterator[Piece]:
    for element in rig.elements:
        inlet, outlet = element.bores_mm
        shape = element.kind if inlet == outlet else "narrowing" if outlet < inlet else "widening"
        size = _size(inlet) if inlet == outlet else f"Ø{_number(inlet)} / {_size(outlet)}"
        size += f", {_number(element.length_m)} m" if element.length_m else ""
        yield Piece(shape, f"{element.id} {element.local_name}".strip(), size, element.taps)
    if rig.pump_taps:
        yield Piece("pump", tr("Pump"), "", rig.pump_taps)


def rig_svg(pieces: list[Piece]) -> str:
    across = min(len(pieces), _IN_A_ROW) if len(pieces) % _IN_A_ROW != 1 else min(len(pieces), _IN_A_ROW - 1)
    step = min((_WIDTH - 2 * _MARGIN) / across, 220)
    left, height = (_WIDTH - across * step) / 2, _ROW_HEIGHT * -(-len(pieces) // across)
    parts = []
    for at, piece in enumerate(pieces):
        x, y = left + at % across * step, at // across * _ROW_HEIGHT + 62
        is_joined = at % across > 0 and pieces[at - 1].taps[1] == piece.taps[0]
        goes_on = (at + 1) % across > 0 and any(
            other.taps[0] == piece.taps[1] for other in pieces[at + 1 : at + 2]
        )
        ends = (0 if is_joined else 14, step if goes_on else step - 14)
        parts.append(
            f'<g transform="translate({x:.1f} {y})">{"".join(_drawn(piece, step, ends, is_joined))}</g>'
        )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" viewBox="0 0 {_WIDTH} '
        f'{height}" font-family="{FONT}" font-size="11" text-anchor="middle">{"".join(parts)}</svg>'
    )


def _drawn(piece: Piece, step: float, ends: tuple[float, float], is_joined: bool) -> Iterator[str]:
    start, end = ends
    yield f'<path d="M{start - 10 * (not is_joined)} 0H{end + 10}" stroke="{BLUE}" stroke-width="2.5"/>'
    yield f'<path d="M{start + 6}-4.5l8 4.5-8 4.5z" fill="{BLUE}"/>'
    for x, tap in list(zip(ends, piece.taps, strict=True))[is_joined:]:
        yield f'<path d="M{x} 0V-32" stroke="{MUTED}"/><circle cx="{x}" r="3" fill="{INK}"/>'
        yield _text(x, -38, f"h{tap}"[:7], INK)
    shape = _SHAPES.get(piece.shape, _VALVE if "valve" in piece.shape else _FITTING)
    middle = step / 2 + 4
    pen = f'fill="white" stroke="{INK}" stroke-width="1.4"'
    yield f'<g transform="translate({middle:.1f} 0)" {pen}>{shape}</g>'
    lines = wrap(piece.name, int(step / 6), max_lines=2, placeholder="…")
    for number, line in enumerate([*lines, piece.size]):
        yield _text(middle, 32 + 14 * number, line, INK if number < len(lines) else MUTED)


def _text(x: float, y: float, words: str, colour: str) -> str:
    shown = escape("".join(filter(str.isprintable, words)))
    return f'<text x="{x:.1f}" y="{y}" fill="{colour}">{shown}</text>'


def _number(value: float) -> str:
    return local_decimal(f"{value:.4g}")


def _size(bore_mm: float) -> str:
    return f"Ø{_number(bore_mm)} mm"
