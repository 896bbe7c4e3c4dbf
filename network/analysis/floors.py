"""Heated floors as they run: output, surface temperature and loops, against their limits."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...core import HOUR, KPA, Problem, tr
from ...physics.heating.floors import surface_excess_k
from ..assembly.prepared import Network
from ..components.floor import CLOSE_SPACING_M, HOTTEST_FLOOR_SUPPLY_C
from ..naming import in_sections
from ..results import TerminalResult
from ..room_results import FloorResult
from ..thermal.emitters import Emitter, Slab
from .solution import Solution

_MINUTES_AN_HOUR = 60
_SERVED_SHARE = 0.95
_PLANNED_SHARE = 0.98
_OVER_THE_LIMIT = 1.05
_USUAL_DROP_K = 5.0
_LARGE_DROP_K = 12.0
_TABULATED_COVERING_M2K_W, _TABULATED_PIPE_M = 0.15, (0.008, 0.030)


def floors_of(solution: Solution, terminals: list[TerminalResult]) -> tuple[list[FloorResult], list[Problem]]:
    network, emitters = solution.network, solution.network.contents.emitters
    if not any(emitter.slab for emitter in emitters.values()):
        return [], []
    links_of, radiators_w = defaultdict(list), defaultdict[str | None, float](float)
    for index, link in enumerate(network.links):
        links_of[link.path].append(index)
    for emitter in emitters.values():
        radiators_w[emitter.room] += emitter.load_w if emitter.room and not emitter.slab else 0.0
    floors: list[FloorResult] = []
    warnings: list[Problem] = []
    for at, terminal in zip(network.terminals.tolist(), terminals, strict=True):
        if slab := emitters[at].slab:
            pipes = links_of[network.links[at].path]
            floors.append(
                _floor(solution, pipes, emitters[at], slab, terminal, radiators_w[emitters[at].room])
            )
            warnings += _heat_warnings(floors[-1], emitters[at], terminal)
    return floors, [*warnings, *_loop_warnings(network, floors), *_notes(network)]


def _floor(
    solution: Solution,
    pipes: list[int],
    emitter: Emitter,
    slab: Slab,
    terminal: TerminalResult,
    made_up_w: float,
) -> FloorResult:
    network = solution.network
    loops, output_w = network.links[pipes[0]].in_parallel, max(terminal.output_w, 0.0)
    cooling_k = (terminal.inlet_c or 0.0) - (terminal.return_c or 0.0)
    water_w = float(solution.flow_size_m3_s[pipes].max()) * network.heat_j_m3_k * cooling_k
    planned_w = min(emitter.output_at_w(emitter.return_c), emitter.limit_w)
    return FloorResult(
        id=terminal.id,
        room=emitter.room,
        area_m2=slab.area_m2,
        spacing_m=slab.build_up.spacing_m,
        loops=loops,
        loop_length_m=network.ducts.length_m[pipes].sum(),
        loop_loss_pa=np.abs(solution.linear_loss_pa[pipes]).sum(),
        supply_c=emitter.supply_c,
        design_flow_kg_h=emitter.design_flow_m3_s * network.liquid.density_kg_m3 * HOUR,
        design_loop_l_min=terminal.design_flow_l_h / loops / _MINUTES_AN_HOUR,
        loop_l_min=abs(terminal.flow_l_h) / loops / _MINUTES_AN_HOUR,
        load_w=emitter.load_w,
        output_w=output_w,
        output_w_m2=output_w / slab.area_m2,
        limit_w_m2=emitter.limit_w / slab.area_m2,
        downward_w=water_w - output_w,
        surface_c=emitter.room_c + surface_excess_k(output_w / slab.area_m2),
        surface_max_c=slab.surface_max_c,
        shortfall_w=emitter.load_w - planned_w if planned_w < _PLANNED_SHARE * emitter.load_w else 0.0,
        made_up_w=made_up_w,
    )


def _heat_warnings(floor: FloorResult, emitter: Emitter, terminal: TerminalResult) -> Iterator[Problem]:
    if floor.shortfall_w and emitter.limit_w < floor.load_w:
        message = tr(
            "The floor is {short:.0f} W short: more than {limit:.0f} W/m² would take its surface above "
            "{surface:g} °C. Add a radiator in the same room.",
            short=floor.shortfall_w,
            limit=floor.limit_w_m2,
            surface=floor.surface_max_c,
        )
        yield from in_sections([floor.id], "floor-short", message)
    elif floor.shortfall_w:
        message = tr(
            "The floor is {short:.0f} W short with water at {supply:g} °C.",
            short=floor.shortfall_w,
            supply=floor.supply_c,
        )
        if floor.spacing_m > CLOSE_SPACING_M:
            advice = tr("Raise supply_c, lay the pipes closer, or add a radiator in the same room.")
        else:
            advice = tr("Raise supply_c, or add a radiator in the same room.")
        yield from in_sections([floor.id], "floor-short", f"{message} {advice}")
    elif floor.output_w < _SERVED_SHARE * floor.load_w:
        message = tr(
            "The floor gives {share:.0f} % of its load. Each loop needs {needed:.2g} L/min at {supply:g} °C.",
            share=100 * floor.output_w / floor.load_w,
            needed=floor.design_loop_l_min,
            supply=floor.supply_c,
        )
        yield from in_sections([floor.id], "room-short", message)
    if floor.output_w_m2 > _OVER_THE_LIMIT * floor.limit_w_m2:
        message = tr(
            "Above its pipes the floor is warmer than {limit:g} °C, with a mean of {mean:.1f} °C. "
            "Lower its supply temperature or its flow.",
            limit=floor.surface_max_c,
            mean=floor.surface_c,
        )
        yield from in_sections([floor.id], "floor-too-warm", message)
    elif (terminal.inlet_c or 0.0) > HOTTEST_FLOOR_SUPPLY_C + 0.5:
        message = tr(
            "Water above {most:g} °C harms a screed. Feed the floor through a mixer.",
            most=HOTTEST_FLOOR_SUPPLY_C,
        )
        yield from in_sections([floor.id], "floor-too-warm", message)
    elif _starts_too_warm(emitter, terminal):
        message = tr(
            "Water at {inlet:.0f} °C takes the floor above {limit:g} °C where its loops begin, and leaves "
            "their ends cool. Feed it cooler water, through a mixer if need be, or lay the pipes wider.",
            inlet=terminal.inlet_c,
            limit=floor.surface_max_c,
        )
        yield from in_sections([floor.id], "floor-too-warm", message)


def _starts_too_warm(emitter: Emitter, terminal: TerminalResult) -> bool:
    """Whether only a trickle keeps the mean within the limit, which the first 5 K of the drop exceed."""
    if terminal.inlet_c is None or terminal.inlet_c - (terminal.return_c or 0.0) <= _LARGE_DROP_K:
        return False
    at_the_start_w = emitter._replace(supply_c=terminal.inlet_c).output_at_w(terminal.inlet_c - _USUAL_DROP_K)
    return at_the_start_w > _OVER_THE_LIMIT * emitter.limit_w


def _loop_warnings(network: Network, floors: list[FloorResult]) -> Iterator[Problem]:
    limits = network.installation.design.limits
    yield from in_sections(
        [floor.id for floor in floors if floor.loop_length_m > limits.loop_length_m + 1e-6],
        "loop-too-long",
        tr("A loop is longer than {most:g} m with its leads. Lay more loops.", most=limits.loop_length_m),
    )
    yield from in_sections(
        [floor.id for floor in floors if floor.loop_loss_pa > limits.loop_kpa * KPA],
        "loop-loss",
        tr("A loop loses more than {most:g} kPa. Lay more loops, or a wider pipe.", most=limits.loop_kpa),
    )


def _notes(network: Network) -> Iterator[Problem]:
    floors = [(network.links[at].id, e, e.slab) for at, e in network.contents.emitters.items() if e.slab]
    narrowest_m, widest_m = _TABULATED_PIPE_M
    yield from in_sections(
        [name for name, emitter, _ in floors if emitter.supply_c - emitter.return_c > _LARGE_DROP_K],
        "floor-uneven",
        tr("The water cools by over {most:g} K, so the floor is unevenly warm.", most=_LARGE_DROP_K),
        "note",
    )
    yield from in_sections(
        [name for name, _, slab in floors if slab.below_c is None],
        "below-assumed",
        tr("No below_c is given, so a room as warm as this one is assumed under the floor."),
        "note",
    )
    yield from in_sections(
        [
            name
            for name, _, slab in floors
            if slab.build_up.covering_m2k_w > _TABULATED_COVERING_M2K_W
            or not narrowest_m <= slab.build_up.pipe_m <= widest_m
        ],
        "floor-range",
        tr("The output is an estimate: the method covers pipes of 8 to 30 mm and coverings to 0.15 m²·K/W."),
    )
