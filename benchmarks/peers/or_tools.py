"""The routing library of OR-Tools, with guided local search. Its tables are native, so the search calls no Python."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver.routing_enums_pb2 import FirstSolutionStrategy, LocalSearchMetaheuristic

from benchmarks.peers.problem import Answer, Problem, Tour
from benchmarks.peers.trace import Trace

_END_OF_TIME = 2**40


def solve(problem: Problem, limits: Sequence[float], _seed: int) -> list[Answer]:
    """One run serves all limits. The search takes no seed."""
    vehicles = problem.vehicles()
    depots = [problem.fleets[fleet].depot for fleet in vehicles]
    manager = pywrapcp.RoutingIndexManager(len(problem.points), len(vehicles), depots, depots)
    model = pywrapcp.RoutingModel(manager)
    _add_costs(problem, vehicles, model)
    demands = model.RegisterUnaryTransitVector([0] * problem.depots + [client.demand for client in problem.clients])
    capacities = [problem.fleets[fleet].capacity for fleet in vehicles]
    model.AddDimensionWithVehicleCapacity(demands, 0, capacities, True, "load")
    if problem.has_windows or problem.has_durations:
        _add_time(problem, vehicles, model, manager)
    _add_prizes(problem, vehicles, model, manager)

    search = pywrapcp.DefaultRoutingSearchParameters()
    # Savings gave the best first plans of five strategies. Its parallel form finds none for a mixed fleet.
    mixed = len({fleet.capacity for fleet in problem.fleets}) > 1
    search.first_solution_strategy = FirstSolutionStrategy.SAVINGS if mixed else FirstSolutionStrategy.PARALLEL_SAVINGS
    search.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(math.ceil(1000 * limits[-1]))
    trace: Trace[list[int]] = Trace(limits)
    successors = [model.NextVar(index) for index in range(model.Size())]
    least = math.inf

    def keep() -> None:
        nonlocal least
        if (cost := model.CostVar().Min()) < least:
            least = cost
            trace.improve([successor.Value() for successor in successors])

    def tours_of(following: list[int]) -> list[Tour]:
        tours = []
        for vehicle, fleet in enumerate(vehicles):
            places, index = [], model.Start(vehicle)
            while not model.IsEnd(index := following[index]):
                places.append(manager.IndexToNode(index))
            tours += [Tour(fleet, places)] * bool(places)
        return tours

    model.AddAtSolutionCallback(keep)
    model.CloseModelWithParameters(search)
    trace.start()
    if model.SolveWithParameters(search) is None and (left := limits[-1] - trace.seconds()) > 0:
        # Savings can need more vehicles than there are.
        search.first_solution_strategy = FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
        search.time_limit.FromMilliseconds(math.ceil(1000 * left))
        model.SolveWithParameters(search)
    return trace.answers(tours_of)


def _add_costs(problem: Problem, vehicles: list[int], model: Any) -> None:
    prices = {fleet.distance_cost for fleet in problem.fleets}
    tables = {price: model.RegisterTransitMatrix((problem.distances * np.int64(price)).tolist()) for price in prices}
    for vehicle, fleet in enumerate(problem.fleets[index] for index in vehicles):
        model.SetArcCostEvaluatorOfVehicle(tables[fleet.distance_cost], vehicle)
        model.SetFixedCostOfVehicle(fleet.fixed_cost, vehicle)


def _add_prizes(problem: Problem, vehicles: list[int], model: Any, manager: Any) -> None:
    """With a limited fleet of several types, anyone may be left out at a price that no route reaches.

    Otherwise a first plan that does not fit the fleet would end the search.
    """
    limited = len(problem.fleets) > 1 and len(vehicles) == sum(fleet.size for fleet in problem.fleets)
    farthest = int(problem.distances.max())
    forbidding = 10 * max(fleet.fixed_cost + 2 * farthest * fleet.distance_cost for fleet in problem.fleets)
    for client in problem.clients:
        if client.prize is not None or limited:
            price = forbidding if client.prize is None else client.prize
            model.AddDisjunction([manager.NodeToIndex(client.place)], price)


def _add_time(problem: Problem, vehicles: list[int], model: Any, manager: Any) -> None:
    service = np.array([0] * problem.depots + [client.service for client in problem.clients])
    transits = model.RegisterTransitMatrix((problem.distances + service[:, None]).tolist())
    horizon = max(fleet.shift[1] if fleet.shift else _END_OF_TIME for fleet in problem.fleets)
    model.AddDimension(transits, horizon, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    for client in problem.clients:
        if client.window:
            clock.CumulVar(manager.NodeToIndex(client.place)).SetRange(*client.window)
    for vehicle, fleet in enumerate(problem.fleets[index] for index in vehicles):
        if fleet.shift:
            clock.CumulVar(model.Start(vehicle)).SetRange(*fleet.shift)
            clock.CumulVar(model.End(vehicle)).SetRange(*fleet.shift)
        if fleet.max_duration is not None:
            clock.SetSpanUpperBoundForVehicle(fleet.max_duration, vehicle)
