"""YAML and JSON read safely and within limits, with the line of any key on demand.

YAML scalars stay text (`null` aside), so that `no` and `01` are kept as typed; the model converts them.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NoReturn

import jiter

from .decoding import decode
from .language import tr
from .problems import MOST_PROBLEMS, InputError, Problem, Problems, TooLargeError, file_place, quoted
from .quantities.respelling import plain_key
from .quantities.typed import split_unit
from .validation import KeyPath, dotted

MOST_LEVELS = 20
MOST_VALUES = 10_000_000
MOST_ALIASED_VALUES = 5_000_000
MOST_LIST_ENTRIES = 250_000
_VALUES_BETWEEN_CHECKS = 50_000

_NULLS = frozenset(("~", "null", "Null", "NULL"))
_WHOLE_NUMBER = re.compile(r"[-+]?\d+")
_NO_KEY = object()


@dataclass(frozen=True)
class Lines:
    """The lines of a text's keys. They are wanted only for messages, so a second reading finds them."""

    text: str

    def of(self, path: KeyPath) -> int | None:
        """The line of this key, or of the nearest key around it."""
        if self.text.find("\n", 0, -1) < 0:  # as programs write JSON
            return 1 if path else None
        data, line = self._marked if path else None, None
        for step in path:
            if isinstance(data, _MarkedDict) and step not in data.lines:
                step = next((key for key in data if plain_key(key) == step), step)
            if not isinstance(data, _MarkedDict | _MarkedList) or step not in data.lines:
                break
            data, line = data[step], data.lines[step]  # type: ignore[index]
        return line

    def place(self, name: str, path: KeyPath) -> str:
        return file_place(name, self.of(path))

    @cached_property
    def _marked(self) -> Any:
        try:
            return _Builder("", marked=True).build(self.text.replace("\t", " "))
        except InputError:
            return None


@dataclass(frozen=True)
class Parsed:
    """A file's data, and the problems that did not stop the reading."""

    name: str
    lines: Lines
    data: Any
    problems: tuple[Problem, ...] = ()

    def where(self, path: KeyPath) -> str:
        return ", ".join(filter(None, (self.lines.place(self.name, path), dotted(path))))


def parse(content: bytes, name: str) -> Parsed:
    text = decode(content, name).text
    if len(text) > MOST_VALUES and text.count(",") > MOST_VALUES:
        raise _too_many_values(name)
    if text.lstrip()[:1] in ("{", "["):
        try:
            return Parsed(name, Lines(text), jiter.from_json(text.encode(), catch_duplicate_keys=True))
        except ValueError as error:
            if name.lower().endswith(".json") or "recursion" in str(error):
                raise _json_error(str(error), name) from None
    # Text pasted from a web page is often indented with no-break spaces.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    builder = _Builder(name, marked=False)
    return Parsed(name, Lines(text), builder.build(text), tuple(builder.problems))


def _json_error(report: str, name: str) -> InputError:
    reason, _, place = report.rpartition(" at line ")
    where = file_place(name, int(place.split()[0]) if reason else None)
    if "recursion" in reason:
        return _too_deep(where)
    if "duplicate key" in reason:
        return InputError.of("duplicate-key", where, _given_twice(reason.partition('"')[2][:-1]))
    message = tr(
        "This is not valid JSON ({reason}). Look for a missing quote or a stray comma.",
        reason=reason or report,
    )
    return InputError.of("syntax", where, message)


def _given_twice(key: str) -> str:
    return tr("The key {key} is given twice. Keep one.", key=quoted(key))


def _too_many_values(where: str) -> TooLargeError:
    message = tr("The file holds more than {limit:,} values.", limit=MOST_VALUES)
    return TooLargeError.of("too-large", where, message)


def _too_deep(where: str) -> TooLargeError:
    message = tr("The data is nested more than {limit} levels deep.", limit=MOST_LEVELS)
    return TooLargeError.of("too-deep", where, message)


class _MarkedDict(dict[str, Any]):
    lines: dict[str | int, int]


class _MarkedList(list[Any]):
    lines: dict[str | int, int]


@dataclass(slots=True)
class _Open:
    """A mapping or list that is being filled."""

    content: Any
    start: Any
    values_before: int
    key: Any = _NO_KEY
    merged: list[Any] = field(default_factory=list)


class _Builder:
    """Builds plain data from the parser's events, so that no tag can construct an object."""

    def __init__(self, name: str, *, marked: bool) -> None:
        self.name, self.marked = name, marked
        self.problems = Problems(stop_at=MOST_PROBLEMS)
        self.stack = [_Open([], None, 0)]
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = self.aliased = self.next_check = 0

    def build(self, text: str) -> Any:
        steps = {
            "ScalarEvent": self._scalar,
            "MappingStartEvent": lambda event: self._open(event, _MarkedDict() if self.marked else {}),
            "SequenceStartEvent": lambda event: self._open(event, _MarkedList() if self.marked else []),
            "MappingEndEvent": self._close,
            "SequenceEndEvent": self._close,
            "AliasEvent": self._alias,
        }
        for event in self._events(text):
            if step := steps.get(type(event).__name__):
                step(event)
        documents = [document for document in self.stack[0].content if document]
        if len(documents) > 1:
            self._stop(None, "syntax", tr("The file holds several documents. Remove the '---' between them."))
        return documents[0] if documents else None

    def _events(self, text: str) -> Iterator[Any]:
        import yaml

        try:
            yield from yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            reason = getattr(error, "problem", None) or getattr(error, "reason", "")
            if "nesting depth" in reason:  # newer parsers look ahead and stop first
                raise _too_deep(self._place(mark)) from None
            if mark and "\t" in "".join(text.split("\n", mark.line + 1)[mark.line : mark.line + 1]):
                self._stop(mark, "syntax", tr("The line holds a tab. YAML is indented with spaces only."))
            message = tr(
                "This is not valid YAML ({reason}). Check the indentation and brackets here and just above, "
                "and put text that holds a colon in quotes.",
                reason=reason,
            )
            self._stop(mark, "syntax", message)

    def _scalar(self, event: Any) -> None:
        top = self.stack[-1]
        is_key = top.key is _NO_KEY and isinstance(top.content, dict)
        value = None if not is_key and not event.style and event.value in _NULLS else event.value
        if event.anchor:
            self.anchors[event.anchor] = value, 1
        self._count(event)
        self._put(value, event)

    def _open(self, event: Any, content: Any) -> None:
        if len(self.stack) > MOST_LEVELS:
            raise _too_deep(self._place(event.start_mark))
        if self.marked:
            content.lines = {}
        self.stack.append(_Open(content, event, self.values))
        self._count(event)

    def _close(self, _: Any) -> None:
        done = self.stack.pop()
        for source in done.merged:
            if not isinstance(source, dict):
                self._stop(done.start.start_mark, "syntax", tr("'<<' takes a mapping, such as *name."))
            for key, value in source.items():
                done.content.setdefault(key, value)
        if done.start.anchor:
            self.anchors[done.start.anchor] = done.content, self.values - done.values_before
        self._put(done.content, done.start)

    def _alias(self, event: Any) -> None:
        if event.anchor not in self.anchors:
            message = tr("The alias {name} has no finished anchor above it.", name=quoted(event.anchor))
            self._stop(event.start_mark, "syntax", message)
        value, size = self.anchors[event.anchor]
        self.values += size
        self.aliased += size
        if self.aliased > MOST_ALIASED_VALUES:
            message = tr("The aliases expand to more than {limit:,} values.", limit=MOST_ALIASED_VALUES)
            self._stop(event.start_mark, "too-large", message, TooLargeError)
        self._put(value, event)

    def _count(self, event: Any) -> None:
        self.values += 1
        if event.tag and event.tag.rpartition(":")[2] not in ("str", "int", "float", "bool", "map", "seq"):
            self._stop(
                event.start_mark,
                "syntax",
                tr("The tag {tag} is not allowed. Remove it.", tag=quoted(event.tag)),
            )
        if self.values > self.next_check:
            self._check_size(event)

    def _check_size(self, event: Any) -> None:
        self.next_check = min(self.values + _VALUES_BETWEEN_CHECKS, MOST_VALUES)
        if self.values > MOST_VALUES:
            raise _too_many_values(self._place(event.start_mark))
        if any(isinstance(o.content, list) and len(o.content) > MOST_LIST_ENTRIES for o in self.stack):
            message = tr("A list has more than {limit:,} entries.", limit=MOST_LIST_ENTRIES)
            self._stop(event.start_mark, "too-large", message, TooLargeError)

    def _put(self, value: Any, event: Any) -> None:
        top = self.stack[-1]
        if isinstance(top.content, list):
            if self.marked and top.start:
                top.content.lines[len(top.content)] = event.start_mark.line + 1  # type: ignore[attr-defined]
            top.content.append(value)
        elif top.key is _NO_KEY:
            if not isinstance(value, str):
                self._stop(event.start_mark, "syntax", tr("A key must be plain text."))
            top.key = value
            if self.marked:
                top.content.lines.setdefault(value, event.start_mark.line + 1)
        else:
            key, top.key = top.key, _NO_KEY
            self._assign(top, key, value, event)

    def _assign(self, top: _Open, key: str, value: Any, event: Any) -> None:
        if key == "<<":
            top.merged += value if isinstance(value, list) else [value]
        elif value == "" and key[:1].isdigit() and split_unit(key)[1] and (split := self._split_key(top)):
            top.content[split] += f",{key}"  # {load_w: 1,2 kW}
        elif value == "" and key.isdigit() and (split := self._split_key(top)):
            whole = top.content[split]
            message = tr(
                "The decimal comma in '{key}: {whole},{part}' splits the entry in two, because "
                "commas separate entries inside {{ }}. Write {whole}.{part}.",
                key=split,
                whole=whole,
                part=key,
            )
            self.problems.add("decimal-comma", self._place(event.start_mark), message)
            top.content[split] = f"{whole}.{key}"
        elif key in top.content:
            self.problems.add("duplicate-key", self._place(event.start_mark), _given_twice(key))
        else:
            top.content[key] = value

    def _split_key(self, top: _Open) -> str | None:
        key, value = next(reversed(top.content.items()), (None, None))
        return (
            key
            if top.start.flow_style and isinstance(value, str) and _WHOLE_NUMBER.fullmatch(value)
            else None
        )

    def _stop(self, mark: Any, code: str, message: str, error: type[InputError] = InputError) -> NoReturn:
        raise error(*self.problems, Problem(code=code, where=self._place(mark), message=message)) from None

    def _place(self, mark: Any) -> str:
        return file_place(self.name, mark.line + 1 if mark else None)
