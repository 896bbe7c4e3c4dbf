"""Checking users' data against a model, with messages that say how to mend it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Annotated, Any, Generic, NamedTuple

from pydantic import BaseModel, BeforeValidator, ValidationError, ValidationInfo
from pydantic_core import ErrorDetails, PydanticCustomError

from .fields import Model, is_model, leaves
from .language import later, tr
from .number_parsing import AmbiguousNumberError, Notation, NumberError, parse_number
from .problems import MOST_PROBLEMS, InputError, Problem, quoted, suggestion
from .quantities.conversion import split_key
from .quantities.respelling import plain_key, respelled
from .quantities.typed import UnitError, read_typed
from .quantities.usual import slip_advice, usual_range

KeyPath = tuple[str | int, ...]

# A value on its own has no sheet around it to show what its comma means.
_ON_ITS_OWN = Notation(decimal=".")

_NOT_A_NUMBER = later("{got} is not a number. Write digits only, without the unit.")
_NOT_WHOLE = later("{got} is not a whole number.")
_NOT_A_FLAG = later("{got} is neither true nor false.")
_NOT_A_MAPPING = later("Expected keys with values, such as {{key: value}}, but found {got}.")
_NOT_A_LIST = later("Expected a list, but found {got}.")
_MESSAGES = {
    "missing": later("This is required. Add it."),
    "float_parsing": _NOT_A_NUMBER,
    "float_type": _NOT_A_NUMBER,
    "finite_number": _NOT_A_NUMBER,
    "int_parsing": _NOT_WHOLE,
    "int_type": _NOT_WHOLE,
    "int_from_float": _NOT_WHOLE,
    "bool_parsing": _NOT_A_FLAG,
    "bool_type": _NOT_A_FLAG,
    "string_type": later("Expected text, but found {got}."),
    "dict_type": _NOT_A_MAPPING,
    "model_type": _NOT_A_MAPPING,
    "model_attributes_type": _NOT_A_MAPPING,
    "list_type": _NOT_A_LIST,
    "tuple_type": _NOT_A_LIST,
    "greater_than": later("{got} is too small. Enter more than {gt:g}."),
    "greater_than_equal": later("{got} is too small. Enter at least {ge:g}."),
    "less_than": later("{got} is too large. Enter less than {lt:g}."),
    "less_than_equal": later("{got} is too large. Enter at most {le:g}."),
    "too_short": later("There are too few entries. Give at least {min_length}."),
    "too_long": later("There are too many entries. The limit is {max_length}."),
    "string_too_short": later("The text is empty. Fill it in."),
    "string_too_long": later("The text is too long. The limit is {max_length} characters."),
}


class Fault(NamedTuple):
    """A problem whose place is still a path of keys."""

    path: KeyPath
    code: str
    message: str


def refusal(code: str, message: str) -> PydanticCustomError:
    """For a validator to raise, with a message that is already translated."""
    return PydanticCustomError("refused", "{message}", {"code": code, "message": message})


def _typed_number(value: object, info: ValidationInfo) -> object:
    if value.__class__ is float or value.__class__ is int:
        return value
    if isinstance(value, bool):
        raise refusal("not-a-number", tr(_NOT_A_NUMBER, got=quoted(value)))
    if not isinstance(value, str):
        return value
    try:
        number, currency = read_typed(value, info.field_name or "", _ON_ITS_OWN)
    except AmbiguousNumberError as error:
        message = tr(
            "{got} could mean {decimal} or {whole}. Write the one that you mean.",
            got=quoted(value.strip()),
            decimal=error.decimal,
            whole=error.whole,
        )
        raise refusal("ambiguous-number", message) from None
    except UnitError as error:
        raise refusal("invalid-value", str(error)) from None
    except NumberError:
        return value  # it may be a word that the field allows; if not, the field says so
    if currency and isinstance(info.context, set):
        info.context.add(currency)
    return value if number is None else number


# A float that may be typed with a decimal comma and a unit.
# Bounds are checked faster where they stand before TYPED.
TYPED = BeforeValidator(_typed_number)
Number = Annotated[float, TYPED]


def dotted(path: KeyPath) -> str:
    """The keys of a path; places in lists count from 1."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{quoted(step)[1:-1]}" for step in path)
    return "".join(steps).lstrip(".")


def validate(model: type[Model], data: object, where: Callable[[KeyPath], str] = dotted) -> Model:
    """The data as a model, or an InputError with every problem. `where` words a path of keys."""
    checked = check(model, data)
    if checked.model is None:
        raise input_error(checked.faults, where)
    return checked.model


@dataclass(frozen=True)
class Checked(Generic[Model]):
    data: Any  # with its keys as the model spells them
    model: Model | None
    faults: list[Fault]
    currencies: set[str]  # those typed with prices


def check(model: type[Model], data: object) -> Checked[Model]:
    """Other spellings are looked for only in data that fails as it is, so a clean file pays nothing."""
    currencies: set[str] = set()
    with suppress(ValidationError):
        return Checked(data, model.model_validate(data, context=currencies), [], currencies)
    data = respelled(model, data)
    try:
        return Checked(data, model.model_validate(data, context=currencies), [], currencies)
    except ValidationError as error:
        return Checked(data, None, list(faults_of(error, model, data)), currencies)


def input_error(faults: Iterable[Fault], where: Callable[[KeyPath], str]) -> InputError:
    first = list(islice(faults, MOST_PROBLEMS + 1))
    problems = [Problem(code=f.code, where=where(f.path), message=f.message) for f in first[:MOST_PROBLEMS]]
    if len(first) > MOST_PROBLEMS:
        message = tr("There are more problems. Mend these {count} first.", count=MOST_PROBLEMS)
        problems.append(Problem(code="more-problems", where="", message=message))
    return InputError(*problems)


def faults_of(error: ValidationError, model: type[BaseModel], data: object) -> Iterator[Fault]:
    for detail in error.errors(include_url=False)[: MOST_PROBLEMS + 1]:
        # A list whose only entries are wrong is also reported as too short.
        if detail["type"] == "too_short" and len(detail["input"]) >= detail["ctx"]["min_length"]:
            continue
        path = _path_in(data, detail)
        yield Fault(path, *_explained(detail, path, model))


def _path_in(data: Any, detail: ErrorDetails) -> KeyPath:
    """Pydantic's location without the names of union members, which the user never wrote."""
    path: list[str | int] = []
    for step in detail["loc"]:
        if (isinstance(data, dict) and step in data) or (
            isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
        ):
            path.append(step)
            data = data[step]  # type: ignore[index]
    return (*path, *detail["loc"][-1:]) if detail["type"] == "missing" else tuple(path)


def _explained(detail: ErrorDetails, path: KeyPath, model: type[BaseModel]) -> tuple[str, str]:
    kind, context, got = detail["type"], detail.get("ctx", {}), detail["input"]
    if kind == "refused":
        return context["code"], context["message"]
    if kind == "extra_forbidden":
        key, known = str(path[-1]), _keys_at(model, path[:-1])
        if plain_key(key) in known:
            return "duplicate-key", tr("The key {key} is given twice. Keep one.", key=quoted(plain_key(key)))
        hint = _key_advice(key, known) or " " + tr("The keys here are: {keys}.", keys=", ".join(known))
        return "unknown-key", tr("Unknown key {key}.", key=quoted(key)) + hint
    if got is None or got == "":
        return "missing", tr("The value is empty. Fill it in, or remove the key.")
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ")
        return "invalid-choice", tr("{got} is not one of {choices}.", got=_shown(got), choices=choices)
    if kind in _MESSAGES:
        message = tr(_MESSAGES[kind], got=_shown(got), **context)
        if kind.startswith(("greater_than", "less_than")):
            message += _unit_advice(got, path)
        return "missing" if kind == "missing" else "invalid-value", message
    return "invalid-value", detail["msg"].removeprefix("Value error, ")


def _key_advice(key: str, known: list[str]) -> str:
    """A near key in another unit says so, or the old number would be kept under the new name."""
    hint, theirs = suggestion(key, known), split_key(plain_key(key))[1]
    own = next((split_key(name)[1] for name in known if quoted(name) in hint), None)
    if own and own.symbol and own != theirs:
        return hint + " " + tr("Its value is in {unit}.", unit=own.symbol)
    return hint


def _unit_advice(got: object, path: KeyPath) -> str:
    *_, parent, key = ["", "", *(step for step in path if isinstance(step, str))]
    usual = usual_range(key, parent)
    try:
        number = parse_number(str(got), _ON_ITS_OWN)
    except NumberError:
        return ""
    return slip_advice(number, key, usual) if usual and number and not usual.holds(number) else ""


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return "{…}"
    if isinstance(value, float):
        return quoted(f"{value:.12g}")
    return "[…]" if isinstance(value, list | tuple) else quoted(value)


def _keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    models = [model]
    for step in path:
        fields = [f for m in models for name, f in m.model_fields.items() if (f.alias or name) == step]
        # Any other step is a place in a list or the key of a free mapping.
        models = [
            inner for field in fields for inner in leaves(field.annotation) if is_model(inner)
        ] or models
    return [field.alias or name for m in models for name, field in m.model_fields.items()]
