"""`python -m dashboard HOST PORT [--proxy-signs-in]`: the process that `coroute` starts."""

import contextlib
import signal
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from streamlit import net_util

from coroute.cli.access import read_access
from coroute.jobs.parent import when_parent_ends
from dashboard.server import build_app

_HERE = Path(__file__).parent


def _settings() -> dict[str, Any]:
    """The theme and the safe settings, from inside the package in a wheel and from beside it in a checkout."""
    path = next(path for folder in (_HERE, _HERE.parent) if (path := folder / ".streamlit" / "config.toml").exists())
    return dict(_flatten(tomllib.loads(path.read_text(encoding="utf-8"))))


def _flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def main(host: str, port: int, *, proxy_signs_in: bool) -> None:
    access = read_access(host, proxy_signs_in=proxy_signs_in)
    # Streamlit would ask a public server for this machine's address when a page from another origin connects.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    when_parent_ends(lambda: signal.raise_signal(signal.SIGTERM))
    server = {"server.address": host, "server.port": port, "server.headless": True, "server.baseUrlPath": ""}
    login = {"secrets.files": [str(access.oidc.file)] if access.oidc else []}
    quiet = {"logger.hideWelcomeMessage": True, "logger.level": "warning"}
    with contextlib.suppress(KeyboardInterrupt):
        build_app(access, port).run(config=_settings() | server | login | quiet)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), proxy_signs_in="--proxy-signs-in" in sys.argv)
