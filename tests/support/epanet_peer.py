"""EPANET's own answer for an .inp file."""

import os
import warnings
from contextlib import contextmanager

from epanet import toolkit

_TRIALS = 500
# L/h in one flow unit, from the definitions of the units.
L_H = {
    "CFS": 101940.648, "GPM": 227.124707, "MGD": 157725.491, "IMGD": 189420.417, "AFD": 51395.0766,
    "LPS": 3600, "LPM": 60, "MLD": 41666.6667, "CMH": 1000, "CMD": 41.6666667, "CMS": 3.6e6,
}  # fmt: skip


@contextmanager
def opened(path):
    project = toolkit.createproject()
    try:
        toolkit.open(project, str(path), os.devnull, "")
        yield project
    finally:
        toolkit.close(project)
        toolkit.deleteproject(project)


def converges(project, accuracy):
    """Solves it at time zero."""
    for option, value in (("ACCURACY", accuracy), ("TRIALS", _TRIALS), ("UNBALANCED", -1)):
        toolkit.setoption(project, getattr(toolkit, option), value)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # negative pressures and the like
        toolkit.openH(project)
        toolkit.initH(project, 0)
        toolkit.runH(project)
    return toolkit.getstatistic(project, toolkit.ITERATIONS) <= _TRIALS


def epanet_flows_l_h(path):
    with opened(path) as project:
        converges(project, 1e-8)
        return link_flows_l_h(project)


def link_flows_l_h(project):
    unit = list(L_H.values())[toolkit.getflowunits(project)]
    links = range(1, toolkit.getcount(project, toolkit.LINKCOUNT) + 1)
    return {
        toolkit.getlinkid(project, i): unit * toolkit.getlinkvalue(project, i, toolkit.FLOW) for i in links
    }


def worst_miss(ours, theirs, least=1e-9):
    """The largest difference, where 1 is the allowance: 0.5 % of a flow, or 0.01 % of the largest."""
    floor = max(1e-4 * max(map(abs, theirs.values())), least)
    return max(
        abs(ours[name] - theirs[name]) / max(0.005 * abs(theirs[name]), floor)
        for name in ours.keys() & theirs.keys()
    )
