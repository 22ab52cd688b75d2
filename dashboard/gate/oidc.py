"""Streamlit's OIDC login. `st.user` guards only the script, so the gate reads the login's cookie for every route."""

import json
from typing import Any

from starlette.requests import HTTPConnection
from streamlit import auth_util
from streamlit.web.server.starlette import starlette_app_utils, starlette_server_config

LOGOUT = "/auth/logout"
PATHS = {"/auth/login", "/oauth2callback", LOGOUT}


def login_url(provider: str) -> str:
    """Where `st.login` would send the browser. It is good for two minutes."""
    return f"/auth/login?provider={auth_util.encode_provider_token(provider)}"


def account_of(connection: HTTPConnection, max_age_days: int) -> dict[str, Any] | None:
    """What the provider said of whoever is logged in."""

    def verified(name: str) -> bytes | None:
        cookie = connection.cookies.get(name, "")
        return starlette_app_utils.decode_signed_value(auth_util.get_signing_secret(), name, cookie, max_age_days)

    account = json.loads(auth_util.get_cookie_with_chunks(verified, starlette_server_config.USER_COOKIE_NAME) or "{}")
    # Another app on this host may sign with the same secret, and cookies do not tell ports apart.
    is_ours = account.get("origin") == auth_util.get_origin_from_redirect_uri()
    return account if account.get("is_logged_in") and is_ours else None


def is_listed(account: dict[str, Any], users: frozenset[str]) -> bool:
    """Some providers never say whether an address is verified, so only one that is marked unverified fails."""
    if not users:
        return True
    address = str(account.get("email", "")).lower()
    _, at, domain = address.rpartition("@")
    return account.get("email_verified") not in (False, "false") and bool({address, at + domain} & users)
