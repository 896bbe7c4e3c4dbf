"""Writing choices into an installation."""

from collections.abc import Mapping
from typing import Any

from ...core import KeyPath
from ...network.model import AUTO, Installation, PlantParts, Sizing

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
    return any(getattr(choice, "id", choice) == AUTO for choice in choices)


def has_loads(installation: Installation) -> bool:
    return any(section.load_w for section in installation.sections)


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
