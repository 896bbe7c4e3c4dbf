"""The chapters of a laboratory report and of a calculation, from what each result says of itself."""

from .. import calc, lab
from ..core import tr
from ..core.presentation import Chart, Entry, Presentation, Table
from ..lab.presenting import as_given
from ..network import Result
from ..network.model.installation import Installation, with_coefficients
from .charts.catalogue import comparison_chart
from .charts.installation import drivers_chart, losses_chart
from .installation_outline import input_tables
from .outline import Block, Chapter, Outline, picture
from .views import network as solved

_MOST_LEADING_ROWS = 15


def lab_outline(result: lab.Result, costing: tuple[Installation, Result] | None) -> Outline:
    whole = lab.present(result)
    tables = _main_tables(whole)
    # A long table would push the notes and warnings off the first page.
    lead = sum(len(table.rows) <= _MOST_LEADING_ROWS for table in tables[:1])
    comparison = [picture(comparison_chart, result.comparison)] if len(result.comparison) > 1 else []
    name = f": {costing[0].name}" if costing and costing[0].name else ""
    chapters = [
        Chapter(tr("Results"), [*_main_charts(whole), *comparison, *tables[lead:]]),
        Chapter(
            tr("An installation costed with these results") + name, _costing(*costing) if costing else []
        ),
        Chapter(tr("Formulas"), whole.formulas),
        _groups(whole),
        Chapter(tr("Readings and further tables"), _further_tables(whole)),
    ]
    summary: list[Block] = [*whole.headlines, *tables[:lead], *whole.notes, *result.warnings]
    return Outline(tr("Laboratory report"), whole.title, summary, chapters, costing[0] if costing else None)


def calculation_outline(result: calc.Result) -> Outline:
    whole = calc.present(result)
    chapters = [
        Chapter(tr("Input data"), [_inputs_table(result)]),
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


def _costing(installation: Installation, result: Result) -> list[Block]:
    return [
        *solved.headlines(result),
        *solved.uncertainty_notes(result),
        *solved.basis_notes(result),
        *result.warnings,
        solved.origins_table(result),
        picture(drivers_chart, result),
        picture(losses_chart, result),
        *input_tables(with_coefficients(installation, "measured")),
        solved.coefficients_table(result),
    ]


def _inputs_table(result: calc.Result) -> Table:
    inputs = result.inputs
    rows: list[list[Entry]] = []
    for name, field in type(inputs).model_fields.items():
        if name != "u" and (value := getattr(inputs, name)) not in (None, [], ()):
            u = inputs.u.get(name)
            rows.append([tr(field.title or name), _input_text(value) + (f" ± {as_given(u)}" if u else "")])
    return Table(title=tr("Input data"), headers=[tr("Item"), tr("Value")], rows=rows)


def _input_text(value: object) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, int | float):
        return str(as_given(value))
    if isinstance(value, list | tuple):
        return "; ".join(map(_input_text, value))
    return tr(calc.CHOICES[value]) if value in calc.CHOICES else str(value)
