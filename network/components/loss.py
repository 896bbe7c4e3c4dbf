"""Local losses: a ζ, a Kv, or parts from the catalogue."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar

import numpy as np
from pydantic import Field

from ...core import TYPED, Number, later
from ..seam.contents import Basis
from ..seam.keys import Count, Name
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.resolver import Resolver

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_RESISTANCE = Symbol(
    40, later("Loss given as Kv"), 9, 5, '<rect x="-9" y="-5" width="18" height="10"/><path d="M-9 5L9-5"/>'
)


class LossKind(Kind):
    parts: dict[Name, Count] | None = Field(None, max_length=200, description="Catalogue id: count.")
    zeta: Annotated[float, Field(ge=-100, le=1e9), TYPED] | None = Field(
        None, description="On the section's bore."
    )
    kv: Number | None = Field(None, ge=1e-4, le=1e7, description="In m³/h.")

    headings: ClassVar = {
        "parts": later("Parts [id: count; …]"),
        "zeta": "ζ",
        "kv": "Kv [m³/h]",
    }
    picks: ClassVar = {"parts": Pick(())}
    laid_twice: ClassVar[tuple[str, ...]] = ("parts", "zeta")

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        zeta, kv, area_m2 = resolver.numbers("zeta"), resolver.numbers("kv"), resolver.contents.ducts.area_m2
        links = np.flatnonzero(np.abs(zeta) > 0)
        for link in links[np.isnan(area_m2[links])].tolist():
            resolver.has_bore(link, ("zeta",))
        given = Basis("zeta", "zeta", name=later("ζ given in the file"))
        resolver.add(links, given, zeta[links], area_m2=area_m2[links])
        links = np.flatnonzero(kv > 0)
        resolver.add(links, Basis("kv", "kv", name=later("Kv given in the file")), kv[links])
        for link, parts in resolver.having("parts").items():
            for name, count in parts.items():
                resolver.add_part(link, ("parts", name), name.lower(), count)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        for name, count in (self.parts or {}).items():
            part = network.contents.components[name.lower()]
            yield Item(part.id, size="" if part.dn else network.pipe_size(link)), count

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if self.kv and role == "pipework":
            yield _RESISTANCE
