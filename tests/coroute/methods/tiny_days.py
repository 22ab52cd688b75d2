"""Tiny random days for each exact model, and the best of all their plans, found by showing each to the checker.

`python -m tests.coroute.methods.tiny_days 0 200` compares that many days of each kind.
"""

import math
import random
import sys
from functools import cache
from itertools import groupby, permutations, product

from coroute import check
from coroute.formats import parse_plan, parse_scenario
from coroute.methods import Run, solve_by
from coroute.methods.running import cost_of, missing_in

KINDS = ("meeting", "windows", "helpers", "shipments", "locations")
PLACES = ("yard", "a", "b", "c")


def tiny_day(kind, seed):
    """On a matrix that is neither symmetric nor keeps the triangle inequality, so that detours can pay."""
    dice = random.Random(f"{kind}/{seed}")

    def some(chance, **choices):
        return {name: dice.choice(values) for name, values in choices.items() if dice.random() < chance}

    def matrix(longest):
        km, minutes = ([[dice.randint(1, longest) for _ in PLACES] for _ in PLACES] for _ in range(2))
        return {"ids": PLACES, "km": km, "minutes": minutes}

    def end(place):
        opens = dice.randint(0, 25)
        windows = [] if kind in ("meeting", "locations") else [[opens, opens + dice.choice([4, 30])]]
        return {"at": place, **some(0.5, service_min=[1, 3]), **(some(0.5, window=windows) if windows else {})}

    def order(name):
        return {
            "id": name,
            "demand": dice.randint(0, 3),
            **some(0.3, prize=[5, 15, 40]),
            **some(0.1, carrier_price=[9]),
        }

    def vehicle(name):
        limits = some(0.2, shift=[[5, 45]], max_route_min=[25, 40], max_route_km=[20], end=[None], must_run=[True])
        return {"id": name, "start": "yard", **limits} | some(
            0.5, capacity=[3, 4], parking_min=[2], fixed_cost=[4], cost_per_hour=[30, 90]
        )

    vehicles = dice.choice(
        [[vehicle("van")], [vehicle("van") | {"count": dice.choice([2, 3])}], [vehicle("van"), vehicle("bike")]]
    )
    day = {"map": {"matrix": matrix(12)}, "depots": [{"id": "yard", "at": "yard"}], "vehicles": vehicles}
    if kind in ("shipments", "locations"):
        ends = [
            dice.sample(PLACES[kind == "locations" :], 2)
            for _ in range(dice.choice([2, 3]) if kind == "locations" else 2)
        ]
        day["shipments"] = [
            order(f"s{number}") | {"pickup": end(origin), "delivery": end(goal)}
            for number, (origin, goal) in enumerate(ends)
        ]
        if kind == "shipments":
            day["shipments"][0] |= some(0.4, max_ride_min=[8, 14])
            day["customers"] = [order("c") | end("c")] * (dice.random() < 0.4)
        return parse_scenario(day)
    day["customers"] = [order(name) | end(name) for name in PLACES[1:]]
    if kind != "helpers":
        for customer in day["customers"]:
            customer |= some(0.7, max_walk_m=[3000, 6000, None], walk_cost_per_km=[0.3, 1.2])
        return parse_scenario(day)
    helper = {"id": "quad", "kind": "drone", "matrix": matrix(7), "cost_per_km": dice.choice([0.1, 0.5])}
    helper |= some(0.5, max_stops=[1, 2], launch_min=[1], recover_min=[2], same_stop_return=[False], capacity=[2, 3])
    helper |= some(0.25, from_depot=[False], waits_at_depot=[True], range_km=[9], max_sortie_min=[14], max_wait_min=[2])
    helper |= some(
        0.15, fixed_cost=[2], cost_per_hour=[12], wait_cost_per_hour=[30], max_km_per_day=[10], max_sorties_per_day=[1]
    )
    vehicles[0] |= {"carries": {"quad": dice.choice([1, 1, 2])}, **some(0.3, usual_order=[True])}
    if dice.random() < 0.15:
        vehicles[0] |= {"carries": {}, "driver_walk": {"speed_kmh": 90, "cost_per_km": 0.2, **some(0.5, capacity=[3])}}
    day["customers"][0] |= some(0.2, served_by=[["van"], ["quad"]])
    return parse_scenario(day | {"helpers": [helper]})


def method_for(kind):
    return "exact-location" if kind == "locations" else "exact"


def best_of_all(scenario, kind):
    """The fewest orders missing, and then the least cost."""
    units = [vehicle for vehicle in scenario.vehicles for _ in range(vehicle.count)]
    routes_of = _routes_with_helpers if kind == "helpers" else _routes

    @cache
    def route_cost(vehicle_id, order_ids):
        vehicle = next(each for each in units if each.id == vehicle_id)
        if not order_ids and not vehicle.must_run:
            return 0
        orders = {
            name: [each for each in getattr(scenario, name) if each.id in order_ids]
            for name in ("customers", "shipments")
        }
        excuses = [{"id": each.id, "reason": "", "message": ""} for each in scenario.orders]
        alone = scenario.model_copy(
            update={
                "vehicles": [
                    each.model_copy(update={"must_run": each is vehicle, "count": 1}) for each in scenario.vehicles
                ]
            }
        )
        routes = routes_of(scenario, vehicle, *orders.values(), kind)
        reports = (
            check(alone, parse_plan({"routes": [{"vehicle": vehicle_id, **route}], "unserved": excuses}))
            for route in routes
        )
        return min((report.plan.routes[0].cost for report in reports if report.ok), default=math.inf)

    scores = []
    for owners in product(range(-1, len(units)), repeat=len(scenario.orders)):
        shares = [
            [each for each, owner in zip(scenario.orders, owners, strict=True) if owner == unit]
            for unit in range(-1, len(units))
        ]
        cost = sum(
            route_cost(unit.id, tuple(each.id for each in share)) for unit, share in zip(units, shares[1:], strict=True)
        )
        cost += sum(each.carrier_price if each.falls_to_carrier else each.prize or 0 for each in shares[0])
        scores += [(sum(each.must_be_served for each in shares[0]), cost)] * math.isfinite(cost)
    return min(scores)


def _routes(scenario, vehicle, customers, shipments, kind):
    """Every order of the visits, at every place within a walk, with and without passing the depot in between."""
    calls = [({"id": each.id}, each, each.max_walk_m) for each in customers]
    calls += [({"id": each.id, "action": "pickup"}, each.pickup, 0) for each in shipments]
    calls += [({"id": each.id, "action": "deliver"}, each.delivery, 0) for each in shipments]
    km = scenario.map.matrix.km

    def within_walk(end, most_m):
        return [
            p
            for n, p in enumerate(PLACES)
            if p == end.at or most_m is None or km[PLACES.index(end.at)][n] * 1000 <= most_m
        ]

    for order in permutations(calls):
        visits = [visit for visit, _, _ in order]
        if any(
            visits.index({"id": s.id, "action": "pickup"}) > visits.index({"id": s.id, "action": "deliver"})
            for s in shipments
        ):
            continue
        for places in product(*(within_walk(end, most_m) for _, end, most_m in order)):
            groups = groupby(zip(places, visits, strict=True), key=lambda pair: pair[0])
            stops = [{"at": place, "visits": [visit for _, visit in group]} for place, group in groups]
            if kind == "locations" and len(stops) > len(set(places)):
                continue
            for passes in product([0] if kind == "locations" else [0, 1], repeat=max(0, len(stops) - 1)):
                between = [
                    each
                    for stop, passed in zip(stops, (0, *passes), strict=False)
                    for each in [{"at": "yard"}] * passed + [stop]
                ]
                yield {"stops": [{"at": "yard"}, *between, *[{"at": "yard"}] * (vehicle.end is not None)]}


def _sorties(names):
    """Every way of cutting these customers into ordered sorties."""
    found = set()
    for order in permutations(names):
        for cuts in product([" ", ""], repeat=len(order)):
            found.add(tuple(sorted("".join(cut + name for cut, name in zip(cuts, order, strict=True)).split())))
    return sorted(found)


def _routes_with_helpers(scenario, vehicle, customers, *_):
    """Every order of the driver's tasks, with each launch and recovery at every stop that it could be at."""
    names, crew = [each.id for each in customers], scenario.crew(vehicle)
    helper, count = crew[0] if crew else (None, 0)
    for flown in product([False, True][: 1 + bool(crew)], repeat=len(names)):
        doors = [name for name, flies in zip(names, flown, strict=True) if not flies]
        for sorties in _sorties([name for name in names if name not in doors]):
            tasks = [("serve", name) for name in doors] + [
                (kind, each) for each in sorties for kind in ("launch", "recover")
            ]
            for order in permutations(tasks):
                for units in product(range(1, count + 1), repeat=len(sorties)):
                    if units[:1] in ((), (1,)) and _takes_turns(
                        order, unit_of := dict(zip(sorties, units, strict=True))
                    ):
                        for stops in _stops(order, doors, vehicle):
                            yield _route(stops, helper, unit_of)


def _takes_turns(order, unit_of):
    away = {}
    for kind, subject in order:
        if kind == "launch" and away.setdefault(unit_of[subject], subject) != subject:
            return False
        if kind == "recover" and away.pop(unit_of[subject], None) != subject:
            return False
    return True


def _stops(order, doors, vehicle):
    for places in product(*([subject] if kind == "serve" else ["yard", *doors] for kind, subject in order)):
        groups = [
            (place, [task for _, task in group])
            for place, group in groupby(zip(places, order, strict=True), key=lambda p: p[0])
        ]
        if sum(place != "yard" for place, _ in groups) > len(doors):
            continue
        # Each task at the depot is a stop of its own, so any order is the usual one. The last stop may hold several.
        last = groups[-1][1] if groups and groups[-1][0] == "yard" and vehicle.end else []
        for kept in range(len(last) + 1):
            earlier = [*groups[:-1], ("yard", last[:kept])] if last else groups
            for passes in product([0, 1], repeat=max(0, len(doors) - 1)):
                stops, gaps = [("yard", [])], iter((0, *passes))
                for place, tasks in earlier:
                    size = 2 if vehicle.driver_walk else 1
                    pieces = [tasks] if place != "yard" else [tasks[n : n + size] for n in range(0, len(tasks), size)]
                    stops += [("yard", [])] * (place != "yard" and next(gaps)) + [(place, piece) for piece in pieces]
                yield stops + [("yard", last[kept:])] * (vehicle.end is not None)


def _route(stops, helper, unit_of):
    sorties = {
        each: {"helper": helper.id, "unit": unit, "visits": [{"id": name} for name in each]}
        for each, unit in unit_of.items()
    }
    written = []
    for index, (place, tasks) in enumerate(stops):
        written.append(
            {
                "at": place,
                "visits": [{"id": name, "turn": n} for n, (kind, name) in enumerate(tasks) if kind == "serve"],
            }
        )
        for turn, (kind, subject) in enumerate(tasks):
            if kind != "serve":
                sorties[subject] |= {f"{kind}_stop": index, f"{kind}_turn": turn}
    return {"stops": written, "sorties": list(sorties.values())}


def compare(kind, seed):
    """The exact plan, its score, and the best of all. The model starts from a plan that serves nobody."""
    scenario = tiny_day(kind, seed)
    idle = [
        {"vehicle": each.id, "unit": unit + 1, "stops": [{"at": "yard"}] * (1 + bool(each.end))}
        for each in scenario.vehicles
        for unit in range(each.count * each.must_run)
    ]
    start = parse_plan(
        {"routes": idle, "unserved": [{"id": each.id, "reason": "", "message": ""} for each in scenario.orders]}
    )
    plan = solve_by(method_for(kind), scenario, Run(start=start, seconds=600))
    assert check(scenario, plan).ok
    return plan, (missing_in(scenario, plan), cost_of(plan)), best_of_all(scenario, kind)


if __name__ == "__main__":
    wrong = 0
    for kind, seed in product(sys.argv[3:] or KINDS, range(int(sys.argv[1]), int(sys.argv[2]))):
        plan, found, best = compare(kind, seed)
        if plan.proof.gap or found[0] != best[0] or not math.isclose(found[1], best[1], rel_tol=1e-5):
            wrong += 1
            print(kind, seed, found, best, plan.proof, flush=True)
    sys.exit(f"{wrong} days differ" if wrong else 0)
