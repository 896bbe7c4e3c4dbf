"""From the readings at a rig to coefficients with their uncertainty."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .card import blank_card, card_headers
    from .experiment import Experiment, get_experiment
    from .pipeline import Preview, preview, reduce
    from .presenting import present
    from .results import Result
    from .rig import Rig, load_rig, read_rig

# Each is a module of `experiments` with an `EXPERIMENT`.
EXPERIMENTS = (
    "losses",
    "valve",
    "friction",
    "meter",
    "siphon",
    "nozzle",
    "drain",
    "cavitation",
    "jet",
    "surge",
    "channel",
)

__all__ = [
    "EXPERIMENTS",
    "Experiment",
    "Preview",
    "Result",
    "Rig",
    "blank_card",
    "card_headers",
    "get_experiment",
    "load_rig",
    "present",
    "preview",
    "read_rig",
    "reduce",
]


def __getattr__(name: str) -> object:
    """Imported on first use, so that the command line can list the experiments without loading NumPy."""
    for module in ("experiment", "pipeline", "presenting", "card", "rig") if name in __all__ else ():
        if hasattr(loaded := import_module(f"{__name__}.{module}"), name):
            return getattr(loaded, name)
    raise AttributeError(name)
