"""A canvas as SVG. It may be inlined in HTML, so it has no ids and no styles, and all text is escaped."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from html import escape
from itertools import cycle

from ..style import FONT, INK, MUTED, RULE
from .canvas import FONT_SIZES, Band, Box, Canvas, Face, Pen, Point, Segment, Shape, Text, Thing

_MARK = "#ffe680"
_MARGIN = 10
_CROSSING_GAP = 6.5
_BAND_FILLS = ("#f2f5f8", "#fafbfc")
_HIT_WIDTH = 11
_HIT_MARGIN = 4
_LOOKS: dict[Face, str] = {
    "plain": f'fill="{MUTED}"',
    "name": f'fill="{INK}" font-weight="700"',
    "junction": f'fill="{INK}" font-style="italic" font-size="{FONT_SIZES["junction"]}"',
    "storey": f'fill="{MUTED}" font-weight="700" font-size="{FONT_SIZES["storey"]}"',
}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass
class _Group:
    segments: list[Segment] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)


def svg(canvas: Canvas, title: str, picks: Mapping[Thing, str]) -> str:
    """Each of `picks` becomes a button, in that order, with those words for a screen reader."""
    box = canvas.box.grown(_MARGIN)
    width, height = round(box.right - box.left), round(box.bottom - box.top)
    marked = (segment._replace(pen=Pen(_MARK)) for segment in canvas.segments if segment.pen.marked)
    groups: dict[Thing | None, _Group] = defaultdict(_Group)
    for segment in _with_gaps(canvas.segments):
        groups[segment.pen.owner if segment.pen.owner in picks else None].segments.append(segment)
    for shape in canvas.shapes:
        groups[shape.owner if shape.owner in picks else None].shapes.append(shape)
    for text in canvas.texts:
        groups[text.owner if text.owner in picks else None].texts.append(text)
    dots = {(s.x, s.y) for s in canvas.shapes if s.owner and s.owner.kind == "node"}
    # An image hides its children from a screen reader, and its title would pop up over every button.
    named = (
        f'role="group" aria-label="{escape(title)}">'
        if picks
        else f'role="img"><title>{escape(title)}</title>'
    )
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="{FONT}" font-size="{FONT_SIZES["plain"]}" {named}',
            f'<rect width="{width}" height="{height}" fill="#fff"/>',
            f'<g transform="translate({-box.left:.0f} {-box.top:.0f})" fill="none">',
            *_bands(canvas.bands, box.grown(-_MARGIN / 2)),
            *_wrapped('stroke-width="10" stroke-linecap="square"', [*map(_path, marked)]),
            *_drawn(groups[None]),
            *(
                _button(thing, words, groups[thing], dots)
                for thing, words in picks.items()
                if thing in groups
            ),
            "</g></svg>\n",
        ]
    )


def _bands(bands: Sequence[Band], box: Box) -> Iterator[str]:
    for (top, bottom, _), fill in zip(bands, cycle(_BAND_FILLS)):
        floor = f"M{box.left:.0f} {bottom:.1f}H{box.right:.0f}"
        yield f'<path d="{floor}V{top:.1f}H{box.left:.0f}z" fill="{fill}"/>'
        yield f'<path d="{floor}" stroke="{RULE}" stroke-width="0.8"/>'


def _wrapped(attributes: str, elements: list[str]) -> list[str]:
    return [f"<g {attributes}>", *elements, "</g>"] if elements else []


def _drawn(group: _Group) -> list[str]:
    shapes = [f'<g transform="translate({s.x:.1f} {s.y:.1f})">{s.markup}</g>' for s in group.shapes]
    return [
        *_wrapped(
            'stroke-width="2.4" stroke-linecap="round" pointer-events="none"', [*map(_path, group.segments)]
        ),
        *_wrapped(f'stroke="{INK}" stroke-width="1.3" stroke-linejoin="round" fill="#fff"', shapes),
        *(f'<text x="{t.x:.1f}" y="{t.y:.1f}" {_LOOKS[t.face]}>{escape(t.text)}</text>' for t in group.texts),
    ]


def _button(thing: Thing, words: str, group: _Group, dots: Container[Point]) -> str:
    # A parser turns a raw tab or line break in an attribute into a space.
    name = re.sub("[\t\n\r]", lambda found: f"&#{ord(found[0])};", escape(_NOT_IN_XML.sub(" ", thing.id)))
    hits = [
        f'<rect class="zf-hit" x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" '
        f'height="{bottom - top:.1f}" rx="4" fill="transparent"/>'
        for left, top, right, bottom in _hit_boxes(thing, group)
    ]
    lines = group.segments if thing.kind == "node" else [_short_of(dots, line) for line in group.segments]
    if lines:
        hits.append(
            f'<path class="zf-hit zf-line" d="{"".join(map(_stroke, lines))}" '
            f'stroke="transparent" stroke-width="{_HIT_WIDTH}"/>'
        )
    opening = (
        f'<g class="zf-pick" data-kind="{thing.kind}" data-id="{name}" tabindex="0" role="button" '
        f'aria-label="{escape(words)}">'
    )
    return "\n".join([opening, *hits, *_drawn(group), "</g>"])


def _short_of(dots: Container[Point], line: Segment) -> Segment:
    """So that a click on a junction's dot picks the junction."""
    x, y, dx, dy, pen = line
    share = min(_HIT_WIDTH / 2 / ((dx + dy) or 1), 0.5)
    before, after = share * ((x, y) in dots), share * ((x + dx, y + dy) in dots)
    return Segment(
        x + dx * before, y + dy * before, dx * (1 - before - after), dy * (1 - before - after), pen
    )


def _hit_boxes(thing: Thing, group: _Group) -> list[Box]:
    """The label's is first. Boxes that meet become one, such as a radiator's with its valve's."""
    texts, shapes = [text.box for text in group.texts], [shape.box for shape in group.shapes]
    if thing.kind == "node":  # its dots and bars lie among other things
        return [box.grown(_HIT_MARGIN) for box in texts + shapes]
    merged: list[Box] = []
    symbols = [
        box for box in shapes if box.bottom - box.top > _HIT_WIDTH
    ]  # arrows lie within the line's band
    for box in (box.grown(_HIT_MARGIN) for box in texts + symbols):
        at = next((at for at, other in enumerate(merged) if other.meets(box)), len(merged))
        merged[at : at + 1] = [reduce(Box.joined, merged[at : at + 1], box)]
    return merged


def _with_gaps(segments: Sequence[Segment]) -> Iterator[Segment]:
    """An upright pipe is broken where it crosses a level one without joining it."""
    level = sorted((segment for segment in segments if not segment.dy), key=lambda found: found.y)
    heights = [segment.y for segment in level]
    yield from level
    for upright in (segment for segment in segments if segment.dy):
        top, bottom = upright.y, upright.y + upright.dy
        for other in level[bisect_left(heights, top) : bisect_left(heights, bottom - 1)]:
            if top + 1 < other.y and other.x + 1 < upright.x < other.x + other.dx - 1:
                yield upright._replace(y=top, dy=other.y - _CROSSING_GAP - top)
                top = other.y + _CROSSING_GAP
        yield upright._replace(y=top, dy=bottom - top)


def _stroke(segment: Segment) -> str:
    return f"M{segment.x:.1f} {segment.y:.1f}l{segment.dx:.1f} {segment.dy:.1f}"


def _path(segment: Segment) -> str:
    dashes = ' stroke-dasharray="5 5"' if segment.pen.dashed else ""
    return f'<path d="{_stroke(segment)}" stroke="{segment.pen.colour}"{dashes}/>'
