"""Fields typed as text, in a sheet's cells or as KEY=VALUE on the command line."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, get_args

from ...core import InputError, KeyPath, Problems, quoted, suggestion, tr, use_language, validate
from ...core.number_parsing import Notation
from ...core.quantities.respelling import plain_key
from ...core.quantities.typed import read_typed
from ...sheets import Cell, fold, workbook_from_rows
from ..checks import tidy_text
from ..columns import COMPONENT_COLUMNS, PAIR_COLUMNS, VALUE_COLUMNS, parse_pairs
from ..labels import DIRECTNESS, KINDS, ORIGINS, QUANTITIES
from ..model import Component, Quantity, Value

# `zeta=0.7` is short for `quantity=zeta value=0.7`.
QUANTITY_COLUMNS: tuple[str, ...] = get_args(Quantity)
COLUMNS = (*COMPONENT_COLUMNS, *VALUE_COLUMNS, *QUANTITY_COLUMNS)

_TYPES = {
    **{column: Component.model_fields[field].annotation for column, field in COMPONENT_COLUMNS.items()},
    **{column: Value.model_fields[field].annotation for column, field in VALUE_COLUMNS.items()},
    **dict.fromkeys(QUANTITY_COLUMNS, float),
}
NUMBER_COLUMNS = frozenset(column for column, type_ in _TYPES.items() if type_ in (float, float | None))
_REMARKS = frozenset(["source", "note", "builtin"])
_CHOICES: dict[str, Mapping[Any, str]] = {
    "kind": KINDS,
    "quantity": QUANTITIES,
    "origin": ORIGINS,
    "directness": DIRECTNESS,
}
_FLAGS = dict.fromkeys(["yes", "true", "tak", "prawda", "1", "x"], True) | dict.fromkeys(
    ["no", "false", "nie", "falsz", "0"], False
)


class Fields(NamedTuple):
    """What one row says, by field of the models. None stands for a field left empty."""

    component: dict[str, Any]
    values: list[dict[str, Any]]

    def stated(self) -> "Fields":
        """Without empty fields. A source or a note with no figure beside it is the component's."""
        component, values = given(self.component), []
        for value in map(given, self.values):
            if value.keys() - _REMARKS:
                values.append(value)
            else:
                component = {name: value[name] for name in value if name != "builtin"} | component
        return Fields(component, values)


def read_fields(cells: Mapping[str, Cell], where: Callable[[str], str], notation: Notation) -> Fields:
    """`cells` and `where` go by column."""
    contents, problems = {}, Problems()
    quantity = _spellings("quantity").get(fold(cells["quantity"].text), "") if "quantity" in cells else ""
    for column, cell in cells.items():
        key = quantity if column in ("value", "low", "high") else column
        try:
            contents[column] = _content(column, cell, notation, key)
        except ValueError as error:
            problems.add("invalid-value", where(column), str(error))
    problems.raise_any()
    component = {field: contents[column] for column, field in COMPONENT_COLUMNS.items() if column in contents}
    shared = {field: contents[column] for column, field in VALUE_COLUMNS.items() if column in contents}
    short = [
        {"quantity": name, "value": contents[name]}
        for name in QUANTITY_COLUMNS
        if contents.get(name) is not None
    ]
    stands_alone = not short or any(shared.get(field) is not None for field in ("quantity", "value"))
    values = [shared] * (stands_alone and bool(shared)) + [shared | figure for figure in short]
    if len(values) > 1 and shared.get("u") is not None:
        message = tr("One uncertainty cannot serve several figures. Give each figure on its own.")
        raise InputError.of("ambiguous", where("u"), message)
    return Fields(component, values)


def read_assignments(assignments: Sequence[str]) -> Fields:
    """Fields from words such as 'bore_mm=16'."""
    texts, problems = {}, Problems()
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        column = plain_key(key)
        if not equals:
            message = tr("Write KEY=VALUE, and put a value that has spaces in quotes.")
        elif column not in COLUMNS or column in ("id", "builtin"):
            message = tr("There is no such field.") + suggestion(column, set(COLUMNS) - {"id", "builtin"})
        elif column in texts:
            message = tr("This field is given twice. Remove one.")
        else:
            texts[column] = text
            continue
        problems.add("invalid-field", quoted(key), message)
    sheet = workbook_from_rows([texts.values()]).worksheets[0]
    with problems.catching():
        fields = read_fields({column: sheet.cell(0, at) for at, column in enumerate(texts)}, str, Notation())
    problems.raise_any()
    return fields


def given(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: content for name, content in fields.items() if content is not None}


def value_from(fields: Mapping[str, Any], source: str, where: Callable[[str], str]) -> Value:
    """A value, with `source` unless the fields name one. `where` goes by field."""
    fields = given(fields)
    is_range = "value" not in fields and "low" in fields
    origin = "correlation" if "correlation" in fields else "typical" if is_range else "reference"
    return validate(Value, {"origin": origin, "source": source, **fields}, _by_field(where))


def component_from(fields: Mapping[str, Any], where: Callable[[str], str]) -> Component:
    return validate(Component, {"name": fields["id"], **given(fields)}, _by_field(where))


def column_of(field: str, columns: Mapping[str, str]) -> str:
    return next((column for column, known in columns.items() if known == field), field)


def _by_field(where: Callable[[str], str]) -> Callable[[KeyPath], str]:
    return lambda path: where(str(path[0]))


def _content(column: str, cell: Cell, notation: Notation, key: str) -> object:
    """The cell as its column's type. The message of a ValueError is for the user.

    `key` names the quantity, and so the unit, of a number.
    """
    is_free_text = _TYPES[column] is str or column in ("run", "run_series")
    if not tidy_text(cell.text) or (cell.is_blank and not is_free_text):
        return None
    if column in NUMBER_COLUMNS:
        is_text = isinstance(cell.content, str)
        return read_typed(cell.text, key, notation).number if is_text else cell.content
    if _TYPES[column] is bool:
        return _choose(cell.text, _FLAGS, ("yes", "no"))
    if column in _CHOICES:
        return _choose(cell.text, _spellings(column), _CHOICES[column])
    if column not in PAIR_COLUMNS:
        return tidy_text(cell.text)
    try:
        return parse_pairs(cell.text)
    except ValueError:
        message = tr(
            "{text} cannot be read. Write numbers by name, such as 'ratio=0.6 angle_deg=30'.",
            text=quoted(cell.text),
        )
        raise ValueError(message) from None


def _choose(text: str, spellings: Mapping[str, object], names: Iterable[str]) -> object:
    if fold(text) in spellings:
        return spellings[fold(text)]
    message = tr("{text} is not one of: {choices}.", text=quoted(text), choices=", ".join(names))
    raise ValueError(message + suggestion(text, names))


@cache
def _spellings(column: str) -> dict[str, str]:
    """Each fixed word by its own name and by its English and Polish labels."""
    with use_language("pl"):
        return {
            fold(text): name for name, label in _CHOICES[column].items() for text in (tr(label), label, name)
        }
