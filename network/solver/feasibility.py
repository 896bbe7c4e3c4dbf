"""Layouts that can have no steady flow, found before iterating and named."""

import networkx as nx
import numpy as np

from ...core import L_H, NoSolutionError, Problem, listed, quoted, tr
from ...physics.arrays import Flags
from ..naming import at_nodes, at_sections
from .system import System


def check_imposed_flows(system: System) -> None:
    """Imposed flows and draws must balance within each part that has no fixed pressure."""
    groups = system.open_groups
    unbalanced = np.flatnonzero(system.surplus(groups).any(axis=1))
    problems = dict.fromkeys(blocked_flow(system, groups == group) for group in unbalanced[:20])
    if problems:
        raise NoSolutionError(*problems)


def blocked_flow(system: System, inside: Flags) -> Problem:
    """Why what is pushed into these nodes, or drawn from them, has no way to go."""
    crossing = inside[system.start] != inside[system.end]
    pumps = np.flatnonzero(crossing & system.imposed)
    drawing = inside & system.draw_m3_s.any(axis=1)
    flows = ", ".join(
        tr(
            "{name} ({flow:g} L/h)",
            name=quoted(system.section_ids[pump]),
            flow=system.imposed_flow_m3_s[pump, 0] / L_H,
        )
        for pump in pumps[:6]
    )
    if drawing.any():
        where = at_nodes(system.nodes_named(drawing))
        message = tr("Nothing balances the draw here. Join it to a node with a fixed pressure_kpa.")
    else:
        where = at_sections(system.sections_named(pumps))
        message = (
            tr(
                "The imposed flows {flows} contradict each other. Make them equal, or give one pump a head.",
                flows=flows,
            )
            if pumps.size > 1
            else tr(
                "The imposed flow {flows} has no way round. Open a path, or give the pump a head.",
                flows=flows,
            )
        )
    if barriers := system.sections_named(crossing & ~system.imposed):
        message += " " + tr("Shut or one-way here: {names}.", names=listed(barriers))
    return Problem(code="flow-blocked", where=where, message=message)


def shut_in_lossless_loops(system: System) -> Flags:
    """The check valves to start shut, so that no loop is without a loss. Any other such loop is an error."""
    laws = system.laws
    lossless = ~system.held & laws.lossless
    shut = np.zeros_like(lossless)
    chosen = np.flatnonzero(lossless)
    # Every fixed pressure is one node here: a path between two of them is a loop too.
    starts, ends = (
        np.where(system.anchored[at[chosen]], -1, at[chosen]) for at in (system.start, system.end)
    )
    forest, joined = nx.Graph(), nx.utils.UnionFind()
    for place in np.lexsort((-laws.steady_rise_pa[chosen, 0], system.one_way[chosen])):
        section, start, end = chosen[place], starts[place], ends[place]
        if joined[start] != joined[end]:
            joined.union(start, end)
            forest.add_edge(start, end, section=section)
        elif system.one_way[section]:
            shut[section] = True
        else:
            path = nx.shortest_path(forest, start, end) if start != end else []
            loop = [section, *(forest.edges[step]["section"] for step in nx.utils.pairwise(path))]
            message = tr("This loop has no loss, so its flow is not determined. Give it a pipe, zeta or kv.")
            raise NoSolutionError(*system.found_in(sorted(loop), "lossless-loop", message))
    return shut
