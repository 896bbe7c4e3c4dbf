"""A differential-pressure meter at work: its flow for a liquid or a gas, its size and its permanent loss."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from ..flow import mean_velocity_m_s, reynolds_number
from ..friction import LAMINAR_LIMIT
from ..roots import inverse
from .meters import MeterKind, meter_coefficient, theoretical_flow_m3_s

OrificeRule = Literal["pn-65", "iso-5167"]

LEAST_PRESSURE_RATIO = 0.75  # down to which the formulas for ε hold
SIZING_RATIOS = (0.02, 0.95)  # d/D

_MOST_STEPS = 500
_LEAST_DROP_PA = 1e-9
_MOST_DROP_PA = 1e9
_INCOMPRESSIBLE = 1e-7  # of the pressure; for a smaller drop ε is 1, and its formula 0/0


class Limits(NamedTuple):
    bore_m: tuple[float, float]
    ratio: tuple[float, float]
    reynolds: tuple[float, float]
    least_throat_m: float = 0.0


def limits_of_use(kind: MeterKind, ratio: float) -> Limits:
    """Where the standard vouches for K: least ≤ D, d/D, Re ≤ most, and the least throat.

    Range: for the Venturi tube, the span of its cast, machined and welded forms.
    Source: ISO 5167, quoted second-hand.

    >>> limits_of_use("orifice", 0.75).reynolds  # from 16,000 (d/D)²
    (9000.0, 100000000.0)
    """
    if kind == "venturi":
        return Limits((0.05, 1.2), (0.3, 0.75), (2e5, 2e6))
    if kind == "venturi-nozzle":
        return Limits((0.065, 0.5), (0.316, 0.775), (1.5e5, 2e6), 0.05)
    if kind == "isa-nozzle":
        return Limits((0.05, 0.5), (0.3, 0.8), (7e4 if ratio < 0.44 else 2e4, 1e7))
    return Limits((0.05, 1.0), (0.1, 0.75), (5000 if ratio <= 0.56 else 16_000 * ratio**2, 1e8), 0.0125)


def pn65_expansibility(area_ratio: float, pressure_ratio: float, exponent: float) -> float:
    """ε = 1 − (0.3707 + 0.3184 m²)(1 − τ^(1/κ))^0.935, with m = (d/D)² and τ = p₂/p₁.

    Range: an orifice with corner taps; τ from 0.75 to 1.
    Source: PN-65/M-53950, quoted second-hand.

    >>> round(pn65_expansibility(0.5, 0.9**1.4, 1.4), 4)  # 1 − 0.4503 × 0.1161
    0.9477
    """
    return 1 - (0.3707 + 0.3184 * area_ratio**2) * math.pow(1 - pressure_ratio ** (1 / exponent), 0.935)


def critical_pressure_ratio(ratio: float, exponent: float) -> float:
    """The τ = p₂/p₁ at which a throat of β = d/D chokes: τ^((1 − κ)/κ) + (κ − 1)/2·β⁴τ^(2/κ) = (κ + 1)/2.

    Range: isentropic flow of an ideal gas; β < 1 and κ > 1.
    Source: derived from the energy equation, with the speed of sound in the throat.

    >>> round(critical_pressure_ratio(0.0, 1.4), 4)  # (2/2.4)^3.5
    0.5283
    """

    def left_side(tau: float) -> float:
        approach = (exponent - 1) / 2 * ratio**4 * math.pow(tau, 2 / exponent)
        return math.pow(tau, (1 - exponent) / exponent) + approach

    return inverse(left_side, (exponent + 1) / 2, 0.1, 1.0)


@dataclass(frozen=True)
class Meter:
    """A meter in its pipe. Flows, density and pressure are those upstream. A liquid has no `exponent`.

    Range: `limits_of_use`, and for a gas p₂/p₁ from 0.75. Neither is checked here.
    Source: ISO 5167 through `fluids`, and for an orifice's ε also PN-65/M-53950. The last two examples are
        those of `fluids`.

    >>> tube = Meter("venturi", bore_m=0.1, throat_m=0.05, density_kg_m3=1000, viscosity_pa_s=1e-3)
    >>> tube.ratio, round(tube.reynolds(math.pi / 100)), tube.coefficient(0.03), tube.choking_drop_pa
    (0.5, 400000, 0.985, inf)
    >>> round(tube.theoretical_flow_m3_s(2e5), 5), round(tube.flow_m3_s(2e5), 5)  # 0.2582 × 78.54 cm² × 20
    (0.04056, 0.03995)
    >>> round(tube.drop_pa(0.03995), -2), round(tube.sized(0.03995, 2e5).throat_m, 5)
    (200000.0, 0.05)
    >>> round(Meter("isa-nozzle", 0.0739, 0.0222, 1.2, 2e-5, 1e5, exponent=1.4).expansibility(1000), 6)
    0.99457
    >>> round(Meter("orifice", 0.07366, 0.05, 1000, 1e-3).permanent_loss_pa(17_000, 0.61512), 1)
    9069.5
    """

    kind: MeterKind
    bore_m: float
    throat_m: float
    density_kg_m3: float
    viscosity_pa_s: float
    pressure_pa: float = math.inf
    exponent: float | None = None
    fixed_coefficient: float | None = None
    orifice_rule: OrificeRule = "pn-65"

    @property
    def ratio(self) -> float:
        """β = d/D."""
        return self.throat_m / self.bore_m

    @property
    def choking_drop_pa(self) -> float:
        """Δp = p₁(1 − τ), at the critical pressure ratio τ. A liquid has none."""
        if self.exponent is None:
            return math.inf
        return self.pressure_pa * (1 - critical_pressure_ratio(self.ratio, self.exponent))

    def reynolds(self, flow_m3_s: float) -> float:
        """Re = 4Q/(πDν), in the pipe."""
        velocity_m_s = mean_velocity_m_s(flow_m3_s, self.bore_m)
        return reynolds_number(velocity_m_s, self.bore_m, self.viscosity_pa_s / self.density_kg_m3)

    def coefficient(self, flow_m3_s: float) -> float:
        """K = Q/Q_t. The standard's formulas run wild in laminar flow, so K is held at its Re 2300 value."""
        reynolds = max(self.reynolds(flow_m3_s), LAMINAR_LIMIT)
        return self.fixed_coefficient or meter_coefficient(self.kind, self.bore_m, self.throat_m, reynolds)

    def expansibility(self, drop_pa: float) -> float:
        """ε = 1 for a liquid. For a gas it is isentropic in a nozzle or a tube, and a fit for an orifice."""
        from fluids.flow_meter import nozzle_expansibility, orifice_expansibility

        if self.exponent is None or drop_pa < _INCOMPRESSIBLE * self.pressure_pa:
            return 1.0
        if self.kind == "orifice" and self.orifice_rule == "pn-65":
            return pn65_expansibility(self.ratio**2, 1 - drop_pa / self.pressure_pa, self.exponent)
        rule = orifice_expansibility if self.kind.startswith("orifice") else nozzle_expansibility
        throat_pa = self.pressure_pa - drop_pa
        return float(rule(self.bore_m, self.throat_m, self.pressure_pa, throat_pa, self.exponent))

    def theoretical_flow_m3_s(self, drop_pa: float) -> float:
        """Q_t = ε·m/√(1 − m²) · πD²/4 · √(2Δp/ρ), with m = β²."""
        liquid_m3_s = theoretical_flow_m3_s(drop_pa, self.bore_m, self.throat_m, self.density_kg_m3)
        return self.expansibility(drop_pa) * liquid_m3_s

    def flow_m3_s(self, drop_pa: float) -> float:
        """Q = K·Q_t, iterated because K depends on the Re of that Q."""
        flow = theoretical = self.theoretical_flow_m3_s(drop_pa)
        for _ in range(_MOST_STEPS):
            before = flow
            flow = self.coefficient(before) * theoretical
            if math.isclose(flow, before, rel_tol=1e-13):
                return flow
        raise ArithmeticError("K does not settle")

    def drop_pa(self, flow_m3_s: float) -> float:
        """The Δp at which K·Q_t = Q, short of choking."""
        wanted = flow_m3_s / self.coefficient(flow_m3_s)
        most_pa = min(self.choking_drop_pa, _MOST_DROP_PA)
        return inverse(self.theoretical_flow_m3_s, wanted, _LEAST_DROP_PA, most_pa)

    def sized(self, flow_m3_s: float, drop_pa: float) -> "Meter":
        """With the throat at which K·Q_t = Q at this differential."""

        def passed(ratio: float) -> float:
            trial = replace(self, throat_m=ratio * self.bore_m)
            return trial.coefficient(flow_m3_s) * trial.theoretical_flow_m3_s(drop_pa)

        return replace(self, throat_m=self.bore_m * inverse(passed, flow_m3_s, *SIZING_RATIOS))

    def permanent_loss_pa(self, drop_pa: float, coefficient: float) -> float:
        """Loss = Δp (s − Kβ²)/(s + Kβ²), with s = √(1 − β⁴(1 − K²)), for an orifice or a nozzle.

        A Venturi tube loses a tabulated share of Δp, and a Venturi nozzle is taken to recover as much.
        """
        from fluids.flow_meter import dP_orifice, dP_venturi_tube

        if self.kind.startswith("venturi"):
            return float(dP_venturi_tube(self.bore_m, self.throat_m, drop_pa, 0.0))
        return float(dP_orifice(self.bore_m, self.throat_m, drop_pa, 0.0, coefficient))
