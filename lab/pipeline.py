"""Previewing a sheet, reducing it, and saving the run."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import Field

from ..catalogue import Catalogue, Component, Run, Value, compare_values, open_catalogue
from ..catalogue.checks import value_faults
from ..catalogue.search_text import without_accents
from ..core import Document, InputError, Problem, Problems, quoted, tr, validate
from ..sheets import Workbook, write_csv
from ..sheets.cells import as_text
from .experiment import Experiment, get_experiment
from .options import Options
from .results import Result, Saved
from .sheet.headings import Vocabulary
from .sheet.readings import Readings
from .sheet.recognition import SheetRead, understand
from .slips import warn_of_odd_repeats

_PREVIEW_ROWS = 100
_PREVIEW_COLUMNS = 60


class Grid(Document):
    """The top left corner of a worksheet, from A1."""

    worksheet: str
    rows: list[list[str]]
    complete: bool


class Preview(Document):
    sheet: SheetRead | None = Field(description="The tables that would be read, or else the nearest miss.")
    keys: dict[str, str] = Field(description="What a column can be mapped to, each with a usual unit.")
    grids: list[Grid]
    problems: list[Problem] = Field(description="Why the sheet cannot be reduced yet.")
    warnings: list[Problem]


def reduce(
    name: str,
    workbook: Workbook,
    options: Options | Mapping[str, Any] | None = None,
    *,
    save: str | None = None,
    replace: bool = False,
    catalogue: Catalogue | None = None,
) -> Result:
    """Reduce a sheet and compare it with the catalogue; with `save`, store it there as a run of that name."""
    experiment = get_experiment(name)
    checked = validate(experiment.options, options or {})
    experiment.check(checked)
    readings = Readings(workbook, experiment.needs(checked), checked, zero_row=experiment.zero_row)
    readings.require(readings.points)
    warn_of_odd_repeats(readings)
    try:
        result: Result = experiment.reduce(readings, checked).model_copy(update={"experiment": name})
    except ArithmeticError:
        message = tr("These readings give no finite result. Check their units and the dimensions given.")
        raise InputError.of("implausible", workbook.name, message) from None
    given_id = getattr(checked, "component", None) or ""
    measured = [c if c.id else c.model_copy(update={"id": given_id}) for c in experiment.measured(result)]
    if save is None and not any(component.id for component in measured):
        return result
    catalogue = catalogue or open_catalogue()
    if given_id and save is None:
        catalogue.get(given_id)  # with nothing to save, an unknown id is a typing error
    known = catalogue.find([component.id for component in measured if component.id])
    pooled = {c.id: [value for value in c.values if value.series is None] for c in measured if c.id in known}
    result = result.compared(
        [item for id, values in pooled.items() for item in compare_values(known[id], values)]
    )
    return result if save is None else _saved(result, checked, workbook, measured, save, replace, catalogue)


def preview(name: str, workbook: Workbook, options: Mapping[str, Any] | None = None) -> Preview:
    """How a sheet is understood, even one that cannot be reduced. No option is required."""
    experiment = get_experiment(name)
    checked = partial_options(experiment, options)
    needs, grids = experiment.needs(checked), [_grid(sheet.name, sheet.rows) for sheet in workbook.worksheets]
    keys = {key: column.unit for key, column in Vocabulary(needs, Options()).columns.items()}
    try:
        found = understand(workbook, Vocabulary(needs, checked), checked.worksheet)
    except InputError as error:
        return Preview(sheet=None, keys=keys, grids=grids, problems=list(error.problems), warnings=[])
    return Preview(
        sheet=found.sheet, keys=keys, grids=grids, problems=found.problems, warnings=found.warnings
    )


def partial_options(experiment: Experiment[Any, Any], options: Mapping[str, Any] | None) -> Any:
    """Options that are good enough to tell the columns: the example's stand in for required ones."""
    fields = experiment.options.model_fields
    stand_ins = {
        name: value for name, value in experiment.example_options.items() if fields[name].is_required()
    }
    return validate(experiment.options, {**stand_ins, **(options or {})})


def _grid(name: str, rows: Sequence[Sequence[str | float]]) -> Grid:
    shown = [[as_text(content)[:200] for content in row[:_PREVIEW_COLUMNS]] for row in rows[:_PREVIEW_ROWS]]
    width = max(map(len, shown), default=0)
    complete = len(rows) <= _PREVIEW_ROWS and all(len(row) <= _PREVIEW_COLUMNS for row in rows)
    return Grid(worksheet=name, rows=[row + [""] * (width - len(row)) for row in shown], complete=complete)


def _saved(
    result: Result,
    options: Options,
    workbook: Workbook,
    measured: list[Component],
    name: str,
    replace: bool,
    catalogue: Catalogue,
) -> Result:
    warnings, components = Problems(result.warnings), []
    for component in measured:
        suffix = component.name.partition(",")[0] if len(measured) > 1 else ""
        named = {
            "id": component.id or _id_from(f"{name} {suffix}", catalogue),
            "name": component.name or name,
        }
        refused = [value for value in component.values if _is_implausible(value, component)]
        if refused:
            message = tr(
                "The value {value:.4g} is not plausible, so it is not saved.", value=refused[0].value
            )
            warnings.add("not-saved", quoted(named["id"]), message)
        if values := tuple(value for value in component.values if value not in refused):
            components.append(component.model_copy(update={**named, "values": values}))
    saved = Saved(run=name, components=[component.id for component in components])
    result = result.model_copy(update={"saved": saved, "warnings": list(warnings)})
    document = result.model_dump(mode="json")
    run = Run(
        name=name,
        experiment=result.experiment,
        file_name=workbook.name or "readings.csv",
        synthetic=result.sheet.synthetic,
        options=options.model_dump(mode="json", exclude_defaults=True),
        rig=document.get("rig"),
        result=document,
    )
    sheet = workbook.data or write_csv(workbook.worksheets[0].rows)
    catalogue.runs.save(run, sheet, components, replace=replace)
    return result


def _is_implausible(value: Value, component: Component) -> bool:
    gains_head = (value.value or 0.0) < 0 and component.kind != "tee"
    return gains_head or any(value_faults(value, component.kind))


def _id_from(name: str, catalogue: Catalogue) -> str:
    """A run that happens to be named like a built-in component must not pass for a measurement of it."""
    id = "-".join(re.findall(r"[a-z0-9]+", without_accents(name)))[-70:].strip("-") or "measured"
    taken = catalogue.find([id]).get(id)
    return f"{id}-measured" if id == "auto" or (taken and taken.builtin) else id
