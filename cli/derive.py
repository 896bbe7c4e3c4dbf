"""Commands and flags derived from a pydantic model, so that an input is declared once."""

from collections.abc import Callable, Collection, Iterable, Mapping
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, TypeVar

import typer
from pydantic import BaseModel
from pydantic.fields import FieldInfo
from typer.core import TyperGroup

from ..core import InputError, KeyPath, dotted, quoted, tr, validate
from ..core.fields import choices_of, container_of, flag_name, group_of, leaves, own_first

Model = TypeVar("Model", bound=BaseModel)
Command = Callable[..., None]


def with_flags(command: Command, model: type[BaseModel], *, without: Collection[str] = ()) -> Command:
    """Give a command that takes `**flags` one flag for each field of the model.

    `bore_mm` becomes `--bore-mm`; a list is a repeated flag, and a mapping a repeated `--flag KEY=VALUE`.
    Flags arrive as text and none is required here, so that `from_flags` can report every problem at once.
    A field's `json_schema_extra={"group": …}` names its panel in `--help`.
    The command's own options named in `without` are not offered.
    """
    own = [p for p in signature(command).parameters.values() if p.kind != Parameter.VAR_KEYWORD]
    own = [p for p in own if p.name not in without]
    flags = [_flag(name, field) for name, field in own_first(model).items()]
    arguments = [p for p in own if p.default is Parameter.empty]
    options = [p.replace(kind=Parameter.KEYWORD_ONLY) for p in own if p.default is not Parameter.empty]
    command.__signature__ = Signature([*arguments, *flags, *options])  # type: ignore[attr-defined]
    command.__annotations__ = {p.name: p.annotation for p in (*own, *flags)}
    return command


def from_flags(model: type[Model], flags: Mapping[str, Any]) -> Model:
    """The flags that were given, as the model. Problems name the flag."""
    given = {name: value for name, value in flags.items() if value not in (None, [], ())}
    for name in given:
        if container_of(model.model_fields[name]) is dict:
            given[name] = dict(_key_and_value(name, text) for text in given[name])
    return validate(model, given, _where)


def lazy_group(names: Iterable[str], build: Callable[[str], Command]) -> type[TyperGroup]:
    """A class for `typer.Typer(cls=…)` whose named commands are built, and imported, only when asked for."""
    lazy = list(names)

    class LazyGroup(TyperGroup):
        def list_commands(self, ctx: Any) -> list[str]:
            return [*lazy, *super().list_commands(ctx)]

        def get_command(self, ctx: Any, cmd_name: str) -> Any:
            if cmd_name not in lazy:
                return super().get_command(ctx, cmd_name)
            single = typer.Typer(add_completion=False)
            single.command(cmd_name)(build(cmd_name))
            return typer.main.get_command(single)

    return LazyGroup


def as_words(options: Mapping[str, object]) -> list[str]:
    """As they would be typed after a command."""
    return [str(word) for key, value in options.items() for word in (flag_name(key), value)]


def _where(path: KeyPath) -> str:
    return f"{flag_name(str(path[0]))} {dotted(path[1:])}".strip() if path else ""


def _key_and_value(name: str, text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        message = tr("{text} is not of the form KEY=VALUE.", text=quoted(text))
        raise InputError.of("invalid-value", flag_name(name), message)
    return key.strip(), value.strip()


def _flag(name: str, field: FieldInfo) -> Parameter:
    container, choices = container_of(field), choices_of(field)
    types = set(leaves(field.annotation))
    kind: Any = list[str] if container else bool if types == {bool} else str
    metavar = "KEY=VALUE" if container is dict else "NUMBER" if {float, int} & types else "TEXT"
    words = [
        f"{field.title or name}.",
        field.description or "",
        f"One of: {', '.join(choices)}." if choices else "",
        "Required." if field.is_required() else "",
        f"Default: {field.default}."
        if type(field.default) in (int, float, str) and field.default != ""
        else "",
    ]
    flag = flag_name(name)
    option = typer.Option(
        f"{flag}/--no-{flag[2:]}" if field.default is True else flag,
        # Rich would take a bracketed unit for markup.
        help=" ".join(filter(None, words)).replace("[", r"\["),
        metavar=None if kind is bool else metavar,
        show_default=False,
        rich_help_panel=group_of(field),
    )
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, option])
