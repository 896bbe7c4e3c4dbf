"""What each key of an installation may be set to, from the format and from the catalogue."""

from collections.abc import Collection
from functools import lru_cache

from ...catalogue import Catalogue, Component, open_catalogue
from ...core import later, tr
from ...network.components import PICKS
from ...network.components.pipework.systems import WORDS as FITTING_WORDS
from ...network.components.radiator import NONE
from ...network.formats.workbook.rows import KeyColumn
from ...network.model import AUTO
from ...report.views.design_tables import MODES
from ...report.views.network import WORDS
from ...report.views.rooms import ELEMENT_KINDS

_NO_PARTS = {kind for pick in PICKS.values() if pick.exclusive for kind in pick.kinds}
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
    "copper": later("copper"),
    "steel": later("steel"),
    "carbon-steel": later("carbon steel"),
    "stainless": later("stainless steel"),
    "multilayer": later("multilayer"),
}


def components() -> list[Component]:
    catalogue = open_catalogue()
    return _components(catalogue, catalogue.change_mark())


@lru_cache(maxsize=1)
def _components(catalogue: Catalogue, change_mark: str) -> list[Component]:
    return catalogue.search()


def names(kinds: Collection[str]) -> dict[str, str]:
    return {known.id: known.local_name for kind in kinds for known in components() if known.kind == kind}


def parts() -> dict[str, str]:
    words = {
        word: tr("{fitting}, to suit the pipe", fitting=tr(name)) for word, name in FITTING_WORDS.items()
    }
    return words | {known.id: known.local_name for known in components() if known.kind not in _NO_PARTS}


def runs() -> dict[str, str]:
    return {run.name: run.name for run in open_catalogue().runs.page().runs}


def options(column: KeyColumn, *, by_id: bool = False) -> dict[str, str] | None:
    """{value: name}, or None where the key takes free text. `by_id` keeps a table's columns narrow."""
    key = column.key.rpartition(".")[2]
    if column.choices:
        return _named(column.choices)
    if column.key == "measured.run":
        return runs()
    if key == "pipe_series" or column.key == "design.radiators.series":
        kind = "pipe" if key == "pipe_series" else "radiator"
        return _named([known.series for known in components() if known.kind == kind and known.series])
    if key not in PICKS or not PICKS[key].kinds:
        return None
    found = names(PICKS[key].kinds)
    automatic = {AUTO: tr("auto: the design picks")} if column.model and PICKS[key].exclusive else {}
    if key == "radiator":
        automatic[NONE] = tr("none: a coil or an exchanger")
    return {value: value if by_id else name for value, name in (automatic | found).items()}


def _named(values: Collection[str]) -> dict[str, str]:
    return {value: tr(_CHOICES[value]) if value in _CHOICES else value for value in values}
