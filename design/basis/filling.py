"""Writing choices into an installation."""

from collections.abc import Mapping
from typing import Any

from ...core import KeyPath
from ...network.model import AUTO, Installation, PlantParts, Sizing
from .regulators import leaves_regulators_open

# Keyed by where the key stands in the file, such as ("sections", 3, "pipe") or ("plant", "pump").
Choices = Mapping[KeyPath, Any]


def written_parts(installation: Installation) -> dict[KeyPath, PlantParts]:
    parts: dict[KeyPath, PlantParts] = {("plant",): installation.plant} if installation.plant else {}
    return parts | {("sections", index): section for index, section in enumerate(installation.sections)}


def left_open(installation: Installation, key: str) -> list[KeyPath]:
    """The sections whose `key` is `auto`."""
    return [path for path, part in written_parts(installation).items() if getattr(part, key, None) == AUTO]


def has_open_choices(installation: Installation) -> bool:
    """Whether it holds an `auto`, and so cannot be solved before it is designed."""
    parts = written_parts(installation).values()
    choices = (getattr(part, key, None) for part in parts for key in ("pipe", "pump", "radiator"))
    is_open = _has_open_floors(installation) or leaves_regulators_open(installation)
    return is_open or any(getattr(choice, "id", choice) == AUTO for choice in choices)


def _has_open_floors(installation: Installation) -> bool:
    floors = (section.floor for section in installation.sections if section.floor)
    return any(AUTO in (floor.spacing_m, floor.loops) for floor in floors) or bool(
        floors_left_their_supply(installation)
    )


def floors_left_their_supply(installation: Installation) -> dict[int | None, list[int]]:
    """The floors' places among the sections, by that of their mixer. The fluid, as None, comes first."""
    sections, fluid = installation.sections, installation.given_fluid
    floors = [index for index, section in enumerate(sections) if section.floor]
    zones = installation.mixer_zones() if floors else {}
    left: dict[int | None, list[int]] = {}
    if (fluid.supply_c, fluid.return_c, fluid.temperature_c) == (None, None, None):
        left[None] = [at for at in floors if sections[at].start not in zones]
    for index, section in enumerate(sections if zones else ()):
        if section.mixer and None in (section.mixer.supply_c, section.mixer.return_c):
            left[index] = [at for at in floors if zones.get(sections[at].start) is section.mixer]
    return {mixer: served for mixer, served in left.items() if served}


def has_loads(installation: Installation) -> bool:
    return any(section.is_terminal for section in installation.sections)


def with_sizing(installation: Installation, sizing: Sizing | None) -> Installation:
    """With this method of sizing pipes in place of its own, if one is given."""
    brief = installation.design.model_copy(update={"sizing": sizing})
    return installation.model_copy(update={"design": brief}) if sizing else installation


def filled(installation: Installation, choices: Choices) -> Installation:
    parts = written_parts(installation)
    for path, value in choices.items():
        parts[path[:-1]] = parts[path[:-1]].model_copy(update={str(path[-1]): value})
    plant = parts.pop(("plant",), None)
    return installation.model_copy(update={"plant": plant, "sections": list(parts.values())})
