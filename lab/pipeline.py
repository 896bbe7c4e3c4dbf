"""Previewing a sheet, reducing it, and saving the run."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import Field

from ..catalogue import Catalogue, Component, Run, Value, open_catalogue
from ..catalogue.checks import value_faults
from ..catalogue.search_text import without_accents
from ..core import Document, InputError, Problem, Problems, quoted, tr
from ..sheets import Workbook, write_csv
from ..sheets.cells import as_text
from .experiment import Experiment, get_experiment
from .options import Options
from .questions import Question, merged
from .reduction import Reduction
from .results import Result, Saved
from .sheet.headings import Vocabulary
from .sheet.recognition import SheetRead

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
    questions: list[Question] = Field([], description="What reducing it would ask or doubt, with choices.")


def reduce(
    name: str,
    workbook: Workbook,
    options: Options | Mapping[str, Any] | None = None,
    *,
    save: str | None = None,
    replace: bool = False,
    catalogue: Catalogue | None = None,
    insist: bool = False,
) -> Result:
    """Reduce a sheet and compare it with the catalogue; with `save`, store it there as a run of that name.

    A result with `doubts` is saved only with `insist`.
    """
    experiment = get_experiment(name)
    given = _given(experiment, options)
    result, checked, _, measured, _ = Reduction(experiment, workbook, catalogue).run(given)
    if save is None:
        if given_id := given.get("component"):
            (catalogue or open_catalogue()).get(
                given_id
            )  # with nothing to save, an unknown id is a typing error
        return result
    if result.doubts and not insist:
        message = tr(
            "The result is in doubt, so nothing is saved. To save it as it is, add --insist as well."
        )
        raise InputError(*result.doubts, Problem(code="not-saved", where="--save", message=message))
    kept = checked.model_dump(mode="json", exclude_defaults=True, include=set(given))
    return _saved(result, kept, workbook, measured, save, replace, catalogue or open_catalogue())


def preview(name: str, workbook: Workbook, options: Mapping[str, Any] | None = None) -> Preview:
    """How a sheet is understood, even one that cannot be reduced. No option is required."""
    experiment = get_experiment(name)
    given, reduction = _given(experiment, options), Reduction(experiment, workbook)
    columns = Vocabulary(experiment.all_needs(experiment.partial_options(given)), Options()).columns
    shown: dict[str, Any] = {
        "keys": {key: column.unit for key, column in columns.items()},
        "grids": [_grid(sheet.name, sheet.rows) for sheet in workbook.worksheets],
    }
    try:
        found = reduction.understood(given)
    except InputError as error:
        return Preview(sheet=None, problems=list(error.problems), warnings=[], **shown)
    try:
        result = reduction.run(given).result
        sheet, questions = result.sheet, result.doubts
    except InputError as error:
        sheet, questions = found.sheet, [p for p in error.problems if isinstance(p, Question)]
    return Preview(
        sheet=sheet, problems=found.problems, warnings=found.warnings, questions=questions, **shown
    )


def _given(experiment: Experiment[Any, Any], options: Options | Mapping[str, Any] | None) -> dict[str, Any]:
    """The options that the user set, checked one by one, over the mapping that their rig holds."""
    if isinstance(options, Options):
        checked, stood_in = options, set()
    else:
        checked = experiment.partial_options(options)
        required = {name for name, field in experiment.options.model_fields.items() if field.is_required()}
        stood_in = required - set(options or ())
    names = checked.model_fields_set - stood_in
    given = {name: value for name, value in checked if value is not None and name in names}
    rig = given.get("rig")
    return merged(rig.sheet.model_dump(exclude_defaults=True), given) if rig else given


def _grid(name: str, rows: Sequence[Sequence[str | float]]) -> Grid:
    shown = [[as_text(content)[:200] for content in row[:_PREVIEW_COLUMNS]] for row in rows[:_PREVIEW_ROWS]]
    width = max(map(len, shown), default=0)
    complete = len(rows) <= _PREVIEW_ROWS and all(len(row) <= _PREVIEW_COLUMNS for row in rows)
    return Grid(worksheet=name, rows=[row + [""] * (width - len(row)) for row in shown], complete=complete)


def _saved(
    result: Result,
    options: dict[str, Any],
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
        options=options,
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
