"""Random small days that mix every feature, and what must hold of any plan for them.

Run many seeds with `python -m tests.coroute.solving.random_days FIRST LAST`.
"""

import math
import random
import sys
from itertools import product

import pytest

from coroute import check, solve
from coroute.editing import lock_customer, lock_route
from coroute.formats import parse_scenario
from tests.coroute.seeds import try_seeds
from tests.coroute.solving.random_hand_overs import with_hand_overs
from tests.coroute.solving.random_rules import with_rules
from tests.maps.towns import at, write_town

MAP_KINDS = ("plane", "matrix", "streets")
ITERATIONS = 300
HANDING, TRAFFIC = 1_000_000, 2_000_000
"""Days from the first of these seeds on have hand-overs. From the second on they have traffic, and half have both."""

_SIDE_KM = 1.0
_JUNCTIONS_A_SIDE = 5
_TOWNS = 4


class Dice(random.Random):
    """Each day has its own appetite for features, so that both plain and crowded days come up."""

    def __init__(self, seed):
        super().__init__(seed)
        self.appetite = self.choice([0.15, 0.35, 0.6])

    def some(self, **fields):
        return {name: value for name, value in fields.items() if self.random() < self.appetite}

    def amount(self, low, high):
        """Round numbers make ties, and plans that meet a limit exactly."""
        return max(low, round(self.uniform(low, high), self.choice([0, 1, 3])))

    def period(self, first_start, last_start, shortest, longest):
        start = self.amount(first_start, last_start)
        return [start, start + self.amount(shortest, longest)]


def random_day(seed, folder):
    """The scenario for a seed. The kinds of map take turns, and two days in three have fleet rules."""
    dice, kind = Dice(seed), MAP_KINDS[seed % len(MAP_KINDS)]
    depots, count = dice.choice([1, 1, 2, 3]), dice.choice([1, 2, 3, 5, 8, 12, 20])
    points = _points(dice, depots + count)
    places = [_place(kind, index, point) for index, point in enumerate(points)]
    if count > 2 and dice.random() < 0.3:
        places[-1] = dice.choice(places[:-1])
    own_matrix = (lambda: dice.some(matrix=_matrix(dice, points))) if kind == "matrix" else dict
    helpers = [_helper(dice, f"h{index}") | own_matrix() for index in range(dice.choice([0, 0, 1, 1, 2, 3]))]
    vehicles = [
        _vehicle(dice, f"v{index}", depots, helpers) | own_matrix() for index in range(dice.choice([1, 1, 2, 3]))
    ]
    servers = [each["id"] for each in vehicles + helpers] + ["driver"]
    features = {"id", *dice.some(**dict.fromkeys(_customer(dice, "", servers))), "demand", "walk_cost_per_km"}
    customers = [_customer(dice, f"c{index}", servers) for index in range(count)]
    day = {
        "map": _map(dice, kind, points, folder),
        "objective": dice.choice(["cost", "cost", "finish_time", "vehicles"]),
        "depots": [{"id": f"d{index}", **place} for index, place in enumerate(places[:depots])],
        "vehicles": vehicles,
        "helpers": helpers,
        "customers": [
            place | {name: value for name, value in each.items() if _keeps(dice, name, features)}
            for each, place in zip(customers, places[depots:], strict=True)
        ],
        "no_fly_zones": [_zone(dice, kind, index) for index in range(dice.choice([0, 0, 1, 2]) * (kind != "matrix"))],
        "modes": {mode: dice.random() < 0.93 for mode in ("meet", "drone", "robot", "walker", "driver")},
        **dice.some(route_by="distance", speed_factor=0.7),
        **(dice.some(max_door_m=dice.amount(110, 200)) if kind == "streets" else {}),
    }
    day = with_rules(dice, day, has_shipments=seed >= HANDING) if seed // len(MAP_KINDS) % 3 else day
    day = with_hand_overs(dice, day, places[:3]) if HANDING <= seed < TRAFFIC or (seed >= TRAFFIC and seed % 2) else day
    return parse_scenario(day | {"traffic": {"profile": _profile(dice)}} if seed >= TRAFFIC else day)


def _profile(dice):
    roads = ("highways", "main_roads", "side_streets")
    starts = sorted(dice.sample([0, *range(470, 560, 4)], dice.randint(1, 8)))
    return [{"start": start} | {road: dice.amount(0.2, 1.5) for road in roads} for start in starts]


def _keeps(dice, name, features):
    return name in features and dice.random() < {"id": 1, "served_by": 0.3, "prize": 0.4}.get(name, 0.75)


def _points(dice, count):
    """In km. The first three can be depots, and stay on the edge of the town, where there is always a street."""
    edge = [(dice.choice([0, _SIDE_KM]), dice.uniform(0, _SIDE_KM)) for _ in range(3)]
    return (edge + [(dice.amount(0, _SIDE_KM), dice.uniform(0, _SIDE_KM)) for _ in range(count)])[:count]


def _place(kind, index, point):
    if kind == "streets":
        spot = at(1000 * point[0], 1000 * point[1])
        return {"lon": spot.x, "lat": spot.y}
    return {"x": point[0], "y": point[1]} if kind == "plane" else {"at": f"p{index}"}


def _map(dice, kind, points, folder):
    if kind == "streets":
        return {"file": str(_town(dice.randrange(_TOWNS), folder))}
    return {"plane": True} if kind == "plane" else {"matrix": _matrix(dice, points)}


def _matrix(dice, points):
    """Asymmetric, and with detours that are shorter than the direct way."""
    km = [[round(math.dist(a, b) * dice.uniform(1, 2), 3) for b in points] for a in points]
    minutes = [[round(each * dice.uniform(1, 4), 2) for each in row] for row in km]
    return {"ids": [f"p{index}" for index in range(len(points))], "km": km, "minutes": minutes}


def _town(number, folder):
    """A grid with one-way and missing streets inside a ring road. Every other town has footways, some with steps."""
    path = folder / f"town-{number}" / "drive.graphml"
    if path.exists():
        return path
    dice, size = random.Random(number), _JUNCTIONS_A_SIDE
    block_m = 1000 * _SIDE_KM / (size - 1)
    nodes = {
        1 + size * row + column: (column * block_m, row * block_m) for row, column in product(range(size), repeat=2)
    }
    pairs = [(a, b) for a, b in product(nodes, repeat=2) if a < b and math.dist(nodes[a], nodes[b]) < 1.1 * block_m]
    streets = []
    for a, b in pairs:
        if any(nodes[a][axis] == nodes[b][axis] in (0, 1000 * _SIDE_KM) for axis in (0, 1)):
            streets.append((a, b, {"highway": "secondary"}))
        elif dice.random() < 0.75:
            road = dice.choice(["residential", "residential", "primary", "motorway"])
            streets.append((*dice.sample([a, b], 2), {"highway": road, "oneway": dice.random() < 0.6}))
    if number % 2:
        footways = [(a, b, {"highway": dice.choice(["footway"] * 4 + ["steps"])}) for a, b in pairs]
        write_town(path.with_name("walk.graphml"), nodes, footways)
    return write_town(path, nodes, streets)


def _zone(dice, kind, index):
    west, south, side = dice.uniform(0, 0.8), dice.uniform(0, 0.8), dice.uniform(0.1, 0.4)
    corners = [(west, south), (west + side, south), (west + side, south + side), (west, south + side / 2)]
    return {"id": f"z{index}", "polygon": [list(_place(kind, 0, corner).values()) for corner in corners]}


def _vehicle(dice, name, depots, helpers):
    walk = dice.some(
        speed_kmh=dice.amount(3, 12),
        capacity=dice.amount(1, 8),
        max_km_per_day=dice.amount(0.2, 3),
        cost_per_km=dice.amount(0, 0.5),
    )
    fields = dice.some(
        end=dice.choice([None, f"d{dice.randrange(depots)}"]),
        capacity=dice.amount(3, 25),
        shift=dice.period(470, 500, 30, 120),
        max_route_min=dice.amount(25, 90),
        max_route_km=dice.amount(4, 8),
        parking_min=dice.amount(0, 5),
        speed_kmh=dice.amount(10, 40),
        fixed_cost=dice.amount(0, 10),
        cost_per_km=dice.amount(0, 5),
        cost_per_hour=dice.amount(0, 40),
        driver_walk=walk,
        usual_order=True,
    )
    carries = {helper["id"]: dice.choice([0, 1, 1, 2, 3]) for helper in helpers}
    start, count = f"d{dice.randrange(depots)}", dice.choice([0, 1, 1, 1, 2, 2, 4])
    return {"id": name, "start": start, "count": count, "carries": carries, "must_run": dice.random() < 0.1, **fields}


def _helper(dice, name):
    kind = dice.choice(["drone", "drone", "robot", "walker"])
    battery = {"capacity_wh": dice.amount(5, 40), "kg_per_load": dice.amount(0, 0.5), "turn_s": dice.amount(0, 10)}
    fields = dice.some(
        speed_kmh=dice.amount(5, 60),
        fixed_cost=dice.amount(0, 2),
        cost_per_km=dice.amount(0, 0.6),
        cost_per_hour=dice.amount(0, 5),
        wait_cost_per_hour=dice.amount(0, 10),
        capacity=dice.amount(1, 6),
        max_stops=dice.randint(1, 3),
        range_km=dice.amount(0.3, 2.5),
        max_sortie_min=dice.amount(3, 25),
        max_wait_min=dice.amount(0, 4),
        max_km_per_day=dice.amount(0.5, 4),
        max_sorties_per_day=dice.randint(0, 3),
        launch_min=dice.amount(0, 1.5),
        recover_min=dice.amount(0, 1.5),
        service_min=dice.amount(0, 2),
        same_stop_return=False,
        from_depot=False,
        waits_at_depot=True,
    )
    return {"id": name, "kind": kind, **fields, **(dice.some(battery=battery) if kind == "drone" else {})}


def _customer(dice, name, servers):
    return {
        "id": name,
        "demand": dice.amount(0, 5),
        "service_min": dice.amount(0, 4),
        "window": dice.period(480, 540, 0, 40),
        "max_walk_m": dice.choice([None, dice.amount(50, 300), dice.amount(200, 700)]),
        "walk_cost_per_km": dice.amount(0, 2),
        "prize": dice.amount(0, 3),
        "served_by": dice.sample(servers, dice.randint(1, len(servers))),
    }


def next_day(seed, scenario, plan):
    """The scenario after a planner has locked parts of the plan, and dropped or changed some of the other orders."""
    dice = Dice(seed)
    for route in plan.routes:
        if dice.random() < 0.25:
            scenario = lock_route(scenario, plan, route.vehicle, route.unit)
        else:
            for customer in (visit.id for visit in route.visits if visit.share == 1):
                scenario = lock_customer(scenario, plan, customer) if dice.random() < 0.2 else scenario
    locked = {lock.customer for lock in scenario.locks.customers}
    locked.update(*(route.customer_ids for route in scenario.locks.routes))
    # Off the streets a stop needs a customer's place, even if another vehicle serves that customer.
    stops = {stop.spot for route in scenario.locks.routes for stop in route.stops}
    locked.update(customer.id for customer in scenario.customers if customer.spot in stops)
    customers = [
        customer
        if customer.id in locked
        else customer.model_copy(
            update=dice.some(demand=dice.amount(0, 8), window=tuple(dice.period(480, 540, 0, 40)), max_walk_m=0.0)
        )
        for customer in scenario.customers
        if customer.id in locked or dice.random() < 0.85
    ]
    return scenario.model_copy(update={"customers": customers})


def rank(scenario, kpis, routes):
    """What the objective minimises, most important first. Nothing, if parts of orders or even work count too."""
    served = {customer for route in routes for customer in route.customer_ids}
    missing = [order.priority for order in scenario.orders if order.must_be_served and order.id not in served]
    if scenario.even_work or any(customer.splittable for customer in scenario.customers):
        return ()
    first = {"cost": 0, "finish_time": kpis.finish, "vehicles": kpis.vehicles_used}[scenario.objective]
    return *map(missing.count, range(5, 0, -1)), first, kpis.total_cost + kpis.lost_prizes


def no_worse(ours, theirs):
    """Compares two ranks. The search's tables have single precision, but it may trade cost for any real gain."""
    for our, their in zip(ours, theirs, strict=True):
        if our < their - 1e-6:
            return True
        if our != pytest.approx(their, rel=1e-6, abs=1e-3):
            return False
    return True


def solve_soundly(scenario, seed, start=None, threads=1):
    """Solve, and assert what must hold of any plan."""
    reports = []
    plan = solve(scenario, iterations=ITERATIONS, seed=seed, threads=threads, start=start, on_progress=reports.append)
    report = check(scenario, plan)
    assert report.violations == []
    assert report.kpis == plan.kpis
    assert plan.kpis.served + len(plan.unserved) == len(scenario.orders)
    if (last := reports[-1]).cost is not None:
        # Parts of an order that are joined into one visit need to keep its window only once.
        is_joined = any(customer.splittable and customer.window for customer in scenario.customers)
        cost = min(last.cost, plan.kpis.total_cost) if is_joined else last.cost
        assert cost == pytest.approx(plan.kpis.total_cost, rel=1e-4, abs=1e-3), "the search's cost is not the checker's"
        assert last.unserved == plan.kpis.unserved
        if last.finish is not None:
            assert last.finish == pytest.approx(plan.kpis.finish, abs=1e-2), "the search's finish is not the checker's"
    alone = plan.routes if plan.baseline_routes is None else plan.baseline_routes
    ours, theirs = rank(scenario, plan.kpis, plan.routes), rank(scenario, plan.baseline, alone)
    assert no_worse(ours, theirs), f"{ours} is worse than the baseline's {theirs}"
    if (without := plan.without_hand_overs) and ours and all(order.priority == 1 for order in scenario.orders):
        is_alike = all(order.must_be_served for order in scenario.orders)
        theirs = (0, 0, 0, 0, without.unserved, *rank(scenario, without, [])[5:])
        assert not is_alike or no_worse(ours, theirs), f"{ours} is worse than {theirs} without hand-overs"
    return plan


def try_seed(seed, folder):
    """A day from scratch, the same day from its own plan, and a changed day with locks from that plan."""
    scenario = random_day(seed, folder)
    plan = solve_soundly(scenario, seed)
    again = solve_soundly(scenario, seed + 1, start=plan)
    before, after = (rank(scenario, each.kpis, each.routes) for each in (plan, again))
    assert no_worse(after, before), f"{after} is worse than {before}, which it started from"
    solve_soundly(next_day(seed, scenario, plan), seed, start=plan)


if __name__ == "__main__":
    sys.exit(try_seeds(try_seed, *map(int, sys.argv[1:])))
