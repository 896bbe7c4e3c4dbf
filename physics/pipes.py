"""One straight pipe with its fittings."""

from dataclasses import dataclass

from .coefficients import zeta_of_length
from .flow import reynolds_number, velocity_head_m
from .friction import LawName, friction_factor
from .roots import inverse

_VELOCITIES_M_S = (1e-12, 1e4)


@dataclass(frozen=True)
class PipeRun:
    """A straight pipe, and the sum ζ of its fittings on its own bore. The viscosity is kinematic.

    Range: steady flow in a full round pipe, within the friction law's range; velocities above zero.
    Source: the Darcy–Weisbach equation, and the definition of ζ.

    >>> pipe = PipeRun(bore_m=0.02, length_m=10, roughness_m=0, zeta=4.2, viscosity_m2_s=1e-6, law="blasius")
    >>> round(pipe.reynolds(0.5)), round(pipe.factor(0.5), 6), round(pipe.total_zeta(0.5), 6)
    (10000, 0.0316, 20.0)
    >>> round(pipe.loss_m(0.5), 4)  # 20 × 0.25/19.6133
    0.2549
    >>> round(pipe.velocity_for_loss_m_s(0.2549), 3)
    0.5
    """

    bore_m: float
    length_m: float
    roughness_m: float
    zeta: float
    viscosity_m2_s: float
    fixed_factor: float | None = None
    law: LawName = "colebrook"

    def reynolds(self, velocity_m_s: float) -> float:
        """Re = vd/ν."""
        return reynolds_number(velocity_m_s, self.bore_m, self.viscosity_m2_s)

    def factor(self, velocity_m_s: float) -> float:
        """λ = f(Re, k/d) by the pipe's law, unless it is fixed."""
        if self.fixed_factor is not None:
            return self.fixed_factor
        return float(friction_factor(self.reynolds(velocity_m_s), self.roughness_m / self.bore_m, self.law))

    def total_zeta(self, velocity_m_s: float) -> float:
        """ζ_total = Σζ + λL/d."""
        return self.zeta + zeta_of_length(self.length_m, self.bore_m, self.factor(velocity_m_s))

    def loss_m(self, velocity_m_s: float) -> float:
        """h = (Σζ + λL/d) v²/2g."""
        return self.total_zeta(velocity_m_s) * velocity_head_m(velocity_m_s)

    def velocity_for_loss_m_s(self, loss_m: float) -> float:
        """The v at which h = (Σζ + λL/d) v²/2g, with λ at that v."""
        return inverse(self.loss_m, loss_m, *_VELOCITIES_M_S)
