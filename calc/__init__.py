"""Calculators for one pipe, one valve, and each piece of the hydraulics bench."""

from typing import TYPE_CHECKING

from ..apparatus.choices import CHOICES
from ..core.lazy import on_first_use

if TYPE_CHECKING:
    from .calculator import Calculator, Result, calculate, get_calculator, present

# Each is a module of `calculators` with a `CALCULATOR`.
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
)

__all__ = ["CALCULATORS", "CHOICES", "Calculator", "Result", "calculate", "get_calculator", "present"]

# The command line starts without NumPy.
__getattr__ = on_first_use(__name__, __all__, "calculator")
