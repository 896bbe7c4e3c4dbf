"""Answers as plain data: documents, files, and errors as RFC 9457 problem documents."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from urllib.parse import quote

from pydantic import BaseModel, Field

from ..catalogue import StoreError
from ..core import Document, later, tr
from ..core.problems import (
    ConflictError,
    NoSolutionError,
    NotFoundError,
    Problem,
    TooLargeError,
    ZetaflowError,
)

PROBLEM_TYPE = "application/problem+json"
WARNINGS_HEADER = "Zetaflow-Warnings"
MEDIA_TYPES = {
    "csv": "text/csv",
    "db": "application/vnd.sqlite3",
    "html": "text/html",
    "inp": "text/plain",
    "json": "application/json",
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "yaml": "application/yaml",
    "": "application/octet-stream",
}
# The last word of a problem's `type` → its status and title.
KINDS = {
    "bad-request": (400, later("The request cannot be read")),
    "no-token": (401, later("A token is required")),
    "forbidden": (403, later("The request comes from elsewhere")),
    "not-found": (404, later("There is no such resource")),
    "wrong-method": (405, later("The method is not allowed")),
    "slow-upload": (408, later("The body did not arrive")),
    "conflict": (409, later("The change conflicts with what is stored")),
    "stale": (412, later("The version is stale")),
    "too-large": (413, later("A limit is exceeded")),
    "invalid-input": (422, later("The input is wrong")),
    "no-solution": (422, later("There is no solution")),
    "no-etag": (428, later("If-Match is required")),
    "busy": (429, later("The service is busy")),
    "fault": (500, later("The service failed")),
    "no-store": (503, later("The store is out of reach")),
}

_LONGEST_HEADER = 3000  # proxies commonly take 4 kB for all of a response's headers


class ProblemDocument(Document):
    """An error, as RFC 9457 describes it."""

    type: str = Field(description=f"urn:zetaflow: and one of {', '.join(KINDS)}.")
    title: str
    status: int
    detail: str = Field(description="What the command line prints, one problem a line.")
    problems: list[Problem]


class RefusalError(ZetaflowError):
    """An error that only HTTP knows."""

    def __init__(self, kind: str, message: str, where: str = "") -> None:
        super().__init__(Problem(code=kind, where=where, message=message))
        self.kind = kind


@dataclass(frozen=True)
class File:
    name: str
    content: bytes
    warnings: Sequence[Problem] = ()
    ending: str | None = None  # sets the media type; by default that of the name


@dataclass(frozen=True)
class Reply:
    content: bytes
    media_type: str = MEDIA_TYPES["json"]
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)


def document_reply(document: BaseModel, status: int = 200, headers: dict[str, str] | None = None) -> Reply:
    return Reply(document.model_dump_json(by_alias=True).encode(), status=status, headers=headers or {})


def file_reply(file: File) -> Reply:
    plain = "".join(c if c.isascii() and (c.isalnum() or c in ".-") else "_" for c in file.name)
    names = f"filename=\"{plain}\"; filename*=UTF-8''{quote(file.name, safe='')}"
    headers = {"Content-Disposition": f"attachment; {names}"}
    if file.warnings:
        headers[WARNINGS_HEADER] = _warnings_header(file.warnings)
    ending = PurePosixPath(file.name).suffix[1:] if file.ending is None else file.ending
    return Reply(file.content, MEDIA_TYPES[ending], headers=headers)


def _warnings_header(warnings: Sequence[Problem]) -> str:
    shown = [dict(warning) for warning in warnings[:50]]
    while len(json.dumps(shown)) > _LONGEST_HEADER:
        shown.pop()
    if left := len(warnings) - len(shown):
        message = tr("Further warnings: {count}. The command line lists them all.", count=left)
        shown.append({"code": "more-warnings", "where": "", "message": message, "level": "note"})
    return json.dumps(shown)


def error_reply(error: ZetaflowError, *, names_a_resource: bool = True) -> Reply:
    """A name that only the body or the query holds is wrong input, not a missing resource."""
    kind = _kind_of(error)
    kind = "invalid-input" if kind == "not-found" and not names_a_resource else kind
    status, title = KINDS[kind]
    document = ProblemDocument(
        type=f"urn:zetaflow:{kind}",
        title=tr(title),
        status=status,
        detail=str(error),
        problems=list(error.problems),
    )
    headers = {"no-token": {"WWW-Authenticate": "Bearer"}, "busy": {"Retry-After": "1"}}.get(kind, {})
    return Reply(document.model_dump_json().encode(), PROBLEM_TYPE, status, headers)


def fault() -> RefusalError:
    return RefusalError("fault", tr("This is a fault in Zetaflow. The service's log has the details."))


def _kind_of(error: ZetaflowError) -> str:
    match error:
        case RefusalError():
            return error.kind
        case StoreError():
            return "no-store"
        case TooLargeError():
            return "too-large"
        case NotFoundError():
            return "not-found"
        case ConflictError():
            return "stale" if error.problems[0].code == "stale-version" else "conflict"
        case NoSolutionError():
            return "no-solution"
    return "invalid-input"
