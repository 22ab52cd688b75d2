"""Costs, KPIs and the table of activities."""

from itertools import groupby, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coroute import InputError, check
from coroute.formats import plan_data, read_plan, to_json
from coroute.model.plan import Explanation, Kpis
from tests.coroute.sketches import plan, route, scenario, sortie

COSTLY = {
    "van": {"fixed_cost": 100, "cost_per_km": 2, "cost_per_hour": 60, "speed_kmh": 30, "parking_min": 1},
    "drone": {"fixed_cost": 10, "cost_per_km": 0.5, "cost_per_hour": 6, "wait_cost_per_hour": 30, "launch_min": 1},
}
FLOWN = route("depot a c depot", sortie("b", 1, 2))
ENERGY = {"energy_kwh", "co2_kg"}


def test_every_cost_is_counted_once():
    # The van drives 12 km in 24 min, parks twice and launches: 27 min.
    # The drone's sortie spans 1 + 10 + 1 = 12 min, of which it flies 7 and waits 4.
    kpis = check(scenario(**COSTLY), plan(FLOWN)).kpis
    assert kpis.costs.model_dump(exclude_defaults=True) == pytest.approx(
        {
            "vehicle_fixed": 100,
            "vehicle_distance": 24,
            "vehicle_time": 27,
            "helper_fixed": 10,
            "helper_running": 3.5 + 1.2 + 2,
        }
    )
    assert (kpis.total_cost, kpis.finish, kpis.vehicle_km, kpis.helper_km) == pytest.approx((167.7, 27, 12, 7))
    assert kpis.modes["door"].model_dump(exclude=ENERGY) == {"customers": 2, "km": 12, "wait_min": 0, "cost": 151}
    assert kpis.modes["drone"].model_dump(exclude=ENERGY) == pytest.approx(
        {"customers": 1, "km": 7, "wait_min": 4, "cost": 16.7}
    )


def test_walking_is_priced_for_customers_and_drivers():
    day = scenario(van={"driver_walk": {"cost_per_km": 0.25}}, b={"max_walk_m": None, "walk_cost_per_km": 2})
    kpis = check(day, plan(route("depot a:ab depot", sortie("c", 0, 0, "driver")))).kpis
    assert (kpis.customer_walk_km, kpis.driver_walk_km, kpis.helper_km, kpis.helpers_used) == (4, 8, 0, 0)
    assert {mode: figures.cost for mode, figures in kpis.modes.items()} == {"door": 6, "meet": 8, "driver": 2}
    assert kpis.modes["door"].wait_min == 0


@pytest.mark.parametrize(("second_unit", "used"), [(1, 1), (2, 2)])
def test_each_helper_that_works_pays_its_fixed_cost_once(second_unit, used):
    planned = route("depot a depot", sortie("b", 0, 1), sortie("c", 1, 2, unit=second_unit))
    kpis = check(scenario(van={"carries": {"quad": 3}}, drone={"fixed_cost": 10}), plan(planned)).kpis
    assert (kpis.helpers_used, kpis.costs.helper_fixed) == (used, 10 * used)


@pytest.mark.parametrize(("must_run", "cost", "used"), [(False, 0, 0), (True, 105, 1)])
def test_an_empty_route_counts_only_if_it_must_run(must_run, cost, used):
    depots = [{"id": "depot", "x": 0, "y": 0}, {"id": "far", "x": 3, "y": 4}]
    day = scenario(van={"fixed_cost": 100, "end": "far", "must_run": must_run}, depots=depots)
    report = check(day, plan(route("depot b:"), unserved="abc"))
    assert (report.ok, report.kpis.total_cost, report.kpis.vehicles_used) == (True, cost, used)


def test_no_figure_of_the_plan_is_trusted():
    forged = route("depot a c depot", sortie("b", 1, 2, km=1, leave=900, back=901), km=1, load=0, cost=1)
    for each in forged["stops"]:
        each.update(arrive=5, depart=6, name="elsewhere", node=7)
        for visit in each["visits"]:
            visit.update(walk_m=50, set_out=1)
    forged_plan = plan(forged).model_copy(update={"kpis": Kpis(total_cost=1)})
    assert check(scenario(**COSTLY), forged_plan).plan == check(scenario(**COSTLY), plan(FLOWN)).plan


def test_what_the_search_says_of_itself_is_kept():
    notes = [Explanation(id="quad", reason="dearer", message="Dearer than the van.")]
    kept = {"seed": 4, "iterations": 5, "threads": 6, "baseline": Kpis(total_cost=7), "unused_helpers": notes}
    checked = check(scenario(), plan(FLOWN).model_copy(update=kept)).plan
    assert {name: getattr(checked, name) for name in kept} == kept


def test_activities_tell_the_whole_day():
    report = check(scenario(**COSTLY), plan(FLOWN))
    assert [(each.who, each.action, each.start, each.end, each.load) for each in report.activities] == [
        ("van 1", "travel", 0, 6, 3),
        ("van 1", "park", 6, 7, 3),
        ("van 1", "launch", 7, 8, 2),
        ("van 1", "serve", 8, 8, 1),
        ("van 1", "travel", 8, 18, 1),
        ("van 1", "park", 18, 19, 1),
        ("van 1", "recover", 19, 19, 1),
        ("van 1", "serve", 19, 19, 0),
        ("van 1", "travel", 19, 27, 0),
        ("van 1 · quad 1", "launch", 7, 8, 1),
        ("van 1 · quad 1", "travel", 8, 12, 1),
        ("van 1 · quad 1", "serve", 12, 12, 0),
        ("van 1 · quad 1", "travel", 12, 15, 0),
        ("van 1 · quad 1", "wait", 15, 19, 0),
        ("van 1 · quad 1", "recover", 19, 19, 0),
    ]


def test_a_scenario_that_was_copied_into_nonsense_is_refused():
    with pytest.raises(InputError, match='There is no depot "depot"'):
        check(scenario().model_copy(update={"depots": []}), plan(FLOWN))


served = st.text("abcz", max_size=2)
small = st.integers(0, 4)
maybe = st.none() | small
stops = st.lists(st.tuples(st.sampled_from(["depot", "a", "b", "c"]), served).map(":".join), max_size=5).map(" ".join)
sorties = st.builds(
    sortie,
    served,
    small,
    small,
    st.sampled_from(["quad", "quad", "driver", "kite"]),
    unit=st.integers(1, 2),
    launch_turn=maybe,
    recover_turn=maybe,
    leave=maybe,
    back=maybe,
)
routes = st.builds(lambda text, flights: route(text, *flights), stops, st.lists(sorties, max_size=4))


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(routes, max_size=2), st.none() | st.integers(0, 30), st.booleans())
def test_any_well_formed_plan_gets_a_consistent_report(planned, max_sortie_min, is_open):
    day = scenario(
        van=COSTLY["van"] | {"driver_walk": {}, "end": None if is_open else "depot"},
        drone=COSTLY["drone"] | {"max_sortie_min": max_sortie_min, "recover_min": 2},
        a={"window": [20, 40], "service_min": 2},
        b={"max_walk_m": None, "walk_cost_per_km": 1},
    )
    report = check(day, plan(*planned))
    assert sum(figures.cost for figures in report.kpis.modes.values()) == pytest.approx(report.kpis.total_cost)
    assert sum(each.cost for each in report.plan.routes) == pytest.approx(report.kpis.total_cost)
    rows = [each for each in report.activities if each.mode == "door"]
    assert sum(each.km for each in rows) == pytest.approx(report.kpis.vehicle_km)
    for _, lane in groupby(rows, key=lambda each: each.route) if report.ok else ():
        for before, after in pairwise(lane):
            assert (before.end, before.destination) == (pytest.approx(after.start), after.origin)
    again = check(day, read_plan(to_json(report.plan).encode(), "plan.json"))
    assert plan_data(again.plan) == plan_data(report.plan)
