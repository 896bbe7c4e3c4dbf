"""One straight pipe with its fittings."""

from dataclasses import dataclass

from .coefficients import zeta_of_length
from .flow import reynolds_number, velocity_head_m
from .friction import LawName, friction_factor
from .roots import inverse

_VELOCITIES_M_S = (1e-12, 1e4)


@dataclass(frozen=True)
class PipeRun:
    bore_m: float
    length_m: float
    roughness_m: float
    zeta: float
    viscosity_m2_s: float
    fixed_factor: float | None = None
    law: LawName = "colebrook"

    def reynolds(self, velocity_m_s: float) -> float:
        return reynolds_number(velocity_m_s, self.bore_m, self.viscosity_m2_s)

    def factor(self, velocity_m_s: float) -> float:
        if self.fixed_factor is not None:
            return self.fixed_factor
        return float(friction_factor(self.reynolds(velocity_m_s), self.roughness_m / self.bore_m, self.law))

    def total_zeta(self, velocity_m_s: float) -> float:
        """Σζ + λL/d."""
        return self.zeta + zeta_of_length(self.length_m, self.bore_m, self.factor(velocity_m_s))

    def loss_m(self, velocity_m_s: float) -> float:
        return self.total_zeta(velocity_m_s) * velocity_head_m(velocity_m_s)

    def velocity_for_loss_m_s(self, loss_m: float) -> float:
        return inverse(self.loss_m, loss_m, *_VELOCITIES_M_S)
