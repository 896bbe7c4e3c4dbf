"""A form derived from a pydantic model, so that an input is declared once.

A field's title labels it, its description is its help, and `json_schema_extra={"group": …}` folds it away.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st
from pydantic import BaseModel

from ...catalogue import open_catalogue
from ...core import Problem, ZetaflowError, tr
from ...core.fields import choices_of, container_of, group_of, leaves, own_first
from ..state import draft
from . import display, fields

Kind = Literal["number", "flag", "choice", "text", "lines", "uncertainties"]

_NAMED = re.compile(r"(?<![\w'-])(?:--[a-z][a-z0-9-]*[a-z0-9]|[a-z]+(?:_[a-z0-9]+)+)(?![\w'=])")
_SENTENCE_END = re.compile(r"(?<=\.) (?=[^\W\d_a-ząćęłńóśźż])")


@dataclass(frozen=True)
class Form:
    """What is typed lives in the draft, under `key` and the field's name."""

    model: type[BaseModel]
    key: str
    defaults: Mapping[str, Any] = field(default_factory=dict)
    choices: Mapping[Any, str] = field(default_factory=dict)  # names of choices, to go through `tr`
    titles: Mapping[str, str] = field(default_factory=dict)  # for a model whose fields have none
    hidden: Collection[str] = ()
    pick_lists: Mapping[str, Mapping[str, str]] = field(
        default_factory=dict
    )  # for fields of text: {value: name}

    @property
    def names(self) -> list[str]:
        """The required fields come first, and a subclass's own before those that it inherits."""
        names = [name for name in own_first(self.model) if name not in self.hidden]
        return sorted(names, key=lambda name: not self.model.model_fields[name].is_required())

    def label(self, name: str) -> str:
        return tr(self.titles.get(name) or self.model.model_fields[name].title or name)

    def given(self) -> dict[str, Any]:
        """The fields that are filled in, for the library to validate."""
        values = {name: self._value(name) for name in self.names}
        return {name: value for name, value in values.items() if value not in (None, "", [], {})}

    def lacking(self) -> list[str]:
        """The labels of required fields that are empty."""
        given = self.given()
        required = [name for name in self.names if self.model.model_fields[name].is_required()]
        return [self.label(name) for name in required if name not in given]

    def draw(self, *, first: Collection[str] | None = None, per_row: int = 1) -> None:
        """Of the fields with no group, those in `first` and the required ones stand open; by default, all."""
        groups: dict[str, list[str]] = {"": [], tr("More settings"): []}
        for name in self.names:
            about = self.model.model_fields[name]
            is_open = first is None or name in first or about.is_required()
            title = tr(group) if (group := group_of(about)) else "" if is_open else tr("More settings")
            groups.setdefault(title, []).append(name)
        self._draw_rows(groups.pop(""), per_row)
        for title, names in (group for group in groups.items() if group[1]):
            is_open = first is None and any(name in self.defaults for name in names)
            with st.expander(display.plain(title), is_open, key=f"{self.key}.group.{names[0]}"):
                self._draw_rows(names, per_row)

    def reworded(self, problems: Sequence[Problem]) -> list[Problem]:
        """With fields called by their labels, where the library names keys or flags."""
        return [
            Problem(
                code=problem.code, where=self._where(problem.where), message=self._message(problem.message)
            )
            for problem in problems
        ]

    def explain(self, error: ZetaflowError) -> None:
        display.errors(type(error)(*self.reworded(error.problems)))

    def _where(self, where: str) -> str:
        paths = [re.split(r"[.\[\]]+", part.rstrip("]")) for part in where.split(", ")]
        if not all(self._label_of(path[0]) for path in paths):
            return where
        return "; ".join(" – ".join(self._label_of(step) or step for step in path) for path in paths)

    def _message(self, message: str) -> str:
        def named(found: re.Match[str]) -> str:
            label = self._label_of(found[0])
            return tr("“{name}”", name=label) if label else found[0]

        return _NAMED.sub(named, message)

    def _label_of(self, word: str) -> str:
        name = word.removeprefix("--").replace("-", "_")
        return self.label(name) if name in self.model.model_fields else ""

    def _kind(self, name: str) -> Kind:
        about = self.model.model_fields[name]
        if container := container_of(about):
            return "uncertainties" if container is dict else "lines"
        if name in self.pick_lists or choices_of(about):
            return "choice"
        types = set(leaves(about.annotation))
        return "flag" if bool in types else "number" if types & {int, float} else "text"

    def _start(self, name: str) -> Any:
        """What the field holds before it is touched."""
        kind, about = self._kind(name), self.model.model_fields[name]
        if kind == "lines":
            return "\n".join(self.defaults.get(name, ()))
        if kind in ("flag", "choice") and not about.is_required():
            return self.defaults.get(name, about.default)
        return self.defaults.get(name)

    def _value(self, name: str) -> Any:
        kind = self._kind(name)
        if kind == "uncertainties":
            stated = {other: draft.get(f"{self.key}.{name}.{other}") for other in self._numbers()}
            return {other: u for other, u in stated.items() if u is not None}
        value = draft.get(f"{self.key}.{name}", self._start(name))
        if kind == "choice" and value not in self._options(name):
            return (
                self._start(name) if self._start(name) in self._options(name) else None
            )  # as its widget shows
        if kind == "lines":
            return [line.strip() for line in value.splitlines() if line.strip()]
        return value.strip() if isinstance(value, str) else value

    def _options(self, name: str) -> dict[str, str]:
        about = self.model.model_fields[name]
        named = self.pick_lists.get(name) or {
            word: tr(self.choices.get(word, word)) for word in choices_of(about)
        }
        return {**({"": "–"} if about.is_required() or about.default is None else {}), **named}

    def _numbers(self) -> list[str]:
        """The numbers that have a value, and so can have an uncertainty."""
        return [
            name
            for name in self.names
            if self._kind(name) == "number"
            and (self._value(name) is not None or isinstance(self.model.model_fields[name].default, float))
        ]

    def _draw_rows(self, names: Sequence[str], per_row: int) -> None:
        narrow = [name for name in names if self._kind(name) not in ("lines", "uncertainties")]
        for name, place in zip(narrow, _places(len(narrow), per_row), strict=True):
            with place:
                self._draw_field(name)
        for name in names:
            if self._kind(name) == "lines":
                self._draw_field(name)
            elif name not in narrow:
                self._draw_uncertainties(name, per_row)

    def _draw_field(self, name: str) -> None:
        kind, about = self._kind(name), self.model.model_fields[name]
        label, key, start = self.label(name), f"{self.key}.{name}", self._start(name)
        help = tr(about.description) if about.description and about.title else ""
        blank = tr("required") if about.is_required() else ""
        if kind == "number":
            fields.number(label, key, start, help=help, blank=blank or fields.number_text(about.default))
        elif kind == "flag":
            fields.flag(label, key, start, help=help)
        elif kind == "choice":
            fields.choice(label, key, self._options(name), start, help=help)
        elif kind == "lines":
            fields.long_text(label, key, start, blank=f"{tr('One on each line.')} {help}", height=110)
        else:
            fields.text(label, key, start or "", help=help, blank=blank)

    def _draw_uncertainties(self, name: str, per_row: int) -> None:
        display.caption(tr("The standard uncertainty of each input, in the input's own unit."))
        numbers = self._numbers()
        for other, place in zip(numbers, _places(len(numbers), per_row), strict=True):
            with place:
                fields.number(f"± {self.label(other)}", f"{self.key}.{name}.{other}")


def component_names(kinds: Collection[str]) -> dict[str, str]:
    """A pick-list of the catalogue's components of these kinds."""
    return {part.id: part.local_name for part in open_catalogue().search() if part.kind in kinds}


def without_flags(problem: Problem, hints: Mapping[str, str]) -> Problem:
    """A sentence that advises one of these flags of the command line gives way to the app's own advice."""
    sentences = [
        next((hint for flag, hint in hints.items() if f" {flag} " in sentence), sentence)
        for sentence in _SENTENCE_END.split(problem.message)
    ]
    return problem.model_copy(update={"message": " ".join(filter(None, sentences))})


def _places(count: int, per_row: int) -> Iterator[Any]:
    for start in range(0, count, per_row):
        yield from st.columns(per_row, gap="small", vertical_alignment="bottom")[: count - start]
