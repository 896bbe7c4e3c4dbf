"""What is valid and yet probably a slip: a value in another unit, or a ring from a mistyped node."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import chain
from typing import Any

import networkx as nx
from pydantic import BaseModel

from ...core import KeyPath, NoSolutionError, Problem, listed, quoted, tr
from ...core.fields import columns_of, is_model, leaves
from ...core.quantities.conversion import currency_code
from ...core.quantities.respelling import POINT_KEYS
from ...core.quantities.usual import PRICED_CURRENCIES, Usual, unusual, usual_range
from .installation import Installation
from .places import place_in

# Beyond these the ranges of a house say nothing of a pump's head, or of a pipe's length.
_SECTIONS_OF_A_HOUSE = 200
_TRUNK_BORE_MM = 50
_LONGEST_TRUNK_M = 5000

# Where the entry at a place in a column of values stands. It is asked only for a message.
_Locate = Callable[[int], KeyPath]


def doubts_about(installation: Installation) -> list[Problem]:
    notes = installation._origin.notes if installation._origin else ()
    return [*notes, *_Survey(installation).keys([installation], "", lambda _: ()), *_rings(installation)]


@contextmanager
def with_doubts(installation: Installation) -> Iterator[list[Problem]]:
    """The doubts, which also join the error if the block finds no solution, as its likeliest cause."""
    doubts = doubts_about(installation)
    try:
        yield doubts
    except NoSolutionError as error:
        raise type(error)(*dict.fromkeys([*error.problems, *doubts])) from None


@cache
def _keys_with_numbers(model: type[BaseModel]) -> list[str]:
    fields = model.model_fields.items()
    return [key for key, field in fields if any(t is float or is_model(t) for t in leaves(field.annotation))]


class _Survey:
    """Goes through a file key by key, with all the values of a key at once, which keeps a large one quick."""

    def __init__(self, installation: Installation) -> None:
        self.installation = installation
        nodes = installation.nodes.values()
        is_open = sum(node.pressure_kpa is not None or bool(node.draw_l_h) for node in nodes) > 1
        self.passed_over = {"designed_with"}
        if is_open and not any(section.is_terminal for section in installation.sections):
            self.passed_over |= {"nodes", "sections"}  # a water main or a siphon has no usual size
        if currency_code(installation.energy.currency) not in PRICED_CURRENCIES:
            self.passed_over.add("price_per_kwh")

    def keys(self, models: Sequence[BaseModel], parent: str, locate: _Locate) -> Iterator[Problem]:
        columns = columns_of(models)
        in_use = columns.keys() - self.passed_over
        for key in filter(in_use.__contains__, _keys_with_numbers(type(models[0]))):
            yield from self._column(columns[key], key, parent, lambda at, key=key: (*locate(at), key))  # type: ignore[misc]

    def _column(self, column: Sequence[Any], key: str, parent: str, locate: _Locate) -> Iterator[Problem]:
        forms = set(map(type, column))
        if forms & {float, int} and (usual := usual_range(key, parent)):
            is_plain = forms <= {float, int, type(None)}
            if not is_plain or not all(map(usual.holds, set(column) - {None})):
                yield from self._numbers(column, key, usual, locate)
        for form in sorted(forms - {float, int, str, bool, type(None)}, key=str):
            is_alone = len(forms) == 1
            places = (
                range(len(column)) if is_alone else [at for at, v in enumerate(column) if type(v) is form]
            )
            values = column if is_alone else [column[at] for at in places]

            def within(at: int, places: Sequence[int] = places) -> KeyPath:
                return locate(places[at])

            if issubclass(form, BaseModel):
                yield from self.keys(values, key, within)
            elif key in POINT_KEYS:
                for axis, name in enumerate(POINT_KEYS[key]):
                    largest = [max(point[axis] for point in points) for points in values]
                    yield from self._column(largest, name, key, within)
            elif form in (list, dict):
                yield from self._entries(values, key, parent, within)

    def _entries(self, holders: Sequence[Any], key: str, parent: str, locate: _Locate) -> Iterator[Problem]:
        is_keyed = isinstance(holders[0], dict)

        def within(at: int) -> KeyPath:
            for index, holder in enumerate(holders):
                if at < len(holder):
                    return (*locate(index), list(holder)[at] if is_keyed else at)
                at -= len(holder)
            raise IndexError(at)

        entries = chain.from_iterable(map(dict.values, holders) if is_keyed else holders)
        yield from self._column(list(entries), key, parent, within)

    def _numbers(self, column: Sequence[Any], key: str, usual: Usual, locate: _Locate) -> Iterator[Problem]:
        if key.startswith("head_") and len(self.installation.sections) > _SECTIONS_OF_A_HOUSE:
            usual = usual._replace(high=10 * usual.high)
        low, high = usual.low, usual.high
        odd = [
            at
            for at, value in enumerate(column)
            if value.__class__ in (float, int) and not low <= value <= high
        ]
        odd = [at for at in odd if column[at] and not self._is_excused(key, column[at], locate, at)]
        if odd:
            message = unusual(column[odd[0]], key, usual)
            if odd[1:]:
                message += " " + tr("Other such values of {key}: {count}.", key=key, count=len(odd) - 1)
            yield Problem(
                code="unusual-value", where=place_in(self.installation, locate(odd[0])), message=message
            )

    def _is_excused(self, key: str, value: float, locate: _Locate, at: int) -> bool:
        if key == "price_per_kwh" and locate(at)[:2] == ("design", "season"):
            return value < 1  # an hour's price may be next to nothing, or below it
        if key == "length_m" and value <= _LONGEST_TRUNK_M and len(path := locate(at)) == 3:
            pipe = self.installation.sections[path[1]].pipe if isinstance(path[1], int) else None
            return (getattr(pipe, "bore_mm", None) or 0) >= _TRUNK_BORE_MM
        return False


def _rings(installation: Installation) -> Iterator[Problem]:
    """A two-pipe layout is nearly always a tree, so a second way to a node is worth a look."""
    if installation.layout != "two-pipe":
        return
    ends = {
        index: (section.start, section.end)
        for index, section in enumerate(installation.sections)
        if section.start and section.end and not section.closed
    }
    if len(ends) < len(set(chain.from_iterable(ends.values()))) and len(
        {end for _, end in ends.values()}
    ) == len(ends):
        return
    graph = nx.MultiGraph()
    graph.add_edges_from((start, end, index, {}) for index, (start, end) in ends.items())
    if not graph or nx.is_forest(graph):
        return
    ring = sorted(index for *_, index in nx.find_cycle(graph))
    reached = [ends[index][1] for index in ring]
    node = max(reversed(reached), key=reached.count)
    last = max(index for index in ring if ends[index][1] == node)
    names = tuple(installation.sections[index].id for index in ring)
    message = tr(
        "The sections {names} form a ring, which closes at the node {node}. "
        "Unless a ring main is meant, check their 'from' and 'to'.",
        names=listed(names),
        node=quoted(node),
    )
    where = place_in(installation, ("sections", last, "to"))
    yield Problem(code="ring", where=where, message=message, sections=names, nodes=(node,))
