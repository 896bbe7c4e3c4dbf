"""Local losses: a ζ, a Kv, a loss at a flow, or parts from the catalogue."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar

import numpy as np
from pydantic import Field

from ...catalogue import Component
from ...catalogue.ids import plain_id
from ...core import KPA, L_H, M3_H, TYPED, Number, Problem, later, listed, quoted, suggestion, tr
from ...physics.coefficients import kv_for_drop_m3_s
from ..naming import in_sections
from ..seam.contents import Basis
from ..seam.keys import Count, Keys, Name
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.resolver import Resolver
from .pipework.matching import is_tee, is_word, listed_warnings, matched, size_in, size_of
from .pipework.systems import WORDS, fittings_of

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network

_LISTS = ("parts", "parts_once")
# Kinds and forms of part that a pair of pipes seldom has two of.
ONE_IS_ENOUGH = {
    *("flow-meter", "strainer", "separator", "check-valve", "heat-source"),
    *("thermostatic-valve", "balancing-valve"),
}

_RESISTANCE = Symbol(
    40, later("Loss given as Kv"), 9, 5, '<rect x="-9" y="-5" width="18" height="10"/><path d="M-9 5L9-5"/>'
)


class Loss(Keys):
    """One point of a data sheet. At other flows the loss goes with the square of the flow."""

    kpa: Number = Field(ge=1e-4, le=1e4)
    at_l_h: Number = Field(ge=0.1, le=1e9)


class LossKind(Kind):
    parts: dict[Name, Count] | None = Field(
        None, max_length=200, description="Counts by catalogue id, or by elbow, bend, tee or coupling."
    )
    parts_once: dict[Name, Count] | None = Field(
        None, max_length=200, description="As parts, but not laid again in a two-pipe section's return."
    )
    zeta: Annotated[float, Field(ge=-100, le=1e9), TYPED] | None = Field(
        None, description="On the section's bore."
    )
    kv: Number | None = Field(None, ge=1e-4, le=1e7, description="In m³/h.")
    loss: Loss | None = None

    headings: ClassVar = {
        "parts": later("Parts [id: count; …]"),
        "parts_once": later("Parts laid once [id: count; …]"),
        "zeta": "ζ",
        "kv": "Kv [m³/h]",
        "loss.kpa": later("Stated loss [kPa]"),
        "loss.at_l_h": later("Stated at a flow of [L/h]"),
    }
    picks: ClassVar = dict.fromkeys(_LISTS, Pick(()))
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
        for key in _LISTS:
            for link, parts in resolver.having(key).items():
                for name, count in parts.items():
                    _add_listed(resolver, link, (key, name), count)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        network, contents = solution.network, solution.network.contents
        if contents.fittings is None:
            return
        parts = [
            (at, name) for at, link in enumerate(network.links) for name, _ in link.section.listed_parts()
        ]
        if network.installation.tees == "auto":
            message = tr(
                "With 'tees: auto' the tees listed in parts are left out, so that none counts twice. "
                "Remove them; give a tee that is no junction as zeta."
            )
            with_tees = {link for link, name in parts if is_tee(contents, name)}
            yield from network.system.found_in(sorted(with_tees), "tees-listed", message)
            parts = [(link, name) for link, name in parts if not is_tee(contents, name)]
        yield from listed_warnings(network, parts)
        yield from _laid_twice(network, parts)

    def listed_parts(self) -> list[tuple[str, float]]:
        """Each id or word, and how many of it."""
        lists = (parts for parts in (self.parts, self.parts_once) if parts)
        return [(plain_id(name), count) for parts in lists for name, count in parts.items() if count]

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        contents = network.contents
        for name, count in self.listed_parts():
            if is_tee(contents, name):
                continue  # billed by junction
            if not is_word(contents, name):
                yield _item(network, link, contents.components[name]), count
            elif (match := matched(contents, name, size_in(network, link))) and match.exact:
                yield _item(network, link, match.part), count
            else:  # a stand-in lends its ζ, but would not fit
                kind = match.part.kind if match else "fitting"
                yield Item(name, kind, WORDS[name], network.pipe_size(link)), count

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if (self.kv or self.loss) and role == "pipework":
            yield _RESISTANCE


def _add_listed(resolver: Resolver, link: int, key: tuple[str, str], count: float) -> None:
    contents, name = resolver.contents, plain_id(key[1])
    contents.fittings = contents.fittings or fittings_of(resolver.catalogue)
    if name not in contents.components and name not in WORDS and name.removesuffix("s") in WORDS:
        message = tr("The catalogue has no {id}.", id=quoted(name)) + suggestion(name, WORDS)
        resolver.fault(link, key, "unknown-component", message)
        return
    if resolver.installation.tees == "auto" and is_tee(contents, name):
        return
    if is_word(contents, name):
        match = matched(contents, name, size_of(contents, resolver.sections[link].pipe, link))
        name = match.part.id if match else name
    resolver.add_part(link, key, name, count)


def _item(network: "Network", link: int, part: Component) -> Item:
    has_own_size = part.dn or part.outer_diameter_mm
    return Item(part.id, size="" if has_own_size else network.pipe_size(link))


def _laid_twice(network: "Network", parts: list[tuple[int, str]]) -> Iterator[Problem]:
    names_in = defaultdict(list)
    for link, name in parts:
        part = network.contents.components.get(name)
        if part and network.links[link].side == "return" and {part.kind, part.form} & ONE_IS_ENOUGH:
            names_in[network.links[link].section.id].append(name)
    sections_with = defaultdict(list)
    for section, found in names_in.items():
        sections_with[tuple(found)].append(section)
    for names, sections in sections_with.items():
        message = tr(
            "Parts are laid in the supply and again in the return, so there are two of: {names}. "
            "If one is meant, move it to parts_once.",
            names=listed(names),
        )
        yield from in_sections(sections, "part-twice", message)
