"""What each key of an installation may be set to, from the format and from the catalogue."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import takewhile
from typing import Literal, NamedTuple

from ...catalogue import Catalogue, Component, open_catalogue
from ...core import current_language, later, tr
from ...network.components import PICKS
from ...network.components.pipework.systems import WORDS as FITTING_WORDS
from ...network.components.pipework.systems import system_of
from ...network.components.radiator import NONE
from ...network.formats.workbook.rows import KeyColumn
from ...network.model import AUTO
from ...report.views.design_tables import MODES
from ...report.views.network import WORDS
from ...report.views.rooms import BEYOND, ELEMENT_KINDS
from ..widgets.grid import Row
from . import current as project
from . import tree

Role = Literal["plant", "pipework", "terminal", "radiator", "floor"]

_NO_PARTS = {kind for pick in PICKS.values() if pick.exclusive for kind in pick.kinds}
_RIG_MAKER = "GUNT"  # its parts are those of a laboratory's bench
_FLOOR_PIPES = {"pex", "multilayer", "herz-pipefix", "viega-raxofix"}
_ON_RADIATORS = {"valve": ("thermostatic-valve", "radiator-valve"), "lockshield": ("lockshield-valve",)}
_ON_MAINS = ("balancing-valve", "globe-valve", "gate-valve", "ball-valve", "check-valve")
_CHOICES = {
    **MODES,
    **WORDS,
    "network": later("any network, each pipe listed"),
    "two-pipe": later("two-pipe, each section laid twice"),
    "listed": later("only those listed as parts"),
    "auto": later("from the junctions and the flows"),
    "gradient": later("by pressure gradient"),
    "life-cycle": later("by life-cycle cost"),
    "heat-pump": later("heat pump"),
    "condensing-boiler": later("condensing boiler"),
    "fixed": later("of a fixed efficiency"),
    "shared": later("what every file fixes"),
    "first": later("what the first file fixes"),
    "nothing": later("nothing: a new building"),
    "ethylene": later("ethylene glycol"),
    "propylene": later("propylene glycol"),
    "smooth": later("smooth curve"),
    "linear": later("straight lines"),
    "power": later("power law"),
    "colebrook": "Colebrook–White",
    "epanet": "EPANET",
    "blasius": "Blasius",
    "schiller-hermann": "Schiller–Hermann",
    **ELEMENT_KINDS,
    "panel": later("panel radiator"),
    "towel": later("towel rail"),
    "sectional": later("sectional radiator"),
    "cast-iron": later("cast-iron radiator"),
}


class Place(NamedTuple):
    """Where a part is to stand, as far as that tells what fits."""

    role: Role
    series: frozenset[str] = frozenset()  # of its pipes; empty for any

    @classmethod
    def of(cls, role: Role, rows: Iterable[Row]) -> "Place":
        usual = project.setting("pipe_series")
        own = {row.get("pipe_series") for row in rows} if usual else set()
        floors = _FLOOR_PIPES if role == "floor" or (role == "terminal" and usual) else set()
        return cls(role, frozenset(filter(None, {*own, *floors, None if role == "floor" else usual})))

    def takes(self, part: Component, key: str) -> bool:
        if not tree.is_paired():
            return True
        if part.builtin and (part.manufacturer == _RIG_MAKER or not part.common_size):
            return False
        if key == "pipe":
            return not self.series or part.series in self.series or not part.builtin
        if key in _ON_RADIATORS:
            return self._takes_valve(part, key)
        systems = {*self.series, *(system_of(series).nearest for series in self.series)}
        return key != "parts" or not (
            (part.pipe_systems and systems and not systems & set(part.pipe_systems.split()))
            or (part.kind == "tee" and project.setting("tees") == AUTO)
            or (part.kind == "heat-source" and self.role != "plant")
            or part.kind in ("thermostatic-valve", "lockshield-valve", "mixing-valve")
        )

    def _takes_valve(self, part: Component, key: str) -> bool:
        if part.form == "flow-meter":
            return self.role in ("floor", "terminal") and key == "lockshield"
        if self.role in ("plant", "pipework"):
            return part.kind in _ON_MAINS
        return part.kind == "balancing-valve" or (part.kind in _ON_RADIATORS[key] and self.role != "floor")


def components() -> list[Component]:
    catalogue = open_catalogue()
    return _components(catalogue, catalogue.change_mark())


@lru_cache(maxsize=1)
def _components(catalogue: Catalogue, change_mark: str) -> list[Component]:
    return catalogue.search()


def names(kinds: Collection[str] = ()) -> dict[str, str]:
    """Of these kinds in turn, or of all."""
    catalogue = open_catalogue()
    known = _names(catalogue, catalogue.change_mark(), current_language())
    return (
        {part.id: known[part.id] for kind in kinds for part in components() if part.kind == kind}
        if kinds
        else known
    )


@lru_cache(maxsize=2)
def _names(catalogue: Catalogue, change_mark: str, language: str) -> dict[str, str]:
    return {known.id: known.trade_name for known in _components(catalogue, change_mark)}


def parts(place: Place | None = None) -> dict[str, str]:
    """What may be counted among a section's parts; with a place, what fits there."""
    words = {word: tr(name) for word, name in FITTING_WORDS.items()}
    if place and project.setting("tees") == AUTO:
        del words["tee"]
    kinds = dict.fromkeys(known.kind for known in components() if known.kind not in _NO_PARTS)
    return words | fitting(kinds, place, "parts")


def priced() -> dict[str, str]:
    return {word: tr(name) for word, name in FITTING_WORDS.items()} | names()


def fitting(kinds: Collection[str], place: Place | None, key: str) -> dict[str, str]:
    known, listed = names(), components()
    found = (part for kind in kinds for part in listed if part.kind == kind)
    return {part.id: known[part.id] for part in found if not place or place.takes(part, key)}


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
        # A table of the rooms themselves would be rebuilt at each new name.
        words = BEYOND | {"roof": later("flat roof")}
        others = rooms if key in ("room", "beyond") else {}
        return ({} if key == "room" else {word: tr(name) for word, name in words.items()}) | others
    if key not in PICKS or not PICKS[key].kinds or column.key == "plant.id":
        return None
    automatic = {AUTO: tr("the design picks")} if column.model and PICKS[key].exclusive else {}
    if key == "radiator":
        automatic[NONE] = tr("none: a coil or an exchanger")
    return automatic | fitting(PICKS[key].kinds, place, key)


def series(kind: str) -> dict[str, str]:
    """Each goes by what the names of its members have in common."""
    members: dict[str, list[list[str]]] = {}
    for known in (known for known in components() if known.kind == kind and known.series):
        members.setdefault(known.series, []).append(names()[known.id].replace(",", " ,").split())
    found = {}
    for name, (first, *others) in members.items():
        shared = [word for word in first if all(word in other for other in others)] if others else []
        words = " ".join(shared if kind == "pipe" else takewhile(lambda word: word != ",", shared))
        found[name] = words.replace(" ,", ",").replace(" DN,", "").strip(" ,") or name
    return found


def _named(values: Collection[str]) -> dict[str, str]:
    return {value: tr(_CHOICES[value]) if value in _CHOICES else value for value in values}
