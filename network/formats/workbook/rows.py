"""The installation as flat rows, for a workbook and for the app's tables.

The columns are derived from the models, so a new key needs no code here. A nested key is dotted
(`valve.setting`), and the column of the key itself (`valve`) holds the catalogue id.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from ....core import Fault, KeyPath, dotted, later, quoted, suggestion, tr
from ....core.fields import is_model, members
from ...components import PICKS
from ...components.fitting import Fitting
from ...model.building import Room, RoomElement
from ...model.design_block import Period, Price, Variant
from ...model.installation import Installation, Node, Section
from ...seam.keys import AUTO, CatalogueId, Keys, Name
from ..references import rooms_meant
from . import headings
from .cells import CellError, Content, Kind, from_cell, is_empty, to_cell

Row = dict[str, Content]

_NAMING_COMPONENTS = (*PICKS, "pipe_series")


class KeyColumn(NamedTuple):
    key: str
    title: str  # in English
    kind: Kind
    choices: tuple[str, ...] = ()
    default: Content = None
    model: type[BaseModel] | None = None  # where the key holds either a word or further keys

    @property
    def heading(self) -> str:
        heading = tr(self.title)
        return tr("Plant: {heading}", heading=heading) if self.key.startswith("plant.") else heading


@dataclass(frozen=True)
class RowForm:
    """One table of an installation. It works on plain data, so a draft with errors survives the trip."""

    path: tuple[str, ...]  # of its rows within the installation
    title: str  # of its worksheet, in English
    model: type[BaseModel]
    headings: Mapping[str, str]
    is_keyed: bool = False  # the data are a mapping by `id`, not a list
    elsewhere: Collection[str] = ()  # keys that have tables of their own

    @cached_property
    def columns(self) -> list[KeyColumn]:
        order = {key: at for at, key in enumerate(self.headings)}
        found = (
            c._replace(title=self.headings.get(c.key, c.key))
            for c in _columns(self.model, "", self.elsewhere)
        )
        return sorted(found, key=lambda column: order.get(column.key, len(order)))

    def taken_from(self, data: Mapping[str, Any]) -> Any:
        """What stands at `path` in the data of a whole installation."""
        found: Any = data
        for key in self.path:
            found = (found or {}).get(key)
        return found

    def put_into(self, data: dict[str, Any], entries: Any, faults: list[Fault]) -> list[KeyPath]:
        """Put what `gather` gave in its place, and say where each entry went. Faults start with its index."""
        holder = data.setdefault(self.path[0], {}) if self.path[1:] else data
        holder[self.path[-1]] = entries
        return [(*self.path, step) for step in (entries if self.is_keyed else range(len(entries)))]

    def to_row(self, data: Mapping[str, Any]) -> Row:
        return {column.key: to_cell(column.kind, _looked_up(data, column)) for column in self.columns}

    def to_rows(self, data: Any) -> list[Row]:
        """From what stands at `path` in `network.writing.to_data`."""
        if not self.is_keyed:
            return [self.to_row(entry) for entry in data or ()]
        entries = ((name, v if isinstance(v, dict) else {"price": v}) for name, v in (data or {}).items())
        return [self.to_row({"id": name, **keys}) for name, keys in entries]

    def gather(self, rows: Iterable[Mapping[str, Any]], faults: list[Fault]) -> Any:
        """What to put at `path` for `loading.from_data`. Empty rows are left out.

        A cell that cannot be taken apart is added to `faults`, with a path that starts with its row's index.
        """
        entries = {at: entry for at, row in enumerate(rows) if (entry := self._entry(row, at, faults))}
        if not self.is_keyed:
            return list(entries.values())
        by_name = {}
        for at, entry in entries.items():
            name = entry.pop("id", None)
            if name is None or name in by_name:
                faults.append(Fault((at, "id"), "duplicate-id", tr("Each row needs a name of its own here.")))
            else:
                by_name[name] = entry.get("price") if self.model is _PriceRow else entry
        return by_name

    def _entry(self, row: Mapping[str, Any], at: int, faults: list[Fault]) -> dict[str, Any]:
        data: dict[str, Any] = {}
        # A key's own column comes last, when it is known whether it has further keys.
        for column in sorted(self.columns, key=lambda column: column.model is not None):
            if is_empty(content := row.get(column.key)) or (content is False and column.default is False):
                continue
            *parents, last = column.key.split(".")
            holder = data
            for parent in parents:
                holder = holder.setdefault(parent, {})
            try:
                value = from_cell(column.kind, content)  # type: ignore[arg-type]
                holder[last] = _joined(column, value, holder.get(last)) if column.model else value
            except CellError as error:
                faults.append(Fault((at, *parents, last), "invalid-value", str(error)))
        return data

    def column_at(self, path: KeyPath) -> KeyColumn | None:
        """The column that holds a key, or that holds the list or mapping which the key is in."""
        keys = [dotted(path[:length]) for length in range(len(path), 0, -1)]
        return next((column for key in keys for column in self.columns if column.key == key), None)


class _InRooms(RowForm):
    """A list that each room has, as one table with a column for the room."""

    def taken_from(self, data: Mapping[str, Any]) -> Any:
        rooms = data.get("rooms", ())
        return [{"room": room["id"], **entry} for room in rooms for entry in room.get(self.path[-1], ())]

    def put_into(self, data: dict[str, Any], entries: Any, faults: list[Fault]) -> list[KeyPath]:
        rooms, key = data.get("rooms", []), self.path[-1]
        places = {str(room.get("id")): index for index, room in enumerate(rooms)}
        names = [(str(room.get("id")), str(room.get("name", ""))) for room in rooms]
        spellings = rooms_meant([str(entry.get("room", "")) for entry in entries], names)
        paths: list[KeyPath] = []
        for at, entry in enumerate(entries):
            name = str(entry.pop("room", ""))
            name = spellings.get(name, name)
            if name in places:
                own = rooms[places[name]].setdefault(key, [])
                paths.append(("rooms", places[name], key, len(own)))
                own.append(entry)
            else:
                message = tr("There is no room {name} under 'rooms'.", name=quoted(name))
                message = message + suggestion(name, places) if name else tr("Name the room in every row.")
                faults.append(Fault((at, "room"), "unknown-room", message))
                paths.append((*self.path, at))
        return paths


def _joined(column: KeyColumn, word: str, keys: dict[str, Any] | None) -> Any:
    fields = column.model.model_fields if column.model else {}
    pick = PICKS.get(column.key.rpartition(".")[2])
    needs_keys = pick and not pick.bare
    if keys and ("id" not in fields or (needs_keys and word.lower() == AUTO)):
        raise CellError(tr("Fill in either this or {keys}, not both.", keys=", ".join(keys)))
    if word.lower() == AUTO and not keys:
        return AUTO
    return {"id": word, **(keys or {})} if keys or needs_keys else word


def _looked_up(data: Any, column: KeyColumn) -> Any:
    for key in column.key.split("."):
        data = data.get(key) if isinstance(data, Mapping) else None
    return data.get("id") if column.model and isinstance(data, Mapping) else data


def _columns(model: type[BaseModel], prefix: str, elsewhere: Collection[str]) -> Iterator[KeyColumn]:
    for name, field in model.model_fields.items():
        key, types = prefix + (field.alias or name), list(members(field.annotation))
        if key in elsewhere:
            continue
        inner = next(filter(is_model, types), None)
        if inner is None:
            kind, choices = _kind(key, types[0])
            default = None if field.is_required() or field.default_factory else field.default
            yield KeyColumn(key, key, kind, choices, to_cell(kind, default))
        elif len(types) == 1:
            yield from _columns(inner, f"{key}.", elsewhere)
        else:
            yield KeyColumn(key, key, "component", model=inner)
            yield from _columns(inner, f"{key}.", [*elsewhere, f"{key}.id"])


def _kind(key: str, member: Any) -> tuple[Kind, tuple[str, ...]]:
    origin = get_origin(member)
    if origin is Literal:
        return "choice", tuple(map(str, get_args(member)))
    if origin is dict:
        return "parts", ()
    if origin is list:
        entry = next(members(get_args(member)[0]))
        return "fittings" if entry is Fitting else "curve" if get_origin(entry) is tuple else "list", ()
    if member is str:
        return "component" if key.rpartition(".")[2] in _NAMING_COMPONENTS else "text", ()
    return "flag" if member is bool else "number", ()


class _NodeRow(Node):
    id: Name


class _ElementRow(RoomElement):
    room: Name


class _PriceRow(Keys):
    id: CatalogueId
    price: Price


SECTIONS = RowForm(("sections",), later("Input sections"), Section, headings.LOSSES)
NODES = RowForm(("nodes",), later("Input nodes"), _NodeRow, headings.NODES, is_keyed=True)
PRICES = RowForm(("design", "prices"), later("Input prices"), _PriceRow, headings.PRICES, is_keyed=True)
SEASON = RowForm(("design", "season"), later("Input season"), Period, headings.SEASON)
VARIANTS = RowForm(("design", "variants"), later("Input variants"), Variant, headings.VARIANTS)
ROOMS = RowForm(("rooms",), later("Input rooms"), Room, headings.ROOMS, elsewhere=["elements"])
ELEMENTS = _InRooms(("rooms", "elements"), later("Input room elements"), _ElementRow, headings.ELEMENTS)
TABLES = (SECTIONS, ROOMS, ELEMENTS, NODES, PRICES, SEASON, VARIANTS)

# All other keys, as a single row.
SETTINGS = RowForm(
    (), later("Input settings"), Installation, headings.SETTINGS, elsewhere=[".".join(t.path) for t in TABLES]
)
