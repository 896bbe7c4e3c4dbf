"""The names that programs rely on: Python names and arguments, commands and flags, routes and JSON keys.

At a release: python tests/support/surface.py > tests/released/VERSION/surface.json
"""

import inspect
import json
from importlib import import_module

import typer

from zetaflow.api import create_app
from zetaflow.cli.main import COMMANDS

PACKAGES = ("api", "calc", "catalogue", "core", "design", "lab", "network", "report", "sheets")


def _python():
    for package in PACKAGES:
        module = import_module(f"zetaflow.{package}")
        yield module.__name__, module.__all__
        for name in module.__all__:
            member = getattr(module, name)
            if inspect.isroutine(member):
                yield f"{module.__name__}.{name}", inspect.signature(member).parameters
            elif hasattr(member, "model_fields"):
                yield f"{module.__name__}.{name}", member.model_fields


def _commands(command, words):
    yield words, [flag for parameter in command.params for flag in parameter.opts if flag.startswith("-")]
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from _commands(command.get_command(None, name), f"{words} {name}")


def _service():
    description = create_app().openapi()
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            yield (
                f"{method.upper()} {path}",
                [parameter["name"] for parameter in operation.get("parameters", ())],
            )
    schemas = description["components"]["schemas"].values()
    yield "JSON keys", {key for schema in schemas for key in schema.get("properties", ())}


def public_surface():
    root = typer.Typer(add_completion=False)
    for name in COMMANDS:
        root.add_typer(import_module(f"zetaflow.cli.commands.{name}").app)
    places = (*_python(), *_commands(typer.main.get_command(root), "command"), *_service())
    return {place: " ".join(sorted(names)) for place, names in places}


if __name__ == "__main__":
    print(json.dumps(public_surface(), indent=1))
