"""Naming the sections and nodes at which a problem holds."""

from collections.abc import Sequence

from ..core import Level, Problem, listed, tr
from ..core.problems import Place, as_written, once_each


def at_sections(names: Sequence[str]) -> Place:
    shown = listed(names)
    is_one = len(once_each(names)) == 1
    words = tr("section {name}", name=shown) if is_one else tr("sections {names}", names=shown)
    return Place(words, sections=map(as_written, names))


def at_nodes(names: Sequence[str]) -> Place:
    shown = listed(names)
    words = tr("node {name}", name=shown) if len(once_each(names)) == 1 else tr("nodes {names}", names=shown)
    # The node inside a mixing group is named after its section.
    mixed = [name for name in names if name.endswith(":mixed")]
    nodes = [as_written(name) for name in names if not name.endswith(":mixed")]
    return Place(words, sections=map(as_written, mixed), nodes=nodes)


def in_sections(names: Sequence[str], code: str, message: str, level: Level = "warning") -> list[Problem]:
    """One problem for all these sections, or none if there are none."""
    return [Problem(code=code, where=at_sections(names), message=message, level=level)] if names else []
