"""Turn an objective into the weights of the score, and find the score's scale, so that units do not matter."""

from typing import Literal

import numpy as np

from engine.problem import NO_PARTNER, Problem, changed

Objective = Literal["cost", "finish_time", "vehicles"]

_NEIGHBOURS = 8
_DEAR_VEHICLE_LEGS = 10
_TIE_BREAK = 1e-4
"""When finishing early is the aim, a leg's cost weighs this much against its time."""


def aiming_at(problem: Problem, objective: Objective) -> Problem:
    """The problem with the rules that make its score follow the objective."""
    km, cost, minutes = _typical_leg(problem)
    vehicles, customers = problem.vehicles, problem.calls
    weights = {"cost_weight": 1.0, "route_weight": 0.0, "finish_weight": 0.0, "urge": 0.0}
    leg_value = cost
    if objective == "finish_time":
        routes = min(int(vehicles["count"].sum()), len(customers))
        urge = 0.3 / routes if routes > 1 else 0.0
        weights |= {"cost_weight": _TIE_BREAK * minutes / cost, "finish_weight": 1.0, "urge": urge}
        leg_value = minutes / routes**0.5
    elif objective == "vehicles":
        plan_cost = len(customers) * (cost + cost / km * customers["remoteness"].max())
        weights["route_weight"] = 1e3 * (plan_cost + vehicles["fixed_cost"].max()) + customers["prize"].sum()
    work, fleet = _work(problem, minutes)
    # At a weight of 1, a minute of a day of the usual length weighs as much again as the usual minute costs.
    weights["strain_weight"] = problem.rules["even_work"] * leg_value * len(customers) * fleet / (2 * work**2)
    # Windows make good plans lie far apart, and a shipment moves two stops at once. Both need a hotter, wider search.
    riding = float((customers["partner"] != NO_PARTNER).mean())
    heat = (0.6 if objective == "finish_time" else 1.0) * (
        3 + 2 * riding if problem.rules["windows"] else 1 + 1.5 * riding
    )
    search = {
        "heat": heat,
        "mean_released": round(10 + 5 * riding),
        "fewest_routes": _fewest_routes(problem, objective, cost),
    }
    return changed(problem, km_value=leg_value / km, leg_value=leg_value, **weights, **search)


def _fewest_routes(problem: Problem, objective: Objective, leg_cost: float) -> int:
    """As few as can carry the load, if it is worth trying for fewer vehicles; or else all of them."""
    vehicles, customers = problem.vehicles, problem.calls
    is_dear = vehicles["fixed_cost"].min() > _DEAR_VEHICLE_LEGS * leg_cost and not customers["optional"].any()
    if objective != "vehicles" and not (objective == "cost" and is_dear):
        return int(vehicles["count"].sum())
    if vehicles["max_reloads"].any():
        return 1
    largest_first = np.sort(np.repeat(vehicles["capacity"], vehicles["count"]))[::-1]
    demand = customers["demand"][~customers["optional"] & ~customers["hopeless"]].sum()
    return 1 + int(np.searchsorted(np.cumsum(largest_first), demand))


def _work(problem: Problem, leg_minutes: float) -> tuple[float, float]:
    """Roughly the minutes of all routes together, and the fewest vehicles that could make them."""
    vehicles, customers = problem.vehicles, problem.calls
    work = len(customers) * (leg_minutes + vehicles["parking"].mean()) + customers["service"].sum()
    day = np.minimum(vehicles["max_minutes"], vehicles["shift_end"] - vehicles["shift_start"]).max()
    load = vehicles["capacity"].max() if not vehicles["max_reloads"].any() else np.inf
    fleet = max(1.0, work / (day or np.inf), customers["demand"].sum() / (load or np.inf))
    return work, min(fleet, vehicles["count"].sum())


def _typical_leg(problem: Problem) -> tuple[float, float, float]:
    """The km, cost and minutes of driving between near customers, averaged over the fleet. None is zero."""
    places = problem.calls["nearest"]
    origins, destinations = places[:, None], places[problem.neighbours[:, 1 : _NEIGHBOURS + 1]]
    legs = []
    for vehicle in problem.vehicles:
        km, timing = (
            _usual(problem.roads[table][origins, destinations])
            or _usual(problem.roads[table][vehicle["start"], places])
            for table in (vehicle["km_table"], vehicle["time_table"])
        )
        minutes = timing * vehicle["pace"]
        legs.append((km, km * vehicle["per_km"] + minutes * vehicle["per_minute"], minutes))
    km, cost, minutes = np.average(legs, axis=0, weights=problem.vehicles["count"])
    return km or 1.0, cost or km or 1.0, minutes or 1.0


def _usual(lengths: np.ndarray[tuple[int, ...], np.dtype[np.float32]]) -> float:
    """The mean of the real legs. Huge ones stand for "no way" in many matrices, and are left out."""
    real = lengths[np.isfinite(lengths) & (lengths > 0)]
    return float(real[real <= 20 * np.median(real)].mean(dtype=np.float64)) if len(real) else 0.0
