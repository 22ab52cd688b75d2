"""The threads of one annealing run. They move in step, so that their timing never changes the result."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from engine.anneal import anneal
from engine.kernel import Record
from engine.pacing import STAGES
from engine.problem import Problem
from engine.state import ACCEPTED, BEST, Routes, State, best_routes, current_routes, new_state, write_routes

_COOLING = 0.03
_QUENCH = 0.1
"""The last few stages cool by this factor more, to settle details that are small beside a leg."""
_SQUEEZE_STAGES = 20
"""For so long, room is made for missing customers, and routes are closed if the fleet is to be small."""
_PATIENCE, _PATIENT_STAGES = 3, 40
_GENEROSITY, _GENEROUS_STAGES = 3, 16
_STAGES_APART = 8
"""After the squeeze, the threads go on from the leader's plan this often."""


@dataclass(frozen=True)
class Solution:
    """A plan that keeps every rule, with the engine's own figures for it."""

    routes: Routes
    cost: float
    lost: float  # the prizes, or the carrier's prices, of what is skipped
    finish: float  # 0 unless it is the objective


class Team:
    """One state for each thread, all at the same stage of cooling."""

    def __init__(self, problem: Problem, seeds: np.random.SeedSequence, threads: int, executor: Executor) -> None:
        self._problem, self._executor = problem, executor
        self._states = [new_state(problem, int(seed)) for seed in seeds.generate_state(threads, np.uint64)]
        self._problems = [problem._replace(customers=problem.customers.copy()) for _ in self._states]
        self._stage = -1

    def start_from(self, routes: Routes) -> None:
        """Go on from these routes, completed greedily. The best plan so far is kept."""
        kinds = [-1] if routes else [-1, *_promising_vehicles(self._problem)]
        for kind in kinds:
            for state in self._states:
                write_routes(self._problem, state, routes)
                state.status["favoured"] = kind
            self._run(0, 0.0)
        for state in self._states:
            state.status["favoured"] = -1
            if len(kinds) > 1:
                write_routes(self._problem, state, best_routes(state))

    def advance(self, stage: int, iterations: int) -> None:
        if stage != self._stage:
            self._enter(stage)
        rules, done = self._problem.rules, stage / (STAGES - 1)
        self._run(iterations, rules["leg_value"] * rules["heat"] * _COOLING**done * _QUENCH ** (done**16))

    def best(self) -> Solution:
        state = min(self._states, key=lambda state: self._rank(state.totals[BEST]))
        totals = state.totals[BEST]
        return Solution(best_routes(state), *(float(totals[name]) for name in ("cost", "lost", "finish")))

    def _run(self, iterations: int, temperature: float) -> None:
        first, *others = zip(self._problems, self._states, strict=True)
        running = [self._executor.submit(anneal, *member, iterations, temperature) for member in others]
        anneal(*first, iterations, temperature)
        for each in running:
            each.result()

    def _enter(self, stage: int) -> None:
        for state in self._states:
            self._set_squeezing(state, stage < _SQUEEZE_STAGES)
            state.status["generosity"] = _GENEROSITY * max(0.0, 1 - stage / _GENEROUS_STAGES) ** 3
            self._set_patience(state, _PATIENCE * max(0.0, 1 - stage / _PATIENT_STAGES) ** 2)
        if stage > _SQUEEZE_STAGES and stage // _STAGES_APART > self._stage // _STAGES_APART:
            self._run(0, 0.0)
            self._follow_the_leader()
        self._stage = stage

    def _set_squeezing(self, state: State, squeezing: bool) -> None:
        """A squeeze that ends without having made room has ignored cost, so the search goes back to its best plan."""
        if state.status["squeezing"] and not squeezing:
            state.status["route_cap"] = len(state.routes)
            if state.status["absent"] > 0:
                write_routes(self._problem, state, best_routes(state))
        state.status["squeezing"] = squeezing

    def _set_patience(self, state: State, patience: float) -> None:
        if self._problem.rules["helping"] and self._problem.helpers["fixed_cost"].any():
            if patience != state.status["patience"]:
                write_routes(self._problem, state, current_routes(state))
            state.status["patience"] = patience

    def _follow_the_leader(self) -> None:
        leader = min(self._states, key=lambda state: self._rank(state.totals[ACCEPTED], steered=True))
        routes = current_routes(leader)
        for state in self._states:
            if state is not leader:
                write_routes(self._problem, state, routes)

    def _rank(self, totals: Record, *, steered: bool = False) -> tuple[int, float]:
        rules = self._problem.rules
        score = rules["cost_weight"] * (totals["cost"] + totals["lost"]) + totals["strain"] + steered * totals["steer"]
        score += rules["route_weight"] * totals["used"] + rules["finish_weight"] * totals["finish"]
        return totals["missing"], score


def _promising_vehicles(problem: Problem) -> list[int]:
    """If types differ in size: the largest, and the one whose full round trip costs least for each unit of load."""
    vehicles = problem.vehicles
    loads = np.minimum(vehicles["capacity"], problem.calls["demand"].sum())
    if np.ptp(loads) == 0:
        return []
    trips = vehicles["fixed_cost"] + vehicles["per_km"] * 2 * np.median(problem.calls["remoteness"])
    with np.errstate(divide="ignore", invalid="ignore"):
        return sorted({int(loads.argmax()), int((trips / loads).argmin())})
