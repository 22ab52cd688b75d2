"""The exact models: against the best of all plans, on days worked by hand, and in what they dare to claim."""

import threading

import highspy
import pytest

from benchmarks.families.methods import draw, zha_example
from coroute import check
from coroute.formats import parse_plan, parse_scenario, plan_data
from coroute.methods import Run, solve_by
from coroute.methods.running import cost_of, missing_in
from coroute.methods.wording import details, headline
from tests.coroute.methods.tiny_days import compare, tiny_day
from tests.coroute.solving.days import customer, day, helper, shipment, solved, street_day, van
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK


def proved(scenario, method="exact", **options):
    plan = solve_by(method, scenario, Run(**{"iterations": 0, "threads": 1, "seconds": 600, **options}))
    assert check(scenario, plan).ok
    return plan


def on_matrix(km, **fields):
    """The places are the yard, a, b and so on."""
    matrix = {"ids": ["yard", *"abcd"[: len(km) - 1]], "km": km, "minutes": km}
    depots = [{"id": "yard", "at": "yard"}]
    return parse_scenario({"map": {"matrix": matrix}, "depots": depots, "vehicles": [van()], **fields})


@pytest.mark.parametrize(
    ("kind", "seed"),
    [(kind, seed) for kind in ("meeting", "windows", "shipments", "locations") for seed in range(3)]
    + [("helpers", seed) for seed in range(3)],
)
def test_the_model_finds_the_best_of_all_plans_and_the_search_none_better(kind, seed):
    plan, found, best = compare(kind, seed)
    assert (found, plan.proof.gap) == (pytest.approx(best), 0)
    if kind != "locations":
        scenario = tiny_day(kind, seed)
        searched = solved(scenario, iterations=500)
        assert (missing_in(scenario, searched), cost_of(searched) + 1e-6) >= (found[0], plan.proof.lower_bound)


@pytest.mark.parametrize(("method", "optimal"), [("exact", True), ("exact-location", False)])
def test_zhas_example_makes_14_in_both_forms(method, optimal):
    # The first truck takes all three: 24 earned, 10 driven. The narrower form cannot call that optimal.
    plan = proved(zha_example(), method)
    assert (plan.kpis.profit, plan.proof.lower_bound, plan.proof.gap, plan.proof.optimal) == (14, 10, 0, optimal)


def test_only_the_request_based_form_comes_back_to_a_place():
    # Out to 1, on to 2 and home by way of 1 is 4 km. With one pass, a prize of 10 is lost.
    scenario = day([], shipments=[shipment("out", 1, 2, prize=10), shipment("back", 2, 1, prize=10)])
    narrow = proved(scenario, "exact-location", iterations=300)
    assert (cost_of(proved(scenario)), cost_of(narrow), narrow.proof.only_among) == (4, 14, ["one_pass"])


def test_a_vehicle_passes_its_depot_where_the_matrix_makes_that_shorter():
    km = [[0, 1, 1], [1, 0, 9], [1, 9, 0]]
    plan = proved(on_matrix(km, customers=[{"id": name, "at": name} for name in "ab"]))
    assert (plan.proof.lower_bound, [stop.at for stop in plan.routes[0].stops][::2]) == (4, ["yard"] * 3)


def test_a_vehicle_comes_to_a_place_twice_only_with_a_customer_each_time():
    # b lies behind a. Through a both ways is 4 km, and any other way is 12.
    km = [[0, 1, 10], [1, 0, 1], [10, 1, 0]]
    homes = [{"id": "a", "at": "a"}, {"id": "b", "at": "b"}, {"id": "lodger", "at": "a"}]
    assert [cost_of(proved(on_matrix(km, customers=homes[:count]))) for count in (2, 3)] == [12, 4]


def test_a_round_trip_is_driven_although_its_arcs_would_balance_without():
    # A loop between the two customers alone would cost 2. The van drives 10 to a and back, and b walks 1.
    walks = {"max_walk_m": 1000, "walk_cost_per_km": 1}
    plan = proved(day([customer("a", 10, **walks), customer("b", 11, **walks)]))
    assert (plan.proof.optimal, plan.proof.lower_bound, plan.proof.model) == (True, 21, "cmfrp")


def test_the_van_waits_for_its_drone_only_as_long_as_the_window_allows():
    # The drone flies a - b - yard for nothing, and the van drives 6. If b opens too late for that, it drives 12.
    homes = [customer("a", 3, served_by=["van"], window=[3, 3]), customer("b", 3, 4, window=[0, 7])]
    drone = helper(max_sortie_min=9, same_stop_return=False)
    late = [homes[0], homes[1] | {"window": [30, 40], "service_min": 1}]
    assert [cost_of(proved(day(each, helpers=[drone]))) for each in (homes, late)] == [6, 12]


def test_a_helpers_waiting_is_priced_as_the_checker_times_it():
    # The model could launch at minute 17 and pay no waiting. A plan cannot: the van must be at a by minute 3.
    homes = [customer("a", 3, served_by=["van"], window=[0, 3]), customer("b", 6, window=[20, 30])]
    plan = proved(day(homes, helpers=[helper(wait_cost_per_hour=6, from_depot=False)]))
    assert (cost_of(plan), plan.proof.gap) == (pytest.approx(6 + 14 * 0.1), 0)
    assert (plan.proof.optimal, plan.proof.only_among) == (False, ["no_idle_detour"])


def test_as_many_as_possible_are_served_before_cost_counts():
    # The heavy one next door would be cheapest, but the two far ones fit together.
    homes = [customer("heavy", 1, demand=2), customer("far", 9), customer("farther", 10)]
    plan = proved(day(homes, van(capacity=2)))
    assert ([each.id for each in plan.unserved], plan.proof.lower_bound, plan.proof.optimal) == (["heavy"], 20, True)


def test_on_streets_meeting_points_are_proved_only_among_junctions(tmp_path):
    # The yard is a corner of the one-way block. Walking 100 m to it beats driving 600 m round.
    homes = [customer("a", 100, max_walk_m=150, walk_cost_per_km=1)]
    scenario = street_day(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, homes, route_by="distance")
    proof = proved(scenario).proof
    assert (proof.optimal, proof.gap, proof.lower_bound) == (False, 0, pytest.approx(0.1, abs=1e-3))
    assert headline(proof) == "Proved best of its kind"
    assert (
        details(proof, scenario) == "Among plans that meet customers at junctions and doors, none costs less than 0.10."
    )


@pytest.mark.parametrize(("route_by", "only_among"), [("distance", []), ("time", ["given_paths"])])
def test_on_streets_doors_are_optimal_unless_another_path_could_be_cheaper(tmp_path, route_by, only_among):
    proof = proved(street_day(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, [customer("a", 100)], route_by=route_by)).proof
    assert (proof.optimal, proof.only_among, proof.cost) == (not only_among, only_among, pytest.approx(0.6))


def test_a_proof_that_is_stopped_keeps_the_plan_and_claims_nothing():
    scenario, stopped = draw("cmfrp", 0), threading.Event()
    start = solved(scenario, iterations=200)
    stopped.set()
    plan = proved(scenario, start=start, cancel=stopped)
    assert (plan.routes, plan.proof.optimal, plan.proof.lower_bound, plan.proof.gap) == (start.routes, False, 0, 1)
    assert parse_plan(plan_data(plan)).proof == plan.proof


def test_the_mps_file_has_the_same_optimum(tmp_path):
    proved(zha_example(), mps=tmp_path / "model.mps")
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(tmp_path / "model.mps"))
    solver.run()
    assert solver.getInfo().objective_function_value == pytest.approx(10)


def test_helpers_on_streets_are_never_called_optimal(tmp_path):
    # A van may park anywhere on a street to launch, and the model has no such stops.
    scenario = street_day(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, [customer("a", 100)], helpers=[helper(cost_per_km=1)])
    proof = proved(scenario).proof
    assert (proof.optimal, proof.only_among, proof.cost) == (False, ["serving_stops"], pytest.approx(0.2, abs=1e-3))
    assert (headline(proof), "may do better" in details(proof, scenario)) == ("Unbeaten in a narrower model", True)
