from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest
import shapely

from coroute import cities, load, samples
from coroute.cli.importing import import_table
from coroute.errors import InputError
from coroute.formats import parse_scenario, scenario_data
from coroute.model.fleet import Helper
from coroute.model.scenario import Scenario
from coroute.solving import solve
from coroute.travel import ground_for

IDS = [sample.id for sample in samples.list_samples()]


def solved(scenario):
    """A quick plan, which leaves out nothing but orders with a prize."""
    is_hard = scenario.vehicles[0].seats or (scenario.hubs and scenario.shipments)
    plan = solve(scenario, iterations=1500 if is_hard else 300, threads=1)
    optional = {order.id for order in scenario.orders if order.prize is not None}
    assert [entry for entry in plan.unserved if entry.id not in optional] == []
    return plan


@pytest.mark.parametrize("sample_id", IDS)
def test_every_sample_is_served_in_full_on_the_schematic(sample_id):
    scenario = parse_scenario(scenario_data(samples.on_schematic(samples.load_sample(sample_id))))
    assert cities.is_schematic(scenario.map)
    assert solved(scenario).kpis.vehicles_used > 0


@pytest.mark.cities
@pytest.mark.parametrize("sample_id", IDS)
def test_every_sample_is_served_in_full_on_its_own_map_and_beats_door_to_door(sample_id):
    scenario = samples.load_sample(sample_id)
    plan = solved(scenario)
    if scenario.customers:  # the shipments of the other samples all go from door to door
        assert plan.kpis.served > plan.baseline.served or plan.kpis.total_cost < plan.baseline.total_cost


@pytest.mark.cities
@pytest.mark.parametrize(
    "sample_id", ["tempe-transfers", "zagreb-cargo-bikes", "beijing-shared-cars", "manhattan-couriers"]
)
def test_the_samples_of_hand_overs_gain_by_them(sample_id):
    plan = solve(samples.load_sample(sample_id), iterations=1500, threads=1)
    without = plan.without_hand_overs
    assert plan.kpis.hand_overs > 0
    assert plan.kpis.served > without.served or plan.kpis.total_cost < 0.95 * without.total_cost


def test_hubs_and_zones_move_to_the_schematic_where_only_the_bikes_reach_the_centre():
    real = samples.load_sample("zagreb-cargo-bikes")
    moved = samples.on_schematic(real)
    centre = shapely.Polygon(moved.zones[0].polygon)
    inside = sum(centre.contains(shapely.Point(each.spot[:2])) for each in moved.customers)
    plan = solved(moved)
    assert not any(centre.contains(shapely.Point(hub.spot[:2])) for hub in moved.hubs)
    assert plan.kpis.hand_overs >= plan.without_hand_overs.unserved >= inside > 60


def test_manhattans_customers_keep_their_places_on_the_schematic():
    real = samples.load_sample()
    schematic = samples.on_schematic(real)
    assert (schematic.name, schematic.customers) == (real.name, real.customers)
    assert max(kerb.moved_m for kerb in ground_for(schematic).kerbs([one.spot for one in real.customers])) < 25


def test_shipments_that_share_a_place_still_do_on_the_schematic():
    real = samples.load_sample("beijing-freight-offers")
    moved = samples.on_schematic(real)
    moves = {(before.spot, after.spot) for before, after in zip(real.ends, moved.ends, strict=True)}
    assert len(moves) == len({end.spot for end in real.ends}) == len({end.spot for end in moved.ends}) == 21
    assert {kerb.barrier for kerb in ground_for(moved).kerbs([end.spot for end in moved.ends])} == {None}


def test_a_no_fly_zone_moves_with_the_customers():
    places = [{"id": str(x), "x": x, "y": 0} for x in (-1, 0, 1)]
    zone = {"id": "z", "polygon": [(-0.2, -0.2), (0.2, -0.2), (0.2, 0.2), (-0.2, 0.2)]}
    moved = samples.on_schematic(Scenario(map={"plane": True}, customers=places, no_fly_zones=[zone]))
    spots = [customer.spot for customer in moved.customers]
    km = ground_for(moved).table(Helper(id="d", kind="drone"), spots[:1], spots).km[0]
    assert km.tolist() == pytest.approx([0, np.inf, 2 * np.hypot(0.8, 0.2) + 0.4], abs=0.02)


def test_one_stray_customer_does_not_shrink_the_others():
    places = [{"id": str(n), "lat": lat, "lon": 16} for n, lat in enumerate([45.80, 45.81, 45.82, 0])]
    moved = samples.on_schematic(Scenario(map={"city": "zagreb"}, customers=places))
    spots = [customer.spot for customer in moved.customers]
    assert ground_for(moved).table(Helper(id="d", kind="drone"), spots, spots).km[0, 2] == pytest.approx(2.22, abs=0.05)
    assert ground_for(moved).kerbs(spots)[3].barrier == "off_map"


def test_a_matrix_cannot_go_on_the_schematic_and_an_unknown_sample_is_named():
    with pytest.raises(InputError, match="no positions"):
        samples.on_schematic(Scenario(map={"matrix": {"ids": ["a"], "km": [[0]], "minutes": [[0]]}}))
    with pytest.raises(InputError, match='no sample "paris"'):
        samples.load_sample("paris")


def test_there_are_presets_of_each_kind_and_all_fit_in_one_scenario():
    scenario = Scenario(map={"plane": True}, helpers=list(samples.helper_presets().values()))
    assert {helper.kind for helper in scenario.helpers} == {"drone", "robot", "walker"}


def test_the_customer_list_imports_as_half_of_the_grocers_customers(tmp_path):
    table, out = files("sample_data") / "manhattan-orders.csv", tmp_path / "day.json"
    import_table(Path(str(table)), city=cities.SCHEMATIC, out=out)
    fields = {"id", "name", "lat", "lon", "demand", "service_min", "window", "max_walk_m"}
    expected = [customer.model_dump(include=fields) for customer in samples.load_sample().customers[::2]]
    assert [customer.model_dump(include=fields) for customer in load(out).customers] == expected
