"""A kind of component: its keys and their checks, its law, its rows in the bill, and its symbol."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from pydantic import Field

from ...catalogue.model import Kind as CatalogueKind
from ...core import Document, Fault, Problem
from .keys import Keys
from .resolver import Resolver

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network
    from ..model.installation import Installation

Role = Literal["plant", "terminal", "pipework"]
RegulatorState = Literal["regulating", "open", "shut", "out-of-range"]


class Pick(NamedTuple):
    """What a key names in the catalogue."""

    kinds: tuple[CatalogueKind, ...]  # those to offer, the likeliest first; none for every part
    exclusive: bool = False  # they stand under no other key, and this one may be `auto`
    bare: bool = True  # an id may stand alone, without {id: …}


class Item(NamedTuple):
    """A line of the bill: a catalogue id, or else the name of what the file gives by its numbers."""

    id: str
    kind: str = ""  # by default the catalogue's
    name: str = ""  # marked with `later`
    size: str = ""
    unit: Literal["m", "piece"] = "piece"
    metres_each: float = 1.0  # of a piece that is priced by the metre, or by the outlet


class Symbol(NamedTuple):
    """SVG about the origin, for a pipe that runs to the right. `{ink}` stands for the colour of the lines."""

    place: int  # in a section's row of symbols, along the flow
    meaning: str  # marked with `later`
    half_width: float
    half_height: float
    markup: str
    points: bool = False  # it turns round with its section


class RegulatorResult(Document):
    """A part that acts by itself: what it is set to, and what it does."""

    section: str
    kind: Literal["mixer", "dp_control", "overflow", "flow_limit"]
    name: str
    setting: float
    unit: str
    reading: float | None = Field(description="What it senses, in the setting's unit.")
    state: RegulatorState
    flow_l_h: float = Field(description="Of a mixer, the mixed flow.")
    loss_pa: float
    kvs: float | None = None
    hot_flow_l_h: float | None = Field(None, description="What a mixer takes from the source.")
    position: float | None = Field(None, description="Of a mixer: from 0, all return water, to 1, all hot.")


class Kind(Keys):
    """A subclass's fields are its keys of a section. A section inherits from every kind."""

    headings: ClassVar[Mapping[str, str]] = {}  # in a table, by dotted key; marked with `later`
    picks: ClassVar[Mapping[str, Pick]] = {}
    laid_twice: ClassVar[tuple[str, ...]] = ()  # in the two-pipe layout, in the return as in the supply
    laid_in_return: ClassVar[tuple[str, ...]] = ()  # there alone

    @classmethod
    def faults(cls, installation: "Installation") -> Iterable[Fault]:
        """What is wrong between its keys and the rest of the file, whatever the catalogue holds."""
        return ()

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        """Add its losses, laws and controls, for all sections at once."""
        raise NotImplementedError

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterable[Problem]:
        return ()

    @classmethod
    def regulators(cls, solution: "Solution") -> Iterable[RegulatorResult]:
        return ()

    @classmethod
    def explained(cls, solution: "Solution") -> Iterable[tuple[tuple[str, int], dict[str, Any] | None]]:
        """By own law and link: what only the solution tells of that row of parts. None leaves it out."""
        return ()

    @classmethod
    def shared_materials(cls, network: "Network") -> Iterable[tuple[Item, float]]:
        """What to buy that belongs to no one section."""
        return ()

    def materials(self, network: "Network", link: int) -> Iterable[tuple[Item, float]]:
        """What to buy for this section, and how much of it."""
        return ()

    def symbols(self, role: Role) -> Iterable[Symbol]:
        return ()
