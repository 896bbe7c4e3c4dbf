"""The chapters of a laboratory report and of a calculation, from what each result says of itself."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from .. import calc, lab
from ..apparatus.views import inputs_table
from ..catalogue import Catalogue
from ..core import Document, significant, tr
from ..core.presentation import Chart, Headline, Presentation, Table
from ..lab.presenting import readings_table, set_up_table, sheet_tables
from ..network import Result
from ..network.model.installation import Installation, with_coefficients
from ..network.results import Interval
from .charts.catalogue import comparison_chart
from .charts.installation import drivers_chart, losses_chart
from .outline import Block, Chapter, Drawing, Outline, Room, picture
from .rig_drawing import pieces_of, rig_svg
from .views import network as solved
from .views.entered import input_tables
from .views.ranges import range_note, spreads_table

_LINES_FOR_CONCLUSIONS = 8
_TO_FILL_IN = "…"


def lab_outline(
    result: lab.Result, costing: tuple[Installation, Result] | None, catalogue: Catalogue | None = None
) -> Outline:
    whole = lab.present(result)
    sheet, readings, set_up = sheet_tables(result.sheet), readings_table(result), set_up_table(result)
    own = whole.model_copy(
        update={"tables": [t for t in whole.tables if t not in (*sheet, readings, set_up)]}
    )
    comparison = [picture(comparison_chart, result.comparison)] if len(result.comparison) > 1 else []
    name = f": {costing[0].name}" if costing and costing[0].name else ""
    pieces = pieces_of(result)
    chapters = [
        Chapter("", [Drawing(tr("The rig"), partial(rig_svg, pieces))] if pieces else []),
        Chapter(tr("Input data"), [set_up] if set_up.rows else []),
        Chapter(tr("Readings"), [readings, *sheet]),
        Chapter(tr("Formulas"), own.formulas),
        Chapter(tr("Results"), [*_main_tables(own), *_main_charts(own), *comparison, *_further_tables(own)]),
        _groups(own),
        Chapter(
            tr("An installation costed with these results") + name,
            _costing(*costing, catalogue) if costing else [],
        ),
        Chapter(tr("Conclusions"), [Room(_LINES_FOR_CONCLUSIONS)]),
    ]
    doubts = len(result.doubts)
    summary: list[Block] = [
        Headline(label=tr("Measured by"), value=result.sheet.team or _TO_FILL_IN),
        Headline(label=tr("Date"), value=result.sheet.date or _TO_FILL_IN),
        *result.warnings[:doubts],
        *own.headlines,
        *own.notes,
        *result.warnings[doubts:],
    ]
    return Outline(tr("Laboratory report"), whole.title, summary, chapters, costing[0] if costing else None)


def calculation_outline(result: calc.Result) -> Outline:
    whole, inputs = calc.present(result), result.inputs
    chapters = [
        Chapter(tr("Input data"), [inputs_table(type(inputs), {**dict(inputs), "u": None}, inputs.u)]),
        Chapter(tr("Results"), [*_main_charts(whole), *_main_tables(whole), *_further_tables(whole)]),
        _groups(whole),
        Chapter(tr("Formulas"), whole.formulas),
    ]
    return Outline(
        tr("Calculation"), whole.title, [*whole.headlines, *whole.notes, *result.warnings], chapters
    )


def _main_tables(whole: Presentation) -> list[Table]:
    return [table for table in whole.tables if not (table.group or table.detail)]


def _further_tables(whole: Presentation) -> list[Table]:
    return [table for table in whole.tables if table.detail and not table.group]


def _main_charts(whole: Presentation) -> list[Block]:
    return [chart for chart in whole.charts if not chart.group]


def _groups(whole: Presentation) -> Chapter:
    """All groups share one chapter: each is its tables, then its charts."""
    pieces: list[Table | Chart] = [*whole.tables, *whole.charts]
    groups = dict.fromkeys(piece.group for piece in pieces if piece.group)
    return Chapter(tr("Element by element"), [p for group in groups for p in pieces if p.group == group])


def _costing(installation: Installation, result: Result, catalogue: Catalogue | None) -> list[Block]:
    """Here ± is one standard uncertainty, as in the rest of a laboratory report."""
    origins = [one.model_copy(update={"uncertainty": _to_one_u(one.uncertainty)}) for one in result.origins]
    shown = result.model_copy(update={"uncertainty": _to_one_u(result.uncertainty), "origins": origins})
    of_the_sign = set(range_note(result))
    return [
        *solved.headlines(shown),
        *_interval_note(result),
        *(note for note in solved.uncertainty_notes(result) if not (note in of_the_sign and "±" in note)),
        *solved.basis_notes(result),
        *result.warnings,
        solved.origins_table(shown),
        picture(drivers_chart, result),
        picture(losses_chart, result),
        *input_tables(with_coefficients(installation, "measured"), catalogue),
        solved.coefficients_table(result),
        spreads_table(result),
    ]


def _to_one_u(part: Any) -> Any:
    """With every interval in it narrowed to its standard uncertainty."""
    if isinstance(part, Interval):
        return part.model_copy(update={"low": part.value - part.u, "high": part.value + part.u})
    if isinstance(part, Document):
        return part.model_copy(update={name: _to_one_u(value) for name, value in part})
    return list(map(_to_one_u, part)) if isinstance(part, list) else part


def _interval_note(result: Result) -> Iterator[str]:
    if cost := result.uncertainty.cost_per_year:
        yield tr(
            "± is one standard uncertainty. "
            "The 95 % interval of the yearly cost is {low} to {high} {currency}.",
            low=significant(cost.low),
            high=significant(cost.high),
            currency=result.energy.currency,
        )
