import pytest

from coroute.checker import check
from coroute.errors import InputError
from coroute.studies.cases.designs import design_of
from coroute.studies.study import Effort, Study
from tests.coroute.sketches import scenario


def ranking(day, equip=False):
    return Study(scenario=day, effort=Effort(iterations=300), equip=equip)


def only_b_flies(**drone):
    """Round the rectangle is 14. With b flown the van drives 3 + 5 + 4; with c walking to b, 3 + 4 + 5."""
    by_van = {"served_by": ["van"]}
    return scenario(drone=drone, a=by_van, c=by_van | {"max_walk_m": 3000, "walk_cost_per_km": 0.5})


def test_modes_are_ranked_by_saving_with_the_price_at_which_the_drone_breaks_even(finish):
    standing = finish(ranking(only_b_flies(fixed_cost=0.5)))

    finding = standing.finding()
    ways, prices = finding.tables
    assert [row[:3] for row in ways.rows[1:]] == [
        ["Drones", 12.5, 1.5],
        ["Customers walk to the van", 13.5, 0.5],
        ["Door to door", 14, 0],
    ]
    assert ways.rows[0][:2] == ["All together", 12.5]
    assert prices.rows == [["quad", 2, 0.5, 2, 1, "Pays"]]
    assert finding.sentence.startswith("Against door to door, “Drones” is worth most: it saves 1.50 a day (10.7%).")
    day, plan = standing.open_case(2)
    assert (day.modes.meet, check(day, plan).ok, plan.baseline.total_cost) == (False, True, 14)


def test_a_drone_too_dear_to_fly_still_gets_its_price(finish):
    ways, prices = finish(ranking(only_b_flies(fixed_cost=9))).finding().tables
    assert [row[-1] for row in ways.rows if row[0] == "Drones"] == ["Does not pay"]
    assert prices.rows == [["quad", 2, 9, 2, 1, "Too dear"]]


def test_a_mode_that_reaches_more_customers_is_not_judged_by_its_cost(finish):
    finding = finish(ranking(scenario(b={"served_by": ["quad"]}, modes={"drone": False}))).finding()
    assert "“Drones” is worth most: it serves 1 more order" in finding.sentence
    assert finding.tables[1].rows[0][-1] == "Needed to serve more orders"


def test_ways_that_a_scenario_lacks_are_tried_only_on_request():
    day = scenario(van={"carries": {}})
    with pytest.raises(InputError, match="only be served door to door"):
        design_of(ranking(day))
    cases = {case.label: case.make() for case in design_of(ranking(day, equip=True)).cases}
    assert [helper.id for helper, _ in cases["Robots"].crew(cases["Robots"].vehicles[0])] == ["robot"]
    assert len(cases["All together"].crew(cases["All together"].vehicles[0])) == 4
    assert "Hand-overs" not in cases


def test_hand_overs_are_a_mode_where_there_is_a_hub():
    cases = design_of(ranking(scenario(hubs=[{"id": "hub", "x": 1, "y": 1}]))).cases
    assert [case.label for case in cases if case.make().modes.hand_over] == ["Hand-overs", "All together"]
