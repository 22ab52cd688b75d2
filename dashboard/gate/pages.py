"""The pages that the gate shows in place of the dashboard. They fetch nothing, since nothing else is open yet."""

from pathlib import Path

from jinja2 import Environment
from starlette.responses import HTMLResponse, Response

from coroute.cli.access import Access

SIGN_OUT = "/coroute/sign-out"
TO_PROVIDER = "/coroute/sign-in/"

_HERE = Path(__file__).parent
_TEMPLATE = Environment(autoescape=True).from_string(
    (_HERE / "page.html").read_text(encoding="utf-8"),
    globals={"logo": (_HERE.parent / "page" / "logo.svg").read_text(encoding="utf-8")},
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
}


def sign_in_page(access: Access, query: str, complaint: str = "", *, status: int = 401) -> Response:
    links = {
        "Sign in with " + ("your account" if name == "default" else name.title()): TO_PROVIDER + name + query
        for name in (access.oidc.providers if access.oidc else ())
    }
    action = None if access.password is None else "/" + query
    page = _TEMPLATE.render(title="Sign in", links=links, action=action, complaint=complaint)
    return HTMLResponse(page, status, _HEADERS)


def notice_page(notice: str, *, offer_sign_out: bool = False) -> Response:
    links = {"Use another account": SIGN_OUT} if offer_sign_out else {}
    return HTMLResponse(_TEMPLATE.render(title="No access", notice=notice, links=links), 403, _HEADERS)
