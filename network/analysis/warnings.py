"""The warnings of a solved network. Each kind is one warning, naming the places where it holds."""

from collections.abc import Iterator

import numpy as np

from ...core import KPA, MM, Problem, listed, quoted, tr
from ...physics.arrays import Flags
from ...physics.constants import ATMOSPHERE_PA
from ...physics.fittings import CORRELATIONS
from ...physics.flow import circle_area_m2, reynolds_number
from ..assembly.prepared import Network
from ..components import KINDS
from ..model.fluid import DEFAULT_TEMPERATURE_C, mean_temperature_c
from ..naming import at_nodes
from .solution import Solution

_ZLOTY = ("PLN", "ZŁ", "ZL")  # the currency of the default tariff
_RANGE_MARGIN = 1.001  # the flow at which a value was measured is within its range

# These say what was assumed or how far a value is trusted; nothing is wrong with the installation.
_NOTES = ("shut-off", "elevation-assumed", "coefficient-range", "fallback", "includes-pipe")

# Where the warning holds, its code, and its message.
_Caution = tuple[Flags, str, str]


def warnings_of(solution: Solution) -> Iterator[Problem]:
    for problem in _problems(solution):
        yield problem.model_copy(update={"level": "note"}) if problem.code in _NOTES else problem


def _problems(solution: Solution) -> Iterator[Problem]:
    for places, code, message in _node_cautions(solution):
        if places.any():
            yield Problem(code=code, where=at_nodes(solution.system.nodes_named(places)), message=message)
    for kind in reversed(KINDS):
        yield from kind.warnings(solution)
    yield from _range_warnings(solution)
    yield from _idle_keys(solution.network)
    yield from _tariff_warnings(solution.network)
    yield from _source_warnings(solution.network)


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
    yield (
        (ends == 1) & ~system.open_to_outside,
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


def _range_warnings(solution: Solution) -> Iterator[Problem]:
    network = solution.network
    for usage in network.terms.usages:
        if (value := usage.value) is None:
            continue
        correlation = CORRELATIONS.get(value.correlation or "")
        low = value.re_min or (correlation.lowest_reynolds if correlation else 0.0)
        high = value.re_max or np.inf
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
            yield from solution.system.found_in(
                outside,
                "coefficient-range",
                tr(
                    "The value of {id} holds {known}, and is used outside that.",
                    id=quoted(usage.basis.id),
                    known=known,
                ),
            )


def _tariff_warnings(network: Network) -> Iterator[Problem]:
    energy = network.installation.energy
    is_given = "price_per_kwh" in energy.model_fields_set
    if network.running_pumps and not is_given and energy.currency.upper() not in _ZLOTY:
        message = tr(
            "The price of a kWh is not given in {currency}, and the default is for PLN only. "
            "Add energy.price_per_kwh.",
            currency=quoted(energy.currency),
        )
        yield Problem(code="no-tariff", where="energy", message=message)


def _idle_keys(network: Network) -> Iterator[Problem]:
    installation, system = network.installation, network.system
    if (drawn := system.anchored & (system.draw_m3_s[:, 0] != 0)).any():
        message = tr("The fixed pressure_kpa here feeds draw_l_h directly, so no section carries it.")
        yield Problem(code="no-effect", where=at_nodes(system.nodes_named(drawn)), message=message)
    wanted = installation.measured
    if wanted and (wanted.run or wanted.series) and installation.coefficients != "measured":
        message = tr(
            "Measured values are not preferred, so this run may go unused. Add coefficients: measured."
        )
        yield Problem(code="no-effect", where="measured", message=message)


def _source_warnings(network: Network) -> Iterator[Problem]:
    choices = [usage.basis.choice for usage in network.terms.usages if usage.basis.choice]
    fluid = network.installation.given_fluid
    if mean_temperature_c(fluid) is None and fluid.density_kg_m3 is None:
        message = tr(
            "No temperature is given, so {temperature:g} °C is assumed.", temperature=DEFAULT_TEMPERATURE_C
        )
        yield Problem(code="temperature-assumed", where="fluid", message=message)
    wanted = network.installation.coefficients
    for code, chosen, message in (
        (
            "fallback",
            [c for c in choices if not c.preferred],
            tr("No value of origin '{origin}' is stored, so the next best is used.", origin=wanted),
        ),
        (
            "synthetic",
            [c for c in choices if c.value.synthetic],
            tr("These values come from synthetic readings, not from a rig."),
        ),
        (
            "includes-pipe",
            [c for c in choices if c.value.includes_pipe],
            tr("The measured ζ includes the pipe between its taps, so it is on the high side."),
        ),
    ):
        if chosen:
            yield Problem(
                code=code, where=listed(list(dict.fromkeys(c.component.id for c in chosen))), message=message
            )
