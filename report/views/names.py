"""What people call the sections, nodes and parts that a result knows by their ids."""

from collections.abc import Sequence

from ...core import later, tr
from ...core.language import local_decimal
from ...core.problems import as_written, with_side
from ...network.components.pipework.systems import WORDS as FITTINGS
from ...network.results import Result

# These are keys of the file, and no catalogue ids.
_GIVEN = {
    "kv": later("Kv as entered"),
    "zeta": later("ζ as entered"),
    "length": later("Guessed pipe lengths"),
    **FITTINGS,
}


def node_name(id: str) -> str:
    return with_side(id, as_written(id))


def section_name(result: Result | None, id: str) -> str:
    written = as_written(id)
    return with_side(id, result.names.sections.get(written, written) if result else written)


def few_names(result: Result, ids: Sequence[str], most: int) -> str:
    return ", ".join(section_name(result, id) for id in ids[:most]) + " …" * (len(ids) > most)


def part_name(result: Result, id: str, setting: str | None = None) -> str:
    name = result.names.parts.get(id)
    if name is None and id in _GIVEN:
        name = tr(_GIVEN[id])
    elif name is None:
        name = next((used.name for used in result.coefficients if used.id == id and used.name), id)
    return name if setting is None else tr("{name} at {setting}", name=name, setting=local_decimal(setting))
