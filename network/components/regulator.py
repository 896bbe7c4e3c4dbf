"""Pressure controllers, overflow valves and pressure-independent valves."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, TypeVar

import numpy as np
from pydantic import Field, model_validator

from ...catalogue import Component
from ...core import (
    KPA,
    L_H,
    M3_H,
    NoSolutionError,
    Number,
    Problem,
    later,
    quoted,
    refusal,
    significant,
    suggestion,
    tr,
)
from ...physics.arrays import Floats
from ...physics.coefficients import kv_resistance
from ...physics.flow import pressure_of_head_pa
from ..naming import in_sections
from ..seam.contents import Basis
from ..seam.keys import AS_KEYS, AS_TEXT, AUTO, EITHER, CatalogueId, Keys, Kv, Name, OrAuto, chosen
from ..seam.kind import Item, Kind, Pick, RegulatorResult, RegulatorState, Role, Symbol
from ..seam.resolver import Resolver
from ..seam.value_choice import stored_number
from ..solver.laws import Drop, OwnLaw, square_drop
from ..solver.limiters import (
    Differential,
    DifferentialHolders,
    FlowLimiters,
    limiter_law,
    stuck_pa,
    throttled_pa,
)
from ..solver.system import State

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network

NAMES = {
    "dp_control": later("Differential-pressure controller"),
    "overflow": later("Overflow valve"),
    "flow_limit": later("Pressure-independent valve"),
}
_GAUGE_NAMES = {"outlet": later("Pressure-reducing valve"), "inlet": later("Pressure-sustaining valve")}
_PRESSURE_CONTROLLER = later("Pressure controller")
_OVERRUN = {
    "dp_control": later(
        "Draws or imposed flows fix the flow through this valve, so no opening gives its pressure. "
        "Change set_kpa or those flows."
    ),
    "flow_limit": later(
        "Draws or imposed flows force more than its limit through this valve. "
        "Raise flow_l_h, or lower those flows."
    ),
    "overflow": later(
        "This valve keeps its drop on a loop with no loss to take it up, so the flow has no limit. "
        "Change its setting, or give the loop a loss."
    ),
}
USUAL_LEAST_KPA = 10.0  # an estimate, for a pressure-independent valve that states none

_HELD_FLOW = 0.95  # this share of its flow, or its square of a pressure, still counts as held
_BACKWARDS_PA = 1000.0  # less may come from gravity or a neighbour's pump
_RUNAWAY_M3_S = 30.0  # more than any valve of a water main passes
_GREATEST_KPA = 400.0  # across a valve for heating, unless the catalogue states less
_BODY = '<path d="M-8-5.5L8 5.5V-5.5L-8 5.5zM0 0V-8"/>'
# It stands in the return, under the supply pipe, so its head hangs down.
_CONTROLLER = f'<g transform="scale(1 -1)">{_BODY}<path d="M-6-8a6 6 0 0 1 12 0z"/></g>'
_SYMBOLS = {
    "dp_control": Symbol(72, NAMES["dp_control"], 8, 14, _CONTROLLER),
    "overflow": Symbol(52, NAMES["overflow"], 8, 14, _BODY + '<path d="M0-8l4-2-8-2 8-2" fill="none"/>'),
    "flow_limit": Symbol(52, NAMES["flow_limit"], 8, 14, _BODY + '<circle cy="-11" r="3" fill="{ink}"/>'),
}

_Kilopascals = OrAuto[Annotated[Number, Field(ge=0.1, le=10_000)]] | None
_Flow = OrAuto[Annotated[Number, Field(ge=0.1, le=1e9)]] | None


class DpControl(Keys):
    id: CatalogueId | None = None
    holds: Literal["difference", "outlet", "inlet"] = Field(
        "difference", description="outlet: at most set_kpa, gauge, at `to`. inlet: at least that at `from`."
    )
    set_kpa: OrAuto[Annotated[Number, Field(ge=-10_000, le=10_000)]] | None = Field(
        None, description="Left out, the design sets it."
    )
    kvs: OrAuto[Kv] | None = Field(None, description="In m³/h; with no id either, it loses nothing open.")
    senses: list[Name] | None = Field(
        None,
        min_length=2,
        max_length=2,
        description="The higher node and the lower; in two-pipe, both at `to`.",
    )

    @model_validator(mode="after")
    def _holds_one_thing(self) -> Self:
        set_kpa = chosen(self.set_kpa)
        if self.holds != "difference" and (set_kpa is None or self.senses):
            message = tr(
                "To hold its outlet or inlet, a controller needs a number under set_kpa, and no senses."
            )
            raise refusal("controller-keys", message)
        if self.holds == "difference" and set_kpa is not None and set_kpa < 0.1:
            raise refusal("controller-keys", tr("A difference to hold is at least 0.1 kPa. Raise set_kpa."))
        return self


class Overflow(Keys):
    id: CatalogueId | None = None
    opens_kpa: _Kilopascals = Field(None, description="Left out, the design sets it.")
    l_h_per_kpa: _Flow = Field(None, description="What it passes for each kPa above that.")
    kvs: Kv | None = Field(None, description="In m³/h: fully open, it loses no less than this gives.")
    two_way: bool = Field(False, description="It keeps its drop from `from` to `to` even against the flow.")


class FlowLimit(Keys):
    id: CatalogueId | None = None
    flow_l_h: _Flow = Field(None, description="Left out, the design sets it.")
    least_kpa: OrAuto[Annotated[Number, Field(ge=0, le=10_000)]] | None = Field(
        None, description="What it needs to pass that flow; 0 is an ideal valve."
    )


_MODELS: dict[str, Any] = {"dp_control": DpControl, "overflow": Overflow, "flow_limit": FlowLimit}
_Regulator = TypeVar("_Regulator")
_WordOrKeys = Annotated[Annotated[CatalogueId, AS_TEXT] | Annotated[_Regulator, AS_KEYS], EITHER]


class RegulatorKind(Kind):
    dp_control: _WordOrKeys[DpControl] | None = None
    overflow: _WordOrKeys[Overflow] | None = None
    flow_limit: _WordOrKeys[FlowLimit] | None = None

    headings: ClassVar = {
        "dp_control": NAMES["dp_control"],
        "dp_control.holds": later("Controller holds"),
        "dp_control.set_kpa": later("Controller's set point [kPa]"),
        "dp_control.kvs": later("Controller's Kvs [m³/h]"),
        "dp_control.senses": later("Controller's two nodes"),
        "overflow": NAMES["overflow"],
        "overflow.opens_kpa": later("Overflow opens at [kPa]"),
        "overflow.l_h_per_kpa": later("Overflow passes [L/h per kPa]"),
        "overflow.kvs": later("Overflow's Kvs [m³/h]"),
        "overflow.two_way": later("Overflow is two-way"),
        "flow_limit": NAMES["flow_limit"],
        "flow_limit.flow_l_h": later("Flow limit [L/h]"),
        "flow_limit.least_kpa": later("Least drop for that flow [kPa]"),
    }
    picks: ClassVar = {
        "dp_control": Pick(("dp-controller",), exclusive=True),
        "overflow": Pick(("overflow-valve",), exclusive=True),
        "flow_limit": Pick(("flow-limiter",), exclusive=True),
    }

    laid_in_return: ClassVar[tuple[str, ...]] = ("dp_control",)

    def regulator(self, key: str) -> Any:
        """What stands under this key, as keys: a word is a catalogue id, or `auto`."""
        given = getattr(self, key)
        return (
            _MODELS[key].model_construct(id=None if given == AUTO else given)
            if isinstance(given, str)
            else given
        )

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        _add_controllers(resolver)
        _add_overflows(resolver)
        _add_limiters(resolver)

    @classmethod
    def regulators(cls, solution: "Solution") -> Iterator[RegulatorResult]:
        refuse_overrun(solution.network, solution.state)
        yield from _controller_rows(solution)
        for key, rows in (("overflow", _overflow_row), ("flow_limit", _limiter_row)):
            law = solution.system.laws.own.get(key)
            yield from (rows(solution, link) for link in (law.links.tolist() if law else ()))

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        misfitted = dict(_misfitted(solution))
        for section, message in misfitted.items():
            yield from in_sections([section], "regulator-out-of-range", message)
        astray = [r for r in solution.regulators if r.state == "out-of-range" and r.section not in misfitted]
        for key in NAMES:
            rows = [row for row in astray if row.kind == key]
            short = [
                row for row in rows if key != "overflow" and (row.reading or 0.0) < _HELD_FLOW * row.setting
            ]
            if short:
                message = _advice(min(short, key=lambda row: (row.reading or 0.0) / row.setting))
                yield from in_sections([row.section for row in short], "regulator-out-of-range", message)
            if strained := [row.section for row in rows if row not in short]:
                message = tr(
                    "This regulator works outside its range of settings or of pressure. "
                    "Choose another size, or lower the pump's head or imposed flow."
                )
                yield from in_sections(strained, "regulator-out-of-range", message)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        for key in NAMES:
            if given := self.regulator(key):
                yield Item(given.id or "", RegulatorKind.picks[key].kinds[0], _name(key, given)), 1

    def symbols(self, role: Role) -> Iterator[Symbol]:
        for key, symbol in _SYMBOLS.items():
            if given := self.regulator(key):
                yield symbol._replace(meaning=_name(key, given))


def is_ideal(given: Any) -> bool:
    """Whether it is one of the ideal valves of a water main, which EPANET has too."""
    if isinstance(given, DpControl):
        return given.holds != "difference"
    return bool(given.two_way if isinstance(given, Overflow) else given.least_kpa == 0)


def _name(key: str, given: Any) -> str:
    return _GAUGE_NAMES.get(getattr(given, "holds", ""), NAMES[key])


def setting_range(regulator: Component | None) -> tuple[float, float]:
    values = [v for v in (regulator.values if regulator else ()) if v.quantity in ("set_kpa", "set_flow_l_h")]
    return (values[-1].low or 0.0, values[-1].high or np.inf) if values else (0.0, np.inf)


def refuse_overrun(network: "Network", state: State) -> None:
    """Raises for ideal valves that would take any pressure or flow and still not reach their setting."""
    system, problems = state.system, list[Problem]()
    for key in (key for key in _OVERRUN if key in system.laws.own):
        links = system.laws.own[key].links
        if key == "overflow":
            stuck = links[np.abs(state.flow_m3_s[links, 0]) > _RUNAWAY_M3_S]
        else:
            stuck = links[throttled_pa(state, key)[:, 0] >= stuck_pa(state)[0]]
        sections = ((link, network.links[link].section) for link in stuck.tolist())
        ideal = [
            at for at, section in sections if state.flow_m3_s[at, 0] and is_ideal(section.regulator(key))
        ]
        problems += system.found_in(ideal, "flow-blocked", tr(_OVERRUN[key]))
    if problems:
        raise NoSolutionError(*problems)


def _misfitted(solution: "Solution") -> Iterator[tuple[str, str]]:
    """The sections whose regulator no pump could make work, each with what to change."""
    rows, links = [row for row in solution.regulators if row.kind in NAMES], solution.network.links
    if not rows:
        return
    link_of = {
        (link.section.id, key): at
        for at, link in enumerate(links)
        for key in NAMES
        if getattr(link.section, key)
    }
    across_pa = solution.system.laplacian.difference(solution.state.pressure_pa)[:, 0]
    for row in rows:
        at = link_of[row.section, row.kind]
        given = links[at].section.regulator(row.kind)
        if row.kind == "dp_control" and given.holds != "difference":
            continue  # to stand open or shut is part of its work
        if row.kind == "overflow" and row.flow_l_h < 0 < across_pa[at]:
            message = tr(
                "The flow runs against this valve's drop, so it drives the water as no real valve could. "
                "Check its direction and its setting."
            )
        elif row.kind == "overflow" and links[at].side == "supply" and row.state == "shut":
            message = tr(
                "This overflow valve stands in a run, and shuts it. To join supply to return, "
                "give its section bridge: true and no 'to'."
            )
        elif solution.network.system.closed[at]:
            continue
        elif row.flow_l_h < 0 or (row.state == "shut" and across_pa[at] < -_BACKWARDS_PA):
            message = tr("The pressure acts on this valve backwards. Swap its section's 'from' and 'to'.")
        elif row.kind == "dp_control" and (row.reading or 0.0) * KPA < -_BACKWARDS_PA:
            message = tr(
                "The controller senses a negative difference. Under senses, name the higher node first."
            )
        else:
            continue
        yield row.section, message


def _advice(row: RegulatorResult) -> str:
    figures = {"got": significant(row.reading), "wanted": row.setting}
    if row.kind == "dp_control":
        return tr(
            "The controller is fully open and holds only {got} of its {wanted:g} kPa. "
            "Raise the pump's head, or lower set_kpa.",
            **figures,
        )
    return tr(
        "The valve has too little pressure to regulate, and passes {got} of its {wanted:g} L/h. "
        "Raise the pump's head.",
        **figures,
    )


def _add_controllers(resolver: Resolver) -> None:
    valves, sizes = resolver.contents.differentials, []
    for link in resolver.having("dp_control"):
        given = resolver.sections[link].regulator("dp_control")
        kvs = chosen(given.kvs) or resolver.stored(link, "dp_control", given.id, "kv") or np.inf
        if chosen(given.set_kpa) is None or given.kvs == AUTO:
            resolver.leave_open(link, "dp_control")
        elif valve := (_differential if given.holds == "difference" else _gauge)(resolver, link, given):
            valves.append(valve)
            sizes.append(kvs)
    if valves:
        links = np.array([valve.link for valve in valves])
        law = limiter_law(
            links, kv_resistance(np.array(sizes) * M3_H, resolver.liquid.density_kg_m3), np.zeros(links.size)
        )
        set_kpa = [resolver.sections[link].regulator("dp_control").set_kpa for link in links]
        name = _PRESSURE_CONTROLLER if any(valve.gauge for valve in valves) else NAMES["dp_control"]
        resolver.add_law(law, Basis("dp_control", "set_kpa", name=name), np.array(set_kpa))
        resolver.contents.one_way[links] = True
        resolver.contents.controls.append(
            lambda network: DifferentialHolders(
                "dp_control", network.system.laws.usual_flow_m3_s[links, 0], valves
            )
        )


def _gauge(resolver: Resolver, link: int, given: DpControl) -> Differential | None:
    """A gauge pressure is a difference from any node whose pressure is fixed."""
    nodes, index = resolver.layout.nodes, resolver.layout.node_index
    fixed = next((n for n, node in nodes.items() if node.pressure_kpa is not None and n in index), None)
    if fixed is None or resolver.installation.plant:
        message = tr(
            "Holding an outlet or inlet needs 'layout: network' and a node with a fixed pressure_kpa."
        )
        resolver.fault(link, ("dp_control", "holds"), "no-datum", message)
        return None
    held = resolver.layout.links[link].end if given.holds == "outlet" else resolver.layout.links[link].start
    height_m = ((held in nodes and nodes[held].elevation_m) or 0.0) - (nodes[fixed].elevation_m or 0.0)
    above_pa = ((chosen(given.set_kpa) or 0.0) - (nodes[fixed].pressure_kpa or 0.0)) * KPA
    above_pa += pressure_of_head_pa(height_m, resolver.liquid.density_kg_m3)
    if given.holds == "outlet":
        return Differential(link, index[held], index[fixed], above_pa, gauge=True)
    return Differential(link, index[fixed], index[held], -above_pa, gauge=True)


def _differential(resolver: Resolver, link: int, given: DpControl) -> Differential | None:
    names, index = given.senses or resolver.layout.pair_at(link), resolver.layout.node_index
    if not names or names[0] == names[1]:
        message = tr("Name the two nodes whose difference it holds, the higher first: senses: [a, b].")
    elif unknown := [name for name in names if name not in index]:
        message = tr("No section starts or ends at {name}.", name=quoted(unknown[0])) + suggestion(
            unknown[0], index
        )
    else:
        return Differential(link, index[names[0]], index[names[1]], (chosen(given.set_kpa) or 0.0) * KPA)
    resolver.fault(link, ("dp_control", "senses"), "unknown-node", message)
    return None


def _overflow_drop(flow: Floats, opens_pa: Floats, slope_pa_s_m3: Floats, resistance: Floats) -> Drop:
    """Q = s (Δp − Δp_open), until it is fully open. A one-way valve is shut below Δp_open."""
    sprung = Drop(opens_pa + slope_pa_s_m3 * flow, slope_pa_s_m3)
    if not resistance.any():
        return sprung
    wide = square_drop(flow, resistance)
    # Backwards a two-way valve gives way where its open loss is as large, over 0.1 % of that flow.
    giving = Drop(opens_pa + 1000 * (wide.value_pa + opens_pa), 1000 * wide.slope_pa_s_m3)
    held = Drop(*np.where(giving.value_pa < sprung.value_pa, giving, np.broadcast_arrays(*sprung)))
    return Drop(*np.where((resistance > 0) & (wide.value_pa > held.value_pa), wide, held))


def _add_overflows(resolver: Resolver) -> None:
    if found := _settings(resolver, "overflow", "opens_kpa", "l_h_per_kpa", None):
        links, (opens_kpa, l_h_per_kpa) = np.array(list(found)), np.array(list(found.values())).T
        given = [resolver.sections[link].regulator("overflow") for link in found]
        kvs = np.array([valve.kvs or np.inf for valve in given])
        resistance = kv_resistance(kvs * M3_H, resolver.liquid.density_kg_m3)
        numbers = (opens_kpa * KPA, KPA / (l_h_per_kpa * L_H), resistance)
        law = OwnLaw(links, _overflow_drop, tuple(column[:, None] for column in numbers))
        resolver.add_law(law, _basis("overflow", "opens_kpa"), opens_kpa)
        resolver.contents.one_way[links] |= [not valve.two_way for valve in given]


def _add_limiters(resolver: Resolver) -> None:
    """Q = Q_set · min(1, √(Δp/Δp_least))."""
    if found := _settings(resolver, "flow_limit", "flow_l_h", "least_kpa", USUAL_LEAST_KPA):
        flow_l_h, least_kpa = np.array(list(found.values())).T
        law = limiter_law(np.array(list(found)), least_kpa * KPA / (flow_l_h * L_H) ** 2, flow_l_h * L_H)
        resolver.add_law(law, _basis("flow_limit", "flow_l_h"), flow_l_h)
        resolver.contents.controls.append(
            lambda _: FlowLimiters("flow_limit", flow_l_h * L_H, least_kpa == 0)
        )


def _settings(
    resolver: Resolver, key: str, setting: str, quantity: Any, usual: float | None
) -> dict[int, tuple[float, float]]:
    """By link: what is set, and the figure of the valve itself, which the catalogue may hold."""
    found = {}
    for link in resolver.having(key):
        given = resolver.sections[link].regulator(key)
        stored = resolver.stored(link, key, given.id, quantity)
        value, figure = chosen(getattr(given, setting)), chosen(getattr(given, quantity))
        figure = stored or usual if figure is None else figure
        if value and figure is not None:
            found[link] = value, figure
        else:
            resolver.leave_open(link, key)
    return found


def _basis(key: str, quantity: str) -> Basis:
    return Basis(key, quantity, name=NAMES[key])


def _controller_rows(solution: "Solution") -> Iterator[RegulatorResult]:
    network = solution.network
    for at, valve in enumerate(network.contents.differentials):
        given = network.links[valve.link].section.regulator("dp_control")
        sensed_pa = float(valve.sensed_pa(solution.state)[0])
        excess_kpa = (sensed_pa - valve.set_pa) / KPA
        holds = valve.gauge or _HELD_FLOW**2 <= sensed_pa / valve.set_pa <= _HELD_FLOW**-2
        throttles = throttled_pa(solution.state, "dp_control")[at, 0] > 0
        state: RegulatorState = "out-of-range" if not holds else "regulating" if throttles else "open"
        reading_kpa = given.set_kpa + (-excess_kpa if given.holds == "inlet" else excess_kpa)
        row = _row(solution, valve.link, "dp_control", given.set_kpa, reading_kpa, state)
        yield row.model_copy(
            update={
                "kvs": given.kvs or stored_number(network.contents.components.get(given.id), "kv") or None
            }
        )


def _overflow_row(solution: "Solution", link: int) -> RegulatorResult:
    given, pressure_pa = (
        solution.network.links[link].section.regulator("overflow"),
        solution.state.pressure_pa,
    )
    across_kpa = float(solution.system.laplacian.difference(pressure_pa)[link, 0]) / KPA
    return _row(solution, link, "overflow", given.opens_kpa, across_kpa, "regulating")


def _limiter_row(solution: "Solution", link: int) -> RegulatorResult:
    set_l_h = solution.network.links[link].section.regulator("flow_limit").flow_l_h
    flow_l_h = float(solution.flow_m3_s[link]) / L_H
    state: RegulatorState = (
        "regulating" if _HELD_FLOW <= flow_l_h / set_l_h <= 1 / _HELD_FLOW else "out-of-range"
    )
    return _row(solution, link, "flow_limit", set_l_h, flow_l_h, state)


def _row(
    solution: "Solution", link: int, key: Any, setting: float, reading: float, state: RegulatorState
) -> RegulatorResult:
    network, section = solution.network, solution.network.links[link].section
    given, loss_pa = section.regulator(key), float(solution.own_loss_pa(key)[link])
    component = network.contents.components.get(given.id)
    low, high = setting_range(component) if component else (-np.inf, np.inf)
    greatest_kpa = stored_number(component, "greatest_kpa", np.inf if is_ideal(given) else _GREATEST_KPA)
    if solution.flow_m3_s[link] == 0:
        state = "shut"
    elif not low <= setting <= high or loss_pa > greatest_kpa * KPA:
        state = "out-of-range"
    return RegulatorResult(
        section=section.id,
        kind=key,
        name=network.name_of(given.id, _name(key, given)),
        setting=setting,
        unit="L/h" if key == "flow_limit" else "kPa",
        reading=reading,
        state=state,
        flow_l_h=solution.flow_m3_s[link] / L_H,
        loss_pa=loss_pa,
    )
