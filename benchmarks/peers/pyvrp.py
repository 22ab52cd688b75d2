"""PyVRP with its default settings, on the data that `pyvrp.read` makes of the same file."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pyvrp
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks
from pyvrp.stop import MaxRuntime

from benchmarks.peers.problem import Answer, Problem, Tour, Window
from benchmarks.peers.trace import Trace

_UNLIMITED = np.iinfo(np.int64).max


def solve(problem: Problem, limits: Sequence[float], seed: int) -> list[Answer]:
    """One run serves all limits. As with `MaxRuntime`, the clock starts once PyVRP has its first plan."""
    trace: Trace[Any] = Trace(limits)

    def keep(solution: Any) -> None:
        if solution.is_feasible():
            trace.improve(solution)

    def start(search: Any) -> None:
        trace.start()
        keep(search.initial_solution)

    callbacks = IteratedLocalSearchCallbacks()
    callbacks.on_start, callbacks.on_best = start, keep
    params = pyvrp.SolveParams(ils=pyvrp.IteratedLocalSearchParams(callbacks=callbacks))
    pyvrp.solve(data_of(problem), MaxRuntime(limits[-1]), seed=seed, collect_stats=False, params=params)
    return trace.answers(partial(_tours, problem))


def data_of(problem: Problem) -> Any:
    clients = [
        pyvrp.Client(
            location=client.place,
            delivery=[client.demand],
            service_duration=client.service,
            release_time=client.release,
            prize=client.prize or 0,
            required=client.prize is None,
            **_window(client.window),
        )
        for client in problem.clients
    ]
    fleets = [
        pyvrp.VehicleType(
            fleet.size,
            [fleet.capacity],
            start_depot=fleet.depot,
            end_depot=fleet.depot,
            fixed_cost=fleet.fixed_cost,
            unit_distance_cost=fleet.distance_cost,
            shift_duration=_UNLIMITED if fleet.max_duration is None else fleet.max_duration,
            reload_depots=[fleet.depot] * (fleet.max_reloads != 0),
            **({"max_reloads": fleet.max_reloads} if fleet.max_reloads else {}),
            **_window(fleet.shift),
        )
        for fleet in problem.fleets
    ]
    locations = [pyvrp.Location(x, y) for x, y in problem.points]
    depots = [pyvrp.Depot(location=place) for place in range(problem.depots)]
    distances = problem.distances.astype(np.int64)
    return pyvrp.ProblemData(locations, clients, depots, fleets, [distances], [distances])


def _window(window: Window | None) -> dict[str, int]:
    return {"tw_early": window[0], "tw_late": window[1]} if window else {}


def _tours(problem: Problem, solution: Any) -> list[Tour]:
    return [
        Tour(route.vehicle_type(), [step.idx + problem.depots * step.is_client() for step in list(route)[1:-1]])
        for route in solution.routes()
    ]
