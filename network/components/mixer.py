"""Three-way mixing groups, and the bridges that join supply to return: bypasses, headers and buffers."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from ...core import L_H, M3_H, Fault, Problem, later, refusal, tr
from ...core.fields import having
from ...physics.coefficients import kv_resistance
from ...physics.heating.mixing import hot_share
from ..naming import in_sections
from ..seam.contents import Basis
from ..seam.keys import CatalogueId, Celsius, Keys, Kv, OrAuto, chosen
from ..seam.kind import Item, Kind, Pick, RegulatorResult, Role, Symbol
from ..seam.resolver import Resolver
from ..seam.value_choice import stored_number
from ..thermal.mixers import LAW, Mixers, MixingValve, mixing_law, positions

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network
    from ..model.installation import Installation

_NAME = later("Three-way mixing valve")
_REACHED_K = 1.0
THREE_WAY = Symbol(5, _NAME, 8, 10, '<path d="M-8-5.5L8 5.5V-5.5L-8 5.5zM0 0L-5.5 9H5.5z"/>')
HEADER = Symbol(60, later("Bypass or header"), 8, 17, '<rect x="-8" y="-17" width="16" height="34" rx="6"/>')


class Mixer(Keys):
    """Everything beyond the section's `to` runs at these temperatures."""

    id: CatalogueId | None = None
    supply_c: Celsius | None = Field(None, description="Left out, the design takes what the floors need.")
    return_c: Celsius | None = None
    kvs: OrAuto[Kv] | None = Field(None, description="In m³/h; `auto` or left out, it is chosen.")

    @model_validator(mode="after")
    def _cools(self) -> Self:
        if self.supply_c is not None and self.return_c is not None and self.supply_c <= self.return_c:
            raise refusal("mixer", tr("supply_c must be above return_c. Swap or correct them."))
        return self


class MixerKind(Kind):
    mixer: Mixer | None = Field(None, description="Two-pipe, with a pump: a mixing group at `to`.")
    bridge: bool = Field(False, description="Two-pipe: it joins supply to return at `from`, with no load.")

    headings: ClassVar = {
        "mixer.supply_c": later("Mixed supply [°C]"),
        "mixer.return_c": later("Mixed return [°C]"),
        "mixer.kvs": later("Mixing valve's Kvs [m³/h]"),
        "mixer.id": later("Mixing valve"),
        "bridge": later("Joins supply to return"),
    }
    picks: ClassVar = {"mixer": Pick(("mixing-valve",), exclusive=True)}

    @classmethod
    def faults(cls, installation: "Installation") -> Iterator[Fault]:
        for index, section in having(installation.sections, "mixer", "bridge").items():
            path = ("sections", index, "mixer" if section.mixer else "bridge")
            if installation.layout != "two-pipe":
                message = tr("This belongs to 'layout: two-pipe'. Use that layout, or remove the key.")
                yield Fault(path, "two-pipe-only", message)
            elif section.is_terminal or (section.mixer and section.bridge):
                message = tr(
                    "A section is one of a mixing group, a bridge and a load. Give each its own section."
                )
                yield Fault(path, "one-role", message)
            elif section.mixer and not section.pump:
                yield Fault(
                    path, "no-pump", tr("A mixing group needs its own pump. Add pump: auto, or name one.")
                )
            elif section.mixer and installation.given_fluid.supply_c is None:
                yield Fault(
                    ("fluid",), "fluid", tr("A mixer needs the fluid's supply_c and return_c. Add them.")
                )

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        valves, sizes, installation = resolver.contents.mixers, [], resolver.installation
        given = resolver.having("mixer") if installation.plant else {}
        zones = installation.mixer_zones() if given else {}
        for link, mixer in given.items():
            kvs = chosen(mixer.kvs) or resolver.stored(link, "mixer", mixer.id, "kv")
            if resolver.sections[link].is_terminal or resolver.sections[link].bridge:
                continue
            if not kvs or mixer.supply_c is None or mixer.return_c is None:
                resolver.leave_open(link, "mixer")
                continue
            feeder = zones.get(resolver.layout.links[link - 2].start)
            hot_c = (feeder or installation.given_fluid).supply_c or 0.0
            share = hot_share(max(hot_c, mixer.supply_c), mixer.supply_c, mixer.return_c)
            resistance = kv_resistance(kvs * M3_H, resolver.liquid.density_kg_m3)
            # The layout puts the hot port and the bypass just before the pump.
            valves.append(MixingValve(link - 2, link - 1, link, resistance, mixer.supply_c, share))
            sizes.append(kvs)
        if valves:
            resolver.add_law(mixing_law(valves), Basis(LAW, "kv", name=_NAME), np.array(sizes * 2))
            resolver.contents.controls.append(lambda network: Mixers(network, valves))

    @classmethod
    def regulators(cls, solution: "Solution") -> Iterator[RegulatorResult]:
        network, flow = solution.network, solution.flow_m3_s
        if not network.contents.mixers:
            return
        node_c = solution.heat.node_c
        for valve, position in zip(network.contents.mixers, positions(solution.state), strict=True):
            mixer = network.links[valve.pump].section.mixer or Mixer()
            mixed_c = float(node_c[network.system.start[valve.pump]])
            reached = abs(mixed_c - valve.set_c) <= _REACHED_K
            yield RegulatorResult(
                section=network.links[valve.pump].id,
                kind="mixer",
                name=network.name_of(mixer.id, _NAME),
                setting=valve.set_c,
                unit="°C",
                reading=mixed_c if flow[valve.pump] > 0 else None,
                state="shut" if flow[valve.pump] <= 0 else "regulating" if reached else "out-of-range",
                flow_l_h=flow[valve.pump] / L_H,
                loss_pa=solution.own_loss_pa(LAW)[[valve.hot, valve.bypass]].min(),
                kvs=chosen(mixer.kvs) or stored_number(network.contents.components.get(mixer.id or ""), "kv"),
                hot_flow_l_h=flow[valve.hot] / L_H,
                position=position,
            )

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        for row in solution.regulators:
            if row.kind == "mixer" and row.state == "out-of-range":
                message = tr(
                    "The mixer gives {got:.1f} °C, not the {wanted:g} °C that it is set to.",
                    got=row.reading,
                    wanted=row.setting,
                )
                advice = (
                    tr("Raise the source's supply_c or its flow, or lower the mixer's supply_c.")
                    if (row.reading or 0.0) < row.setting
                    else tr(
                        "Its circuit takes too little heat, or too much is pushed at it. Check the loads."
                    )
                )
                yield from in_sections([row.section], "mixer-out-of-reach", f"{message} {advice}")

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        if self.mixer:
            size = "" if self.mixer.id else tr("Kvs {kvs:g}", kvs=chosen(self.mixer.kvs) or 0.0)
            yield Item(self.mixer.id or "", "mixing-valve", _NAME, size), 1

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if self.mixer:
            yield THREE_WAY
        if self.bridge and not any(getattr(self, key) for key in ("overflow", "valve", "kv")):
            yield HEADER
