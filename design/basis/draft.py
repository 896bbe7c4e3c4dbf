"""An installation whose open choices hold stand-ins, so that it can be solved while they are made."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

from ...catalogue import Catalogue
from ...catalogue.model import Component, Kind
from ...core import Fault, KeyPath, quoted, suggestion, tr
from ...network.engine import Network, all_faults, prepare, refuse, stored_number
from ...network.model import AUTO, VALVE_KEYS, Installation, Pump, Radiator, Valve
from .design_point import Demand
from .filling import Choices, filled, has_loads, left_open, written_parts
from .pipe_ranges import Ranges, pipe_range_faults, pipe_ranges
from .prices import OTHER_IDS
from .regulators import Regulators


@dataclass(frozen=True)
class Draft:
    installation: Installation
    catalogue: Catalogue
    pipe_ranges: Ranges
    auto_pumps: list[KeyPath]
    auto_radiators: list[KeyPath]
    pumps: list[Component]
    radiators: list[Component]
    regulators: Regulators

    @property
    def auto_pipes(self) -> list[KeyPath]:
        return list(self.pipe_ranges)

    @property
    def pipe_sizes(self) -> list[Component]:
        """All that any `pipe: auto` may take."""
        return list({size.id: size for sizes in self.pipe_ranges.values() for size in sizes}.values())

    def choosing(self, choices: Choices) -> Self:
        return replace(self, installation=filled(self.installation, choices))

    def network(self) -> Network:
        return prepare(self.installation, self.catalogue)

    def demand(self) -> Demand:
        network = self.network()
        return Demand(network, [p for p in network.running_pumps if network.links[p].path in self.auto_pumps])


def draft_of(installation: Installation, catalogue: Catalogue) -> Draft:
    """InputError lists all that stands in the way of a design."""
    installation, brief = filled(installation, dict(_unset(installation))), installation.design
    pumps, radiators = (left_open(installation, key) for key in ("pump", "radiator"))
    regulators = Regulators(installation, catalogue)
    if regulators.sets_an_overflow and brief.pump_mode is None:
        # Under proportional pressure the head falls as rooms shut, and the valve would hardly open.
        brief = brief.model_copy(update={"pump_mode": "constant-pressure"})
        installation = installation.model_copy(update={"design": brief})
    draft = Draft(
        installation,
        catalogue,
        pipe_ranges(installation, catalogue),
        pumps,
        radiators,
        [
            pump
            for pump in catalogue.search(kind="pump")
            if pump.id in (brief.pumps or [pump.id] * pump.common_size)
        ],
        [
            r
            for r in _series(catalogue, "radiator", brief.radiators.series)
            if stored_number(r, "output_w_per_m") or stored_number(r, "output_w")
        ],
        regulators,
    )
    if faults := [*_load_faults(installation), *_range_faults(draft), *regulators.faults(installation)]:
        raise refuse(installation, [*faults, *all_faults(installation, catalogue)])
    return draft.choosing(
        {(*path, "pipe"): sizes[len(sizes) // 2].id for path, sizes in draft.pipe_ranges.items()}
        | {(*path, "pump"): Pump(head_m=0.0) for path in pumps}
        | {(*path, "radiator"): None for path in radiators}
        | regulators.stand_ins(installation)
    )


def _unset(installation: Installation) -> Iterator[tuple[KeyPath, object]]:
    """`auto` as a valve's setting or a radiator's id means the same as leaving it out."""
    for path, part in written_parts(installation).items():
        for key in (*VALVE_KEYS, "radiator"):
            item = getattr(part, key, None)
            if isinstance(item, Valve) and (item.setting or "").lower() == AUTO:
                yield (*path, key), item.id
            elif isinstance(item, Radiator) and item.id == AUTO:
                yield (*path, key), item.model_copy(update={"id": None})


def _series(catalogue: Catalogue, kind: Kind, name: str | None) -> list[Component]:
    return [part for part in catalogue.search(kind=kind, series=name) if part.common_size] if name else []


def _load_faults(installation: Installation) -> Iterator[Fault]:
    if installation.sections and not has_loads(installation):
        message = tr("No section has a load_w, so there is nothing to design for. Add the rooms' loads.")
        yield Fault(("sections",), "no-loads", message)
    rooms_c, zones = installation.envelope().room_c, installation.mixer_zones()
    for index, section in enumerate(installation.sections):
        room_c = rooms_c.get(section.room or "", installation.design.room_c)
        room_c = room_c if section.room_c is None else section.room_c
        return_c = section.return_c
        if return_c is None and not (section.supply_c or section.floor):
            return_c = (zones.get(section.start) or installation.given_fluid).return_c
        if section.is_terminal and return_c is not None and return_c <= room_c:
            message = tr(
                "Water cannot cool to {return_c:g} °C in a room at {room_c:g} °C. Raise return_c.",
                return_c=return_c,
                room_c=room_c,
            )
            yield Fault(("sections", index), "return-below-room", message)
        if section.radiator == AUTO and not section.is_terminal:
            yield Fault(("sections", index, "radiator"), "no-load", tr("To pick a radiator, add load_w."))


def _range_faults(draft: Draft) -> Iterator[Fault]:
    installation, catalogue, brief = draft.installation, draft.catalogue, draft.installation.design
    yield from pipe_range_faults(installation, catalogue, draft.pipe_ranges)
    if not draft.radiators:
        yield Fault(
            ("design", "radiators", "series"), "unknown-series", _choose_series(catalogue, "radiator")
        )
    for name in sorted(set(brief.pumps or ()) - {pump.id for pump in draft.pumps}):
        message = tr("The catalogue has no pump {id}.", id=quoted(name))
        yield Fault(
            ("design", "pumps"), "unknown-component", message + suggestion(name, catalogue.ids("pump"))
        )
    for name in sorted(brief.prices.keys() - catalogue.find(brief.prices).keys() - OTHER_IDS):
        message = tr("The catalogue has no {id}.", id=quoted(name)) + suggestion(name, catalogue.ids())
        yield Fault(("design", "prices", name), "unknown-component", message)


def _choose_series(catalogue: Catalogue, kind: Kind) -> str:
    names = dict.fromkeys(part.series for part in catalogue.search(kind=kind) if part.series)
    return tr("Name a series to pick from: {names}.", names=", ".join(names))
