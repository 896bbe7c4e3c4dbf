"""Pressure drop against flow for all sections at once.

Every array has one row a section, and one column or one column a variant. A flow is the volume that its mass
would have at the density of the installation's liquid, so it balances at a node whatever the temperatures.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ...physics.arrays import Flags, Floats, Ints
from ...physics.coefficients import zeta_of_length, zeta_resistance
from ...physics.flow import pressure_of_head_pa, reynolds_number
from ...physics.friction import LAWS, LawName, friction_product
from ...physics.liquids import Liquid
from ...physics.pumps import HeadCurve, at_speed

# Q·|Q| is taken as Q·√(Q² + ε²), which has a slope at rest. At 0.36 L/h it is 0.005 % off.
SMOOTHING_M3_S = 1e-9
PIPE_LAW = "pipe"  # the own law of this name counts as its sections' pipe friction, and not as a minor loss

Factor = Floats | float
Links = Ints | list[int]


class Drop(NamedTuple):
    value_pa: Floats
    slope_pa_s_m3: Floats


class Ducts(NamedTuple):
    """One entry a section; NaN where it has no pipe, or no fixed λ."""

    area_m2: Floats
    diameter_m: Floats  # hydraulic
    length_m: Floats
    roughness_m: Floats
    friction_factor: Floats


class OwnLaw(NamedTuple):
    """A loss that is no fixed ζ or Kv, in sections that are each named once."""

    links: Ints
    formula: Callable[..., Drop]  # of the flows, and then of each of the numbers
    numbers: tuple[Floats, ...] = ()  # each with one row a link


class _Numbers(NamedTuple):
    viscous: Floats  # μL/(2D²A); 0 where λ is fixed or there is no pipe
    reynolds_per_flow: Floats
    relative_roughness: Floats
    pipe_quadratic: Floats  # a pipe with a fixed λ
    quadratic: Floats  # ζ and Kv
    linear: Floats  # the k/Re part of ζ
    rise_pa: Floats  # pumps with a constant head
    speed: Floats  # of pumps with a curve, as a share of what is set
    lift_pa: Floats  # buoyancy, which is neither a loss nor a pump
    own_scale: Floats
    pipe_law_scale: Floats
    volume_ratio: Floats  # of a kilogram here to one of the installation's liquid
    viscosity_ratio: Floats


def magnitude(flow: Floats) -> Floats:
    return np.sqrt(flow * flow + SMOOTHING_M3_S**2)


def square_drop(flow: Floats, resistance: Floats) -> Drop:
    size = magnitude(flow)
    return Drop(resistance * flow * size, resistance * (size + flow * flow / size))


def as_column(values: Floats) -> Floats:
    return np.where(np.isnan(values), 0.0, values)[:, None]


def one_variant(values: Floats, variant: int) -> Floats:
    return values if values.shape[1] == 1 else values[:, [variant]]


@dataclass(frozen=True)
class Laws:
    """Δp = viscous·(λ Re)·Q + (pipe_quadratic + quadratic)·Q|Q| + linear·Q + own laws − rise − lift."""

    friction: LawName
    liquid: Liquid
    usual_flow_m3_s: Floats  # a flow of the right order, from which a cold start sets out
    own: Mapping[str, OwnLaw]
    _curves: Mapping[int, HeadCurve]
    _numbers: _Numbers

    @classmethod
    def of(
        cls, friction: LawName, liquid: Liquid, ducts: Ducts, quadratic: Floats, linear: Floats, usual: Floats
    ) -> Self:
        """Pipes, and local losses of quadratic·Q|Q| + linear·Q."""
        zeta_per_factor = zeta_of_length(ducts.length_m, ducts.diameter_m, LAWS[friction].pipe_scale)
        per_factor = zeta_resistance(zeta_per_factor, ducts.area_m2, liquid.density_kg_m3)
        reynolds = reynolds_number(1 / ducts.area_m2, ducts.diameter_m, liquid.kinematic_viscosity_m2_s)
        ones = np.ones((quadratic.size, 1))
        numbers = _Numbers(
            viscous=as_column(np.where(np.isnan(ducts.friction_factor), per_factor / reynolds, 0.0)),
            reynolds_per_flow=as_column(reynolds),
            relative_roughness=as_column(ducts.roughness_m / ducts.diameter_m),
            pipe_quadratic=as_column(per_factor * ducts.friction_factor),
            quadratic=as_column(quadratic),
            linear=as_column(linear),
            rise_pa=0 * ones,
            speed=ones,
            lift_pa=0 * ones,
            own_scale=ones,
            pipe_law_scale=ones,
            volume_ratio=ones,
            viscosity_ratio=ones,
        )
        return cls(friction, liquid, as_column(usual), {}, {}, numbers)

    # What the laws give.

    def drop(self, flow: Floats) -> Drop:
        """Losses less the pumps' rise, from each section's start to its end."""
        value, slope = self._friction(flow)
        size = magnitude(flow)
        chord = self.resistance * size + self._numbers.linear
        value += chord * flow - self._push_pa
        slope += chord + self.resistance * flow * flow / size
        for name, law in self.own.items():
            own = self.own_drop(name, flow)
            value[law.links] += own.value_pa
            slope[law.links] += own.slope_pa_s_m3
        for row, curve in self._running_curves.items():
            head, head_slope = curve(flow[row])
            value[row] -= self.pa_per_m * head
            slope[row] -= self.pa_per_m * head_slope
        return Drop(value, slope)

    def pipe_drop(self, flow: Floats) -> Floats:
        drop = self._friction(flow).value_pa + self._numbers.pipe_quadratic * flow * magnitude(flow)
        if law := self.own.get(PIPE_LAW):
            drop[law.links] += self.own_drop(PIPE_LAW, flow).value_pa
        return drop

    def minor_drop(self, flow: Floats) -> Floats:
        drop = (self._numbers.quadratic * magnitude(flow) + self._numbers.linear) * flow
        for name, law in self.own.items():
            if name != PIPE_LAW:
                drop[law.links] += self.own_drop(name, flow).value_pa
        return drop

    def loss(self, flow: Floats) -> Floats:
        """Along the flow, whichever way it runs."""
        return np.sign(flow) * (self.pipe_drop(flow) + self.minor_drop(flow))

    def part_drop(self, links: Ints, quadratic: Floats, linear: Factor, flow: Floats) -> Floats:
        """Of single parts in these sections, whose coefficients are for the installation's liquid."""
        chord = quadratic * magnitude(flow[links]) + linear * self._numbers.viscosity_ratio[links, 0]
        return np.asarray(chord * flow[links] * self._numbers.volume_ratio[links, 0])

    def own_drop(self, name: str, flow: Floats) -> Drop:
        """With one row for each of that law's links."""
        links, formula, numbers = self.own[name]
        scale = self._numbers.pipe_law_scale if name == PIPE_LAW else self._numbers.own_scale
        value, slope = formula(flow.take(links, axis=0), *numbers)
        scale = scale.take(links, axis=0)
        return Drop(value * scale, slope * scale)

    def rise(self, flow: Floats) -> Drop:
        """What the pumps add, and its slope."""
        rise, slope = self._numbers.rise_pa + np.zeros_like(flow), np.zeros_like(flow)
        for row, curve in self._running_curves.items():
            rise[row], slope[row] = (self.pa_per_m * part for part in curve(flow[row]))
        return Drop(rise, slope)

    def reynolds(self, flow: Floats) -> Floats:
        return np.abs(flow) * self._numbers.reynolds_per_flow

    def friction_factor(self, flow: Floats) -> Floats:
        """By the friction law; NaN without flow."""
        reynolds = self.reynolds(flow)
        product = friction_product(reynolds, self._numbers.relative_roughness, self.friction)[0]
        return product / np.where(reynolds > 0, reynolds, np.nan)

    @cached_property
    def chord(self) -> Drop:
        """Each law as a straight line from rest to its usual flow."""
        shape = np.broadcast_shapes(*(array.shape for array in self._numbers))
        usual = np.broadcast_to(self.usual_flow_m3_s, shape)
        at_rest = (
            self.drop(np.zeros(shape)).value_pa
            if self.own
            else -self.rise(np.zeros(shape)).value_pa - self.lift_pa
        )
        return Drop(at_rest, np.abs(self.drop(usual).value_pa - at_rest) / usual)

    @cached_property
    def pa_per_m(self) -> float:
        return pressure_of_head_pa(1.0, self.liquid.density_kg_m3)

    @cached_property
    def resistance(self) -> Floats:
        """All that goes with Q|Q|."""
        return self._numbers.pipe_quadratic + self._numbers.quadratic

    @property
    def density_kg_m3(self) -> Floats:
        return self.liquid.density_kg_m3 / self._numbers.volume_ratio

    @property
    def viscosity_pa_s(self) -> Floats:
        return self.liquid.viscosity_pa_s * self._numbers.viscosity_ratio

    @property
    def lift_pa(self) -> Floats:
        return self._numbers.lift_pa

    @property
    def steady_rise_pa(self) -> Floats:
        return self._numbers.rise_pa

    @cached_property
    def follows_friction_law(self) -> Flags:
        return np.asarray(self._numbers.viscous[:, 0] > 0)

    @cached_property
    def lossless(self) -> Flags:
        """Sections whose drop does not change with the flow."""
        numbers = self._numbers
        lossless = np.ones(len(numbers.viscous), bool)
        for coefficient in (numbers.viscous, numbers.pipe_quadratic, numbers.quadratic, numbers.linear):
            lossless &= coefficient[:, 0] == 0
        lossless[list(self._curves)] = False
        for name, law in self.own.items():
            lossless[law.links] &= self.own_drop(name, self.usual_flow_m3_s).slope_pa_s_m3[:, 0] == 0
        return lossless

    # Other laws made from these. An argument may have one column a variant.

    def with_pumps(
        self, links: Links, rise_pa: Factor, curves: Mapping[int, HeadCurve] | None = None
    ) -> Self:
        """These sections' pumps replaced by a constant rise, and by a curve where one is given."""
        kept = {link: curve for link, curve in self._curves.items() if link not in links}
        rises = with_rows(self._numbers.rise_pa, links, rise_pa)
        return replace(self._with(rise_pa=rises), _curves={**kept, **(curves or {})})

    def with_own(self, laws: Mapping[str, OwnLaw]) -> Self:
        return replace(self, own={**self.own, **laws})

    def with_resistance(self, links: Links, added: Floats) -> Self:
        """With a further loss of added·Q|Q| in these sections, each named once."""
        quadratic = self._numbers.quadratic
        return self._with(quadratic=with_rows(quadratic, links, quadratic[links] + added))

    def with_roughness(self, added_share_of_bore: Floats) -> Self:
        return self._with(
            relative_roughness=np.maximum(self._numbers.relative_roughness + added_share_of_bore, 0.0)
        )

    def with_properties(self, density_kg_m3: Floats, viscosity_pa_s: Floats, lift_pa: Factor = 0.0) -> Self:
        """A liquid for each section. At one mass flow, Δp goes with 1/ρ and Re with 1/μ."""
        numbers = self._numbers
        volume_ratio = self.liquid.density_kg_m3 / density_kg_m3
        viscosity_ratio = viscosity_pa_s / self.liquid.viscosity_pa_s
        lighter = volume_ratio / numbers.volume_ratio
        thicker = viscosity_ratio / numbers.viscosity_ratio
        return self._with(
            viscous=numbers.viscous * lighter * thicker,
            reynolds_per_flow=numbers.reynolds_per_flow / thicker,
            pipe_quadratic=numbers.pipe_quadratic * lighter,
            quadratic=numbers.quadratic * lighter,
            linear=numbers.linear * lighter * thicker,
            lift_pa=lift_pa + np.zeros_like(volume_ratio),
            volume_ratio=volume_ratio,
            viscosity_ratio=viscosity_ratio,
        )

    def scaled(
        self, *, friction: Factor = 1.0, minor: Factor = 1.0, own: Factor = 1.0, speed: Factor = 1.0
    ) -> Self:
        """With pipe friction, all minor losses, the own laws alone or the pumps' speed multiplied."""
        numbers = self._numbers
        return self._with(
            viscous=numbers.viscous * friction,
            pipe_quadratic=numbers.pipe_quadratic * friction,
            quadratic=numbers.quadratic * minor,
            linear=numbers.linear * minor,
            own_scale=numbers.own_scale * minor * own if self.own else numbers.own_scale,
            pipe_law_scale=numbers.pipe_law_scale * (friction if PIPE_LAW in self.own else 1.0),
            speed=numbers.speed * speed,
            rise_pa=numbers.rise_pa * speed**2,
        )

    def variant(self, variant: int) -> Self:
        own = {
            name: law._replace(numbers=tuple(one_variant(array, variant) for array in law.numbers))
            for name, law in self.own.items()
        }
        return replace(self, own=own, _numbers=_Numbers(*(one_variant(n, variant) for n in self._numbers)))

    def _with(self, **changes: Floats) -> Self:
        return replace(self, _numbers=self._numbers._replace(**changes))

    @cached_property
    def _push_pa(self) -> Floats:
        return self._numbers.rise_pa + self._numbers.lift_pa

    @cached_property
    def _running_curves(self) -> Mapping[int, HeadCurve]:
        speed = self._numbers.speed
        return {
            row: curve if np.all(speed[row] == 1) else at_speed(curve, speed[row])
            for row, curve in self._curves.items()
        }

    def _friction(self, flow: Floats) -> Drop:
        reynolds, roughness = self.reynolds(flow), self._numbers.relative_roughness
        if roughness.shape != reynolds.shape:
            roughness = roughness.repeat(reynolds.shape[1], axis=1)
        product, exponent = friction_product(reynolds, roughness, self.friction)
        chord = self._numbers.viscous * product
        return Drop(chord * flow, chord * (2 + exponent))


def with_rows(array: Floats, rows: Links, values: Factor) -> Floats:
    """A copy with these rows replaced, and as many columns as that takes."""
    changed = array + np.zeros(np.shape(values)[1:])
    changed[rows] = values
    return changed
