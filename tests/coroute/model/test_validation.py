import pytest

from coroute.formats import InvalidDataError, parse_scenario, scenario_problems
from tests.coroute.sketches import at, route, scenario, scenario_fields, sortie

TABLE = [[0, 1], [1, 0]]
MATRIX = {"ids": ["d", "p"], "km": TABLE, "minutes": TABLE}
ON_MATRIX = {"map": {"matrix": MATRIX}, "depots": [{"id": "depot", "at": "d"}], "customers": []}
ON_STREETS = {"map": {"city": "manhattan"}, "depots": [{"id": "depot", "lat": 40.7, "lon": -74}], "customers": []}
ZONE = {"id": "z", "polygon": [[0, 0], [1, 0], [0, 1]]}
LOCK = {"customer": "a", "vehicle": "van"}
RIDE = {"id": "s", "pickup": at("a"), "delivery": at("b")}
REST = {"window": ["11:00", "13:00"], "minutes": 30}


def locked(**stop):
    routes = [{"vehicle": "van", "stops": [at("depot") | stop]}]
    return {"shipments": [RIDE], "b": {"splittable": True}, "locks": {"routes": routes}}


FAULTS = [
    ({"van": {"capcity": 3}}, "vehicles.0.capcity", 'Did you mean "capacity"?'),
    ({"van": {"driver_walk": {"speed": 3}}}, "vehicles.0.driver_walk.speed", 'Did you mean "speed_kmh"?'),
    ({"a": {"latitude": 3}}, "customers.0.latitude", 'Did you mean "lat"?'),
    ({"Objective": "cost"}, "Objective", 'Did you mean "objective"?'),
    ({"objective": "speed"}, "objective", "'cost', 'finish_time' or 'vehicles', not \"speed\""),
    ({"a": {"demand": -1}}, "customers.0.demand", "at least 0, not -1"),
    ({"a": {"demand": "2"}}, "customers.0.demand", 'a number, not "2"'),
    ({"a": {"demand": True}}, "customers.0.demand", "a number, not true"),
    ({"a": {"demand": None}}, "customers.0.demand", "It needs a value."),
    ({"a": {"x": float("nan")}}, "customers.0.x", "a finite number"),
    ({"a": {"id": ""}}, "customers.0.id", "It needs a value."),
    ({"a": {"window": ["12:00", "09:00"]}}, "customers.0.window", "It ends at 09:00, before it starts at 12:00"),
    ({"a": {"window": ["9 am", "12:00"]}}, "customers.0.window.0", "is not a time of day"),
    ({"a": {"window": ["09:00"]}}, "customers.0.window", "too few values"),
    ({"van": {"count": 1.5}}, "vehicles.0.count", "a whole number"),
    ({"van": {"speed_kmh": 0}}, "vehicles.0.speed_kmh", "above 0"),
    ({"b": {"id": "a"}}, "customers.1.id", "already used for the customer in row 1"),
    ({"drone": {"id": "van"}, "van": {"carries": {}}}, "helpers.0.id", "already used for the vehicle"),
    ({"van": {"id": "driver"}}, "vehicles.0.id", "drivers on foot"),
    ({"van": {"start": "dept"}}, "vehicles.0.start", 'There is no depot "dept". Did you mean "depot"?'),
    ({"van": {"end": "yard"}}, "vehicles.0.end", 'Choose from "depot"'),
    ({"van": {"carries": {"qaud": 1}}}, "vehicles.0.carries.qaud", 'Did you mean "quad"?'),
    ({"van": {"carries": {"quad": 61}}}, "vehicles.0.carries", "at most 60 helpers"),
    ({"a": {"served_by": ["drone"]}}, "customers.0.served_by", 'no vehicle or helper "drone"'),
    ({"a": {"y": None}}, "customers.0.y", "On a plane a place has `x` and `y`."),
    ({"a": {"lat": 40, "lon": -74}}, "customers.0.lat", "no `lat` or `lon`"),
    (ON_STREETS | {"customers": [{"id": "a", **at("a")}]}, "customers.0.x", "On a street map"),
    (ON_MATRIX | {"customers": [{"id": "a", "at": "q"}]}, "customers.0.at", 'matrix called "q"'),
    ({"map": {}}, "map", "not none"),
    ({"map": {"plane": True, "city": "zagreb"}}, "map", "not `city` and `plane`"),
    ({"map": {"bbox": [16, 45, 15, 46]}}, "map.bbox", "west below east"),
    ({"map": {"city": "zagreb", "rounding": "nearest"}}, "map.rounding", "Only a plane"),
    ({"map": {"matrix": MATRIX | {"km": [[0, 1]]}}}, "map.matrix.km", "a row for each of the 2 ids"),
    ({"map": {"matrix": MATRIX | {"minutes": [[0, 1], [1]]}}}, "map.matrix.minutes.1", "but has 1"),
    ({"map": {"matrix": MATRIX | {"ids": ["d", "d"]}}}, "map.matrix.ids", "more than once"),
    ({"van": {"matrix": MATRIX}}, "vehicles.0.matrix", "needs a matrix map"),
    ({"drone": {"kind": "robot", "battery": {"capacity_wh": 9}}}, "helpers.0.battery", "Only a drone"),
    ({"no_fly_zones": [ZONE | {"polygon": [[0, 0], [1, 1], [1, 0], [0, 1]]}]}, "no_fly_zones.0.polygon", "crosses"),
    ({"no_fly_zones": [ZONE | {"polygon": [[0, 0], [1, 1], [2, 2]]}]}, "no_fly_zones.0.polygon", "encloses nothing"),
    (ON_MATRIX | {"no_fly_zones": [ZONE]}, "no_fly_zones", "no positions"),
    (
        ON_STREETS | {"no_fly_zones": [ZONE | {"polygon": [[39, 116], [40, 116], [39, 117]]}]},
        "no_fly_zones.0.polygon",
        "longitude, then latitude",
    ),
    ({"shipments": [RIDE | {"id": "a"}]}, "shipments.0.id", "already used for the customer in row 1"),
    ({"shipments": [RIDE | {"pickup": {"x": 1}}]}, "shipments.0.pickup.y", "On a plane"),
    ({"shipments": [RIDE | {"pickup": {"windw": 1}}]}, "shipments.0.pickup.windw", 'Did you mean "window"?'),
    ({"shipments": [RIDE | {"max_walk_m": 100}]}, "shipments.0.max_walk_m", "Only a passenger walks"),
    ({"shipments": [RIDE | {"served_by": ["quad"]}]}, "shipments.0.served_by", 'no shipments. Remove "quad"'),
    ({"shipments": [RIDE | {"served_by": ["driver"]}]}, "shipments.0.served_by", 'no shipments. Remove "driver"'),
    ({"shipments": [RIDE | {"served_by": ["vann"]}]}, "shipments.0.served_by", 'Did you mean "van"?'),
    ({"shipments": [RIDE | {"loads": {"kg": 1}}]}, "shipments.0.loads.kg", 'a capacity for "kg". Add it first'),
    ({"a": {"priority": 2, "prize": 0}}, "customers.0.priority", "has a `prize`"),
    ({"a": {"priority": 2, "carrier_price": 5}}, "customers.0.priority", "has a `carrier_price`"),
    ({"a": {"priority": 6}}, "customers.0.priority", "at most 5"),
    ({"a": {"more_windows": [[1, 2]]}}, "customers.0.more_windows", "need a first one"),
    ({"a": {"window": [0, 60], "more_windows": [[30, 90]]}}, "customers.0.more_windows", "opens at 00:30, before"),
    ({"a": {"window": [0, 0], "more_windows": [[1, 1]] * 8}}, "customers.0.more_windows", "at most 7"),
    ({"a": {"late_cost_per_hour": 5}}, "customers.0.late_cost_per_hour", "without a `window`"),
    ({"a": {"window": [0, 9], "max_late_min": 5}}, "customers.0.max_late_min", "needs a `late_cost_per_hour`"),
    (
        {"a": {"return_loads": {"wieght": 1}}, "van": {"capacities": {"weight": 9}}},
        "customers.0.return_loads.wieght",
        'Did you mean "weight"?',
    ),
    ({"van": {"breaks": [REST, REST]}}, "vehicles.0.breaks", "without overlap"),
    ({"van": {"reload_at": ["dept"]}}, "vehicles.0.reload_at", 'Did you mean "depot"?'),
    ({"van": {"overtime_after_min": 480}}, "vehicles.0.overtime_after_min", "`overtime_cost_per_hour`"),
    ({"van": {"overtime_cost_per_hour": 9}}, "vehicles.0.overtime_cost_per_hour", "`overtime_after_min`"),
    (locked(visits=[{"id": "s", "action": "pickup"}]), "locks.routes.0", 'both pick up and deliver "s"'),
    (locked(visits=[{"id": "a", "action": "pickup"}]), "locks.routes.0", "has no `action`"),
    (locked(visits=[{"id": "a", "share": 0.5}]), "locks.routes.0", "may not be split"),
    (locked(visits=[{"id": "a", "share": 0}]), "locks.routes.0.stops.0.visits.0.share", "above 0"),
    (locked(visits=[{"id": "b", "share": 0.6}] * 2), "locks.routes.0", 'visit "b" twice'),
    (locked(visits=[{"id": "a", "window": 1}]), "locks.routes.0", "a window that it does not have"),
    (locked(pauses=[{"kind": "break"}]), "locks.routes.0", "a break that van does not have"),
    ({"hubs": [{"id": "h"}]}, "hubs.0.x", "a place has"),
    ({"format": 2, "novelty": 1}, "format", "newer version"),
    ({"locks": {"customers": [LOCK | {"customer": "z"}]}}, "locks.customers.0.customer", 'no customer "z"'),
    ({"locks": {"customers": [LOCK | {"unit": 2}]}}, "locks.customers.0.unit", "the fleet has 1"),
    ({"locks": {"routes": [route("depot a depot", vehicle="bus")]}}, "locks.routes.0.vehicle", 'no vehicle "bus"'),
    ({"locks": {"routes": [route("depot depot", sortie("a", 0, 1, "kite"))]}}, "locks.routes.0", 'no helper "kite"'),
    ({"locks": {"routes": [route("depot a depot"), route("depot b depot")]}}, "locks.routes.1", "two locked routes"),
    (
        {"van": {"count": 2}, "locks": {"routes": [route("depot a depot", unit=2)], "customers": [LOCK]}},
        "locks.customers.0",
        "locked to two vehicles",
    ),
]


@pytest.mark.parametrize(("changes", "location", "words"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_a_fault_is_explained_at_its_field(changes, location, words):
    (problem,) = scenario_problems(scenario_fields(**changes))
    assert ".".join(map(str, problem.location)) == location
    assert words in problem.message


def test_the_error_names_the_file_the_field_and_the_id():
    with pytest.raises(InvalidDataError) as caught:
        parse_scenario(scenario_fields(b={"demand": -1}), "day.json")
    assert str(caught.value) == 'day.json, customers[1].demand (id "b"): It must be at least 0, not -1.'


def test_a_flood_of_faults_is_cut_short():
    with pytest.raises(InvalidDataError, match="and 15 more") as caught:
        scenario(customers=[{"id": number} for number in range(25)])
    assert len(caught.value.problems) == 25


def test_a_copy_can_be_checked_again():
    assert scenario_problems(scenario()) == []
    assert scenario_problems(scenario().model_copy(update={"helpers": []}))[0].location[2] == "carries"


def test_empty_shipments_and_a_schema_link_are_accepted():
    assert scenario(shipments=[], hubs=[], **{"$schema": "scenario.schema.json"}) == scenario()


def test_a_whole_shipment_and_parts_of_a_split_order_may_be_locked():
    visits = [{"id": "s", "action": "pickup"}, {"id": "s", "action": "deliver"}, *[{"id": "b", "share": 0.5}] * 2]
    (route,) = scenario(**locked(visits=visits)).locks.routes
    assert (route.customer_ids, route.order_ids) == (["s", "s", "b", "b"], ["s", "b"])


def test_a_helper_has_the_usual_energy_of_its_kind_unless_it_says_otherwise():
    assert scenario(drone={"full_load_extra": 0}).helpers[0].energy == (0.03, 0, 0.4)
    assert scenario(drone={"kind": "walker"}).helpers[0].energy == (0, 0, 0)


def test_times_may_be_clocks_or_minutes_and_ids_may_be_numbers():
    customer = scenario(a={"id": 7, "window": ["9:30:30", 1500.5]}).customers[0]
    assert (customer.id, customer.window) == ("7", (570.5, 1500.5))
