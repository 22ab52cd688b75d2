from itertools import combinations
from math import dist
from statistics import fmean

import pytest

from coroute.formats import parse_scenario, scenario_problems, tables
from coroute.model.places import Customer, Spot


@pytest.fixture
def day():
    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "start": "yard", "capacity": 10}],
            "customers": [{"id": "c1", "x": 1, "y": 0, "demand": 8}],
            "locks": {"customers": [{"customer": "c1", "vehicle": "van"}]},
        }
    )


def test_replacing_drops_the_locks_and_adding_keeps_them(day):
    new = [Customer(id="new", x=2, y=0)]
    replaced, added = (tables.with_orders(day, new, replace=replace) for replace in (True, False))
    assert (replaced.customers, replaced.locks.customers, replaced.vehicles) == (new, [], day.vehicles)
    assert (added.customers, added.locks) == ([*day.customers, *new], day.locks)


def test_the_fleet_grows_only_for_loads_that_more_vans_would_carry(day):
    def count_for(load):
        roomier = tables.with_room(tables.with_orders(day, [Customer(id="new", x=2, y=0, demand=load)], replace=False))
        return roomier and roomier.vehicles[0].count

    assert [count_for(load) for load in (2, 8, 11)] == [None, 2, None]


@pytest.mark.parametrize(
    ("where", "centre", "km_per_unit"),
    [({"plane": True}, Spot(5, 5), 1), ({"city": "manhattan-schematic"}, Spot(-73.985, 40.75), 84)],
)
def test_made_up_customers_stay_in_their_area_and_gather_in_clusters(where, centre, km_per_unit):
    empty = parse_scenario({"map": where})
    spread, gathered = (
        tables.made_up_customers(empty, tables.Trial(40, clusters, centre, radius_km=1)) for clusters in (0, 1)
    )
    assert len(spread) == len(gathered) == 40
    assert all(dist(each.spot[:2], centre[:2]) * km_per_unit <= 1.01 for each in spread + gathered)

    def mean_gap(customers):
        return fmean(dist(one.spot[:2], other.spot[:2]) for one, other in combinations(customers, 2))

    assert mean_gap(gathered) < 0.8 * mean_gap(spread)
    assert scenario_problems(tables.with_orders(empty, spread, replace=True)) == []


def test_made_up_customers_can_join_those_present(day):
    assert [each.id for each in tables.made_up_customers(day, tables.Trial(2), keep_present=True)] == ["c2", "c3"]
