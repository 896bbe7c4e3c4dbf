"""Figures that stand in until someone measures them. They widen the ranges, and the result says so."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from ...core import Problem, later, tr
from ..seam.kind import Kind
from ..seam.resolver import Resolver

if TYPE_CHECKING:
    from ..analysis.solution import Solution


class GuessKind(Kind):
    guessed: bool | None = Field(None, description="Its length is a guess; for the plant, its own loss is.")

    headings: ClassVar = {"guessed": later("Guessed")}
    laid_twice: ClassVar[tuple[str, ...]] = ("guessed",)

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        """A guess is solved like any other figure."""

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        network, installation = solution.network, solution.network.installation
        lengths = len(
            {s.id for at, s in network.sections_with("guessed").items() if network.links[at].side != "plant"}
        )
        walls = sum(room.guessed and room.load_w is None for room in installation.rooms)
        guesses = [
            tr("pipe lengths ({count})", count=lengths) if lengths else "",
            tr("rooms' outer walls and windows ({count})", count=walls) if walls else "",
            tr("the heat source's own loss") if installation.plant and installation.plant.guessed else "",
        ]
        if any(guesses):
            message = tr(
                "Still guessed: {guesses}. Enter the real figures before you order parts or set valves.",
                guesses="; ".join(filter(None, guesses)),
            )
            yield Problem(code="guessed", where="", message=message)
