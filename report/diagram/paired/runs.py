"""The folded network as a tree with one section of the pair at each step, and what the layout asks of it."""

from collections.abc import Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

from ..pipes import DrawnPipe
from ..storeys import Storeys
from .folding import Branch, Rung
from .pair import rung_width, section_width


class Run(NamedTuple):
    """A supply pipe and its return, either of which may be missing, and all that lies beyond them."""

    supply: DrawnPipe | None
    back: DrawnPipe | None
    rungs: Sequence[Rung]
    onward: Sequence["Run"]
    reverse_return: Branch | None
    storey: int | None  # of its far end
    reach: int  # the highest storey that it serves
    forks: int
    lead: int  # sections in series, up to the first fork or radiator
    width: float  # about, in one row
    marked: bool

    @property
    def pipes(self) -> list[DrawnPipe]:
        return [pipe for pipe in (self.supply, self.back) if pipe]


def storey_of(rung: Rung, storeys: Storeys) -> int | None:
    return next((storeys.of_section.get(pipe.owner.id) for pipe in rung if pipe.heats), None)


def _served(rungs: Sequence[Rung], storeys: Storeys) -> list[int]:
    return [storey for rung in rungs if (storey := storey_of(rung, storeys)) is not None]


def is_marked(rungs: Sequence[Rung]) -> bool:
    return any(pipe.marked for rung in rungs for pipe in rung)


def run_of(branch: Branch, storeys: Storeys) -> Run:
    if branch.stations:
        rungs = [station.rungs[0] for station in branch.stations]
        served = _served(rungs, storeys)
        whole = joined(None, None, rungs, [], storeys)
        return whole._replace(rungs=[], reverse_return=branch, storey=min(served, default=None))
    *nearer, last = list(_paired(branch)) or [(None, None)]
    run = joined(*last, branch.rungs, [run_of(other, storeys) for other in branch.branches], storeys)
    for supply, back in reversed(nearer):
        run = joined(supply, back, [], [run], storeys)
    return run


def _paired(branch: Branch) -> Iterator[tuple[DrawnPipe | None, DrawnPipe | None]]:
    back = list(branch.back)
    for pipe in branch.supply:
        # A mixing group has two links in the supply, and one in the return.
        has_twin = back and (not back[-1].is_return or back[-1].owner == pipe.owner)
        yield pipe, back.pop() if has_twin else None
    yield from ((None, pipe) for pipe in reversed(back))


def joined(
    supply: DrawnPipe | None,
    back: DrawnPipe | None,
    rungs: Sequence[Rung],
    onward: Sequence[Run],
    storeys: Storeys,
) -> Run:
    """Its far end stands at its height, or else with most of its radiators, and never above what it feeds."""
    served = _served(rungs, storeys)
    wanted = [run.storey for run in onward if run.storey is not None] + (
        [median_low(served)] if served else []
    )
    by_height = storeys.of_node.get(supply.end) if supply else None
    storey = min(wanted, default=None) if by_height is None else by_height
    return Run(
        supply,
        back,
        rungs,
        onward,
        None,
        storey=storey,
        reach=max([storey or 0, *served, *(run.reach for run in onward)]),
        forks=(len(onward) > 1) + sum(run.forks for run in onward),
        lead=1 + (onward[0].lead if len(onward) == 1 and not rungs else 0),
        width=(section_width(supply) if supply else 0)
        + sum(map(rung_width, rungs))
        + max((run.width for run in onward if run.storey == storey), default=0),
        marked=is_marked([[supply] if supply else [], *rungs]) or any(run.marked for run in onward),
    )
