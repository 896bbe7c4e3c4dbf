"""One loop from a list of pipes and a list of fittings: the installation behind the Quick estimate."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...core import KeyPath, Problem, Problems, later, tr
from ...network import Installation, example_text, loads
from ...network.formats.loading import from_data
from ...network.model.places import Origin
from ..widgets.grid import Row
from .wording import at_places

PIPES, FITTINGS = later("Pipes"), later("Fittings and valves")


def example() -> tuple[list[Row], list[Row]]:
    sections = [section for section in loads(example_text("parts-list")).sections if section.pipe]
    pipes = [{"pipe": section.pipe, "length_m": section.length_m} for section in sections]
    fittings = [
        {"part": part, "count": count, "pipe": section.pipe}
        for section in sections
        for part, count in (section.parts or {}).items()
    ]
    return pipes, fittings


def following(fittings: Sequence[Row], before: Sequence[Any], after: Sequence[Any]) -> list[Row]:
    """When one pipe is swapped for another in its row, its fittings go with it."""
    pairs = zip(before, after, strict=True) if len(before) == len(after) else ()
    swapped = {old: new for old, new in pairs if old and new and old not in after}
    return [row | {"pipe": swapped[row["pipe"]]} if row.get("pipe") in swapped else row for row in fittings]


class PartsList:
    """`settings` maps a key's path to its field's label and value."""

    def __init__(
        self, pipes: Sequence[Row], fittings: Sequence[Row], settings: Mapping[KeyPath, tuple[str, Any]]
    ) -> None:
        self._pipes, self._fittings, self._settings = pipes, fittings, settings
        self._places: dict[KeyPath, str] = {path: label for path, (label, _) in settings.items()}
        self._problems = Problems()

    def installation(self) -> Installation:
        sections: list[dict[str, Any]] = [{"id": tr("pump"), "pump": {}}]
        for at, row in enumerate(self._pipes):
            if row:
                self._places["sections", len(sections)] = _place(PIPES, at)
                sections.append({"id": f"{at + 1}: {row.get('pipe', '')}", **row})
                self._require(row, PIPES, at, pipe=tr("Pick a pipe."), length_m=tr("Give its length."))
        for at, row in enumerate(self._fittings):
            if row and self._require(row, FITTINGS, at, part=tr("Pick a part."), count=tr("Give how many.")):
                self._add_fitting(sections, row, at)
        if len(sections) == 1:
            self._problems.add("missing", tr(PIPES), tr("Add at least one pipe."))
        data: dict[Any, Any] = {"name": tr("Quick estimate"), "sections": sections}
        self._add_settings(data)
        self._problems.raise_any()
        return from_data(data, Origin(self._locate))

    def pointed(self, problems: Sequence[Problem]) -> list[Problem]:
        return at_places(problems, self._places.values())

    def _add_settings(self, data: dict[Any, Any]) -> None:
        for path, (label, value) in self._settings.items():
            if value in (None, ""):
                if path[0] in ("sections", "fluid"):
                    self._problems.add("missing", label, tr("Fill this in."))
                continue
            holder = data
            for step in path[:-1]:
                holder = holder[step] if isinstance(step, int) else holder.setdefault(step, {})
            holder[path[-1]] = value

    def _add_fitting(self, sections: list[dict[str, Any]], row: Row, at: int) -> None:
        hosts = [
            index
            for index, section in enumerate(sections)
            if index and row.get("pipe") in (None, section.get("pipe"))
        ]
        if len({sections[index].get("pipe") for index in hosts}) != 1:
            self._problems.add("missing", _place(FITTINGS, at), tr("Pick which of your pipes it stands on."))
        elif isinstance(row["count"], str) or row["count"] < 0:
            self._problems.add("missing", _place(FITTINGS, at), tr("Give how many."))
        else:
            parts = sections[hosts[0]].setdefault("parts", {})
            parts[row["part"]] = parts.get(row["part"], 0) + row["count"]
            self._places["sections", hosts[0], "parts", row["part"]] = _place(FITTINGS, at)

    def _require(self, row: Row, table: str, at: int, **wishes: str) -> bool:
        for key in wishes.keys() - row.keys():
            self._problems.add("missing", _place(table, at), wishes[key])
        return wishes.keys() <= row.keys()

    def _locate(self, path: KeyPath) -> str:
        within = (self._places.get(path[:length]) for length in range(len(path), 0, -1))
        return next(filter(None, within), "")


def _place(table: str, at: int) -> str:
    return f"{tr(table)}, {tr('row {row}', row=at + 1)}"
