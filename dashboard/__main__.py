"""`python -m dashboard HOST PORT`: the process that `coroute` starts."""

import contextlib
import signal
import sys
import threading
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from streamlit import net_util

from dashboard.server import app

_HERE = Path(__file__).parent


def _settings() -> dict[str, Any]:
    """The theme, from inside the package in a wheel and from beside it in a checkout."""
    path = next(path for folder in (_HERE, _HERE.parent) if (path := folder / ".streamlit" / "config.toml").exists())
    return dict(_flatten(tomllib.loads(path.read_text(encoding="utf-8"))))


def _flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _end_with_parent() -> None:
    sys.stdin.read()
    signal.raise_signal(signal.SIGTERM)


def main(host: str, port: int) -> None:
    # Streamlit would ask a public server for this machine's address when a page from another origin connects.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    server = {"server.address": host, "server.port": port, "server.headless": True, "server.baseUrlPath": ""}
    quiet = {"logger.hideWelcomeMessage": True, "logger.level": "warning"}
    with contextlib.suppress(KeyboardInterrupt):
        app.run(config=_settings() | server | quiet)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
