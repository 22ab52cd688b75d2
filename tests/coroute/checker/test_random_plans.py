"""Whatever a plan with shipments, parts, breaks and reloads looks like, its report holds together."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coroute import check
from coroute.formats import read_plan, to_json
from tests.coroute.checker.errands import errand, flight, rest, ride
from tests.coroute.sketches import plan, scenario

DAY = scenario(
    van={
        "capacity": 9,
        "capacities": {"kg": 9},
        "max_reloads": 1,
        "reload_min": 4,
        "driver_walk": {},
        **rest(9, 40, 7),
    },
    drone={"launch_min": 1, "max_sortie_min": 15, "battery": {"capacity_wh": 200}},
    a={"window": [5, 9], "more_windows": [[20, 25], [50, 60]], "returns": 2, "prize": 9, "max_walk_m": None},
    b={"splittable": True, "carrier_price": 4, "ready": 12, "service_min": 3, "loads": {"kg": 4}},
    c={"window": [15, 18], "late_cost_per_hour": 9},
    energy_price=0.3,
    **ride({"service_min": 2}, {"window": [30, 90]}, max_ride_min=12, passenger=True, max_walk_m=None),
)
VISITS = st.sampled_from(["a", "a#2", "a#7", "b", "b*0.5", "c", "+s", "-s", "s", "-a"])
TASKS = st.lists(VISITS | st.sampled_from(["break", "reload"]), min_size=1, max_size=3).map(",".join)
STOPS = st.lists(st.tuples(st.sampled_from(["depot", "a", "b", "c"]), TASKS).map(":".join), max_size=5)
FLIGHTS = st.builds(flight, VISITS, st.integers(0, 3), st.integers(0, 4), st.sampled_from(["quad", "driver"]))


@settings(max_examples=300, deadline=None, derandomize=True)
@given(STOPS, st.lists(FLIGHTS, max_size=2))
def test_the_figures_add_up_and_a_second_check_changes_none(stops, flights):
    report = check(DAY, plan(errand(" ".join(["depot", *stops, "depot"]), *flights)))
    kpis = report.kpis
    assert sum(mode.cost for mode in kpis.modes.values()) == pytest.approx(kpis.total_cost)
    assert sum(route.cost for route in report.plan.routes) + kpis.costs.carrier == pytest.approx(kpis.total_cost)
    assert sum(mode.customers for mode in kpis.modes.values()) == kpis.served == 4 - kpis.unserved
    assert check(DAY, read_plan(to_json(report.plan).encode(), "plan.json")).plan == report.plan
