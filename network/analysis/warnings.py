"""The warnings of a solved network. Each kind is one warning, naming the places where it holds."""

from collections.abc import Iterator

import numpy as np

from ...core.language import tr
from ...core.problems import Problem, quoted
from ...core.units import KPA, MM
from ...physics.arrays import Flags, Floats
from ...physics.constants import ATMOSPHERE_PA
from ...physics.fittings import CORRELATIONS
from ...physics.flow import circle_area_m2, entry_length_m, reynolds_number
from ...physics.friction import LAWS, TURBULENT_LIMIT, is_hydraulically_smooth
from ..assembly.pumps import Drive, Machine
from ..model.places import at_nodes, at_sections
from .assumptions import input_warnings
from .coefficients import Usage
from .solution import Solution, dividing_pumps

_IMPLAUSIBLE_VELOCITY_M_S = 10.0
_LONGEST_ENTRY_BORES = 70
_RANGE_MARGIN = 1.001  # the flow at which a value was measured is within its range

# Where the warning holds, its code, and its message.
_Caution = tuple[Flags, str, str]


def pump_warnings(solution: Solution) -> list[Problem]:
    network = solution.network
    return [
        Problem(code=code, where=at_sections([network.links[link].id]), message=message)
        for link, drive in network.contents.drives.items()
        if not network.system.closed[link]
        for code, message in _pump_cautions(solution, link, drive)
    ]


def warnings_of(solution: Solution, usages: list[Usage]) -> list[Problem]:
    network, system, warnings = solution.network, solution.network.system, pump_warnings(solution)
    for places, code, message in _node_cautions(solution):
        if places.any():
            warnings.append(Problem(code=code, where=at_nodes(system.nodes_named(places)), message=message))
    for places, code, message in (
        *_friction_cautions(solution),
        *_range_cautions(solution, usages),
    ):
        if places.any():
            warnings.append(
                Problem(code=code, where=at_sections(system.sections_named(places)), message=message)
            )
    return [*warnings, *input_warnings(network, usages)]


def _pump_cautions(solution: Solution, link: int, drive: Drive) -> Iterator[tuple[str, str]]:
    flow, system = solution.flow_m3_s[link : link + 1], solution.network.system
    head_m = solution.rise_pa[link] / system.laws.pa_per_m
    if flow < 0:
        message = tr("The flow runs backwards through this pump. Add a check valve (check: true).")
        yield "pump-backflow", message
    elif drive.stopped:
        return
    elif flow == 0:
        yield "pump-no-flow", tr("The pump runs with no flow. Open a path, or add a bypass.")
    elif head_m < 0:
        message = tr("The pump brakes the flow instead of driving it; its power is counted as zero.")
        yield "pump-braking", message
    elif drive.machine:
        yield from _curve_cautions(drive, drive.machine, flow, head_m)
    if link in dividing_pumps(system):
        message = tr(
            "Only flows are imposed around this pump, so its share of the head is a guess: equal parts."
        )
        yield "pump-head-shared", message


def _curve_cautions(drive: Drive, machine: Machine, flow: Floats, head_m: float) -> Iterator[tuple[str, str]]:
    pump = drive.pump
    if flow > machine.last_flow_m3_s * _RANGE_MARGIN * (1 if pump.id else pump.speed):
        message = tr("The duty lies past the last point of the pump's curve, so it is extrapolated.")
        yield "pump-beyond-curve", message
    elif pump.head_m is None and drive.is_below_first_point(float(flow[0])):
        message = tr("The duty lies before the first point of the pump's curve, so it is extrapolated.")
        yield "pump-beyond-curve", message
    elif pump.head_m and head_m * _RANGE_MARGIN > machine.full(flow)[0] < pump.head_m:
        yield "pump-at-limit", tr("The pump runs on its maximum curve, below the head that it is set to.")
    elif head_m * _RANGE_MARGIN < (least_m := machine.slowest_head_m(float(flow[0])) or 0.0):
        message = tr(
            "At its lowest speed this pump gives about {head:.2g} m here, more than is set.", head=least_m
        )
        yield "pump-too-slow", message


def _node_cautions(solution: Solution) -> Iterator[_Caution]:
    network, system = solution.network, solution.network.system
    gauge_pa = np.where(solution.relative, np.nan, solution.pressure_pa)
    vapour_pa = network.liquid.vapour_pressure_pa or 0.0
    boiling = gauge_pa + ATMOSPHERE_PA <= vapour_pa
    lowest_kpa = float(np.fmin.reduce(gauge_pa)) / KPA
    yield (
        boiling,
        "cavitation",
        tr(
            "The pressure falls to {lowest:.3g} kPa gauge, below atmospheric or vapour pressure, so the "
            "liquid boils (cavitation) and these flows will not be reached. Raise the fill pressure.",
            lowest=lowest_kpa,
        ),
    )
    yield (
        (gauge_pa < -1e-3) & ~boiling,
        "below-atmospheric",
        tr(
            "The pressure is below atmospheric (the lowest is {lowest:.3g} kPa gauge), so air is drawn in. "
            "Raise the fill pressure.",
            lowest=lowest_kpa,
        ),
    )
    yield (
        np.isnan(solution.pressure_pa),
        "shut-off",
        tr("Shut off on all sides: no flow, and the pressure is undetermined."),
    )
    ends = np.bincount(np.append(system.start, system.end))
    outlets = system.anchored | system.draw_m3_s.any(axis=1)
    yield (
        (ends == 1) & ~outlets,
        "dead-end",
        tr("A dead end, with no flow. Only a section with a load_w joins supply to return.")
        if network.installation.plant
        else tr("A dead end, with no flow. If that is not meant, check the node's spelling."),
    )
    if network.elevation_m.any() and system.anchored.any():
        nodes = network.installation.nodes
        given = {
            name
            for name, node in nodes.items()
            if node.elevation_m is not None or node.pressure_kpa is not None
        }
        unknown = np.array(
            [name not in given and name.removesuffix(":return") not in given for name in system.node_ids]
        )
        yield (
            unknown,
            "elevation-assumed",
            tr("No elevation_m is given, so the pressure is that at height 0."),
        )


def _friction_cautions(solution: Solution) -> Iterator[_Caution]:
    ducts, laws = solution.network.ducts, solution.network.system.laws
    law, reynolds, roughness = LAWS[laws.friction], solution.reynolds, laws.relative_roughness[:, 0]
    flowing = (ducts.length_m > 0) & (reynolds > 0)
    by_law, laminar = flowing & (laws.viscous[:, 0] > 0), reynolds <= law.laminar_limit
    turbulent = by_law & (reynolds >= TURBULENT_LIMIT)
    yield (
        by_law & ~laminar & ~turbulent,
        "transition",
        tr(
            "The flow is between laminar and turbulent (Re {low:g} to {high:g}), where λ is interpolated "
            "and uncertain.",
            low=law.laminar_limit,
            high=TURBULENT_LIMIT,
        ),
    )
    yield (
        turbulent & (reynolds > law.highest_reynolds),
        "friction-range",
        tr(
            "Re is above {limit:,.0f}, the end of the {law} law's range.",
            limit=law.highest_reynolds,
            law=laws.friction,
        ),
    )
    if law.smooth_only:
        yield (
            turbulent & ~is_hydraulically_smooth(reynolds, roughness, solution.friction_factor),
            "friction-range",
            tr(
                "The {law} law is for smooth pipes, and this pipe is not. Use friction: colebrook.",
                law=laws.friction,
            ),
        )
    yield (
        turbulent & (roughness > law.highest_relative_roughness),
        "friction-range",
        tr(
            "The roughness is above {limit:.0%} of the bore, outside the friction law's range.",
            limit=law.highest_relative_roughness,
        ),
    )
    yield (
        flowing & ~by_law & laminar,
        "fixed-friction",
        tr("λ is fixed here, but the flow is laminar, where λ is 64/Re."),
    )
    yield (
        by_law & laminar & ~np.isclose(ducts.area_m2, circle_area_m2(ducts.diameter_m), atol=0),
        "laminar-duct",
        tr(
            "64/Re on the hydraulic diameter is only a rough guide for laminar flow in a duct that is not "
            "round."
        ),
    )
    short = by_law & (ducts.length_m < _LONGEST_ENTRY_BORES * ducts.diameter_m)
    columns = (column[short].tolist() for column in (ducts.diameter_m, reynolds, solution.friction_factor))
    short[short] = ducts.length_m[short] < list(map(entry_length_m, *columns))
    yield (
        short,
        "entry-length",
        tr("The pipe is shorter than its entry length, so its friction may be higher than shown."),
    )
    yield (
        solution.flow_size_m3_s > _IMPLAUSIBLE_VELOCITY_M_S * ducts.area_m2,
        "velocity",
        tr(
            "The velocity is above {limit:g} m/s. Check the bore, the flow and their units.",
            limit=_IMPLAUSIBLE_VELOCITY_M_S,
        ),
    )


def _range_cautions(solution: Solution, usages: list[Usage]) -> Iterator[_Caution]:
    network = solution.network
    for usage in usages:
        if (value := usage.value) is None:
            continue
        correlation = CORRELATIONS.get(value.correlation or "")
        low, high = (
            value.re_min or (correlation.lowest_reynolds if correlation else 0.0),
            value.re_max or np.inf,
        )
        links = network.terms.link[usage.terms]
        reynolds = solution.reynolds[links]
        if value.bore_mm:
            velocity = solution.flow_size_m3_s[links] / circle_area_m2(value.bore_mm * MM)
            reynolds = reynolds_number(velocity, value.bore_mm * MM, network.liquid.kinematic_viscosity_m2_s)
        outside = np.zeros(len(network.links), bool)
        outside[links] = (reynolds > 0) & (
            (reynolds * _RANGE_MARGIN < low) | (reynolds > high * _RANGE_MARGIN)
        )
        if outside.any():
            known = (
                tr("from Re {low:,.0f}", low=low)
                if high == np.inf
                else tr("for Re {low:,.0f} to {high:,.0f}", low=low, high=high)
            )
            yield (
                outside,
                "coefficient-range",
                tr(
                    "The value of {id} holds {known}, and is used outside that.",
                    id=quoted(usage.first.id),
                    known=known,
                ),
            )
