"""The built-in components, read from the seed files."""

import csv
import zlib
from functools import cache
from typing import Any

from .. import seeds
from ..core import use_language
from .columns import COMPONENT_COLUMNS, VALUE_COLUMNS, parse_pairs
from .model import Component, citation

FOLDER = seeds.FOLDER / "catalogue"
_FIRST = ("pipes", "fittings", "valves", "meters", "pumps", "radiators", "hl210")  # the order of listings
_FILES = (*_FIRST, *sorted({path.stem for path in FOLDER.glob("*.csv")} - {*_FIRST, "sources"}))


@cache
def seeds_digest() -> str:
    """Changes whenever a seed file does; the line ends of a Windows checkout do not count."""
    data = b"".join((FOLDER / f"{name}.csv").read_bytes() for name in (*_FILES, "sources"))
    return format(zlib.crc32(data.replace(b"\r", b"")), "08x")


def builtin_components() -> list[Component]:
    sources = {row.pop("key"): row for row in _rows("sources")}
    components: dict[str, dict[str, Any]] = {}
    for row in (row for name in _FILES for row in _rows(name)):
        fields = {field: row[name] for name, field in COMPONENT_COLUMNS.items() if name in row}
        if "source" in fields:
            fields["source"] = _cited(sources[fields["source"]])
        component = components.setdefault(row["id"], {**fields, "builtin": True, "values": []})
        if value := {field: row[name] for name, field in VALUE_COLUMNS.items() if name in row}:
            parameters = parse_pairs(value.get("parameters", ""))
            component["values"].append(
                {**value, **sources[value["source"]], "parameters": parameters, "builtin": True}
            )
    return [Component.model_validate(fields) for fields in components.values()]


def _cited(source: dict[str, str]) -> str:
    with use_language("en"):  # what is stored must not depend on who seeded the store
        return citation(source.get("cites", ""), source["source"])


def _rows(name: str) -> list[dict[str, str]]:
    with (FOLDER / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return [{column: cell for column, cell in row.items() if cell} for row in csv.DictReader(file)]
