"""Junctions as a kind of component. It has no key of a section: `tees` and the nodes say what it needs."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ....catalogue import Component, Value
from ....core import Fault, Problem, later, quoted, tr
from ....core.problems import as_written, with_side
from ....physics.coefficients import zeta_resistance
from ...seam.contents import Basis, Contents
from ...seam.kind import Item, Kind
from ...seam.resolver import Resolver
from ...seam.value_choice import Choice
from .junctions import Junction, Leg, Pipework
from .matching import is_tee, matched, size_in, size_of, stand_in_notes
from .ordering import junction_materials, tee_item
from .splitting import LAWS, Legs, Split, Splitting
from .systems import Match, Size, fittings_of

if TYPE_CHECKING:
    from ...analysis.solution import Solution
    from ...assembly.prepared import Network
    from ...model.installation import Installation
    from ...model.layout import Link

_MANIFOLD = "manifold"  # the catalogue id of an outlet's ζ
_FORMULAS: dict[Literal["tee", "reducer"], tuple[str, str]] = {
    "tee": (
        later("Tee, by the split of the flow"),
        "Gardel (1957); Idelchik, diagram 7-29, where the stem carries the combined flow",
    ),
    "reducer": (later("Change of bore"), "Borda–Carnot; 0.42 (1 − d²/D²)"),
}


class JunctionKind(Kind):
    @classmethod
    def faults(cls, installation: "Installation") -> Iterator[Fault]:
        for name, node in installation.nodes.items():
            if node.straight:
                meeting = {s.id for s in installation.sections if name in (s.start, s.end)}
                meeting |= {plant.id for plant in [installation.plant] if plant and plant.at == name}
                if len(meeting & set(node.straight)) != 2:
                    message = tr("Name the two sections that run straight through {node}.", node=quoted(name))
                    yield Fault(("nodes", name, "straight"), "unknown-section", message)

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        installation, contents, links = resolver.installation, resolver.contents, resolver.layout.links
        if not (installation.tees == "auto" or any(node.manifold for node in installation.nodes.values())):
            return
        sizes = [size_of(contents, link.section.pipe, at) for at, link in enumerate(links)]
        contents.junctions = [
            junction
            for junction in Pipework(installation, links, sizes.__getitem__).junctions(resolver.layout.graph)
            if installation.tees == "auto" or junction.form == "manifold"
            if not _is_listed(contents, links, junction)
        ]
        if any(size and size.series for size in sizes):
            contents.fittings = fittings_of(resolver.catalogue)
        by_formula = []
        for junction in contents.junctions:
            if junction.form == "manifold":
                contents.components |= resolver.catalogue.find([_MANIFOLD])
                rated = [(leg, _MANIFOLD, 1.0) for leg in junction.legs[1:]]
            else:
                rated = [(leg, match.part.id, count) for leg, match, count in _rated(contents, junction)]
                by_formula += [junction] if not rated and junction.feed.size.bore_mm else []
            for leg, name, count in rated:
                if sizes[leg.link]:
                    resolver.add_part(leg.link, ("parts",), name, count)
        if by_formula:
            _add_laws(resolver, Legs(by_formula, contents.ducts.area_m2, resolver.liquid.density_kg_m3))

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        network, contents = solution.network, solution.network.contents
        junctions = [junction for junction in contents.junctions if junction.form != "manifold"]
        rated = (each for junction in junctions for each in _rated(contents, junction))
        yield from stand_in_notes(network, ((leg.link, leg.size, match) for leg, match, _ in rated))
        yield from network.system.found_in(
            sorted({junction.feed.link for junction in junctions if not junction.feed.size.bore_mm}),
            "tee-without-bore",
            tr("No section at this junction has a pipe, so its tee's loss is left out."),
            "note",
        )

    @classmethod
    def explained(cls, solution: "Solution") -> Iterator[tuple[tuple[str, int], dict[str, Any] | None]]:
        if legs := solution.network.contents.junction_legs:
            split = legs.split(solution.state.flow_m3_s)
            density = solution.network.liquid.density_kg_m3
            per_zeta = zeta_resistance(np.ones_like(legs.area_m2), legs.area_m2, density)
            own_head_pa = per_zeta * split.inflow_m3_s**2
            for junction, first in zip(legs.junctions, legs.first.tolist(), strict=True):
                rows = slice(first, first + len(junction.legs))
                at_junction = Split(*(column[rows, 0] for column in split))
                yield from _explained(junction, at_junction, own_head_pa[rows, 0].tolist())

    @classmethod
    def shared_materials(cls, network: "Network") -> Iterator[tuple[Item, float]]:
        """Whether or not their losses are counted. Listed tees are billed only where the graph has none."""
        contents, links = network.contents, network.links
        sizes = [size_in(network, link) for link in range(len(links))]
        junctions = list(Pipework(network.installation, links, sizes.__getitem__).junctions(network.graph))
        for junction in junctions:
            if junction.form == "manifold" or not _is_listed(contents, links, junction):
                yield from junction_materials(network, junction)
        if network.installation.tees != "auto" and all(junction.form != "tee" for junction in junctions):
            for link, size in zip(links, sizes, strict=True):
                for name, count in link.section.listed_parts():
                    if is_tee(contents, name):
                        item = tee_item(*[size or Size("", 0.0)] * 3)
                        yield (Item(name, size=item.size) if name in contents.components else item), count


def _is_listed(contents: Contents, links: Sequence["Link"], junction: Junction) -> bool:
    """A reducer or a manifold that a section beside it lists is not counted again."""
    if junction.form == "tee":
        return False
    for section in (links[leg.link].section for leg in junction.legs):
        parts = (contents.components.get(name) for name, _ in section.listed_parts())
        if any(part and junction.form in (part.kind, part.form) for part in parts):
            return True
        if junction.form == "reducer" and any(fitting.other_bore_mm for fitting in section.fittings or ()):
            return True
    return False


def _rated(contents: Contents, junction: Junction) -> list[tuple[Leg, Match, float]]:
    """The catalogue's fitting on each leg, and how many. Empty unless a maker or a user has rated them."""
    first, *branches, last = junction.legs
    if junction.form == "reducer":
        matches = (_own_value(contents, form, last.size) for form in ("reducer", "coupling"))
        return [(last, match, 1.0) for match in matches if match][:1]
    if not (_own_value(contents, "tee", first.size) or _own_value(contents, "tee-run", first.size)):
        return []
    feed, rated = junction.feed, []
    for leg in junction.legs:
        forms, count = ["tee"], 1.0
        if leg is feed:
            # It bears the runs between the tees of a row, as if the outlets shared the flow evenly.
            forms = ["tee-run"]
            count = sum((beyond / (len(branches) + 1)) ** 2 for beyond in range(2, len(branches) + 1))
        elif leg in (first, last) and feed in (first, last):
            forms = ["tee-run"]
        elif leg.size.bore_mm < first.size.bore_mm:
            forms = ["tee-reduced-branch", "tee"]
        found = [match for form in forms if (match := matched(contents, form, leg.size, far=False))]
        rated += [(leg, found[0], round(count, 2))] if found and count else []
    return rated


def _own_value(contents: Contents, form: str, size: Size) -> Match | None:
    """A guide value for any such fitting gives way to the formulas."""
    match = matched(contents, form, size, far=False) if size.series else None
    if match is None or match.part.manufacturer or not match.part.builtin:
        return match
    if all(value.builtin for value in match.part.values):
        return None
    return None if contents.chooser.choose(match.part).value.builtin else match


def _add_laws(resolver: Resolver, legs: Legs) -> None:
    contents = resolver.contents
    contents.junction_legs = legs
    contents.laws |= legs.usual_laws()
    contents.controls.append(partial(_control, legs))
    forms = np.array([junction.form for junction in legs.junctions])[legs.junction]
    for form, (name, source) in _FORMULAS.items():
        part = Component.model_construct(id=form, kind=form, name=tr(name))
        value = Value(quantity="zeta", origin="correlation", source=source, directness="second-hand")
        for law, rows in legs.rows.items():
            if (links := legs.link[rows[forms[rows] == form]]).size:
                resolver.add(links, Basis(form, "zeta", Choice(part, value, True), law=law), 1.0)


def _control(legs: Legs, network: "Network") -> Splitting:
    return Splitting(legs)


def _explained(
    junction: Junction, split: Split, own_head_pa: list[float]
) -> Iterator[tuple[tuple[str, int], dict[str, Any] | None]]:
    """Each leg's ζ on its own velocity, and how it came about. A leg that loses nothing has no row."""
    inflow, drop_pa = split.inflow_m3_s.tolist(), split.drop_pa.tolist()
    lead = max(range(len(inflow)), key=lambda at: abs(inflow[at]))
    for at, leg in enumerate(junction.legs):
        key = LAWS[leg.enters], leg.link
        if not (inflow[at] and abs(drop_pa[at]) > 1e-9 * own_head_pa[lead]):
            yield key, None
            continue
        loss_pa = drop_pa[at] if (inflow[at] > 0) == leg.enters else -drop_pa[at]
        node = with_side(junction.node, as_written(junction.node))
        note = tr("At {node}.", node=node)
        if junction.form == "tee":
            note = tr(
                "At {node}: {leg}, {way}, {share:.0%} of the flow; ζ {zeta:.2f} on the combined flow.",
                node=node,
                leg=tr("branch") if 0 < at < len(inflow) - 1 else tr("run of the tee"),
                way=tr("dividing") if inflow[lead] > 0 else tr("joining"),
                share=abs(inflow[at] / inflow[lead]),
                zeta=loss_pa / own_head_pa[lead],
            )
        yield key, {"value": loss_pa / own_head_pa[at], "note": note}
