"""Warnings and errors. Each says where, what, and how to mend it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Literal, Self

from pydantic import Field, model_validator

from .documents import Document
from .language import later, tr

MOST_PROBLEMS = 200
_LONGEST_QUOTE = 60

Level = Literal["warning", "note"]

# The two-pipe layout makes several pipes and nodes of one, and tells them apart by these endings.
_SIDES = {
    "supply": later("{name} (supply)"),
    "return": later("{name} (return)"),
    "mixed": later("{name} (mixed water)"),
    "bypass": later("{name} (bypass)"),
}


class Place(str):
    """The words for a place, with the ids that they stand for. A `Problem` takes both from its `where`."""

    ids: dict[str, tuple[str, ...]]

    def __new__(cls, words: str, **ids: Iterable[str]) -> Self:
        place = super().__new__(cls, words)
        place.ids = {key: tuple(dict.fromkeys(names)) for key, names in ids.items()}
        return place


class Problem(Document):
    """One warning or one error. `code` is stable; `where` and `message` are for people."""

    code: str
    where: str
    message: str
    level: Level = Field("warning", description="A warning asks for action; a note only informs.")
    sections: tuple[str, ...] = Field((), description="The ids of those that it concerns, the plant's too.")
    nodes: tuple[str, ...] = Field((), description="The names of those that it concerns.")
    rooms: tuple[str, ...] = Field((), description="The ids of those that it concerns.")

    @model_validator(mode="before")
    @classmethod
    def _placed(cls, given: object) -> object:
        if isinstance(given, dict) and isinstance(where := given.get("where"), Place):
            return where.ids | given | {"where": str(where)}
        return given

    def at(self, where: str) -> Self:
        """The same problem, with its place worded otherwise."""
        return self.model_copy(update={"where": where})

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


def by_level(problems: Sequence[Problem]) -> tuple[list[Problem], list[Problem]]:
    """The warnings, and the notes."""
    return [p for p in problems if p.level == "warning"], [p for p in problems if p.level == "note"]


class ZetaflowError(Exception):
    """Base of every error that a user can cause; it carries all the problems found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    @classmethod
    def of(cls, code: str, where: str, message: str) -> Self:
        """The error of a single problem."""
        return cls(Problem(code=code, where=where, message=message))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InputError(ZetaflowError):
    """The input is wrong. The command line exits with 2."""


class TooLargeError(InputError):
    """The input is past a stated limit of size."""


class NotFoundError(InputError):
    """A name that the store does not hold."""


class ConflictError(InputError):
    """A write that would overwrite something else: a taken name or a stale version."""


class NoSolutionError(ZetaflowError):
    """The input is valid but has no solution. The command line exits with 1."""


class Problems(list[Problem]):
    """Collects errors or warnings, so that they are all reported at once."""

    def __init__(self, problems: Iterable[Problem] = (), *, stop_at: int | None = None) -> None:
        """With `stop_at`, the error is raised as soon as there are so many."""
        super().__init__(problems)
        self._stop_at = stop_at

    def add(self, code: str, where: str, message: str, level: Level = "warning") -> None:
        self.append(Problem(code=code, where=where, message=message, level=level))
        if self._stop_at and len(self) >= self._stop_at:
            self.raise_any()

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Take over the problems of an InputError in the block, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.extend(error.problems)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self) from None


def file_place(name: str, line: int | None) -> str:
    return ", ".join(filter(None, (name, tr("line {line}", line=line) if line else "")))


def as_written(name: str) -> str:
    """A section's or a node's name without the ending that the two-pipe layout gave it."""
    written, _, side = name.rpartition(":")
    return written if written and side in _SIDES else name


def once_each(names: Sequence[str]) -> list[str]:
    """What stands here with both its supply and its return is named once, as the file names it."""
    pieces = Counter(map(as_written, set(names)))
    return list(dict.fromkeys(as_written(name) if pieces[as_written(name)] > 1 else name for name in names))


def quoted(text: object) -> str:
    """A name for use inside a message. One side of a two-pipe section reads `'main' (return)`."""
    return with_side(str(text), verbatim(as_written(str(text))))


def with_side(name: str, shown: str) -> str:
    """`shown`, and in words which pipe of a two-pipe section `name` is, if it is one."""
    written = as_written(name)
    return shown if written == name else tr(_SIDES[name[len(written) + 1 :]], name=shown)


def verbatim(text: object) -> str:
    """A user's text: quoted, on one line, cut when long."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[: _LONGEST_QUOTE + 1])
    return f"'{shown[:_LONGEST_QUOTE]}…'" if len(shown) > _LONGEST_QUOTE else f"'{shown}'"


def listed(names: Sequence[str], most: int = 6) -> str:
    """Quoted names, the first few of a long list."""
    names = once_each(names)
    shown = ", ".join(map(quoted, names[:most]))
    if len(names) <= most:
        return shown
    return tr("{names} and {count} more", names=shown, count=len(names) - most)


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean …?' with the nearest known word, or nothing when none is near."""
    by_lower = {name.lower(): name for name in known}
    typed = word[:_LONGEST_QUOTE].lower()
    # A key typed without its unit is a prefix of the right one.
    near = [name for name in by_lower if name.startswith(f"{typed}_")] or get_close_matches(
        typed, by_lower, 1
    )
    return " " + tr("Did you mean {name}?", name=quoted(by_lower[near[0]])) if near else ""
