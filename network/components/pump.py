"""Pumps: an imposed flow, a constant head or a curve, in any mode of control."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from ...catalogue import Component
from ...core import KPA, L_H, Number, Problem, later, listed, quoted, refusal, tr
from ...physics import pumps
from ...physics.arrays import Floats
from ...physics.flow import pressure_of_head_pa
from ...physics.pumps import HeadCurve
from ..seam.keys import AS_KEYS, AS_TEXT, AUTO, EITHER, CatalogueId, Keys, LitresAnHour
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.machines import Machine, PumpMode
from ..seam.resolver import Resolver
from ..seam.value_choice import NoValueError

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network

__all__ = ["MOST_HEAD_M", "MOST_POINTS", "MOST_SPEED", "Drive", "Pump", "PumpKind", "PumpMode"]

MOST_HEAD_M, MOST_POINTS, MOST_SPEED = 5000, 1000, 2

_FITS = {"smooth": pumps.smooth_curve, "linear": pumps.straight_curve, "power": pumps.power_curve}
_POWER_HEAD_M = 2000.0  # above this a pump of constant power no longer keeps it
_RANGE_MARGIN = 1.001  # a duty on the last point of a curve is within it
_PUMP = Symbol(
    10, later("Pump"), 10, 10, '<circle r="10"/><path d="M-4.5-7.5L9 0-4.5 7.5z" fill="{ink}"/>', points=True
)


def _pair(point: object) -> object:
    if isinstance(point, list | tuple) and len(point) != 2:
        message = tr(
            "A point is [flow in L/h, head in m]. Inside [ ] a decimal comma splits a number: use a dot."
        )
        raise refusal("curve-point", message)
    return point


def _auto_only(text: object) -> object:
    if isinstance(text, str) and text.lower() == AUTO:
        return AUTO
    message = tr(
        "Write auto, or say what {got} is: {{id: …}}, {{head_m: …}}, {{flow_l_h: …}} or {{curve: …}}.",
        got=quoted(text),
    )
    raise refusal("pump-keys", message)


Head = Annotated[Number, Field(ge=0, le=MOST_HEAD_M)]
Point = Annotated[tuple[LitresAnHour, Annotated[Number, Field(ge=-5000, le=5000)]], BeforeValidator(_pair)]


class Pump(Keys):
    flow_l_h: LitresAnHour | None = Field(None, description="An imposed flow.")
    head_m: Head | None = Field(None, description="A constant head, or the set head of a pressure mode.")
    head_kpa: Number | None = Field(None, ge=0, le=10 * MOST_HEAD_M, description="In place of head_m.")
    hydraulic_power_w: Number | None = Field(
        None, ge=1e-3, le=1e9, description="What it gives the water, at any flow."
    )
    curve: list[Point] | None = Field(None, min_length=1, max_length=MOST_POINTS)
    fit: Literal["smooth", "linear", "power"] = "smooth"
    id: CatalogueId | None = None
    mode: PumpMode | None = None
    speed: Number = Field(1, ge=0, le=MOST_SPEED, description="Share of full speed; 0 is a stopped pump.")
    stage: int | None = Field(None, ge=1, le=20, description="Of a speed switch; the highest when left out.")
    set_flow_l_h: Number | None = Field(
        None, ge=0.01, le=1e9, description="Where proportional pressure reaches head_m."
    )

    @model_validator(mode="after")
    def _one_way_of_driving(self) -> Self:
        if self.hydraulic_power_w is None:
            self._check_head_or_flow()
        elif self.model_dump(exclude_defaults=True).keys() - {"hydraulic_power_w", "speed"}:
            raise refusal("pump-keys", tr("Only speed may stand beside hydraulic_power_w."))
        return self

    def _check_head_or_flow(self) -> None:
        has_curve = self.curve is not None or self.id is not None
        controlled = self.mode in ("constant-pressure", "proportional-pressure")
        if self.head_m is not None and self.head_kpa is not None:
            raise refusal("pump-keys", tr("Give the head once: as head_m or as head_kpa."))
        if self.stage and (controlled or self.id is None):
            raise refusal("pump-keys", tr("A stage needs a pump's id, at fixed speed."))
        head = self.head_kpa if self.head_m is None else self.head_m
        ways = (self.flow_l_h, self.curve, self.id, None if controlled and has_curve else head)
        if ways.count(None) != 3 or (self.mode and self.flow_l_h is not None):
            message = tr(
                "Give one of flow_l_h, head_m, curve and id. "
                "Only a pressure mode takes head_m beside a curve or id."
            )
            raise refusal("pump-keys", message)
        if controlled and head is None:
            message = tr(
                "A pressure mode needs its set head. Add head_m, or have it chosen: "
                "write pump: auto, with design.pumps and design.pump_mode."
            )
            raise refusal("pump-keys", message)
        if self.fit != "smooth" and self.curve is None:
            raise refusal("pump-keys", tr("fit belongs to a curve only. Remove it."))
        if self.mode == "proportional-pressure" and not (has_curve or self.set_flow_l_h):
            raise refusal("pump-keys", tr("Proportional pressure without a curve needs set_flow_l_h."))
        if self.set_flow_l_h and self.mode != "proportional-pressure":
            raise refusal("pump-keys", tr("set_flow_l_h belongs to proportional pressure only."))
        if self.speed not in (0, 1) and (controlled or not has_curve):
            raise refusal("pump-keys", tr("A speed other than 0 or 1 needs a curve or id, at fixed speed."))
        if self.curve:
            _check_curve(sorted(self.curve), self.fit)


def _check_curve(points: list[tuple[float, float]], fit: str) -> None:
    flows, heads = zip(*points, strict=True)
    if any(high - low < 1e-3 for low, high in pairwise(flows)) or flows[-1] < 1e-3 or max(heads) < 1e-6:
        raise refusal("pump-curve", tr("The curve needs different flows, and some flow and head above zero."))
    if len(points) > 1 and heads[-1] > heads[0]:
        raise refusal(
            "pump-curve", tr("The head rises with the flow. Each point is [flow in L/h, head in m].")
        )
    falls = all(high - low > 1e-6 for high, low in pairwise(heads))
    if (fit == "linear" and len(points) < 2) or (
        fit == "power" and not (len(points) == 3 and falls and flows[0] == 0)
    ):
        raise refusal(
            "pump-curve", tr("A linear fit needs two points; a power fit three falling ones, the first at 0.")
        )


_AutoPump = Annotated[Literal["auto"], BeforeValidator(_auto_only), AS_TEXT]


class PumpKind(Kind):
    pump: Annotated[_AutoPump | Annotated[Pump, AS_KEYS], EITHER] | None = None

    headings: ClassVar = {
        "pump": later("Pump"),
        "pump.mode": later("Pump mode"),
        "pump.head_m": later("Pump head [m]"),
        "pump.head_kpa": later("Pump head [kPa]"),
        "pump.flow_l_h": later("Pump flow [L/h]"),
        "pump.hydraulic_power_w": later("Pump's constant hydraulic power [W]"),
        "pump.speed": later("Pump speed, share of full"),
        "pump.stage": later("Pump stage"),
        "pump.set_flow_l_h": later("Pump set flow [L/h]"),
        "pump.curve": later("Pump curve [L/h: m; …]"),
        "pump.fit": later("Pump curve fit"),
    }
    picks: ClassVar = {"pump": Pick(("pump",), exclusive=True, bare=False)}

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        for link, pump in resolver.having("pump").items():
            name = pump if isinstance(pump, str) else pump.id
            component = resolver.component(link, ("pump",), name) if name else None
            if (component or not name) and (
                drive := resolver.attempt(
                    link, ("pump",), _drive, pump, component, resolver.liquid.density_kg_m3
                )
            ):
                resolver.contents.drives[link] = drive

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        for link, drive in solution.network.contents.drives.items():
            for code, message in (
                () if solution.system.closed[link] else _pump_cautions(solution, link, drive)
            ):
                yield from solution.system.found_in([link], code, message)
            if drive.machine and drive.machine.estimated and not drive.stopped:
                message = tr("This pump's curve is an estimate. Check the duty against its data sheet.")
                yield from solution.system.found_in([link], "pump-curve-estimated", message, level="note")

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        if isinstance(self.pump, Pump):
            yield Item(self.pump.id or "", "pump", later("Pump given in the file")), 1

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if self.pump:
            yield _PUMP


@dataclass(frozen=True)
class Drive:
    """A pump as it is set. It imposes a flow, holds a head, or follows a curve."""

    pump: Pump
    machine: Machine | None = None
    curve: HeadCurve | None = None

    @classmethod
    def of(cls, pump: Pump, machine: Machine | None) -> Self:
        if machine and pump.stage:
            machine = _at_stage(pump, machine)
        return cls(pump, machine, None if pump.speed == 0 else _curve_of(pump, machine))

    @property
    def stopped(self) -> bool:
        return self.pump.speed == 0

    @property
    def imposed_flow_m3_s(self) -> float | None:
        return None if self.stopped or self.pump.flow_l_h is None else self.pump.flow_l_h * L_H

    @property
    def steady_head_m(self) -> float:
        return 0.0 if self.stopped or self.curve else self.pump.head_m or 0.0

    def head_m(self, flow_m3_s: float) -> float | None:
        """None if it imposes a flow."""
        if self.imposed_flow_m3_s is not None:
            return None
        return float(self.curve(np.array([flow_m3_s]))[0][0]) if self.curve else self.steady_head_m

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


def _drive(pump: Pump, component: Component | None, density_kg_m3: float) -> Drive:
    if pump.hydraulic_power_w and pump.speed:
        product_m4_s = pump.hydraulic_power_w / pressure_of_head_pa(1.0, density_kg_m3)
        return Drive(
            pump, None, pumps.at_speed(pumps.constant_power_curve(product_m4_s, _POWER_HEAD_M), pump.speed)
        )
    if pump.head_kpa is not None:
        head_m = pump.head_kpa * KPA / pressure_of_head_pa(1.0, density_kg_m3)
        pump = pump.model_copy(update={"head_m": head_m, "head_kpa": None})
    return Drive.of(pump, Machine.of(component) if component else _drawn_machine(pump))


def _at_stage(pump: Pump, machine: Machine) -> Machine:
    if pump.stage and pump.stage in machine.stages:
        return machine.stages[pump.stage]
    if not machine.stages:
        raise NoValueError(tr("No stages are stored for {id}. Remove the stage.", id=quoted(pump.id)))
    known = listed([str(stage) for stage in machine.stages])
    raise NoValueError(tr("{id} has the stages {known}. Enter one of them.", id=quoted(pump.id), known=known))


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


def _pump_cautions(solution: "Solution", link: int, drive: Drive) -> Iterator[tuple[str, str]]:
    flow, system = solution.flow_m3_s[link : link + 1], solution.system
    head_m = solution.rise_pa[link] / system.laws.pa_per_m
    if flow < 0:
        message = tr("The flow runs backwards through this pump. Add a check valve (check: true).")
        yield "pump-backflow", message
    elif drive.stopped:
        return
    elif drive.pump.hydraulic_power_w and head_m > _POWER_HEAD_M * drive.pump.speed**2:
        message = tr(
            "At so small a flow a constant power gives a head without limit, so the pressures behind this "
            "pump mean nothing. Give it a curve, or close it."
        )
        yield "pump-beyond-curve", message
    elif flow == 0:
        yield "pump-no-flow", tr("The pump runs with no flow. Open a path, or add a bypass.")
    elif head_m < 0:
        message = tr("The pump brakes the flow instead of driving it; its power is counted as zero.")
        yield "pump-braking", message
    elif drive.machine:
        yield from _curve_cautions(drive, drive.machine, flow, head_m)
        yield from _dial_cautions(drive.pump, drive.machine)
    if link in system.dividing:
        message = tr(
            "Only flows are imposed around this pump, so its share of the head is a guess: equal parts."
        )
        yield "pump-head-shared", message


def _curve_cautions(drive: Drive, machine: Machine, flow: Floats, head_m: float) -> Iterator[tuple[str, str]]:
    pump = drive.pump
    if flow > machine.last_flow_m3_s * _RANGE_MARGIN * (1 if pump.id else pump.speed):
        message = tr("The duty lies past the last point of the pump's curve, so it is extrapolated.")
        yield "pump-beyond-curve", message
    elif pump.head_m is None and drive.is_below_first_point(float(flow[0])):
        message = tr("The duty lies before the first point of the pump's curve, so it is extrapolated.")
        yield "pump-beyond-curve", message
    elif pump.head_m and head_m * _RANGE_MARGIN > machine.full(flow)[0] < pump.head_m:
        yield "pump-at-limit", tr("The pump runs on its maximum curve, below the head that it is set to.")
    elif head_m * _RANGE_MARGIN < (least_m := machine.slowest_head_m(float(flow[0])) or 0.0):
        message = tr(
            "At its lowest speed this pump gives about {head:.2g} m here, more than is set.", head=least_m
        )
        yield "pump-too-slow", message


def _dial_cautions(pump: Pump, machine: Machine) -> Iterator[tuple[str, str]]:
    if not (machine.set_heads_m and pump.mode and pump.head_m is not None):
        return
    if not (heads_m := machine.dial_m(pump.mode)):
        yield "set-point-unavailable", tr("The catalogue lists no such mode for this pump. Choose another.")
    elif not heads_m[0] <= pump.head_m * _RANGE_MARGIN <= heads_m[-1] * _RANGE_MARGIN:
        message = tr(
            "In this mode the pump can be set from {low:g} to {high:g} m. Choose a set point in that range.",
            low=heads_m[0],
            high=heads_m[-1],
        )
        yield "set-point-unavailable", message
