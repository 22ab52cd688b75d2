"""Two echelons in Zagreb: one search, against sending each parcel to its nearest hub and solving the levels apart."""

import random
from functools import partial
from typing import Any

import numpy as np

import coroute
from benchmarks.cases import Case, Settings, Verdict
from benchmarks.running import checked, run_case
from coroute.cities.scatter import Circle, random_spots
from coroute.formats import parse_scenario
from coroute.model.places import Map
from coroute.model.plan import Plan, Route, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

_CUSTOMERS, _SECONDS, _DRAWS = 200, 20, 3
_ZAGREB = Map(city="zagreb")
_CENTRE = Circle(15.977, 45.808, 1.5)
_HUBS = {"west": (15.966, 45.809), "north": (15.980, 45.815), "east": (15.989, 45.808), "south": (15.977, 45.801)}
_LORRY = {"count": 2, "capacity": 400, "parking_min": 10, "fixed_cost": 80, "cost_per_km": 1.2, "cost_per_hour": 35}
_BIKE = {"count": 4, "capacity": 40, "network": "foot", "speed_kmh": 14, "parking_min": 0.5, "fixed_cost": 15}
_BIKE |= {"cost_per_km": 0.05, "cost_per_hour": 20, "shift": ["08:00", "16:00"]}


def generate(draw: int) -> Scenario:
    """Only bikes may deliver, so both ways of planning solve the same problem. Half the customers have a window."""
    generator, bikes = random.Random(draw), [f"bike {hub}" for hub in _HUBS]
    customers: list[dict[str, Any]] = []
    for number, spot in enumerate(random_spots(_ZAGREB, _CUSTOMERS, area=_CENTRE, seed=draw)):
        opens = 60 * generator.randint(9, 13)
        customers.append({"id": str(number), **_ZAGREB.position(spot), "demand": generator.randint(1, 5)})
        customers[-1] |= {"service_min": 3, "served_by": bikes} | (
            {"window": [opens, opens + 120]} if number % 2 else {}
        )
    return parse_scenario(
        {
            "map": {"city": "zagreb"},
            "depots": [{"id": "depot", "lon": 16.03, "lat": 45.80}],
            "hubs": [{"id": hub, "lon": lon, "lat": lat, "handling_min": 10} for hub, (lon, lat) in _HUBS.items()],
            "vehicles": [
                {"id": "lorry", "start": "depot", "shift": ["06:00", "16:00"], **_LORRY},
                *({"id": f"bike {hub}", "start": hub, **_BIKE} for hub in _HUBS),
            ],
            "customers": customers,
        }
    )


def solve_apart(scenario: Scenario, seconds: float, seed: int, threads: int | None) -> Plan:
    """Each hub is a depot for its nearest customers, and then a customer of the lorries. The two are then joined."""
    lorry, *bikes = scenario.vehicles
    homes = [customer.spot for customer in scenario.customers]
    nearest = np.argmin(ground_for(scenario).table(bikes[0], [hub.spot for hub in scenario.hubs], homes).km, axis=0)
    options: dict[str, Any] = {"seconds": seconds / (len(bikes) + 1), "seed": seed, "threads": threads}
    routes: list[Route] = []
    loads, parcels = [], {}
    for index, (hub, bike) in enumerate(zip(scenario.hubs, bikes, strict=True)):
        own = [each for each, choice in zip(scenario.customers, nearest, strict=True) if choice == index]
        place = {"id": hub.id, **_ZAGREB.position(hub.spot)}
        level = {
            "depots": [place],
            "vehicles": [bike.model_dump() | {"max_reloads": None, "reload_min": bike.parking_min}],
            "customers": [each.model_dump() | {"served_by": None} for each in own],
        }
        plan = coroute.solve(parse_scenario({"map": _ZAGREB.model_dump(), **level}), **options)
        routes += map(_collecting, plan.routes)
        parcels[hub.id] = [Visit(id=each.id, action="drop") for each in own]
        loads.append(place | {"demand": sum(each.demand for each in own), "window": [0, 8 * 60 - hub.handling_min]})
    level = {
        "depots": [each.model_dump() for each in scenario.depots],
        "vehicles": [lorry.model_dump()],
        "customers": loads,
    }
    for route in coroute.solve(parse_scenario({"map": _ZAGREB.model_dump(), **level}), **options).routes:
        stops = [
            _with_visits(stop, [drop for visit in stop.visits for drop in parcels[visit.id]]) for stop in route.stops
        ]
        routes.append(route.model_copy(update={"stops": stops}))
    return Plan(routes=routes)


def _with_visits(stop: Stop, visits: list[Visit]) -> Stop:
    visits = [visit.model_copy(update={"turn": turn}) for turn, visit in enumerate(visits)]
    return stop.model_copy(update={"visits": visits, "pauses": []})


def _collecting(route: Route) -> Route:
    """The start and each reload become the collection of that trip's parcels."""
    stops: list[Stop] = []
    trip: list[Visit] = []
    for index, stop in reversed(list(enumerate(route.stops))):
        trip += [Visit(id=visit.id, action="collect") for visit in stop.visits]
        begins_trip = index == 0 or bool(stop.pauses)
        stops.insert(0, _with_visits(stop, trip * begins_trip + stop.visits))
        trip = [] if begins_trip else trip
    return route.model_copy(update={"stops": stops})


def verdicts(settings: Settings) -> list[Verdict]:
    savings, peaks, faults = [], [], ""
    for draw in range(1, _DRAWS + 1):
        scenario = generate(draw)
        ours = run_case(
            Case(f"echelons-{draw}", partial(generate, draw), _SECONDS, own_process=True), settings, settings.threads
        )
        apart, fault = checked(
            scenario, solve_apart(scenario, _SECONDS * settings.scale, settings.seed, settings.threads)
        )
        savings.append(1 - ours.value / apart.kpis.total_cost)
        peaks.append(ours.peak_mib or 0)
        faults += "".join(f"; INVALID: {each}" for each in (ours.fault, fault) if each)
    result = f"{', '.join(f'{saving:.1%}' for saving in savings)} cheaper, {max(peaks):.0f} MiB{faults}"
    target = "cheaper than the levels apart, under 1 GiB"
    met = min(savings) > 0 and max(peaks) < 1024 and not faults
    return [Verdict(f"Two echelons, {_CUSTOMERS} customers and 4 hubs in Zagreb, 20 s", result, target, met)]
