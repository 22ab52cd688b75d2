import pytest

import coroute
from coroute.formats import parse_plan, parse_scenario

NAMES = ["<b>bold</b>", "`${x}` {{x}}", "=1+1", "北京", "Črnomerec *a*", "</script><script>alert(1)</script>", "@Big"]


def every_mode(where, place):
    """One van that serves a customer in each way, and a seventh whom it cannot carry."""
    spots = [(3, 0), (3, 0.4), (3, 4), (6, 0), (6, 0.5), (6, -0.25), (1, 1)]
    customers = [
        {"id": f"00{n + 1}", "name": NAMES[n], **place(*spot), "service_min": 2} for n, spot in enumerate(spots)
    ]
    customers[0] |= {"window": ["08:00", "09:00"], "note": "Ring\x07 twice", "address": "1 Main St"}
    customers[1] |= {"max_walk_m": 500}
    customers[6] |= {"demand": 99}
    van = {"id": "van", "start": "yard", "capacity": 10, "shift": ["08:00", "17:00"], "fixed_cost": 50}
    scenario = {
        "name": "<i>Monday</i>",
        "map": where,
        "currency": "$",
        "depots": [{"id": "yard", **place(0, 0)}],
        "vehicles": [{**van, "carries": {"quad": 1, "porter": 1}, "driver_walk": {"speed_kmh": 6}}],
        "helpers": [
            {"id": "quad", "kind": "drone", "speed_kmh": 60},
            {"id": "porter", "kind": "walker", "speed_kmh": 6},
        ],
        "customers": customers,
    }
    stops = [
        place(0, 0),
        {**place(3, 0), "visits": [{"id": "001"}, {"id": "002"}]},
        {**place(6, 0), "visits": [{"id": "004"}]},
        place(0, 0),
    ]
    sorties = [
        {"helper": helper, "launch_stop": launch, "recover_stop": 2, "visits": [{"id": customer}]}
        for helper, launch, customer in [("quad", 1, "003"), ("porter", 2, "005"), ("driver", 2, "006")]
    ]
    plan = {
        "routes": [{"vehicle": "van", "stops": stops, "sorties": sorties}],
        "unserved": [{"id": "007", "reason": "too_heavy", "message": "Too heavy for any van."}],
        "baseline": {"total_cost": 80, "served": 6},
    }
    scenario = parse_scenario(scenario)
    report = coroute.check(scenario, parse_plan(plan))
    assert report.violations == []
    return scenario, report


@pytest.fixture(scope="session")
def on_plane():
    # Driven 3 + 3 + 6 = 12 km, flown 4 + 5 = 9, the porter 1, the driver 0.5, a customer 0.4. It costs 50 + 12.
    return every_mode({"plane": True}, lambda x, y: {"x": x, "y": y})


@pytest.fixture(scope="session")
def on_streets():
    return every_mode(
        {"city": "manhattan-schematic"}, lambda x, y: {"lat": 40.745 + y * 0.003, "lon": -73.999 + x * 0.003}
    )


@pytest.fixture(scope="session")
def on_matrix():
    table = [[0, 2], [3, 0]]
    scenario = parse_scenario(
        {
            "map": {"matrix": {"ids": ["a", "b"], "km": table, "minutes": table}},
            "depots": [{"id": "yard", "at": "a"}],
            "vehicles": [{"id": "van", "start": "yard", "end": None}],
            "customers": [{"id": "shop", "at": "b"}],
        }
    )
    plan = {"routes": [{"vehicle": "van", "stops": [{"at": "a"}, {"at": "b", "visits": [{"id": "shop"}]}]}]}
    report = coroute.check(scenario, parse_plan(plan))
    assert report.ok
    return scenario, report


def every_rule(where, place):
    """One van on two trips with a break, a passenger who walks, a split order, a carrier and a declined order."""
    customers = [
        {"id": "cafe", **place(3, 0), "demand": 4, "loads": {"weight": 40}, "returns": 2, "prize": 30},
        {"id": "bulk", **place(3, 4), "demand": 12, "splittable": True, "carrier_price": 20},
        {"id": "far", **place(1, 5), "demand": 2, "prize": 1},
    ]
    customers[0] |= {"window": ["07:00", "08:00"], "late_cost_per_hour": 60}
    ride = {"id": "ride", "name": "=Ann", "passenger": True, "max_walk_m": 500, "prize": 50}
    van = {"id": "van", "start": "yard", "capacity": 10, "capacities": {"weight": 50}, "shift": ["08:00", "17:00"]}
    van |= {"max_reloads": 1, "reload_min": 10, "breaks": [{"window": ["08:00", "09:00"], "minutes": 15}]}
    scenario = parse_scenario(
        {
            "map": where,
            "currency": "$",
            "depots": [{"id": "yard", **place(0, 0)}],
            "vehicles": [van | {"kwh_per_km": 1, "full_load_extra": 0, "co2_kg_per_kwh": 0.5}],
            "customers": customers,
            "shipments": [ride | {"pickup": place(3, -0.4), "delivery": place(3, 4.2)}],
        }
    )
    stops = [
        place(0, 0),
        {**place(3, 0), "visits": [{"id": "cafe"}, {"id": "ride", "action": "pickup"}]},
        {**place(3, 4), "visits": [{"id": "bulk", "share": 0.25}, {"id": "ride", "action": "deliver"}]},
        {**place(0, 0), "pauses": [{"kind": "reload"}, {"kind": "break"}]},
        {**place(3, 4), "visits": [{"id": "bulk", "share": 0.5}]},
        place(0, 0),
    ]
    declined = {"id": "far", "reason": "not_worth_it", "message": "It does not pay.", "price": 3.5}
    report = coroute.check(
        scenario, parse_plan({"routes": [{"vehicle": "van", "stops": stops}], "unserved": [declined]})
    )
    assert report.violations == []
    return scenario, report


@pytest.fixture(scope="session")
def rules_on_plane():
    # Driven 3 + 4 + 5 + 5 + 5 = 22 km. With 3 minutes' lateness and a quarter of the carrier's 20, it costs 30.
    return every_rule({"plane": True}, lambda x, y: {"x": x, "y": y})


@pytest.fixture(scope="session")
def rules_on_streets():
    return every_rule(
        {"city": "manhattan-schematic"}, lambda x, y: {"lat": 40.745 + y * 0.003, "lon": -73.999 + x * 0.003}
    )
