"""The pipes, pumps and valves of an .inp file as sections, in whatever state they are put."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import networkx as nx

from ....core import M3_H, MM, quoted, tr
from ....physics.coefficients import kv_resistance, zeta_resistance
from ....physics.constants import FOOT_M
from ....physics.flow import circle_area_m2, pressure_of_head_pa
from ....physics.friction import LAWS
from .options import Options
from .text import Row, tidy

Keys = dict[str, Any]

WALLS = {"D-W": "roughness_mm", "H-W": "hazen_williams_c", "C-M": "manning_n"}
STIFF_L_H_PER_KPA = 1e9  # an overflow valve with this keeps its drop at any flow

_HEAD_TIMES_FLOW_M4_S = 8.814 * FOOT_M**4  # that EPANET gets from one horsepower
_KW_A_HORSEPOWER = 0.7457
_LEAST_ZETA = 1e-6  # EPANET's open valve loses a little too, so those in parallel have a determined flow
_NARROW_MM = 80  # a narrower valve gets the resistance of this one
# Files say "no loss", "no limit" or "not built" by absurd figures. A section holds no more than these.
_WIDEST_MM, _MOST_ZETA, _MOST_KPA, _MOST_L_H = 10_000, 1e9, 10_000, 1e9
_UNBUILT_MM = 0.01  # a larger bore below 1 mm is more likely one in metres
_BORE_POWERS = {"D-W": 5.0, "H-W": 4.871, "C-M": 16 / 3}  # a pipe's friction goes with length over this power
_VALVES = "PRV PSV PBV FCV TCV GPV PCV"


class Setting(NamedTuple):
    """A pump's number is its speed. Only a valve is ever ACTIVE, and its number is in the file's units."""

    status: Literal["OPEN", "CLOSED", "ACTIVE"]
    number: float = 0.0


@dataclass
class Link:
    row: Row
    type: str  # PIPE, CV, PUMP, or that of a valve
    keys: Keys  # those that no setting changes
    setting: Setting
    stalled: bool = False

    def told(self, order: str | float) -> Setting:
        """The setting that OPEN, CLOSED or a number stands for."""
        if order == "CLOSED" or (order == 0 and self.type in ("PIPE", "PUMP")):
            return Setting("CLOSED")
        if isinstance(order, str) or self.type == "PIPE":
            return Setting("OPEN", 1.0)
        return Setting("OPEN" if self.type == "PUMP" else "ACTIVE", order)


def in_lossless_loops(sections: list[Keys]) -> list[str]:
    """The open valves that share a flow only by the token loss that they were given."""
    lossless = [keys for keys in sections if keys.get("length_m") == 0 < keys["zeta"] <= _LEAST_ZETA]
    valves = [keys for keys in lossless if not keys.keys() & {"closed", "dp_control", "flow_limit"}]
    bridges = set(map(frozenset, nx.bridges(nx.MultiGraph([(keys["from"], keys["to"]) for keys in valves]))))
    return [keys["id"] for keys in valves if frozenset((keys["from"], keys["to"])) not in bridges]


class Links:
    def __init__(self, options: Options) -> None:
        self.options, self.inp, self.units = options, options.inp, options.units
        self._curves, rows = self.inp.by_id("CURVES"), self.inp.rows
        self._speed_patterns: list[tuple[Link, str]] = []
        self.placeholders: dict[str, None] = {}  # the ids of links with an absurd figure, in order
        self.all = [
            *map(self._pipe, rows["PIPES"]),
            *map(self._pump, rows["PUMPS"]),
            *map(self._valve, rows["VALVES"]),
        ]
        self._by_id = (
            {link.row.word(0): link for link in self.all} if rows["STATUS"] or rows["CONTROLS"] else {}
        )
        for row in rows["STATUS"]:
            if len(row.words) > 2:
                self.inp.unsupported(row, tr("a range of links in [STATUS]"))
            elif (link := self.named(row, 0)) and row.word(1).upper() != "ACTIVE":
                order = self.order(row, 1)
                if link.type != "PIPE" or isinstance(order, str):
                    link.setting = link.told(order)
        for link, pattern in self._speed_patterns:
            link.setting = link.told(options.factor(link.row, pattern))

    def named(self, row: Row, index: int) -> Link | None:
        """The link that a status or a control is for."""
        link, name = self._by_id.get(row.word(index)), quoted(row.word(index))
        if link is None:
            self.inp.fault(row, "unknown-section", tr("There is no link {name}.", name=name))
        elif link.type == "CV":
            message = tr("The pipe {name} is a check valve, which takes no status or control.", name=name)
            self.inp.fault(row, "invalid-value", message)
        return link

    def order(self, row: Row, index: int) -> str | float:
        word = row.word(index).upper()
        return word if word in ("OPEN", "CLOSED") else self.inp.number(row, index)

    def sections(self, full: Collection[str], empty: Collection[str]) -> Iterator[tuple[Row, Keys]]:
        """As the links are set now. No water enters a full tank, or leaves an empty one."""
        for link in self.all:
            row, (status, number) = link.row, link.setting
            keys = {"id": row.word(0), "from": row.word(1), "to": row.word(2), **link.keys}
            if link.type == "PUMP":
                keys["pump"] = keys["pump"] | {"speed": number or 1.0}
            elif status == "ACTIVE":
                keys |= self._acting(link, number)
            elif link.type in ("GPV", "PCV") and status == "OPEN":
                self._acting(link, number)
            start, end = keys["from"], keys["to"]
            forwards = not (
                end in full or start in empty or (link.type, *link.setting) == ("FCV", "ACTIVE", 0)
            )
            backwards = not (start in full or end in empty or "check" in keys or "dp_control" in keys)
            if status == "CLOSED" or link.stalled or not (forwards or backwards):
                yield row, keys | {"closed": True}
            elif not forwards:
                # A section's own check valve faces forwards. Turning it round would change its flow's sign.
                guard = f"{keys['id']}:check"
                yield row, keys | {"to": guard}
                yield row, {"id": guard, "from": end, "to": guard, "check": True}
            else:
                yield row, keys if backwards or "dp_control" in keys else keys | {"check": True}

    def _pipe(self, row: Row) -> Link:
        has_zeta = not row.word(6).isalpha()
        status = row.word(7 if has_zeta else 6).upper()
        if status not in ("", "OPEN", "CLOSED", "CV"):
            message = tr("A pipe's status is OPEN, CLOSED or CV, not {got}.", got=quoted(status))
            self.inp.fault(row, "invalid-choice", message)
        formula, length_m = self.options.formula, self.units.length_m
        # A roughness is in thousandths of the unit of length.
        wall = self.inp.scaled(row, 5, length_m if formula == "D-W" else 1.0)
        keys: Keys = {
            "pipe": {"bore_mm": self.inp.scaled(row, 4, self.units.bore_mm), WALLS[formula]: wall},
            "length_m": self.inp.scaled(row, 3, length_m),
        }
        if has_zeta and (zeta := self.inp.number(row, 6, 0.0)):
            keys["zeta"] = zeta
        if not _UNBUILT_MM <= keys["pipe"]["bore_mm"] <= _WIDEST_MM:
            keys = self._stand_in(row, keys)
        if status == "CV":
            return Link(row, "CV", keys | {"check": True}, Setting("OPEN", 1.0))
        return Link(row, "PIPE", keys, Setting("CLOSED") if status == "CLOSED" else Setting("OPEN", 1.0))

    def _stand_in(self, row: Row, keys: Keys) -> Keys:
        """For a pipe of an absurd bore: a closed section, or the widest pipe with the same loss."""
        bore_mm = keys["pipe"]["bore_mm"]
        if bore_mm <= 0:
            return keys  # refused with the other values
        self.placeholders[row.word(0)] = None
        if bore_mm < _UNBUILT_MM:
            return {"closed": True}
        share = _WIDEST_MM / bore_mm
        return {
            "pipe": keys["pipe"] | {"bore_mm": _WIDEST_MM},
            "length_m": tidy(keys["length_m"] * share ** _BORE_POWERS[self.options.formula]),
            "zeta": tidy(keys.get("zeta", 0.0) * share**4),
        }

    def _pump(self, row: Row) -> Link:
        # EPANET's pumps pass no flow backwards.
        link = Link(row, "PUMP", {"pump": {}, "check": True}, Setting("OPEN", 1.0))
        for at in range(4, len(row.words) + 1, 2):
            keyword = self.options.keyword(row, at - 1, "HEAD POWER SPEE-D PATT-ERN")
            if keyword == "HEAD":
                link.keys["pump"] = self._curve(row, row.word(at))
            elif keyword == "POWER" and "curve" not in link.keys["pump"]:  # a curve counts before it
                horsepower = self.inp.number(row, at) / (_KW_A_HORSEPOWER if self.units.length_m == 1 else 1)
                power_w = pressure_of_head_pa(horsepower * _HEAD_TIMES_FLOW_M4_S, self.options.density_kg_m3)
                link.keys["pump"] = {"hydraulic_power_w": tidy(power_w)}
            elif keyword == "SPEED":
                link.setting = link.told(self.inp.number(row, at))
            elif keyword == "PATTERN":
                self._speed_patterns.append((link, row.word(at)))
        if not link.keys["pump"]:
            message = tr("The pump {name} needs a HEAD curve or a POWER.", name=quoted(row.word(0)))
            self.inp.fault(row, "missing", message)
        return link

    def _curve(self, row: Row, name: str) -> Keys:
        points = [
            [self.inp.scaled(point, 1, self.units.flow_l_h), self.inp.scaled(point, 2, self.units.length_m)]
            for point in self._curves.get(name, [])
        ]
        if not points:
            self.inp.fault(row, "invalid-value", tr("There is no curve {name}.", name=quoted(name)))
        fit = (
            "smooth" if len(points) == 1 else "power" if len(points) == 3 and points[0][0] == 0 else "linear"
        )
        if fit == "linear" and points and points[0][0] > 0:
            # EPANET shuts a pump that is asked for more head than that of its first point.
            points.insert(0, [0.0, tidy(points[0][1] * (1 + 1e-6))])
        return {"curve": points, "fit": fit}

    def _valve(self, row: Row) -> Link:
        valve = self.options.keyword(row, 4, _VALVES)
        setting = Setting("ACTIVE", 0.0 if valve == "GPV" else self.inp.number(row, 5))
        return Link(row, valve, self._body(row, self.inp.number(row, 6, 0.0)), setting)

    def _body(self, row: Row, zeta: float) -> Keys:
        """An absurd bore or ζ gives way to a narrower valve with the same loss."""
        bore_mm = self.inp.scaled(row, 3, self.units.bore_mm)
        share = min(_WIDEST_MM / max(bore_mm, _WIDEST_MM), (_MOST_ZETA / max(zeta, _MOST_ZETA)) ** 0.25)
        if share < 1:
            self.placeholders[row.word(0)] = None
            bore_mm, zeta = tidy(bore_mm * share), tidy(zeta * share**4)
        # Without a loss the bore means nothing to EPANET, so files leave its default of 12 on a trunk main.
        zeta = zeta or tidy(_LEAST_ZETA * min(bore_mm / _NARROW_MM, 1.0) ** 4)
        return {"pipe": {"bore_mm": bore_mm}, "length_m": 0.0, "zeta": zeta}

    def _within(self, link: Link, number: float, least: float, most: float) -> float:
        if not least <= number <= most:
            self.placeholders[link.row.word(0)] = None
        return min(max(number, least), most)

    def _acting(self, link: Link, number: float) -> Keys:
        """What a valve that follows its setting has beside its body, or in its place."""
        zeta, kpa = link.keys["zeta"], self.options.pressure_kpa(number)
        if link.type == "TCV":
            return self._body(link.row, number)
        if link.type in ("PRV", "PSV"):
            holds = "outlet" if link.type == "PRV" else "inlet"
            return {"dp_control": {"holds": holds, "set_kpa": self._within(link, kpa, -_MOST_KPA, _MOST_KPA)}}
        if link.type == "FCV" and number:
            l_h = tidy(number * self.units.flow_l_h)
            l_h = self._within(link, l_h, 0.1, _MOST_L_H) if l_h > 0 else l_h
            return {"flow_limit": {"flow_l_h": l_h, "least_kpa": 0.0}}
        if link.type == "PBV" and number > 0:
            keys = {"opens_kpa": kpa, "l_h_per_kpa": STIFF_L_H_PER_KPA, "two_way": True}
            return {"zeta": 0.0, "overflow": keys | self._kvs(link.keys["pipe"]["bore_mm"], zeta)}
        if link.type in ("GPV", "PCV"):
            what = tr("the valve {name} of type {type}", name=quoted(link.row.word(0)), type=link.type)
            self.inp.unsupported(link.row, what)
        return {}

    def _kvs(self, bore_mm: float, zeta: float) -> Keys:
        if zeta <= _LEAST_ZETA or bore_mm < 1:
            return {}
        resistance = zeta_resistance(zeta * LAWS["epanet"].zeta_scale, circle_area_m2(bore_mm * MM), 1.0)
        return {"kvs": min(tidy((kv_resistance(M3_H, 1.0) / resistance) ** 0.5), 1e7)}
