"""Keeps other sites from using the dashboard through a planner's browser, which can reach loopback."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from coroute.cli.access import is_loopback
from dashboard.gate.pages import notice_page

_OTHER_HOST = (
    "With no sign-in, Coroute answers only at 127.0.0.1 and localhost. To use another name, start it with "
    "COROUTE_PASSWORD or an OIDC login, or with --proxy-signs-in if a proxy signs people in."
)
_OTHER_ORIGIN = (
    "This request came from another site. If Coroute is behind a proxy, let the proxy pass the Host header on."
)


class OwnPagesOnly:
    """A site can point its own name at 127.0.0.1, so without a sign-in the Host must be loopback too."""

    def __init__(self, app: ASGIApp, *, any_host: bool) -> None:
        self._app, self._any_host = app, any_host

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = None if scope["type"] == "lifespan" else self._refusal(Headers(scope=scope))
        if refusal is None:
            await self._app(scope, receive, send)
        else:
            await (WebSocketClose() if scope["type"] == "websocket" else refusal)(scope, receive, send)

    def _refusal(self, headers: Headers) -> Response | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if not (self._any_host or _names_loopback(host)):
            return notice_page(_OTHER_HOST)
        # Under some referrer policies a browser gives the origin of our own form as "null".
        if origin is None or origin.partition("://")[2] == host or headers.get("sec-fetch-site") == "same-origin":
            return None
        return notice_page(_OTHER_ORIGIN)


def _names_loopback(host: str) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return False
    return is_loopback(name) or name.endswith(".localhost")
