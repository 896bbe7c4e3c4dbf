"""The pipes, pumps and valves of an .inp file as sections, in whatever state they are put."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from pydantic import ValidationError

from ....core import M3_H, MM, quoted, tr
from ....physics.coefficients import kv_from_zeta_m3_s
from ....physics.constants import FOOT_M
from ....physics.flow import pressure_of_head_pa
from ....physics.friction import LAWS
from ...components.pump import MOST_HEAD_M, MOST_POINTS, MOST_SPEED, Pump
from . import ranges
from .options import Options
from .text import Row, tidy

Keys = dict[str, Any]

WALLS = {"D-W": "roughness_mm", "H-W": "hazen_williams_c", "C-M": "manning_n"}
STIFF_L_H_PER_KPA = 1e9  # an overflow valve with this keeps its drop at any flow

_HEAD_TIMES_FLOW_M4_S = 8.814 * FOOT_M**4  # that EPANET gets from one horsepower
_KW_A_HORSEPOWER = 0.7457
# Files say "no loss", "no limit" or "not built" by absurd figures. A section holds no more than these.
_WIDEST_MM, _MOST_ZETA, _MOST_KPA = ranges.BORE_MM.high, ranges.ZETA.high, 10_000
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


def fit_of(points: Sequence[Sequence[float]]) -> str:
    """How EPANET joins the points of a pump's curve."""
    return "smooth" if len(points) == 1 else "power" if len(points) == 3 and points[0][0] == 0 else "linear"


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
                keys["pump"] = self._at_speed(link, number or 1.0)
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
        keys = self._pipe_keys(row, self.inp.entry(row, 6, 1.0, ranges.ZETA, 0.0) if has_zeta else 0.0)
        if status == "CV":
            return Link(row, "CV", keys | {"check": True}, Setting("OPEN", 1.0))
        return Link(row, "PIPE", keys, Setting("CLOSED") if status == "CLOSED" else Setting("OPEN", 1.0))

    def _pipe_keys(self, row: Row, zeta: float) -> Keys:
        """A pipe of an absurd bore becomes a closed section, or the widest pipe with the same loss."""
        formula, unit_m = self.options.formula, self.units.length_m
        bore_mm, share = self._bore_mm(row, 4, _UNBUILT_MM)
        if not bore_mm:
            return {"closed": True}
        unit, within = 1.0, ranges.ROUGHNESS[formula]
        if formula == "D-W":  # in thousandths of the unit of length
            unit, within = unit_m, within._replace(high=min(within.high, bore_mm / 2))
        pipe = {"bore_mm": bore_mm, WALLS[formula]: self.inp.entry(row, 5, unit, within)}
        length_m = self.inp.entry(row, 3, unit_m, ranges.LENGTH_M)
        if share < 1:
            length_m, zeta = tidy(length_m * share ** _BORE_POWERS[formula]), tidy(zeta * share**4)
        return {"pipe": pipe, "length_m": length_m} | ({"zeta": zeta} if zeta else {})

    def _bore_mm(self, row: Row, index: int, unbuilt_mm: float = 0.0) -> tuple[float, float]:
        """The bore that stands for this entry, 0 if it is not built, and its share of what is written."""
        written = self.inp.number(row, index)
        bore_mm = written * self.units.bore_mm
        if not (0 < bore_mm < unbuilt_mm or bore_mm > _WIDEST_MM):
            return self.inp.scaled(row, written, self.units.bore_mm, ranges.BORE_MM), 1.0
        self.placeholders[row.word(0)] = None
        return (_WIDEST_MM, _WIDEST_MM / bore_mm) if bore_mm > _WIDEST_MM else (0.0, 0.0)

    def _pump(self, row: Row) -> Link:
        # EPANET's pumps pass no flow backwards.
        link = Link(row, "PUMP", {"pump": {}, "check": True}, Setting("OPEN", 1.0))
        for at in range(4, len(row.words) + 1, 2):
            keyword = self.options.keyword(row, at - 1, "HEAD POWER SPEE-D PATT-ERN")
            if keyword == "HEAD":
                link.keys["pump"] = self._curve(row, row.word(at))
            elif keyword == "POWER" and "curve" not in link.keys["pump"]:  # a curve counts before it
                horsepower = 1 / _KW_A_HORSEPOWER if self.units.length_m == 1 else 1.0
                unit_w = pressure_of_head_pa(horsepower * _HEAD_TIMES_FLOW_M4_S, self.options.density_kg_m3)
                link.keys["pump"] = {"hydraulic_power_w": self.inp.entry(row, at, unit_w, ranges.POWER_W)}
            elif keyword == "SPEED":
                link.setting = link.told(self.inp.number(row, at))
            elif keyword == "PATTERN":
                self._speed_patterns.append((link, row.word(at)))
        if not link.keys["pump"]:
            message = tr("The pump {name} needs a HEAD curve or a POWER.", name=quoted(row.word(0)))
            self.inp.fault(row, "missing", message)
        return link

    def _curve(self, row: Row, name: str) -> Keys:
        rows, (flow_l_h, length_m, _) = self._curves.get(name), self.units
        if not rows:
            self.inp.unknown_curve(row, name)
            return {"curve": []}
        points = [
            [self.inp.entry(at, 1, flow_l_h, ranges.FLOW_L_H), self.inp.entry(at, 2, length_m, ranges.HEAD_M)]
            for at in rows
        ]
        fit = fit_of(points)
        if fit == "linear" and points[0][0] > 0:
            # EPANET shuts a pump that is asked for more head than that of its first point.
            points.insert(0, [0.0, min(tidy(points[0][1] * (1 + 1e-6)), MOST_HEAD_M)])
        try:
            Pump.model_validate({"curve": points, "fit": fit})
        except ValidationError:
            message = tr(
                "The curve {name} cannot be a pump's. Give fewer than {most:,} points, whose flows rise "
                "and whose heads fall.",
                name=quoted(name),
                most=MOST_POINTS,
            )
            self.inp.fault(rows[0], "pump-curve", message)
        return {"curve": points, "fit": fit}

    def _at_speed(self, link: Link, speed: float) -> Keys:
        """A speed beyond that of any pump in a building is worked into the curve, by the affinity laws."""
        pump: Keys = link.keys["pump"]
        if 0 < speed <= MOST_SPEED:
            return pump | {"speed": speed}
        if points := pump.get("curve"):
            most = (MOST_HEAD_M / max(abs(head) or 1.0 for _, head in points)) ** 0.5
            speed = self.inp.scaled(link.row, speed, 1.0, ranges.SPEED._replace(high=most))
            return pump | {"curve": [[tidy(flow * speed), tidy(head * speed**2)] for flow, head in points]}
        power_w = pump.get("hydraulic_power_w", 1.0)
        most = (ranges.POWER_W.high / power_w) ** (1 / 3)
        speed = self.inp.scaled(link.row, speed, 1.0, ranges.SPEED._replace(high=most))
        return {"hydraulic_power_w": tidy(power_w * speed**3)}

    def _valve(self, row: Row) -> Link:
        valve = self.options.keyword(row, 4, _VALVES)
        setting = Setting("ACTIVE", 0.0 if valve == "GPV" else self.inp.number(row, 5))
        return Link(row, valve, self._body(row, self.inp.number(row, 6, 0.0)), setting)

    def _body(self, row: Row, zeta: float) -> Keys:
        """An absurd bore or ζ gives way to a narrower valve with the same loss."""
        bore_mm, share = self._bore_mm(row, 3)
        zeta = tidy(zeta * share**4)
        if zeta > _MOST_ZETA:
            self.placeholders[row.word(0)] = None
            bore_mm, zeta = max(tidy(bore_mm * (_MOST_ZETA / zeta) ** 0.25), ranges.BORE_MM.low), _MOST_ZETA
        zeta = self.inp.scaled(row, zeta, 1.0, ranges.ZETA)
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
            if number < 0:
                self.inp.scaled(link.row, number, self.units.flow_l_h, ranges.FLOW_L_H)
            l_h = self._within(link, tidy(number * self.units.flow_l_h), 0.1, ranges.FLOW_L_H.high)
            return {"flow_limit": {"flow_l_h": l_h, "least_kpa": 0.0}}
        if link.type == "PBV" and number > 0:
            kpa = self.inp.scaled(link.row, number, self.options.pressure_kpa(1.0), ranges.DROP_KPA)
            keys = {"opens_kpa": kpa, "l_h_per_kpa": STIFF_L_H_PER_KPA, "two_way": True}
            return {"zeta": None, "overflow": keys | self._kvs(link.keys["pipe"]["bore_mm"], zeta)}
        if link.type in ("GPV", "PCV"):
            what = tr("the valve {name} of type {type}", name=quoted(link.row.word(0)), type=link.type)
            self.inp.unsupported(link.row, what)
        return {}

    def _kvs(self, bore_mm: float, zeta: float) -> Keys:
        if zeta <= 0:
            return {}
        kv_m3_s = kv_from_zeta_m3_s(zeta * LAWS["epanet"].zeta_scale, bore_mm * MM)
        return {"kvs": min(max(tidy(kv_m3_s / M3_H), 1e-4), 1e7)}
