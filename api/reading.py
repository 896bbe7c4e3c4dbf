"""From an HTTP request to a `Call`. Parameters are checked as flags are, with the same messages."""

import asyncio
import re
from collections.abc import AsyncGenerator, Iterable
from typing import Any
from urllib.parse import unquote

from pydantic import BaseModel, Field
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import ClientDisconnect, Request

from ..core import Input, InputError, Language, Problem, Problems, listed, quoted, suggestion, tr, validate
from ..core.fields import container_of
from ..core.files import check_size
from .limits import LIMITS
from .operations import Body, Call, NoQuery, Operation
from .replies import RefusalError
from .uploads import Upload

FILE_PART = "file"
_MOST_FILES, _MOST_FIELDS = 20, 500

Pairs = list[tuple[str, str]]
Files = dict[str, list[Upload]]


class Common(Input):
    lang: Language | None = Field(None, description="The language of messages, in place of Accept-Language.")
    filename: str = Field(
        "", max_length=200, description="What messages call the body. Its ending may tell the format."
    )


def declared_size(request: Request, body: Body | None) -> int:
    """The body's length, checked. One that is sent in chunks counts as the largest allowed."""
    if body is None:
        return 0
    if "transfer-encoding" in request.headers:
        return body.limit_bytes
    size = int(request.headers.get("content-length", 0))
    check_size(size, body.limit_bytes, "body")
    return size


async def read_call(request: Request, operation: Operation) -> Call[Any]:
    files, fields = await _read_body(request, operation.body) if operation.body else ({}, [])
    pairs = [*request.query_params.multi_items(), *fields]
    models = (Common, operation.query, operation.options or NoQuery)
    known = [field.alias or key for model in models for key, field in model.model_fields.items()]
    _check_keys([key for key, _ in pairs], known)
    common, body = validate(Common, _given(Common, pairs)), files.pop(FILE_PART, [Upload()])[0]
    return Call(
        query=validate(operation.query, _given(operation.query, pairs)),
        path={key: unquote(step) for key, step in request.path_params.items()},
        options=_given(operation.options, pairs) if operation.options else {},
        body=Upload(body.data, _label(common.filename) or body.name),
        attached=files,
        if_match=request.headers.get("if-match"),
        advice=_advice(request, body.data),
    )


def _advice(request: Request, data: bytes) -> tuple[Problem, ...]:
    """`curl -d @FILE` drops line breaks, which JSON survives and other files do not."""
    is_by_curl = request.headers.get("content-type") == "application/x-www-form-urlencoded"
    if not is_by_curl or data[:100].lstrip()[:1] in (b"", b"{") or b"\n" in data:
        return ()
    message = tr(
        "The body is one line, and is not JSON. With curl, send a file by --data-binary @FILE, "
        "since -d drops its line breaks."
    )
    return (Problem(code="one-line", where="body", message=message),)


def _check_keys(keys: Iterable[str], known: list[str]) -> None:
    """A mistyped parameter that went unnoticed would give a result for something else."""
    problems = Problems()
    for key in [key for key in dict.fromkeys(keys) if key not in known][:20]:
        hint = suggestion(key, known) or " " + tr("Known here: {names}.", names=listed(known, 50))
        message = tr("Unknown parameter {key}.", key=quoted(key)) + hint
        problems.add("unknown-key", "", message)
    problems.raise_any()


def _given(model: type[BaseModel], pairs: Pairs) -> dict[str, Any]:
    """A list is a repeated parameter, and a mapping a repeated `name=KEY=VALUE`."""
    given: dict[str, Any] = {}
    for own, field in model.model_fields.items():
        name = field.alias or own
        if not (texts := [text for key, text in pairs if key == name]):
            continue
        if container_of(field) is dict:
            given[name] = {key.strip(): value.strip() for key, _, value in (t.partition("=") for t in texts)}
        elif container_of(field):
            given[name] = texts
        elif len(set(texts)) == 1:
            given[name] = texts[0]
        else:
            raise _given_twice(name)
    return given


async def _read_body(request: Request, body: Body) -> tuple[Files, Pairs]:
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if request.headers.get("content-encoding", "identity").lower() != "identity":
        raise RefusalError("bad-request", tr("Send the body uncompressed."), "Content-Encoding")
    try:
        async with asyncio.timeout(LIMITS.upload_s):
            if media_type == "multipart/form-data":
                return await _read_form(request, body)
            data = b"".join([chunk async for chunk in _chunks(request, body.limit_bytes)])
    except (TimeoutError, ClientDisconnect):
        message = tr("The whole body must arrive within {limit} s.", limit=LIMITS.upload_s)
        raise RefusalError("slow-upload", message) from None
    return {FILE_PART: [Upload.unnamed(data, media_type)]}, []


async def _chunks(request: Request, limit_bytes: int) -> AsyncGenerator[bytes]:
    size = 0
    async for chunk in request.stream():
        size += len(chunk)
        check_size(size, limit_bytes, "body")
        yield chunk


async def _read_form(request: Request, body: Body) -> tuple[Files, Pairs]:
    chunks = _chunks(request, body.limit_bytes)
    parser = MultiPartParser(request.headers, chunks, max_files=_MOST_FILES, max_fields=_MOST_FIELDS)
    try:
        form = await parser.parse()
    except (MultiPartException, ValueError) as error:
        message = tr("The form cannot be read ({reason}).", reason=quoted(error)[1:-1].rstrip("."))
        raise RefusalError("bad-request", message) from None
    files: Files = {}
    try:
        for key, part in form.multi_items():
            if isinstance(part, UploadFile) and (part.size or part.filename):
                files.setdefault(key, []).append(await _upload(part))
    finally:
        await form.close()
    _check_parts(files, body)
    # A browser's form sends its empty fields too.
    return files, [(key, text) for key, text in form.multi_items() if text and isinstance(text, str)]


def _check_parts(files: Files, body: Body) -> None:
    if FILE_PART not in files:
        message = tr("Send the file as the form's part {name}, or as the whole body.", name=quoted(FILE_PART))
        raise InputError.of("missing", "body", message)
    _check_keys(files, [FILE_PART, *body.attached])
    for name, uploads in files.items():
        if len(uploads) > 1 and name != body.repeatable:
            raise _given_twice(name)


def _given_twice(name: str) -> InputError:
    message = tr("The parameter is given twice. Keep one.")
    return InputError.of("duplicate-key", name, message)


async def _upload(part: UploadFile) -> Upload:
    data, name = await part.read(), _label(part.filename or "")
    return Upload(data, name) if "." in name else Upload.unnamed(data, part.content_type or "")


def _label(name: str) -> str:
    return "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1]))[-200:]
