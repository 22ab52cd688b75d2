"""Who may use the dashboard: the sign-ins that are set up, and the refusal to listen beyond loopback without one."""

import ipaddress
import os
import tomllib
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from coroute.errors import InputError

_SHORTEST_PASSWORD = 8
_SHORTEST_COOKIE_SECRET = 16
_PROVIDER_KEYS = ("client_id", "client_secret", "server_metadata_url")


@dataclass(frozen=True)
class Oidc:
    """Streamlit's login, as the `[auth]` section of `file` sets it up."""

    file: Path
    providers: tuple[str, ...]
    users: frozenset[str]  # addresses and "@domain"s in lower case; empty for everyone whom a provider signs in


@dataclass(frozen=True)
class Access:
    password: str | None = field(default=None, repr=False)
    oidc: Oidc | None = None
    proxy_signs_in: bool = False

    @property
    def signs_in(self) -> bool:
        return self.password is not None or self.oidc is not None


def read_access(host: str, *, proxy_signs_in: bool) -> Access:
    """A sign-in that is set up only in part is an error, so that a slip never leaves the dashboard open."""
    access = Access(_read_password(), _read_oidc(), proxy_signs_in)
    if not (access.signs_in or proxy_signs_in or is_loopback(host)):
        raise InputError(
            f'--host "{host}" would open the workspace to other machines, so it needs a sign-in. Do one of these:\n'
            "  set COROUTE_PASSWORD to a password for the team;\n"
            "  set up an OIDC login in the [auth] section of .streamlit/secrets.toml;\n"
            "  add --proxy-signs-in, if only a proxy that signs people in can reach this port.\n"
            "docs/deployment.md shows each."
        )
    return access


def is_loopback(host: str) -> bool:
    """Other names are not looked up, since whoever owns a name can point it anywhere."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _read_password() -> str | None:
    password = os.environ.get("COROUTE_PASSWORD")
    if password is not None and len(password.strip()) < _SHORTEST_PASSWORD:
        raise InputError(
            f"COROUTE_PASSWORD is too short. Give it at least {_SHORTEST_PASSWORD} characters, or unset it."
        )
    return password


def _read_oidc() -> Oidc | None:
    for folder in (Path.cwd(), Path.home()):
        file = folder / ".streamlit" / "secrets.toml"
        if (section := _read_secrets(file).get("auth")) is not None:
            providers = _providers(section, f"{file}, [auth]")
            if not (find_spec("authlib") and (find_spec("httpx2") or find_spec("httpx"))):
                raise InputError(
                    f'{file} sets up an OIDC login, which needs an extra. In Coroute\'s folder: pip install ".[oidc]"'
                )
            return Oidc(file, providers, _read_users())
    if "COROUTE_USERS" in os.environ:
        raise InputError(
            "COROUTE_USERS limits an OIDC login, but no .streamlit/secrets.toml in the working folder or the home "
            "folder has an [auth] section. Add one, or unset the variable."
        )
    return None


def _read_secrets(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(file.read_text(encoding="utf-8"))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError) as error:
        raise InputError(
            f"{file} may hold a sign-in, but cannot be read: {error}. Mend it, or start Coroute in another folder."
        ) from error


def _providers(section: Any, where: str) -> tuple[str, ...]:
    """The provider in the section itself, which Streamlit calls "default", and those in tables of their own."""
    _require(section, ("redirect_uri", "cookie_secret"), where)
    if not section["redirect_uri"].endswith("/oauth2callback"):
        raise InputError(f"{where}: redirect_uri must be the dashboard's address followed by /oauth2callback.")
    if len(section["cookie_secret"]) < _SHORTEST_COOKIE_SECRET:
        raise InputError(
            f"{where}: whoever guesses cookie_secret is signed in. "
            f"Give it at least {_SHORTEST_COOKIE_SECRET} random characters."
        )
    tables = {name: table for name, table in section.items() if isinstance(table, dict) and name != "client_kwargs"}
    if not tables or "client_id" in section:
        tables = {"default": section} | tables
    for name, table in tables.items():
        _require(table, _PROVIDER_KEYS, where if table is section else f"{where}, {name}")
        if "_" in name:
            raise InputError(
                f'{where}: the name "{name}" has an underscore, which Streamlit does not allow. Rename it.'
            )
    return tuple(tables)


def _require(table: Any, keys: tuple[str, ...], where: str) -> None:
    given = table if isinstance(table, dict) else {}
    if missing := [key for key in keys if not (isinstance(given.get(key), str) and given[key])]:
        raise InputError(f"{where}: add {', '.join(missing)}, in quotes. docs/deployment.md has an example.")


def _read_users() -> frozenset[str]:
    listed = os.environ.get("COROUTE_USERS")
    users = frozenset((listed or "").lower().replace(",", " ").split())
    if listed is not None and not (users and all("@" in user for user in users)):
        raise InputError('COROUTE_USERS must list e-mail addresses or domains, as in "ana@example.com, @example.org".')
    return users
