"""A problem that the user can settle by choosing, and the options that each choice stands for."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import Field, JsonValue

from ..core import Document, Problem
from ..core.fields import flag_name
from ..core.terminal.shell import shell_line

BLANK = "…"  # in a choice, where only the user knows the figure


class Choice(Document):
    label: str
    options: dict[str, JsonValue] = Field(description="To add to the options already given.")

    @property
    def is_complete(self) -> bool:
        return BLANK not in self.flags

    @property
    def flags(self) -> str:
        return shell_line(flag_words(self.options))


class Question(Problem):
    choices: list[Choice]

    def plain(self) -> Problem:
        return Problem(code=self.code, where=self.where, message=self.message)


def choice(label: str, **options: Any) -> Choice:
    return Choice(label=label, options=options)


def question(code: str, where: str, message: str, *choices: Choice) -> Question:
    return Question(code=code, where=where, message=message, choices=list(choices))


def merged(options: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings and lists grow; any other option is replaced."""
    result = dict(options)
    for name, value in more.items():
        if isinstance(value, dict):
            result[name] = {**(result.get(name) or {}), **value}
        elif isinstance(value, list):
            result[name] = list(dict.fromkeys([*(result.get(name) or ()), *value]))
        else:
            result[name] = value
    return result


def flag_words(options: Mapping[str, Any]) -> Iterator[str]:
    """The options as they are typed after a command."""
    for name, value in options.items():
        if isinstance(value, bool):
            yield from [flag_name(name)] * value
            continue
        if isinstance(value, dict):
            value = [f"{key}={entry}" for key, entry in value.items()]
        for entry in value if isinstance(value, list) else [value]:
            yield from (flag_name(name), f"{entry:.10g}" if isinstance(entry, float) else str(entry))
