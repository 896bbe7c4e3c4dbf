"""One module for each kind of component. The base classes below are the one list of kinds.

They are resolved, and their keys written, from the last to the first.
"""

from ..seam.kind import Kind
from .emitter import EmitterKind
from .fitting import FittingKind
from .guess import GuessKind
from .loss import LossKind
from .mixer import MixerKind
from .pipe import PipeKind
from .pipework.kind import JunctionKind
from .pump import PumpKind
from .regulator import RegulatorKind
from .valve import ValveKind
from .warmth import BuoyancyKind, WarmPipeKind


class PlantParts(
    GuessKind,
    BuoyancyKind,
    WarmPipeKind,
    PumpKind,
    FittingKind,
    ValveKind,
    LossKind,
    PipeKind,
):
    """What any section may hold, and the plant too."""


class SectionParts(
    JunctionKind,
    MixerKind,
    RegulatorKind,
    EmitterKind,
    PlantParts,
):
    """What a section may hold."""


KINDS: list[type[Kind]] = [kind for kind in reversed(SectionParts.__mro__) if Kind in kind.__bases__]
PICKS = {key: pick for kind in KINDS for key, pick in kind.picks.items()}
