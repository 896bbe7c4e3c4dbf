"""The design held against the installation as built: each terminal, and each valve."""

from collections.abc import Container, Iterator
from functools import cached_property

import numpy as np

from ...core import KPA, L_H, M3_H, KeyPath
from ...network.engine import find_flows
from ...network.results import Result
from ...physics.arrays import Floats
from ...physics.coefficients import kv_for_drop_m3_s
from ..basis.circuits import circuits, loss_pa
from ..basis.design_point import DesignPoint
from ..basis.duty import Duty, duties_of
from ..basis.valves import Fitted
from ..part_load.operation import PartLoad
from ..results import DesignTerminal, ValveSetting


class Proof:
    def __init__(self, point: DesignPoint, season: PartLoad, chosen: Container[KeyPath]) -> None:
        self.chosen = chosen  # the valves that the design has set
        self.point, self.season, self.built = point, season, season.built
        self.series, self.network = season.series, season.network
        self._chain = np.unique(self.series, return_inverse=True)[1]
        self._branch_pa = np.bincount(self._chain, self.built.linear_loss_pa + self.built.minor_loss_pa)

    def valves_of(self, link: int) -> list[Fitted]:
        return self.season.valves.get(int(self.series[link]), [])

    def valve_pa(self, valve: Fitted) -> float:
        return valve.resistance * float(self.built.flow_m3_s[valve.link]) ** 2

    def kv(self, valve: Fitted, resistance: float | None = None) -> float | None:
        """Of one such valve, as it is set or at another resistance."""
        resistance = valve.resistance if resistance is None else resistance
        density = self.network.liquid.density_kg_m3
        return kv_for_drop_m3_s(1.0, resistance, density) / M3_H / valve.count if resistance > 0 else None

    def needed_kv(self, valve: Fitted) -> float | None:
        """The Kv that would pass the design flow under the pressure that its branch has as built."""
        design, built = (
            abs(float(flows[valve.link])) for flows in (self.point.flow_m3_s, self.built.flow_m3_s)
        )
        if not (design and built):
            return None
        across_pa = float(self._branch_pa[self._chain[valve.link]])
        return self.kv(valve, across_pa / design**2 - (across_pa / built**2 - valve.resistance))

    @cached_property
    def duties(self) -> dict[int, Duty]:
        built, rise_pa = self.built, self.built.rise_pa[self.point.demand.pumps]
        # A regulator opens as far as it must, so where there is one the laws are taken as it starts.
        system = self.network.system if self.point.demand.margins.law_of else built.system
        return duties_of(self.point.demand, system.laws, built.flow_m3_s, rise_pa, self.point.least_pa)

    def _flows_with_open_valves_m3_s(self) -> Floats:
        system, opening = self.network.system, np.zeros((len(self.network.links), 1))
        for valve in (v for group in self.season.valves.values() for v in group if v.path in self.chosen):
            opening[valve.link] += valve.step_resistance[0] - valve.resistance
        laws = system.laws.with_resistance(np.arange(len(opening)), opening)
        return find_flows(system.with_laws(laws)).flow_m3_s[:, 0]

    def _held_by_controllers_pa(self) -> dict[int, float]:
        """By series: all that a terminal's valve can get as it closes behind a pressure controller."""
        demand, held_pa = self.point.demand, dict[int, float]()
        for controller in sorted(self.network.contents.differentials, key=lambda valve: -valve.set_pa):
            if controller.link in demand.margins.behind:
                behind = demand.terminals[demand.margins.behind[controller.link][: demand.terminals.size]]
                held_pa |= dict.fromkeys(self.series[behind].tolist(), controller.set_pa)
        return held_pa

    def terminals(self, planned: Result, as_built: Result) -> Iterator[DesignTerminal]:
        names, limits = [t.id for t in planned.terminals], self.network.installation.design.limits
        link_of = {name: link for link, name in enumerate(self.network.section_ids)}
        throttle_pa = dict(zip(self.series[self.point.demand.terminals], self.point.throttle_pa, strict=True))
        greatest_pa = {self.series[link]: pa for link, pa in self.season.greatest_valve_pa().items()}
        unbalanced_l_h = self._flows_with_open_valves_m3_s() / L_H
        held_pa = self._held_by_controllers_pa()
        ways = zip(planned.terminals, circuits(planned, names), circuits(as_built, names), strict=True)
        for terminal, planned_way, built_way in ways:
            link = link_of[terminal.id]
            flow_l_h, valves = float(self.built.flow_m3_s[link]) / L_H, self.valves_of(link)
            valve_pa = self.valve_pa(valves[0]) if valves and flow_l_h else None
            most_pa, is_open = greatest_pa.get(self.series[link]), not self.network.system.closed[link]
            shut_pa = held_pa.get(self.series[link]) or loss_pa(built_way)
            yield DesignTerminal(
                **dict(terminal),
                circuit_loss_pa=loss_pa(planned_way) if is_open else 0.0,
                throttle_pa=throttle_pa.get(self.series[link], 0.0),
                unbalanced_flow_l_h=unbalanced_l_h[link],
                built_flow_l_h=flow_l_h,
                deviation=np.sign(terminal.flow_l_h) * flow_l_h / terminal.design_flow_l_h - 1,
                authority=valve_pa / shut_pa if valve_pa and valves[0].controls else None,
                valve_pa=valve_pa,
                greatest_valve_pa=most_pa,
                noise_risk=(most_pa or 0.0) > limits.noise_kpa * KPA,
            )

    def settings(self) -> Iterator[ValveSetting]:
        valves = (valve for group in self.season.valves.values() for valve in group if valve.steps)
        wanted_m3_s = dict(zip(self.network.terminals.tolist(), self.network.design_flow_m3_s, strict=True))
        for valve in sorted(valves, key=lambda valve: valve.link):
            component, value = valve.component, valve.value
            flow_l_h = self.built.flow_size_m3_s[valve.link] / L_H / valve.count
            to_read_l_h = (
                wanted_m3_s[valve.link] / L_H / valve.count if valve.link in wanted_m3_s else flow_l_h
            )
            yield ValveSetting(
                section=self.network.links[valve.link].id,
                key="valve" if valve.path[-1] == "valve" else "lockshield",
                id=component.id,
                name=component.trade_name,
                setting=value.setting,
                setting_unit=component.setting_unit,
                chosen=valve.path in self.chosen,
                kv=value.value if value.quantity == "kv" else self.kv(valve),
                p_band_k=value.p_band_k,
                reading_l_min=to_read_l_h / 60 if component.form == "flow-meter" else None,
                needed_kv=self.needed_kv(valve),
                flow_l_h=flow_l_h,
                loss_pa=self.valve_pa(valve),
                source=value.citation,
                directness=value.directness,
            )
