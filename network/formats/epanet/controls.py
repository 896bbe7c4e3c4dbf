"""The simple controls of an .inp file, as they act at time zero. Rules first act one step later."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pydantic import ValidationError

from ....core import KPA, InputError, NoSolutionError, quoted, tr
from ....core.units import HOUR
from ....physics.arrays import Floats
from ...analysis.solution import Solution
from ...assembly.prepared import prepare
from ...model.installation import Installation
from .links import Link, Links, Setting
from .options import DAY_S
from .text import Row

_REACHED_KPA = 0.0015  # EPANET's tolerance of 0.0005 ft
_MOST_ROUNDS = 20


class Switch(NamedTuple):
    """A control on a junction's pressure."""

    row: Row
    link: Link
    setting: Setting
    sign: int  # 1 for ABOVE and −1 for BELOW
    kpa: float


def apply_controls(
    links: Links, levels: Mapping[str, float | None], nodes: Mapping[str, Any]
) -> list[Switch]:
    """Set the links by the clock and the tanks, and give the controls that need a solution to decide.

    `levels` has each tank's level in the file's units, and None for a reservoir.
    """
    inp, options, switches = links.inp, links.options, []
    for row in inp.rows["CONTROLS"]:
        if row.words[-1].upper() == "DISABLED" or not (link := links.named(row, 1)):
            continue
        if len(row.words) < 6:
            inp.missing(row, len(row.words))
            continue
        setting, word, node = link.told(links.order(row, 2)), row.word(4).upper(), row.word(5)
        fires = False
        if word.startswith("TIME"):
            fires = int(HOUR * options.hours(row, 5)) == 0
        elif word.startswith("CLOCKTIME"):
            fires = round(HOUR * options.hours(row, 5)) % DAY_S == options.clock_s
        elif node not in nodes:
            inp.unknown_node(row, node)
        else:
            sign, mark = 1 if options.keyword(row, 6, "ABOVE BELOW") == "ABOVE" else -1, inp.number(row, 7)
            if node not in levels:
                switches.append(Switch(row, link, setting, sign, options.pressure_kpa(mark)))
            elif (level := levels[node]) is None:
                inp.unsupported(row, tr("a control on the level of the reservoir {name}", name=quoted(node)))
            else:
                fires = sign * (level - mark) >= 0
        if fires:
            link.setting = setting
    return switches


def settle(switches: list[Switch], links: Links, data: Callable[[], dict[str, Any]]) -> None:
    """Solve and switch until nothing changes. What keeps a network from being solved is reported later."""
    powered = [link for link in links.all if "hydraulic_power_w" in link.keys.get("pump", ())]
    if not (switches or powered):
        return
    for _ in range(_MOST_ROUNDS):
        try:
            kpa = _pressures_kpa(powered, data)
        except (ValidationError, InputError, NoSolutionError):
            return
        before = [switch.link.setting for switch in switches]
        for row, link, setting, sign, mark_kpa in switches:
            if sign * (kpa.get(row.word(5), np.nan) - mark_kpa) >= -_REACHED_KPA:
                link.setting = setting
        changed = [each for each, was in zip(switches, before, strict=True) if each.link.setting != was]
        if not changed:
            return
    message = tr(
        "The controls switch the link {name} back and forth, so there is no steady state. "
        "Move their pressures further apart.",
        name=quoted(changed[0].row.word(1)),
    )
    links.inp.fault(changed[0].row, "controls-unsettled", message)


def _pressures_kpa(powered: list[Link], data: Callable[[], dict[str, Any]]) -> dict[str, float]:
    """A pump of constant power that can pass nothing is stopped, since its head would have no limit."""
    for link in powered:
        link.stalled = False
    solution, surplus = _solved(data())
    flows = dict(zip(solution.system.section_ids, solution.flow_m3_s.tolist(), strict=True))
    for link in powered:
        link.stalled = link.setting.status == "OPEN" and flows[link.row.word(0)] == 0
    if any(link.stalled for link in powered):
        solution, surplus = _solved(data())
    kpa = np.where(solution.relative, np.nan, solution.pressure_pa / KPA)
    # A draw that is cut off pulls the pressure down without limit, and a control may answer that.
    kpa = np.where(surplus, np.copysign(np.inf, surplus), kpa)
    return dict(zip(solution.system.node_ids, kpa.tolist(), strict=True))


def _solved(data: dict[str, Any]) -> tuple[Solution, Floats]:
    """Without the draws that are cut off; and by node, the sign of the water that they leave over."""
    network = prepare(Installation.model_validate(data))
    system, groups = network.system, network.system.open_groups
    surplus, draw_m3_s = system.surplus(groups)[groups], system.draw_m3_s
    while True:
        supplied = replace(system, draw_m3_s=np.where(surplus, 0.0, draw_m3_s))
        try:
            return Solution.of(network.with_system(supplied)), surplus[:, 0]
        except NoSolutionError as error:  # only a solve shows which draws the one-way links cut off
            blocked = np.isin(system.node_ids, error.problems[0].nodes)
            if not supplied.draw_m3_s[blocked].any():
                raise
            surplus[blocked] = -1.0 if draw_m3_s[blocked].sum() > 0 else 1.0
