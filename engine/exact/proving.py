"""Raise a model's lower bound until it meets the best plan, or time runs out.

The model's own price of a solution is never trusted: a referee prices each one, and one that turns out dearer is struck
from the model.
"""

import math
import time
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
from highspy import HighsModelStatus as Status

from engine.exact.cuts import broken_cuts
from engine.exact.day import Floats, Tour
from engine.exact.network import Model
from engine.exact.program import add_rows, dual_bound, total

_SAME = 1e-6  # costs that differ by less than this share are equal
_NOTHING = 1e-9
_SCALED_COST = 1e4  # what the best plan costs inside HiGHS, whose tolerances are absolute
_STALLED_ROUNDS = 15
_SLICE_S = 2.0
# A start from the search is nearly always optimal, so the time is better spent on the bound.
_FROM_A_GOOD_START = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}


class Score(NamedTuple):
    missing: int  # orders that must be served, and are not
    cost: float


class Referee(Protocol):
    best: Score  # its cost is infinite until there is a plan

    def price(self, tours: list[Tour]) -> Score | None:
        """Keep the plan if it is the best so far. None if it breaks a rule."""

    def watch(self, bound: float) -> bool:
        """Take note of the bound, and say whether to stop."""


class Outcome(NamedTuple):
    bound: float  # on the cost of the model's plans that leave out no more than the best one
    serves_most: bool  # none of the model's plans leaves out fewer
    repriced: bool  # the bound rests on the referee's prices too


def meets(bound: float, cost: float) -> bool:
    return bound >= cost * (1 - _SAME) - _NOTHING


def write_mps(model: Model, missing: int, path: Path) -> None:
    """The program without cuts, for plans that leave out at most `missing` of the orders that must be served."""
    solver = model.program.highs()
    add_rows(solver, [(model.missing, 0, missing)])
    solver.writeModel(str(path))


class Prover:
    """`holds_best` says that the referee's plan is one of the model's, so that no true bound lies above it."""

    def __init__(self, model: Model, referee: Referee, deadline: float, *, holds_best: bool) -> None:
        self._model, self._referee, self._deadline, self._holds_best = model, referee, deadline, holds_best
        cost = referee.best.cost
        self._scale = _SCALED_COST / cost if _NOTHING < cost < math.inf else 1.0
        self._solver = model.program.highs(self._scale)
        self._missing_row = self._solver.getNumRow()
        add_rows(self._solver, [(model.missing, 0, referee.best.missing)])
        self._bound, self._repriced, self._bounding = 0.0, False, False
        self._solver.setOptionValue("mip_rel_gap", _SAME / 10)
        self._solver.cbMipInterrupt.subscribe(self._on_progress)

    def run(self, legs: set[tuple[int, int]], *, is_good: bool) -> Outcome:
        """The plan to start from drives between these pairs of places. Unless it is good, HiGHS looks for others."""
        serves_most = self._serve_more(self._halfway())
        self._solver.changeRowBounds(self._missing_row, 0, self._referee.best.missing)
        start = self._start(legs, self._halfway())
        for name, value in _FROM_A_GOOD_START.items() if is_good and start is not None else ():
            self._solver.setOptionValue(name, value)
        self._cut(self._halfway())
        self._branch(start)
        return Outcome(min(self._bound, self._referee.best.cost), serves_most, self._repriced)

    def _start(self, legs: set[tuple[int, int]], deadline: float) -> Floats | None:
        """The plan as a solution: the best one that drives no other legs."""
        others = np.array(self._model.arcs_other_than(legs), dtype=np.int32)
        most, none = np.array(self._solver.getLp().col_upper_)[others], np.zeros(len(others))
        self._solver.changeColsBounds(len(others), others, none, none)
        self._solver.setOptionValue("objective_target", self._referee.best.cost * self._scale * (1 + _SAME))
        _, solution = self._solve(deadline)
        self._solver.setOptionValue("objective_target", -math.inf)
        self._solver.changeColsBounds(len(others), others, none, most)
        if solution is not None:
            self._referee.price(self._model.tours(solution))
        return solution

    def _serve_more(self, deadline: float) -> bool:
        """Look for plans that leave out fewer orders, at any cost. Says whether none is left."""
        self._solver.setOptionValue("mip_max_improving_sols", 1)
        settled = True
        while missing := self._referee.best.missing:
            self._solver.changeRowBounds(self._missing_row, 0, missing - 1)
            status, solution = self._solve(deadline)
            if solution is None or not (self._referee.price(self._model.tours(solution)) or self._strike(solution)):
                settled = status == Status.kInfeasible
                break
        self._solver.setOptionValue("mip_max_improving_sols", 2**31 - 1)
        return settled

    def _cut(self, deadline: float) -> None:
        """Tighten the linear relaxation for as long as that raises the bound."""
        solver, first_cut, stalled = self._solver, self._solver.getNumRow(), 0
        self._model.program.set_whole(solver, False)
        solver.setOptionValue("presolve", "off")  # with it, a slice that ends early leaves no basis
        while stalled < _STALLED_ROUNDS and not self._is_done():
            # The first relaxation may take all the time, as branching would begin with it too.
            status, solution = self._relax(deadline if stalled else self._deadline)
            if status != Status.kOptimal or solution is None:
                break
            bound = solver.getInfo().objective_function_value / self._scale
            if bound > self._bound * (1 + 1e-4):
                stalled = 0
                idle = first_cut + np.flatnonzero(self._slack(first_cut) > 1e-3).astype(np.int32)
                solver.deleteRows(len(idle), idle)
            stalled, self._bound = stalled + 1, max(self._bound, self._trusted(bound))
            rounds = ([cut for link in links for cut in broken_cuts(link, solution)] for links in self._model.links)
            if not (cuts := next(filter(None, rounds), None)):
                break
            add_rows(solver, [(cut, 0, math.inf) for cut in cuts])
        solver.setOptionValue("presolve", "choose")
        self._model.program.set_whole(solver, True)

    def _relax(self, deadline: float) -> tuple[Status, Floats | None]:
        """In slices, each going on from the last, so that it can be stopped."""
        while True:
            status, solution = self._solve(min(deadline, time.monotonic() + _SLICE_S), whole=False)
            if status != Status.kTimeLimit:
                return status, solution
            self._raise_bound(dual_bound(self._solver))

    def _slack(self, first_cut: int) -> Floats:
        return np.array(self._solver.getSolution().row_value[first_cut:])

    def _branch(self, start: Floats | None) -> None:
        self._bounding = True
        while not self._is_done():
            status, solution = self._solve(self._deadline, start=start)
            if status != Status.kNotset:
                self._raise_bound(math.inf if status == Status.kInfeasible else self._solver.getInfo().mip_dual_bound)
            if solution is None:
                return
            self._referee.price(self._model.tours(solution))
            if status != Status.kOptimal or self._is_done() or not self._strike(solution):
                return
            self._repriced = True

    def _strike(self, solution: Floats) -> bool:
        if decisions := self._model.decisions(solution):
            add_rows(self._solver, [(total(decisions), 0, len(decisions) - 1)])
        return bool(decisions)

    def _solve(
        self, deadline: float, *, whole: bool = True, start: Floats | None = None
    ) -> tuple[Status, Floats | None]:
        left = deadline - time.monotonic()
        if left <= 0 or self._referee.watch(self._bound):
            return Status.kNotset, None
        # For a linear program, HiGHS counts the time of all its runs against the limit.
        self._solver.setOptionValue("time_limit", left + (0 if whole else self._solver.getRunTime()))
        if whole:
            self._solver.clearSolver()
        if start is not None:
            self._solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        self._solver.run()
        found = self._solver.getInfo().primal_solution_status == 2
        return self._solver.getModelStatus(), np.array(self._solver.getSolution().col_value) if found else None

    def _on_progress(self, event: Any) -> None:
        if self._bounding:
            self._raise_bound(event.data_out.mip_dual_bound)
        event.interrupt(self._is_done() if self._bounding else self._referee.watch(self._bound))

    def _raise_bound(self, scaled: float) -> None:
        self._bound = max(self._bound, self._trusted(scaled / self._scale))

    def _trusted(self, bound: float) -> float:
        """A bound above a plan that the model holds shows numerical trouble, and proves nothing."""
        impossible = self._holds_best and not self._repriced and bound > self._referee.best.cost * (1 + 100 * _SAME)
        return 0.0 if impossible or bound < _NOTHING else bound

    def _is_done(self) -> bool:
        cost = self._referee.best.cost
        stopped = self._referee.watch(min(self._bound, cost)) or time.monotonic() >= self._deadline
        return stopped or meets(self._bound, cost)

    def _halfway(self) -> float:
        return (time.monotonic() + self._deadline) / 2
