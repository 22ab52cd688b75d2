"""PyVRP on the same scenario, with the same rounding. Its routes come back as a plan for our checker."""

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from coroute.model.places import Customer, Depot
from coroute.model.plan import Pause, Plan, Route, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

_SCALES = {"nearest": 1, "down_to_tenth": 10}  # PyVRP works in whole numbers


def solve_with_pyvrp(scenario: Scenario, seconds: float, seed: int) -> Plan:
    """For one depot and one type of vehicle on a rounded plane, with windows, prizes, reloads and release times."""
    (depot,), (vehicle,) = scenario.depots, scenario.vehicles
    result = pyvrp.solve(_problem(scenario), MaxRuntime(seconds), seed=seed, collect_stats=False)
    base = Stop(x=depot.x, y=depot.y)
    reload = Stop(x=depot.x, y=depot.y, pauses=[Pause(kind="reload")])
    doors = [Stop(x=customer.x, y=customer.y, visits=[Visit(id=customer.id)]) for customer in scenario.customers]
    routes = []
    for unit, route in enumerate(result.best.routes(), start=1):
        stops = [doors[activity.idx] if activity.is_client() else reload for activity in list(route)[1:-1]]
        routes.append(Route(vehicle=vehicle.id, unit=unit, stops=[base, *stops, base]))
    return Plan(routes=routes)


def _problem(scenario: Scenario) -> pyvrp.ProblemData:
    (vehicle,) = scenario.vehicles
    scale = _SCALES[scenario.map.rounding or ""]
    places: list[Depot | Customer] = [*scenario.depots, *scenario.customers]
    spots = [place.spot for place in places]
    distances = np.rint(ground_for(scenario).table(vehicle, spots, spots).km * scale).astype(np.int64)

    def window(period: tuple[float, float] | None) -> tuple[int, int]:
        return (round(period[0] * scale), round(period[1] * scale)) if period else (0, np.iinfo(np.int64).max)

    clients = [
        pyvrp.Client(
            location=location,
            delivery=[round(customer.demand)],
            service_duration=round(customer.service_min * scale),
            tw_early=window(customer.window)[0],
            tw_late=window(customer.window)[1],
            release_time=round((customer.ready or 0) * scale),
            prize=round((customer.prize or 0) * scale),
            required=customer.prize is None,
        )
        for location, customer in enumerate(scenario.customers, start=1)
    ]
    opens, closes = window(vehicle.shift)
    fleet = pyvrp.VehicleType(vehicle.count, [round(vehicle.capacity or 0)], tw_early=opens, tw_late=closes)
    if vehicle.max_reloads != 0:
        fleet = fleet.replace(reload_depots=[0], max_reloads=vehicle.max_reloads)
    locations = [pyvrp.Location(spot.x, spot.y) for spot in spots]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(location=0)], [fleet], [distances], [distances])
