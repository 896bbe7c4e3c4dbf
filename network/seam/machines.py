"""What the catalogue knows of a pump: the head that it can give, and the power that it draws."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from ...catalogue import Component, Value
from ...core import L_H, quoted, tr
from ...physics import pumps
from ...physics.arrays import Floats
from ...physics.pumps import HeadCurve
from .value_choice import NoValueError

# An estimate, for pumps whose least draw is not published.
IDLE_DRAW_W = 3.0
LOW_HEAD_M = 0.5  # few circulators can be set lower
_USUAL_STEP_M = 0.1

PumpMode = Literal["fixed-speed", "constant-pressure", "proportional-pressure"]
_SET_HEADS: dict[PumpMode, str] = {
    "constant-pressure": "constant_pressure_m",
    "proportional-pressure": "proportional_pressure_m",
}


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
    estimated: bool = False  # its curve is not the maker's
    set_heads_m: Mapping[PumpMode, list[float]] = field(default_factory=dict)  # rising; empty if not known
    stages: Mapping[int, "Machine"] = field(default_factory=dict)  # of a pump with a speed switch

    @staticmethod
    def of(component: Component) -> "Machine":
        """Fitted once: the store hands out the same object until the component changes."""
        known = _machines.get(component.id)
        if known is None or known[0] is not component:
            known = _machines[component.id] = component, _fitted_machine(component)
        return known[1]

    def dial_m(self, mode: PumpMode) -> list[float]:
        """The heads that it can be set to in a pressure mode. Where none are known, usual ones."""
        if self.set_heads_m or not self.regulated:
            return self.set_heads_m.get(mode, [])
        return _stepped(LOW_HEAD_M, self.head_at_rest_m, _USUAL_STEP_M)

    def flow_at_head_m3_s(self, head_m: float) -> float:
        return _flow_at_head_m3_s(self.full, head_m, 3 * self.last_flow_m3_s)

    def slowest_head_m(self, flow_m3_s: float) -> float | None:
        """What it gives at its lowest speed, where that speed is known."""
        if not (self.at_top_speed and self.least_speed):
            return None
        return max(
            float(pumps.at_speed(self.at_top_speed, self.least_speed)(np.array([flow_m3_s]))[0][0]), 0.0
        )

    def draw_w(self, flow_m3_s: float, head_m: float) -> tuple[float, bool] | None:
        """The electrical draw at a duty, and whether it is an estimate."""
        found = self.draws_at(np.array([flow_m3_s]), np.array([head_m]))
        return (float(found[0][0]), found[1]) if found else None

    def draws_at(self, flow_m3_s: Floats, head_m: Floats) -> tuple[Floats, bool] | None:
        """The same at several duties, and whether any is an estimate.

        Below the full curve it is scaled from the similar point on that curve, where H/Q² is the same.
        """
        if self.draws_w is None:
            return None
        head_m, flows = np.maximum(head_m, 0.0), flow_m3_s > 1e-6 * self.last_flow_m3_s
        similar_flow = flows * self._similar_flow(flow_m3_s, head_m)
        speed = np.divide(flow_m3_s, similar_flow, out=np.sqrt(head_m / self.head_at_rest_m), where=flows)
        full_draw_w = np.interp(similar_flow, *self.draws_w)
        estimated = self.estimated or speed.min() < 0.999 or similar_flow.max() > self.draws_w.flows_m3_s[-1]
        return pumps.draw_at_speed_w(full_draw_w, np.minimum(speed, 1.0), self.idle_w), bool(estimated)

    @cached_property
    def _similar_flow(self) -> Callable[[Floats, Floats], Floats]:
        return pumps.similar_flow(self.full, 3 * self.last_flow_m3_s)


@lru_cache(maxsize=2048)
def _flow_at_head_m3_s(curve: HeadCurve, head_m: float, highest_m3_s: float) -> float:
    return pumps.last_crossing_m3_s(curve, lambda flow: np.full_like(flow, head_m), highest_m3_s)


_machines: dict[str, tuple[Component, Machine]] = {}


def _fitted_machine(component: Component) -> Machine:
    """A pump with a speed switch has a curve for each stage, whose number is its values' `setting`."""
    settings = {value.setting or "" for value in component.values if value.variant == "staged"}
    numbered = sorted(filter(str.isdecimal, settings), key=int)
    stages = {int(s): _machine_at(component, s) for s in numbered if _table(component, "head_m", "staged", s)}
    return replace(stages[max(stages)], stages=stages) if stages else _machine_at(component, None)


def _machine_at(component: Component, stage: str | None) -> Machine:
    tables = {name: _table(component, "head_m", name, stage) for name in ("max", "staged", "")}
    variant = next((name for name, table in tables.items() if table), None)
    if variant is None:
        raise NoValueError(
            tr("{id} has no head curve. Add head_m values to the catalogue.", id=quoted(component.id))
        )
    points, draws = _points(tables[variant]), _table(component, "power_w", variant, stage)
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
        estimated=any(value.directness == "estimate" for value in tables[variant]),
        set_heads_m={
            mode: heads for mode, quantity in _SET_HEADS.items() if (heads := _set_heads(component, quantity))
        },
    )


def _set_heads(component: Component, quantity: str) -> list[float]:
    """Single set points, and ranges in the pump's steps. A user's replace the built-in ones."""
    values = [value for value in component.values if value.quantity == quantity and not value.alternative]
    heads_m: set[float] = set()
    for value in [value for value in values if not value.builtin] or values:
        if value.low is not None and value.high is not None:
            heads_m.update(_stepped(value.low, value.high, component.setting_step or _USUAL_STEP_M))
        elif value.value:
            heads_m.add(value.value)
    return sorted(heads_m)


def _stepped(low_m: float, high_m: float, step_m: float) -> list[float]:
    step_m = max(step_m, 0.01)
    return [round(head_m, 6) for head_m in np.arange(low_m, high_m + 1e-6, step_m).tolist()]


def _at_top_speed(table: list[Value], top_rpm: float | None) -> HeadCurve | None:
    """The full curve is limited by power, not speed, so each point is scaled from its own speed."""
    if not top_rpm or not all(value.speed_rpm for value in table):
        return None
    flows, heads = _points(table)
    gain = top_rpm / np.array([value.speed_rpm for value in table])
    return pumps.smooth_curve(flows * gain, heads * gain**2) if np.all(np.diff(flows * gain) > 0) else None


def _table(component: Component, quantity: str, variant: str, stage: str | None = None) -> list[Value]:
    """One value a flow, in order of flow; a later value replaces an earlier one."""
    values = (v for v in component.values if (v.quantity, v.variant) == (quantity, variant))
    values = (v for v in values if stage in (None, v.setting))
    by_flow = {v.flow_l_h: v for v in values if v.flow_l_h is not None and v.value is not None}
    usable = any(flow > 0 for flow in by_flow) and any(value.value for value in by_flow.values())
    return [by_flow[flow] for flow in sorted(by_flow)] if usable else []


def _points(table: list[Value]) -> Points:
    return Points(
        np.array([value.flow_l_h for value in table]) * L_H, np.array([value.value for value in table])
    )
