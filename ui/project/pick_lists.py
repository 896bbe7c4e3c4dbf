"""What each key of an installation may be set to, from the format and from the catalogue."""

from collections.abc import Collection, Iterable
from functools import cache, lru_cache, partial
from typing import Literal, NamedTuple

from ...catalogue import Catalogue, Component, open_catalogue
from ...catalogue.labels import KINDS
from ...core import current_language, later, tr
from ...network.components import PICKS
from ...network.components.pipework.systems import WORDS as FITTING_WORDS
from ...network.components.pipework.systems import system_of
from ...network.components.radiator import NONE
from ...network.formats.workbook.rows import KeyColumn
from ...network.model import AUTO
from ...report.views.entered import CHOICES, UNLISTED, series_names
from ...report.views.rooms import BEYOND
from ...report.views.wording import LEFT_OPEN
from ..widgets.grid import Row
from . import current as project
from . import tree

Role = Literal["plant", "pipework", "terminal", "radiator", "floor"]

_NO_PARTS = {kind for pick in PICKS.values() if pick.exclusive for kind in pick.kinds}
_RIG_MAKER = "GUNT"  # its parts are those of a laboratory's bench
_FLOOR_PIPES = {"pex", "multilayer", "herz-pipefix", "viega-raxofix"}
_ON_RADIATORS = {"valve": ("thermostatic-valve", "radiator-valve"), "lockshield": ("lockshield-valve",)}
_ON_MAINS = ("balancing-valve", "globe-valve", "gate-valve", "ball-valve", "check-valve")


class Place(NamedTuple):
    """Where a part is to stand, as far as that tells what fits."""

    role: Role
    series: frozenset[str] = frozenset()  # of its pipes; empty for any
    is_paired: bool = True  # any other layout may be a laboratory's loop, in which everything fits
    finds_tees: bool = False

    @classmethod
    def of(cls, role: Role, rows: Iterable[Row] = ()) -> "Place":
        usual = project.setting("pipe_series")
        own = {row.get("pipe_series") for row in rows} if usual else set()
        floors = _FLOOR_PIPES if role == "floor" or (role == "terminal" and usual) else set()
        series = frozenset(filter(None, {*own, *floors, None if role == "floor" else usual}))
        return cls(role, series, tree.is_paired(), project.setting("tees") == AUTO)

    def takes(self, part: Component, key: str) -> bool:
        if not self.is_paired:
            return True
        if part.builtin and (part.manufacturer == _RIG_MAKER or not part.common_size):
            return False
        if key == "pipe":
            return not self.series or part.series in self.series or not part.builtin
        if key in _ON_RADIATORS:
            return self._takes_valve(part, key)
        systems = {*self.series, *(system_of(series).nearest for series in self.series)}
        values = [value for value in part.values if value.builtin]
        is_laboratory_s = values and all(
            v.origin == "measured" or v.quantity == "meter_coefficient" for v in values
        )
        return key != "parts" or not (
            is_laboratory_s
            or (part.pipe_systems and systems and not systems & set(part.pipe_systems.split()))
            or (part.kind in ("tee", "reducer") and self.finds_tees)
            or (part.kind == "heat-source" and self.role != "plant")
            or part.kind in ("thermostatic-valve", "lockshield-valve", "mixing-valve")
        )

    def _takes_valve(self, part: Component, key: str) -> bool:
        if part.form == "flow-meter":
            return self.role in ("floor", "terminal") and key == "lockshield"
        if self.role in ("plant", "pipework"):
            return part.kind in _ON_MAINS
        return part.kind == "balancing-valve" or (part.kind in _ON_RADIATORS[key] and self.role != "floor")


class _Stock:
    """The catalogue as it is now, in one language. A page asks for the same lists at every run."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.parts = catalogue.search()
        self.names = {part.id: part.trade_name for part in self.parts}
        self.fitting = cache(self._fitting)
        self.series = cache(partial(series_names, self.parts))

    def _fitting(self, kinds: tuple[str, ...], place: Place | None, key: str) -> dict[str, str]:
        found = (part for kind in kinds for part in self.parts if part.kind == kind)
        return {part.id: self.names[part.id] for part in found if not place or place.takes(part, key)}


def _stock() -> _Stock:
    catalogue = open_catalogue()
    return _stock_at(catalogue, catalogue.change_mark(), current_language())


@lru_cache(maxsize=2)
def _stock_at(catalogue: Catalogue, change_mark: str, language: str) -> _Stock:
    return _Stock(catalogue)


def components() -> list[Component]:
    return _stock().parts


def names() -> dict[str, str]:
    return _stock().names


def fitting(kinds: Iterable[str], place: Place | None = None, key: str = "") -> dict[str, str]:
    """The names of these kinds in turn; with a place, of those that fit there under this key."""
    return _stock().fitting(tuple(kinds), place, key)


def parts(place: Place | None = None) -> dict[str, str]:
    """What may be counted among a section's parts."""
    words = {word: tr(name) for word, name in FITTING_WORDS.items()}
    if place and place.finds_tees:
        del words["tee"]
    return words | fitting((kind for kind in KINDS if kind not in _NO_PARTS), place, "parts")


def priced() -> dict[str, str]:
    return {word: tr(name) for word, name in UNLISTED.items() if word != NONE} | names()


def runs() -> dict[str, str]:
    return {run.name: run.name for run in open_catalogue().runs.page().runs}


def options(column: KeyColumn, place: Place | None = None) -> dict[str, str] | None:
    """{value: name}, or None where the key takes free text."""
    key = column.key.removesuffix(".id").rpartition(".")[2]
    if column.choices:
        return _named(column.choices)
    if column.key == "measured.run":
        return runs()
    if key == "pipe_series" or column.key == "design.radiators.series":
        return series("pipe" if key == "pipe_series" else "radiator")
    if key in ("room", "above", "below", "beyond"):
        rooms = {row["id"]: row.get("name") or row["id"] for row in project.ROOM_ROWS.rows if "id" in row}
        words = BEYOND | {"roof": later("flat roof")}
        return ({} if key == "room" else {word: tr(name) for word, name in words.items()}) | rooms
    if key not in PICKS or not PICKS[key].kinds or column.key == "plant.id":
        return None
    automatic = {AUTO: tr(LEFT_OPEN)} if column.model and PICKS[key].exclusive else {}
    if key == "radiator":
        automatic[NONE] = tr("none: a coil or an exchanger")
    return automatic | fitting(PICKS[key].kinds, place, key)


def series(kind: str) -> dict[str, str]:
    return _stock().series(kind)


def _named(values: Collection[str]) -> dict[str, str]:
    return {value: tr(CHOICES[value]) if value in CHOICES else value for value in values}
