"""What stands before every route, Streamlit's and ours: a check of where a request comes from, and the sign-in."""

from starlette.middleware import Middleware

from coroute.cli.access import Access
from dashboard.gate.origins import OwnPagesOnly
from dashboard.gate.signing_in import SignIn, sign_out_link

__all__ = ["guards", "sign_out_link"]


def guards(access: Access, port: int) -> list[Middleware]:
    # Behind a proxy the Host may be the proxy's choice, so there only Streamlit's own check of the origin applies.
    origins = [] if access.proxy_signs_in else [Middleware(OwnPagesOnly, any_host=access.signs_in)]
    return [*origins, Middleware(SignIn, access=access, port=port)] if access.signs_in else origins
