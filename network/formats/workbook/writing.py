"""An installation as the worksheets that a spreadsheet user edits."""

from collections.abc import Mapping
from typing import Any

from ....core import TooLargeError, later, tr
from ....sheets import Page
from ...model.installation import Installation
from ..writing import to_data
from .cells import Content
from .rows import SETTINGS, TABLES, KeyColumn, Row, RowForm

MOST_ROWS = 20_000

SETTING, VALUE, DEFAULT, KEY = later("Item"), later("Value"), later("If left empty"), later("Key")
CHOICES, REMARKS = later("Choices"), later("Remarks")


def input_pages(installation: Installation) -> list[Page]:
    if max(len(installation.sections), len(installation.nodes)) > MOST_ROWS:
        message = tr(
            "A workbook holds up to {limit:,} sections and nodes. Use YAML or JSON.", limit=MOST_ROWS
        )
        raise TooLargeError.of("too-large", "", message)
    data = to_data(installation)
    return [
        _settings_page(SETTINGS.to_row(data)),
        *(_table_page(form, rows_of(form, data)) for form in TABLES),
    ]


def rows_of(form: RowForm, data: Mapping[str, Any]) -> list[Row]:
    """A table's rows, from the data of a whole installation."""
    return form.to_rows(form.taken_from(data))


def shown(content: Content) -> str | float | None:
    return (tr("yes") if content else tr("no")) if isinstance(content, bool) else content


def _choices(column: KeyColumn) -> tuple[str, ...]:
    return (tr("yes"), tr("no")) if column.kind == "flag" else column.choices


def _settings_page(row: Row) -> Page:
    rows = [
        [
            column.heading,
            shown(row[column.key]),
            shown(column.default),
            ", ".join(_choices(column)),
            column.key,
        ]
        for column in SETTINGS.columns
    ]
    title_rows = [
        [tr(SETTINGS.title)],
        [
            tr(
                "Edit the input worksheets, save, and open this file with Zetaflow. "
                "No other worksheet is read."
            )
        ],
    ]
    headers = [tr(heading) for heading in (SETTING, VALUE, DEFAULT, CHOICES, KEY)]
    return Page(tr(SETTINGS.title), headers, rows, title_rows, ruled=True)


def _table_page(form: RowForm, rows: list[Row]) -> Page:
    """The columns in use come first, and the others wait to their right."""
    columns = sorted(form.columns, key=lambda column: all(row[column.key] is None for row in rows))
    return Page(
        tr(form.title),
        [*(column.heading for column in columns), tr(REMARKS)],
        [[shown(row[column.key]) for column in columns] for row in rows],
        text_columns=[at for at, column in enumerate(columns) if column.kind != "number"],
        choices={at: _choices(column) for at, column in enumerate(columns) if _choices(column)},
    )
