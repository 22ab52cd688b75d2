"""VROOM through pyvroom, on one thread."""

import time
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import vroom

from benchmarks.peers.problem import Answer, Problem, Tour

_SEARCHES = (4, 8, 12, 16, 24, 32)  # at each exploration level


def solve(problem: Problem, limits: Sequence[float], _seed: int) -> list[Answer]:
    """VROOM shares its timeout among its searches, so each limit needs a run. It takes no seed."""
    return [_solve_within(problem, limit) for limit in limits]


def _solve_within(problem: Problem, limit: float) -> Answer:
    """Level 0, and then the highest level whose searches each get as long as those took.

    The usual level 5 would build 32 first plans of a large instance whatever the timeout, and improve none.
    """
    vehicles = problem.vehicles()
    quick, thorough = _input(problem, vehicles), _input(problem, vehicles)
    began = time.perf_counter()
    solutions = [quick.solve(0, nb_threads=1, timeout=timedelta(seconds=limit))]
    spent = time.perf_counter() - began
    left = limit - spent
    if level := sum(spent * searches / _SEARCHES[0] <= left for searches in _SEARCHES[1:]):
        solutions.append(thorough.solve(level, nb_threads=1, timeout=timedelta(seconds=left)))
    seconds = time.perf_counter() - began
    best = min(solutions, key=lambda solution: (solution.summary.unassigned, solution.summary.cost))
    return Answer(_tours(best, vehicles), seconds)


def _input(problem: Problem, vehicles: list[int]) -> Any:
    model = vroom.Input()
    model.set_durations_matrix("car", problem.distances)
    for number, fleet in enumerate(problem.fleets[index] for index in vehicles):
        # Its costs have 32 bits, too few for the finer unit.
        costs = vroom.VehicleCosts(
            fixed=fleet.fixed_cost // problem.money, per_hour=3600 * fleet.distance_cost // problem.money
        )
        shift = vroom.TimeWindow(fleet.shift)
        model.add_vehicle(
            vroom.Vehicle(number, fleet.depot, fleet.depot, capacity=[fleet.capacity], time_window=shift, costs=costs)
        )
    for client in problem.clients:
        model.add_job(
            vroom.Job(
                client.place,
                client.place,
                default_service=client.service,
                delivery=vroom.Amount([client.demand]),
                time_windows=[vroom.TimeWindow(client.window)],
            )
        )
    return model


def _tours(solution: Any, vehicles: list[int]) -> list[Tour]:
    steps = solution.routes
    jobs = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
    return [Tour(vehicles[vehicle], places.tolist()) for vehicle, places in jobs]
