"""The valves of a network, and the groups in which they are set."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ...catalogue import Component, Value
from ...core import M3_H, MM, KeyPath
from ...network.engine import Network
from ...network.model import VALVE_KEYS, Valve, valve_of
from ...physics.arrays import Floats, Ints
from ...physics.coefficients import kv_resistance, zeta_resistance
from ...physics.flow import circle_area_m2

_MOST_SET_TOGETHER = 2


@dataclass(frozen=True)
class Fitted:
    """A section's `valve` or `lockshield`. A resistance is r in Δp = r Q²."""

    link: int
    path: KeyPath
    component: Component
    value: Value  # in use now
    resistance: float
    steps: list[Value]  # its settings, from the widest
    step_resistance: Floats
    fixed: bool  # the file gives its setting

    @property
    def adjustable(self) -> bool:
        return bool(self.steps) and not self.fixed


class Throttle(NamedTuple):
    """Valves in series, with each way to set them, from the widest."""

    link: int
    valves: list[Fitted]  # the adjustable ones
    steps: Ints  # a row a way, a column a valve
    added: Floats  # the resistance beyond that of the open valves
    control: Floats  # the resistance of the valve that controls the flow

    def choices(self, way: int) -> Iterator[tuple[KeyPath, Valve]]:
        for valve, step in zip(self.valves, self.steps[way], strict=True):
            yield valve.path, Valve(id=valve.component.id, setting=valve.steps[step].setting)


def fitted_valves(network: Network) -> list[Fitted]:
    chooser = network.contents.chooser
    tables: dict[str, list[Value]] = {}
    valves = []
    for index, link in enumerate(network.links):
        for key in VALVE_KEYS:
            if (given := getattr(link.section, key)) is None or network.system.closed[index]:
                continue
            name, setting = valve_of(given).id, valve_of(given).setting
            component = network.contents.components[name]
            if name not in tables:
                tables[name] = [step for step in reversed(chooser.settings(component)) if step.value]
            value, steps = chooser.choose(component, setting).value, tables[name]
            now, *others = (_resistance(network, index, step) for step in (value, *steps))
            path, fixed = (*link.path, key), setting is not None
            valves.append(Fitted(index, path, component, value, now, steps, np.array(others), fixed))
    return valves


def _resistance(network: Network, link: int, value: Value) -> float:
    density = network.liquid.density_kg_m3
    if value.quantity == "kv":
        return kv_resistance((value.value or np.inf) * M3_H, density)
    area_m2 = circle_area_m2(value.bore_mm * MM) if value.bore_mm else float(network.ducts.area_m2[link])
    return zeta_resistance(value.value or 0.0, area_m2, density)


def by_series(valves: list[Fitted], series: Ints) -> dict[int, list[Fitted]]:
    """Valves that share a flow. The one that controls it comes first: a thermostatic one, if any."""
    groups: dict[int, list[Fitted]] = {}
    for valve in sorted(valves, key=lambda v: (v.component.kind != "thermostatic-valve", not v.steps)):
        groups.setdefault(int(series[valve.link]), []).append(valve)
    return groups


def throttle_of(link: int, in_series: list[Fitted]) -> Throttle:
    valves = [valve for valve in in_series if valve.adjustable][:_MOST_SET_TOGETHER]
    ways = list(product(*(range(len(valve.steps)) for valve in valves)))
    steps = np.array(ways, np.intp).reshape(len(ways), len(valves))
    added, control = np.zeros(len(ways)), np.full(len(ways), in_series[0].resistance if in_series else 0.0)
    for column, valve in enumerate(valves):
        added += valve.step_resistance[steps[:, column]] - valve.resistance
        if valve is in_series[0]:
            control = valve.step_resistance[steps[:, column]]
    order = np.argsort(added, kind="stable")
    return Throttle(link, valves, steps[order], added[order], control[order])
