"""The installation file, and the links that it lays out. These are its models, for the layers above."""

from ..components import PlantParts
from ..components.emitter import TERMINAL_KEYS
from ..components.floor import BATHROOM_C, CLOSE_SPACING_M, HOTTEST_FLOOR_SUPPLY_C
from ..components.pump import MOST_HEAD_M, Pump, PumpMode
from ..components.radiator import Radiator
from ..components.valve import VALVE_KEYS, Valve, valve_of
from ..seam.keys import AUTO
from .building import OUTDOOR_C, YEAR_MEAN_C, Building, Room
from .design_block import HOURS_IN_A_YEAR, Limits, Period, RadiatorRange, Sizing, Variant
from .doubts import doubts_about, with_doubts
from .fluid import liquid_at
from .installation import Energy, Installation
from .source import Source, SourceKind

__all__ = [
    "AUTO",
    "BATHROOM_C",
    "CLOSE_SPACING_M",
    "HOTTEST_FLOOR_SUPPLY_C",
    "HOURS_IN_A_YEAR",
    "MOST_HEAD_M",
    "OUTDOOR_C",
    "TERMINAL_KEYS",
    "VALVE_KEYS",
    "YEAR_MEAN_C",
    "Building",
    "Energy",
    "Installation",
    "Limits",
    "Period",
    "PlantParts",
    "Pump",
    "PumpMode",
    "Radiator",
    "RadiatorRange",
    "Room",
    "Sizing",
    "Source",
    "SourceKind",
    "Valve",
    "Variant",
    "doubts_about",
    "liquid_at",
    "valve_of",
    "with_doubts",
]
