"""Tiny days, against the best of all plans."""

import math
import random
from itertools import combinations_with_replacement, pairwise, permutations, product

import pytest

from coroute import check, solve
from coroute.formats import parse_plan, parse_scenario

ITERATIONS = 5000
CAPACITY, FIXED_COST = 9, 2


def searched(scenario):
    return solve(scenario, iterations=ITERATIONS, threads=1).kpis


def orders_of(items, lengths):
    return [order for length in lengths for order in permutations(items, length)]


def cheapest_split(customers, route_cost, vans):
    """Tries every way of sharing the customers among the vans."""
    shares = [
        [tuple(each for each, owner in zip(customers, owners, strict=True) if owner == van) for van in range(vans)]
        for owners in product(range(vans), repeat=len(customers))
    ]
    costs = {group: route_cost(group) if group else 0 for group in {group for share in shares for group in share}}
    return min(sum(costs[group] for group in share) for share in shares)


@pytest.mark.parametrize("seed", range(10))
def test_doors_with_windows_and_capacity_on_an_asymmetric_matrix(seed):
    dice, customers = random.Random(seed), range(1, 7)
    km = [[0 if a == b else dice.randint(5, 10) for b in range(7)] for a in range(7)]
    demand = {each: dice.randint(1, 3) for each in customers}
    opens = {each: dice.randint(0, 20) for each in customers}

    def tour_cost(order):
        clock = 0
        for before, each in pairwise((0, *order)):
            clock = max(clock + km[before][each], opens[each])
            if clock > opens[each] + 20:
                return math.inf
        return FIXED_COST + sum(km[a][b] for a, b in pairwise((0, *order, 0)))

    def route_cost(group):
        return min(map(tour_cost, permutations(group))) if sum(map(demand.get, group)) <= CAPACITY else math.inf

    scenario = parse_scenario(
        {
            "map": {"matrix": {"ids": list("0123456"), "km": km, "minutes": km}},
            "depots": [{"id": "yard", "at": "0"}],
            "vehicles": [{"id": "van", "start": "yard", "count": 3, "capacity": CAPACITY, "fixed_cost": FIXED_COST}],
            "customers": [
                {"id": f"c{each}", "at": str(each), "demand": demand[each], "window": [opens[each], opens[each] + 20]}
                for each in customers
            ],
        }
    )
    kpis = searched(scenario)
    assert (kpis.unserved, kpis.total_cost) == (0, pytest.approx(cheapest_split(customers, route_cost, 3)))


@pytest.mark.parametrize("seed", range(10))
def test_meeting_points_with_capacity_on_a_plane(seed):
    dice, yard = random.Random(seed), (0, 0)
    homes = [(dice.uniform(-1, 3), dice.uniform(-1, 3)) for _ in range(5)]
    demand = {home: dice.randint(1, 3) for home in homes}
    limit_km = {home: dice.choice([0, 1, 2, 3]) for home in homes}
    price = {home: dice.uniform(0.1, 1.5) for home in homes}

    def walk_cost(home, stops):
        km = min(math.dist(home, stop) for stop in stops)
        return price[home] * km if km <= limit_km[home] else math.inf

    def route_cost(group):
        if sum(map(demand.get, group)) > CAPACITY:
            return math.inf
        tours = [(yard, *stops, yard) for stops in orders_of(homes, range(len(group) + 1))]
        return FIXED_COST + min(
            sum(map(math.dist, tour, tour[1:])) + sum(walk_cost(home, tour) for home in group) for tour in tours
        )

    scenario = parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "start": "yard", "count": 2, "capacity": CAPACITY, "fixed_cost": FIXED_COST}],
            "customers": [
                {"id": f"c{index}", "x": home[0], "y": home[1], "demand": demand[home]}
                | {"max_walk_m": 1000 * limit_km[home], "walk_cost_per_km": price[home]}
                for index, home in enumerate(homes)
            ],
        }
    )
    kpis = searched(scenario)
    assert (kpis.unserved, kpis.total_cost) == (0, pytest.approx(cheapest_split(homes, route_cost, 2), abs=1e-4))


def every_plan_with_one_drone(scenario):
    """One van that passes each place at most once, and sorties of one customer each, one after another."""
    for order in permutations(scenario.customers):
        for doors in range(len(order) + 1):
            visited = [{"x": each.x, "y": each.y, "visits": [{"id": each.id}]} for each in order[:doors]]
            stops, flown = [{"x": 0, "y": 0}, *visited, {"x": 0, "y": 0}], order[doors:]
            for ends in combinations_with_replacement(range(len(stops)), 2 * len(flown)):
                sorties = [
                    {"helper": "quad", "launch_stop": launch, "recover_stop": recover, "visits": [{"id": each.id}]}
                    for each, launch, recover in zip(flown, ends[::2], ends[1::2], strict=True)
                ]
                yield parse_plan({"routes": [{"vehicle": "van", "stops": stops, "sorties": sorties}]})


@pytest.mark.parametrize("objective", ["cost", "finish_time"])
@pytest.mark.parametrize("seed", range(6))
def test_a_van_and_a_drone_on_a_plane(seed, objective):
    dice = random.Random(seed)
    van = {"speed_kmh": 30, "cost_per_hour": 20, "carries": {"quad": 1}}
    drone = {"max_stops": 1, "range_km": dice.uniform(5, 12), "cost_per_km": 0.3, "launch_min": 1, "recover_min": 1}
    scenario = parse_scenario(
        {
            "map": {"plane": True},
            "objective": objective,
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "start": "yard", **van}],
            "helpers": [{"id": "quad", "kind": "drone", "speed_kmh": 50, **drone}],
            "customers": [{"id": name, "x": dice.uniform(-2, 6), "y": dice.uniform(-2, 6)} for name in "abc"],
        }
    )
    figure = "total_cost" if objective == "cost" else "finish"
    reports = [check(scenario, plan) for plan in every_plan_with_one_drone(scenario)]
    best = min(getattr(report.kpis, figure) for report in reports if report.ok)
    kpis = searched(scenario)
    assert (kpis.unserved, getattr(kpis, figure)) == (0, pytest.approx(best, abs=1e-3))
