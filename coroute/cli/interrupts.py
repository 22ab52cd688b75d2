"""Where Ctrl-C does not end the process at once, because there is a plan to keep or something to clear away."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def unwinding() -> Iterator[None]:
    """Ctrl-C raises KeyboardInterrupt, so that the block can clear away its children and its drafts."""
    before = signal.getsignal(signal.SIGINT)
    if before == signal.SIG_DFL:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


class Interrupt:
    """Once it is armed, the first Ctrl-C sets `cancel`. A second one ends the process at once."""

    def __init__(self) -> None:
        self.cancel = threading.Event()
        self._before: Any = None

    def __enter__(self) -> "Interrupt":
        return self

    def __exit__(self, *_: object) -> None:
        self.arm(False)

    def arm(self, on: bool = True) -> None:
        if threading.current_thread() is not threading.main_thread():
            return
        if on and self._before is None:
            self._before = signal.signal(signal.SIGINT, self._ask_to_stop)
        elif not on and self._before is not None:
            signal.signal(signal.SIGINT, self._before)
            self._before = None

    def _ask_to_stop(self, *_: object) -> None:
        self.cancel.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)
