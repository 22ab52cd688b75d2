"""The outer loop: door to door first, then every way of serving, then hand-overs, in slices that can be watched."""

import math
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from disk.kernels import is_ready
from engine.anneal import anneal
from engine.handovers.stocked import with_collections
from engine.kernel import Float64Array
from engine.problem import Problem, changed
from engine.running.objective import Objective, aiming_at
from engine.running.pacing import STAGES, Pace
from engine.running.rounds import Job, Phase, Round, rounds_of
from engine.running.team import Team
from engine.running.threads import Solution, Threads
from engine.state import Routes, new_state, write_routes

__all__ = ["Job", "Phase", "Result", "is_compiled", "quotes", "search", "vehicles_alone"]

_SLICE_SECONDS = 0.04
_TRIAL_SHARE = 0.015
"""Of the time, for measuring the speed of each phase."""
_TRIAL_ITERATIONS, _MOST_TRIAL_SHARE = 5, 0.08
"""A first plan is slow to search. So the trial goes on to so many iterations for each call, within this share."""
_TOO_EARLY = 0.45
_MOST_RERUNS = 2
_POLISH_SHARE = 0.05
"""Of the iterations, for lowering the cost of the plan that finishes earliest."""


@dataclass(frozen=True)
class Result:
    best: Solution
    baseline: Solution | None
    without_hand_overs: Solution | None
    iterations: int  # with the seed and the threads, repeats the search


Watcher = Callable[[Phase, float, Callable[[], Solution]], bool]
"""Gets the phase, the share that is done, and a way to fetch the best plan at once. Returns True to stop."""


def search(job: Job, watcher: Watcher | None = None) -> Result:
    with ThreadPoolExecutor(max(1, job.threads - 1), thread_name_prefix="coroute-search") as executor:
        return _Search(job, watcher, executor).run()


def quotes(problem: Problem, objective: Objective, routes: Routes) -> Float64Array:
    """For each order that the routes leave out, the prize that would pay for adding it. Infinite if nothing would."""
    problem = aiming_at(problem, objective)._replace(customers=problem.customers.copy())
    state = new_state(problem, 0)
    write_routes(problem, state, routes)
    state.status["quoting"] = True
    anneal(problem, state, 0, 0.0)
    needs_vehicle = state.quotes >= problem.rules["route_weight"] / 2 if objective == "vehicles" else False
    prices = np.where(
        needs_vehicle & problem.customers["optional"], np.inf, state.quotes / problem.rules["cost_weight"]
    )
    return prices[: len(problem.calls)]


def vehicles_alone(problem: Problem) -> Problem:
    return changed(problem, meeting=False, helping=False)


def is_compiled() -> bool:
    """Whether the kernel is in memory or on disk. If not, the first search takes about a minute longer."""
    return is_ready(anneal)


class _Search:
    def __init__(self, job: Job, watcher: Watcher | None, executor: Executor) -> None:
        self._job, self._watcher, self._executor = job, watcher, executor
        self._rounds = rounds_of(job)
        self._polish_share = _POLISH_SHARE if job.objective == "finish_time" else 0.0
        self._stopped = False
        self._load_kernel()
        self._began, self._seconds = time.perf_counter(), math.inf if job.seconds is None else job.seconds

    def run(self) -> Result:
        """A machine that stalls during the time trial makes the run far too short. It is then run anew."""
        result = self._run_once()
        for _ in range(_MOST_RERUNS):
            if self._stopped or not self._elapsed() < _TOO_EARLY * self._seconds < math.inf:
                break
            self._began, self._seconds = time.perf_counter(), self._seconds - self._elapsed()
            result = self._run_once()
        return result

    def _run_once(self) -> Result:
        job, shares = self._job, [7.0 if each.phase == "search" else 3.0 for each in self._rounds]
        pace, shares = self._time_trial() if job.iterations is None else (Pace.of_count(job.iterations), shares)
        ends = [*(np.cumsum([0.0, *shares[:-1]]) / sum(shares)).tolist(), 1.0]
        found: list[Solution] = []
        drafts: list[Routes] = []
        for each, portion in zip(self._rounds, pairwise(ends), strict=True):
            count = pace.planned * each.effort
            own_pace = pace if each is self._rounds[-1] else Pace(count, count)
            if each.is_draft:
                team = self._team(each.problem, count)
                team.start_from({})
                self._anneal(each, team, own_pace, portion, fetch_best=lambda: found[-1])
                drafts.append(with_collections(self._rounds[-1].problem, team.best().routes))
            else:
                starts = [solution.routes for solution in found[-1:]] + [each.start] * (bool(each.start) or not found)
                found.append(self._search(each, starts + drafts, own_pace, portion))
        without = found[-2] if job.handing else None
        return Result(found[-1], found[0] if job.door_to_door else without, without, pace.total or 0)

    def _load_kernel(self) -> None:
        """Compile or load the kernel before the clock starts."""
        if not anneal.signatures:  # type: ignore[attr-defined]
            state = new_state(self._rounds[0].problem, 0)
            state.status["reload"] = False
            anneal(self._rounds[0].problem, state, 0, 0.0)

    def _team(self, problem: Problem, iterations: int) -> Team:
        seeds = np.random.SeedSequence(self._job.seed)
        return Team(
            Threads(problem, seeds, self._job.threads, self._executor), np.random.default_rng(seeds), iterations
        )

    def _elapsed(self) -> float:
        return time.perf_counter() - self._began

    def _time_trial(self) -> tuple[Pace, list[float]]:
        """Plan the iterations that fit the time, and each round's share of it, from a run that is thrown away."""
        seconds = self._seconds
        routes, set_up, iteration_seconds = self._rounds[0].start, 0.0, []
        for each in self._rounds:
            began = self._elapsed()
            team = self._team(each.problem, sys.maxsize)
            team.start_from({} if each.is_draft else (each.problem.rules["handing"] and each.start) or routes)
            set_up += self._elapsed() - began
            iteration_seconds.append(
                each.effort * self._time_iteration(team, _TRIAL_ITERATIONS * len(each.problem.calls))
            )
            routes = team.best().routes
            routes = with_collections(self._rounds[-1].problem, routes) if each.is_draft else routes
        iterations = max(0.0, seconds - self._elapsed() - set_up) / sum(iteration_seconds) / (1 + self._polish_share)
        return Pace.of_estimate(iterations), iteration_seconds

    def _time_iteration(self, team: Team, wanted: int) -> float:
        """The median over slices of growing size, by their iterations, so that one stall does not count."""
        began, count, slices = self._elapsed(), 1, list[tuple[float, int]]()
        shortest, longest = (
            min(0.3, _TRIAL_SHARE * self._seconds),
            _MOST_TRIAL_SHARE * self._seconds / len(self._rounds),
        )
        while len(slices) < 3 or self._elapsed() - began < (shortest if wanted <= 0 else longest):
            wanted -= count
            before = self._elapsed()
            team.advance(STAGES // 2, count)
            slices.append(((self._elapsed() - before) / count, count))
            count += count // 4 + 1
        times, counts = np.array(sorted(slices)).T
        return float(times[np.searchsorted(np.cumsum(counts), counts.sum() / 2)])

    def _search(self, each: Round, starts: Sequence[Routes], pace: Pace, portion: tuple[float, float]) -> Solution:
        """Anneal from the last of `starts`. The result is no worse than any of them."""
        problem, team = each.problem, self._team(each.problem, pace.planned)
        for routes in starts:
            team.start_from(routes)
        pace.total = self._anneal(each, team, pace, portion)
        best = team.best()
        if not self._polish_share or self._stopped or not best.routes:
            return best
        vehicles = problem.vehicles.copy()
        vehicles["shift_end"] = np.minimum(vehicles["shift_end"], best.finish * (1 + 1e-12))
        count = int((pace.total or 0) * self._polish_share)
        team = self._team(aiming_at(problem._replace(vehicles=vehicles), "cost"), count)
        team.start_from(best.routes)
        self._anneal(each._replace(first_stage=STAGES // 2), team, Pace(count, count), (portion[1], portion[1]))
        return team.best()

    def _anneal(
        self,
        each: Round,
        team: Team,
        pace: Pace,
        portion: tuple[float, float],
        fetch_best: Callable[[], Solution] | None = None,
    ) -> int:
        """Returns how many iterations were made."""
        seconds, first_stage, is_last = self._seconds, each.first_stage, each.problem is self._rounds[-1].problem
        # Overtime keeps a run repeatable when the machine slows down near the end. It is rarely needed.
        cut_off = 1.05 * seconds + 0.05 if is_last else (1 + 2 * portion[1]) / 3 * seconds
        done, size, speed = 0, 1, 0.0
        while done != pace.total and not self._stopped and self._elapsed() < cut_off:
            closing_iterations = done / 9 + self._polish_share * done
            is_due = speed > 0 and (seconds - self._elapsed()) * speed <= closing_iterations + size / 2
            if pace.total is None and (is_due or done >= pace.latest_closing):
                pace.close(done)
            stage, until = pace.stage_at(done)
            count, began = min(size, until - done), self._elapsed()
            team.advance(first_stage + stage * (STAGES - first_stage) // STAGES, count)
            done += count
            if count == size or count > size // 4:
                measured = count / (self._elapsed() - began)
                speed = 0.7 * speed + 0.3 * measured if size > 64 else measured
                size = max(1, min(4 * size, int(measured * min(_SLICE_SECONDS, seconds / 50))))
            if self._watcher is not None:
                share = portion[0] + (portion[1] - portion[0]) * done / (pace.total or pace.latest_closing)
                share = (
                    share if seconds == math.inf else 1 - (seconds - self._elapsed()) / (self._job.seconds or seconds)
                )
                self._stopped = self._watcher(each.phase, min(1.0, share), fetch_best or team.best)
        team.gather()
        return done
