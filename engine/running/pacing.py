"""When the search cools and when it ends, such that a run against the clock can be repeated from its iterations.

Cooling goes through `STAGES` temperatures, evenly over a *planned* number of iterations. The last tenth of the run goes
through whatever stages remain. A run against the clock plans from a speed trial, and ends when time is up, sooner or
later than planned. It picks its plan from a ladder of sizes and ends on a count whose last digit names the rung, so
the count alone gives the whole schedule back. A count that ends in 0 is its own plan.
"""

import math
from dataclasses import dataclass

STAGES = 64

_RUNGS_PER_DOUBLING = 4
_SHORTEST_LADDERED = 100
_MOST_OVERRUN = 1.6
"""Nine rungs span a factor of 4.76, so a run may last from a third of its plan to this many times it."""


def _rung_size(rung: int) -> int:
    return round(2 ** (rung / _RUNGS_PER_DOUBLING))


def _rung_of(iterations: float) -> int:
    return round(_RUNGS_PER_DOUBLING * math.log2(iterations))


@dataclass
class Pace:
    """The schedule of one run. `total` is open while a run against the clock has time left."""

    planned: int
    total: int | None

    @classmethod
    def of_count(cls, iterations: int) -> "Pace":
        digit = iterations % 10
        if digit == 0 or iterations < _SHORTEST_LADDERED:
            return cls(iterations, iterations)
        rung = math.ceil(_RUNGS_PER_DOUBLING * math.log2(iterations / _MOST_OVERRUN))
        return cls(_rung_size(rung + (digit - 1 - rung) % 9), iterations)

    @classmethod
    def of_estimate(cls, iterations: float) -> "Pace":
        if iterations < 4 * _SHORTEST_LADDERED:
            return cls.of_count(int(iterations) // 10 * 10)
        return cls(_rung_size(_rung_of(iterations)), None)

    @property
    def latest_closing(self) -> int:
        """A run that is still open must be closed here."""
        return int(0.85 * _MOST_OVERRUN * self.planned)

    def close(self, done: int) -> None:
        """Begin the last tenth now, or within a few iterations."""
        total = done + done // 9
        while total - total // 10 < done or total % 10 != _rung_of(self.planned) % 9 + 1:
            total += 1
        self.total = total

    def stage_at(self, done: int) -> tuple[int, int]:
        """The stage of the next iteration, and the count at which to ask again."""
        closing = self.latest_closing if self.total is None else self.total - self.total // 10
        stage = min(STAGES - 1, min(done, closing) * STAGES // self.planned)
        if done < closing or self.total is None:
            return stage, closing if stage == STAGES - 1 else min(closing, -(-(stage + 1) * self.planned // STAGES))
        stages, length = STAGES - stage, self.total - closing
        passed = (done - closing) * stages // length
        return stage + passed, closing - (-(passed + 1) * length // stages)
