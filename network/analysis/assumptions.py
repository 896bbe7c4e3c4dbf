"""Warnings about the input itself: what is assumed, what is stood in for, and what has no effect."""

from collections.abc import Iterator

from ...core.language import tr
from ...core.problems import Problem, listed
from ..assembly.prepared import Network
from ..assembly.resolver import SMOOTH_ROUGHNESS_MM
from ..model.fluid import DEFAULT_TEMPERATURE_C, mean_temperature_c
from ..model.installation import Fluid
from ..model.places import at_nodes, at_sections
from .coefficients import Usage


def input_warnings(network: Network, usages: list[Usage]) -> list[Problem]:
    return [*_pipe_warnings(network), *_idle_keys(network), *_source_warnings(network, usages)]


def _pipe_warnings(network: Network) -> Iterator[Problem]:
    links, by_law = network.links, network.system.laws.viscous[:, 0]
    if no_length := [k.id for k in links if k.section.length_m is None and k.section.pipe is not None]:
        message = tr("The pipe has no length_m, so only its bore is used.")
        yield Problem(code="no-length", where=at_sections(no_length), message=message)
    if unstated := [
        link.id
        for index, link in enumerate(links)
        if getattr(link.section.pipe, "roughness_mm", 0) is None and by_law[index] > 0
    ]:
        message = tr(
            "No roughness_mm is given, so {roughness:g} mm (drawn copper) is assumed.",
            roughness=SMOOTH_ROUGHNESS_MM,
        )
        yield Problem(code="roughness-assumed", where=at_sections(unstated), message=message)


def _idle_keys(network: Network) -> Iterator[Problem]:
    installation, system = network.installation, network.system
    if unloaded := network.contents.unloaded:
        message = tr("A radiator with no load_w is left out of the heat balance. Add the room's load.")
        yield Problem(code="no-effect", where=at_sections(system.sections_named(unloaded)), message=message)
    if (drawn := system.anchored & (system.draw_m3_s[:, 0] != 0)).any():
        message = tr("The fixed pressure_kpa here feeds draw_l_h directly, so no section carries it.")
        yield Problem(code="no-effect", where=at_nodes(system.nodes_named(drawn)), message=message)
    wanted = installation.measured
    if wanted and (wanted.run or wanted.series) and installation.coefficients != "measured":
        message = tr(
            "Measured values are not preferred, so this run may go unused. Add coefficients: measured."
        )
        yield Problem(code="no-effect", where="measured", message=message)


def _source_warnings(network: Network, usages: list[Usage]) -> Iterator[Problem]:
    choices = [usage.first.choice for usage in usages if usage.first.choice]
    fluid = network.installation.fluid or Fluid()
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
