"""Bounded queues, first come first served. Each kind of work has its own, so that a long study holds up no solve."""

import threading

from coroute.errors import InputError

_POLL_S = 0.05


class QueueFullError(InputError):
    """So much is waiting that no more is taken."""


class Queue:
    def __init__(self, noun: str, *, at_once: int, most_waiting: int) -> None:
        self.at_once, self.most_waiting = at_once, most_waiting
        self._noun = noun
        self._members: list[object] = []  # the first `at_once` are at work
        self._lock = threading.Lock()

    def join(self, member: object) -> None:
        with self._lock:
            if len(self._members) >= self.at_once + self.most_waiting:
                raise QueueFullError(
                    f"Coroute is busy: {len(self._members)} {self._noun} are running or waiting, and the queue is "
                    "full. Yours was not started. Try again when one has finished."
                )
            self._members.append(member)

    def leave(self, member: object) -> None:
        with self._lock:
            self._members.remove(member)

    def place(self, member: object) -> int:
        """1 for the next to start, and so on. 0 for one that is not waiting."""
        with self._lock:
            waiting = self._members[self.at_once :]
        return waiting.index(member) + 1 if member in waiting else 0

    def wait_for_turn(self, member: object, cancel: threading.Event) -> bool:
        """False if it was cancelled first."""
        while self.place(member):
            if cancel.wait(_POLL_S):
                return False
        return True


SEARCHES = Queue("solves", at_once=2, most_waiting=16)
ANALYSES = Queue("proofs, comparisons and stress tests", at_once=2, most_waiting=8)
STUDIES = Queue("studies", at_once=1, most_waiting=8)  # a study takes all the cores
DOWNLOADS = Queue("downloads", at_once=1, most_waiting=4)
