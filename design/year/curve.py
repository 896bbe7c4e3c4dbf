"""The lowest heating curve of an installation as built, and the heat and fuel of a year on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core import HOUR, KWH, NoSolutionError
from ...network.engine import Buoyancy, LowestSupply, Network, Solution, find_flows, find_variants
from ...network.model import Source
from ...physics.arrays import Flags, Floats
from ...physics.heating.sources import USUAL_CARNOT_FRACTION, condensing_efficiency, heat_pump_cop, load_share
from ..heating_results import HeatingPoint
from .weather import Weather, design_outdoor_c

_MOST_PASSES = 40
_SETTLED_KG_M3 = 0.01  # about 0.03 K
_INDOORS_K = 2.0  # air this near a heated room's temperature is taken for the house's


def follows_weather(network: Network) -> Flags:
    """For each terminal. A coil that heats no room is taken for hot water, unless there is nothing else."""
    emitters = [network.contents.emitters[link] for link in network.terminals]
    heats_a_room = np.array([e.kind != "coil" or e.room is not None for e in emitters], bool)
    warmer = np.array([e.room_c for e in emitters]) > design_outdoor_c(network.installation)
    return np.asarray((heats_a_room if heats_a_room.any() else ~heats_a_room) & warmer)


@dataclass(frozen=True)
class HeatingYear:
    """Arrays have one entry for each of `outdoor_c`."""

    built: Solution
    source: Source
    weather: Weather

    @cached_property
    def design_c(self) -> float:
        return design_outdoor_c(self.built.network.installation)

    @cached_property
    def outdoor_c(self) -> Floats:
        """Every degree at which the heating may run. The weather's hours are interpolated between them."""
        limit_c = self.source.heating_limit_c
        coldest_c = min(self.design_c, self.weather.outdoor_c.min())
        return np.union1d(np.arange(np.floor(coldest_c), limit_c), [self.design_c, limit_c])

    @cached_property
    def design_day(self) -> int:
        return int(np.searchsorted(self.outdoor_c, self.design_c))

    @cached_property
    def lowest(self) -> LowestSupply:
        network = self.built.network
        emitters = [network.contents.emitters[link] for link in network.terminals]
        room_c, load_w = np.array([(e.room_c, e.load_w) for e in emitters]).T[:, :, None]
        asked = follows_weather(network)
        output_w = np.zeros((asked.size, self.outdoor_c.size))
        output_w[asked] = load_w[asked] * load_share(self.outdoor_c, room_c[asked], self.design_c)
        heating = _without_hot_water(self.built)
        lowest = LowestSupply(network, heating.state.flow_m3_s.repeat(self.outdoor_c.size, axis=1), output_w)
        return _with_less_lift(heating, lowest) if network.installation.buoyancy else lowest

    @cached_property
    def rooms_w(self) -> Floats:
        return np.asarray((self.lowest.output_w * self.lowest.served).sum(axis=0))

    @cached_property
    def regained_w(self) -> Floats:
        """What pipes, and floors downwards, give to heated rooms. The emitters give that much less."""
        network, lowest = self.built.network, self.lowest
        slabs = [network.contents.emitters[link].slab for link in network.terminals]
        over_rooms = self._is_indoors(np.array([slab.below_c if slab else None for slab in slabs], float))
        given_w = (lowest.water_w - lowest.output_w * lowest.served)[over_rooms].sum(axis=0)
        if pipes := network.contents.warm_pipes:
            indoors = pipes.links[self._is_indoors(pipes.air_c[:, 0])]
            given_w += lowest.temperatures.pipe_loss_w[indoors].sum(axis=0)
        return np.asarray(given_w.clip(0.0, self.rooms_w))

    def _is_indoors(self, air_c: Floats) -> Flags:
        room_c = np.unique(self.lowest.carrier.emitters.room_c[self.lowest.served[:, self.design_day]])
        return np.asarray((np.abs(air_c[:, None] - room_c) <= _INDOORS_K).any(axis=1))

    @cached_property
    def heat_w(self) -> Floats:
        water_w = self.lowest.water_w.sum(axis=0)
        pipes_w = self.lowest.temperatures.pipe_loss_w.sum(axis=0) * (water_w > 0)
        return np.asarray(water_w + pipes_w - self.regained_w)

    @cached_property
    def efficiency(self) -> Floats:
        source = self.source
        if source.kind == "heat-pump":
            return heat_pump_cop(
                self.outdoor_c, self.lowest.supply_c, source.carnot_fraction or USUAL_CARNOT_FRACTION
            )
        if source.kind == "condensing-boiler":
            return condensing_efficiency(self.lowest.return_c, source.efficiency)
        return np.full(self.outdoor_c.size, source.efficiency)

    @cached_property
    def heat_kwh(self) -> float:
        return self.kwh(self.heat_w)

    @cached_property
    def source_kwh(self) -> float:
        return self.kwh(self.heat_w / self.efficiency)

    @property
    def seasonal_efficiency(self) -> float:
        return self.heat_kwh / self.source_kwh if self.source_kwh else float(self.efficiency[-1])

    @property
    def design_supply_c(self) -> float:
        return float(self.lowest.supply_c[self.design_day])

    @cached_property
    def hardest_day(self) -> int:
        """The design day, unless gravity fails a room in milder weather."""
        return self.design_day + int(self.lowest.supply_c[self.design_day :].argmax())

    @property
    def price_per_kwh(self) -> float | None:
        if self.source.price_per_kwh is None and self.source.kind == "heat-pump":
            return self.built.network.installation.energy.price_per_kwh
        return self.source.price_per_kwh

    def kwh(self, power_w: Floats) -> float:
        each_w = np.interp(self.weather.outdoor_c, self.outdoor_c, power_w, right=0.0)
        return float(each_w @ self.weather.hours * HOUR / KWH)

    def limiting(self, at: int) -> int:
        """The section of the terminal that asks for the warmest water."""
        return int(
            self.built.network.terminals[np.nan_to_num(self.lowest.each_c[:, at], nan=-np.inf).argmax()]
        )

    def points(self) -> list[HeatingPoint]:
        network, supply_c, return_c = self.built.network, self.lowest.supply_c, self.lowest.return_c
        return [
            HeatingPoint(
                outdoor_c=self.outdoor_c[at],
                supply_c=supply_c[at],
                return_c=return_c[at],
                heat_w=self.heat_w[at],
                efficiency=self.efficiency[at],
                limiting_terminal=network.links[self.limiting(at)].id,
                limiting_room=room_name(network, self.limiting(at)),
            )
            for at in range(self.design_day, self.outdoor_c.size)
        ]


def _without_hot_water(built: Solution) -> Solution:
    """With the cylinders shut, as they would warm the return; unless a room is fed through one."""
    network, asked = built.network, follows_weather(built.network)
    is_coil = np.array([network.contents.emitters[link].kind == "coil" for link in network.terminals])
    closed = network.system.closed.copy()
    closed[network.terminals[is_coil & ~asked]] = True
    if (closed == network.system.closed).all():
        return built
    try:
        shut = Solution(network, find_flows(replace(network.system, closed=closed)))
    except NoSolutionError:
        return built
    rooms = network.terminals[asked]
    return shut if (shut.flow_size_m3_s[rooms] >= built.flow_size_m3_s[rooms] / 2).all() else built


def _with_less_lift(built: Solution, lowest: LowestSupply) -> LowestSupply:
    """Cooler water is driven less. Valves and regulators stay as they are on the design day."""
    system = replace(built.system, controls=())
    buoyancy = Buoyancy(built.network, lambda _: lowest.temperatures.mean_c, _SETTLED_KG_M3)
    for _ in range(_MOST_PASSES):
        state = find_variants(system, lowest.flow_m3_s, shut=system.shut).together
        if state is None or not np.isfinite(state.flow_m3_s).all():
            break
        lowest = replace(lowest, flow_m3_s=state.flow_m3_s, near=lowest)
        if not buoyancy.unsettled(state).any():
            break
        system = buoyancy.adjusted(system, state)
    return lowest


def room_name(network: Network, link: int) -> str:
    room = network.contents.emitters[link].room
    if room is None:
        return network.links[link].id
    return next(each.name or each.id for each in network.installation.rooms if each.id == room)
