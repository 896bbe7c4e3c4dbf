"""One declaration for each operation. Its route, its checks and its OpenAPI entry are derived from it.

A handler is a plain function from a `Call` to a document or a `File`, so it can run in another process.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from inspect import getdoc
from typing import Any, Generic, Literal, TypeVar, get_args, get_type_hints

from pydantic import BaseModel, Field

from ..core import Input, Problem
from .limits import LIMITS
from .replies import File, Reply
from .uploads import Upload

Method = Literal["GET", "POST", "PUT", "DELETE"]
QueryT = TypeVar("QueryT", bound=Input)
Handler = Callable[["Call[Any]"], BaseModel | File | Reply]
HandlerT = TypeVar("HandlerT", bound=Handler)


class NoQuery(Input):
    pass


class EvenIfUsed(Input):
    force: bool = Field(False, description="Delete it even if a saved project uses it.")


class Page(Input):
    limit: int = Field(100, ge=1, le=LIMITS.page, description="At most so many.")
    offset: int = Field(0, ge=0, le=10**9, description="Skip so many first.")


class WouldComputeError(Exception):
    """A handler that began as a look-up is to be run again, among the computations."""


@dataclass(frozen=True)
class Call(Generic[QueryT]):
    query: QueryT
    path: Mapping[str, str]
    options: dict[str, Any]
    body: Upload
    attached: Mapping[str, list[Upload]]
    if_match: str | None
    advice: tuple[Problem, ...] = ()  # told only if the input is then refused
    may_compute: bool = True

    def start_computing(self) -> None:
        """For a handler that only sometimes computes. It must not have changed anything yet."""
        if not self.may_compute:
            raise WouldComputeError

    def part(self, name: str) -> Upload | None:
        return next(iter(self.attached.get(name, ())), None)


@dataclass(frozen=True)
class Body:
    """A document of `model` as JSON, a file, or either. `examples` go by media type."""

    description: str
    model: type[BaseModel] | None = None
    examples: Mapping[str, Any] = field(default_factory=dict)
    is_file: bool = True
    limit_bytes: int = LIMITS.body_bytes
    attached: Mapping[str, str] = field(default_factory=dict)  # further parts of a form, described
    repeatable: str = ""  # the part that may be given several times

    @classmethod
    def entry(cls, model: type[BaseModel], example: object) -> "Body":
        return cls("", model, {"application/json": example}, is_file=False, limit_bytes=LIMITS.entry_bytes)


@dataclass(frozen=True)
class Operation:
    method: Method
    path: str
    name: str
    text: str  # a summary line, then any description
    handler: Handler
    gives: type[BaseModel] | tuple[str, ...]  # a document, or the endings of a file
    query: type[Input] = NoQuery
    options: type[BaseModel] | None = None  # further query parameters, which the library checks
    options_complete: bool = True  # whether its required ones are required here
    body: Body | None = None
    example: Mapping[str, Any] = field(default_factory=dict)  # of the path and the query
    statuses: tuple[int, ...] = (200,)
    computes: bool = False  # runs in a computing process
    long_from_bytes: int = 2**18  # a body this large waits among the long computations
    etag: Literal["", "gives", "takes", "needs"] = ""

    @property
    def names_a_resource(self) -> bool:
        return "{" in self.path


class Group:
    """The operations under one heading of the docs page."""

    def __init__(self, name: str, description: str) -> None:
        self.name, self.description = name, description
        self.operations: list[Operation] = []

    def __call__(self, method: Method, path: str, **details: Any) -> Callable[[HandlerT], HandlerT]:
        """Declare a handler. Its name, docstring and annotations describe it."""

        def declare(handler: HandlerT) -> HandlerT:
            hints = get_type_hints(handler)
            derived: dict[str, Any] = {"query": get_args(hints["call"])[0], "gives": hints["return"]}
            text = getdoc(handler) or ""
            self.operations.append(
                Operation(method, path, handler.__name__, text, handler, **derived | details)
            )
            return handler

        return declare
