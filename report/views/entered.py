"""What an installation file says, as tables: with headings for its keys, and names for its ids."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import takewhile

from ...apparatus.views import as_given
from ...catalogue import Catalogue, Component, open_catalogue
from ...core import later, tr
from ...core.language import local_decimal
from ...core.presentation import Entry, Table
from ...network import Installation
from ...network.components import PICKS
from ...network.components.pipework.systems import WORDS as FITTINGS
from ...network.formats.workbook.cells import Content, from_cell
from ...network.formats.workbook.rows import (
    ELEMENTS,
    NODES,
    PRICES,
    ROOMS,
    SECTIONS,
    SETTINGS,
    VARIANTS,
    KeyColumn,
    Row,
)
from ...network.formats.workbook.writing import rows_of, shown
from ...network.formats.writing import to_data
from ...network.model import AUTO
from .design_tables import MODES
from .network import FRICTION_LAWS, WORDS
from .rooms import BEYOND, ELEMENT_KINDS
from .wording import LEFT_OPEN, TEES_FOUND

# The format's fixed words. Pass each through `tr`.
CHOICES = {
    **MODES,
    **WORDS,
    **FRICTION_LAWS,
    **ELEMENT_KINDS,
    "network": later("any network, each pipe listed"),
    "two-pipe": later("two-pipe, each section laid twice"),
    "listed": later("only those listed as parts"),
    "auto": TEES_FOUND,
    "gradient": later("by pressure gradient"),
    "life-cycle": later("by life-cycle cost"),
    "heat-pump": later("heat pump"),
    "condensing-boiler": later("condensing boiler"),
    "fixed": later("of a fixed efficiency"),
    "shared": later("what every file fixes"),
    "first": later("what the first file fixes"),
    "nothing": later("nothing: a new building"),
    "ethylene": later("ethylene glycol"),
    "propylene": later("propylene glycol"),
    "smooth": later("smooth curve"),
    "linear": later("straight lines"),
    "power": later("power law"),
    "panel": later("panel radiator"),
    "towel": later("towel rail"),
    "sectional": later("sectional radiator"),
    "cast-iron": later("cast-iron radiator"),
    "copper": later("copper"),
    "steel": later("steel"),
    "carbon-steel": later("carbon steel"),
    "stainless": later("stainless steel"),
    "multilayer": later("multilayer"),
}
WHILE_HEATING = later("as long as the heating")  # how long the pump runs, with a source
# What may stand where a catalogue id does.
UNLISTED = {
    **FITTINGS,
    "none": later("none"),
    "expansion-vessel": later("Expansion vessel"),
    "manifold-bar": later("Manifold bar (supply or return)"),
    "manifold-connector": later("Manifold connector"),
    "insulation": later("Pipe insulation"),
}
# Their names are too long for columns side by side.
_FITTED = {*PICKS, "fittings"} - {"pipe"}
_SELF_NAMED = ("parts", "valve", "lockshield", "pump")
_SHOWN_ELSEWHERE = ("format", "name", "project.", "designed_with")
_ALWAYS_STATED = ("energy.", "coefficients", "friction")


class InputTable(Table):
    """Printed only: a workbook has the input worksheets in its place."""


def input_tables(
    installation: Installation, catalogue: Catalogue | None, stated: tuple[str, ...] = ()
) -> Iterator[Table]:
    """With the defaults that bear on the answer: those of the keys that start as one of `stated`."""
    data, words = to_data(installation), _Words(installation, catalogue or open_catalogue())
    given = SETTINGS.to_row(data)
    rows: list[list[Entry]] = []
    for column in SETTINGS.columns:
        if given[column.key] is not None and not column.key.startswith(_SHOWN_ELSEWHERE):
            rows.append([column.heading, str(words.entry(column, given[column.key]))])
        elif column.default is not None and column.key.startswith(_ALWAYS_STATED + stated):
            value = str(words.entry(column, column.default))
            if column.key == "energy.hours_per_year" and installation.source and installation.source.kind:
                value = tr(WHILE_HEATING)
            rows.append([column.heading, tr("{value} (default)", value=value)])
    rows += [["", ""] for _ in range(len(rows) % 2)]
    half = len(rows) // 2
    paired = [left + right for left, right in zip(rows[:half], rows[half:], strict=True)]
    yield InputTable(title=tr("General data"), headers=[tr("Item"), tr("Value")] * 2, rows=paired)
    for form, title in (
        (SECTIONS, tr("Sections as entered")),
        (ROOMS, tr("Rooms as entered")),
        (ELEMENTS, tr("Room elements as entered")),
        (NODES, tr("Nodes as entered")),
        (PRICES, tr("Prices as entered")),
        (VARIANTS, tr("Variants as entered")),
    ):
        entered = rows_of(form, data)
        used = [column for column in form.columns if any(row[column.key] is not None for row in entered)]
        if form is PRICES:
            used = [c._replace(kind="component", title=later("Part")) if c.key == "id" else c for c in used]
        fitted = [column for column in used if form is SECTIONS and column.key.partition(".")[0] in _FITTED]
        used = [column for column in used if column not in fitted]
        cells = [[words.entry(column, row[column.key]) for column in used] for row in entered]
        yield InputTable(title=title, headers=[column.heading for column in used], rows=cells)
        if fitted:
            rows = [[str(row["id"]), held] for row in entered if (held := words.listing(fitted, row))]
            yield InputTable(title=tr("Parts as entered"), headers=[tr("Id"), tr("Part")], rows=rows)


def series_names(parts: Iterable[Component], kind: str) -> dict[str, str]:
    """A series has no name of its own, so it goes by what the names of its members have in common."""
    members: dict[str, list[list[str]]] = {}
    for part in parts:
        if part.kind == kind and part.series:
            members.setdefault(part.series, []).append(part.trade_name.replace(",", " ,").split())
    found = {}
    for series, (first, *others) in members.items():
        shared = [word for word in first if all(word in other for other in others)] if others else []
        words = " ".join(shared if kind == "pipe" else takewhile(lambda word: word != ",", shared))
        found[series] = words.replace(" ,", ",").replace(" DN,", "").strip(" ,") or series
    return found


class _Words:
    def __init__(self, installation: Installation, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.rooms: Mapping[str, str] = {room.id: room.name or room.id for room in installation.rooms}
        self.parts: dict[str, str] = {}

    def entry(self, column: KeyColumn, content: Content) -> Entry:
        cell = shown(content)
        if isinstance(cell, int | float):
            return as_given(cell)
        return cell and self._text(column, cell)

    def listing(self, columns: list[KeyColumn], row: Row) -> str:
        """Each under its heading, unless it is a name that says what it is."""
        entries = ((c, self.entry(c, row[c.key])) for c in columns if row[c.key] is not None)
        return "; ".join(
            str(entry) if c.key in _SELF_NAMED and row[c.key] != AUTO else f"{c.heading}: {entry}"
            for c, entry in entries
        )

    def _text(self, column: KeyColumn, text: str) -> str:
        key = column.key.rpartition(".")[2]
        if key in ("pipe_series", "series") and column.key != "measured.series":
            kind = "pipe" if key == "pipe_series" else "radiator"
            return series_names(self.catalogue.search(), kind).get(text, text)
        if text == AUTO and column.kind in ("component", "number"):
            return tr(LEFT_OPEN)
        if column.kind == "component" or column.key in ("design.pumps", "mixer.id"):
            return "; ".join(map(self._part, text.split("; ")))
        if column.kind == "parts":
            counts = from_cell("parts", text).items()
            return "; ".join(f"{local_decimal(count)} × {self._part(id)}" for id, count in counts)
        if key in ("room", "above", "below", "beyond"):
            return self.rooms.get(text) or tr(BEYOND.get(text, "{text}"), text=text)
        if column.kind == "curve" or key in ("setting", "lengths_m"):
            return local_decimal(text)
        return tr(CHOICES[text]) if column.kind == "choice" and text in CHOICES else text

    def _part(self, id: str) -> str:
        if id not in self.parts:
            found = None if id in UNLISTED else self.catalogue.find_typed([id]).get(id)
            self.parts[id] = found.trade_name if found else tr(UNLISTED.get(id, "{id}"), id=id)
        return self.parts[id]
