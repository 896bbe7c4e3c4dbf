"""What an installation can hold, in its own units. The reader tells a slip in the units of the file."""

from typing import NamedTuple

from ....core import later
from ...components.pump import MOST_HEAD_M, MOST_SPEED


class Range(NamedTuple):
    name: str
    low: float
    high: float


ELEVATION_M = Range(later("Elevation"), -10_000, 10_000)
LEVEL_KPA = Range(later("Level"), -100, 100_000)
DEMAND_L_H = Range(later("Demand"), -1e9, 1e9)
LENGTH_M = Range(later("Length"), 0, 1e6)
BORE_MM = Range(later("Diameter"), 1, 10_000)
ROUGHNESS = {
    "D-W": Range(later("Roughness for HEADLOSS D-W"), 0, 100),
    "H-W": Range(later("Roughness for HEADLOSS H-W"), 1, 1e6),
    "C-M": Range(later("Roughness for HEADLOSS C-M"), 1e-6, 1),
}
ZETA = Range(later("Loss coefficient"), -100, 1e9)
FLOW_L_H = Range(later("Flow"), 0, 1e9)
DROP_KPA = Range(later("Setting"), 0.1, 10_000)
HEAD_M = Range(later("Head"), -MOST_HEAD_M, MOST_HEAD_M)
POWER_W = Range(later("Power"), 1e-3, 1e9)
SPEED = Range(later("Relative speed"), 0, MOST_SPEED)
DENSITY_KG_M3 = Range("SPECIFIC GRAVITY", 100, 20_000)
VISCOSITY_PA_S = Range("VISCOSITY", 1e-5, 100)
