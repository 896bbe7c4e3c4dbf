"""Names of nodes, rooms and sections that miss their target only by case or spaces."""

from collections import Counter
from collections.abc import Collection
from typing import Any

import networkx as nx

from ...core.fields import columns_of
from ..model.building import FACTORS, POLISH_BEYOND, Room
from ..model.installation import Installation


def with_names_matched(installation: Installation) -> Installation:
    """A name is changed only where it leads nowhere as written, so 'A' and 'a' may still be two nodes."""
    sections, update = installation.sections, dict[str, Any]()
    starts, ends = columns_of(sections, "start", "end").values()
    nodes = {*starts, *ends} - {None}
    spellings = _loose("\0".join(nodes)).split("\0")  # all at once, for the sake of large files
    if len(set(spellings)) < len(nodes) and (twins := _stray_twins(installation)):
        nodes -= twins.keys()
        update["sections"] = sections = [_renamed(section, ("start", "end"), twins) for section in sections]
    rooms = [(room.id, room.name) for room in installation.rooms]
    if rooms and (found := rooms_meant({section.room for section in sections}, rooms)):
        update["sections"] = [_renamed(section, ("room",), found) for section in sections]
    if rooms and (found := _neighbours_meant(installation.rooms)):
        update["rooms"] = [_with_neighbours(room, found) for room in installation.rooms]
    if (plant := installation.plant) and (found := _matches([plant.at], nodes)):
        update["plant"] = _renamed(plant, ("at",), found)
    if found := _matches(installation.nodes, nodes):
        renamed = {found.get(name, name): node for name, node in installation.nodes.items()}
        update["nodes"] = renamed if len(renamed) == len(installation.nodes) else installation.nodes
    if source := installation.design.heat_source:
        ids = {part.id for part in (plant, *sections) if part}
        update["design"] = _renamed(installation.design, ("heat_source",), _matches([source], ids))
    return installation.model_copy(update=update) if update else installation


def rooms_meant(written: Collection[str | None], rooms: Collection[tuple[str, str]]) -> dict[str, str]:
    """For each word that is no id, the one room whose id, or else name, it resembles."""
    ids = {room_id for room_id, _ in rooms}
    counts = Counter(_loose(name) for _, name in rooms)
    by_name = {_loose(name): room_id for room_id, name in rooms if name and counts[_loose(name)] == 1}
    unknown = [word for word in written if word and word not in ids]
    named = {word: by_name[_loose(word)] for word in unknown if _loose(word) in by_name}
    return named | _matches(unknown, ids)


def _neighbours_meant(rooms: list[Room]) -> dict[str, str]:
    """What lies above, below or beyond may also be a Polish word. A room of that name comes first."""
    written = {
        name for room in rooms for name in (room.above, room.below, *(e.beyond for e in room.elements))
    }
    ids = {room.id for room in rooms}
    unknown = [name for name in written if name and name not in ids and name.lower() not in FACTORS]
    words = {name: POLISH_BEYOND[name.lower()] for name in unknown if name.lower() in POLISH_BEYOND}
    return words | rooms_meant(unknown, [(room.id, room.name) for room in rooms])


def _with_neighbours(room: Room, names: dict[str, str]) -> Room:
    elements = [_renamed(element, ("beyond",), names) for element in room.elements]
    renamed: Room = _renamed(room, ("above", "below"), names)
    return renamed.model_copy(update={"elements": elements}) if elements else renamed


def _loose(name: str) -> str:
    return name.casefold().replace(" ", "").replace("-", "").replace("_", "")


def _matches(names: Collection[str | None], known: Collection[str]) -> dict[str, str]:
    """For each unknown name, the one known name that it resembles."""
    if not (unknown := [name for name in names if name and name not in known]):
        return {}
    counts, by_loose = Counter(map(_loose, known)), {_loose(name): name for name in known}
    return {name: by_loose[_loose(name)] for name in unknown if counts[_loose(name)] == 1}


def _stray_twins(installation: Installation) -> dict[str, str]:
    """Spellings that leave a piece with nothing to drive it, or a dead end, each with the one to take."""
    graph = nx.MultiGraph((s.start, s.end) for s in installation.sections if s.start and s.end)
    driven = {name for name, node in installation.nodes.items() if node.pressure_kpa is not None}
    driven |= {section.start or "" for section in installation.sections if section.pump}
    driven |= {installation.plant.at} if installation.plant else set()
    stray = {name for piece in nx.connected_components(graph) if not piece & driven for name in piece}
    if installation.layout == "network":
        stray |= {name for name, degree in graph.degree if degree == 1 and name not in installation.nodes}
    first: dict[str, str] = {}
    for name in sorted(graph, key=stray.__contains__):
        first.setdefault(_loose(name), name)
    twins = {name: first[_loose(name)] for name in stray}
    return {name: twin for name, twin in twins.items() if name != twin and not graph.has_edge(name, twin)}


def _renamed(model: Any, keys: Collection[str], names: dict[str, str]) -> Any:
    update = {key: names[getattr(model, key)] for key in keys if getattr(model, key) in names}
    return model.model_copy(update=update) if update else model
