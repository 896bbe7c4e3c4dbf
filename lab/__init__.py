"""From the readings at a rig to coefficients with their uncertainty."""

from typing import TYPE_CHECKING

from ..core.lazy import on_first_use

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
    "pump",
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

# The command line lists the experiments without loading NumPy.
__getattr__ = on_first_use(__name__, __all__, "experiment", "pipeline", "presenting", "card", "rig")
