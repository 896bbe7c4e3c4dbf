"""The valves of a network, and the groups in which they are set."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...catalogue import Component, Value
from ...core import M3_H, MM, KeyPath
from ...network.engine import Network
from ...network.model import VALVE_KEYS, Valve, valve_of
from ...physics.arrays import Flags, Floats, Ints
from ...physics.coefficients import kv_resistance, zeta_resistance
from ...physics.flow import circle_area_m2

_MOST_SET_TOGETHER = 2
_RUNG = 0.1  # of log resistance, or 5 % of Kv: a second valve is turned only to fill a wider gap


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
    count: int  # side by side, one for each loop of a floor; the resistances are those of all together

    @property
    def adjustable(self) -> bool:
        return bool(self.steps) and not self.fixed

    @property
    def controls(self) -> bool:
        """It moves by itself, so it needs authority. A manual valve needs none."""
        return self.component.kind == "thermostatic-valve"


class Throttle(NamedTuple):
    """Valves in series, with each way to set them, from the widest."""

    link: int
    valves: list[Fitted]  # the adjustable ones
    steps: Ints  # a row a way, a column a valve
    added: Floats  # the resistance beyond that of the open valves
    control: Floats  # the resistance of the valve that controls the flow; 0 if all are manual

    @property
    def turns_a_manual_valve(self) -> Flags:
        return np.asarray(self.steps[:, [not valve.controls for valve in self.valves]].any(axis=1))

    def choices(self, way: int) -> Iterator[tuple[KeyPath, Valve]]:
        for valve, step in zip(self.valves, self.steps[way], strict=True):
            yield valve.path, Valve(id=valve.component.id, setting=valve.steps[step].setting)


def fitted_valves(network: Network) -> list[Fitted]:
    chooser, components = network.contents.chooser, network.contents.components

    @cache
    def steps_of(name: str) -> list[Value]:
        return [step for step in reversed(chooser.positions(components[name])) if step.value]

    @cache
    def value_of(name: str, setting: str | None) -> Value:
        return chooser.choose(components[name], setting).value

    valves = []
    for index, link in enumerate(network.links):
        for key in VALVE_KEYS:
            if (given := getattr(link.section, key)) is None or network.system.closed[index]:
                continue
            name, setting = valve_of(given).id, valve_of(given).setting
            value, steps = value_of(name, setting), steps_of(name)
            resistances = _resistances(network, index, [value, *steps])
            now, others = float(resistances[0]), resistances[1:]
            path, fixed = (*link.path, key), setting is not None
            valves.append(
                Fitted(index, path, components[name], value, now, steps, others, fixed, link.in_parallel)
            )
    return valves


def _resistances(network: Network, link: int, values: list[Value]) -> Floats:
    density = network.liquid.density_kg_m3
    if all(value.quantity == "kv" for value in values):
        kv_m3_h = np.array([value.value or np.inf for value in values])
        return np.asarray(kv_resistance(kv_m3_h * network.links[link].in_parallel * M3_H, density))
    if len(values) > 1:
        return np.concatenate([_resistances(network, link, [value]) for value in values])
    [value] = values
    area_m2 = float(network.ducts.area_m2[link])
    if value.bore_mm:
        area_m2 = circle_area_m2(value.bore_mm * MM) * network.links[link].in_parallel
    return np.array([zeta_resistance(value.value or 0.0, area_m2, density)])


def by_series(valves: list[Fitted], series: Ints) -> dict[int, list[Fitted]]:
    """Valves that share a flow. The one that controls it comes first: a thermostatic one, if any."""
    groups: dict[int, list[Fitted]] = {}
    for valve in sorted(valves, key=lambda v: (not v.controls, not v.steps)):
        groups.setdefault(int(series[valve.link]), []).append(valve)
    return groups


def throttle_of(link: int, in_series: list[Fitted]) -> Throttle:
    valves = [valve for valve in in_series if valve.adjustable][:_MOST_SET_TOGETHER]
    counts = [len(valve.steps) for valve in valves]
    steps = np.indices(counts).reshape(len(valves), math.prod(counts)).T
    controlling = in_series[0] if in_series and in_series[0].controls else None
    total, control = np.zeros(len(steps)), np.full(len(steps), controlling.resistance if controlling else 0.0)
    for column, valve in enumerate(valves):
        total += valve.step_resistance[steps[:, column]]
        if valve is controlling:
            control = valve.step_resistance[steps[:, column]]
    ways = _worth_having(steps, total) if len(valves) > 1 else np.arange(len(steps))
    ways = ways[np.argsort(total[ways], kind="stable")]
    added = total[ways] - sum(valve.resistance for valve in valves)
    return Throttle(link, valves, steps[ways], added, control[ways])


def _worth_having(steps: Ints, resistance: Floats) -> Ints:
    """Every step of the first valve, and in each gap the way that closes the second one least."""
    widest_first = np.argsort(steps[:, 1], kind="stable")
    rungs = np.floor(np.log(np.maximum(resistance[widest_first], 1.0)) / _RUNG)
    return np.union1d(widest_first[np.unique(rungs, return_index=True)[1]], np.flatnonzero(steps[:, 1] == 0))
