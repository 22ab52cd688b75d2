"""`coroute`: run the dashboard as a child process, and open it in a browser."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from collections.abc import Iterator

from coroute.cli.access import Access, read_access
from coroute.errors import InputError

USUAL_PORTS = range(8501, 8601)
_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
_GRACE_S = 8
# A login's cookies can pass the 8 KB beyond which the page's websocket is refused. The library reads this on import.
_ROOM_FOR_COOKIES = {"WEBSOCKETS_MAX_LINE_LENGTH": "65536"}


def serve(
    *, port: int | None = None, host: str = "127.0.0.1", browser: bool = True, proxy_signs_in: bool = False
) -> int:
    """Serve the dashboard until Ctrl-C or SIGTERM, and return the exit status."""
    access = read_access(host, proxy_signs_in=proxy_signs_in)
    port = _choose_port(host, port)
    # -P keeps a `maps` or `dashboard` folder in the working folder from hiding our packages.
    command = [sys.executable, "-P", "-m", "dashboard", host, str(port), *["--proxy-signs-in"] * proxy_signs_in]
    # The child ends when its standard input closes, so it cannot outlive this process, however this one ends.
    # In a group of its own it does not see Ctrl-C, which during its imports would print a traceback.
    child = subprocess.Popen(command, stdin=subprocess.PIPE, env=_ROOM_FOR_COOKIES | dict(os.environ), process_group=0)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        near = _ANY_ADDRESS.get(host, host)
        if _wait_until_listening(child, near, port):
            url = f"http://[{near}]:{port}" if ":" in near else f"http://{near}:{port}"
            print(
                *_who_may_enter(access), f"Coroute is running at {url}. Press Ctrl-C to stop it.", sep="\n", flush=True
            )
            if browser:
                webbrowser.open(url)
        return child.wait()
    except KeyboardInterrupt:
        return 0
    finally:
        _stop(child)


def _who_may_enter(access: Access) -> Iterator[str]:
    if access.password is not None:
        yield "The password in COROUTE_PASSWORD signs people in."
    if access.oidc is not None:
        limit = "those in COROUTE_USERS" if access.oidc.users else "everyone with an account. COROUTE_USERS limits that"
        yield f"The OIDC login in {access.oidc.file} signs in {limit}."
    if access.proxy_signs_in and not access.signs_in:
        yield "Coroute asks nobody to sign in. Let only the proxy reach its port."


def _choose_port(host: str, port: int | None) -> int:
    if port is not None and not 0 < port < 65536:
        raise InputError(f"--port {port} is not a port. Choose one from 1 to 65535.")
    try:
        _bind(host, 0)
    except (OSError, UnicodeError) as error:
        raise InputError(f'--host "{host}" is not an address of this machine. Try 127.0.0.1.') from error
    for candidate in USUAL_PORTS if port is None else [port]:
        with contextlib.suppress(OSError):
            _bind(host, candidate)
            return candidate
    raise InputError(
        f"Port {port or USUAL_PORTS[0]} on {host} is in use or not allowed. "
        "Close the program that has it, or choose another with --port."
    )


def _bind(host: str, port: int) -> None:
    socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()


def _wait_until_listening(child: subprocess.Popen[bytes], host: str, port: int) -> bool:
    while child.poll() is None:
        with contextlib.suppress(OSError), socket.create_connection((host, port), timeout=1):
            return True
        time.sleep(0.1)
    return False


def _stop(child: subprocess.Popen[bytes]) -> None:
    try:
        child.communicate(timeout=_GRACE_S)  # closes its standard input
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        child.kill()
        child.wait()
