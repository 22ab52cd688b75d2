"""Search a large plan district by district. In each turn, every thread takes one.

The threads then share the work instead of repeating it, and each works on arrays that fit its cache.
"""

from typing import NamedTuple

import numpy as np

from engine.kernel import Int64Array
from engine.problem import Problem
from engine.running.districts import cut, joined
from engine.running.threads import Threads
from engine.state import ANY_MISSING, BEST, Routes, current_routes, write_routes

_USUAL_CALLS, _FEWEST_CALLS, _FEWEST_ROUTES = 600, 150, 4
"""In a district."""
_SHORTEST_TURN, _LONGEST_TURN = 500, 4000
"""In iterations. A change of turn takes as long as some hundred of them."""
_FEWEST_CUTS = 16
"""A run draws new borders at least this often, if it is long enough."""


class Division(NamedTuple):
    districts: int
    turn_iterations: int


def division(problem: Problem, routes: int, threads: int, iterations: int) -> Division | None:
    """How to divide a plan in a run of this length. None if it is too small, or its routes cannot be judged apart."""
    calls = len(problem.calls)
    turns = max(1, min(round(calls / _USUAL_CALLS / threads), iterations // (_FEWEST_CUTS * _SHORTEST_TURN)))
    districts = min(turns * threads, calls // _FEWEST_CALLS, routes // _FEWEST_ROUTES)
    if districts < 2 or problem.rules["handing"] or problem.rules["finish_weight"] > 0:
        return None
    length = min(_LONGEST_TURN, max(_SHORTEST_TURN, iterations // (_FEWEST_CUTS * turns)))
    return Division(districts if districts < threads else districts - districts % threads, length)


class Turns:
    """One pass through all districts. Until it ends, the threads' states hold districts and not plans."""

    def __init__(self, threads: Threads, routes: Routes, divided: Division, random: np.random.Generator) -> None:
        self._threads, self._length, self._random = threads, divided.turn_iterations, random
        self._waiting = cut(threads.problem, routes, divided.districts, random)
        self._searched: list[Routes] = []
        self._deal()

    @property
    def are_over(self) -> bool:
        return self._left == 0

    def run(self, iterations: int, temperature: float) -> int:
        """Goes no further than the end of the turn. Returns how many iterations that took."""
        count = min(iterations, self._left)
        self._threads.run(count, temperature)
        self._left -= count
        if self._left == 0 and self._waiting:
            self._collect()
            self._deal()
        return count

    def end(self) -> None:
        """Give every thread the whole plan again."""
        self._collect()
        routes, _ = self._at_rest()
        for problem, state in self._threads.all:
            problem.vehicles["count"], problem.calls["elsewhere"] = self._threads.problem.vehicles["count"], False
            state.totals["missing"][BEST] = ANY_MISSING  # its best was only a district
            write_routes(problem, state, routes)
        self._threads.take_routes()

    def _deal(self) -> None:
        """The unused vehicles are shared out as well. Threads that outnumber the districts double up."""
        whole, threads = self._threads.problem, self._threads.all
        unused = whole.vehicles["count"] - self._at_rest()[1]
        dealt, self._waiting = self._waiting[: len(threads)], self._waiting[len(threads) :]
        self._dealt, self._left = len(dealt), self._length
        luck = self._random.permutation(len(dealt))
        for index, (problem, state) in enumerate(threads):
            rank = index % len(dealt)
            routes, used = joined(whole, dealt[rank].routes)
            problem.vehicles["count"] = used + (unused + luck[rank]) // len(dealt)
            problem.calls["elsewhere"] = ~dealt[rank].calls
            state.reach[:] = 0
            write_routes(problem, state, routes)

    def _collect(self) -> None:
        for rank in range(self._dealt):
            self._searched.append(current_routes(self._threads.leader(self._threads.states[rank :: self._dealt])))

    def _at_rest(self) -> tuple[Routes, Int64Array]:
        return joined(self._threads.problem, *self._searched, *(district.routes for district in self._waiting))
