"""Zetaflow's flows and heads for an .inp file, held against EPANET's at time zero."""

import math
from typing import NamedTuple

import networkx as nx
from epanet import toolkit
from support.epanet_peer import L_H, converges, link_flows_l_h, opened, worst_miss

from zetaflow.core import InputError, NoSolutionError
from zetaflow.network import load, solve

_LEAK_L_H = 1.0  # EPANET's shut links pass 0.1 L/h for every 30 m across them
_ABSURD_HEAD_M = 3000  # EPANET meets a draw that cannot be met by forcing it through a shut link
_ABSURD_FLOW_L_H = 1e9  # round a loop of valves whose drops do not add up to nothing


class Answer(NamedTuple):
    flow_l_h: dict
    head_m: dict


class Verdict(NamedTuple):
    outcome: str  # agrees, differs, refused, unsolved, or no judge
    detail: str


class NoAnswerError(Exception):
    """EPANET refuses the file, does not converge, or gives what is no solution."""


def epanet_answer(path):
    """At the finest accuracy that EPANET reaches."""
    for accuracy in (1e-8, 1e-7, 1e-6, 1e-5):
        try:
            with opened(path) as project:
                if not converges(project, accuracy):
                    continue
                answer, leak_l_h = _read(project)
        except Exception as error:  # noqa: BLE001 (the toolkit raises nothing narrower)
            if "Error 110" in str(error):
                continue  # its matrix is singular at this accuracy
            raise NoAnswerError(f"EPANET refuses it: {error}") from None
        largest_l_h = max(map(abs, answer.flow_l_h.values()))
        if leak_l_h > 1e-3 * largest_l_h + 1 or max(map(abs, answer.head_m.values())) > _ABSURD_HEAD_M:
            raise NoAnswerError("EPANET cannot meet the draws")
        if largest_l_h > _ABSURD_FLOW_L_H:
            raise NoAnswerError("EPANET finds a flow without limit")
        return answer
    raise NoAnswerError("EPANET does not converge")


def _read(project):
    """Its answer, and the most by which a junction fails to balance. What is shut off has no head."""
    flows, units = link_flows_l_h(project), toolkit.getflowunits(project)
    nodes = range(1, toolkit.getcount(project, toolkit.NODECOUNT) + 1)
    metres = 0.3048 if units <= toolkit.AFD else 1.0
    junctions = [i for i in nodes if toolkit.getnodetype(project, i) == toolkit.JUNCTION]
    leak = dict.fromkeys(nodes, 0.0)
    leak |= {
        i: list(L_H.values())[units] * toolkit.getnodevalue(project, i, toolkit.DEMAND) for i in junctions
    }
    joined = nx.Graph((0, i) for i in set(nodes) - set(junctions))
    for link, flow in enumerate(flows.values(), 1):
        start, end = toolkit.getlinknodes(project, link)
        leak[start] += flow
        leak[end] -= flow
        if toolkit.getlinkvalue(project, link, toolkit.STATUS):
            joined.add_edge(start, end)
    heads = {
        toolkit.getnodeid(project, i): metres * toolkit.getnodevalue(project, i, toolkit.HEAD)
        for i in nx.node_connected_component(joined, 0) - {0}
    }
    cut_off = set(junctions) - nx.node_connected_component(joined, 0)
    if abs(sum(toolkit.getnodevalue(project, i, toolkit.DEMAND) for i in cut_off)) > 1e-12:
        return Answer(flows, heads), math.inf
    return Answer(flows, heads), max((abs(leak[i]) for i in junctions), default=0.0)


def our_answer(model):
    """Nodes that are shut off have no head."""
    result = solve(model.model_copy(update={"unstated_u_percent": 0}), curves=False)
    kpa_a_metre = result.fluid.density_kg_m3 * 9.80665e-3
    heads = {n.id: n.elevation_m + n.pressure_kpa / kpa_a_metre for n in result.nodes if not n.relative}
    return Answer({section.id: section.flow_l_h for section in result.sections}, heads)


def compared(ours, theirs):
    """Flows may differ as `worst_miss` allows, and heads by 1 cm and 0.1 % of their spread."""
    flow_miss = worst_miss(ours.flow_l_h, theirs.flow_l_h, _LEAK_L_H)
    allowed_m = 0.01 + 1e-3 * (max(theirs.head_m.values()) - min(theirs.head_m.values()))
    shared = ours.head_m.keys() & theirs.head_m.keys()
    head_miss = max(abs(ours.head_m[name] - theirs.head_m[name]) for name in shared) / allowed_m
    agrees = theirs.flow_l_h.keys() <= ours.flow_l_h.keys() and flow_miss < 1 and head_miss < 1
    detail = f"flows use {flow_miss:.2g} of their allowance, and heads {head_miss:.2g}"
    return Verdict("agrees" if agrees else "differs", detail)


def verdict(path):
    try:
        theirs = epanet_answer(path)
    except NoAnswerError as error:
        return Verdict("no judge", str(error))
    try:
        return compared(our_answer(load(path)), theirs)
    except (InputError, NoSolutionError) as error:
        first = error.problems[0]
        return Verdict(
            "refused" if isinstance(error, InputError) else "unsolved", f"{first.where}: {first.message}"
        )
