"""Local losses: a ζ, a Kv, a loss at a flow, or parts from the catalogue."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar

import numpy as np
from pydantic import Field

from ...core import KPA, L_H, M3_H, TYPED, Number, later
from ...physics.coefficients import kv_for_drop_m3_s
from ..seam.contents import Basis
from ..seam.keys import Count, Keys, Name
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.resolver import Resolver

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_RESISTANCE = Symbol(
    40, later("Loss given as Kv"), 9, 5, '<rect x="-9" y="-5" width="18" height="10"/><path d="M-9 5L9-5"/>'
)


class Loss(Keys):
    """One point of a data sheet. At other flows the loss goes with the square of the flow."""

    kpa: Number = Field(ge=1e-4, le=1e4)
    at_l_h: Number = Field(ge=0.1, le=1e9)


class LossKind(Kind):
    parts: dict[Name, Count] | None = Field(None, max_length=200, description="Catalogue id: count.")
    zeta: Annotated[float, Field(ge=-100, le=1e9), TYPED] | None = Field(
        None, description="On the section's bore."
    )
    kv: Number | None = Field(None, ge=1e-4, le=1e7, description="In m³/h.")
    loss: Loss | None = None

    headings: ClassVar = {
        "parts": later("Parts [id: count; …]"),
        "zeta": "ζ",
        "kv": "Kv [m³/h]",
        "loss.kpa": later("Stated loss [kPa]"),
        "loss.at_l_h": later("Stated at a flow of [L/h]"),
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
        if losses := resolver.having("loss"):
            kpa, at_l_h = np.array([(loss.kpa, loss.at_l_h) for loss in losses.values()]).T
            kv = kv_for_drop_m3_s(at_l_h * L_H, kpa * KPA, resolver.liquid.density_kg_m3) / M3_H
            resolver.add(list(losses), Basis("loss", "kv", name=later("Loss given at a flow")), kv)
        for link, parts in resolver.having("parts").items():
            for name, count in parts.items():
                resolver.add_part(link, ("parts", name), name.lower(), count)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        for name, count in (self.parts or {}).items():
            part = network.contents.components[name.lower()]
            yield Item(part.id, size="" if part.dn else network.pipe_size(link)), count

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if (self.kv or self.loss) and role == "pipework":
            yield _RESISTANCE
