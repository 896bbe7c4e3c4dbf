"""Calculators for one pipe, one valve, and each piece of the hydraulics bench."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..apparatus.choices import CHOICES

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


def __getattr__(name: str) -> object:
    """Imported on first use, so that the command line starts without NumPy."""
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.calculator"), name)
