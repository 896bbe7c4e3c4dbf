"""What is written beside a section: names and figures, never the ids of parts."""

import re
from collections.abc import Iterator

from ...core import later, local_decimal, significant, tr
from ...core.language import local_units
from ...network.components.valve import Valve
from ...network.model.installation import Installation, Section
from ...network.model.layout import RETURN, Link
from ...network.results import Result, SectionResult
from ...network.seam.keys import AUTO, chosen
from ..style import one_line
from ..views.names import part_name

_LONGEST_LINE = 26
_CM_IN_A_METRE = 100
# The catalogue's names of pipes are too long for a drawing. These go by the start of the id.
_MATERIALS = {
    "cu": "Cu",
    "hl210-pipe": "Cu",
    "steel": later("Steel"),
    "stainless": "Inox",
    "prestabo": "Prestabo",
    "mapress": "Mapress",
    "pex": "PE-Xa",
    "pex-sdr7.4": "PE-X",
    "pex-sdr11": "PE-X",
    "multilayer": "PE-X/Al",
    "herz-pipefix": "Pipefix",
    "viega-raxofix": "Raxofix",
    "ppr": "PP-R",
}
_SIZED = re.compile(r"(.+)-(dn\d+|[\d.]+x[\d.]+)")


def short_name(pipe_id: str) -> str | None:
    """Of a pipe in a built-in series, such as Cu 15×1."""
    found = _SIZED.fullmatch(pipe_id)
    if not found or found[1] not in _MATERIALS:
        return None
    return f"{tr(_MATERIALS[found[1]])} {local_decimal(found[2]).replace('x', '×').replace('dn', 'DN ')}"


class Labels:
    def __init__(self, installation: Installation, result: Result | None) -> None:
        self._result, self._names = result, installation.section_names()
        self._floors = {floor.id: floor for floor in result.floors} if result else {}
        self._regulators = {row.section: row for row in result.regulators} if result else {}
        self._loads_w = {terminal.id: terminal.load_w for terminal in result.terminals} if result else {}

    def lines(self, link: Link, state: SectionResult | None, size: str, value: str) -> tuple[str, ...]:
        """The name first. `value` is what the pipe is coloured by."""
        load_w = self._loads_w.get(link.id, link.section.load_w)
        load = f"{_plain(round(load_w))} W" if load_w else ""
        flow = tr("{flow} L/h", flow=significant(round(abs(state.flow_l_h), 3))) if state else ""
        lines = (
            self._names.get(link.section.id, link.section.id),
            _joined(load, flow),
            size,
            _loops(link.section),
            value,
            _setting(link.section),
            *self._set_points(link),
        )
        return tuple(one_line(line, _LONGEST_LINE) for line in lines if line)

    def size(self, link: Link, written: Section) -> str:
        """The pipe and its length; of a floor, that of each loop."""
        section = written if link.section.is_terminal else link.section
        pipe, length_m = section.pipe, section.length_m
        if isinstance(pipe, str):
            name = (
                ""
                if pipe == AUTO
                else short_name(pipe) or (part_name(self._result, pipe) if self._result else pipe)
            )
        else:
            name = f"Ø{_plain(pipe.bore_mm)}" if pipe and pipe.bore_mm else ""
        if section.floor:
            length_m = round(self._floors[section.id].loop_length_m) if section.id in self._floors else None
        about = "≈" if section.guessed and not section.floor else ""
        return _joined(one_line(name, 17), f"{about}{_plain(length_m)} m" if length_m else "")

    def _set_points(self, link: Link) -> Iterator[str]:
        if floor := self._floors.get(link.id):
            yield tr("each {flow} L/min", flow=significant(floor.design_loop_l_min, 2))
        # A controller stands in the return, and the label is the supply's.
        for row in filter(None, map(self._regulators.get, (link.id, link.id + RETURN))):
            unit = local_units(row.unit)
            yield tr("set to {setting:g} {unit}", setting=float(f"{row.setting:.4g}"), unit=unit)


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _loops(section: Section) -> str:
    floor = section.floor
    if not floor or not (spacing_m := chosen(floor.spacing_m)) or floor.loops == AUTO:
        return ""
    return tr("loops {count} × {spacing:g} cm", count=floor.loop_count, spacing=spacing_m * _CM_IN_A_METRE)


def _setting(section: Section) -> str:
    # A floor's lockshield is a flow meter, which has no scale of positions.
    valves = (section.valve, None if section.floor else section.lockshield)
    settings = [valve.setting if isinstance(valve, Valve) else None for valve in valves if valve]
    shown = " / ".join(local_decimal(setting) if setting else tr("open") for setting in settings)
    return tr("setting {setting}", setting=shown) if any(settings) else ""


def _plain(number: float) -> str:
    return local_decimal(f"{number:.9g}" if number >= 1e4 else f"{number:.4g}")
