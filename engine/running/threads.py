"""A state for each thread. They move in step, so that their timing never changes the result."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.anneal import anneal
from engine.kernel import Record
from engine.problem import Problem
from engine.state import ACCEPTED, BEST, Routes, State, best_routes, new_state


@dataclass(frozen=True, order=True)
class Solution:
    """A plan that keeps every rule, with the engine's own figures for it. The better of two is the smaller."""

    rank: tuple[int, float]
    routes: Routes = field(compare=False)
    cost: float = field(compare=False)
    lost: float = field(compare=False)  # the prizes, or the carrier's prices, of what is skipped
    finish: float = field(compare=False)  # 0 unless it is the objective


class Thread(NamedTuple):
    problem: Problem  # with its own copy of what it changes
    state: State


class Threads:
    def __init__(self, problem: Problem, seeds: np.random.SeedSequence, count: int, executor: Executor) -> None:
        self.problem, self._executor = problem, executor
        self.all = [
            Thread(
                problem._replace(customers=problem.customers.copy(), vehicles=problem.vehicles.copy()),
                new_state(problem, int(seed)),
            )
            for seed in seeds.generate_state(count, np.uint64)
        ]
        self.states = [thread.state for thread in self.all]

    def run(self, iterations: int, temperature: float) -> None:
        first, *others = self.all
        running = [self._executor.submit(anneal, *thread, iterations, temperature) for thread in others]
        anneal(*first, iterations, temperature)
        for each in running:
            each.result()

    def take_routes(self) -> None:
        """Price and complete the routes that were written into the states."""
        if any(state.status["reload"] for state in self.states):
            self.run(0, 0.0)

    def leader(self, states: Iterable[State]) -> State:
        """The one whose plan under search is the best."""
        self.take_routes()
        return min(states, key=lambda state: self._rank(state.totals[ACCEPTED], steered=True))

    def best(self) -> Solution:
        state = min(self.states, key=lambda state: self._rank(state.totals[BEST]))
        totals = state.totals[BEST]
        figures = (float(totals[name]) for name in ("cost", "lost", "finish"))
        return Solution(self._rank(totals), best_routes(state), *figures)

    def _rank(self, totals: Record, *, steered: bool = False) -> tuple[int, float]:
        rules = self.problem.rules
        score = rules["cost_weight"] * (totals["cost"] + totals["lost"]) + totals["strain"] + steered * totals["steer"]
        score += rules["route_weight"] * totals["used"] + rules["finish_weight"] * totals["finish"]
        return int(totals["missing"]), float(score)
