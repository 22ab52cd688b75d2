"""The best plan at each time limit, from one run of a solver whose search does not depend on its limit."""

import time
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from benchmarks.peers.problem import Answer, Tour

Solution = TypeVar("Solution")


class Trace(Generic[Solution]):
    def __init__(self, limits: Sequence[float], clock: Callable[[], float] = time.perf_counter) -> None:
        self._best: dict[float, Solution | None] = dict.fromkeys(limits)
        self._clock = clock
        self.start()

    def start(self) -> None:
        self._began = self._clock()

    def seconds(self) -> float:
        return self._clock() - self._began

    def improve(self, solution: Solution) -> None:
        """It counts for the limits that have not passed."""
        seconds = self.seconds()
        self._best |= {limit: solution for limit in self._best if seconds <= limit}

    def answers(self, tours_of: Callable[[Solution], list[Tour]]) -> list[Answer]:
        return [Answer(None if best is None else tours_of(best), limit) for limit, best in self._best.items()]
