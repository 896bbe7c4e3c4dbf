"""Pipe systems: their trade sizes, and which catalogue fitting serves a pipe."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ....catalogue import Catalogue, Component
from ....core import later, tr
from ....core.language import local_decimal

# What may stand in `parts` in place of an id.
WORDS = {
    "elbow": later("Elbow 90°"),
    "bend": later("Bend 90°"),
    "tee": later("Tee"),
    "coupling": later("Coupling"),
}


class PipeSystem(NamedTuple):
    name: str  # marked with `later`, unless it is a trade mark
    least_outer_mm: float = 0.0  # the narrowest size that installers lay
    nearest: str = "copper"  # the series whose fittings are most like its own


# Fittings for multilayer and PE-X pipes go inside the pipe, so they narrow it much as Pipefix's do.
_SYSTEMS = {
    "copper": PipeSystem(later("copper"), 15),
    "carbon-steel": PipeSystem(later("carbon steel"), 15),
    "stainless": PipeSystem(later("stainless steel"), 15),
    "steel": PipeSystem(later("steel"), 21),  # DN 15
    "ppr": PipeSystem("PP-R", 20),
    "herz-pipefix": PipeSystem("Pipefix", 16),
    "multilayer": PipeSystem(later("multilayer"), 16, "herz-pipefix"),
    "viega-raxofix": PipeSystem("Raxofix", 16, "herz-pipefix"),
    **dict.fromkeys(("pex", "pex-sdr7.4", "pex-sdr11"), PipeSystem("PE-X", 16, "herz-pipefix")),
}
_LAST_RESORTS = ("copper", "ppr")


def system_of(series: str) -> PipeSystem:
    return _SYSTEMS.get(series) or PipeSystem(series)


class Size(NamedTuple):
    """A pipe as its fittings are ordered. One that the file gives by its bore has no series."""

    series: str
    bore_mm: float
    outer_mm: float | None = None
    dn: float | None = None

    @classmethod
    def of(cls, pipe: Component | None, bore_mm: float) -> "Size":
        if pipe is None:
            return cls("", round(bore_mm, 6))
        return cls(pipe.series, pipe.bore_mm or bore_mm, pipe.outer_diameter_mm, pipe.dn)

    @property
    def system(self) -> str:
        return tr(system_of(self.series).name) if self.series else ""

    @property
    def number(self) -> str:
        if self.dn or self.outer_mm:
            return f"DN {self.dn:g}" if self.dn else local_decimal(f"{self.outer_mm:g}")
        return tr("bore {bore:.4g} mm", bore=self.bore_mm)

    def misfit(self, part: Component) -> float:
        """How far a fitting's size is from this one, in mm; 0 for a fitting of every size."""
        if part.outer_diameter_mm:
            return abs(part.outer_diameter_mm - (self.outer_mm or self.bore_mm))
        return abs(part.dn - (self.dn or self.bore_mm)) if part.dn else 0.0


def trade_size(*ends: Size) -> str:
    """Such as 'copper 22 × 15 × 18'. A system is named where it differs from that of the end before."""
    before = ("", *(end.system for end in ends))
    return " × ".join(
        f"{end.system} {end.number}".strip() if end.system != system else end.number
        for end, system in zip(ends, before, strict=False)
    )


class Match(NamedTuple):
    part: Component
    exact: bool  # of the pipe's own system and size


class Fittings:
    """The catalogue's fittings by form and pipe series. A user's own go before the built-in ones."""

    def __init__(self, parts: Iterable[Component]) -> None:
        self._families: dict[tuple[str, str], list[Component]] = defaultdict(list)
        for part in sorted(parts, key=lambda part: part.builtin):
            for series in part.pipe_systems.lower().split():
                self._families[part.form.lower(), series].append(part)
        self._found: dict[tuple[str, Size, bool], Match | None] = {}

    def match(self, form: str, size: Size, *, far: bool = False) -> Match | None:
        """From the pipe's system, or else the nearest one; with `far`, from any that has this form."""
        if (key := (form, size, far)) not in self._found:
            self._found[key] = self._match(*key)
        return self._found[key]

    def _match(self, form: str, size: Size, far: bool) -> Match | None:
        for series in (size.series.lower(), system_of(size.series).nearest, *_LAST_RESORTS * far):
            if family := self._families.get((form, series)):
                part = min(family, key=size.misfit)
                return Match(part, series == size.series.lower() and not size.misfit(part))
        return None


def fittings_of(catalogue: Catalogue) -> Fittings:
    return _fittings_at(catalogue, catalogue.change_mark())


@lru_cache(maxsize=4)
def _fittings_at(catalogue: Catalogue, change_mark: str) -> Fittings:
    ids = (name for kind in ("elbow", "tee", "reducer", "fitting") for name in catalogue.ids(kind))
    return Fittings(catalogue.find(ids).values())
