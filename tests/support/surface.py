"""What programs rely on, and what would break them.

`public_surface` lists names: of Python, commands and flags, routes. `public_contracts` adds signatures
and the shape of every JSON document. At a release, record both:

    python tests/support/surface.py tests/released/VERSION
"""

import inspect
import json
import lzma
import re
import sys
from collections import defaultdict
from functools import cache
from importlib import import_module
from pathlib import Path

import typer

from zetaflow.api import create_app
from zetaflow.cli.main import COMMANDS

PACKAGES = ("api", "calc", "catalogue", "core", "design", "lab", "network", "report", "sheets")
# Classes whose documentation names their public members. The rest, with the constructor, may change.
ONLY_PUBLIC = {"zetaflow.network.Network": ("graph", "node_ids", "section_ids")}
# Models that programs build, besides reading them.
INPUT_MODELS = ("zetaflow.lab.Rig", "zetaflow.network.Installation")
REQUIRED = "required"


def _exports():
    for package in PACKAGES:
        module = import_module(f"zetaflow.{package}")
        yield from ((f"{module.__name__}.{name}", getattr(module, name)) for name in module.__all__)


def _is_model(member):
    return hasattr(member, "model_fields")


def _operations(description):
    for path, operations in description["paths"].items():
        yield from ((f"{method.upper()} {path}", operation) for method, operation in operations.items())


# Names


def _python():
    for package in PACKAGES:
        yield f"zetaflow.{package}", import_module(f"zetaflow.{package}").__all__
    for name, member in _exports():
        if inspect.isroutine(member):
            yield name, inspect.signature(member).parameters
        elif _is_model(member):
            yield name, member.model_fields


def _commands(command, words):
    yield words, [flag for parameter in command.params for flag in parameter.opts if flag.startswith("-")]
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from _commands(command.get_command(None, name), f"{words} {name}")


def _service(description):
    for route, operation in _operations(description):
        yield route, [parameter["name"] for parameter in operation.get("parameters", ())]
    schemas = description["components"]["schemas"].values()
    yield "JSON keys", {key for schema in schemas for key in schema.get("properties", ())}


def public_surface(description):
    root = typer.Typer(add_completion=False)
    for name in COMMANDS:
        root.add_typer(import_module(f"zetaflow.cli.commands.{name}").app)
    places = (*_python(), *_commands(typer.main.get_command(root), "command"), *_service(description))
    return {place: " ".join(sorted(names)) for place, names in places}


# Signatures and members


def signature(function):
    """As in `text catalogue= * lang=`: `=` marks what may be left out, and keywords follow the star."""
    positional, keywords = [], []
    for name, parameter in inspect.signature(function).parameters.items():
        if name != "self" and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            group = keywords if parameter.kind == parameter.KEYWORD_ONLY else positional
            group.append(name if parameter.default is parameter.empty else f"{name}=")
    return " ".join([*positional, "*", *keywords])


def _member_names(cls):
    """The public methods and attributes that we wrote. A model's fields are part of its shape instead."""
    names = set()
    for base in (base for base in cls.__mro__ if base.__module__.startswith("zetaflow.")):
        names |= {*vars(base), *inspect.get_annotations(base)}
        if hasattr(base.__init__, "__code__") and base.__init__.__code__.co_filename.endswith(".py"):
            names |= set(re.findall(r"\bself\.(\w+)(?=[^=\n(]* = )", inspect.getsource(base.__init__)))
    names -= set(getattr(cls, "model_fields", ()))
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _members():
    for name, export in _exports():
        if inspect.isroutine(export):
            yield name, signature(export)
        elif inspect.isclass(export):
            if inspect.isfunction(export.__init__) and not _is_model(export) and name not in ONLY_PUBLIC:
                yield name, signature(export.__init__)
            for key in ONLY_PUBLIC.get(name) or _member_names(export):
                member = getattr(export, key, None)
                is_method = inspect.isfunction(member) or inspect.ismethod(member)
                yield f"{name}.{key}", signature(member) if is_method else "attribute"


def signature_breaks(old, new):
    if "attribute" in (old, new):
        yield from () if old == new else [f"was ({old}), is ({new})"]
        return
    old_order, new_order = (text.partition("*")[0].replace("=", "").split() for text in (old, new))
    if new_order[: len(old_order)] != old_order:
        yield f"positional arguments were {old_order}, are {new_order}"
    old_words, new_words = old.split(), new.split()
    for word in old_words:
        if word.rstrip("=") not in new.replace("=", "").split():
            yield f"argument {word.rstrip('=')} is gone"
    for word in new_words:
        if not word.endswith("=") and word not in old_words:
            yield f"argument {word} is newly required"


# Shapes of JSON documents


def _contents(schema):
    for step, key in (("[]", "items"), ("{}", "additionalProperties")):
        if isinstance(schema.get(key), dict):
            yield step, schema[key]
    yield from ((f"[{index}]", item) for index, item in enumerate(schema.get("prefixItems", ())))


class _Shapes:
    """JSON Schema cut down to what programs rely on, with equal objects stored once.

    A shape maps each path to its words, joined by `|`. In a path, `.key` is a key, `[]` an item of a list and
    `{}` a value of a mapping. A word is a JSON type, `any`, `required`, `=value` for an allowed value, or
    `#label` for an object of another shape. Labels are never compared, so renaming a model breaks nothing.
    """

    def __init__(self):
        self.by_label = {}

    def of(self, schema, definitions, within=()):
        words = defaultdict(set)
        for path, word in self._words(schema, "", definitions, within):
            words[path].add(word)
        return {path: "|".join(sorted(found)) for path, found in words.items()}

    def _words(self, schema, path, definitions, within):
        def below(part, step=""):
            return self._words(part, path + step, definitions, within)

        if "$ref" in schema:
            name = schema["$ref"].rpartition("/")[2]
            if name in within:
                yield path, "any"
            else:
                yield from self._words(definitions[name], path, definitions, (*within, name))
        elif choices := schema.get("anyOf") or schema.get("oneOf"):
            for choice in choices:
                yield from below(choice)
        elif "properties" in schema:
            yield path, f"#{self._label(schema, definitions, within)}"
        elif values := schema.get("enum") or ([schema["const"]] if "const" in schema else []):
            yield from ((path, f"={json.dumps(value)}") for value in values)
        else:
            yield path, schema.get("type", "any")
            for step, item in _contents(schema):
                yield from below(item, step)

    def _label(self, schema, definitions, within):
        shape = {}
        for key, part in schema["properties"].items():
            shape |= {f".{key}{path}": words for path, words in self.of(part, definitions, within).items()}
            if key in schema.get("required", ()):
                shape[f".{key}"] += f"|{REQUIRED}"
        label = schema.get("title", "Object")
        while self.by_label.setdefault(label, shape) != shape:
            label += "'"
        return label


def _route_schemas(description):
    """Each route's parameters, bodies and answers, as (direction, place, schema)."""
    for route, operation in _operations(description):
        parameters = operation.get("parameters", ())
        together = {
            "title": "Parameters",
            "properties": {parameter["name"]: parameter["schema"] for parameter in parameters},
            "required": [parameter["name"] for parameter in parameters if parameter.get("required")],
        }
        yield "inputs", route, together
        for media_type, body in operation.get("requestBody", {}).get("content", {}).items():
            yield "inputs", f"{route} {media_type}", body["schema"]
        for status, response in operation["responses"].items():
            for media_type, body in response.get("content", {}).items():
                yield "outputs", f"{route} {status} {media_type}", body["schema"]
    for status, response in description["components"]["responses"].items():
        for media_type, body in response["content"].items():
            yield "outputs", f"error {status} {media_type}", body["schema"]


@cache
def _json_schema(model, mode):
    return model.model_json_schema(mode=mode)


def _model_schemas():
    for name, export in _exports():
        model = inspect.signature(export).return_annotation if inspect.isroutine(export) else export
        if name in INPUT_MODELS:
            yield "inputs", name, _json_schema(model, "validation")
        if _is_model(model):
            yield "outputs", name, _json_schema(model, "serialization")


def public_contracts(description):
    shapes = _Shapes()
    published = description["components"]["schemas"]
    contracts = {"members": dict(_members()), "inputs": {}, "outputs": {}}
    for direction, place, schema in _route_schemas(description):
        contracts[direction][place] = shapes.of(schema, published)
    for direction, place, schema in _model_schemas():
        contracts[direction][place] = shapes.of(schema, schema.get("$defs", {}))
    contracts["schemas"] = {name: shapes.of(schema, published) for name, schema in published.items()}
    return contracts | {"shapes": shapes.by_label}


def _paths(shape, shapes):
    """Every path of a document, down through its nested objects, with the set of its words."""
    paths = defaultdict(set)
    for path, text in shape.items():
        words = text.split("|")
        paths[path] |= {"object" if word.startswith("#") else word for word in words}
        choices = [_paths(shapes[word[1:]], shapes) for word in words if word.startswith("#")]
        for inner in {inner for choice in choices for inner in choice}:
            found = [choice.get(inner, set()) for choice in choices]
            paths[path + inner] |= set().union(*found)
            if not all(REQUIRED in each for each in found):
                paths[path + inner].discard(REQUIRED)
    return dict(paths)


def _type(word):
    if not word.startswith("="):
        return word
    names = {str: "string", int: "integer", float: "number", bool: "boolean", type(None): "null"}
    return names[type(json.loads(word[1:]))]


def _not_covered(words, by):
    def is_covered(word):
        return bool({word, _type(word), "any", _type(word).replace("integer", "number")} & by)

    return sorted(word for word in words - {REQUIRED} if not is_covered(word))


def _input_breaks(old, new):
    for path in old.keys() & new.keys():
        if refused := _not_covered(old[path], new[path]):
            yield f"{path} no longer takes {', '.join(refused)}"
    for path, words in new.items():
        could_be_sent = "object" in old.get(path.rpartition(".")[0], ())
        if could_be_sent and REQUIRED in words and REQUIRED not in old.get(path, ()):
            yield f"{path} is newly required"


def _output_breaks(old, new):
    """An answer may hold a new value of a list of choices, but no new type."""
    for path in old.keys() & new.keys():
        if gained := _not_covered(new[path], {_type(word) for word in old[path]}):
            yield f"{path} may now be {', '.join(gained)}"


def _shape_breaks(part, old_shapes, new_shapes):
    """Gives the function that compares two shapes in this part of the contracts."""
    if part == "outputs":
        # Where an answer repeats the caller's installation, it may take any new form that the caller gave it.
        old_shapes = old_shapes | {label: {} for label in old_shapes if label.rstrip("'") == "Installation"}
    rule = {"inputs": _input_breaks, "outputs": _output_breaks}.get(part)

    @cache  # many routes share a document
    def compare(before, after):
        old, new = _paths(dict(before), old_shapes), _paths(dict(after), new_shapes)
        gone = [f"{path} is gone" for path in old.keys() - new.keys()]
        return [*gone, *(rule(old, new) if rule else ())]

    return lambda before, after: compare(tuple(before.items()), tuple(after.items()))


def contract_breaks(released, now):
    """A sentence for each way in which a program written against `released` would fail today."""
    comparisons = {"members": signature_breaks}
    for part in ("inputs", "outputs", "schemas"):
        comparisons[part] = _shape_breaks(part, released["shapes"], now["shapes"])
    breaks = set()
    for part, compare in comparisons.items():
        for place, before in released[part].items():
            faults = compare(before, now[part][place]) if place in now[part] else ["is gone"]
            breaks |= {f"{place}: {fault}" for fault in faults}
    return sorted(breaks)


def recorded_contracts(folder):
    return json.loads(lzma.decompress((folder / "contracts.json.xz").read_bytes()))


def record(folder):
    """Writes the records that a release's folder lacks, and never replaces one."""
    description = create_app().openapi()
    folder.mkdir(exist_ok=True)
    if not (path := folder / "surface.json").exists():
        path.write_text(json.dumps(public_surface(description), indent=1) + "\n", "utf-8")
    if not (path := folder / "contracts.json.xz").exists():
        path.write_bytes(lzma.compress(json.dumps(public_contracts(description), indent=1).encode()))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
