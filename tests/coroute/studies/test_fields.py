import pytest

from coroute import samples
from coroute.errors import InputError
from coroute.studies.cases.designs import design_of
from coroute.studies.cases.fields import numeric_fields
from coroute.studies.cases.ready import READY, usual_values
from tests.coroute.sketches import scenario
from tests.coroute.studies.studies import sweep


def variants(day, *settings):
    return [case.make() for case in design_of(sweep(day, *settings)).cases]


def test_a_path_reaches_rows_by_id_all_rows_entries_and_parts():
    day = scenario(van={"id": "van.xl", "driver_walk": {}}, a={"demand": 4})
    paths = ("vehicles.van.xl.count=3", "customers.*.demand=150%", "customers.b.max_walk_m=null", "modes.drone=off")
    [varied] = variants(day, *paths, "vehicles.*.carries.quad=2", "vehicles.van.xl.driver_walk.capacity=7.5")

    van = varied.vehicles[0]
    assert (van.count, van.carries, van.driver_walk.capacity, varied.modes.drone) == (3, {"quad": 2}, 7.5, False)
    assert [(each.demand, each.max_walk_m) for each in varied.customers] == [(6, 0), (1.5, None), (1.5, 0)]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["vehicles.van.cuont=1"], 'vehicles.van.cuont: there is no field "cuont". Did you mean "count"'),
        (["vehicles.vans.count=1"], 'no row "vans". Did you mean "van"'),
        (["vehicles.van.shift=1"], '"shift" is not a number'),
        (["vehicles.van.driver_walk.capacity=1"], '"driver_walk" is not set'),
        (["shipments.*.demand=1"], "has no shipments"),
        (["map.city=1"], '"map" cannot be varied'),
        (["vehicles.van.count=1,two"], '"two" is not a number'),
        (["vehicles.van.count=nan"], '"nan" is not a number'),
        (["vehicles.van.count=1,1.0"], "listed twice"),
        (["vehicles.van.count= , "], "no values"),
        (["vehicles.van.count=1,200%"], "Use one kind"),
        (["vehicles.van.capacity=50%"], "no value to take 50% of"),
        (["objective=cots"], 'Did you mean "cost"'),
        (["vehicles.van.count=1", "vehicles.*.count=2"], "set the same value"),
    ],
)
def test_a_wrong_path_or_value_is_explained(settings, message):
    with pytest.raises(InputError, match=message):
        variants(scenario(), *settings)


def test_every_field_on_offer_can_be_swept_from_its_usual_values():
    day = scenario(van={"driver_walk": {}, "count": 2}, traffic={"profile": [{"start": "08:00"}]})
    fields = {field.path: field for field in numeric_fields(day)}

    assert {"speed_factor", "vehicles.van.carries.quad", "customers.*.prize", "traffic.profile.1.highways"} < {*fields}
    assert not {"customers.a.demand", "customers.*.x", "format", "modes.meet"} & {*fields}
    assert fields["helpers.quad.range_km"].label == "quad: range (km)"
    assert usual_values(fields["vehicles.van.count"]) == ["1", "2", "3", "4"]
    for path, field in fields.items():
        values = usual_values(field) or ["1"]
        assert len(design_of(sweep(day, f"{path}={','.join(values)}")).cases) == len(values)


@pytest.mark.parametrize("name", READY)
def test_a_ready_study_has_six_different_cases(name):
    day = samples.load_sample("manhattan-every-mode")
    axis = READY[name](day)
    assert len({each.model_dump_json() for each in variants(day, f"{axis.path}={','.join(axis.values)}")}) == 6


def test_drone_range_says_that_it_needs_a_drone():
    with pytest.raises(InputError, match='Switch on "Drones"'):
        READY["Drone range"](scenario(modes={"drone": False}))
