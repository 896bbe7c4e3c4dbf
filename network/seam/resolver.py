"""What each kind of component works with while it turns its keys into `Contents`."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ...catalogue import Catalogue, Component, Value, open_catalogue
from ...catalogue.ids import plain_id
from ...catalogue.model import Quantity
from ...core import MM, MOST_PROBLEMS, Fault, KeyPath, quoted, suggestion, tr
from ...core.fields import columns_of
from ...physics.arrays import Floats
from ...physics.fittings import local_loss
from ...physics.flow import circle_area_m2
from ...physics.liquids import Liquid
from ..solver.laws import Ducts, Factor, Links, OwnLaw
from .contents import Basis, Contents
from .keys import AUTO
from .value_choice import Choice, Chooser, NoValueError, stored_number

if TYPE_CHECKING:
    from ..model.installation import Installation
    from ..model.layout import Layout
    from .kind import Pick

_Found = TypeVar("_Found")


class Resolver:
    """A `key` is the path within a section at which a fault is reported."""

    def __init__(
        self,
        installation: "Installation",
        layout: "Layout",
        picks: Mapping[str, "Pick"],
        store: Catalogue | None,
        liquid: Liquid,
    ) -> None:
        self.installation, self.layout = installation, layout
        self.liquid = liquid
        self.sections = [link.section for link in layout.links]
        chooser = Chooser(installation.coefficients, installation.measured, installation.p_band_k)
        self._store = store
        self._key_of = {kind: key for key, pick in picks.items() if pick.exclusive for kind in pick.kinds}
        self._choices: dict[tuple[str, str | None], Choice | None] = {}
        count = len(self.sections)
        ducts = Ducts(*(np.full(count, start) for start in (np.nan, np.nan, 0.0, 0.0, np.nan)))
        closed, one_way = np.zeros((2, count), bool)
        self.contents = Contents(chooser, ducts, closed, one_way, columns_of(self.sections))
        # A file that names no component never opens the store.
        if ids := {name for key in picks for name in _ids(self.having(key).values())} - {AUTO}:
            self.contents.components = self.catalogue.find_typed(ids)

    @cached_property
    def catalogue(self) -> Catalogue:
        return self._store or open_catalogue()

    def having(self, key: str) -> dict[int, Any]:
        """What stands under this key, by link, wherever it is neither empty, zero nor false."""
        column = self.contents.written.get(key, ())
        return dict(compress(enumerate(column), column))

    def numbers(self, key: str) -> Floats:
        """This key of every link; NaN where it is not given."""
        if key not in self.contents.written:
            return np.full(len(self.sections), np.nan)
        return np.array(self.contents.written[key], float)

    def add(
        self,
        links: Links,
        basis: Basis,
        value: Factor,
        number: float = 1.0,
        area_m2: Factor = math.nan,
        laminar: float = 0.0,
    ) -> None:
        """A term in each of these links, which is a row of its section's parts in the result."""
        entries: Sequence[Any] = (links, len(self.contents.bases), value, number, area_m2, laminar)
        self.contents.bases.append(basis)
        columns: Sequence[list[Any]] = self.contents.terms
        for column, entry in zip(columns, entries, strict=True):
            entry = entry.tolist() if isinstance(entry, np.ndarray) else entry
            column.extend(entry if isinstance(entry, list) else [entry] * len(links))

    def add_law(self, law: OwnLaw, basis: Basis, value: Factor) -> None:
        """A loss with a formula of its own, which a control can replace under the name `basis.id`."""
        self.contents.laws[basis.id] = law
        self.add(law.links, basis._replace(law=basis.id), value)

    def add_part(self, link: int, key: KeyPath, name: str, count: float, setting: str | None = None) -> None:
        """So many of a catalogue part, by its ζ or Kv."""
        choice = self.choose(link, key, name, setting)
        if choice is None or count == 0:
            return
        self.contents.one_way[link] |= choice.component.kind == "check-valve"
        value = choice.value
        if value.quantity == "kv" and value.value:
            self.add([link], Basis(name, "kv", choice), value.value, count)
        elif value.quantity == "kv":
            self.contents.closed[link] = True
        elif value.bore_mm or self.has_bore(link, key):
            self.attempt(link, key, self.add_zeta, link, choice, count)

    def add_zeta(self, link: int, choice: Choice, count: float) -> None:
        value, ducts = choice.value, self.contents.ducts
        bore_m = value.bore_mm * MM if value.bore_mm else float(ducts.diameter_m[link])
        area_m2 = circle_area_m2(bore_m) if value.bore_mm else float(ducts.area_m2[link])
        if not math.isnan(bore_m):
            zeta, laminar = (value.value, 0.0) if value.value is not None else _worked_out(value, bore_m)
            self.add([link], Basis(choice.component.id, "zeta", choice), zeta, count, area_m2, laminar)

    def choose(self, link: int, key: KeyPath, name: str, setting: str | None = None) -> Choice | None:
        component = self.component(link, key, name)
        if component is None:
            return None
        if self._choices.get((name, setting)) is None:
            self._choices[name, setting] = self.attempt(
                link, key, self.contents.chooser.choose, component, setting
            )
        return self._choices[name, setting]

    def component(self, link: int, key: KeyPath, name: str) -> Component | None:
        component = self.contents.components.get(name)
        exclusive = key[0] if key[0] in self._key_of.values() else None
        if name == AUTO and exclusive:
            self.leave_open(link, *key)
        elif component is None:
            if len(self.contents.faults) <= 2 * MOST_PROBLEMS:  # looking for a near name is slow
                hint = suggestion(name, self.catalogue.ids()) or " " + tr(
                    "Search with 'zetaflow catalogue list'."
                )
                self.fault(
                    link, key, "unknown-component", tr("The catalogue has no {id}.", id=quoted(name)) + hint
                )
        elif self._key_of.get(component.kind) != exclusive:
            message = tr(
                "{id} is of the kind {kind}, which does not belong under this key.",
                id=quoted(name),
                kind=component.kind,
            )
            if right_key := self._key_of.get(component.kind):
                message += " " + tr("Write it under '{key}'.", key=right_key)
            self.fault(link, key, "wrong-kind", message)
        else:
            return component
        return None

    def stored(self, link: int, key: str, name: str | None, quantity: Quantity) -> float:
        """A figure of the component that this key names; 0 if it names none, or that has none."""
        return stored_number(self.component(link, (key,), name) if name else None, quantity)

    def leave_open(self, link: int, *key: str | int) -> None:
        """Something here is left to the design."""
        self.contents.undecided.append((*self.layout.links[link].path, *key))

    def has_bore(self, link: int, key: KeyPath) -> bool:
        if self.sections[link].pipe is None:
            message = tr("A ζ means nothing without a bore. Give the section a pipe, or use kv.")
            self.fault(link, key, "no-bore", message)
        return not math.isnan(self.contents.ducts.area_m2[link])

    def attempt(
        self, link: int, key: KeyPath, step: Callable[..., _Found], *arguments: object
    ) -> _Found | None:
        try:
            return step(*arguments)
        except NoValueError as error:
            self.fault(link, key, "no-value", str(error))
            return None

    def fault(self, link: int, key: KeyPath, code: str, message: str) -> None:
        self.contents.faults.append(Fault((*self.layout.links[link].path, *key), code, message))


def _ids(values: Collection[Any]) -> Iterator[str]:
    """A key holds an id, counts by id, or further keys that may have an id among them."""
    forms: set[Any] = set(map(type, values))
    for form in forms:
        alike: Iterator[Any] = (value for value in values if value.__class__ is form)
        if form is str:
            yield from alike
        elif form is dict:
            yield from (plain_id(name) for counts in alike for name in counts)
        elif "id" in form.model_fields:
            yield from (keys.id for keys in alike if keys.id)


def _worked_out(value: Value, bore_m: float) -> tuple[float, float]:
    try:
        return local_loss(value.correlation or "", bore_m, value.parameters)
    except ValueError:
        message = tr(
            "The correlation {name} cannot be worked out. Correct it in the catalogue.",
            name=quoted(value.correlation),
        )
        raise NoValueError(message) from None
