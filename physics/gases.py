"""A few common gases, taken as ideal."""

import math
from typing import Literal, NamedTuple

GasName = Literal["air", "nitrogen", "oxygen", "methane", "carbon-dioxide"]

_MOLAR_GAS_CONSTANT = 8.314462618  # J/(mol·K)


class Gas(NamedTuple):
    molar_mass_kg_mol: float
    isentropic_exponent: float  # at 25 °C
    viscosity_fit: tuple[float, float, float]  # a, b and c

    def density_kg_m3(self, pressure_pa: float, kelvin: float) -> float:
        """ρ = pM/(RT), with p absolute.

        Range: low pressure, far from condensation.
        Source: the ideal gas law. The example is the standard atmosphere at sea level.

        >>> round(GASES["air"].density_kg_m3(101_325, 288.15), 3)
        1.225
        """
        return pressure_pa * self.molar_mass_kg_mol / (_MOLAR_GAS_CONSTANT * kelvin)

    def viscosity_pa_s(self, kelvin: float) -> float:
        """μ = aTᵇ/(1 + c/T).

        Range: a gas at low pressure.
        Source: Perry's table 2-312, quoted second-hand from `chemicals`.

        >>> round(1e6 * GASES["air"].viscosity_pa_s(300), 1)  # 1.425 × 17.71/1.361
        18.5
        """
        a, b, c = self.viscosity_fit
        return a * math.pow(kelvin, b) / (1 + c / kelvin)


GASES: dict[GasName, Gas] = {
    "air": Gas(0.0289647, 1.4, (1.425e-6, 0.5039, 108.3)),
    "nitrogen": Gas(0.0280134, 1.4, (6.5592e-7, 0.6081, 54.714)),
    "oxygen": Gas(0.0319988, 1.395, (1.101e-6, 0.5634, 96.3)),
    "methane": Gas(0.0160425, 1.304, (5.2546e-7, 0.59006, 105.67)),
    "carbon-dioxide": Gas(0.0440095, 1.289, (2.148e-6, 0.46, 290.0)),
}
