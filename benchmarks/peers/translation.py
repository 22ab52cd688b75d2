"""A scenario as a peer's problem, and a peer's tours as a plan for our checker."""

from collections import Counter

import numpy as np

from benchmarks.peers.problem import Client, Fleet, Problem, Tour, Window
from coroute.model.places import Customer, Depot
from coroute.model.plan import Pause, Plan, Route, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

# As `pyvrp.read` has each set. It scales the loads too, which keeps PyVRP's penalties in proportion to the costs.
_SCALES = {"nearest": 1, "down_to_tenth": 10, "thousandth": 1000, None: 1000}
_MIXED_FLEET_COSTS = 100  # that set prices a unit of distance in hundredths


def problem_of(scenario: Scenario) -> Problem:
    """For what a VRPLIB file can hold: vans alone on a plane, which drive a unit a minute."""
    scale = _SCALES[scenario.map.rounding]
    money = _MIXED_FLEET_COSTS if scenario.map.rounding is None else 1
    places: list[Depot | Customer] = [*scenario.depots, *scenario.customers]
    spots = [place.spot for place in places]
    depots = [depot.id for depot in scenario.depots]

    def window(period: tuple[float, float] | None) -> Window | None:
        return (round(period[0] * scale), round(period[1] * scale)) if period else None

    clients = [
        Client(
            place,
            demand=round(customer.demand * scale),
            service=round(customer.service_min * scale),
            window=window(customer.window),
            release=round((customer.ready or 0) * scale),
            prize=None if customer.prize is None else round(customer.prize * scale * money),
        )
        for place, customer in enumerate(scenario.customers, start=len(depots))
    ]
    fleets = [
        Fleet(
            vehicle.count,
            depot=depots.index(vehicle.start),
            capacity=round((vehicle.capacity or 0) * scale),
            shift=window(vehicle.shift),
            max_duration=None if vehicle.max_route_min is None else round(vehicle.max_route_min * scale),
            fixed_cost=round(vehicle.fixed_cost * scale * money),
            distance_cost=round(vehicle.cost_per_km * money),
            max_reloads=vehicle.max_reloads,
        )
        for vehicle in scenario.vehicles
    ]
    km = ground_for(scenario).table(scenario.vehicles[0], spots, spots).km
    points = [(place.x or 0, place.y or 0) for place in places]
    return Problem(points, np.rint(km * scale).astype(np.int32), clients, fleets, money)


def plan_of(scenario: Scenario, tours: list[Tour]) -> Plan:
    ends = {depot.id: Stop(x=depot.x, y=depot.y) for depot in scenario.depots}
    stops = [Stop(x=depot.x, y=depot.y, pauses=[Pause(kind="reload")]) for depot in scenario.depots]
    stops += [Stop(x=customer.x, y=customer.y, visits=[Visit(id=customer.id)]) for customer in scenario.customers]
    used: Counter[int] = Counter()
    routes = []
    for fleet, places in tours:
        used[fleet] += 1
        vehicle = scenario.vehicles[fleet]
        end = ends[vehicle.start]
        routes.append(Route(vehicle=vehicle.id, unit=used[fleet], stops=[end, *(stops[at] for at in places), end]))
    return Plan(routes=routes)
