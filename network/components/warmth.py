"""What the water's own warmth does: pipes lose it to the air, and it drives flow by buoyancy."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from pydantic import Field

from ...core import MM, Fault, Number, Problem, later, tr
from ...physics.heating.pipe_heat import shell_resistance_m_k_w
from ..naming import at_nodes
from ..seam.keys import Keys, Millimetres
from ..seam.kind import Item, Kind
from ..seam.resolver import Resolver
from ..thermal.buoyancy import STILL_M3_S, Buoyancy
from ..thermal.warm_pipes import WarmPipes

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network
    from ..model.installation import Installation

# Estimates, in W/(m·K), by how the name of a pipe's series begins. A metal wall is no hindrance.
_WALLS = {"pex": 0.35, "pp": 0.22, "multilayer": 0.43, "herz-pipefix": 0.43, "viega-raxofix": 0.43}
_TRICKLE = 0.02  # of the design flow
_PAINT_EMISSIVITY = 0.9
_OUTER_PER_BORE = 1.1  # of thin-walled copper


class Insulation(Keys):
    thickness_mm: Millimetres
    conductivity_w_m_k: Number = Field(0.035, ge=0.003, le=2)


class WarmPipeKind(Kind):
    ambient_c: Number | None = Field(None, ge=-60, le=100, description="With it, the pipe loses heat.")
    insulation: Insulation | None = None
    emissivity: Number | None = Field(
        None, ge=0.01, le=1, description="Of the outermost surface; by default 0.9."
    )
    outer_mm: Millimetres | None = Field(None, description="Of a pipe that is given by its bore.")

    headings: ClassVar = {
        "ambient_c": later("Air around the pipe [°C]"),
        "insulation.thickness_mm": later("Insulation [mm]"),
        "insulation.conductivity_w_m_k": later("Insulation λ [W/(m·K)]"),
        "emissivity": later("Emissivity"),
        "outer_mm": later("Pipe outer diameter [mm]"),
    }
    laid_twice: ClassVar[tuple[str, ...]] = ("ambient_c", "insulation", "emissivity", "outer_mm")

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        warm = np.flatnonzero(~np.isnan(resolver.numbers("ambient_c"))).tolist()
        for link in {*warm, *resolver.having("insulation")}:
            if not (resolver.sections[link].pipe and resolver.sections[link].length_m is not None):
                message = tr("ambient_c and insulation belong to a pipe. Add pipe and length_m.")
                resolver.fault(link, (), "no-pipe", message)
        if warm and (message := _lacks_temperature(resolver.installation)):
            resolver.contents.faults.append(Fault(("fluid",), "fluid", message))
        has_bore = ~np.isnan(resolver.contents.ducts.area_m2)
        if laid := [link for link in warm if has_bore[link] and resolver.sections[link].length_m]:
            columns = np.array([_warm_pipe(resolver, link) for link in laid]).T[:, :, None]
            resolver.contents.warm_pipes = WarmPipes(np.array(laid), *columns)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        found_in, links = solution.system.found_in, solution.network.links
        pipes = solution.network.contents.warm_pipes
        warm = pipes.links.tolist() if pipes else []
        yield from found_in(
            [
                at
                for at in warm
                if not (isinstance(links[at].section.pipe, str) or links[at].section.outer_mm)
            ],
            "outer-diameter-assumed",
            tr("No outer_mm is given, so the pipe loses heat as one a tenth wider than its bore."),
            level="note",
        )
        covered = solution.network.sections_with("insulation", "emissivity")
        yield from found_in(
            [at for at, section in covered.items() if section.ambient_c is None],
            "no-effect",
            tr("Without ambient_c a pipe loses no heat, whatever covers it. Add the air's temperature."),
            level="note",
        )

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        if self.insulation:
            size = tr(
                "{thick:g} mm on {pipe}", thick=self.insulation.thickness_mm, pipe=network.pipe_size(link)
            )
            length_m = network.links[link].section.length_m or 0.0
            yield Item("", "insulation", later("Pipe insulation"), size, "m"), length_m


def _lacks_temperature(installation: "Installation") -> str:
    fluid = installation.given_fluid
    if fluid.supply_c is None and fluid.temperature_c is None:
        return tr("A pipe with ambient_c needs the water's temperature. Add supply_c and return_c.")
    if fluid.density_kg_m3 and not fluid.heat_capacity_j_kg_k:
        return tr("A pipe with ambient_c needs your fluid's heat_capacity_j_kg_k. Add it.")
    return ""


def _warm_pipe(resolver: Resolver, link: int) -> tuple[float | None, ...]:
    """Its entries in `WarmPipes`."""
    section, ducts = resolver.sections[link], resolver.contents.ducts
    component = resolver.contents.components.get(section.pipe) if isinstance(section.pipe, str) else None
    bore_m = float(ducts.diameter_m[link])
    if not (component or getattr(section.pipe, "bore_mm", None)):
        bore_m = 4 * float(ducts.area_m2[link]) / (math.pi * bore_m)  # the circle with this duct's perimeter
    outer_mm = section.outer_mm or (component.outer_diameter_mm if component else None)
    outer_m = outer_mm * MM if outer_mm else _OUTER_PER_BORE * bore_m
    if outer_m < bore_m * (1 - 1e-9):
        message = tr(
            "The outer diameter is less than the bore of {bore:.4g} mm. Correct it.", bore=bore_m / MM
        )
        resolver.fault(link, ("outer_mm",), "implausible", message)
    series = component.series if component else ""
    wall_w_m_k = next((known for name, known in _WALLS.items() if series.startswith(name)), math.inf)
    shells_m_k_w = _shell_m_k_w(bore_m, outer_m, wall_w_m_k)
    if cover := section.insulation:
        pipe_m, outer_m = outer_m, outer_m + 2 * cover.thickness_mm * MM
        shells_m_k_w += _shell_m_k_w(pipe_m, outer_m, cover.conductivity_w_m_k)
    return section.length_m, section.ambient_c, outer_m, section.emissivity or _PAINT_EMISSIVITY, shells_m_k_w


@lru_cache(maxsize=256)
def _shell_m_k_w(inner_m: float, outer_m: float, conductivity_w_m_k: float) -> float:
    """A network repeats a few sizes."""
    return float(shell_resistance_m_k_w(inner_m, outer_m, conductivity_w_m_k))


class BuoyancyKind(Kind):
    """It has no key in a section: `buoyancy: true` turns it on for them all."""

    @classmethod
    def faults(cls, installation: "Installation") -> Iterator[Fault]:
        if not installation.buoyancy:
            return
        fluid = installation.given_fluid
        if fluid.supply_c is None or fluid.density_kg_m3:
            message = tr(
                "Buoyancy needs water or a glycol, with supply_c and return_c and no density of your own. "
                "Correct fluid, or leave buoyancy out."
            )
            yield Fault(("buoyancy",), "fluid", message)
        fed = (
            sum(node.pressure_kpa is not None or node.draw_l_h != 0 for node in installation.nodes.values())
            > 1
        )
        pumped = any(section.pump for section in installation.sections)
        if not (installation.plant or installation.design.heat_source or pumped or fed):
            message = tr(
                "Gravity needs to know where the water is heated. "
                "Name the boiler's section in design.heat_source."
            )
            yield Fault(("buoyancy",), "no-heat-source", message)

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        if resolver.installation.buoyancy:
            resolver.contents.controls.append(Buoyancy)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        network = solution.network
        if not network.installation.buoyancy:
            return
        if not np.ptp(network.elevation_m):
            message = tr(
                "Every node is at one height, so buoyancy drives nothing. Give the nodes' elevation_m."
            )
            yield Problem(code="no-effect", where="buoyancy", message=message)
            return
        stated = {name for name, node in network.installation.nodes.items() if node.elevation_m is not None}
        # The plant, or a boiler's foot, may stand at the datum without saying so.
        at_source = {
            name for at in network.heat_sources for name in (network.links[at].start, network.links[at].end)
        }
        if unknown := [
            n
            for n in network.node_ids
            if n not in stated | at_source and not n.endswith((":return", ":mixed"))
        ]:
            message = tr("No elevation_m is given, so buoyancy is worked out for a height of 0. Add it.")
            yield Problem(code="elevation-assumed", where=at_nodes(unknown), message=message)
        if not network.running_pumps:
            yield from solution.system.found_in(
                [
                    at
                    for at in network.heat_sources
                    if solution.flow_size_m3_s[at] <= _TRICKLE * network.design_flow_m3_s.sum() + STILL_M3_S
                ],
                "no-circulation",
                tr(
                    "Gravity moves no water through the source. "
                    "It must stand below the radiators, or have a pump."
                ),
            )
