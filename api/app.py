"""The application: every declared operation as a route, behind the gate."""

import json
import os
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import replace
from functools import cache

from fastapi import FastAPI, Request, Response
from starlette.concurrency import run_in_threadpool

from ..core import ZetaflowError, current_language, quoted, tr
from ..core.access import Access
from . import docs_page
from .gate import LANGUAGES, Gate, response_of
from .lanes import Lane, Lanes
from .openapi import describe
from .operations import Operation, WouldComputeError
from .performing import Job
from .reading import declared_size, read_call
from .replies import RefusalError, Reply, error_reply, fault
from .routes import GROUPS

_MOST_DEFAULT_PROCESSES = 4


def default_processes(workers: int = 1) -> int:
    return max(1, min(_MOST_DEFAULT_PROCESSES, (os.cpu_count() or 1) // workers))


def create_app(access: Access | None = None, processes: int | None = None) -> FastAPI:
    """The service. By default it follows ZETAFLOW_TOKEN, ZETAFLOW_PROCESSES and ZETAFLOW_LANG.

    `processes` is how many short computations run at once, and how many long ones.
    """
    access = access or Access.on()
    processes = processes or int(os.environ.get("ZETAFLOW_PROCESSES") or default_processes())
    lanes = Lanes(processes)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        lanes.computers.start(processes + 1)
        yield
        lanes.computers.close()

    app = FastAPI(title="Zetaflow", lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    operations = [operation for group in GROUPS for operation in group.operations]
    for path in dict.fromkeys(operation.path for operation in operations):
        offered = {operation.method: operation for operation in operations if operation.path == path}
        if "GET" in offered:
            offered["HEAD"] = offered["GET"]  # the server leaves the body out
        app.add_api_route(path, _endpoint(offered, lanes), methods=list(offered))
    _add_description(app, needs_token=bool(access.token))
    for status in (404, 405):
        app.add_exception_handler(status, _no_route)
    app.add_exception_handler(Exception, lambda request, error: response_of(error_reply(fault())))
    language = LANGUAGES.get(os.environ.get("ZETAFLOW_LANG", ""), "en")
    app.add_middleware(Gate, access=access, language=language, open_paths=docs_page.PATHS)
    return app


def _endpoint(offered: Mapping[str, Operation], lanes: Lanes) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        try:
            return response_of(await _answer(request, offered[request.method], lanes))
        except ZetaflowError as error:
            return response_of(error_reply(error))

    return endpoint


async def _answer(request: Request, operation: Operation, lanes: Lanes) -> Reply:
    lane = _lane_for(request, operation, lanes)
    with lane.place():
        call = await read_call(request, operation)
        job = Job(
            operation.handler, call, current_language(), bool(operation.etag), operation.names_a_resource
        )
        with suppress(WouldComputeError):
            return await lane.perform(replace(job, call=replace(call, may_compute=lane is not lanes.store)))
    with lanes.long.place():
        return await lanes.long.perform(job)


def _lane_for(request: Request, operation: Operation, lanes: Lanes) -> Lane:
    if (
        declared_size(request, operation.body) >= operation.long_from_bytes
        or "samples" in request.query_params
    ):
        return lanes.long
    return lanes.short if operation.computes else lanes.store


def _add_description(app: FastAPI, *, needs_token: bool) -> None:
    @cache
    def encoded() -> bytes:
        return json.dumps(describe(GROUPS, needs_token=needs_token), ensure_ascii=False).encode()

    async def description() -> Response:
        return response_of(Reply(await run_in_threadpool(encoded)))

    # FastAPI documents this assignment as the way to give an app a description of one's own.
    app.openapi = lambda: json.loads(encoded())  # type: ignore[method-assign]
    app.add_api_route(docs_page.DESCRIPTION_PATH, description)
    app.include_router(docs_page.router)


async def _no_route(request: Request, error: Exception) -> Response:
    if allowed := (getattr(error, "headers", None) or {}).get("Allow"):
        reply = error_reply(RefusalError("wrong-method", tr("This path takes {methods}.", methods=allowed)))
        reply.headers["Allow"] = allowed
        return response_of(reply)
    message = tr("There is no path {path}. See /docs for all of them.", path=quoted(request.scope["path"]))
    return response_of(error_reply(RefusalError("not-found", message)))
