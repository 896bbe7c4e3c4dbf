"""Pipes and other ducts, and their friction."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, ClassVar

import numpy as np
from pydantic import BeforeValidator, Field

from ...core import MM, TYPED, Number, Problem, later, refusal, tr
from ...physics.arrays import Floats, Ints
from ...physics.flow import circle_area_m2, entry_length_m, hydraulic_diameter_m, pressure_of_head_pa
from ...physics.friction import (
    HAZEN_WILLIAMS_EXPONENT,
    LAWS,
    TURBULENT_LIMIT,
    hazen_williams_resistance,
    is_hydraulically_smooth,
    manning_resistance,
)
from ..seam.contents import Basis
from ..seam.keys import (
    AS_KEYS,
    AS_TEXT,
    EITHER,
    CatalogueId,
    Keys,
    Millimetres,
)
from ..seam.kind import Item, Kind, Pick
from ..seam.resolver import Resolver
from ..solver.laws import PIPE_LAW, Drop, Factor, OwnLaw, magnitude

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network

SMOOTH_ROUGHNESS_MM = 0.0015

_IMPLAUSIBLE_VELOCITY_M_S = 10.0
_LONGEST_ENTRY_BORES = 70
_GIVEN = later("Pipe given in the file")
_COLD_WATER_M2_S = (0.7e-6, 1.8e-6)  # from about 35 to 0 °C
# By a pipe's key: r and the power n in h = r Qⁿ, and the name of its row in the result.
WATER_MAIN_LAWS = {
    "hazen_williams_c": (hazen_williams_resistance, HAZEN_WILLIAMS_EXPONENT, later("Pipe by Hazen–Williams")),
    "manning_n": (manning_resistance, 2.0, later("Pipe by Chezy–Manning")),
}


class Pipe(Keys):
    """A round pipe by its bore, a rectangular duct by its sides, or any duct by area and perimeter."""

    bore_mm: Millimetres | None = None
    width_mm: Millimetres | None = None
    height_mm: Millimetres | None = None
    area_mm2: Number | None = Field(None, ge=0.5, le=1e8)
    perimeter_mm: Number | None = Field(None, ge=1, le=1e6)
    roughness_mm: Number | None = Field(None, ge=0, le=100)
    hazen_williams_c: Number | None = Field(None, ge=1, le=1e6, description="In place of roughness_mm.")
    manning_n: Number | None = Field(None, ge=1e-6, le=1, description="In place of roughness_mm.")

    def model_post_init(self, _: object) -> None:
        walls = (self.roughness_mm, self.hazen_williams_c, self.manning_n)
        if any(walls[1:]) and (walls.count(None) < 2 or not self.bore_mm):
            message = tr("Give bore_mm, and only one of roughness_mm, hazen_williams_c and manning_n.")
            raise refusal("pipe-shape", message)
        sides, outline = (self.width_mm, self.height_mm), (self.area_mm2, self.perimeter_mm)
        given = 4 - (sides + outline).count(None)
        if given != (0 if self.bore_mm else 2) or (given and not (all(sides) or all(outline))):
            raise refusal(
                "pipe-shape", tr("Give bore_mm, or width_mm and height_mm, or area_mm2 and perimeter_mm.")
            )
        # A circle has the shortest outline; the margin allows for rounded figures.
        if self.area_mm2 and self.perimeter_mm and self.perimeter_mm**2 < 0.95 * 4 * math.pi * self.area_mm2:
            raise refusal("pipe-shape", tr("No shape has so short a perimeter for its area. Check both."))


def _shared_pipe(keys: object) -> object:
    """A large network repeats a few pipes, so each is checked and kept once."""
    try:
        return _checked_pipe(**keys) if isinstance(keys, dict) else keys
    except (TypeError, ValueError):
        return keys  # checked again where it stands, for the message


@lru_cache(maxsize=1024, typed=True)
def _checked_pipe(**keys: object) -> Pipe:
    return Pipe.model_validate(keys)


class PipeKind(Kind):
    pipe: (
        Annotated[
            Annotated[CatalogueId, AS_TEXT] | Annotated[Pipe, BeforeValidator(_shared_pipe), AS_KEYS], EITHER
        ]
        | None
    ) = None
    pipe_series: CatalogueId | None = Field(None, description="What this section's `auto` picks from.")
    length_m: Annotated[float, Field(ge=0, le=1e6), TYPED] | None = None
    friction_factor: Number | None = Field(None, ge=0, le=100, description="Fixes Darcy's λ.")

    headings: ClassVar = {
        "pipe": later("Pipe"),
        "pipe_series": later("Pipe series"),
        "pipe.bore_mm": later("Pipe bore [mm]"),
        "pipe.roughness_mm": later("Pipe roughness [mm]"),
        "pipe.hazen_williams_c": later("Hazen–Williams C"),
        "pipe.manning_n": later("Manning's n"),
        "pipe.width_mm": later("Duct width [mm]"),
        "pipe.height_mm": later("Duct height [mm]"),
        "pipe.area_mm2": later("Duct area [mm²]"),
        "pipe.perimeter_mm": later("Duct perimeter [mm]"),
        "length_m": later("Length [m]"),
        "friction_factor": later("Fixed λ"),
    }
    picks: ClassVar = {"pipe": Pick(("pipe",), exclusive=True)}
    laid_twice: ClassVar[tuple[str, ...]] = ("pipe", "length_m", "friction_factor")

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        ducts, pipes = resolver.contents.ducts, resolver.having("pipe")
        ducts.length_m[:] = np.fmax(resolver.numbers("length_m"), 0.0)
        ducts.friction_factor[:] = resolver.numbers("friction_factor")
        needs_pipe = (ducts.length_m > 0) | ~np.isnan(ducts.friction_factor)
        for link in set(np.flatnonzero(needs_pipe).tolist()) - pipes.keys():
            message = tr("A length or a friction_factor needs a pipe. Add pipe.")
            resolver.fault(link, ("length_m",), "no-pipe", message)
        named = defaultdict(list)
        for link in [link for link, pipe in pipes.items() if isinstance(pipe, str)]:
            name = pipes.pop(link)
            if resolver.choose(link, ("pipe",), name):
                named[name].append(link)
        for name, links in named.items():
            _lay_named(resolver, np.array(links), name)
        if pipes:
            _lay_given(resolver, pipes)
        for link in np.flatnonzero(ducts.roughness_m > ducts.diameter_m / 2).tolist():
            message = tr("The roughness is more than half the bore. Both are in mm.")
            resolver.fault(link, ("pipe",), "implausible", message)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        yield from _friction_warnings(solution)
        yield from _water_main_warnings(solution)
        yield from _assumptions(solution.network)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        if isinstance(self.pipe, str):
            yield Item(self.pipe, unit="m"), self.length_m or 0.0
        elif self.pipe:
            yield Item("", "pipe", _GIVEN, network.pipe_size(link), "m"), self.length_m or 0.0


def _lay_named(resolver: Resolver, links: Ints, name: str) -> None:
    choice = resolver.contents.chooser.choose(resolver.contents.components[name])
    bore_m = (choice.component.bore_mm or 0.0) * MM
    values = np.full(links.size, choice.value.value or 0.0)
    _lay(resolver, links, circle_area_m2(bore_m), bore_m, Basis(name, choice.value.quantity, choice), values)


def _lay_given(resolver: Resolver, pipes: dict[int, Pipe]) -> None:
    diameter_m = np.array([pipe.bore_mm for pipe in pipes.values()], float) * MM
    area_m2, listed = circle_area_m2(diameter_m), list(pipes.values())
    for at in np.flatnonzero(np.isnan(diameter_m)):
        width, height = listed[at].width_mm or 0.0, listed[at].height_mm or 0.0
        area_m2[at] = (listed[at].area_mm2 or width * height) * MM**2
        diameter_m[at] = hydraulic_diameter_m(
            area_m2[at], (listed[at].perimeter_mm or 2 * (width + height)) * MM
        )
    links, roughness_mm = np.fromiter(pipes, np.intp), np.array([pipe.roughness_mm for pipe in listed], float)
    ducts, unstated = resolver.contents.ducts, links[np.isnan(roughness_mm)]
    ducts.area_m2[links], ducts.diameter_m[links] = area_m2, diameter_m
    unstated = unstated[np.isnan(ducts.friction_factor[unstated]) & (ducts.length_m[unstated] > 0)]
    rest = ~np.isin(links, _lay_water_mains(resolver, {link: pipes[link] for link in unstated.tolist()}))
    basis = Basis("pipe", "roughness_mm", name=_GIVEN)
    roughness_mm = np.nan_to_num(roughness_mm[rest], nan=SMOOTH_ROUGHNESS_MM)
    _lay(resolver, links[rest], area_m2[rest], diameter_m[rest], basis, roughness_mm)


def _power_drop(flow: Floats, resistance: Floats, power: Floats) -> Drop:
    size = magnitude(flow)
    chord = resistance * size ** (power - 1)
    return Drop(chord * flow, chord * (1 + (power - 1) * (flow / size) ** 2))


def _lay_water_mains(resolver: Resolver, pipes: dict[int, Pipe]) -> Ints:
    """Those of these pipes that name an empirical law, which then takes the place of λ."""
    ducts = resolver.contents.ducts
    resistance, power = np.zeros((2, ducts.length_m.size, 1))
    for key, (formula, exponent, name) in WATER_MAIN_LAWS.items():
        if given := {link: value for link, pipe in pipes.items() if (value := getattr(pipe, key))}:
            links, values = np.array(list(given)), np.array(list(given.values()))
            loops = np.array([resolver.layout.links[link].in_parallel for link in given])
            head_m = formula(values, ducts.diameter_m[links], ducts.length_m[links]) / loops**exponent
            resistance[links, 0] = pressure_of_head_pa(head_m, resolver.liquid.density_kg_m3)
            power[links], ducts.friction_factor[links] = exponent, 0.0
            resolver.add(links, Basis("pipe", key, name=name, law=PIPE_LAW), values)
    if (links := np.flatnonzero(power)).size:
        resolver.contents.laws[PIPE_LAW] = OwnLaw(links, _power_drop, (resistance[links], power[links]))
    return links


def _lay(
    resolver: Resolver, links: Ints, area_m2: Factor, diameter_m: Factor, basis: Basis, values: Floats
) -> None:
    """`values` are roughnesses or friction factors, as the basis says. A λ in the file goes before them."""
    ducts = resolver.contents.ducts
    ducts.area_m2[links], ducts.diameter_m[links] = area_m2, diameter_m
    is_fixed, has_length = ~np.isnan(ducts.friction_factor[links]), ducts.length_m[links] > 0
    fixed = links[is_fixed & has_length]
    as_fixed = Basis(basis.id, "friction_factor", name=later("λ given in the file"))
    resolver.add(fixed, as_fixed, ducts.friction_factor[fixed])
    resolver.add(links[~is_fixed & has_length], basis, values[~is_fixed & has_length])
    if basis.quantity == "friction_factor":
        ducts.friction_factor[links[~is_fixed]] = values[~is_fixed]
    else:
        ducts.roughness_m[links[~is_fixed]] = values[~is_fixed] * MM


def _assumptions(network: "Network") -> Iterator[Problem]:
    found_in, links = network.system.found_in, network.links
    no_length = np.flatnonzero((network.ducts.length_m == 0) & ~np.isnan(network.ducts.area_m2)).tolist()
    yield from found_in(
        [link for link in no_length if links[link].section.length_m is None],
        "no-length",
        tr("The pipe has no length_m, so only its bore is used."),
    )
    smooth = network.system.laws.follows_friction_law & (
        network.ducts.roughness_m == SMOOTH_ROUGHNESS_MM * MM
    )
    yield from found_in(
        [
            at
            for at in np.flatnonzero(smooth).tolist()
            if getattr(links[at].section.pipe, "roughness_mm", 0) is None
        ],
        "roughness-assumed",
        tr(
            "No roughness_mm is given, so {roughness:g} mm (drawn copper) is assumed.",
            roughness=SMOOTH_ROUGHNESS_MM,
        ),
        level="note",
    )


def _water_main_warnings(solution: "Solution") -> Iterator[Problem]:
    if not (law := solution.system.laws.own.get(PIPE_LAW)):
        return
    message = tr(
        "Hazen–Williams and Chezy–Manning hold for cold water in turbulent flow, which this is not. "
        "Give roughness_mm instead."
    )
    reynolds, (thinnest, thickest) = solution.reynolds[law.links], _COLD_WATER_M2_S
    if thinnest <= solution.network.liquid.kinematic_viscosity_m2_s <= thickest:
        slow = law.links[(reynolds > 0) & (reynolds < TURBULENT_LIMIT)]
        yield from solution.system.found_in(slow, "friction-range", message, level="note")
    else:
        yield from solution.system.found_in(law.links, "friction-range", message)


def _friction_warnings(solution: "Solution") -> Iterator[Problem]:
    ducts, laws, found_in = solution.network.ducts, solution.system.laws, solution.system.found_in
    law, reynolds = LAWS[laws.friction], solution.reynolds
    roughness = np.nan_to_num(ducts.roughness_m / ducts.diameter_m)
    flowing = (ducts.length_m > 0) & (reynolds > 0)
    by_law, laminar = flowing & laws.follows_friction_law, reynolds <= law.laminar_limit
    turbulent = by_law & (reynolds >= TURBULENT_LIMIT)
    yield from found_in(
        by_law & ~laminar & ~turbulent,
        "transition",
        tr(
            "The flow is between laminar and turbulent (Re {low:g} to {high:g}), where λ is interpolated "
            "and uncertain.",
            low=law.laminar_limit,
            high=TURBULENT_LIMIT,
        ),
        level="note",
    )
    yield from found_in(
        turbulent & (reynolds > law.highest_reynolds),
        "friction-range",
        tr(
            "Re is above {limit:,.0f}, the end of the {law} law's range.",
            limit=law.highest_reynolds,
            law=laws.friction,
        ),
    )
    if law.smooth_only:
        yield from found_in(
            turbulent & ~is_hydraulically_smooth(reynolds, roughness, solution.friction_factor),
            "friction-range",
            tr(
                "The {law} law is for smooth pipes, and this pipe is not. Use friction: colebrook.",
                law=laws.friction,
            ),
        )
    yield from found_in(
        turbulent & (roughness > law.highest_relative_roughness),
        "friction-range",
        tr(
            "The roughness is above {limit:.0%} of the bore, outside the friction law's range.",
            limit=law.highest_relative_roughness,
        ),
    )
    yield from found_in(
        flowing & ~by_law & laminar & (ducts.friction_factor > 0),
        "fixed-friction",
        tr("λ is fixed here, but the flow is laminar, where λ is 64/Re."),
    )
    in_parallel = solution.network.contents.in_parallel
    round_m2 = circle_area_m2(ducts.diameter_m) * (1 if in_parallel is None else in_parallel)
    yield from found_in(
        by_law & laminar & ~np.isclose(ducts.area_m2, round_m2, atol=0),
        "laminar-duct",
        tr(
            "64/Re on the hydraulic diameter is only a rough guide for laminar flow in a duct that is not "
            "round."
        ),
        level="note",
    )
    short = by_law & (ducts.length_m < _LONGEST_ENTRY_BORES * ducts.diameter_m)
    columns = (column[short].tolist() for column in (ducts.diameter_m, reynolds, solution.friction_factor))
    short[short] = ducts.length_m[short] < list(map(entry_length_m, *columns))
    yield from found_in(
        short,
        "entry-length",
        tr("The pipe is shorter than its entry length, so its friction may be higher than shown."),
        level="note",
    )
    yield from found_in(
        solution.flow_size_m3_s > _IMPLAUSIBLE_VELOCITY_M_S * ducts.area_m2,
        "velocity",
        tr(
            "The velocity is above {limit:g} m/s. Check the bore, the flow and their units.",
            limit=_IMPLAUSIBLE_VELOCITY_M_S,
        ),
    )
