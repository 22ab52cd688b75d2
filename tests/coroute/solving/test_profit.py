"""Choosing the work that pays."""

from coroute.formats import parse_scenario
from tests.coroute.solving.days import solved


def matrix(costs):
    return {"ids": ["yard", "a", "b", "c"], "km": costs, "minutes": costs}


def test_one_truck_takes_all_three_requests_of_zhas_example():
    # The large truck drives yard, a, b, c, yard for 2 + 4 + 2 + 2 and earns 13 + 7 + 4, with 6 aboard at most.
    # The paper's own answer shares the work, and earns 11.
    large = matrix([[0, 2, 2, 2], [2, 0, 4, 7], [2, 4, 0, 2], [2, 7, 2, 0]])
    small = matrix([[0, 1, 1, 1], [1, 0, 3, 5], [1, 3, 0, 1], [1, 5, 1, 0]])
    requests = [("r1", 13, 4, "a", "c"), ("r2", 7, 2, "a", "b"), ("r3", 4, 1, "b", "c")]
    scenario = parse_scenario(
        {
            "map": {"matrix": large},
            "depots": [{"id": "yard", "at": "yard"}],
            "vehicles": [
                {"id": "large", "start": "yard", "capacity": 6},
                {"id": "small", "start": "yard", "capacity": 3, "matrix": small},
            ],
            "shipments": [
                {"id": name, "prize": prize, "demand": load, "pickup": {"at": origin}, "delivery": {"at": destination}}
                for name, prize, load, origin, destination in requests
            ],
        }
    )
    plan = solved(scenario)
    assert (plan.kpis.revenue, plan.kpis.total_cost, plan.kpis.profit) == (24, 10, 14)
    assert [route.vehicle for route in plan.routes] == ["large"]
