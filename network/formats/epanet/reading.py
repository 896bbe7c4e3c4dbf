"""An EPANET .inp file as an installation: one steady state, with Darcy–Weisbach friction."""

from collections import defaultdict
from functools import partial
from typing import Any

from ....core import KPA, InputError, KeyPath, file_place, quoted, suggestion, tr
from ....core.decoding import decode
from ....physics.flow import pressure_of_head_pa
from ...model.places import Origin
from .text import OPTIONS, UNITS, WATER_DENSITY_KG_M3, WATER_VISCOSITY_M2_S, InpText, Row, split_sections


def read_inp(content: bytes, name: str) -> tuple[dict[str, Any], Origin]:
    """The data of an installation, and where each part of it stands in the file."""
    inp = split_sections(decode(content, name).text, name)
    if not any(inp.rows[links] for links in ("PIPES", "PUMPS", "VALVES")):
        inp.fault(None, "not-an-installation", tr("This is not an EPANET network: it has no [PIPES]."))
        raise InputError(*inp.problems)
    reader = _Reader(inp)
    data = reader.read()
    inp.problems.raise_any()
    return data, Origin(partial(_locate, name, reader.lines))


def _locate(name: str, lines: dict[KeyPath, int], path: KeyPath) -> str:
    return file_place(name, lines.get(path[:2]))


class _Reader:
    def __init__(self, inp: InpText) -> None:
        self.inp = inp
        self.nodes: dict[str, dict[str, float]] = {}
        self.sections: list[dict[str, Any]] = []
        self.lines: dict[KeyPath, int] = {}
        self.options = {_option_name(row): row for row in inp.rows["OPTIONS"]}
        self.statuses = {row.word(0): row for row in inp.rows["STATUS"]}
        self.patterns, self.curves = (_by_id(inp.rows[name]) for name in ("PATTERNS", "CURVES"))
        self.units = UNITS.get(self._option("UNITS", "GPM").upper(), UNITS["GPM"])
        self.density_kg_m3 = WATER_DENSITY_KG_M3 * self._option_number("SPECIFIC GRAV")

    def read(self) -> dict[str, Any]:
        rows = self.inp.rows
        self._check_options()
        self._check_supported()
        self._read_junctions()
        for read_row, name in (
            (self._fixed_head, "RESERVOIRS"),
            (self._fixed_head, "TANKS"),
            (self._pipe, "PIPES"),
            (self._pump, "PUMPS"),
            (self._valve, "VALVES"),
        ):
            for row in rows[name]:
                read_row(row)
        for row in self.statuses.values():
            self.inp.fault(row, "unknown-section", tr("There is no link {name}.", name=quoted(row.word(0))))
        viscosity = self._option_number("VISCOSITY")
        # EPANET takes a small number as the viscosity itself, and any other as relative to water's.
        kinematic = viscosity * (WATER_VISCOSITY_M2_S if viscosity > 1e-3 else self.units.length_m**2)
        return {
            "name": rows["TITLE"][0].word(0)[:500] if rows["TITLE"] else "",
            "friction": "epanet",
            "fluid": {"density_kg_m3": self.density_kg_m3, "viscosity_pa_s": kinematic * self.density_kg_m3},
            "nodes": self.nodes,
            "sections": self.sections,
        }

    def _check_options(self) -> None:
        known = OPTIONS.split()
        for row in self.inp.rows["OPTIONS"]:
            if not any(row.word(0).upper().startswith(name[:4]) for name in known):
                message = tr("Unknown key {key}.", key=quoted(row.word(0))) + suggestion(row.word(0), known)
                self.inp.fault(row, "unknown-key", message)

    def _check_supported(self) -> None:
        if self._option("UNITS", "GPM").upper() not in UNITS:
            self.inp.fault(
                self.options["UNITS"],
                "invalid-choice",
                tr("Units must be one of {names}.", names=", ".join(UNITS)),
            )
        if (formula := self._option("HEADLOSS", "H-W").upper()) != "D-W":
            what = tr("the head loss formula {name} (only D-W is read)", name=quoted(formula))
            self.inp.unsupported(self.options.get("HEADLOSS"), what)
        if self._option("DEMAND MODE", "DDA").upper() != "DDA":
            self.inp.unsupported(self.options["DEMAND MODE"], tr("pressure-driven demands (PDA)"))
        for row in self.inp.rows["STATUS"]:
            if len(row.words) > 2:
                self.inp.unsupported(row, tr("a range of links in [STATUS]"))
        for name in ("EMITTERS", "LEAKAGE", "CONTROLS", "RULES", "ROUGHNESS"):
            rows = [row for row in self.inp.rows[name] if any(word.strip("0.") for word in row.words[1:])]
            if rows:
                self.inp.unsupported(rows[0], f"[{name}]")

    def _read_junctions(self) -> None:
        listed = _by_id(self.inp.rows["DEMANDS"])
        scale = self.units.flow_l_h * self._option_number("DEMAND MULT")
        for row in self.inp.rows["JUNCTIONS"]:
            # Rows of [DEMANDS] replace the junction's own demand.
            demands = [(each, 1) for each in listed.pop(row.word(0), [])] or [(row, 2)]
            draw = sum(self._demand(each, at) for each, at in demands)
            self._node(row, elevation_m=self._length(row, 1, 0.0), draw_l_h=_tidy(draw * scale))
        fixed = {row.word(0) for name in ("RESERVOIRS", "TANKS") for row in self.inp.rows[name]}
        for name in listed.keys() - fixed:
            self._unknown_node(listed[name][0], name)

    def _demand(self, row: Row, index: int) -> float:
        base, default = self.inp.number(row, index, 0.0), self._option("PATTERN", "1")
        pattern = row.word(index + 1) or (default if default in self.patterns else "")
        return base * self._factor(row, pattern) if base else 0.0

    def _factor(self, row: Row, pattern: str) -> float:
        """A pattern serves a steady state only if it is constant."""
        if not pattern:
            return 1.0
        if pattern not in self.patterns:
            self.inp.fault(row, "invalid-value", tr("There is no pattern {name}.", name=quoted(pattern)))
            return 1.0
        rows = self.patterns[pattern]
        factors = {self.inp.number(each, at) for each in rows for at in range(1, len(each.words))} or {1.0}
        if len(factors) > 1:
            self.inp.unsupported(
                rows[0], tr("the pattern {name}, which varies in time", name=quoted(pattern))
            )
        factor = factors.pop()
        self.patterns[pattern] = [Row(rows[0].line, [pattern, repr(factor)])]  # read and reported once
        return factor

    def _fixed_head(self, row: Row) -> None:
        """EPANET tells a tank from a reservoir by the length of its row, under either heading."""
        (self._reservoir if len(row.words) <= 3 else self._tank)(row)

    def _reservoir(self, row: Row) -> None:
        self._node(row, elevation_m=self._length(row, 1) * self._factor(row, row.word(2)), pressure_kpa=0.0)

    def _tank(self, row: Row) -> None:
        level, lowest, highest = (self._length(row, at) for at in (2, 3, 4))
        if self.inp.number(row, 5) and (
            level <= lowest or (level >= highest and row.word(8).upper() != "YES")
        ):
            self.inp.unsupported(row, tr("the tank {name} starting empty or full", name=quoted(row.word(0))))
        pressure_kpa = _tidy(pressure_of_head_pa(level, self.density_kg_m3) / KPA)
        self._node(row, elevation_m=self._length(row, 1), pressure_kpa=pressure_kpa)

    def _pipe(self, row: Row) -> None:
        has_zeta = not row.word(6).isalpha()
        written = row.word(7 if has_zeta else 6).upper()
        if written not in ("", "OPEN", "CLOSED", "CV"):
            self.inp.fault(
                row,
                "invalid-choice",
                tr("A pipe's status is OPEN, CLOSED or CV, not {got}.", got=quoted(written)),
            )
        status, _ = self._status(row, written)
        # Roughness is in thousandths of the unit of length.
        pipe = {"bore_mm": self._bore(row, 4), "roughness_mm": self._length(row, 5)}
        zeta = self.inp.number(row, 6, 0.0) if has_zeta else 0.0
        self._link(
            row, status, pipe=pipe, length_m=self._length(row, 3), zeta=zeta or None, check=written == "CV"
        )

    def _pump(self, row: Row) -> None:
        places = {row.word(at).upper()[:4]: at + 1 for at in range(3, len(row.words), 2)}
        if "HEAD" not in places or "POWE" in places:
            self.inp.unsupported(
                row, tr("the pump {name}, which has no HEAD curve", name=quoted(row.word(0)))
            )
            return
        status, setting = self._status(row, "")
        speed = self.inp.number(row, places["SPEE"]) if "SPEE" in places else 1.0
        speed = 1.0 if status == "OPEN" else speed if setting is None else setting
        if "PATT" in places:
            status, speed = "", self._factor(row, row.word(places["PATT"]))
        points = [
            [_tidy(self.inp.number(point, 1) * self.units.flow_l_h), self._length(point, 2)]
            for point in self.curves.get(row.word(places["HEAD"]), [])
        ]
        if not points:
            self.inp.fault(
                row, "invalid-value", tr("There is no curve {name}.", name=quoted(row.word(places["HEAD"])))
            )
        fit = (
            "smooth" if len(points) == 1 else "power" if len(points) == 3 and points[0][0] == 0 else "linear"
        )
        if fit == "linear" and points and points[0][0] > 0:
            # EPANET shuts a pump that is asked for more head than that of its first point.
            points.insert(0, [0.0, _tidy(points[0][1] * (1 + 1e-6))])
        # EPANET's pumps pass no flow backwards.
        self._link(
            row,
            status if speed else "CLOSED",
            pump={"curve": points, "fit": fit, "speed": speed or 1.0},
            check=True,
        )

    def _valve(self, row: Row) -> None:
        status, setting = self._status(row, "")
        if row.word(4).upper() != "TCV":
            what = tr(
                "the valve {name} of type {type} (only TCV is read)",
                name=quoted(row.word(0)),
                type=quoted(row.word(4)),
            )
            self.inp.unsupported(row, what)
            return
        # Held open, a valve has its minor loss; otherwise its setting takes that place.
        zeta = self.inp.number(row, 6, 0.0) if status == "OPEN" else self.inp.number(row, 5)
        self._link(
            row,
            status,
            pipe={"bore_mm": self._bore(row, 3)},
            length_m=0.0,
            zeta=zeta if setting is None else setting,
        )

    def _status(self, link: Row, default: str) -> tuple[str, float | None]:
        """OPEN or CLOSED from [STATUS], or the setting that stands there instead."""
        row = self.statuses.pop(link.word(0), None)
        if row is None:
            return default, None
        word = row.word(1).upper()
        return (word, None) if word in ("OPEN", "CLOSED", "ACTIVE") else (default, self.inp.number(row, 1))

    def _node(self, row: Row, **keys: float) -> None:
        if row.word(0) in self.nodes:
            self.inp.fault(
                row, "duplicate-id", tr("The id {name} is used twice. Rename one.", name=quoted(row.word(0)))
            )
        self.nodes[row.word(0)] = keys
        self.lines["nodes", row.word(0)] = row.line

    def _link(self, row: Row, status: str, **keys: object) -> None:
        name, start, end = row.word(0), row.word(1), row.word(2)
        for node in (start, end):
            if node not in self.nodes:
                self._unknown_node(row, node)
        self.lines["sections", len(self.sections)] = row.line
        self.sections.append({"id": name, "from": start, "to": end, "closed": status == "CLOSED", **keys})

    def _unknown_node(self, row: Row, name: str) -> None:
        self.inp.fault(
            row,
            "unknown-node",
            tr("The node {name} is no junction, reservoir or tank. Add it.", name=quoted(name)),
        )

    def _length(self, row: Row, index: int, default: float | None = None) -> float:
        return _tidy(self.inp.number(row, index, default) * self.units.length_m)

    def _bore(self, row: Row, index: int) -> float:
        return _tidy(self.inp.number(row, index) * self.units.bore_mm)

    def _option(self, name: str, default: str) -> str:
        row = self.options.get(name)
        return row.word(len(name.split())) or default if row else default

    def _option_number(self, name: str) -> float:
        return self.inp.number(self.options[name], len(name.split())) if name in self.options else 1.0


def _option_name(row: Row) -> str:
    """EPANET knows an option by its first letters."""
    first = row.word(0).upper()
    for name in ("UNITS", "HEADLOSS", "VISCOSITY", "PATTERN"):
        if first.startswith(name[: 5 if name == "HEADLOSS" else 4]):
            return name
    if first.startswith("SPEC"):
        return "SPECIFIC GRAV"
    if first.startswith("DEMA"):  # any second word but MODEL stands for the multiplier
        return "DEMAND MODE" if row.word(1).upper().startswith("MODE") else "DEMAND MULT"
    return first


def _by_id(rows: list[Row]) -> dict[str, list[Row]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.word(0)].append(row)
    return dict(grouped)


def _tidy(number: float) -> float:
    """Without the rounding error of a change of units."""
    return float(f"{number:.12g}")
