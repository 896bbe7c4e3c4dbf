"""Wording the place of a problem: file, line, section and key."""

from collections.abc import Callable
from dataclasses import dataclass

from ...core import KeyPath, dotted, quoted, tr


@dataclass(frozen=True)
class Origin:
    """Where an installation was read from. `locate` words a key's place in it, such as its line.

    It is pickled with the installation, so it cannot be a lambda or a local function.
    """

    locate: Callable[[KeyPath], str]

    def __deepcopy__(self, memo: object) -> "Origin":
        return self  # it never changes, and may hold a whole workbook


def place(path: KeyPath, origin: Origin | None, section_id: Callable[[int], object]) -> str:
    words = [origin.locate(path) if origin else ""]
    if path[:1] == ("sections",) and len(path) > 1 and isinstance(path[1], int):
        name = section_id(path[1])
        words.append(tr("section {name}", name=quoted(name) if name else path[1] + 1))
        path = path[2:]
    return ", ".join(filter(None, [*words, dotted(path)]))
