"""A result as people see it, in terms that the terminal, the app and a report can all draw.

All text is already in the current language. Any of it may hold a user's words, so it is never markup.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator

from .documents import Document
from .language import local_units
from .numbers import MISSING, significant, with_uncertainty

Item = TypeVar("Item")
# Symbols such as 'Q [L/h]' need no translation but for the litre.
WithUnits = Annotated[str, AfterValidator(local_units)]


class Figure(Document):
    """A number in a table or a headline, kept whole so that a workbook can hold it as a number."""

    value: float | None
    u: float | None = None
    digits: int = 3

    def __str__(self) -> str:
        return with_uncertainty(self.value, self.u) if self.u else significant(self.value, self.digits)


Entry = Figure | str | int | None


def entry_text(entry: Entry) -> str:
    return MISSING if entry is None else str(entry)


class Headline(Document):
    """One line of the answer."""

    label: str
    value: Figure | str
    unit: WithUnits = ""

    def __str__(self) -> str:
        return f"{self.label}: {self.value} {self.unit}".rstrip()


class Table(Document):
    title: str
    headers: list[WithUnits]
    rows: list[list[Entry]]
    note: str = ""
    detail: bool = False  # shown only on request
    group: str = ""  # what it belongs to, such as one element of a rig

    @classmethod
    def of(
        cls, title: str, items: Iterable[Item], columns: Mapping[str, Callable[[Item], Entry]], **more: Any
    ) -> Self:
        """A row for each item. `columns` maps each header to what stands under it."""
        rows = [[entry(item) for entry in columns.values()] for item in items]
        return cls(title=title, headers=list(columns), rows=rows, **more)

    def text_rows(self) -> list[list[str]]:
        return [[entry_text(entry) for entry in row] for row in self.rows]

    def word_columns(self) -> list[int]:
        """The columns that hold words, and so are set to the left."""
        columns = range(len(self.headers))
        return [at for at in columns if not any(isinstance(row[at], Figure | int) for row in self.rows)]


class Axis(Document):
    title: WithUnits
    log: bool = False


class Trace(Document):
    """Points, a `line` for a fit or a result, or a dashed `reference` that it is held against."""

    label: WithUnits
    style: Literal["points", "line", "reference"]
    x: list[float]
    y: list[float]
    x_error: list[float] | None = None  # half-widths of the error bars: one standard uncertainty
    y_error: list[float] | None = None


class Chart(Document):
    title: str
    x: Axis
    y: Axis
    traces: list[Trace]
    group: str = ""

    @classmethod
    def of(cls, title: str, x: Axis | str, y: Axis | str, traces: list[Trace], group: str = "") -> Self:
        """A linear axis may be given by its title."""
        x, y = (Axis(title=axis) if isinstance(axis, str) else axis for axis in (x, y))
        return cls(title=title, x=x, y=y, traces=traces, group=group)


class Symbol(Document):
    symbol: str
    meaning: str
    unit: WithUnits = ""


class Formula(Document):
    """Plain Unicode text, such as 'ζ = 2g·h/v²', and the same with one case's numbers put in."""

    title: str
    expression: str
    symbols: list[Symbol]
    example: WithUnits = ""


class Presentation(Document):
    title: str
    headlines: Sequence[Headline] = ()
    notes: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    formulas: Sequence[Formula] = ()


def line(label: str, x: Iterable[float], y: Iterable[float], *, reference: bool = False) -> Trace:
    return Trace(label=label, style="reference" if reference else "line", x=list(x), y=list(y))


def points(label: str, pairs: Sequence[tuple[Figure, Figure]]) -> Trace:
    """Points with error bars; a pair that lacks a value is left out."""
    known = [(x, y) for x, y in pairs if x.value is not None and y.value is not None]
    return Trace(
        label=label,
        style="points",
        x=[x.value or 0.0 for x, _ in known],
        y=[y.value or 0.0 for _, y in known],
        x_error=[x.u or 0.0 for x, _ in known] if any(x.u for x, _ in known) else None,
        y_error=[y.u or 0.0 for _, y in known] if any(y.u for _, y in known) else None,
    )


def formula(title: str, expression: str, example: str, *symbols: tuple[str, str, str]) -> Formula:
    """Each symbol is (symbol, meaning, unit)."""
    listed = [Symbol(symbol=symbol, meaning=meaning, unit=unit) for symbol, meaning, unit in symbols]
    return Formula(title=title, expression=expression, symbols=listed, example=example)
