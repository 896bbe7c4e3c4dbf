"""A section's pump: the head that it gives, and for a catalogue pump the power that it draws."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...catalogue.model import Component, Value
from ...core.language import tr
from ...core.problems import quoted
from ...core.units import L_H
from ...physics import pumps
from ...physics.arrays import Floats
from ...physics.pumps import HeadCurve
from ..model.installation import Pump
from .value_choice import NoValueError

# An estimate, for pumps whose least draw is not published.
IDLE_DRAW_W = 3.0

_FITS = {"smooth": pumps.smooth_curve, "linear": pumps.straight_curve, "power": pumps.power_curve}


class Points(NamedTuple):
    flows_m3_s: Floats
    values: Floats


@dataclass(frozen=True)
class Machine:
    """What is known of a pump, whatever its controller asks of it."""

    full: HeadCurve
    last_flow_m3_s: float
    head_at_rest_m: float
    at_top_speed: HeadCurve | None  # one constant speed, so the affinity laws apply to it
    regulated: bool = True
    least_speed: float | None = None
    draws_w: Points | None = None
    idle_w: float = IDLE_DRAW_W
    source: Value | None = None

    def flow_at_head_m3_s(self, head_m: float) -> float:
        return pumps.last_crossing_m3_s(
            self.full, lambda flow: np.full_like(flow, head_m), 3 * self.last_flow_m3_s
        )

    def slowest_head_m(self, flow_m3_s: float) -> float | None:
        """What it gives at its lowest speed, where that speed is known."""
        if not (self.at_top_speed and self.least_speed):
            return None
        return max(
            float(pumps.at_speed(self.at_top_speed, self.least_speed)(np.array([flow_m3_s]))[0][0]), 0.0
        )

    def draw_w(self, flow_m3_s: float, head_m: float) -> tuple[float, bool] | None:
        """The electrical draw at a duty, and whether it is an estimate.

        Below the full curve it is scaled from the similar point on that curve, where H/Q² is the same.
        """
        if self.draws_w is None:
            return None
        if flow_m3_s <= 1e-6 * self.last_flow_m3_s:
            similar_flow, speed = 0.0, (max(head_m, 0.0) / self.head_at_rest_m) ** 0.5
        else:
            steepness = max(head_m, 0.0) / flow_m3_s**2
            similar_flow = pumps.last_crossing_m3_s(
                self.full, lambda q: steepness * q**2, 3 * self.last_flow_m3_s
            )
            speed = flow_m3_s / similar_flow
        full_draw_w = float(np.interp(similar_flow, *self.draws_w))
        estimated = speed < 0.999 or similar_flow > self.draws_w.flows_m3_s[-1]
        return pumps.draw_at_speed_w(full_draw_w, min(speed, 1.0), self.idle_w), bool(estimated)


@dataclass(frozen=True)
class Drive:
    """A pump as it is set. It imposes a flow, holds a head, or follows a curve."""

    pump: Pump
    machine: Machine | None = None
    curve: HeadCurve | None = None

    @property
    def stopped(self) -> bool:
        return self.pump.speed == 0

    @property
    def imposed_flow_m3_s(self) -> float | None:
        return None if self.stopped or self.pump.flow_l_h is None else self.pump.flow_l_h * L_H

    @property
    def steady_head_m(self) -> float:
        return 0.0 if self.stopped or self.curve else self.pump.head_m or 0.0

    def is_below_first_point(self, flow_m3_s: float) -> bool:
        """Of a curve that the file gives. A single point stands for a whole curve."""
        points = self.pump.curve or []
        return len(points) > 1 and flow_m3_s < 0.999 * min(points)[0] * L_H * self.pump.speed

    @property
    def stopped_head_per_flow2(self) -> float:
        """An estimate: a stopped pump loses its head at rest at the last flow of its curve."""
        return (
            self.machine.head_at_rest_m / self.machine.last_flow_m3_s**2
            if self.machine and self.stopped
            else 0.0
        )


_machines: dict[str, tuple[Component, Machine]] = {}


def drive_of(pump: Pump, component: Component | None) -> Drive:
    return drive_on(pump, machine_of(component) if component else _drawn_machine(pump))


def drive_on(pump: Pump, machine: Machine | None) -> Drive:
    return Drive(pump, machine, None if pump.speed == 0 else _curve_of(pump, machine))


def machine_of(component: Component) -> Machine:
    """Fitted once: the store hands out the same object until the component changes."""
    known = _machines.get(component.id)
    if known is None or known[0] is not component:
        known = _machines[component.id] = component, _fitted_machine(component)
    return known[1]


def _fitted_machine(component: Component) -> Machine:
    tables = {name: _table(component, "head_m", name) for name in ("max", "staged", "")}
    variant = next((name for name, table in tables.items() if table), None)
    if variant is None:
        raise NoValueError(
            tr("{id} has no head curve. Add head_m values to the catalogue.", id=quoted(component.id))
        )
    points, draws = _points(tables[variant]), _table(component, "power_w", variant)
    full = pumps.smooth_curve(*points)
    facts = {
        value.quantity: value.value for value in component.values if value.value and not value.alternative
    }
    top_rpm, least_rpm = facts.get("greatest_speed_rpm"), facts.get("least_speed_rpm")
    return Machine(
        full=full,
        last_flow_m3_s=float(points.flows_m3_s[-1]),
        head_at_rest_m=float(full(np.zeros(1))[0][0]),
        at_top_speed=_at_top_speed(_table(component, "head_m", "part-speed") or tables[variant], top_rpm),
        regulated=variant != "staged",
        least_speed=least_rpm / top_rpm if least_rpm and top_rpm else None,
        draws_w=_points(draws) if draws else None,
        idle_w=facts.get("least_power_w", IDLE_DRAW_W),
        source=tables[variant][0],
    )


def _drawn_machine(pump: Pump) -> Machine | None:
    if pump.curve is None:
        return None
    flows_l_h, heads_m = np.array(sorted(pump.curve)).T
    full = _FITS[pump.fit](flows_l_h * L_H, heads_m)
    last_flow_m3_s = flows_l_h[-1] * L_H * (2 if len(heads_m) == 1 else 1)
    return Machine(full, last_flow_m3_s, float(full(np.zeros(1))[0][0]), full)


def _curve_of(pump: Pump, machine: Machine | None) -> HeadCurve | None:
    if machine and not machine.regulated and (pump.head_m is not None or pump.speed != 1):
        raise NoValueError(
            tr("{id} runs at one speed only. Remove its mode, head_m and speed.", id=quoted(pump.id))
        )
    if pump.head_m is None:
        return _fixed_speed_curve(pump, machine) if machine else None
    if pump.mode != "proportional-pressure":
        return pumps.lower_of(pumps.control_line(pump.head_m), machine.full) if machine else None
    set_flow_m3_s = (pump.set_flow_l_h or 0.0) * L_H or (
        machine.flow_at_head_m3_s(pump.head_m) if machine else 0.0
    )
    if set_flow_m3_s <= 0:
        raise NoValueError(tr("The pump never reaches {head:g} m. Lower head_m.", head=pump.head_m))
    line = pumps.proportional_line(pump.head_m, set_flow_m3_s)
    return pumps.lower_of(line, machine.full) if machine else line


def _fixed_speed_curve(pump: Pump, machine: Machine) -> HeadCurve:
    if pump.speed == 1:
        return machine.full
    if pump.id and pump.speed > 1:
        raise NoValueError(tr("{id} cannot run above full speed. Enter at most 1.", id=quoted(pump.id)))
    if machine.at_top_speed is None:
        message = tr(
            "No curve at a known speed is stored for {id}. Use a pressure mode instead.", id=quoted(pump.id)
        )
        raise NoValueError(message)
    scaled = pumps.at_speed(machine.at_top_speed, pump.speed)
    return pumps.lower_of(scaled, machine.full) if pump.id else scaled


def _at_top_speed(table: list[Value], top_rpm: float | None) -> HeadCurve | None:
    """The full curve is limited by power, not speed, so each point is scaled from its own speed."""
    if not top_rpm or not all(value.speed_rpm for value in table):
        return None
    flows, heads = _points(table)
    gain = top_rpm / np.array([value.speed_rpm for value in table])
    return pumps.smooth_curve(flows * gain, heads * gain**2) if np.all(np.diff(flows * gain) > 0) else None


def _table(component: Component, quantity: str, variant: str) -> list[Value]:
    """One value a flow, in order of flow; a later value replaces an earlier one."""
    values = (v for v in component.values if (v.quantity, v.variant) == (quantity, variant))
    by_flow = {v.flow_l_h: v for v in values if v.flow_l_h is not None and v.value is not None}
    usable = any(flow > 0 for flow in by_flow) and any(value.value for value in by_flow.values())
    return [by_flow[flow] for flow in sorted(by_flow)] if usable else []


def _points(table: list[Value]) -> Points:
    return Points(
        np.array([value.flow_l_h for value in table]) * L_H, np.array([value.value for value in table])
    )
