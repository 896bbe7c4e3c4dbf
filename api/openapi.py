"""The OpenAPI 3.1 description, derived from the operations and from the models that the command line uses."""

import json
import re
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from ..core.fields import own_first
from .limits import LIMITS, MB
from .operations import Body, Group, Operation, Page
from .reading import FILE_PART, Common
from .replies import KINDS, MEDIA_TYPES, PROBLEM_TYPE, WARNINGS_HEADER, ProblemDocument

Schema = dict[str, Any]
Use = tuple[Any, JsonSchemaMode]  # a model, read or written

_ABOUT = f"""Hydraulics of central heating, from the manometer to the yearly bill.

Each answer is the document that the command line prints with `--json`. Errors are RFC 9457 problem documents.
Messages are English or Polish, by `Accept-Language` or `lang`. A body may hold up to \
{LIMITS.body_bytes // MB} MB; `GET /v1/limits` gives every limit.

The examples run as they stand, from top to bottom. Those that name a run need a sheet reduced with \
`save=example-run`.
"""
_FILE = {"type": "string", "format": "binary"}
_PATH_KEYS: dict[str, Schema] = {"number": {"type": "integer", "minimum": 1}}
_QUALIFIED = re.compile(r"zetaflow__([a-z]+)__(\w+?)__([A-Z]\w*)")


def describe(groups: Sequence[Group], *, needs_token: bool) -> Schema:
    uses = [use for group in groups for operation in group.operations for use in _uses(operation)]
    references, shared = models_json_schema(
        list(dict.fromkeys(uses)), ref_template="#/components/schemas/{model}"
    )
    paths: dict[str, Schema] = {}
    for group in groups:
        for operation in group.operations:
            entry = {"tags": [group.name], **_operation(operation, references)}
            paths.setdefault(operation.path, {})[operation.method.lower()] = entry
    description: Schema = {
        "openapi": "3.1.0",
        "info": {"title": "Zetaflow", "version": version("zetaflow"), "description": _ABOUT},
        "tags": [{"name": group.name, "description": group.description} for group in groups],
        "paths": paths,
        "components": {"schemas": shared["$defs"], "responses": _errors(references)},
    }
    if needs_token:
        description["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        description["security"] = [{"token": []}]
    return _with_short_names(description, list(shared["$defs"]))


def _uses(operation: Operation) -> Iterator[Use]:
    yield ProblemDocument, "serialization"
    if isinstance(operation.gives, type):
        yield operation.gives, "serialization"
    if operation.body and operation.body.model:
        yield operation.body.model, "validation"


def _with_short_names(description: Schema, names: list[str]) -> Schema:
    """Pydantic tells models of one name apart by their whole module path; the package is mostly enough."""
    found = {match[0]: match for name in names if (match := _QUALIFIED.match(name))}
    short = {name: match[1].title() + match[3] for name, match in found.items()}

    def renamed(match: re.Match[str]) -> str:
        if [*short.values(), *names].count(short[match[0]]) == 1:
            return short[match[0]]
        return match[1].title() + match[2].title().replace("_", "") + match[3]

    shortened: Schema = json.loads(_QUALIFIED.sub(renamed, json.dumps(description)))
    return shortened


def _operation(operation: Operation, references: dict[Use, Schema]) -> Schema:
    summary, _, description = operation.text.partition("\n\n")
    entry = {
        "operationId": operation.name,
        "summary": summary.rstrip("."),
        "description": description,
        "parameters": [_with_example(parameter, operation) for parameter in _parameters(operation)],
        "responses": {
            **{str(status): _success(operation, status, references) for status in operation.statuses},
            **{str(status): {"$ref": f"#/components/responses/{status}"} for status in _statuses(operation)},
        },
    }
    return entry | ({"requestBody": _body(operation.body, references)} if operation.body else {})


def _parameters(operation: Operation) -> Iterator[Schema]:
    for key in re.findall(r"{(\w+)}", operation.path):
        schema = _PATH_KEYS.get(key, {"type": "string", "minLength": 1})
        yield {"name": key, "in": "path", "required": True, "schema": schema}
    if operation.etag in ("takes", "needs"):
        yield {
            "name": "If-Match",
            "in": "header",
            "description": "The ETag of what you last fetched, or * for whatever is stored now. "
            "Without it, a request that would overwrite or delete gets 428.",
            "schema": {"type": "string"},
            **({"example": "*"} if operation.etag == "needs" else {}),
        }
    if operation.options:
        yield from _query(operation.options, complete=operation.options_complete)
    yield from _query(operation.query)
    takes_a_file = operation.body and operation.body.is_file
    yield from (parameter for parameter in _query(Common) if parameter["name"] == "lang" or takes_a_file)


def _query(model: type[BaseModel], *, complete: bool = True) -> Iterator[Schema]:
    whole = model.model_json_schema()
    for own, field in own_first(model).items():
        name = field.alias or own
        schema = whole["properties"][name]
        # A query has no null and no nested object.
        schema = next(choice for choice in schema.get("anyOf", [schema]) if "type" in choice) | (
            {"default": schema["default"]} if schema.get("default") not in (None, "") else {}
        )
        if schema["type"] == "object":
            schema = {"type": "array", "items": {"type": "string", "description": "KEY=VALUE"}}
        left_out = ("title", "description", "group", *(["default"] if schema.get("default") == "" else []))
        yield {
            "name": name,
            "in": "query",
            "required": complete and field.is_required(),
            "description": " ".join(filter(None, (field.title and f"{field.title}.", field.description))),
            "schema": {key: value for key, value in schema.items() if key not in left_out},
        }


def _with_example(parameter: Schema, operation: Operation) -> Schema:
    name = parameter["name"]
    return parameter | ({"example": operation.example[name]} if name in operation.example else {})


def _body(body: Body, references: dict[Use, Schema]) -> Schema:
    content: Schema = {}
    for media_type, example in body.examples.items():
        schema = references[body.model, "validation"] if body.model else {"type": "string"}
        content[media_type] = {"schema": schema, "example": example}
    if body.is_file:
        parts: Schema = {name: _FILE | {"description": text} for name, text in body.attached.items()}
        if body.repeatable:
            parts[body.repeatable] = parts[body.repeatable] | {"type": "array", "items": _FILE}
            del parts[body.repeatable]["format"]
        form = {"type": "object", "required": [FILE_PART], "properties": {FILE_PART: _FILE, **parts}}
        content |= {"multipart/form-data": {"schema": form}, MEDIA_TYPES[""]: {"schema": _FILE}}
    description = f"{body.description} Up to {body.limit_bytes // MB} MB.".strip()
    return {"required": True, "description": description, "content": content}


def _success(operation: Operation, status: int, references: dict[Use, Schema]) -> Schema:
    headers = {}
    if isinstance(operation.gives, type):
        content = {MEDIA_TYPES["json"]: {"schema": references[operation.gives, "serialization"]}}
    else:
        content = {
            MEDIA_TYPES[end]: {"schema": {} if end in ("json", "yaml", "csv") else _FILE}
            for end in operation.gives
        }
        headers[WARNINGS_HEADER] = "Any warnings, as a JSON list of {code, where, message}."
    if operation.etag:
        headers["ETag"] = "For the If-Match of the next change."
    if issubclass(operation.query, Page):
        headers["Link"] = "The next page, if there is one."
    if status == 201:
        headers["Location"] = "Where it now is."
    return {
        "description": "Created." if status == 201 else "Done.",
        "content": content,
        "headers": {
            name: {"description": text, "schema": {"type": "string"}} for name, text in headers.items()
        },
    }


def _statuses(operation: Operation) -> list[int]:
    statuses = [401, 403, 413, 422, 429, 503]
    statuses += [400, 408] if operation.body else []
    statuses += [404] if operation.names_a_resource else []
    statuses += [409] if operation.method != "GET" else []
    statuses += [412, 428] if operation.etag in ("takes", "needs") else []
    return sorted(statuses)


def _errors(references: dict[Use, Schema]) -> Schema:
    return {
        str(status): {
            "description": " ".join(f"{title}." for same, title in KINDS.values() if same == status),
            "content": {PROBLEM_TYPE: {"schema": references[ProblemDocument, "serialization"]}},
        }
        for status, _ in KINDS.values()
    }
