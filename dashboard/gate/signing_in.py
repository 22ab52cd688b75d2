"""Lets a request through only if its browser has signed in. A route that is added later is covered too."""

from urllib.parse import parse_qs, urlencode

import streamlit as st
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from coroute.cli.access import Access
from coroute.drawing import counted
from coroute.home import home_folder
from dashboard.gate import oidc
from dashboard.gate.pages import SIGN_OUT, TO_PROVIDER, notice_page, sign_in_page
from dashboard.gate.password import Password

_DAYS_SIGNED_IN = 7
_SECONDS_SIGNED_IN = _DAYS_SIGNED_IN * 86_400
_HEALTH = "/_stcore/health"
_LONGEST_FORM = 4096
_WANTED_COOKIE = "coroute_wanted"


class SignIn:
    def __init__(self, app: ASGIApp, *, access: Access, port: int) -> None:
        self._app, self._access, self._cookie = app, access, _ticket_cookie(port)
        self._password = Password(access.password, home_folder() / "sign-in.key") if access.password else None
        self._open_paths = {_HEALTH, *(oidc.PATHS if access.oidc else ())}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer: ASGIApp = self._app
        if scope["type"] == "websocket" and not self._is_signed_in(HTTPConnection(scope)):
            answer = WebSocketClose()
        elif scope["type"] == "http" and scope["path"] not in self._open_paths:
            answer = await self._answer(Request(scope, receive))
        await answer(scope, receive, send)

    async def _answer(self, request: Request) -> ASGIApp:
        path = request.scope["path"]
        if path == SIGN_OUT:
            return self._sign_out()
        if path.startswith(TO_PROVIDER):
            return self._send_to_provider(request, path.removeprefix(TO_PROVIDER))
        if path == "/" and request.method == "POST" and self._password is not None:
            return await self._take_password(request, self._password)
        if self._is_signed_in(request):
            return _back_to_wanted(request) if path == "/" and _WANTED_COOKIE in request.cookies else self._app
        if path != "/":
            return PlainTextResponse("Sign in first, on Coroute's front page.", 401)
        if self._access.oidc and (account := oidc.account_of(request, _DAYS_SIGNED_IN)):
            who = account.get("email") or "An account with no e-mail address"
            return notice_page(f"{who} may not use this workspace. Ask whoever runs it.", offer_sign_out=True)
        return sign_in_page(self._access, _query(request))

    def _is_signed_in(self, connection: HTTPConnection) -> bool:
        if self._password and self._password.honours(connection.cookies.get(self._cookie, ""), _SECONDS_SIGNED_IN):
            return True
        if self._access.oidc is None:
            return False
        account = oidc.account_of(connection, _DAYS_SIGNED_IN)
        return account is not None and oidc.is_listed(account, self._access.oidc.users)

    async def _take_password(self, request: Request, password: Password) -> Response:
        guess, client = await _read_guess(request), request.client.host if request.client else "nowhere"
        # Nothing is awaited from here on, so guesses that arrive together cannot all slip under the limit.
        if wait_s := password.wait_s(client):
            complaint = f"Too many wrong passwords. Try again in {counted(wait_s, 'second')}."
            response = sign_in_page(self._access, _query(request), complaint, status=429)
            response.headers["Retry-After"] = str(wait_s)
            return response
        if (ticket := password.ticket_for(guess, client)) is None:
            return sign_in_page(self._access, _query(request), "That is not the password.")
        response = RedirectResponse("/" + _query(request), 303)
        secure = request.scope["scheme"] == "https" or request.headers.get("origin", "").startswith("https:")
        response.set_cookie(self._cookie, ticket, max_age=_SECONDS_SIGNED_IN, httponly=True, secure=secure)
        return response

    def _send_to_provider(self, request: Request, provider: str) -> Response:
        if self._access.oidc is None or provider not in self._access.oidc.providers:
            return RedirectResponse("/", 303)
        response = RedirectResponse(oidc.login_url(provider), 303)
        if query := _query(request):  # Streamlit comes back to "/", which would lose a link to a scenario
            response.set_cookie(_WANTED_COOKIE, query, max_age=600, httponly=True)
        return response

    def _sign_out(self) -> Response:
        response = RedirectResponse(oidc.LOGOUT if self._access.oidc else "/", 303)
        response.delete_cookie(self._cookie)
        return response


def sign_out_link() -> str:
    """HTML for the page, which is empty unless this browser has signed in."""
    has_ticket = _ticket_cookie(st.get_option("server.port")) in st.context.cookies
    return f'<a href="{SIGN_OUT}" target="_self">Sign out</a>' if has_ticket or st.user.get("is_logged_in") else ""


def _ticket_cookie(port: int) -> str:
    """Cookies do not tell ports apart, and one machine may serve two workspaces."""
    return f"coroute_ticket_{port}"


def _query(request: Request) -> str:
    return f"?{urlencode(request.query_params.multi_items())}" if request.query_params else ""


def _back_to_wanted(request: Request) -> Response:
    response = RedirectResponse("/?" + request.cookies[_WANTED_COOKIE].removeprefix("?"), 303)
    response.delete_cookie(_WANTED_COOKIE)
    return response


async def _read_guess(request: Request) -> str:
    """Anyone may post here, so no more is read than a password can need."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LONGEST_FORM:
            return ""
    return parse_qs(body.decode(errors="replace")).get("password", [""])[0]
