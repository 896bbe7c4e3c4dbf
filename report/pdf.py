"""A report as a PDF. The template is fixed; all text reaches it as JSON, and so is never markup."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import typst

from ..core import Problem, TooLargeError, current_language, tr
from ..core.presentation import Chart, Figure, Formula, Headline, Table
from ..core.problems import by_level
from .charts.drawing import draw_chart
from .charts.rendering import chart_svg, font_folder
from .outline import Block, Drawing, Outline, PageBreak, Picture, Room, imprint
from .readers.settings import SettingGroup
from .table_layout import MOST_ROWS, breakable, heading_text, table_block

Json = dict[str, Any]

_TEMPLATE = Path(__file__).parent / "template" / "report.typ"
_TEXT_WIDTH_PT = 493  # A4 less the template's margins
_MOST_CHARTS = 90
# By the number of charts side by side: width and height in pixels.
_CHART_SIZES = {1: (740, 330), 2: (380, 290), 3: (290, 250)}
# The name of each paper, and the room for a drawing on it in points, upright.
_PAPERS = (("a4", 493, 700), ("a3", 740, 1050), ("a2", 1090, 1540), ("a1", 1580, 2240), ("a0", 2280, 3230))
_LEAST_SCALE = 0.54  # of points to pixels, at which a drawing's labels are over 6 pt
_GREATEST_SCALE = 0.78


def write_pdf(outline: Outline) -> bytes:
    chapters = (
        {"title": breakable(c.title, 120), "blocks": list(_blocks(c.blocks, c.title))}
        for c in outline.chapters
    )
    content = {
        "language": current_language(),
        "kind": outline.kind,
        "title": breakable(outline.title, 160),
        "footer": breakable(f"{outline.kind} · {outline.title}", 80),
        "imprint": imprint(),
        "tight": outline.tight,
        "contents": tr("Contents"),
        "summary": list(_blocks(outline.summary)),
        "chapters": [chapter for chapter in chapters if chapter["blocks"]],
    }
    return typst.compile(
        str(_TEMPLATE),
        root=str(_TEMPLATE.parent),
        font_paths=[font_folder()],
        ignore_system_fonts=True,
        sys_inputs={"report": json.dumps(content)},
    )


def _blocks(blocks: Sequence[Block], chapter: str = "") -> Iterator[Json]:
    """Neighbours of one type are set together."""
    charts_left = _MOST_CHARTS
    for (kind, _), neighbours in groupby(blocks, lambda block: (type(block), getattr(block, "group", ""))):
        run: list[Any] = list(neighbours)
        if issubclass(kind, Table):
            # A table that is named like its chapter needs no title of its own.
            titled = (t.model_copy(update={"title": ""}) if t.title == chapter else t for t in run if t.rows)
            yield from (table_block(table, _TEXT_WIDTH_PT) for table in titled)
        elif kind is Chart:
            yield from _charts(run, charts_left)
            charts_left = max(charts_left - len(run), 0)
        else:
            yield from _SETTERS[kind](run)


def _notes(notes: list[str]) -> Iterator[Json]:
    if any(notes):
        yield {"type": "notes", "notes": [breakable(note) for note in notes if note]}


def _settings(groups: list[SettingGroup]) -> Iterator[Json]:
    for title, rows, note in groups:
        cells = [
            {key: breakable(cell) if isinstance(cell, str) else cell for key, cell in row._asdict().items()}
            for row in rows
        ]
        yield {"type": "settings", "title": title, "rows": cells, "note": breakable(note)}


def _headlines(headlines: list[Headline]) -> Iterator[Json]:
    """Sentences come first, each on a line, and figures follow as tiles."""
    entries = [
        {"label": heading_text(h.label), "value": breakable(str(h.value)), "unit": breakable(h.unit)}
        for h in headlines
    ]
    is_figure = [isinstance(headline.value, Figure) for headline in headlines]
    lines, tiles = (
        [e for e, flag in zip(entries, is_figure, strict=True) if flag == on] for on in (False, True)
    )
    yield {"type": "headlines", "lines": lines, "tiles": tiles}


def _warnings(problems: list[Problem]) -> Iterator[Json]:
    warnings, notes = by_level(problems)
    if warnings:
        yield {"type": "warnings", "title": tr("Warnings"), "urgent": True, "items": _items(warnings)}
    if notes:
        yield {"type": "warnings", "title": tr("Notes"), "urgent": False, "items": _items(notes)}


def _items(warnings: list[Problem]) -> list[Json]:
    items = [{"where": breakable(w.where), "message": breakable(w.message)} for w in warnings[:MOST_ROWS]]
    if len(warnings) > MOST_ROWS:
        items.append({"where": "", "message": tr("{count} more", count=len(warnings) - MOST_ROWS)})
    return items


def _formulas(formulas: list[Formula]) -> Iterator[Json]:
    yield {
        "type": "formulas",
        "items": [f.model_dump() | {"example": breakable(f.example)} for f in formulas],
    }


def _charts(charts: list[Chart], most: int) -> Iterator[Json]:
    across = 3 if len(charts) % 3 == 0 and charts[0].group else min(len(charts), 2)
    width, height = _CHART_SIZES[across]
    drawn = [chart_svg(draw_chart(chart, width=width, height=height)) for chart in charts[:most]]
    for at in range(0, len(drawn), across):
        yield {"type": "charts", "across": across, "images": drawn[at : at + across]}
    if len(charts) > most:
        yield from _notes(
            [tr("Charts left out: {count}. The workbook has their data.", count=len(charts) - most)]
        )


def _pictures(pictures: list[Picture]) -> Iterator[Json]:
    for chart in filter(None, (picture.draw() for picture in pictures)):
        yield {"type": "charts", "across": 1, "images": [chart_svg(chart, _CHART_SIZES[1][0])]}


def _drawings(drawings: list[Drawing]) -> Iterator[Json]:
    for drawing in drawings:
        try:
            svg = drawing.draw()
        except TooLargeError as error:
            yield from _notes([str(error)])
        else:
            yield {"type": "drawing", "title": drawing.title, "image": svg, **_sheet_for(svg)}


def _sheet_for(svg: str) -> Json:
    """The smallest paper on which the labels can be read."""
    width, height = (float(re.findall(rf' {side}="(\d+)"', svg[:200])[0]) for side in ("width", "height"))
    for paper, short, long in _PAPERS:
        for is_turned, (across, down) in enumerate(((short, long), (long + 40, short - 40))):
            scale = min(across / width, down / height, _GREATEST_SCALE)
            sheet = {"paper": paper, "turned": bool(is_turned), "width": scale * width}
            if scale >= _LEAST_SCALE:
                return sheet
    return {"paper": "own", "turned": False, "width": _LEAST_SCALE * width}


_SETTERS: dict[type, Any] = {
    str: _notes,
    Headline: _headlines,
    Problem: _warnings,
    Formula: _formulas,
    Picture: _pictures,
    Drawing: _drawings,
    SettingGroup: _settings,
    PageBreak: lambda _: [{"type": "break"}],
    Room: lambda rooms: ({"type": "room", "lines": room.lines} for room in rooms),
}
