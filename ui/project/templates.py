"""The example installations, named in the user's language."""

from typing import Any

from ...core import current_language, later, tr
from ...network import Installation, example_names, example_text, loads
from ...network.formats.loading import from_data
from ...network.formats.writing import to_data

FIRST = "house"

_TITLES = {
    "house": later("Two-storey house"),
    "rooms": later("House from its rooms"),
    "bungalow": later("Floor-heated bungalow"),
    "flats": later("Block of flats"),
    "manifold": later("Bungalow with a manifold"),
    "heat-pump": later("Heat pump retrofit"),
    "mixed": later("Radiators and a mixed floor"),
    "gravity": later("Old gravity system"),
    "one-pipe": later("One-pipe loop"),
    "reverse-return": later("Offices with a reverse return"),
    "starter": later("Two radiators"),
    "parts-list": later("Parts-list loop"),
}
_VARIANTS = (later("Constant pressure"), later("Wider pipes"))
# Whole names, or else the words between their hyphens. These are names of things, not sentences.
_POLISH = dict(
    pair.split(":")
    for pair in """
    bathroom:łazienka bedroom:sypialnia boiler:kocioł bypass:obejście feed:dopływ ground:parter
    guest:gościnny hall:hol heat-pump:pompa-ciepła kitchen:kuchnia landing:piętro living:salon
    living-room:salon lounge:korytarz main:magistrala manifold:rozdzielacz narrow:wąska nursery:dziecięcy
    office:biuro outdoors:zewnątrz pump:pompa return:powrót riser:pion study:gabinet supply:zasilanie
    overflow:upust mixer:mieszacz floors:podłogówka
    tee-in:trójnik-1 tee-out:trójnik-2 to-bedroom:do-sypialni to-boiler:do-kotła to-kitchen:do-kuchni
    to-living:do-salonu to-study:do-gabinetu wide:szeroka downcomer:pion-powrotny
    """.split()  # noqa: SIM905
)


def titles() -> dict[str, str]:
    return {name: tr(_TITLES.get(name, name)) for name in dict.fromkeys([*_TITLES, *example_names()])}


def load(name: str) -> Installation:
    data = to_data(loads(example_text(name)))
    if current_language() == "pl":
        _in_polish(data)
    return from_data(data | {"name": titles()[name]})


def _in_polish(data: dict[str, Any]) -> None:
    rooms = data.get("rooms", [])
    for element in (element for room in rooms for element in room.get("elements", ())):
        if any(room["id"] == element.get("beyond") for room in rooms):
            element["beyond"] = _polish(element["beyond"])
    for part in (*data["sections"], *rooms, data.get("plant", {})):
        part.update({key: _polish(part[key]) for key in ("id", "from", "to", "at", "room") if key in part})
    if "plant" in data:
        data["plant"].setdefault("id", "źródło")
    data["nodes"] = {_polish(name): node for name, node in data.get("nodes", {}).items()}
    for variant in data.get("design", {}).get("variants", ()):
        variant["name"] = tr(variant["name"]) if variant["name"] in _VARIANTS else variant["name"]


def _polish(name: str) -> str:
    return _POLISH.get(name) or "-".join(_POLISH.get(word, word) for word in name.split("-"))
