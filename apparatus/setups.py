"""The bench's apparatus as a user describes it. An experiment and its calculator share these fields.

Each `faults` names keys in its `where`; `refuse` turns them into the flags of an experiment.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from inspect import Parameter, signature
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, TypeAdapter, ValidationError

from ..core import L_H, MM, Input, Number, Problem, Problems, quoted, refusal, tr
from ..core.fields import flag_name
from ..physics.bench import tanks
from ..physics.bench.channels import Circle, Section, Trapezoid
from ..physics.bench.jets import Target, target_factor
from ..physics.bench.surge import MOST_DAMPING, Surge
from ..physics.flow import circle_area_m2, mean_velocity_m_s
from ..physics.pipes import PipeRun
from .fields import Bore, Length, Text, option, optional

Flow = Annotated[Number, Field(ge=0.001, le=1e10)]
Height = Annotated[Number, Field(ge=0, le=10_000)]
Zeta = Annotated[Number, Field(ge=0, le=1e6)]
Kilopascals = Annotated[Number, Field(ge=1e-6, le=1e5)]
DischargeCoefficient = Annotated[Number, Field(ge=0.01, le=1)]
TankBore = Annotated[Number, Field(ge=1, le=100_000)]
Slope = Annotated[Number, Field(ge=1e-7, le=1)]

SMOOTH_TUBE_MM = 0.0015
ROUGHEST_SHARE = 0.5  # of the bore

_TALLEST_M = 1e5
_SHAPES: dict[str, Callable[..., tanks.Shape]] = {
    "prism": tanks.prism,
    "cylinder": tanks.cylinder,
    "cone": tanks.cone,
    "bowl": tanks.bowl,
    "sphere": tanks.sphere,
    "lying-cylinder": tanks.lying_cylinder,
}


def fault(where: str, message: str, code: str = "impossible") -> Problem:
    return Problem(code=code, where=where, message=message)


def as_flags(problem: Problem) -> Problem:
    """With the keys in its `where` spelt as on the command line: throat_mm becomes --throat-mm."""
    keys = (key for key in problem.where.split(", ") if key)
    return problem.at(", ".join(map(flag_name, keys)))


def refuse(faults: Iterable[Problem]) -> None:
    Problems(map(as_flags, faults)).raise_any()


def count_faults(model: Input, count: int, keys: str, message: str) -> Iterator[Problem]:
    """Unless exactly so many of these comma-separated keys are given."""
    if sum(getattr(model, key) not in (None, []) for key in keys.split(", ")) != count:
        yield fault(keys, message, "wrong-combination")


def not_both(keys: str) -> Problem:
    return fault(keys, tr("Give one of these, not both."), "wrong-combination")


def two_of_three(model: Input, keys: str) -> Iterator[Problem]:
    return count_faults(model, 2, keys, tr("Give two of these three, and the third is worked out."))


def throat_faults(bore_mm: float, throat_mm: float | None) -> Iterator[Problem]:
    if throat_mm is not None and throat_mm >= bore_mm:
        message = tr("The throat must be narrower than the pipe. Check that the two are not swapped.")
        yield fault("throat_mm", message)


class Tube(Input):
    bore_mm: Bore = option("Bore, mm", "Of the pipe.")
    length_m: Length = option("Length, m")
    zeta: Zeta = option("Σζ of the fittings", "The inlet, bends and valves, but not the outlet.", default=0.0)
    friction_factor: Annotated[Number, Field(ge=0, le=100)] | None = optional(
        "Friction factor λ", "Unless given, it follows from Re and the roughness."
    )
    roughness_mm: Annotated[Number, Field(ge=0, le=100)] = option("Roughness, mm", default=SMOOTH_TUBE_MM)

    def pipe(self, viscosity_m2_s: float) -> PipeRun:
        sizes = self.bore_mm * MM, self.length_m, self.roughness_mm * MM
        return PipeRun(*sizes, self.zeta, viscosity_m2_s, self.friction_factor)

    def faults(self) -> Iterator[Problem]:
        return roughness_faults(self.roughness_mm, self.bore_mm)


def roughness_faults(roughness_mm: float, bore_mm: float) -> Iterator[Problem]:
    if roughness_mm >= ROUGHEST_SHARE * bore_mm:
        yield fault("roughness_mm", tr("So great a roughness would fill the pipe. Give it in mm."))


class SurgeTank(Tube):
    tank_bore_mm: TankBore = option("Bore of the surge tank, mm")
    flow_l_h: Flow = option("Flow, L/h", "Steady, with the valve open.")
    event: Literal["closing", "opening"] = option("What the valve does", default="closing")
    least_flow_l_h: Annotated[Number, Field(ge=0, le=1e10)] = option(
        "Flow with the valve closed, L/h", "Above 0 for a partial change.", default=0.0
    )

    @property
    def velocity_m_s(self) -> float:
        return mean_velocity_m_s(self.flow_l_h * L_H, self.bore_mm * MM)

    def surge(self, viscosity_m2_s: float) -> Surge:
        """λ is that of the steady flow with the valve open."""
        flows = [self.flow_l_h * L_H, self.least_flow_l_h * L_H]
        before, after = flows if self.event == "closing" else reversed(flows)
        total_zeta = self.pipe(viscosity_m2_s).total_zeta(self.velocity_m_s)
        return Surge(self.bore_mm * MM, self.length_m, self.tank_bore_mm * MM, total_zeta, before, after)

    def faults(self) -> Iterator[Problem]:
        yield from super().faults()
        if self.least_flow_l_h >= self.flow_l_h:
            yield fault("least_flow_l_h", tr("The closed valve must pass less than the open one."))


def swing_faults(surge: Surge) -> Iterator[Problem]:
    if surge.damping > MOST_DAMPING:
        message = tr(
            "The pipe loses over {times:g} times the height of the swing, so the level only creeps. "
            "Check the bores, the length and the flow.",
            times=MOST_DAMPING,
        )
        yield fault("bore_mm, tank_bore_mm", message)


class JetTarget(Input):
    bore_mm: Bore = option("Bore of the jet, mm")
    target: Target = option("Target", default="flat")
    angle_deg: Annotated[Number, Field(ge=0.1, le=180)] | None = optional(
        "Angle α, °", "Between an inclined plate and the jet, or by which a dome turns the jet."
    )
    rise_m: Annotated[Number, Field(ge=-100, le=100)] = option(
        "Height of the target above the nozzle, m", default=0.0
    )

    @property
    def factor(self) -> float:
        return target_factor(self.target, self.angle_deg or 90.0)

    @property
    def force_law(self) -> str:
        return {"flat": "ρQv", "inclined": "ρQv·sin α", "cup": "2ρQv", "dome": "ρQv·(1 − cos α)"}[self.target]

    def faults(self) -> Iterator[Problem]:
        if (self.angle_deg is None) == (self.target in ("inclined", "dome")):
            message = tr("An inclined plate and a dome need an angle; a flat plate and a cup take none.")
            yield fault("angle_deg", message, "wrong-combination")
        elif self.target == "inclined" and self.angle_deg and self.angle_deg > 90:
            yield fault("angle_deg", tr("The angle between a plate and the jet is at most 90°."))


class ChannelShape(Input):
    width_m: Annotated[Number, Field(ge=0, le=1000)] | None = optional("Width of the bed, m")
    side_slope: Annotated[Number, Field(ge=0, le=100)] = option(
        "Side slope", "Horizontal over vertical; 0 for a rectangle.", default=0.0
    )
    bore_mm: Bore | None = optional("Bore, mm", "Of a part-full circular channel.")

    @property
    def section(self) -> Section:
        return Circle(self.bore_mm * MM) if self.bore_mm else Trapezoid(self.width_m or 0.0, self.side_slope)

    def faults(self) -> Iterator[Problem]:
        message = tr("Give the width of the bed, or the bore of a circular channel.")
        yield from count_faults(self, 1, "width_m, bore_mm", message)
        if self.bore_mm and self.side_slope:
            yield fault("side_slope", tr("A circular channel has no side slope."), "wrong-combination")
        elif self.width_m is not None and self.width_m < MM and self.side_slope < 0.01:
            yield fault("width_m", tr("The channel has no width. Give a wider bed, or a side slope."))


def _shape(text: str) -> tanks.Shape:
    """From 'cone height_m=0.3 diameter_m=0.05 top_diameter_m=0.5'."""
    name, *pairs = re.split(r"[,;:]?\s+|[,;:](?=[a-z])", re.sub(r"\s*=\s*", "=", text.strip().lower()))
    if name not in _SHAPES:
        message = tr(
            "{text} is no shape. Start with one of: {names}.", text=quoted(text), names=", ".join(_SHAPES)
        )
        raise refusal("invalid-shape", message)
    known = signature(_SHAPES[name]).parameters
    required = {key for key, parameter in known.items() if parameter.default is Parameter.empty}
    typed = dict(pair.partition("=")[::2] for pair in pairs)
    try:
        sizes = TypeAdapter(dict[str, Height]).validate_python(typed)
    except ValidationError:
        sizes = {}
    is_complete = required <= sizes.keys() <= known.keys() and len(sizes) == len(pairs)
    if not (is_complete and sizes.get("height_m", 1) >= MM and _holds_water(_SHAPES[name](**sizes))):
        form = " ".join([name, *(f"{key}=…" if key in required else f"[{key}=…]" for key in known)])
        message = tr(
            "{text} does not describe a shape. Write {form}, with positive sizes.",
            text=quoted(text),
            form=form,
        )
        raise refusal("invalid-shape", message)
    return _SHAPES[name](**sizes)


def _holds_water(shape: tanks.Shape) -> bool:
    return tanks.Tank([shape]).volume_m3(shape.height_m, 0.0) > MM**3


def _checked_shape(text: str) -> str:
    _shape(text)
    return text


class DrainingTank(Input):
    bore_mm: Bore = option("Bore of the outlet, mm")
    tank_area_m2: Annotated[Number, Field(ge=1e-6, le=1e7)] | None = optional(
        "Cross-section of the tank, m²", "Where it is the same at every level."
    )
    tank_bore_mm: TankBore | None = optional("Bore of the tank, mm", "Of an upright cylinder.")
    shape: list[Annotated[Text, AfterValidator(_checked_shape)]] = option(
        "Shapes, from the bottom up",
        "Each a prism, cylinder, cone, bowl, sphere or lying-cylinder, "
        "as in: cone height_m=0.3 diameter_m=0.05 top_diameter_m=0.5",
        default_factory=list,
        max_length=50,
    )
    bottom_m: Height = option("Height of the tank's bottom above the outlet, m", default=0.0)

    @property
    def tank(self) -> tanks.Tank:
        area_m2 = self.tank_area_m2 or circle_area_m2((self.tank_bore_mm or 0.0) * MM)
        return tanks.Tank(list(map(_shape, self.shape)) or [tanks.prism(_TALLEST_M, area_m2)], self.bottom_m)

    def faults(self) -> Iterator[Problem]:
        message = tr("Describe the tank in one way: by its cross-section, its bore or its shapes.")
        problems = list(count_faults(self, 1, "tank_area_m2, tank_bore_mm, shape", message))
        yield from problems
        if not problems and not self.shape and circle_area_m2(self.bore_mm * MM) >= self.tank.area_m2(0.0):
            yield fault("bore_mm", tr("The outlet must be narrower than the tank. Check the units."))
