"""The sizes that each `pipe: auto` may take."""

from collections.abc import Iterator, Mapping
from functools import cache

from ...catalogue import Catalogue, Component
from ...core import Fault, KeyPath, tr
from ...network.engine import system_of
from ...network.model import Installation
from .filling import left_open, written_parts

Ranges = Mapping[KeyPath, list[Component]]


def pipe_ranges(installation: Installation, catalogue: Catalogue) -> Ranges:
    """By section, from the narrowest that installers lay, or from `least_bore_mm` where that is given."""
    least_bore_mm, parts = installation.design.limits.least_bore_mm, written_parts(installation)

    @cache
    def sizes_in(series: str | None) -> list[Component]:
        least_outer_mm = 0.0 if least_bore_mm else system_of(series or "").least_outer_mm
        sizes = [
            size
            for size in _common_sizes(catalogue, series)
            if _bore_mm(size) >= least_bore_mm
            and (size.outer_diameter_mm or _bore_mm(size)) >= least_outer_mm
        ]
        return sorted(sizes, key=_bore_mm)

    paths = left_open(installation, "pipe")
    return {path: sizes_in(parts[path].pipe_series or installation.pipe_series) for path in paths}


def pipe_range_faults(installation: Installation, catalogue: Catalogue, ranges: Ranges) -> Iterator[Fault]:
    parts, lacking = written_parts(installation), dict[str | None, KeyPath]()
    for path in (path for path, sizes in ranges.items() if not sizes):
        own = parts[path].pipe_series
        lacking.setdefault(own or installation.pipe_series, path if own else ())
    for series, path in lacking.items():
        if _common_sizes(catalogue, series):
            message = tr("No pipe of the series is that wide. Lower least_bore_mm.")
            yield Fault(("design", "limits", "least_bore_mm"), "no-size", message)
        else:
            names = dict.fromkeys(pipe.series for pipe in catalogue.search(kind="pipe") if pipe.series)
            message = tr("Name a series to pick from: {names}.", names=", ".join(names))
            yield Fault((*path, "pipe_series"), "unknown-series", message)


def _common_sizes(catalogue: Catalogue, series: str | None) -> list[Component]:
    pipes = catalogue.search(kind="pipe", series=series) if series else []
    return [pipe for pipe in pipes if pipe.common_size and pipe.bore_mm]


def _bore_mm(pipe: Component) -> float:
    return pipe.bore_mm or 0.0
