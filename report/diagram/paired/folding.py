"""Recognising a heating system in a network: supply and return side by side, with radiators between them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

import networkx as nx

from ....network.model.layout import RETURN
from ..canvas import Thing
from ..pipes import DrawnPipe

Rung = list[DrawnPipe]  # in series, from the supply to the return


@dataclass(frozen=True)
class Branch:
    """A pair of pipes, and what hangs between their far ends. Both lists run with the water."""

    supply: list[DrawnPipe] = field(default_factory=list)
    back: list[DrawnPipe] = field(default_factory=list)
    rungs: list[Rung] = field(default_factory=list)
    branches: list["Branch"] = field(default_factory=list)
    # In a reverse return: the stretch of both mains up to each rung. The return runs the supply's way.
    stations: list["Branch"] = field(default_factory=list)

    def size(self) -> int:
        return len(self.rungs) + sum(map(Branch.size, self.branches + self.stations))

    def is_marked(self) -> bool:
        """Whether the marked circuit passes through it."""
        own = (pipe for pipes in (self.supply, *self.rungs) for pipe in pipes)
        return any(pipe.marked for pipe in own) or any(map(Branch.is_marked, self.branches + self.stations))


class _NotPairedError(Exception):
    pass


def fold(pipes: list[DrawnPipe]) -> tuple[DrawnPipe, Branch] | None:
    """The source and all that it feeds, or None for a network of another shape or a single loop."""
    source = next((pipe for pipe in pipes if pipe.is_source), None)
    if source is None:
        return None
    fed = [pipe for pipe in pipes if pipe is not source and not pipe.is_bypass]
    try:
        whole = _between(source.end, source.start, [*fed, *_open_ends(pipes)])
    except _NotPairedError:
        return None
    if len(whole.rungs) == 1 and not whole.branches and sum(pipe.heats for pipe in pipes) != 1:
        return None
    return source, whole.branches[0] if len(whole.branches) == 1 and not whole.rungs else whole


def _open_ends(pipes: list[DrawnPipe]) -> Iterator[DrawnPipe]:
    """A two-pipe branch with nothing on it yet is folded as if it had a load, which is not drawn."""
    met = Counter(node for pipe in pipes for node in (pipe.start, pipe.end))
    for pipe in (pipe for pipe in pipes if pipe.is_paired and not pipe.is_return):
        for node in (node for node in (pipe.start, pipe.end) if met[node] == 1):
            yield pipe._replace(
                place=-1 - pipe.place,
                owner=Thing("node", node),
                start=node,
                end=node + RETURN,
                is_main=True,
                ends_a_branch=True,
            )


def _between(start: str, end: str, pipes: list[DrawnPipe]) -> Branch:
    whole = Branch()
    for group in _parallel_groups(start, end, pipes):
        supply = _in_series(start, end, group)
        first = supply[-1].end if supply else start
        if first == end and not group:
            _add_chain(whole, supply)
            continue
        back = [pipe.leaving(pipe.end) for pipe in reversed(_in_series(end, first, group))]
        last = back[0].start if back else end
        if not group or first == last or any(pipe.heats for pipe in supply + back):
            raise _NotPairedError
        if len(_parallel_groups(first, last, group)) > 1:
            whole.branches.append(replace(_between(first, last, group), supply=supply, back=back))
        else:
            whole.branches.append(Branch(supply, back, stations=_reverse_return(first, last, group)))
    return whole


def _add_chain(whole: Branch, chain: list[DrawnPipe]) -> None:
    """Pipes in series are a rung, or a branch where other sections lead to its radiator and back."""
    loads = [pipe.owner for pipe in chain if pipe.ends_a_branch and pipe.is_main]
    if len(loads) > 2:
        raise _NotPairedError  # a series loop reads better on one line
    own = [at for at, pipe in enumerate(chain) if pipe.owner in loads]
    if own and own[0] > 0 and own[-1] < len(chain) - 1:
        rung = chain[own[0] : own[-1] + 1]
        rungs = [] if rung[0].owner.kind == "node" else [rung]
        whole.branches.append(Branch(chain[: own[0]], chain[own[-1] + 1 :], rungs))
    else:
        whole.rungs.append(chain)


def _parallel_groups(start: str, end: str, pipes: list[DrawnPipe]) -> list[list[DrawnPipe]]:
    """The pipes that hang together without the two nodes, in the order written."""
    joined = nx.utils.UnionFind()
    for pipe in pipes:
        joined.union(pipe.place, *({pipe.start, pipe.end} - {start, end}))
    groups = defaultdict(list)
    for pipe in pipes:
        groups[joined[pipe.place]].append(pipe)
    if any(not {start, end} <= {n for p in group for n in (p.start, p.end)} for group in groups.values()):
        raise _NotPairedError
    return list(groups.values())


def _in_series(node: str, stop: str, group: list[DrawnPipe]) -> list[DrawnPipe]:
    """Take from the group the pipes that lead on from the node without a fork."""
    chain = []
    while node != stop and len(onward := [pipe for pipe in group if node in (pipe.start, pipe.end)]) == 1:
        group.remove(onward[0])
        chain.append(onward[0].leaving(node))
        node = chain[-1].end
    return chain


def _reverse_return(start: str, end: str, pipes: list[DrawnPipe]) -> list[Branch]:
    mains = nx.Graph()
    mains.add_nodes_from((start, end))
    mains.add_edges_from((pipe.start, pipe.end, {"pipe": pipe}) for pipe in pipes if not pipe.heats)
    from_start, to_end = nx.shortest_path(mains, start), nx.shortest_path(mains, target=end)
    loads = [
        pipe.leaving(pipe.start if pipe.start in from_start else pipe.end) for pipe in pipes if pipe.heats
    ]
    if not loads or end in from_start or any(p.start not in from_start or p.end not in to_end for p in loads):
        raise _NotPairedError

    def along(nodes: list[str]) -> list[DrawnPipe]:
        return [mains.edges[ends]["pipe"].leaving(ends[0]) for ends in pairwise(nodes)]

    routes = [(along(from_start[load.start]), load, along(to_end[load.end])) for load in loads]
    stations = list(_stations(routes))
    drawn = [pipe.place for at in stations for pipe in (*at.supply, *at.back, *at.rungs[0])]
    if sorted(drawn) != sorted(pipe.place for pipe in pipes):
        raise _NotPairedError
    return stations


def _stations(routes: list[tuple[list[DrawnPipe], DrawnPipe, list[DrawnPipe]]]) -> Iterator[Branch]:
    """A pipe that one load alone uses is part of its rung; the others are the two mains."""
    users: dict[int, int] = defaultdict(int)
    for pipe in (pipe for inlet, _, outlet in routes for pipe in inlet + outlet):
        users[pipe.place] += 1

    def main(route: list[DrawnPipe]) -> list[DrawnPipe]:
        return [pipe for pipe in route if users[pipe.place] > 1]

    def own(route: list[DrawnPipe]) -> list[DrawnPipe]:
        return [pipe for pipe in route if users[pipe.place] == 1]

    routes.sort(key=lambda route: (len(main(route[0])), -len(main(route[2])), len(route[0]) - len(route[2])))
    # The mains run on to the last radiator, and from the first.
    for pipe in own(routes[-1][0])[:1] + own(routes[0][2])[-1:]:
        users[pipe.place] += 1
    passed, ahead = list[DrawnPipe](), main(routes[0][2])
    for inlet, load, outlet in routes:
        supply, back = main(inlet), main(outlet)
        skipped = len(ahead) - len(back)
        if supply[: len(passed)] != passed or ahead[skipped:] != back:
            raise _NotPairedError
        yield Branch(supply[len(passed) :], ahead[:skipped], [[*own(inlet), load, *own(outlet)]])
        passed, ahead = supply, back
