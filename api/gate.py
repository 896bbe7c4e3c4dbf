"""What every request passes first: its language is set, and its Host, Origin and token are checked."""

import asyncio
import re
from collections.abc import Collection
from contextlib import suppress
from typing import get_args
from urllib.parse import unquote

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..core import Language, current_language, quoted, tr, use_language
from ..core.access import Access, is_same_origin
from .replies import RefusalError, Reply, error_reply

LANGUAGES: dict[str, Language] = {language: language for language in get_args(Language)}

_LINGER_S = 5
_PREFERENCE = re.compile(r"\s*([a-z]+)[a-z0-9-]*\s*(?:;\s*q=([01](?:\.[0-9]*)?)\s*)?")
_HEADERS = {
    "Cache-Control": "no-cache",
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Vary": "Accept-Language",
    "X-Content-Type-Options": "nosniff",
}


def response_of(reply: Reply) -> Response:
    return Response(reply.content, reply.status, reply.headers, reply.media_type)


class Gate:
    def __init__(self, app: ASGIApp, access: Access, language: Language, open_paths: Collection[str]) -> None:
        self._app, self._access, self._language, self._open_paths = app, access, language, open_paths

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers = Headers(scope=scope)
        asked = LANGUAGES.get(QueryParams(scope["query_string"]).get("lang", ""))
        with use_language(asked or preferred_language(headers.get("accept-language", "")) or self._language):
            refusal = self._refusal(scope["path"].removeprefix(scope.get("root_path", "")), headers)
            app = response_of(error_reply(refusal)) if refusal else self._app
            exchange = _Exchange(receive, send)
            await app({**scope, "path": _routed_path(scope)}, exchange.receive, exchange.send)

    def _refusal(self, path: str, headers: Headers) -> RefusalError | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not self._access.accepts_host(host):
            message = tr("Without a token only localhost is served, not {host}.", host=quoted(host))
            return RefusalError("forbidden", message, "Host")
        if origin is not None and not is_same_origin(origin, host):
            message = tr("A web page from {origin} may not use this service.", origin=quoted(origin))
            return RefusalError("forbidden", message, "Origin")
        scheme, _, token = headers.get("authorization", "").partition(" ")
        given = token.encode("latin-1").decode(errors="replace") if scheme.lower() == "bearer" else ""
        if path not in self._open_paths and not self._access.accepts_token(given):
            message = tr("The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN'.")
            return RefusalError("no-token", message, "Authorization")
        return None


def preferred_language(accept_language: str) -> Language | None:
    entries = filter(None, map(_PREFERENCE.fullmatch, accept_language[:500].lower().split(",")))
    weighed = [(float(entry[2] or 1), LANGUAGES[entry[1]]) for entry in entries if entry[1] in LANGUAGES]
    weight, language = max(weighed, key=lambda pair: pair[0], default=(0, None))
    return language if weight else None


def _routed_path(scope: Scope) -> str:
    """Decoded but for `/` and `%` inside a step, so that a project may be called '12/2026'."""
    if not scope.get("raw_path"):
        return str(scope["path"]).replace("%", "%25")
    steps = map(unquote, scope["raw_path"].partition(b"?")[0].split(b"/"))
    return "/".join(step.replace("%", "%25").replace("/", "%2F").replace("\n", "%0A") for step in steps)


class _Exchange:
    """Adds the standing headers, and lets a client that is still sending read an early refusal."""

    def __init__(self, receive: Receive, send: Send) -> None:
        self._receive, self._send = receive, send
        self._unread, self._refused = True, False

    async def receive(self) -> Message:
        message = await self._receive()
        self._unread = message.get("more_body", False)
        return message

    async def send(self, message: Message) -> None:
        if message["type"] == "http.response.start":
            self._refused, headers = message["status"] >= 400, MutableHeaders(scope=message)
            for name, value in {**_HEADERS, "Content-Language": current_language()}.items():
                headers.setdefault(name, value)
        elif self._refused and self._unread and not message.get("more_body"):
            # Closing with unread data resets the connection, and the client would never see the answer.
            await self._send({**message, "more_body": True})
            with suppress(TimeoutError):
                async with asyncio.timeout(_LINGER_S):
                    while self._unread:
                        await self.receive()
            message = {"type": "http.response.body"}
        await self._send(message)
