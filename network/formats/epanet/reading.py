"""An EPANET .inp file as an installation, in the state that it has at time zero."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ....core import InputError, KeyPath, Problem, file_place, quoted, tr
from ...model.places import Origin
from ...naming import in_sections
from . import ranges
from .controls import apply_controls, settle
from .links import Links
from .options import Options
from .text import InpText, Row, read_sections, tidy


def read_inp(content: bytes, name: str) -> tuple[dict[str, Any], Origin]:
    """The data of an installation, and where each part of it stands in the file."""
    inp = read_sections(content, name)
    if not any(inp.rows[links] for links in ("PIPES", "PUMPS", "VALVES")):
        inp.fault(None, "not-an-installation", tr("This is not an EPANET network: it has no [PIPES]."))
        raise InputError(*inp.problems)
    reader = _Reader(inp)
    switches = apply_controls(reader.links, reader.levels, reader.nodes)
    if not inp.problems:
        settle(switches, reader.links, reader.data)
    data = reader.data()
    inp.problems.raise_any()
    return data, Origin(partial(_locate, name, reader.lines), notes=tuple(reader.notes()))


def _locate(name: str, lines: dict[KeyPath, int], path: KeyPath) -> str:
    return file_place(name, lines.get(path[:2]))


class _Reader:
    def __init__(self, inp: InpText) -> None:
        self.inp, self.options = inp, Options(inp)
        self.nodes: dict[str, dict[str, float]] = {}
        self.lines: dict[KeyPath, int] = {}
        self.levels: dict[str, float | None] = {}
        self.full, self.empty = set[str](), set[str]()
        self._read_junctions()
        for row in inp.rows["RESERVOIRS"] + inp.rows["TANKS"]:
            # EPANET tells a tank from a reservoir by the length of its row, under either heading.
            (self._reservoir if len(row.words) <= 3 else self._tank)(row)
        emitters = [row for row in inp.rows["EMITTERS"] if row.word(0) not in self.levels]
        for name, rows in (("EMITTERS", emitters), ("LEAKAGE", inp.rows["LEAKAGE"])):
            if leaking := [row for row in rows if inp.number(row, 1) or inp.number(row, 2, 0.0)]:
                inp.unsupported(leaking[0], f"[{name}]")
        self.links = Links(self.options)
        for link in self.links.all:
            for node in (link.row.word(1), link.row.word(2)):
                if node not in self.nodes:
                    inp.unknown_node(link.row, node)

    def data(self) -> dict[str, Any]:
        """With the links as they are set now."""
        title, options = self.inp.rows["TITLE"], self.options
        sections, nodes = list[dict[str, Any]](), dict(self.nodes)
        for row, keys in self.links.sections(self.full, self.empty):
            self.lines["sections", len(sections)] = row.line
            sections.append(keys)
            if keys["id"] != row.word(0):  # a check valve was put in, at a node of its own
                nodes[keys["to"]] = {"elevation_m": nodes.get(keys["from"], {}).get("elevation_m", 0.0)}
        for name in self.levels.keys() - {keys[end] for keys in sections for end in ("from", "to")}:
            del nodes[name]  # a tank that nothing reaches
        return {
            "name": title[0].word(0)[:500] if title else "",
            "friction": "epanet",
            "fluid": {"density_kg_m3": options.density_kg_m3, "viscosity_pa_s": options.viscosity_pa_s},
            "nodes": nodes,
            "sections": sections,
        }

    def notes(self) -> Iterator[Problem]:
        rows = self.inp.rows
        if self.options.duration_s or self.options.varies or rows["CONTROLS"] or rows["RULES"]:
            message = tr(
                "This is the network at time zero, with the patterns, tanks and controls as they stand then. "
                "Later steps, and the rules that act in them, are left out."
            )
            yield Problem(code="time-zero", where=self.inp.name, message=message, level="note")
        message = tr(
            "A size or setting here is beyond any real one, so it is taken as a placeholder. "
            "A pipe with next to no bore is closed, and any other figure is brought into range."
        )
        yield from in_sections(list(self.links.placeholders), "placeholder", message, "note")

    def _read_junctions(self) -> None:
        listed, options = self.inp.by_id("DEMANDS"), self.options
        for row in self.inp.rows["JUNCTIONS"]:
            # Rows of [DEMANDS] replace the junction's own demand.
            demands = [(each, 1) for each in listed.pop(row.word(0), [])] or [(row, 2)]
            draw = sum(self._demand(each, at) for each, at in demands)
            draw_l_h = self.inp.scaled(row, draw, options.demand_l_h, ranges.DEMAND_L_H)
            self._node(row, elevation_m=self._elevation_m(row, 0.0), draw_l_h=draw_l_h)
        fixed = {row.word(0) for name in ("RESERVOIRS", "TANKS") for row in self.inp.rows[name]}
        for name in listed.keys() - fixed:
            self.inp.unknown_node(listed[name][0], name)

    def _demand(self, row: Row, index: int) -> float:
        base = self.inp.number(row, index, None if index == 1 else 0.0)  # a junction's own may be left out
        pattern = row.word(index + 1) or self.options.default_pattern
        return base * self.options.factor(row, pattern) if base else 0.0

    def _reservoir(self, row: Row) -> None:
        head_m = tidy(self._elevation_m(row) * self.options.factor(row, row.word(2)))
        self._node(row, elevation_m=head_m, pressure_kpa=0.0)
        self.levels[row.word(0)] = None

    def _tank(self, row: Row) -> None:
        name = row.word(0)
        level, lowest, highest, diameter = (self.inp.number(row, at) for at in (2, 3, 4, 5))
        unit_kpa = self.options.head_kpa(self.options.units.length_m)
        pressure_kpa = self.inp.scaled(row, level, unit_kpa, ranges.LEVEL_KPA)
        self._node(row, elevation_m=self._elevation_m(row), pressure_kpa=pressure_kpa)
        self.levels[name] = None
        if row.word(7) not in ("", "*", *(point.word(0) for point in self.inp.rows["CURVES"])):
            self.inp.unknown_curve(row, row.word(7))
        overflows = bool(row.word(8)) and self.options.keyword(row, 8, "YES NO") == "YES"
        if not diameter:
            return  # it is a reservoir to EPANET, even with a volume curve
        self.levels[name] = level
        if not lowest <= level <= highest:
            message = tr(
                "The level of the tank {name} must lie between its least and greatest.", name=quoted(name)
            )
            self.inp.fault(row, "invalid-value", message)
        if level >= highest and not overflows:
            self.full.add(name)
        if level <= lowest:
            self.empty.add(name)

    def _node(self, row: Row, **keys: float) -> None:
        if row.word(0) in self.nodes:
            self.inp.fault(
                row, "duplicate-id", tr("The id {name} is used twice. Rename one.", name=quoted(row.word(0)))
            )
        self.nodes[row.word(0)] = keys
        self.lines["nodes", row.word(0)] = row.line

    def _elevation_m(self, row: Row, default: float | None = None) -> float:
        return self.inp.entry(row, 1, self.options.units.length_m, ranges.ELEVATION_M, default)
