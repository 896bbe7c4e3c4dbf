"""A network as an EPANET .inp file, in m³/h, that gives the same flows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core import M3_H, MM, InputError, Problem, listed, tr
from ....physics.coefficients import zeta_resistance
from ....physics.flow import circle_area_m2, head_of_pressure_m
from ....physics.friction import LAWS
from ...analysis.solution import Solution
from ...assembly.prepared import Network
from ...components.pump import Drive
from ...components.regulator import refuse_overrun
from ...solver.laws import PIPE_LAW
from .curves import curve_of
from .equivalents import Valve, formula_of, valves_of
from .frozen import with_frozen_junctions, with_frozen_laws
from .links import WALLS
from .names import Names
from .text import WATER_DENSITY_KG_M3, WATER_VISCOSITY_M2_S

_NOMINAL_BORE_M = 0.025  # for a loss with no pipe; its ζ is scaled to match
_DATUM_HEAD_M = 20.0  # EPANET needs a fixed head in every circuit
_NEGLIGIBLE = 1e-6  # EPANET refuses a length or a roughness of zero
_SMOOTH = {"D-W": _NEGLIGIBLE, "H-W": 150.0, "C-M": 0.009}
_RANKS = {"PUMPS": 0, "VALVES": 1, "PIPES": 2}
_ORDER = "TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES STATUS CURVES OPTIONS"


def write_inp(network: Network) -> tuple[str, list[Problem]]:
    """The file's text, and warnings about what had to be stood in for."""
    refuse_overrun(network, network.nominal)
    valves, formula = list(valves_of(network)), formula_of(network)
    kept = {(valve.law, valve.link) for valve in valves}
    kept |= {(PIPE_LAW, link) for link in range(len(network.links)) if formula != "D-W"}
    solution, frozen = with_frozen_laws(Solution.of(network), kept)
    solution, tees = with_frozen_junctions(solution)
    if problems := list(_refusals(solution)):
        raise InputError(*problems)
    writer = _Writer(solution, valves, formula)
    writer.add_nodes()
    for link in range(len(network.links)):
        writer.add_link(link)
    writer.add_options()
    blocks = (
        f"[{name}]\n" + "".join(f"{row}\n" for row in writer.rows[name])
        for name in _ORDER.split()
        if writer.rows[name]
    )
    return "\n".join([*blocks, "[END]\n"]), [*writer.warnings(), *frozen, *tees]


def _refusals(solution: Solution) -> Iterator[Problem]:
    network, system, ducts = solution.network, solution.network.system, solution.network.ducts
    laws, running = system.laws, np.zeros_like(system.closed)
    running[[link for link, drive in network.contents.drives.items() if not drive.stopped]] = True
    by_law, flow = laws.follows_friction_law, solution.flow_m3_s
    round_m2 = circle_area_m2(ducts.diameter_m) * [link.in_parallel for link in network.links]
    for chosen, what in (
        (by_law & ~np.isclose(ducts.area_m2, round_m2, atol=0), tr("a duct that is not round")),
        (laws.resistance[:, 0] < 0, tr("a negative ζ")),
        (
            np.bincount(network.terms.link, network.terms.laminar != 0, flow.size) > 0,
            tr("a ζ that depends on Re"),
        ),
        *(
            (law.links, tr(usage.basis.name or usage.basis.id))
            for usage in network.terms.usages
            if (law := laws.own.get(usage.basis.law))
        ),
        (running & (flow < 0), tr("flow backwards through a pump")),
        (
            running & ~system.closed & ((solution.rise_pa <= 0) | (system.imposed & (flow == 0))),
            tr("a pump that adds no head"),
        ),
    ):
        message = tr("EPANET cannot hold {what}. Change it, or write another format.", what=what)
        yield from system.found_in(chosen, "unsupported", message)
    if network.installation.buoyancy:
        message = tr(
            "EPANET has one density for all water, so it cannot hold buoyancy. "
            "Leave buoyancy out to export the pumped flows."
        )
        yield Problem(code="unsupported", where="buoyancy", message=message)


class _Piece(NamedTuple):
    """One of the links in series that a section becomes."""

    section: str  # of the file
    entries: tuple[object, ...]  # those after its id and its ends
    in_parallel: int = 1
    is_fussy: bool = False  # EPANET lets it touch no fixed head, and no other such valve


class _Writer:
    def __init__(self, solution: Solution, valves: list[Valve], formula: str) -> None:
        self.solution, self.network, self.system = solution, solution.network, solution.network.system
        self.rows: dict[str, list[str]] = defaultdict(list)
        self.link_ids, self.node_ids = Names(self.system.section_ids), Names(self.system.node_ids)
        self.formula, self.stood_in, self.barred = formula, list[int](), set[str]()
        self.valves: dict[int, list[Valve]] = defaultdict(list)
        for valve in valves:
            self.valves[valve.link].append(valve)

    def add_nodes(self) -> None:
        system, given = self.system, self.system.anchor_pressure_pa[:, 0]
        circuits = system.groups(~system.closed)
        floating, datums = system.floating(circuits), {}
        for link in reversed(self.network.contents.drives):
            if floating[circuits[system.start[link]]]:
                datums[circuits[system.start[link]]] = system.start[link]
        for node, name in enumerate(system.node_ids):
            elevation_m = self.network.elevation_m[node]
            level_m = head_of_pressure_m(given[node], self.network.liquid.density_kg_m3) - elevation_m
            if datums.get(circuits[node]) == node:
                section, entries = "RESERVOIRS", [self.network.elevation_m.max() + _DATUM_HEAD_M]
            elif not system.anchored[node]:
                section, entries = "JUNCTIONS", [elevation_m, system.draw_m3_s[node, 0] / M3_H]
            elif level_m > 0.01:
                section, entries = "TANKS", [elevation_m, level_m, 0, 2 * level_m, 1, 0]
            else:
                section, entries = "RESERVOIRS", [elevation_m + level_m]
            self._row(section, self.node_ids[name], *entries, self.node_ids.comment(name))
            if section != "JUNCTIONS":
                self.barred.add(name)

    def add_link(self, link: int) -> None:
        """One piece that carries the whole flow keeps the id, and is the one that is closed."""
        name, start, end = self.network.links[link][:3]
        pieces, here = self._spaced(link, self._pieces(link)), self.node_ids[start]
        named = min(range(len(pieces)), key=lambda at: (pieces[at].in_parallel, _RANKS[pieces[at].section]))
        for at, piece in enumerate(pieces):
            # A valve that holds its outlet's pressure needs the height of the section's end there.
            side = self.system.end if "PRV" in piece.entries else self.system.start
            there = self.node_ids[end] if at == len(pieces) - 1 else self._fresh_node(side[link])
            for _ in range(piece.in_parallel):
                id = self.link_ids[name] if at == named else self.link_ids.fresh()
                comment = self.link_ids.comment(name) if at == named else ""
                entries = piece.entries
                if at == named and self.system.closed[link] and piece.section == "PIPES":
                    entries = (*entries[:-1], "CLOSED")
                elif at == named and self.system.closed[link]:
                    self._row("STATUS", id, "CLOSED")
                self._row(piece.section, id, here, there, *entries, comment)
            here = there

    def _pieces(self, link: int) -> list[_Piece]:
        system, drive, valves = self.system, self.network.contents.drives.get(link), self.valves.get(link, [])
        resistance, pieces = system.laws.resistance[link, 0], list[_Piece]()
        checks = system.one_way[link] and not any(valve.law == "dp_control" for valve in valves)
        if drive and not drive.stopped:
            pieces.append(self._pump(link, drive))
            # EPANET's pump with a level curve would let water back past a check valve that is shut.
            checks = checks and not system.closed[link] and self.solution.flow_m3_s[link] == 0
        wall, loops = self._wall(link), self.network.links[link].in_parallel
        if wall is None and not checks and valves and valves[0].type != "PBV":
            valves = [valves[0]._replace(resistance=valves[0].resistance + resistance), *valves[1:]]
        elif wall is not None and loops > 1:
            pieces += [
                self._pipe(link, resistance, checks=checks),
                self._pipe(link, 0.0, wall)._replace(in_parallel=loops),
            ]
        elif wall is not None or checks:
            pieces.append(self._pipe(link, resistance, wall, checks=checks))
        elif resistance or not (pieces or valves):
            pieces.append(self._valve(link, "TCV", self._zeta(link, resistance), 0.0))
        for valve in sorted(valves, key=lambda valve: valve.type == "PRV"):
            piece = self._valve(link, valve.type, valve.setting, valve.resistance)
            pieces.insert(0 if valve.type == "PSV" else len(pieces), piece)
        return pieces

    def _spaced(self, link: int, pieces: list[_Piece]) -> list[_Piece]:
        """With a stub of pipe wherever a valve would stand where EPANET forbids it."""
        _, start, end = self.network.links[link][:3]
        spaced, is_barred = list[_Piece](), start in self.barred
        for piece in pieces:
            spaced += [self._pipe(link, 0.0), piece] if piece.is_fussy and is_barred else [piece]
            is_barred = piece.is_fussy
        if is_barred and end in self.barred:
            spaced.append(self._pipe(link, 0.0))
        self.barred |= {node for node, piece in ((start, spaced[0]), (end, spaced[-1])) if piece.is_fussy}
        return spaced

    def _pump(self, link: int, drive: Drive) -> _Piece:
        name, curve = self.link_ids[self.network.links[link].id], curve_of(self.solution, link, drive)
        self.stood_in += [link] * curve.stands_in
        for point in curve.points:
            self._row("CURVES", name, *point)
        return _Piece("PUMPS", ("HEAD", name, "SPEED", curve.speed))

    def _valve(self, link: int, kind: str, setting: float, resistance: float) -> _Piece:
        entries = (self._bore_m(link) / MM, kind, setting, self._zeta(link, resistance))
        return _Piece("VALVES", entries, is_fussy=kind in ("PRV", "PSV", "FCV"))

    def _pipe(
        self, link: int, resistance: float, wall: float | None = None, *, checks: bool = False
    ) -> _Piece:
        """With no wall it has no length to speak of."""
        length_m = _NEGLIGIBLE if wall is None else self.network.ducts.length_m[link]
        entries = (
            length_m,
            self._bore_m(link) / MM,
            wall or _SMOOTH[self.formula],
            self._zeta(link, resistance),
        )
        return _Piece("PIPES", (*entries, "CV" if checks else "OPEN"))

    def _wall(self, link: int) -> float | None:
        """What the file's formula knows of this pipe's wall, if the pipe follows that formula."""
        ducts = self.network.ducts
        if self.formula == "D-W":
            return ducts.roughness_m[link] / MM if self.system.laws.follows_friction_law[link] else None
        section = self.network.links[link].section
        follows = ducts.length_m[link] > 0 and section.friction_factor is None
        return getattr(section.pipe, WALLS[self.formula], None) if follows else None

    def _bore_m(self, link: int) -> float:
        return float(np.nan_to_num(self.network.ducts.diameter_m[link], nan=_NOMINAL_BORE_M))

    def _zeta(self, link: int, resistance: float) -> float:
        area_m2, density_kg_m3 = circle_area_m2(self._bore_m(link)), self.network.liquid.density_kg_m3
        return resistance / zeta_resistance(LAWS["epanet"].zeta_scale, area_m2, density_kg_m3)

    def add_options(self) -> None:
        liquid = self.network.liquid
        self._row(
            "TITLE",
            " ".join(re.sub(r"[\[\];]", " ", self.network.installation.name).split())[:79] or "Zetaflow",
        )
        self._row("OPTIONS", "UNITS CMH")
        self._row("OPTIONS", "HEADLOSS", self.formula)
        self._row("OPTIONS", "VISCOSITY", liquid.kinematic_viscosity_m2_s / WATER_VISCOSITY_M2_S)
        self._row("OPTIONS", "SPECIFIC GRAVITY", liquid.density_kg_m3 / WATER_DENSITY_KG_M3)
        self._row("OPTIONS", "ACCURACY 0.00001")
        self._row("OPTIONS", "TRIALS 200")

    def warnings(self) -> Iterator[Problem]:
        message = tr("EPANET has no such pump, so a curve through the present duty stands in for it.")
        yield from self.system.found_in(self.stood_in, "pump-stand-in", message)
        if changed := [*self.link_ids.changed, *self.node_ids.changed]:
            message = tr(
                "EPANET cannot hold these names, so they got plain ids. Each name is its row's comment."
            )
            yield Problem(
                code="ids-changed", where=listed(list(dict.fromkeys(changed))), message=message, level="note"
            )
        cooled = [at for at, link in enumerate(self.network.links) if link.section.ambient_c is not None]
        message = tr("EPANET holds no heat, so this pipe's insulation and heat loss are left out.")
        yield from self.system.found_in(cooled, "heat-left-out", message)
        if self.system.laws.friction != "epanet" and self.system.laws.follows_friction_law.any():
            message = tr(
                "EPANET uses its own friction law, so its flows match those of 'friction: epanet', not of "
                "this file's law."
            )
            yield Problem(code="friction-differs", where="friction", message=message)

    def _fresh_node(self, level_with: int) -> str:
        name = self.node_ids.fresh()
        self._row("JUNCTIONS", name, self.network.elevation_m[level_with], 0)
        return name

    def _row(self, section: str, *entries: object) -> None:
        self.rows[section].append(
            " ".join(e if isinstance(e, str) else f"{e:.10g}" for e in entries).rstrip()
        )
