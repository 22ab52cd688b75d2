"""One annealing run: what changes from stage to stage, and how its threads work together."""

import numpy as np

from engine.problem import Problem
from engine.running.pacing import STAGES
from engine.running.threads import Solution, Threads
from engine.running.turns import Turns, division
from engine.state import ACCEPTED, Routes, State, best_routes, current_routes, write_routes

_COOLING = 0.03
_QUENCH = 0.1
"""The last few stages cool by this factor more, to settle details that are small beside a leg."""
_SQUEEZE_STAGES = 20
"""For so long, room is made for missing customers, and routes are closed if the fleet is to be small."""
_LAST_SHORTENING = STAGES // 2
"""Whoever is missing after this is tried in every iteration. Hand-overs, offered at random, always need that."""
_PATIENCE, _PATIENT_STAGES = 3, 40
_GENEROSITY, _GENEROUS_STAGES = 3, 16
_STAGES_APART = 8
"""After the squeeze, threads that each have the whole plan go on from the leader's this often."""
_WHOLE_FROM = STAGES - 2
"""The last stages have no districts, so that no better plan goes unnoticed."""


class Team:
    """Threads at the same stage of cooling, in a run of about `iterations`."""

    def __init__(self, threads: Threads, random: np.random.Generator, iterations: int) -> None:
        self._threads, self._random, self._iterations = threads, random, iterations
        self._problem, self._states = threads.problem, threads.states
        self._stage = -1
        self._turns: Turns | None = None
        self._kept: list[Solution] = []  # the best plan, when the states were last given districts

    def start_from(self, routes: Routes) -> None:
        """Go on from these routes, completed greedily. The best plan so far is kept."""
        kinds = [-1] if routes else [-1, *_promising_vehicles(self._problem)]
        for kind in kinds:
            for state in self._states:
                write_routes(self._problem, state, routes)
                state.status["favoured"] = kind
            self._threads.take_routes()
        for state in self._states:
            state.status["favoured"] = -1
            if len(kinds) > 1:
                write_routes(self._problem, state, best_routes(state))

    def advance(self, stage: int, iterations: int) -> None:
        if stage != self._stage:
            self._enter(stage)
        rules, done = self._problem.rules, stage / (STAGES - 1)
        temperature = rules["leg_value"] * rules["heat"] * _COOLING**done * _QUENCH ** (done**16)
        while self._turns and iterations:
            iterations -= self._turns.run(iterations, temperature)
            if self._turns.are_over:
                self.gather()
                self._divide()
        if iterations:
            self._threads.run(iterations, temperature)

    def gather(self) -> None:
        """Put the districts together, so that `best` knows of the work done in them."""
        if self._turns:
            self._turns.end()
            self._turns = None

    def best(self) -> Solution:
        return min(self._kept if self._turns else [*self._kept, self._threads.best()])

    def _enter(self, stage: int) -> None:
        if stage >= _WHOLE_FROM:
            self.gather()
        for state in self._states:
            self._set_squeezing(state, stage < _SQUEEZE_STAGES and not self._turns)
            state.status["shortening"] = stage <= _LAST_SHORTENING and not self._problem.rules["handing"]
            state.status["generosity"] = _GENEROSITY * max(0.0, 1 - stage / _GENEROUS_STAGES) ** 3
            self._set_patience(state, _PATIENCE * max(0.0, 1 - stage / _PATIENT_STAGES) ** 2)
        is_due = stage > _SQUEEZE_STAGES and stage // _STAGES_APART > self._stage // _STAGES_APART
        self._stage = stage
        if not self._turns:
            self._divide()
        if is_due and not self._turns:
            self._follow_the_leader()

    def _divide(self) -> None:
        """Hand out districts if the plan is large, unless a squeeze needs the whole of it."""
        leader = self._threads.leader(self._states)
        used = int(leader.totals["used"][ACCEPTED])
        is_tight = leader.status["absent"] > 0 or used > self._problem.rules["fewest_routes"]
        if self._stage >= _WHOLE_FROM or (self._stage < _SQUEEZE_STAGES and is_tight):
            return
        if divided := division(self._problem, used, len(self._states), self._iterations):
            self._kept, routes = [self.best()], current_routes(leader)
            for state in self._states:
                self._set_squeezing(state, False)
            self._turns = Turns(self._threads, routes, divided, self._random)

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
        leader = self._threads.leader(self._states)
        routes = current_routes(leader)
        for state in self._states:
            if state is not leader:
                write_routes(self._problem, state, routes)


def _promising_vehicles(problem: Problem) -> list[int]:
    """If types differ in size: the largest, and the one whose full round trip costs least for each unit of load."""
    vehicles = problem.vehicles
    loads = np.minimum(vehicles["capacity"], problem.calls["demand"].sum())
    if np.ptp(loads) == 0:
        return []
    trips = vehicles["fixed_cost"] + vehicles["per_km"] * 2 * np.median(problem.calls["remoteness"])
    with np.errstate(divide="ignore", invalid="ignore"):
        return sorted({int(loads.argmax()), int((trips / loads).argmin())})
