"""The storeys of the building, from the rooms or else from the heights, and what stands on each."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from statistics import median_low
from typing import NamedTuple

from ...core import tr
from ...network.model.installation import Installation, Section
from ..style import one_line

_LOWEST_STOREY_M = 2.0
_RADIATOR_M = 1.0  # how far above its storey's pipes a radiator may hang
_LONGEST_NAME = 24
_NUMBER = re.compile(r"[-+]?\d{1,4}")
# How users name storeys, in English and in Polish. The first that fits counts.
_RANKS = {
    "basement|cellar|piwnic|suteren": -1,
    "ground|downstairs|parter|przyziem": 0,
    "attic|loft|poddasz|strych": 1000,
    r"fourth|czwart|\biv\b": 4,
    r"third|trzec|\biii\b": 3,
    r"second|drugi|\bii\b": 2,
    r"first|upstairs|upper|pierwsz|\bi\b|^pi[eę]tro$": 1,
}


class Storeys(NamedTuple):
    """Storeys count from 0, the lowest. With none known, all three are empty."""

    names: list[str]
    of_section: Mapping[str, int]  # of loads
    of_node: Mapping[str, int]  # where its height tells


def storeys_of(installation: Installation) -> Storeys:
    heights = _heights(installation)
    loads = [section for section in installation.sections if section.is_terminal]
    in_room = {room.id: room.storey for room in installation.rooms}
    named = {s.id: storey for s in loads if (storey := in_room.get(s.room or ""))}
    load_m = {s.id: heights.get(s.end or "", heights.get(s.start or "", 0.0)) for s in loads}
    if named:
        met = defaultdict(list)
        for name, storey in named.items():
            met[storey].append(load_m[name])
        written = [storey for storey in dict.fromkeys(filter(None, in_room.values())) if storey in met]
        order = _in_order(written, {storey: median_low(met[storey]) for storey in met})
        floors_m = [median_low(met[storey]) for storey in order]
        names = [
            tr("Storey {name}", name=s) if _NUMBER.fullmatch(s) else one_line(s, _LONGEST_NAME) for s in order
        ]
        of_section = {name: order.index(storey) for name, storey in named.items()}
    else:
        floors_m = []
        for height_m in sorted(load_m.values()):
            if not floors_m or height_m - floors_m[-1] >= _LOWEST_STOREY_M:
                floors_m.append(height_m)
        if len(floors_m) < 2:
            return Storeys([], {}, {})
        names = list(map(_level_name, floors_m))
        of_section = {name: sum(f <= height_m for f in floors_m) - 1 for name, height_m in load_m.items()}
    if not heights or floors_m != sorted(set(floors_m)):
        return Storeys(names, of_section, {})
    if (lowest_m := min(heights.values())) <= floors_m[0] - _LOWEST_STOREY_M:  # a cellar with no radiator
        names, floors_m = [_level_name(lowest_m), *names], [lowest_m, *floors_m]
        of_section = {name: storey + 1 for name, storey in of_section.items()}
    of_node = {node: max(bisect_left(floors_m, m + _RADIATOR_M) - 1, 0) for node, m in heights.items()}
    return Storeys(names, of_section, of_node)


def _heights(installation: Installation) -> dict[str, float]:
    """Those given, and the 0 of the nodes before them. Empty if some are missing on the way up."""
    given = {name: n.elevation_m for name, n in installation.nodes.items() if n.elevation_m is not None}
    rising = [section for section in installation.sections if section.start and section.end in given]
    if any(_is_too_short(section, given) for section in rising):
        return {}
    return {section.start or "": 0.0 for section in rising} | given


def _is_too_short(section: Section, given: Mapping[str, float]) -> bool:
    """To climb from 0, where its start has no height: so only the top of the riser was given one."""
    climb_m = abs(given[section.end or ""])
    return section.start not in given and climb_m > (section.length_m or climb_m) + _RADIATOR_M


def _in_order(storeys: list[str], heights_m: Mapping[str, float]) -> list[str]:
    """By what their names say, or else by height, and then as the rooms are listed."""
    ranks = {storey: rank for storey in storeys if (rank := _rank(storey)) is not None}
    return sorted(storeys, key=(ranks if len(ranks) == len(storeys) else heights_m).__getitem__)


def _rank(storey: str) -> float | None:
    if number := _NUMBER.search(storey):
        return int(number[0])
    return next((rank for words, rank in _RANKS.items() if re.search(words, storey.casefold())), None)


def _level_name(height_m: float) -> str:
    return tr("Level {height:+g} m", height=round(height_m, 2)).replace("+0 ", "±0 ").replace("-", "−")
