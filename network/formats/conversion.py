"""An installation in any of the formats that Zetaflow writes."""

from collections.abc import Callable, Collection
from pathlib import PurePath
from typing import NamedTuple

from ...catalogue import Catalogue
from ...core import InputError, Problem, tr
from ..assembly.prepared import prepare
from ..model.installation import Installation
from .writing import to_json, to_yaml


class Converted(NamedTuple):
    content: bytes
    warnings: list[Problem]


def _as_inp(installation: Installation, catalogue: Catalogue | None) -> Converted:
    from .epanet.writing import write_inp

    text, warnings = write_inp(prepare(installation, catalogue))
    return Converted(text.encode(), warnings)


def _as_xlsx(installation: Installation, catalogue: Catalogue | None) -> Converted:
    from ...sheets import write_xlsx
    from .workbook.writing import input_pages

    return Converted(write_xlsx(input_pages(installation)), [])


_WRITERS: dict[str, Callable[[Installation, Catalogue | None], Converted]] = {
    "yaml": lambda installation, _: Converted(to_yaml(installation).encode(), []),
    "json": lambda installation, _: Converted(to_json(installation).encode(), []),
    "xlsx": _as_xlsx,
    "inp": _as_inp,
}


def format_of(name: str, formats: Collection[str] = tuple(_WRITERS)) -> str:
    """Which of these formats a file's ending stands for."""
    ending = PurePath(name).suffix.lower().removeprefix(".").replace("yml", "yaml")
    if ending not in formats:
        message = tr(
            "The name must end in one of: {endings}.", endings=", ".join(f".{known}" for known in formats)
        )
        raise InputError.of("unknown-format", name, message)
    return ending


def convert(installation: Installation, name: str, catalogue: Catalogue | None = None) -> Converted:
    """The content of a file called `name`, in the format that its ending stands for."""
    content, warnings = _WRITERS[format_of(name)](installation, catalogue)
    return Converted(content, [*(installation._origin.notes if installation._origin else ()), *warnings])
