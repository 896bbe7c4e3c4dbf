"""What stands before every request: the host and origin checks, the token, and the browser's cookie."""

import hmac
import secrets
from html import escape
from urllib.parse import parse_qs

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse, PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..core import tr, use_language
from ..core.access import Access, is_same_origin
from .state.visitor import BROWSER_COOKIE, first_language

_PASS_COOKIE = "zetaflow-pass"
_SIGN_IN = "/sign-in"
_LONGEST_FORM = 4096
_YEAR_S = 365 * 24 * 3600
# Whatever a page came to hold, the browser would fetch nothing from another host for it.
_POLICY = (
    "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
    "frame-ancestors 'self'; form-action 'self'; base-uri 'self'"
)
_FORM = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Zetaflow</title>
<body style="font:15px/1.5 sans-serif;color:#1f2933;max-width:22rem;margin:20vh auto">
<h1>Zetaflow</h1><form method="post" action="{action}"><p>{hint}</p>
<label>{label} <input name="token" type="password" autofocus required></label> <button>{button}</button>
<p role="alert" style="color:#b42318">{refusal}</p></form>"""


class Gate:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app = app
        self._access = access
        # The cookie shows that the token was given, without holding it.
        self._pass = hmac.new(access.token.encode(errors="replace"), b"zetaflow ui", "sha256").hexdigest()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        connection = HTTPConnection(scope)
        is_ours = self._is_ours(connection)
        if is_ours and self._is_admitted(connection):
            return await self._app(scope, receive, _with_headers(connection, send))
        if scope["type"] == "websocket":
            return await send({"type": "websocket.close", "code": 1008})
        refusal = PlainTextResponse("Open Zetaflow at the address that it printed.", 403)
        response = await self._sign_in(Request(scope, receive)) if is_ours else refusal
        return await response(scope, receive, send)

    def _is_ours(self, connection: HTTPConnection) -> bool:
        """Streamlit would answer a foreign origin by asking an outside service for this machine's address."""
        host, origin = connection.headers.get("host", ""), connection.headers.get("origin")
        return self._access.accepts_host(host) and (origin is None or is_same_origin(origin, host))

    def _is_admitted(self, connection: HTTPConnection) -> bool:
        shown = connection.cookies.get(_PASS_COOKIE, "").encode(errors="replace")
        is_open = not self._access.token or connection.scope["path"] == "/_stcore/health"
        return is_open or hmac.compare_digest(shown, self._pass.encode())

    async def _sign_in(self, request: Request) -> Response:
        is_attempt = request.method == "POST" and request.scope["path"] == _SIGN_IN
        if is_attempt and self._access.accepts_token(await _typed_token(request)):
            response = RedirectResponse("/", 303)
            response.set_cookie(_PASS_COOKIE, self._pass, httponly=True, secure=request.url.scheme == "https")
            return response
        with use_language(first_language(request.headers.get("accept-language"))):
            words = {
                "hint": tr("Enter the token that this server was started with."),
                "label": tr("Token"),
                "button": tr("Sign in"),
                "refusal": tr("That is not the token.") if is_attempt else "",
            }
        return HTMLResponse(_FORM.format(action=_SIGN_IN, **{k: escape(v) for k, v in words.items()}), 401)


async def _typed_token(request: Request) -> str:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LONGEST_FORM:
            return ""
    return parse_qs(body.decode(errors="replace")).get("token", [""])[0]


def _with_headers(connection: HTTPConnection, send: Send) -> Send:
    async def send_marked(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            headers["content-security-policy"] = _POLICY
            if BROWSER_COOKIE not in connection.cookies and "html" in headers.get("content-type", ""):
                cookie = f"{BROWSER_COOKIE}={secrets.token_hex(16)}; Max-Age={_YEAR_S}; Path=/"
                headers.append("set-cookie", f"{cookie}; HttpOnly; SameSite=Lax")
        await send(message)

    return send_marked
