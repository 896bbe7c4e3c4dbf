"""What each link holds, with every catalogue id resolved to a number and its source."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from ...catalogue.model import Component, Value
from ...catalogue.storage.store import Catalogue, open_catalogue
from ...core.language import tr
from ...core.problems import quoted, suggestion
from ...core.units import MM
from ...core.validation import MOST_PROBLEMS, Fault, KeyPath
from ...physics.fittings import local_loss
from ...physics.flow import circle_area_m2, hydraulic_diameter_m
from ..model.installation import AUTO, Fitting, Installation, Pipe, Pump, Radiator, Section, Valve
from ..model.layout import Link
from .fittings import fitting_choice
from .pumps import Drive, drive_of
from .value_choice import Choice, Chooser, NoValueError

SMOOTH_ROUGHNESS_MM = 0.0015

_Found = TypeVar("_Found")
# Most sections of a large network have no other keys, and skip the look at each of the rest.
_BARE_PIPE_KEYS = {"id", "start", "end", "pipe", "length_m", "zeta"}
_OWN_KEY = {"pipe": "pipe", "pump": "pump", "radiator": "radiator"}


class Duct(NamedTuple):
    area_m2: float = math.nan
    diameter_m: float = math.nan  # hydraulic
    length_m: float = 0.0
    roughness_m: float = 0.0
    friction_factor: float = math.nan  # where λ is fixed


class Term(NamedTuple):
    """One kind of loss in one link: its pipe, or so many parts of one type."""

    link: int
    id: str
    quantity: str
    value: float  # in the catalogue's unit
    number: float = 1.0
    area_m2: float = math.nan  # that ζ refers to
    laminar: float = 0.0  # k in ζ + k/Re
    choice: Choice | None = None  # None for a number written in the file


@dataclass
class Contents:
    ducts: list[Duct] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    drives: dict[int, Drive] = field(default_factory=dict)
    one_way: set[int] = field(default_factory=set)
    shut: set[int] = field(default_factory=set)
    components: dict[str, Component] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    unloaded: list[int] = field(default_factory=list)  # links with a radiator but no load
    undecided: list[KeyPath] = field(default_factory=list)  # where `auto` stands


def contents_of(installation: Installation, links: list[Link], catalogue: Catalogue | None) -> Contents:
    resolver = _Resolver(Chooser(installation.coefficients, installation.measured), catalogue)
    resolver.fetch(link.section for link in links)
    for index, link in enumerate(links):
        resolver.add(index, link)
        if len(resolver.contents.faults) > 2 * MOST_PROBLEMS:
            break
    return resolver.contents


def catalogue_ids(section: Section) -> Iterator[str]:
    yield from map(str.lower, section.parts or ())
    for item in (section.pipe, section.valve, section.lockshield, section.pump, section.radiator):
        if item is not None and not isinstance(item, Pipe):
            name = item if isinstance(item, str) else item.id
            if name and name != AUTO:
                yield name


class _Resolver:
    def __init__(self, chooser: Chooser, catalogue: Catalogue | None) -> None:
        self.chooser, self.catalogue = chooser, catalogue
        self.contents = Contents()
        self.choices: dict[tuple[str, str | None], Choice] = {}
        self.cross_sections: dict[int, tuple[float, float]] = {}

    def fetch(self, sections: Iterable[Section]) -> None:
        # A file that names no component never opens the store.
        named = (s for s in sections if isinstance(s.pipe, str) or not s.model_fields_set <= _BARE_PIPE_KEYS)
        if ids := {name for section in named for name in catalogue_ids(section)}:
            self.catalogue = self.catalogue or open_catalogue()
            self.contents.components = self.catalogue.find(ids)

    def add(self, index: int, link: Link) -> None:
        self.index, self.path, section = index, link.path, link.section
        self.duct = self._duct(section)
        self.contents.ducts.append(self.duct)
        self.has_pipe = section.pipe is not None
        if section.zeta and self._has_bore(("zeta",)):
            self.contents.terms.append(Term(index, "zeta", "zeta", section.zeta, 1.0, self.duct.area_m2))
        if not section.model_fields_set <= _BARE_PIPE_KEYS:
            self._add_rest(index, section)

    def _add_rest(self, index: int, section: Section) -> None:
        if section.kv is not None:
            self.contents.terms.append(Term(index, "kv", "kv", section.kv))
        if section.parts or section.fittings or section.valve or section.lockshield:
            self._add_parts(section)
        if section.pump or section.radiator:
            self._add_equipment(section.pump, section.radiator)
            if section.radiator and not section.load_w:
                self.contents.unloaded.append(index)
        if section.check:
            self.contents.one_way.add(index)
        if section.closed:
            self.contents.shut.add(index)

    def _duct(self, section: Section) -> Duct:
        pipe, length_m = section.pipe, section.length_m or 0.0
        if pipe is None:
            if length_m or section.friction_factor is not None:
                self._fault(
                    ("length_m",), "no-pipe", tr("A length or a friction_factor needs a pipe. Add pipe.")
                )
            return Duct()
        if not isinstance(pipe, str):
            if id(pipe) not in self.cross_sections:
                self.cross_sections[id(pipe)] = _cross_section(pipe)
            area_m2, diameter_m = self.cross_sections[id(pipe)]
            roughness_mm = SMOOTH_ROUGHNESS_MM if pipe.roughness_mm is None else pipe.roughness_mm
            term = Term(self.index, "pipe", "roughness_mm", roughness_mm)
        elif choice := self._choose(pipe, ("pipe",), None):
            diameter_m = (choice.component.bore_mm or math.nan) * MM
            area_m2 = circle_area_m2(diameter_m)
            term = Term(self.index, pipe, choice.value.quantity, choice.value.value or 0.0, choice=choice)
        else:
            return Duct()
        if section.friction_factor is not None:
            term = Term(self.index, term.id, "friction_factor", section.friction_factor)
        if length_m:
            self.contents.terms.append(term)
        if term.quantity == "friction_factor":
            return Duct(area_m2, diameter_m, length_m, 0.0, term.value)
        if term.value * MM > diameter_m / 2:
            self._fault(
                ("pipe",), "implausible", tr("The roughness is more than half the bore. Both are in mm.")
            )
        return Duct(area_m2, diameter_m, length_m, term.value * MM)

    def _add_parts(self, section: Section) -> None:
        for name, count in (section.parts or {}).items():
            self._add_part(name.lower(), ("parts", name), count, None)
        for key, valve in (("valve", section.valve), ("lockshield", section.lockshield)):
            if valve is not None:
                name, setting = (valve.id, valve.setting) if isinstance(valve, Valve) else (valve, None)
                self._add_part(name, (key,), 1.0, setting)
        for place, fitting in enumerate(section.fittings or ()):
            if self._has_bore(("fittings", place)) and not math.isnan(self.duct.area_m2):
                self._try(("fittings", place), self._add_fitting, fitting)

    def _add_part(self, name: str, key: KeyPath, count: float, setting: str | None) -> None:
        choice = self._choose(name, key, setting)
        if choice is None or count == 0:
            return
        if choice.component.kind == "check-valve":
            self.contents.one_way.add(self.index)
        value = choice.value
        if value.quantity == "kv":
            if value.value:
                self.contents.terms.append(Term(self.index, name, "kv", value.value, count, choice=choice))
            else:
                self.contents.shut.add(self.index)
        elif value.bore_mm or self._has_bore(key):
            self._try(key, self._add_zeta, choice, count)

    def _add_zeta(self, choice: Choice, count: float) -> None:
        value = choice.value
        bore_m = value.bore_mm * MM if value.bore_mm else self.duct.diameter_m
        area_m2 = circle_area_m2(bore_m) if value.bore_mm else self.duct.area_m2
        if math.isnan(bore_m):
            return
        zeta, laminar = (value.value, 0.0) if value.value is not None else _worked_out(value, bore_m)
        self.contents.terms.append(
            Term(self.index, choice.component.id, "zeta", zeta, count, area_m2, laminar, choice)
        )

    def _add_fitting(self, fitting: Fitting) -> None:
        self._add_zeta(fitting_choice(fitting, self.duct.diameter_m / MM), fitting.count)

    def _add_equipment(self, pump: Pump | str | None, radiator: Radiator | str | None) -> None:
        if isinstance(pump, str):
            self.contents.undecided.append((*self.path, "pump"))
        elif pump and (pump.id is None or self._component(pump.id, ("pump",))):
            component = self.contents.components.get(pump.id or "")
            if drive := self._try(("pump",), drive_of, pump, component):
                self.contents.drives[self.index] = drive
        if name := radiator.id if isinstance(radiator, Radiator) else radiator:
            self._component(name, ("radiator",))

    def _choose(self, name: str, key: KeyPath, setting: str | None) -> Choice | None:
        component = self._component(name, key)
        if component is None:
            return None
        if (name, setting) not in self.choices:
            if component.kind == "pipe":
                choice = self._try(key, self.chooser.for_pipe, component)
            else:
                choice = self._try(key, self.chooser.for_part, component, setting)
            if choice is None:
                return None
            self.choices[name, setting] = choice
        return self.choices[name, setting]

    def _component(self, name: str, key: KeyPath) -> Component | None:
        component = self.contents.components.get(name)
        if name == AUTO and key[0] in _OWN_KEY:
            self.contents.undecided.append((*self.path, *key))
        elif component is None:
            known = (self.catalogue or open_catalogue()).ids()
            hint = suggestion(name, known) or " " + tr("Search with 'zetaflow catalogue list'.")
            self._fault(key, "unknown-component", tr("The catalogue has no {id}.", id=quoted(name)) + hint)
        elif _OWN_KEY.get(component.kind) != _OWN_KEY.get(str(key[0])):
            message = tr(
                "{id} is of the kind {kind}, which does not belong under this key.",
                id=quoted(name),
                kind=component.kind,
            )
            self._fault(key, "wrong-kind", message)
        elif component.kind == "pipe" and not component.bore_mm:
            self._fault(key, "no-value", tr("{id} has no bore. Add one to the catalogue.", id=quoted(name)))
        else:
            return component
        return None

    def _has_bore(self, key: KeyPath) -> bool:
        if not self.has_pipe:
            self._fault(
                key, "no-bore", tr("A ζ means nothing without a bore. Give the section a pipe, or use kv.")
            )
        return self.has_pipe

    def _try(self, key: KeyPath, step: Callable[..., _Found], *arguments: object) -> _Found | None:
        try:
            return step(*arguments)
        except NoValueError as error:
            self._fault(key, "no-value", str(error))
            return None

    def _fault(self, key: KeyPath, code: str, message: str) -> None:
        self.contents.faults.append(Fault((*self.path, *key), code, message))


def _cross_section(pipe: Pipe) -> tuple[float, float]:
    """Area and hydraulic diameter."""
    if pipe.bore_mm:
        return circle_area_m2(pipe.bore_mm * MM), pipe.bore_mm * MM
    width, height = pipe.width_mm or 0.0, pipe.height_mm or 0.0
    area_m2, perimeter_m = (
        (pipe.area_mm2 or width * height) * MM**2,
        (pipe.perimeter_mm or 2 * (width + height)) * MM,
    )
    return area_m2, hydraulic_diameter_m(area_m2, perimeter_m)


def _worked_out(value: Value, bore_m: float) -> tuple[float, float]:
    try:
        return local_loss(value.correlation or "", bore_m, value.parameters)
    except ValueError:
        message = tr(
            "The correlation {name} cannot be worked out. Correct it in the catalogue.",
            name=quoted(value.correlation),
        )
        raise NoValueError(message) from None
