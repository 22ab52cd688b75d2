"""Run a download in a child process, with progress, a deadline and a cancel."""

import json
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from maps.errors import MapError
from maps.geometry import Box

PUBLIC_OVERPASS_URL = "https://overpass-api.de/api"

_POLL_S = 0.2
_SCENERY_S = 90.0  # the longest wait for water and parks, once the streets are in


@dataclass(frozen=True)
class Order:
    """What to fetch, and from where. With both a place and a box, the box serves if the place is not found."""

    place: str | None
    box: Box | None
    overpass_url: str
    nominatim_url: str


@dataclass(frozen=True)
class DownloadProgress:
    step: str  # in a planner's words
    fraction: float
    seconds: float


def fetch_into(
    folder: Path,
    order: Order,
    *,
    deadline_s: float,
    on_progress: Callable[[DownloadProgress], None],
    cancel: threading.Event,
) -> None:
    """Fill `folder` with a city's files. `on_progress` is called a few times a second, in the caller's thread."""
    # -P keeps the working folder off the child's path: a user's own `maps` folder would hide this package.
    command = [sys.executable, "-P", "-m", "maps.download.fetch", str(folder)]
    search_path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    environment = {**os.environ, "PYTHONPATH": search_path}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment) as child:
        assert child.stdin is not None
        assert child.stdout is not None
        news: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
        listener = threading.Thread(target=_listen, args=(child.stdout, news), daemon=True)
        listener.start()
        try:
            child.stdin.write(json.dumps(asdict(order)).encode() + b"\n")
            child.stdin.flush()
            _follow(news, deadline_s, on_progress, cancel)
        finally:
            child.kill()
            listener.join()


def _listen(lines: Iterable[bytes], news: "queue.SimpleQueue[dict[str, Any] | None]") -> None:
    for line in lines:
        if line.startswith(b"{") and line.endswith(b"\n"):
            news.put(json.loads(line))
    news.put(None)


def _follow(
    news: "queue.SimpleQueue[dict[str, Any] | None]",
    deadline_s: float,
    on_progress: Callable[[DownloadProgress], None],
    cancel: threading.Event,
) -> None:
    started = time.monotonic()
    state: dict[str, Any] = {"step": "Starting", "fraction": 0.0, "usable": False}
    while (seconds := time.monotonic() - started) < deadline_s:
        on_progress(DownloadProgress(state["step"], state["fraction"], seconds))
        if cancel.is_set():
            raise MapError("The download was cancelled. Nothing was saved.")
        try:
            latest = news.get(timeout=_POLL_S)
        except queue.Empty:
            continue
        if latest is None or "error" in latest:
            if state["usable"]:
                return
            raise MapError(latest["error"] if latest else "The download stopped early, perhaps for lack of memory.")
        if latest.get("usable"):
            deadline_s = min(deadline_s, seconds + _SCENERY_S)
        state |= latest
    if not state["usable"]:
        raise MapError(
            f"The download timed out after {deadline_s:g} s ({state['step'].lower()}). "
            "Try again later, allow more time, or choose a smaller area."
        )
