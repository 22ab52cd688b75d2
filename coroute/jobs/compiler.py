"""Fills the kernels' cache before the first solve needs it: in a process, because compiling holds the GIL."""

import os
import subprocess
import sys
import threading
from typing import TYPE_CHECKING

from coroute.jobs.parent import when_parent_ends

if TYPE_CHECKING:
    from coroute.solving import Progress

_compiler: subprocess.Popen[bytes] | None = None


def compile_ahead() -> None:
    global _compiler
    # The child is not in the terminal's group, so Ctrl-C passes it by. It ends when its standard input closes.
    command = [sys.executable, "-P", "-c", f"import {__name__} as compiler; compiler.main()"]
    _compiler = subprocess.Popen(command, stdin=subprocess.PIPE, process_group=0)


def compiling() -> bool:
    return _compiler is not None and _compiler.poll() is None


def wait_for_compiler(cancel: threading.Event) -> bool:
    """False if it was cancelled first."""
    while compiling():
        if cancel.wait(0.1):
            return False
    return True


def stop_compiling() -> None:
    if _compiler is not None:
        _compiler.kill()
        _compiler.wait()


def main() -> None:
    when_parent_ends(lambda: os._exit(1))
    from coroute import samples
    from coroute.solving import solve

    def announce(progress: "Progress") -> None:
        if progress.phase == "compiling" and not announced.is_set():
            announced.set()
            print("Compiling the search. This takes about a minute, once; the page works meanwhile.", flush=True)

    announced = threading.Event()
    solve(samples.on_schematic(samples.load_sample()), iterations=1, threads=1, on_progress=announce)
