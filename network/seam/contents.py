"""What the links hold, with every catalogue id resolved to a number and its source."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from ...catalogue import Component
from ...core import Fault, KeyPath
from ...physics.arrays import Flags, Floats
from ..solver.laws import Ducts, OwnLaw
from ..solver.limiters import Differential
from ..solver.system import Control
from ..thermal.emitters import Emitter
from ..thermal.mixers import MixingValve
from ..thermal.warm_pipes import WarmPipes
from .value_choice import Choice, Chooser

if TYPE_CHECKING:
    from ..assembly.prepared import Network
    from ..components.pipework.junctions import Junction
    from ..components.pipework.splitting import Legs
    from ..components.pipework.systems import Fittings
    from ..components.pump import Drive


class Basis(NamedTuple):
    """What a term's number is, and where it comes from."""

    id: str
    quantity: str  # zeta, kv (m³/h), friction_factor or roughness_mm; anything for an own law
    choice: Choice | None = None
    name: str = ""  # of a number written in the file; marked with `later`
    law: str = ""  # the own law that gives the loss, if the number does not


class TermColumns(NamedTuple):
    """A term is one kind of loss in one link: its pipe, or so many parts of one type."""

    link: list[int]
    basis: list[int]
    value: list[float]
    number: list[float]
    area_m2: list[float]  # that ζ refers to
    laminar: list[float]  # k in ζ + k/Re


@dataclass
class Contents:
    chooser: Chooser
    ducts: Ducts
    closed: Flags
    one_way: Flags
    written: Mapping[str, Sequence[Any]]  # each key that any section has, with its value in every link
    bases: list[Basis] = field(default_factory=list)
    terms: TermColumns = field(default_factory=lambda: TermColumns([], [], [], [], [], []))
    laws: dict[str, OwnLaw] = field(default_factory=dict)
    controls: list[Callable[["Network"], Control]] = field(default_factory=list)
    drives: dict[int, "Drive"] = field(default_factory=dict)
    emitters: dict[int, Emitter] = field(default_factory=dict)
    warm_pipes: WarmPipes | None = None
    mixers: list[MixingValve] = field(default_factory=list)
    differentials: list[Differential] = field(default_factory=list)
    fittings: "Fittings | None" = None  # the catalogue's, once a part needs them
    junctions: list["Junction"] = field(default_factory=list)  # those whose losses are counted
    junction_legs: "Legs | None" = None  # of those that follow the split of the flow
    in_parallel: Floats | None = None  # by link, where any floor is laid
    components: dict[str, Component] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    undecided: list[KeyPath] = field(default_factory=list)  # where `auto` stands
