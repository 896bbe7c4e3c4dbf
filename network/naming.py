"""Naming the sections and nodes at which a problem holds."""

from collections.abc import Sequence

from ..core import Level, Problem, listed, quoted, tr


def at_sections(names: Sequence[str]) -> str:
    if len(names) == 1:
        return tr("section {name}", name=quoted(names[0]))
    return tr("sections {names}", names=listed(names))


def at_nodes(names: Sequence[str]) -> str:
    if len(names) == 1:
        return tr("node {name}", name=quoted(names[0]))
    return tr("nodes {names}", names=listed(names))


def in_sections(names: Sequence[str], code: str, message: str, level: Level = "warning") -> list[Problem]:
    """One problem for all these sections, or none if there are none."""
    return [Problem(code=code, where=at_sections(names), message=message, level=level)] if names else []
