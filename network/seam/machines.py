"""What the catalogue knows of a pump: the head that it can give, and the power that it draws."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...catalogue import Component, Value
from ...core import L_H, quoted, tr
from ...physics import pumps
from ...physics.arrays import Floats
from ...physics.pumps import HeadCurve
from .value_choice import NoValueError

# An estimate, for pumps whose least draw is not published.
IDLE_DRAW_W = 3.0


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

    @staticmethod
    def of(component: Component) -> "Machine":
        """Fitted once: the store hands out the same object until the component changes."""
        known = _machines.get(component.id)
        if known is None or known[0] is not component:
            known = _machines[component.id] = component, _fitted_machine(component)
        return known[1]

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


_machines: dict[str, tuple[Component, Machine]] = {}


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
