"""Components to database rows and back, and the error for an id that has no row."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...core import NotFoundError, Problem, quoted, suggestion, tr
from ..model import Component, ComponentFields, Value
from ..search_text import without_accents

_COMPONENT_FIELDS = list(ComponentFields.model_fields)
_VALUE_FIELDS = list(Value.model_fields)
_JSON_FIELDS = ("u_parts", "parameters")
_COLUMNS = ", ".join(
    [f'c."{name}"' for name in _COMPONENT_FIELDS] + [f'v."{name}"' for name in _VALUE_FIELDS]
)
IDS_A_QUERY = 900  # below the oldest SQLite's limit on parameters


def select_components(ids: Iterable[str]) -> Iterator[tuple[str, dict[str, str]]]:
    """Queries, with their parameters, whose rows `decode_components` reads."""
    ids = [id for id in ids if id.isprintable()]  # no id holds what a database would refuse to look for
    for start in range(0, len(ids), IDS_A_QUERY):
        parameters = {f"id{index}": id for index, id in enumerate(ids[start : start + IDS_A_QUERY])}
        yield (
            f"SELECT {_COLUMNS} FROM component c LEFT JOIN component_value v ON v.component_id = c.id "
            f"WHERE c.id IN (:{', :'.join(parameters)}) ORDER BY v.builtin DESC, v.position",
            parameters,
        )


def decode_components(rows: Iterable[Sequence[Any]]) -> dict[str, Component]:
    found: dict[str, dict[str, Any]] = {}
    for row in rows:
        component = found.setdefault(row[0], dict(zip(_COMPONENT_FIELDS, row, strict=False), values=[]))
        value = dict(zip(_VALUE_FIELDS, row[len(_COMPONENT_FIELDS) :], strict=True))
        if value["quantity"] is not None:
            component["values"].append(value | {name: json.loads(value[name]) for name in _JSON_FIELDS})
    return {id: Component.model_validate(fields) for id, fields in found.items()}


def unknown_component(id: str, known: Iterable[str]) -> NotFoundError:
    message = tr("The catalogue has no component {id}.", id=quoted(id)) + suggestion(id, known)
    return NotFoundError(Problem(code="unknown-component", where="", message=message))


def component_row(component: Component, position: int) -> dict[str, Any]:
    named = (component.id, component.kind, component.name, component.name_pl, component.manufacturer)
    search_text = without_accents(" ".join([*named, component.series]))
    return component.model_dump(exclude={"values"}) | {"position": position, "search_text": search_text}


def value_rows(id: str, values: Iterable[Value]) -> Iterator[dict[str, Any]]:
    for position, value in enumerate(values):
        row = value.model_dump() | {"component_id": id, "position": position}
        yield row | {name: json.dumps(row[name]) for name in _JSON_FIELDS}
