"""Naming the sections and nodes at which a problem holds."""

from collections.abc import Sequence

from ..core import Level, Problem, listed, quoted, tr


def _as_written(names: Sequence[str]) -> list[str]:
    """A run whose supply and return are both among these is named once, as the file names it."""
    given = set(names)
    returns = {name.removesuffix(":return") for name in given if name.endswith(":return")}
    whole = {run for run in returns if run in given or f"{run}:supply" in given}
    runs = (name.removesuffix(":supply").removesuffix(":return") for name in names)
    return list(dict.fromkeys(run if run in whole else name for run, name in zip(runs, names, strict=True)))


def at_sections(names: Sequence[str]) -> str:
    names = _as_written(names)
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
