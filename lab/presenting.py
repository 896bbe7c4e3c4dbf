"""A result for people: the experiment's own part, then what every experiment shows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Any, TypeVar

from ..apparatus.choices import CHOICES
from ..apparatus.views import as_given, inputs_table
from ..apparatus.worked import worked
from ..catalogue import Comparison
from ..catalogue.presenting import comparison_table
from ..core import L_H, MM, later, listed, local_decimal, quoted, significant, tr
from ..core.language import local_units
from ..core.presentation import Entry, Figure, Formula, Presentation, Table, Trace, formula, points
from ..physics.gases import GASES
from ..sheets.units import parse_unit
from .experiment import get_experiment
from .results import FlowPoint, PointResult, Result
from .sheet.instruments import SOURCES
from .sheet.recognition import CellText, SheetRead, TableRead
from .uncertainty import Derived

PointT = TypeVar("PointT", bound=PointResult)

_TEMPERATURES = {
    "option": later("{fluid} at {temperature:.4g} °C, as given."),
    "sheet": later("{fluid} at {temperature:.4g} °C, from the sheet."),
    "default": later("{fluid} is assumed to be at {temperature:.4g} °C; the sheet gives no temperature."),
}
_FLUIDS = CHOICES | {"water": later("Water"), "liquid": later("The liquid")}
_MANOMETERS = {
    "water": later("Heights are read as columns of water."),
    "mercury": later("Heights are read as mercury under water."),
    "other": later("Heights are read as a U-tube's, with the density given for its liquid."),
    "gauge": later("Pressures are read as from gauges."),
}
_MOST_NAMED = 8


def present(result: Result) -> Presentation:
    own = get_experiment(result.experiment).present(result)
    tables = list(own.tables)
    if result.comparison:
        table = comparison_table(Comparison(components=list(result.comparison), warnings=[]))
        tables.append(table.model_copy(update={"detail": len(result.comparison) > 3}))
    tables += [set_up_table(result)] if result.set_up else []
    tables += [*sheet_tables(result.sheet), readings_table(result)]
    formulas = [*_reading_formulas(result), *own.formulas, _propagation_formula()]
    return own.model_copy(
        update={"notes": [*own.notes, *_notes(result)], "tables": tables, "formulas": formulas}
    )


def sheet_tables(sheet: SheetRead) -> list[Table]:
    about = [sheet.format, sheet.encoding]
    if sheet.delimiter:
        about.append(tr("separator {mark}", mark=quoted(sheet.delimiter.replace("\t", "Tab"))))
    if sheet.decimal_mark:
        about.append(tr("decimal mark {mark}", mark=quoted(sheet.decimal_mark)))
    note = f"{sheet.file or tr('Typed in')}: {', '.join(filter(None, about))}."
    if sheet.other_worksheets:
        note += " " + tr("Worksheets not read: {names}.", names=listed(sheet.other_worksheets))
    headers = [tr("Table"), tr("Read as"), tr("Not read")]
    return [
        Table(
            title=tr("How the sheet was read"),
            headers=headers,
            rows=[_table_row(t) for t in sheet.tables],
            note=note,
        ),
        *[_unused_table(sheet)] * (sheet.unused_count > _MOST_NAMED),
    ]


def _unused_table(sheet: SheetRead) -> Table:
    rest = sheet.unused_count - len(sheet.unused)
    columns = {tr("Cell"): attrgetter("cell"), tr("Content"): attrgetter("text")}
    note = tr("{count} more", count=rest) if rest else ""
    return Table.of(tr("Cells not used"), sheet.unused, columns, note=note, detail=True)


def _cells_in_words(cells: Sequence[CellText], count: int) -> str:
    shown = ", ".join(f"{cell.cell} {quoted(cell.text)}" for cell in cells[:_MOST_NAMED])
    return (
        shown
        if count <= _MOST_NAMED
        else tr("{names} and {count} more", names=shown, count=count - _MOST_NAMED)
    )


def shares_table(subjects: Sequence[tuple[str, Derived, str]], *, detail: bool = True) -> Table:
    """The budget of each (label, holder, field)."""
    known = [(label, holder, name) for label, holder, name in subjects if name in holder.uncertainty]
    sources = [s for s in SOURCES if any(s in holder.uncertainty[name].shares for _, holder, name in known)]
    rows: list[list[Entry]] = []
    for label, holder, name in known:
        budget = holder.uncertainty[name]
        shares = [round(100 * budget.shares.get(source, 0.0)) for source in sources]
        rows.append(
            [
                label,
                holder.figure(name),
                interval(holder, name),
                "∞" if budget.dof is None else round(budget.dof),
                *shares,
            ]
        )
    headers = ["", tr("Value ± u"), tr("95 % interval"), tr("Degrees of freedom")]
    headers += [f"{tr(SOURCES[source].title)}, %" for source in sources]
    note = tr("Each input's share is of the variance, u².")
    return Table(title=tr("Uncertainty budget"), headers=headers, rows=rows, note=note, detail=detail)


def interval(holder: Derived, name: str) -> str:
    budget = holder.uncertainty.get(name)
    ends = (
        (str(Figure(value=end, u=budget.u)).partition(" ±")[0] for end in (budget.low, budget.high))
        if budget
        else ()
    )
    return " … ".join(ends)


def points_table(
    title: str, rows: Sequence[PointT], columns: Mapping[str, str | Callable[[PointT], Entry]], **table: Any
) -> Table:
    """A row for each point. `columns` maps a header to a field's name or to a function."""
    several = len({row.series for row in rows}) > 1
    return Table(
        title=title,
        headers=[tr("Point"), *([tr("Series")] * several), *columns],
        rows=[
            [
                row.point,
                *([row.series] * several),
                *(row.figure(c) if isinstance(c, str) else c(row) for c in columns.values()),
            ]
            for row in rows
        ],
        **table,
    )


def series_traces(
    rows: Iterable[PointT], x: str | Callable[[PointT], Figure], y: str | Callable[[PointT], Figure]
) -> list[Trace]:
    """The points with their error bars, one trace for each series. `x` and `y` name a field, or give it."""
    groups: dict[str, list[tuple[Figure, Figure]]] = {}
    for row in rows:
        across, up = (row.figure(axis) if isinstance(axis, str) else axis(row) for axis in (x, y))
        groups.setdefault(row.series, []).append((across, up))
    labels = {name: tr("Series {name}", name=name) if len(groups) > 1 else tr("Measured") for name in groups}
    return [points(labels[name], pairs) for name, pairs in groups.items()]


def flow_formulas(point: FlowPoint, bore_mm: float) -> list[Formula]:
    bore_m, velocity = bore_mm * MM, point.velocity_m_s
    return [
        formula(
            tr("Mean velocity"),
            "v = 4Q/(πD²)",
            worked("v = 4 · {} / (π · {}²) = {} m/s", point.flow_l_h * L_H, bore_m, velocity),
            ("Q", tr("volume flow"), "m³/s"),
            ("D", tr("bore"), "m"),
        ),
        formula(
            tr("Reynolds number"),
            "Re = vD/ν",
            worked(
                "Re = {} · {} / {} = {}", velocity, bore_m, velocity * bore_m / point.reynolds, point.reynolds
            ),
            ("ν", tr("kinematic viscosity"), "m²/s"),
        ),
    ]


def _reading_formulas(result: Result) -> Iterator[Formula]:
    for text in result.sheet.formulas:
        yield formula(tr("From the sheet's columns"), text, "")
    timed = next((p.readings for p in result.readings if {"volume", "time"} <= p.readings.keys()), None)
    if timed and (time := timed["time"][0]).value:
        volume = timed["volume"][0]
        numbers = worked("Q = {} / {} = {}", volume.value, time.value, volume.value / time.value)
        symbols = ("V", tr("volume"), volume.unit), ("t", tr("time"), time.unit)
        yield formula(tr("Timed flow"), "Q = V/t", f"{numbers} {volume.unit}/{time.unit}", *symbols)


def _propagation_formula() -> Formula:
    return formula(
        tr("Uncertainty (GUM)"),
        "u²(y) = Σ (∂y/∂xᵢ)² u²(xᵢ);  u(Δh) = √2·u(h)",
        "",
        ("xᵢ", tr("each reading and each tolerance, taken as independent"), ""),
    )


def _notes(result: Result) -> Iterator[str]:
    if result.sheet.synthetic:
        yield tr("These readings are synthetic. They were not taken at a rig.")
    yield " ".join(_fluid_sentences(result))
    yield from _sheet_notes(result.sheet)
    yield from _uncertainty_notes(result)
    yield from _handling_notes(result)


def _fluid_sentences(result: Result) -> Iterator[str]:
    name = tr(_FLUIDS[result.fluid])
    if result.glycol_fraction:
        name = tr(
            "{glycol}, {percent:g} % by mass,", glycol=name, percent=round(100 * result.glycol_fraction, 1)
        )
    yield tr(_TEMPERATURES[result.temperature_source], fluid=name, temperature=result.temperature_c)
    if result.fluid == "water":
        yield from (tr(_MANOMETERS[manometer]) for manometer in result.manometers)
        return
    viscosity = significant(1e3 * result.kinematic_viscosity_m2_s * result.density_kg_m3)
    yield f"ρ = {significant(result.density_kg_m3, 4)} kg/m³, μ = {viscosity} mPa·s."
    for manometer in result.manometers:
        is_own = manometer == "water" and result.fluid not in GASES
        yield tr("Heights are read as columns of that liquid.") if is_own else tr(_MANOMETERS[manometer])
    yield tr("Heads in the results are of the flowing fluid.")


def _sheet_notes(sheet: SheetRead) -> Iterator[str]:
    if sheet.stated:
        yield tr("Taken from the sheet: {cells}.", cells=_cells_in_words(sheet.stated, len(sheet.stated)))
    if sheet.formulas:
        yield tr("Worked out: {formulas}.", formulas="; ".join(sheet.formulas))
    if sheet.unused:
        yield tr("Not used: {places}.", places=_cells_in_words(sheet.unused, sheet.unused_count))


def _uncertainty_notes(result: Result) -> Iterator[str]:
    stated, assumed = (
        "; ".join(
            f"{tr(SOURCES[i.source].title)} {significant(i.u, 2)} {local_units(i.unit)}"
            for i in result.inputs
            if i.assumed == flag
        )
        for flag in (False, True)
    )
    yield tr("± is one standard uncertainty.") + (
        " " + tr("Stated: {inputs}.", inputs=stated) if stated else ""
    )
    if assumed:
        yield tr(
            "Assumed, since you stated none: {inputs}. Give your instruments' own for a true uncertainty.",
            inputs=assumed,
        )
    has_meter = any("flow" in point.readings for point in result.readings)
    if has_meter and "flow_scale" not in {item.source for item in result.inputs}:
        yield tr("The flow meter's calibration is taken as exact, and so is any dimension with no tolerance.")
    else:
        yield tr("Any dimension with no tolerance is taken as exact.")


def _handling_notes(result: Result) -> Iterator[str]:
    if result.zero_points:
        yield tr(
            "Zeros are taken from the points at no flow: {points}.",
            points=", ".join(map(str, result.zero_points)),
        )
    if result.zero_offsets:
        offsets = "; ".join(
            f"{key} {local_decimal(f'{value:g}')}" for key, value in result.zero_offsets.items()
        )
        yield tr("Zero offsets are subtracted: {offsets}.", offsets=offsets)
    if result.excluded:
        yield tr("Left out: {cells}.", cells=listed(result.excluded, 20))
    if result.saved:
        names = listed(result.saved.components, 3) or tr("no component")
        yield tr(
            "Saved as the run {run}, with values for {names}.", run=quoted(result.saved.run), names=names
        )


# The keys of columns that are words, and not symbols such as h1.
_KEYS = {
    title.lower(): title
    for title in (
        *(later("Bore"), later("Density"), later("Depth"), later("Flow"), later("Force"), later("Head")),
        *(later("Length"), later("Level"), later("Opening"), later("Power"), later("Pressure")),
        *(later("Series"), later("Tare"), later("Temperature"), later("Time"), later("Velocity")),
        *(later("Volume"), later("Rise")),
    )
}


def _table_row(table: TableRead) -> list[Entry]:
    count = (
        tr("runs in rows: {count}", count=table.count)
        if table.runs == "rows"
        else tr("runs in columns: {count}", count=table.count)
    )
    name = [
        table.worksheet,
        table.series and tr("series {name}", name=table.series),
        count if table.count else "",
    ]
    read = [
        f"{c.place} → {tr(_KEYS[c.key]).lower() if c.key in _KEYS else c.key}" + f" [{c.unit}]" * bool(c.unit)
        for c in table.columns
        if c.key
    ]
    unread = [f"{c.place}: {c.header}" for c in table.columns if not c.key]
    return [", ".join(filter(None, name)), ", ".join(read), listed(unread, 40)]


def readings_table(result: Result) -> Table:
    columns = list(
        dict.fromkeys((key, r[0].unit) for point in result.readings for key, r in point.readings.items())
    )
    rows: list[list[Entry]] = []
    for point in result.readings:
        cells = [[r.value for r in point.readings.get(key, ()) if r.unit == unit] for key, unit in columns]
        rows.append([point.point, point.series, *map(_as_read, cells)])
    headers = [tr("Point"), tr("Series"), *_reading_headers(result.experiment, columns)]
    if any(point.inputs for point in result.readings):
        headers.append(tr("From the sheet's columns"))
        for row, point in zip(rows, result.readings, strict=True):
            row.append("; ".join(f"{r.cell} = {as_given(r.value)} {r.unit}".strip() for r in point.inputs))
    return Table(title=tr("Readings"), headers=headers, rows=rows, detail=True)


def _reading_headers(name: str, keys_and_units: list[tuple[str, str]]) -> Iterator[str]:
    """As on the blank card. A rig's taps keep their keys."""
    experiment = get_experiment(name)
    needs = experiment.needs(experiment.partial_options({}))
    known = {column.key: column for need in needs for way in need.ways for column in way}
    for key, unit in keys_and_units:
        is_velocity = (parsed := parse_unit(unit)) is not None and parsed.kind == "velocity"
        column = known.get("velocity" if is_velocity else key)  # a velocity is kept as the flow that it gives
        title = column.local_title if column else key
        yield ", ".join(filter(None, (title, tr(unit) if column and unit == column.unit else unit)))


def _as_read(values: list[float]) -> Entry:
    if len(values) != 1:
        return "; ".join(local_decimal(f"{value:g}") for value in values) or None
    return as_given(values[0])


def set_up_table(result: Result) -> Table:
    table = inputs_table(get_experiment(result.experiment).options, result.set_up, {})
    return table.model_copy(update={"detail": True})
