"""Calculators for one pipe, one valve, an old pump, and each piece of the hydraulics bench."""

from typing import TYPE_CHECKING

from ..apparatus.choices import CHOICES
from ..core.lazy import on_first_use

if TYPE_CHECKING:
    from .calculator import Calculator, Result, calculate, get_calculator, present

# Each is a module of `calculators` with a `CALCULATOR`. A hyphen here is an underscore there.
CALCULATORS = (
    "pipe",
    "kv",
    "meter",
    "siphon",
    "nozzle",
    "drain",
    "cavitation",
    "jet",
    "surge",
    "hammer",
    "channel",
    "pump-swap",
)

__all__ = ["CALCULATORS", "CHOICES", "Calculator", "Result", "calculate", "get_calculator", "present"]

# The command line starts without NumPy.
__getattr__ = on_first_use(__name__, __all__, "calculator")
