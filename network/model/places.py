"""Wording the place of a problem: file, line, section and key."""

from collections.abc import Callable
from dataclasses import dataclass

from ...core import KeyPath, Problem, dotted, tr
from ...core.problems import Place, verbatim
from .installation import Installation


@dataclass(frozen=True)
class Origin:
    """Where an installation was read from. `locate` words a key's place in it, such as its line.

    It is pickled with the installation, so it cannot be a lambda or a local function.
    """

    locate: Callable[[KeyPath], str]
    notes: tuple[Problem, ...] = ()  # on what the file holds and the installation does not

    def __deepcopy__(self, memo: object) -> "Origin":
        return self  # it never changes, and may hold a whole workbook


def place(
    path: KeyPath, origin: Origin | None, section_id: Callable[[int], object], plant_id: str = ""
) -> Place:
    ids = {"sections": [plant_id]} if path[:1] == ("plant",) and plant_id else {}
    if path[:1] == ("nodes",) and len(path) > 1:
        ids = {"nodes": [str(path[1])]}
    words = [origin.locate(path) if origin else ""]
    if path[:1] == ("sections",) and len(path) > 1 and isinstance(path[1], int):
        name = section_id(path[1])
        words.append(tr("section {name}", name=verbatim(name) if name else path[1] + 1))
        ids, path = {"sections": [str(name)] if name else []}, path[2:]
    return Place(", ".join(filter(None, [*words, dotted(path)])), **ids)


def place_in(installation: Installation, path: KeyPath) -> Place:
    plant_id = installation.plant.id if installation.plant else ""
    found = place(path, installation._origin, lambda index: installation.sections[index].id, plant_id)
    if path[:1] == ("rooms",) and len(path) > 1 and isinstance(path[1], int):
        return Place(found, rooms=[installation.rooms[path[1]].id])
    return found
