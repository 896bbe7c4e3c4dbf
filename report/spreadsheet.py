"""A report as a workbook. Numbers are kept whole and displayed rounded, each ± in its own column."""

from collections.abc import Iterator, Sequence

from ..core import Problem, tr
from ..core.presentation import Chart, Entry, Figure, Formula, Headline, Table
from ..core.problems import by_level
from ..network.formats.workbook.writing import input_pages
from ..sheets import writing
from ..sheets.writing import Page, Shown, write_xlsx
from .outline import Block, Outline, imprint
from .readers.settings import SettingGroup
from .views.entered import InputTable

_LONGEST_NAME = 31


def write_workbook(outline: Outline) -> bytes:
    blocks = [*outline.summary, *(block for chapter in outline.chapters for block in chapter.blocks)]
    tables = [b for b in blocks if isinstance(b, Table) and b.rows and not isinstance(b, InputTable)]
    pages = [
        _summary_page(outline),
        *_warnings_page([block for block in blocks if isinstance(block, Problem)]),
        *(input_pages(outline.installation) if outline.installation else ()),
        *_settings_page([block for block in blocks if isinstance(block, SettingGroup)]),
        *map(_table_page, tables),
        *_formulas_page([block for block in blocks if isinstance(block, Formula)]),
        *_charts_page([block for block in blocks if isinstance(block, Chart)]),
    ]
    return write_xlsx(pages)


def _summary_page(outline: Outline) -> Page:
    rows = list(_summary_rows(outline.summary))
    for chapter in outline.chapters:
        if own := list(_summary_rows(chapter.blocks)):
            rows += [[], [chapter.title], *own]
    headers = [tr("Item"), tr("Value"), "±", tr("Unit of measure")]
    return Page(tr("Summary"), headers, rows, [[outline.title], [f"{outline.kind} · {imprint()}"]])


def _summary_rows(blocks: Sequence[Block]) -> Iterator[list[writing.Entry]]:
    for block in blocks:
        if isinstance(block, Headline):
            yield [block.label, *_value_and_u(block.value), block.unit]
        elif isinstance(block, str) and block:
            yield [block]


def _value_and_u(entry: Entry) -> tuple[writing.Entry, writing.Entry]:
    if not isinstance(entry, Figure):
        return entry, None
    if entry.value is None:
        return None, None
    digits = str(entry).partition(" ")[0].replace(",", ".")
    if "e" in digits:
        return entry.value, entry.u
    places = len(digits.partition(".")[2])
    return Shown(entry.value, places), Shown(entry.u, places) if entry.u else None


def _table_page(table: Table) -> Page:
    cells = [[_value_and_u(entry) for entry in row] for row in table.rows]
    widths = [1 + any(row[at][1] is not None for row in cells) for at in range(len(table.headers))]
    headers = [
        text for header, width in zip(table.headers, widths, strict=True) for text in (header, "±")[:width]
    ]
    rows = [[part for pair, width in zip(row, widths, strict=True) for part in pair[:width]] for row in cells]
    name = table.title if len(table.title) <= _LONGEST_NAME else table.title[: _LONGEST_NAME - 1] + "…"
    return Page(name, headers, rows, [[table.title], *([[table.note]] if table.note else [])])


def _settings_page(groups: list[SettingGroup]) -> Iterator[Page]:
    rows = [
        [group.title, row.place, row.part, row.value, row.meaning, row.flow, "☐" * row.boxes]
        for group in groups
        for row in group.rows
    ]
    if rows:
        headers = [tr("Item"), tr("Place"), tr("Part"), tr("Setting"), tr("Remarks"), tr("Flow"), tr("Done")]
        notes = [[group.note] for group in groups if group.note]
        yield Page(tr("Setting sheet"), headers, rows, [[tr("Setting sheet")], *notes])


def _warnings_page(warnings: list[Problem]) -> Iterator[Page]:
    titles = ((tr("Warnings"), tr("Warning")), (tr("Notes"), tr("Note")))
    for (title, header), problems in zip(titles, by_level(warnings), strict=True):
        if rows := [[problem.code, problem.where, problem.message] for problem in problems]:
            yield Page(title, [tr("Code"), tr("Concerns"), header], rows)


def _formulas_page(formulas: list[Formula]) -> Iterator[Page]:
    rows = []
    for formula in formulas:
        rows += [[formula.title, formula.expression, formula.example]]
        rows += [["", f"{s.symbol}: {s.meaning}", s.unit] for s in formula.symbols]
    if rows:
        yield Page(
            tr("Formulas"), [tr("Item"), tr("Formula and symbols"), tr("Worked example and units")], rows
        )


def _charts_page(charts: list[Chart]) -> Iterator[Page]:
    """The points of each chart, for drawing it again in a spreadsheet."""
    rows: list[list[writing.Entry]] = []
    for chart in charts:
        for trace in chart.traces:
            none = [None] * len(trace.x)
            numbers = zip(trace.x, trace.x_error or none, trace.y, trace.y_error or none, strict=True)
            rows += [[chart.title, trace.label, chart.x.title, chart.y.title, *point] for point in numbers]
    if rows:
        headers = [tr("Chart"), tr("Series"), tr("Axis x"), tr("Axis y"), "x", "u(x)", "y", "u(y)"]
        yield Page(tr("Chart data"), headers, rows)
