"""The local update of Nishi et al. and the genetic algorithm of Deng et al."""

import numpy as np
import pytest

from benchmarks.families.methods import draw
from coroute import check
from coroute.methods import Run, solve_by
from coroute.methods.arrays import Arrays
from engine.papers.evolution import crossover
from engine.papers.genetic import Genetic
from engine.papers.local_update import Meeting, update
from tests.coroute.solving.days import customer, day, helper, served, sorties, street_day, van
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK


def planned(method, scenario, iterations, **options):
    plan = solve_by(method, scenario, Run(iterations=iterations, threads=1, **options))
    assert check(scenario, plan).ok
    return plan


def test_the_local_update_moves_a_meeting_to_a_junction(tmp_path):
    # The van drives 200 m to a corner and back, where the door would be 260 m away. The walk of 60 m costs 0.06.
    streets = [(tail, head, {}) for tail, head, _ in ONE_WAY_BLOCK]
    homes = [customer("a", 200, 60, max_walk_m=100, walk_cost_per_km=1)]
    plan = planned("local-update", street_day(tmp_path, BLOCK_NODES, streets, homes), 50)
    assert (plan.baseline.total_cost, plan.kpis.total_cost) == pytest.approx((0.52, 0.46), abs=1e-3)
    assert plan.routes[0].stops[1].node == 2


def test_a_wider_window_moves_neighbours_who_gain_only_together():
    # Both live at 10, and neither's walk alone shortens the drive. Together they walk 20 at 0.5, and save 20.
    homes = [customer(name, 10, max_walk_m=None, walk_cost_per_km=0.5) for name in "ab"]
    assert [planned("local-update", day(homes), 50, window=size).kpis.total_cost for size in (1, 2)] == [20, 10]


def test_a_wider_window_changes_the_order():
    arrays = Arrays(day([customer("a", 3), customer("b", 3, 4), customer("c", 0, 4)]))
    crossed = [Meeting(1, 2), Meeting(0, 1), Meeting(2, 3)]
    last = [list(update(arrays.day, 0, crossed, size))[-1] for size in (1, 2)]
    assert [[call for call, _ in meetings] for meetings in last] == [[1, 0, 2], [0, 1, 2]]


@pytest.mark.parametrize(("closes", "cost"), [(16, 10.3), (15, 12)])
def test_the_local_update_drops_a_move_that_misses_a_window(closes, cost):
    # If b walks 3 km to the yard, the van leaves at minute 11 and reaches a at 16. From b's door it is there at 15.
    walks = {"max_walk_m": 3000, "walk_cost_per_km": 0.1}
    homes = [customer("b", 0, 3, service_min=1, window=[10, 10], **walks), customer("a", 4, 3, window=[15, closes])]
    assert planned("local-update", day(homes), 50).kpis.total_cost == pytest.approx(cost)


def test_partially_mapped_crossover_takes_the_partners_middle():
    parent, partner = np.array([[0, 1, 2, 3, 4, 5]]), np.array([[2, 5, 4, 0, 1, 3]])
    assert crossover(parent, partner, np.array([[2, 4]])).tolist() == [[3, 1, 4, 0, 2, 5]]


def test_the_first_split_fills_one_van_after_another():
    homes = [customer("a", 1), customer("b", 2), customer("c", 0, 1), customer("d", 0, 2), customer("e", 5, demand=9)]
    plan = planned("genetic", day(homes, van(count=3, capacity=2)), 20)
    assert (["".join(sorted(each)) for each in served(plan)], plan.kpis.total_cost) == (["ab", "cd"], 8)
    assert [each.id for each in plan.unserved] == ["e"]


def test_the_second_split_gives_a_cluster_to_the_robot():
    # The van keeps to a and d on the axis, 12 km. The robot takes the two up the side road for nothing.
    homes = [
        customer("a", 2, served_by=["van"]),
        customer("b", 3, 4),
        customer("c", 5, 4),
        customer("d", 6, served_by=["van"]),
    ]
    plan = planned("genetic", day(homes, helpers=[helper("robot", capacity=2, from_depot=False)]), 20)
    assert (plan.kpis.total_cost, [sorted(visit.id for visit in each.visits) for each in sorties(plan)]) == (
        12,
        [["b", "c"]],
    )


@pytest.mark.parametrize("number", range(3))
def test_every_generations_best_tour_keeps_the_windows(number):
    arrays = Arrays(draw("vrpms", number), doors_only=True)
    genetic = Genetic(arrays.day, seed=1)
    (share,) = next(genetic.first_stage())
    reports = [arrays.report([tour]) for tour, _ in zip(genetic.second_stage(share), range(10), strict=False)]
    costs = [report.kpis.total_cost for report in reports]
    assert [report.violations for report in reports] == [[]] * 10
    assert costs == pytest.approx(sorted(costs, reverse=True))


def test_a_seed_and_a_count_of_generations_repeat_a_plan():
    first, again = (planned("genetic", draw("vrpms", 0), 5, seed=7) for _ in range(2))
    assert first == again
