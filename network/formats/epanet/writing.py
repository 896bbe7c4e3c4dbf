"""A network as an EPANET .inp file, in m³/h, that gives the same flows."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ....core import L_H, M3_H, MM, InputError, Problem, listed, tr
from ....physics.coefficients import zeta_resistance
from ....physics.flow import circle_area_m2, head_of_pressure_m
from ....physics.friction import LAWS
from ...analysis.solution import Solution
from ...assembly.prepared import Network
from ...components.pump import Drive
from .frozen import with_frozen_junctions
from .text import WATER_DENSITY_KG_M3, WATER_VISCOSITY_M2_S

_LONGEST_ID_BYTES = 31
_BARRED_IN_IDS = re.compile(r'[\s;"]|^\[')
_NOMINAL_BORE_M = 0.025  # for a loss with no pipe; its ζ is scaled to match
_DATUM_HEAD_M = 20.0  # EPANET needs a fixed head in every circuit
_NEGLIGIBLE = 1e-6  # EPANET refuses a length or a roughness of zero
_STEEPEST_POWER = 20  # EPANET refuses a higher exponent
_ORDER = (
    "TITLE",
    "JUNCTIONS",
    "RESERVOIRS",
    "TANKS",
    "PIPES",
    "PUMPS",
    "VALVES",
    "STATUS",
    "CURVES",
    "OPTIONS",
)

Points = list[tuple[float, float]]


def write_inp(network: Network) -> tuple[str, list[Problem]]:
    """The file's text, and warnings about what had to be stood in for."""
    solution, frozen = with_frozen_junctions(Solution.of(network))
    if problems := list(_refusals(solution)):
        raise InputError(*problems)
    writer = _Writer(solution)
    writer.add_nodes()
    for link in range(len(network.links)):
        writer.add_link(link)
    writer.add_options()
    blocks = (
        f"[{name}]\n" + "".join(f"{row}\n" for row in writer.rows[name])
        for name in _ORDER
        if writer.rows[name]
    )
    return "\n".join([*blocks, "[END]\n"]), [*writer.warnings(), *frozen]


def _refusals(solution: Solution) -> Iterator[Problem]:
    network, system, ducts = solution.network, solution.network.system, solution.network.ducts
    laws, running = system.laws, np.zeros_like(system.closed)
    running[[link for link, drive in network.contents.drives.items() if not drive.stopped]] = True
    by_law, flow = laws.follows_friction_law, solution.flow_m3_s
    has_loops = np.array([link.in_parallel > 1 for link in network.links])
    for chosen, what in (
        (has_loops, tr("a floor of several loops")),
        (
            by_law & ~has_loops & ~np.isclose(ducts.area_m2, circle_area_m2(ducts.diameter_m), atol=0),
            tr("a duct that is not round"),
        ),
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
    names = dict.fromkeys([*system.section_ids, *system.node_ids])
    if wrong := [
        name for name in names if len(name.encode()) > _LONGEST_ID_BYTES or _BARRED_IN_IDS.search(name)
    ]:
        message = tr(
            "EPANET's ids have at most {limit} bytes, and no spaces, quotes or semicolons. Rename these.",
            limit=_LONGEST_ID_BYTES,
        )
        yield Problem(code="unsupported", where=listed(wrong), message=message)


def _power_exponent(points: Points) -> float:
    """Of H = H0 − b·Qⁿ through three falling points, the first at no flow."""
    (_, shut_off), (low_flow, high_head), (high_flow, low_head) = points
    return math.log((shut_off - low_head) / (shut_off - high_head)) / math.log(high_flow / low_flow)


class _Writer:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.network, self.system = solution, solution.network, solution.network.system
        self.rows: dict[str, list[str]] = defaultdict(list)
        self.taken = {*self.system.section_ids, *self.system.node_ids}
        self.fresh_count = 0
        self.stood_in: list[int] = []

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
                self._row("RESERVOIRS", name, self.network.elevation_m.max() + _DATUM_HEAD_M)
            elif not system.anchored[node]:
                self._row("JUNCTIONS", name, elevation_m, system.draw_m3_s[node, 0] / M3_H)
            elif level_m > 0.01:
                self._row("TANKS", name, elevation_m, level_m, 0, 2 * level_m, 1, 0)
            else:
                self._row("RESERVOIRS", name, elevation_m + level_m)

    def add_link(self, link: int) -> None:
        """One EPANET link keeps the id; where a section holds more than one can, others follow in series."""
        name, start, end = self.network.links[link][:3]
        laws = self.system.laws
        drive = self.network.contents.drives.get(link)
        one_way = self.system.one_way[link]
        resistance = laws.resistance[link, 0]
        has_pipe = laws.follows_friction_law[link]
        closed = self.system.closed[link]
        if drive and not drive.stopped:
            # EPANET's pump with a level curve would let water back past a check valve that is shut.
            is_held_shut = one_way and not closed and self.solution.flow_m3_s[link] == 0
            outlet = self._fresh_node(link) if resistance or has_pipe or is_held_shut else end
            self._add_pump(link, drive, start, outlet)
            if outlet == end:
                return
            name, start, one_way, closed = self._fresh_id(), outlet, is_held_shut, False
        ducts = self.network.ducts
        bore_m = _NOMINAL_BORE_M if math.isnan(ducts.diameter_m[link]) else ducts.diameter_m[link]
        zeta = resistance / zeta_resistance(
            LAWS["epanet"].zeta_scale, circle_area_m2(bore_m), self.network.liquid.density_kg_m3
        )
        if has_pipe or one_way:
            length_m, roughness_mm = ducts.length_m[link] * has_pipe, ducts.roughness_m[link] / MM
            status = "CLOSED" if closed else "CV" if one_way else "OPEN"
            self._row(
                "PIPES",
                name,
                start,
                end,
                length_m or _NEGLIGIBLE,
                bore_m / MM,
                roughness_mm or _NEGLIGIBLE,
                zeta,
                status,
            )
        else:
            self._row("VALVES", name, start, end, bore_m / MM, "TCV", zeta, 0)
            if closed:
                self._row("STATUS", name, "CLOSED")

    def add_options(self) -> None:
        liquid = self.network.liquid
        self._row(
            "TITLE",
            " ".join(re.sub(r"[\[\];]", " ", self.network.installation.name).split())[:79] or "Zetaflow",
        )
        self._row("OPTIONS", "UNITS CMH")
        self._row("OPTIONS", "HEADLOSS D-W")
        self._row("OPTIONS", "VISCOSITY", liquid.kinematic_viscosity_m2_s / WATER_VISCOSITY_M2_S)
        self._row("OPTIONS", "SPECIFIC GRAVITY", liquid.density_kg_m3 / WATER_DENSITY_KG_M3)
        self._row("OPTIONS", "ACCURACY 0.00001")
        self._row("OPTIONS", "TRIALS 200")

    def warnings(self) -> Iterator[Problem]:
        message = tr("EPANET has no such pump, so a curve through the present duty stands in for it.")
        yield from self.system.found_in(self.stood_in, "pump-stand-in", message)
        cooled = [at for at, link in enumerate(self.network.links) if link.section.ambient_c is not None]
        message = tr("EPANET holds no heat, so this pipe's insulation and heat loss are left out.")
        yield from self.system.found_in(cooled, "heat-left-out", message)
        if self.system.laws.friction != "epanet" and self.system.laws.follows_friction_law.any():
            message = tr(
                "EPANET uses its own friction law, so its flows match those of 'friction: epanet', not of "
                "this file's law."
            )
            yield Problem(code="friction-differs", where="friction", message=message)

    def _add_pump(self, link: int, drive: Drive, start: str, end: str) -> None:
        name, pump = self.network.links[link].id, drive.pump
        points = [(flow * L_H / M3_H, head) for flow, head in sorted(pump.curve or [])]
        falling = all(np.diff([head for _, head in points]) < 0)
        natural = {1: pump.fit, 3: "power" if points and points[0][0] == 0 else "linear"}.get(
            len(points), "linear"
        )
        exact = bool(points) and falling and pump.fit == natural and pump.head_m is None
        if exact and natural == "power":
            exact = _power_exponent(points) <= _STEEPEST_POWER
        # EPANET does not extend a curve back from its first point.
        exact &= not drive.is_below_first_point(float(self.solution.flow_m3_s[link]))
        self._row("PUMPS", name, start, end, "HEAD", name, "SPEED", pump.speed if exact else 1)
        for point in points if exact else self._sampled(link, drive):
            self._row("CURVES", name, *point)
        if self.system.closed[link]:
            self._row("STATUS", name, "CLOSED")

    def _sampled(self, link: int, drive: Drive) -> Points:
        """Falling points of the pump's curve, with the duty among them."""
        duty = float(self.solution.flow_m3_s[link])
        duty_head_m = float(self.solution.rise_pa[link]) / self.system.laws.pa_per_m
        if drive.curve is None and drive.steady_head_m:
            return [(0.0, drive.steady_head_m), (10 * duty / M3_H or 1.0, drive.steady_head_m * (1 - 1e-4))]
        points: Points = []
        if drive.curve and drive.machine:
            grid = np.linspace(0, max(drive.machine.last_flow_m3_s, 1.1 * duty), 21)
            flows = np.unique(np.append(grid[np.abs(grid - duty) > grid[1] / 10], duty))
            heads = drive.curve(flows)[0]
            # Where the curve rises or is level, the later point stays.
            falling = heads > np.append(np.maximum.accumulate(heads[::-1])[-2::-1], -np.inf) + 1e-6
            if falling[flows == duty].all() or self.system.closed[link]:
                points = list(zip(flows[falling] / M3_H, heads[falling], strict=True))
        if len(points) > 3:
            return points
        self.stood_in.append(link)
        return [(duty / M3_H, duty_head_m)] if duty else [(1.0, 0.75 * duty_head_m or 1.0)]

    def _fresh_node(self, link: int) -> str:
        name = self._fresh_id()
        self._row("JUNCTIONS", name, self.network.elevation_m[self.system.start[link]], 0)
        return name

    def _fresh_id(self) -> str:
        while True:
            self.fresh_count += 1
            if (name := f"~{self.fresh_count}") not in self.taken:
                return name

    def _row(self, section: str, *entries: object) -> None:
        self.rows[section].append(" ".join(e if isinstance(e, str) else f"{e:.10g}" for e in entries))
