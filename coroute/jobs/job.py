"""One piece of work on a thread of its own."""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from coroute.failures import OWN_FAULT, explain
from coroute.jobs.queues import Queue
from coroute.store.records import DamagedError, StorageError

_log = logging.getLogger(__name__)
_MOST_FINISHED = 16
_RETRY_S = 1


@dataclass(eq=False)
class Job:
    """Any other thread may watch or stop it."""

    cancel: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)
    error: str | None = None  # in a planner's words
    unsaved: bool = False  # its result is ready, and the disk has refused it
    _queue: Queue | None = field(default=None, init=False)

    @property
    def running(self) -> bool:
        """Also while it waits for its turn."""
        return not self.finished.is_set()

    @property
    def held_up(self) -> str:
        """What it is waiting for, in a planner's words. Empty while it works."""
        if self.unsaved:
            return "The disk is full or cannot be written. The result is kept, and saved as soon as there is room."
        place = self._queue.place(self) if self._queue else 0
        if not place:
            return ""
        return f"Waiting for other work to finish. Yours is {'next' if place == 1 else f'number {place}'} in the queue."

    def start(self, work: Callable[[], None], queue: Queue) -> None:
        queue.join(self)
        self._queue = queue
        _under_way.add(self)
        threading.Thread(target=self._run, args=(work, queue), daemon=True).start()

    def store(self, write: Callable[[], object]) -> None:
        """Keep trying, so that a full disk does not cost the work. Cancelling gives up, with the disk's error."""
        try:
            while True:
                try:
                    write()
                    return
                except StorageError as error:
                    if not self.unsaved:
                        self.cancel.clear()  # so far it meant "stop searching, and keep the result"
                    self.unsaved = True
                    if isinstance(error, DamagedError) or self.cancel.wait(_RETRY_S):
                        raise
        finally:
            self.unsaved = False

    def _run(self, work: Callable[[], None], queue: Queue) -> None:
        try:
            if queue.wait_for_turn(self, self.cancel):
                work()
        except Exception as error:  # noqa: BLE001 - a thread has no caller to tell
            self.error = explain(error)
            if self.error is None:
                _log.exception("A background job failed")
                self.error = OWN_FAULT
        finally:
            queue.leave(self)
            _under_way.discard(self)
            self.finished.set()


_under_way: set[Job] = set()
Kind = TypeVar("Kind", bound=Job)


class Latest(Generic[Kind]):
    """The latest job of one kind for each key. Only the recent ones are remembered once they have finished."""

    def __init__(self, queue: Queue) -> None:
        self._queue = queue
        self._jobs: dict[Hashable, Kind] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Kind | None:
        return self._jobs.get(key)

    def start(self, key: Hashable, job: Kind, work: Callable[[], None], *, after_cancel: bool = False) -> Kind:
        """One that is under way goes on, and is returned instead; with `after_cancel`, not one that is stopping."""
        with self._lock:
            earlier = self._jobs.get(key)
            if earlier and earlier.running and not (after_cancel and earlier.cancel.is_set()):
                return earlier
            job.start(work, self._queue)
            finished = [other for other, each in self._jobs.items() if not each.running]
            forgotten = {key, *finished[:-_MOST_FINISHED]}
            self._jobs = {other: each for other, each in self._jobs.items() if other not in forgotten} | {key: job}
            return job


def stop_jobs(timeout_s: float) -> None:
    running = _under_way.copy()
    for job in running:
        job.cancel.set()
    deadline = time.monotonic() + timeout_s
    for job in running:
        job.finished.wait(max(0, deadline - time.monotonic()))
