"""What to buy for the junctions."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from ....core import later, tr
from ...seam.kind import Item
from .junctions import Junction
from .systems import WORDS, Size, trade_size

if TYPE_CHECKING:
    from ...assembly.prepared import Network


def junction_materials(network: "Network", junction: Junction) -> Iterator[tuple[Item, float]]:
    sizes = [leg.size for leg in junction.legs]
    if junction.form == "manifold":
        yield from _manifold(network, junction)
    elif junction.form == "reducer":
        yield _reducer(*sizes), 1
    else:
        yield from ((item, 1) for item in _tees(*sizes))


def tee_item(*ends: Size) -> Item:
    """Its ends are in the trade's order: run, branch, run."""
    return Item("tee", "tee", WORDS["tee"], trade_size(*ends) if ends[0].bore_mm else "")


def _tees(*sizes: Size) -> Iterator[Item]:
    """A row of tees is in the wider run's size up to the last, so either end of it may be reduced."""
    wide, narrow = sorted((sizes[0], sizes[-1]), key=lambda size: -size.bore_mm)
    branches = sizes[1:-1] if wide == sizes[0] else sizes[-2:0:-1]
    runs = pairwise([*[wide] * len(branches), narrow])
    for branch, (before, after) in zip(branches, runs, strict=True):
        yield tee_item(before, branch, after)


def _reducer(wide: Size, narrow: Size) -> Item:
    name = later("Reducer") if wide.series == narrow.series else later("Adapter between pipe systems")
    return Item("reducer", "reducer", name, trade_size(wide, narrow))


def _manifold(network: "Network", junction: Junction) -> Iterator[tuple[Item, float]]:
    feed, *outlets = junction.legs
    counts = [network.links[leg.link].in_parallel for leg in outlets]
    size = tr("outlets: {count}", count=sum(counts))
    if feed.size.bore_mm:
        size += "; " + tr("feed: {pipe}", pipe=trade_size(feed.size))
    name = later("Manifold bar (supply or return)")
    yield Item("manifold-bar", "manifold", name, size, metres_each=sum(counts)), 1
    for leg, count in zip(outlets, counts, strict=True):
        size = trade_size(leg.size) if leg.size.bore_mm else ""
        yield Item("manifold-connector", "fitting", later("Manifold connector"), size), count
