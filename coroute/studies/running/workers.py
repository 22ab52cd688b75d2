"""Who does a study's tasks. On one machine they are threads, since the search does not hold the GIL."""

import os
import threading
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from typing import Protocol

from coroute.studies.running.tables import SharedTables
from coroute.studies.running.tasks import Result, Task

POLL_S = 0.1


class Workers(Protocol):
    def results(self, tasks: list[Task], cancel: threading.Event) -> Iterator[tuple[Task, Result]]:
        """Each as it is done, until `cancel` is set."""

    def close(self) -> None:
        """Stop whatever still runs."""


class Threads:
    def __init__(self, count: int | None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self._pool = ThreadPoolExecutor(count or cores, thread_name_prefix="coroute-study")
        self._tables, self._closing = SharedTables(), threading.Event()

    def results(self, tasks: list[Task], cancel: threading.Event) -> Iterator[tuple[Task, Result]]:
        pending = {self._pool.submit(task.run, self._tables, self._closing): task for task in tasks}
        while pending and not cancel.is_set():
            for future in wait(pending, POLL_S, FIRST_COMPLETED).done:
                yield pending.pop(future), future.result()

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        self._closing.set()
        self._pool.shutdown()
