"""The keys of a section, a room or a node as the columns of a table or the fields of a form."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ...core import Problem, tr
from ...network.components.emitter import EmitterKind
from ...network.components.loss import ONE_IS_ENOUGH
from ...network.formats.workbook.rows import SECTIONS, SETTINGS, KeyColumn
from ...network.model import AUTO
from ...report.views.rooms import BEYOND
from ..widgets import fields
from ..widgets.grid import GridColumn, Row
from . import current as project
from . import pick_lists, tree
from .current import COUNTS, NODE_ROWS, ONCE, PART, PRICE_ROWS, ROOM_ROWS, ROOMS, Sheet
from .pick_lists import Place

_WIDTHS = {"id": 130, "to": 130, "pipe": 150, "valve": 275, "lockshield": 275, "radiator": 170}
_INHERITED = ("from", "pipe", "valve", "storey", "above", "below")
_OF_MAINS = ("mixer.", "bridge", "overflow")
_OF_DUCTS = ("pipe.width", "pipe.height", "pipe.area", "pipe.perimeter")
_WRITTEN_OTHERWISE = ("parts", "parts_once", "guessed")  # as counts, and as a sign before the figure


def of_sheet(sheet: Sheet) -> dict[str, GridColumn]:
    used, place = {key for row in sheet.rows for key in row}, Place.of("pipework")
    return {
        column.key: _column(column, sheet, place)
        for column in sheet.form.columns
        if column.key not in _WRITTEN_OTHERWISE or column.key in used
    }


def of_table(sheet: Sheet) -> list[GridColumn]:
    """The rooms' table does not offer its own rooms as neighbours, or each new name would rebuild it."""
    own = {row.get("id") for row in sheet.rows} - BEYOND.keys() if sheet is ROOM_ROWS else set()
    return [
        replace(column, options={value: name for value, name in column.options.items() if value not in own})
        if column.options and own
        else column
        for column in of_sheet(sheet).values()
    ]


def of_sections(sheet: Sheet, rows: Sequence[Row]) -> dict[str, GridColumn]:
    """All that fits these rows, and whatever they hold already."""
    floors = {project.is_floor(row) for row in rows}
    role: pick_lists.Role = "pipework"
    if sheet is ROOMS:
        role = "floor" if floors == {True} else "terminal" if True in floors else "radiator"
    used = {key for row in rows for key in row}
    place = Place.of(role, rows)
    fitting = (column for column in SECTIONS.columns if column.key in used or _fits(column.key, role, rows))
    return {column.key: _column(column, sheet, place) for column in fitting} | dict(_counts(place, used))


def of_plant(row: Row) -> dict[str, GridColumn]:
    place = Place.of("plant", [row])
    own = (
        c._replace(key=c.key.removeprefix("plant.")) for c in SETTINGS.columns if c.key.startswith("plant.")
    )
    fitting = (column for column in own if column.key in row or _fits(column.key, "plant", [row]))
    return {column.key: _column(column, None, place) for column in fitting} | dict(_counts(place, row))


def heading_of(sheet: Sheet | None, column: KeyColumn) -> str:
    """The workbook's, but for those that speak of ids and nodes."""
    if column.key == "id" and sheet is not NODE_ROWS:
        return tr("Part") if sheet is PRICE_ROWS else tr("Name")
    if column.key == "name" and sheet is ROOM_ROWS:
        return tr("Name in reports")
    return tr("Branches off at") if column.key == "from" and tree.is_paired() else column.heading


def named_in(problems: Iterable[Problem], offered: Mapping[str, GridColumn]) -> list[str]:
    """The columns that these messages speak of, which must therefore be there."""
    text = " ".join(f"{problem.where}; {problem.message}" for problem in problems)
    quotes = {key: tr("“{name}”", name=column.heading) for key, column in offered.items()} if text else {}
    return [key for key, quote in quotes.items() if quote in text or f", {offered[key].heading};" in text]


def _fits(key: str, role: pick_lists.Role, rows: Sequence[Row]) -> bool:
    if key in _WRITTEN_OTHERWISE:
        return False
    if not tree.is_paired():
        return not key.startswith(("mixer.", "bridge"))
    if key.startswith(_OF_DUCTS):
        return False
    if role in ("pipework", "plant"):
        return key not in EmitterKind.headings
    # A table may get a row of either kind.
    other = {"floor": "radiator", "radiator": "floor."}.get(role) if len(rows) == 1 else None
    return not key.startswith((*_OF_MAINS, *filter(None, [other])))


def _counts(place: Place, used: Iterable[str]) -> Iterator[tuple[str, GridColumn]]:
    """A pair of pipes has most parts twice, and a meter or a strainer once."""
    known, names = {part.id: part for part in pick_lists.components()}, pick_lists.parts()

    def key(id: str) -> str:
        is_single = id in known and {known[id].kind, known[id].form} & ONE_IS_ENOUGH
        return (ONCE if is_single and place.is_paired and place.role != "plant" else PART) + id

    for name in dict.fromkeys(
        [*map(key, pick_lists.parts(place)), *(k for k in used if k.startswith(COUNTS))]
    ):
        id = name.partition(":")[2]
        heading = names.get(id, id)
        heading = tr("{part}, in one pipe only", part=heading) if name.startswith(ONCE) else heading
        yield (
            name,
            GridColumn(name, heading, "number", width=min(_width(heading), 170), help=heading, alias=id),
        )


def _column(column: KeyColumn, sheet: Sheet | None, place: Place) -> GridColumn:
    key, heading, options = column.key, heading_of(sheet, column), pick_lists.options(column, place)
    if sheet is PRICE_ROWS and key == "id":
        options = pick_lists.priced()
    elif key == "from" and sheet is ROOMS and tree.is_paired():
        options = {name: name for name in tree.junctions()}
    kind = column.kind if column.kind in ("number", "flag") else "text"
    width = 370 if sheet is PRICE_ROWS and options else _WIDTHS.get(key, 150 if options else 0)
    return GridColumn(
        key,
        heading,
        kind,
        options,
        max(_width(heading), width),
        default=AUTO if key == "pipe" and project.setting("pipe_series") else None,
        inherited=key in _INHERITED,
        blank="–" if options is not None and key != "from" else fields.number_text(column.default or None),
        alias=column.heading,
        all_names=pick_lists.names() if column.kind == "component" else {},
    )


def _width(heading: str) -> int:
    """Enough for the heading and the mark of an editable column."""
    return 42 + round(6.1 * len(heading))
